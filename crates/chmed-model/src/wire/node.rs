use std::cell::{Cell, RefCell};

use compact_str::ToCompactString;
use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};

use crate::{
    Amount, Diagnostic, Moment, Precision, Rule,
    json::{Value, push_segment},
    rules,
    values::exact_decimal,
};

/// Collects the findings of one reading.
#[derive(Debug, Default)]
pub struct Report {
    diagnostics: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
}

impl Report {
    /// Adds a finding.
    pub fn add(&self, diagnostic: Diagnostic) {
        self.errors.set(self.errors.get() + usize::from(diagnostic.is_error()));
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    /// The value with the findings, or the findings alone as an error where there is no value.
    pub fn conclude<T>(self, value: Option<T>) -> Result<crate::Outcome<T>, crate::Error> {
        match value {
            Some(value) => Ok(crate::Outcome { value, diagnostics: self.finish() }),
            None => Err(self.finish().into()),
        }
    }

    /// The findings, in the order in which they were made.
    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics.into_inner()
    }
}

#[derive(Clone, Copy, Debug)]
enum Step<'a> {
    Pointer(&'a str),
    Key(&'a Node<'a>, &'a str),
    Index(&'a Node<'a>, usize),
}

/// A value that knows its path and where to report. A reader that gives `None` has reported why.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    /// The value.
    pub value: &'a Value,
    step: Step<'a>,
    report: &'a Report,
}

impl<'a> Node<'a> {
    /// The value that stands at `pointer` in the input.
    pub fn new(value: &'a Value, pointer: &'a str, report: &'a Report) -> Self {
        Self { value, step: Step::Pointer(pointer), report }
    }

    /// The JSON pointer to this value.
    pub fn path(&self) -> String {
        let (mut path, segment) = match self.step {
            Step::Pointer(pointer) => return String::with_capacity(pointer.len() + 40) + pointer,
            Step::Key(parent, key) => (parent.path(), key.into()),
            Step::Index(parent, index) => (parent.path(), index.to_compact_string()),
        };
        push_segment(&mut path, &segment);
        path
    }

    /// A member of this object.
    pub fn child<'b>(&'b self, key: &'b str, value: &'b Value) -> Node<'b> {
        Node { value, step: Step::Key(self, key), report: self.report }
    }

    /// The member with exactly this key, unless it is absent or [blank](Value::is_blank).
    pub fn get<'b>(&'b self, key: &'b str) -> Option<Node<'b>> {
        self.value.get(key).filter(|value| !value.is_blank()).map(|value| self.child(key, value))
    }

    /// The items of a list, or any other value alone.
    pub fn items(&self) -> impl Iterator<Item = Node<'_>> {
        let is_list = self.value.as_array().is_some();
        self.value.items().iter().enumerate().map(move |(index, value)| Node {
            value,
            step: if is_list { Step::Index(self, index) } else { self.step },
            report: self.report,
        })
    }

    /// Reports a finding here.
    pub fn flag(&self, rule: &'static Rule, message: impl AsRef<str>) {
        self.report.add(Diagnostic::new(rule, self.path(), message).with_span(self.value.span()));
    }

    /// Reports a finding here, and gives up.
    pub fn fail<T>(&self, rule: &'static Rule, message: impl AsRef<str>) -> Option<T> {
        self.flag(rule, message);
        None
    }

    /// Reports that this object lacks `key`.
    pub fn missing(&self, rule: &'static Rule, key: &str) {
        self.child(key, self.value).flag(rule, format!("`{key}` is required"));
    }

    /// Reports that the value is not `expected`, and gives up.
    pub fn wrong_type<T>(&self, expected: &str) -> Option<T> {
        self.fail(&rules::WRONG_TYPE, format!("expected {expected}, found {}", self.value.kind()))
    }

    /// The result of `read`, unless it reported an error.
    pub fn sound<T>(&self, read: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.report.errors.get();
        read().filter(|_| self.report.errors.get() == before)
    }

    /// Reads every item of a list, also after one has failed.
    pub fn list<T>(&self, mut read: impl FnMut(Node<'_>) -> Option<T>) -> Option<Vec<T>> {
        let Some(items) = self.value.as_array() else { return self.wrong_type("a list") };
        let read: Vec<_> = self.items().filter_map(&mut read).collect();
        (read.len() == items.len()).then_some(read)
    }

    /// A string. A number is read as its digits, with a warning.
    pub fn text(&self) -> Option<&'a str> {
        if let Some(digits) = self.value.as_number() {
            self.flag(&rules::LOOSE_TYPE, "a number is read as the string that belongs here");
            return Some(digits);
        }
        self.value.as_str().or_else(|| self.wrong_type("a string"))
    }

    /// A boolean. One in quotes is read with a warning.
    pub fn boolean(&self) -> Option<bool> {
        if let Some(value) = self.value.as_str().and_then(|text| text.trim().to_ascii_lowercase().parse().ok()) {
            self.flag(&rules::LOOSE_TYPE, "a string is read as the boolean that belongs here");
            return Some(value);
        }
        self.value.as_bool().or_else(|| self.wrong_type("true or false"))
    }

    /// An exact number. One in quotes is read with a warning.
    pub fn decimal(&self) -> Option<Decimal> {
        if let Some(digits) = self.value.as_number() {
            return exact_decimal(digits)
                .or_else(|| self.fail(&rules::NUMBER_RANGE, "this number cannot be held exactly in 28 digits"));
        }
        let text = self.value.as_str().unwrap_or_default().trim();
        let Some(value) = exact_decimal(&text.replacen(',', ".", 1)) else { return self.wrong_type("a number") };
        if text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0") {
            let message = format!("the comma in \"{text}\" may mark decimals or thousands");
            return self.fail(&rules::AMBIGUOUS_NUMBER, message);
        }
        self.flag(&rules::LOOSE_TYPE, "a string is read as the number that belongs here");
        Some(value)
    }

    /// A number that is not negative.
    pub fn amount(&self) -> Option<Amount> {
        let value = self.decimal()?;
        Amount::new(value).or_else(|| self.fail(&rules::AMOUNT_NEGATIVE, format!("{value} is negative")))
    }

    /// A 32-bit integer. A fraction is rounded, with a warning.
    pub fn integer(&self) -> Option<i32> {
        if let Some(plain) = self.value.as_number().and_then(|digits| digits.parse().ok()) {
            return Some(plain);
        }
        let value = self.decimal()?;
        let rounded = value.round_dp_with_strategy(0, RoundingStrategy::MidpointAwayFromZero);
        if rounded != value {
            self.flag(&rules::ROUNDED_INTEGER, format!("{value} is rounded to {rounded}"));
        }
        rounded.to_i32().or_else(|| self.fail(&rules::NUMBER_RANGE, "this number does not fit a 32-bit integer"))
    }

    /// An integer of at least `least`, or a breach of `rule`.
    pub fn at_least(&self, least: u32, rule: &'static Rule) -> Option<u32> {
        let value = self.integer()?;
        let fits = u32::try_from(value).ok().filter(|value| *value >= least);
        fits.or_else(|| self.fail(rule, format!("expected {least} or more, found {value}")))
    }

    /// One of the numbered `choices`, which `what` names in a message.
    pub fn choice<T: Copy>(
        &self,
        what: &str,
        choices: impl Iterator<Item = (u32, &'static str, T)> + Clone,
    ) -> Option<T> {
        let number = self.integer()?;
        let found = choices.clone().find(|(code, ..)| Ok(*code) == u32::try_from(number));
        found.map(|(.., choice)| choice).or_else(|| {
            let known: Vec<_> = choices.map(|(code, name, _)| format!("{code} ({name})")).collect();
            self.fail(&rules::UNKNOWN_CODE, format!("{number} is not a {what}; expected {}", known.join(", ")))
        })
    }

    /// A date of any precision.
    pub fn partial_date(&self) -> Option<Moment> {
        let Some(text) = self.value.as_str() else { return self.wrong_type("a date in quotes") };
        text.trim()
            .parse()
            .map_err(|error| self.flag(&rules::INVALID_DATE, format!("this is no ISO 8601 date: {error}")))
            .ok()
    }

    /// A day, with or without a time.
    pub fn date(&self) -> Option<Moment> {
        let moment = self.partial_date()?;
        if moment.precision() < Precision::Day {
            return self.fail(&rules::INVALID_DATE, "this date names no day");
        }
        if moment.precision() == Precision::Time && moment.offset().is_none() {
            self.flag(&rules::NO_TIME_ZONE, "this time has no offset from UTC");
        }
        Some(moment)
    }
}
