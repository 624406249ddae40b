//! Programs keep working: today's libraries and command, held against each release.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};
use chmed_cli::Cli;
use chmed_model::json::Value;
use clap::CommandFactory;

use crate::{command, process::cargo, root};

/// The commit of each release, and its libraries. What it wrote and offered is in `fixtures/released/`.
const RELEASES: [(&str, &str); 1] = [("9c12813", "erecepta fhir model paper schedule text validate")];

pub fn compat() -> Result<()> {
    check_interface()?;
    println!("flags, JSON fields and rule codes: all still there");
    for (commit, libraries) in RELEASES {
        let mut checks = cargo(&format!("semver-checks --release-type minor --baseline-rev {commit}"));
        for library in libraries.split(' ') {
            checks.args(["--package", &format!("chmed-{library}")]);
        }
        ensure!(
            checks.status()?.success(),
            "cargo-semver-checks is not installed, or has found a break since {commit}"
        );
    }
    Ok(())
}

/// Fails if a flag, one of its values, a JSON field or a rule code of a release is gone.
pub fn check_interface() -> Result<()> {
    for (commit, _) in RELEASES {
        let folder = root().join("fixtures/released").join(commit);
        for line in fs::read_to_string(folder.join("interface.txt"))?.lines().filter(|line| !line.starts_with('#')) {
            let [kind, call, names] = line.split('|').map(str::trim).collect::<Vec<_>>()[..] else {
                bail!("expected three columns: {line}");
            };
            let present = offered(kind, call, &folder).with_context(|| format!("{kind} of `{call}`"))?;
            for name in names.split(' ') {
                ensure!(present.iter().any(|own| own == name), "{commit} has {name} among the {kind} of `{call}`");
            }
        }
    }
    Ok(())
}

fn offered(kind: &str, call: &str, folder: &Path) -> Result<Vec<String>> {
    let cli = Cli::command();
    let (name, flag) = call.split_once(" --").unwrap_or((call, ""));
    let arguments = || cli.find_subcommand(name).map(clap::Command::get_arguments).context("no such command");
    let mut names = Vec::new();
    match kind {
        "rules" => names.extend(chmed::rules::all().map(|rule| rule.code.to_owned())),
        "flags" => {
            for argument in arguments()? {
                names.extend(argument.get_long().map(|long| format!("--{long}")));
                names.extend(argument.get_short().map(|short| format!("-{short}")));
            }
        }
        "values" => {
            let argument = arguments()?.find(|argument| argument.get_long() == Some(flag)).context("no such flag")?;
            names.extend(argument.get_possible_values().iter().map(|value| value.get_name().to_owned()));
        }
        "fields" => {
            let ran =
                command::run_with(&format!("{call} --format json"), b"", &|path| Ok(fs::read(folder.join(path))?))?;
            collect_pointers(&ran.text().parse()?, "", &mut names);
        }
        _ => bail!("no such kind"),
    }
    Ok(names)
}

/// Of a list, only the first entry is gone into.
fn collect_pointers(value: &Value, pointer: &str, all: &mut Vec<String>) {
    all.push(pointer.to_owned());
    for member in value.members() {
        collect_pointers(&member.value, &format!("{pointer}/{}", member.key()), all);
    }
    if let Some(first) = value.as_array().and_then(|items| items.first()) {
        collect_pointers(first, &format!("{pointer}/0"), all);
    }
}
