//! The only place that talks to Fluent.

use std::borrow::Cow;

use fluent::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};

use crate::Language;

/// A sentence could not be completed, because a Fluent file has a fault. No part of it is given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the message `{message}` of the language `{language}` is broken: {cause}")]
pub struct TextError {
    language: Language,
    message: String,
    cause: String,
}

/// A value that a message prints or selects on.
#[derive(Clone, Copy)]
pub(crate) enum Arg<'a> {
    Text(&'a str),
    /// Only to select a variant: Fluent would print it with the wrong decimal sign.
    Number(f64),
}

impl<'a, T: AsRef<str> + ?Sized> From<&'a T> for Arg<'a> {
    fn from(text: &'a T) -> Self {
        Self::Text(text.as_ref())
    }
}

impl From<bool> for Arg<'_> {
    fn from(value: bool) -> Self {
        Self::Text(if value { "yes" } else { "no" })
    }
}

impl From<u32> for Arg<'_> {
    fn from(value: u32) -> Self {
        Self::Number(value.into())
    }
}

pub(crate) struct Catalog {
    pub language: Language,
    bundle: FluentBundle<FluentResource>,
}

impl Catalog {
    pub fn load(language: Language) -> Result<Self, TextError> {
        let broken = |cause: String| TextError { language, message: "(file)".into(), cause };
        let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
        bundle.set_use_isolating(false);
        bundle.add_builtins().map_err(|error| broken(error.to_string()))?;
        for file in language.folder.files {
            let resource =
                FluentResource::try_new(file.to_owned()).map_err(|(_, errors)| broken(format!("{errors:?}")))?;
            bundle.add_resource(resource).map_err(|errors| broken(format!("{errors:?}")))?;
        }
        Ok(Self { language, bundle })
    }

    /// The message's attribute `form`, or its value where it has no such attribute.
    pub fn format(&self, id: &str, form: &str, args: &[(&'static str, Arg<'_>)]) -> Result<Cow<'_, str>, TextError> {
        let broken = |cause: String| TextError { language: self.language, message: id.to_owned(), cause };
        let message = self.bundle.get_message(id).ok_or_else(|| broken("it is missing".into()))?;
        let pattern = message.get_attribute(form).map(|attribute| attribute.value()).or(message.value());
        let pattern = pattern.ok_or_else(|| broken("it has no value".into()))?;
        let value = |arg: &Arg<'_>| match *arg {
            Arg::Text(text) => FluentValue::from(text.to_owned()),
            Arg::Number(number) => FluentValue::from(number),
        };
        let args: FluentArgs<'_> = args.iter().map(|(name, arg)| (*name, value(arg))).collect();
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(&args), &mut errors);
        errors.first().map_or(Ok(text), |error| Err(broken(error.to_string())))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fluent_syntax::{ast::Entry, parser::parse};

    use super::*;

    /// Messages named `own-…` are a language's private helpers.
    fn ids(language: Language) -> BTreeSet<&'static str> {
        let entries = language.folder.files.iter().flat_map(|file| parse(*file).unwrap().body);
        let ids =
            entries.filter_map(|entry| if let Entry::Message(message) = entry { Some(message.id.name) } else { None });
        ids.filter(|id| !id.starts_with("own-")).collect()
    }

    #[test]
    fn every_language_has_every_message() {
        let english = ids(Language::default());
        for language in Language::all() {
            let differing: Vec<_> = ids(language).symmetric_difference(&english).copied().collect();
            assert_eq!(differing, [""; 0], "{language}");
        }
    }

    #[test]
    fn swiss_german_has_no_sharp_s() {
        assert!("de".parse::<Language>().unwrap().folder.files.iter().all(|file| !file.contains('ß')));
    }

    #[test]
    fn a_hole_is_an_error() {
        let catalog = Catalog::load(Language::default()).unwrap();
        assert!(catalog.format("range-between", "", &[("low", "1".into())]).is_err());
        assert!(catalog.format("no-such-message", "", &[]).is_err());
    }
}
