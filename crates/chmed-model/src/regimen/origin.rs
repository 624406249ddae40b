use std::sync::Arc;

use crate::{Diagnostic, Rule};

/// A part of a component that a finding can be about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named after its field")]
pub enum Aspect {
    Whole,
    Dose,
    Rate,
    Duration,
    Restatement,
    Frequency,
    Period,
    Days,
    Times,
    Events,
    Offset,
    Dates,
    Code,
    Count,
    Length,
    Bounds,
    AsNeeded,
    LimitPerPeriod,
    LimitPerDose,
    LimitPerLifetime,
    Route,
    Site,
    Method,
    Advice,
    Text,
    Halt,
}

/// Where something stands in the input. It has no meaning, so all origins are equal.
#[derive(Clone, Debug)]
pub struct Origin {
    path: Arc<str>,
    layout: fn(Aspect) -> &'static str,
}

impl Origin {
    /// An object at a JSON pointer; `layout` gives the pointer from there to each aspect.
    #[doc(hidden)]
    pub fn new(path: &str, layout: fn(Aspect) -> &'static str) -> Self {
        Self { path: path.into(), layout }
    }

    /// The JSON pointer to an aspect.
    pub fn path(&self, aspect: Aspect) -> String {
        format!("{}{}", self.path, (self.layout)(aspect))
    }

    /// A finding about an aspect.
    pub fn flag(&self, aspect: Aspect, rule: &'static Rule, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(rule, self.path(aspect), message)
    }
}

impl Default for Origin {
    fn default() -> Self {
        Self { path: Arc::default(), layout: |_| "" }
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
