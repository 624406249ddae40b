use std::convert::Infallible;

use crate::codes::{Advice, Method, Route};

/// A code from a code system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// The system's URI.
    pub system: Option<String>,
    /// The code.
    pub code: String,
}

/// A concept: what it is known to mean, and the words and code that it came with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term<Known = Infallible> {
    /// Its meaning, where it is on one of our lists.
    pub known: Option<Known>,
    /// The displays of its codes.
    pub displays: Vec<String>,
    /// The author's own words.
    pub text: Option<String>,
    /// Its first code.
    pub code: Option<Box<Code>>,
}

impl<Known> Default for Term<Known> {
    fn default() -> Self {
        Self { known: None, displays: Vec::new(), text: None, code: None }
    }
}

impl<Known> Term<Known> {
    /// A concept from one of our lists.
    pub fn known(known: Known) -> Self {
        Self { known: Some(known), ..Self::default() }
    }

    /// A concept that is only words.
    pub fn worded(text: &str) -> Self {
        Self { text: Some(text.to_owned()), ..Self::default() }
    }

    /// The concept with this code: `known` if it is listed, or else the bare code.
    pub fn coded(known: Option<Known>, system: &str, code: &str) -> Self {
        let code = || Box::new(Code { system: Some(system.to_owned()), code: code.to_owned() });
        Self { code: known.is_none().then(code), known, ..Self::default() }
    }

    /// The author's words, or else a display, or else the code.
    pub fn label(&self) -> Option<&str> {
        self.text.as_ref().or(self.displays.first()).or(self.code.as_ref().map(|code| &code.code)).map(String::as_str)
    }
}

/// Whether something is taken only when needed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum AsNeeded {
    /// The input does not say, which means no.
    #[default]
    Unstated,
    /// It is taken by the schedule.
    No,
    /// Only when needed, perhaps for these reasons.
    Yes(Vec<Term>),
}

impl AsNeeded {
    /// Whether it is taken only when needed.
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes(_))
    }

    /// The answer, where one is stated.
    pub fn stated(&self) -> Option<bool> {
        (*self != Self::Unstated).then(|| self.is_yes())
    }

    /// This, unless it is unstated.
    pub fn or<'a>(&'a self, other: &'a Self) -> &'a Self {
        if *self == Self::Unstated { other } else { self }
    }
}

impl From<Option<bool>> for AsNeeded {
    fn from(stated: Option<bool>) -> Self {
        match stated {
            None => Self::Unstated,
            Some(false) => Self::No,
            Some(true) => Self::Yes(Vec::new()),
        }
    }
}

/// How, where and why something is taken.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Directions {
    /// Whether only when needed.
    pub as_needed: AsNeeded,
    /// The way into the body.
    pub route: Option<Term<Route>>,
    /// The place on the body.
    pub site: Option<Term>,
    /// The technique.
    pub method: Option<Term<Method>>,
    /// Meal relations, warnings and other short instructions.
    pub advice: Vec<Term<Advice>>,
    /// Free text for the patient.
    pub instruction: Option<String>,
}

impl Directions {
    /// The instructions that are on none of our lists, and the free text.
    pub fn own_words(&self) -> impl Iterator<Item = &str> {
        let unlisted = self.advice.iter().filter(|advice| advice.known.is_none());
        unlisted.filter_map(Term::label).chain(self.instruction.as_deref())
    }
    /// A component's directions together with those of its regimen.
    pub fn with_shared(&self, shared: &Self) -> Self {
        let own_advice = self.advice.iter().filter(|advice| !shared.advice.contains(advice));
        Self {
            as_needed: self.as_needed.or(&shared.as_needed).clone(),
            route: self.route.as_ref().or(shared.route.as_ref()).cloned(),
            site: self.site.as_ref().or(shared.site.as_ref()).cloned(),
            method: self.method.as_ref().or(shared.method.as_ref()).cloned(),
            advice: shared.advice.iter().chain(own_advice).cloned().collect(),
            instruction: match (&self.instruction, &shared.instruction) {
                (Some(own), Some(shared)) if own != shared => Some(format!("{own}; {shared}")),
                (own, shared) => own.as_ref().or(shared.as_ref()).cloned(),
            },
        }
    }
}
