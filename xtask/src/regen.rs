//! Generated files are committed, and the same command checks them.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use crate::{cases, command, pages, root, snapshots};

/// Nothing else lives in these, so a file that is no longer generated is removed.
const OWNED: [&str; 2] = ["fixtures", "xtask/tests/snapshots"];

/// What releases wrote is never written again.
const FROZEN: &str = "fixtures/released";

type Files = BTreeMap<PathBuf, Vec<u8>>;

fn fixtures() -> Result<Files> {
    let mut files = Files::new();
    let converted = |arguments, input| Ok::<_, anyhow::Error>(command::run(arguments, input)?.done()?.output);
    let documents = [
        ("plan.json", cases::PLAN.into()),
        ("plan-chmed16a.json", cases::PLAN_16A.into()),
        ("plan-chmed16a.txt", converted("convert --to chmed16a --encode", cases::PLAN_16A)?),
        ("plan-fhir-r4.json", converted("convert --to fhir-r4", cases::PLAN)?),
        ("prescription.json", cases::PRESCRIPTION.into()),
        ("erecepta.json", cases::ERECEPTA.into()),
        ("taper.json", cases::TAPER.into()),
        ("taper-stu3.xml", converted("convert --to fhir-stu3 --xml", cases::TAPER)?),
        ("products.csv", cases::PRODUCTS.into()),
    ];
    files.extend(documents.map(|(name, content)| (Path::new("fixtures").join(name), content)));
    for (folder, cases) in [("fixtures/forms", cases::forms()?), ("fixtures/rules", cases::rules()?)] {
        files.extend(cases.into_iter().map(|case| (Path::new(folder).join(case.file_name()), case.content)));
    }
    Ok(files)
}

fn generated() -> Result<Files> {
    let mut files = fixtures()?;
    let inputs = files.clone();
    let load = |path: &Path| inputs.get(path).cloned().with_context(|| format!("{} is no fixture", path.display()));
    let pdf =
        command::run_with("print fixtures/plan.json --products fixtures/products.csv", b"", &load)?.done()?.output;
    files.insert("docs/plan.png".into(), chmed_paper::page_png(&pdf, 0, 130)?);

    for (name, text) in snapshots()? {
        let snapshot = format!("---\nsource: xtask/tests/snapshots.rs\n---\n{}\n", text.trim_end());
        files.insert(format!("xtask/tests/snapshots/{name}.snap").into(), snapshot.into_bytes());
    }
    for path in files_below(Path::new("docs"))?
        .into_iter()
        .chain(["README.md".into()])
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
    {
        let page = pages::with_outputs(&fs::read_to_string(root().join(&path))?, &load)
            .with_context(|| path.display().to_string())?;
        files.insert(path, page.into_bytes());
    }
    files.insert("docs/rules.md".into(), pages::rules().into_bytes());

    // A package holds only the files below its crate.
    for entry in fs::read_dir(root().join("crates"))? {
        let name = entry?.file_name();
        let manifest = Path::new("crates").join(&name).join("Cargo.toml");
        let readme = match name.to_str() {
            Some("chmed-bridge") => continue,
            Some("chmed-js") => pages::foreign_package("docs/javascript.md")?,
            Some("chmed-py") => pages::foreign_package("docs/python.md")?,
            _ if root().join(&manifest).exists() => pages::package(&root().join(&manifest))?,
            _ => continue,
        };
        files.insert(manifest.with_file_name("README.md"), readme.into_bytes());
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            files.insert(manifest.with_file_name(licence), fs::read(root().join(licence))?);
        }
    }
    Ok(files)
}

/// Relative to the workspace.
fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(folder)).into_iter().flatten() {
        let entry = entry?;
        let path = folder.join(entry.file_name());
        if entry.file_type()?.is_dir() { files.extend(files_below(&path)?) } else { files.push(path) }
    }
    Ok(files)
}

/// Rasterisers differ in the last bit between processors, so a picture is current if its size is about the same.
fn is_current(path: &Path, content: &[u8]) -> bool {
    let Ok(existing) = fs::read(root().join(path)) else { return false };
    existing == content
        || (path == Path::new("docs/plan.png") && existing.len().abs_diff(content.len()) < content.len() / 500)
}

pub fn regen(check: bool) -> Result<()> {
    let files = generated()?;
    let mut stale = Vec::new();
    for folder in OWNED {
        let present = files_below(Path::new(folder))?;
        stale.extend(present.into_iter().filter(|path| !files.contains_key(path) && !path.starts_with(FROZEN)));
    }
    let changed: Vec<_> = files.iter().filter(|(path, content)| !is_current(path, content)).collect();
    if check {
        let names: Vec<_> =
            changed.iter().map(|(path, _)| *path).chain(&stale).map(|path| path.display().to_string()).collect();
        ensure!(names.is_empty(), "out of date; run `cargo xtask regen`:\n{}", names.join("\n"));
    }
    for path in &stale {
        fs::remove_file(root().join(path))?;
    }
    for (path, content) in &changed {
        root().join(path).parent().into_iter().try_for_each(fs::create_dir_all)?;
        fs::write(root().join(path), content)?;
    }
    println!("{} generated files: {} written, {} removed", files.len(), changed.len(), stale.len());
    Ok(())
}
