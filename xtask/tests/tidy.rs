//! The shape of the workspace.

use std::{collections::BTreeSet, fs};

#[test]
fn crates_use_only_those_that_they_may() {
    let allowed = [
        ("model", ""),
        ("validate", "model"),
        ("fhir", "model validate"),
        ("erecepta", "model validate schedule"),
        ("text", "model"),
        ("parse", "model"),
        ("schedule", "model"),
        ("paper", "model text"),
        ("cli", ""),
        ("bridge", ""),
        ("js", "bridge"),
        ("py", "bridge cli"),
    ];
    for (name, may_use) in allowed {
        let manifest = fs::read_to_string(xtask::root().join(format!("crates/chmed-{name}/Cargo.toml"))).unwrap();
        for used in manifest.lines().filter_map(|line| line.strip_prefix("chmed-")?.split(['.', ' ']).next()) {
            assert!(may_use.split(' ').any(|allowed| allowed == used), "{name} uses {used}");
        }
    }
}

#[test]
fn rule_codes_are_unique() {
    let mut seen = BTreeSet::new();
    for rule in chmed::rules::all() {
        assert!(seen.insert(rule.code), "{} is used twice", rule.code);
    }
}

#[test]
fn what_a_release_offered_is_still_there() {
    xtask::check_interface().unwrap();
}

/// The code of a module without its comments, as words.
fn words(module: &std::path::Path) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    for entry in fs::read_dir(module).into_iter().flatten().flatten() {
        words.extend(self::words(&entry.path()));
    }
    let text = fs::read_to_string(module.with_extension("rs")).unwrap_or_default();
    for line in text.lines().take_while(|line| *line != "#[cfg(test)]") {
        // A macro names what its callers need.
        if line.trim().starts_with("//") || line.contains("$crate") {
            continue;
        }
        let paths = line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).filter(|path| path.contains("::"));
        words.extend(paths.filter_map(|path| path.trim_start_matches("crate::").split("::").next()).map(str::to_owned));
    }
    words
}

#[test]
fn modules_use_only_the_layers_below_them() {
    for (name, layers) in [
        ("model", "findings rules, values, encoding json place, wire, codes, regimen, item, chmed23a, chmed16a"),
        ("cli", "stop, args, files, draw, grid, explain, job, reply, commands, bulk, run"),
    ] {
        let layers: Vec<_> = layers.split(", ").collect();
        for (number, layer) in layers.iter().enumerate() {
            for module in layer.split(' ') {
                let used = words(&xtask::root().join(format!("crates/chmed-{name}/src/{module}")));
                let above = layers[number + 1..].iter().flat_map(|layer| layer.split(' '));
                assert_eq!(
                    above.filter(|above| used.contains(*above)).collect::<Vec<_>>(),
                    [""; 0],
                    "{name}: {module}"
                );
            }
        }
    }
}
