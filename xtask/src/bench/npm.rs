//! The npm package, installed from `target/dist`.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::process::{npm, run, target_folder};

/// False if it has not been built.
pub fn install(folder: &Path) -> Result<bool> {
    let tarball = target_folder().join(format!("dist/chmed-{}.tgz", env!("CARGO_PKG_VERSION")));
    if !tarball.exists() {
        return Ok(false);
    }
    fs::write(folder.join("package.json"), r#"{"type": "module"}"#)?;
    fs::write(folder.join("bench.js"), include_str!("../../../crates/chmed-js/tools/bench.js"))?;
    run(npm().args(["install", "--silent", "--offline"]).arg(tarball).current_dir(folder))?;
    Ok(true)
}

/// What `bench.js` measures for this job on the folder's `FILE`.
pub fn measure(job: &str, folder: &Path) -> Result<f64> {
    let output = Command::new("node").args(["bench.js", job, "FILE"]).current_dir(folder).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}
