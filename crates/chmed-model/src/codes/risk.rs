//! The patient's risks, as the eMediplan codes them.

use std::{collections::BTreeMap, sync::LazyLock};

use super::code_list;

code_list! {
    /// A category of risks.
    pub enum RiskKind: u32 {
        Renal = 1, "renal insufficiency";
        Liver = 2, "liver insufficiency";
        Reproduction = 3, "reproduction";
        Athlete = 4, "competitive athlete";
        Machines = 5, "vehicles and machines";
        Allergies = 6, "allergies";
        Diabetes = 7, "diabetes";
    }
}

impl RiskKind {
    /// The risks of this category; `None` for allergies, whose list is long and kept elsewhere.
    pub fn risks(self) -> Option<&'static [u32]> {
        Some(match self {
            Self::Renal => &[597, 575, 576, 577],
            Self::Liver => &[572, 573, 574],
            Self::Reproduction => &[78, 77, 612],
            Self::Athlete => &[580],
            Self::Machines => &[615],
            Self::Allergies => return None,
            Self::Diabetes => &[779, 780],
        })
    }
}

/// The official names of a risk. There are none in other languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiskNames {
    /// In German.
    pub german: &'static str,
    /// In French.
    pub french: &'static str,
}

impl RiskNames {
    /// The French name for French and Italian, and else the German one. `language` is an ISO 639-1 code.
    pub fn in_language(self, language: &str) -> &'static str {
        if matches!(language, "fr" | "it") { self.french } else { self.german }
    }
}

/// The names of a listed risk.
pub fn risk_names(code: u32) -> Option<RiskNames> {
    static BY_CODE: LazyLock<BTreeMap<u32, &str>> = LazyLock::new(|| {
        let entry =
            |line: &'static str| line.split_once(' ').and_then(|(code, names)| Some((code.parse().ok()?, names)));
        include_str!("risks.txt").lines().filter_map(entry).collect()
    });
    let (german, french) = BY_CODE.get(&code)?.strip_prefix("| ")?.split_once(" | ")?;
    Some(RiskNames { german, french })
}

#[test]
fn every_listed_risk_has_its_names() {
    assert_eq!((1..5000).filter_map(risk_names).count(), 726);
    assert_eq!(risk_names(571).unwrap().in_language("fr"), "Allergie aux pénicillines");
}
