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
        ("schedule", "model"),
        ("paper", "model text"),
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
    for rule in chmed_cli::all_rules().into_iter().flat_map(|(_, rules)| rules) {
        assert!(seen.insert(rule.code), "{} is used twice", rule.code);
    }
}
