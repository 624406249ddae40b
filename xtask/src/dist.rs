//! The wheel, the npm tarball and the web page.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::{
    process::{cargo, npm, run, target_folder},
    root,
};

const WASM: &str = "wasm32-unknown-unknown";
const MATURIN: &str = "maturin==1.16.0";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Part {
    /// The wheel
    Python,
    /// The npm tarball and the web page
    Javascript,
}

pub fn dist(only: Option<Part>, debug_wheel: bool) -> Result<()> {
    let folder = target_folder().join("dist");
    fs::create_dir_all(&folder)?;
    if only != Some(Part::Python) {
        javascript(&folder)?;
    }
    if only != Some(Part::Javascript) {
        wheel(&folder, debug_wheel)?;
    }
    println!("built {}", folder.display());
    Ok(())
}

/// So that a file of an earlier version is never taken for today's.
fn remove_old(folder: &Path, ending: &str) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|own| own == ending) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

fn wheel(folder: &Path, is_debug: bool) -> Result<()> {
    let environment = target_folder().join("maturin");
    let programs = environment.join(if cfg!(windows) { "Scripts" } else { "bin" });
    run(Command::new(if cfg!(windows) { "python" } else { "python3" }).args(["-m", "venv"]).arg(&environment))?;
    run(Command::new(programs.join("pip")).args(["install", "--quiet", "--disable-pip-version-check", MATURIN]))?;
    remove_old(folder, "whl")?;
    run(Command::new(programs.join("maturin"))
        .args(["build", "--locked", "--profile", if is_debug { "dev" } else { "release" }, "--out"])
        .arg(folder)
        .current_dir(root().join("crates/chmed-py")))
}

fn javascript(folder: &Path) -> Result<()> {
    let tools = root().join("crates/chmed-js");
    let generated = tools.join("package/generated");
    let built = target_folder().join("wasm");

    run(npm().args(["ci", "--silent"]).current_dir(&tools))?;

    for (name, feature, program) in
        [("unpack", "unpack", "unpack"), ("core", "wasm", "chmed-js"), ("paper", "paper", "chmed-js")]
    {
        run(wasm_cargo()?
            .args(["--locked", "--package", "chmed-js", "--features", feature])
            .args(["--profile", "wasm", "--target", WASM, "--target-dir"])
            .arg(&built)
            .current_dir(root()))?;
        run(cargo("run --quiet --locked --package chmed-js --features bindgen --bin bindgen --")
            .arg(built.join(WASM).join(format!("wasm/{program}.wasm")))
            .arg(&generated)
            .arg(name))?;
    }
    remove_old(folder, "tgz")?;
    if folder.join("web").exists() {
        fs::remove_dir_all(folder.join("web"))?;
    }
    run(Command::new("node").args(["tools/dist.js", env!("CARGO_PKG_VERSION")]).arg(folder).current_dir(tools))
}

/// `cargo build` of a Rust that can compile to WebAssembly: rustup's with its target, or else Debian's.
fn wasm_cargo() -> Result<Command> {
    let libraries = Command::new("rustc").args(["--print", "target-libdir", "--target", WASM]).output()?;
    if Path::new(String::from_utf8_lossy(&libraries.stdout).trim()).is_dir() {
        return Ok(cargo("build"));
    }
    let debian = Path::new("/usr/bin");
    let is_linker = |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("wasm-ld"));
    let linker = fs::read_dir(debian).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_linker).max();
    let (Some(linker), true) = (linker, debian.join("cargo").exists()) else {
        bail!("no Rust here compiles to WebAssembly; run `rustup target add {WASM}`, or see docs/development.md");
    };
    // Debian has the standard library only as source, and building that is not stable yet.
    let mut command = Command::new(debian.join("cargo"));
    command.args(["build", "-Zbuild-std=std,panic_abort"]).env("RUSTC_BOOTSTRAP", "1").env("PATH", "/usr/bin:/bin");
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    // `cargo xtask` has pointed these at rustup's toolchain.
    for name in ["CARGO", "RUSTC", "LD_LIBRARY_PATH"] {
        command.env_remove(name);
    }
    Ok(command)
}
