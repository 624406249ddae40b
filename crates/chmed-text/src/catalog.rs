//! The only place that talks to Fluent.
//!
//! Fluent takes about a microsecond for a message. So it resolves each message once for each set of selectors, with
//! marks in place of the texts, and after that only the marks are filled in.

use std::sync::{PoisonError, RwLock};

use fluent::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};
use rustc_hash::FxHashMap;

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
    /// Only to print.
    Text(&'a str),
    /// Only to select a variant.
    Key(&'a str),
    /// Only to select a variant, as twice its value: Fluent would print it with the wrong decimal sign.
    Halves(u32),
}

impl<'a, T: AsRef<str> + ?Sized> From<&'a T> for Arg<'a> {
    fn from(text: &'a T) -> Self {
        Self::Text(text.as_ref())
    }
}

impl From<bool> for Arg<'_> {
    fn from(value: bool) -> Self {
        Self::Key(if value { "yes" } else { "no" })
    }
}

impl From<u32> for Arg<'_> {
    fn from(value: u32) -> Self {
        Self::Halves(value.saturating_mul(2))
    }
}

/// Most parts of a sentence are short enough to need no allocation.
pub(crate) type Text = compact_str::CompactString;

/// The parts of a message id, such as `["unit", "tablet"]`, which are joined by a hyphen.
pub(crate) type Id<'a> = &'a [&'a str];
pub(crate) type Args<'a> = &'a [(&'static str, Arg<'a>)];

/// The mark for the first argument. Fluent files have no characters for private use.
const FIRST_MARK: u32 = 0xE000;

/// Text with the index of the argument that follows it.
type Template = Vec<(Box<str>, Option<usize>)>;

pub(crate) struct Catalog {
    pub language: Language,
    bundle: FluentBundle<FluentResource>,
    /// Bounded, since every selector has few values.
    templates: RwLock<FxHashMap<Box<[u8]>, Template>>,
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
        Ok(Self { language, bundle, templates: RwLock::default() })
    }

    /// The message's attribute `form`, or its value where it has no such attribute. `key` is scratch space.
    pub fn format(&self, id: Id<'_>, form: &str, args: Args<'_>, key: &mut Vec<u8>) -> Result<Text, TextError> {
        key.clear();
        for part in id.iter().chain([&form]) {
            key.extend_from_slice(part.as_bytes());
            key.push(0);
        }
        for (_, arg) in args {
            match arg {
                Arg::Text(_) => {}
                Arg::Key(selector) => key.extend_from_slice(selector.as_bytes()),
                Arg::Halves(number) => key.extend_from_slice(&number.to_le_bytes()),
            }
            key.push(0);
        }
        if let Some(template) = self.templates.read().unwrap_or_else(PoisonError::into_inner).get(&key[..]) {
            return Ok(fill(template, args));
        }
        let template = self.resolve(&id.join("-").replace('.', "-"), form, args)?;
        let text = fill(&template, args);
        self.templates.write().unwrap_or_else(PoisonError::into_inner).insert(key[..].into(), template);
        Ok(text)
    }

    /// A message that depends on nothing but the region.
    pub fn setting(&self, id: &str) -> Result<String, TextError> {
        let region = self.language.region.as_ref().map_or("none", |region| region.as_str());
        Ok(fill(&self.resolve(id, "", &[("region", Arg::Key(region))])?, &[]).into())
    }

    pub fn broken(&self, id: &str, cause: impl Into<String>) -> TextError {
        TextError { language: self.language, message: id.to_owned(), cause: cause.into() }
    }

    fn resolve(&self, id: &str, form: &str, args: Args<'_>) -> Result<Template, TextError> {
        let broken = |cause: String| self.broken(id, cause);
        let message = self.bundle.get_message(id).ok_or_else(|| broken("it is missing".into()))?;
        let pattern = message.get_attribute(form).map(|attribute| attribute.value()).or(message.value());
        let pattern = pattern.ok_or_else(|| broken("it has no value".into()))?;
        for selector in crate::selectors::of(pattern, &self.bundle) {
            if args.iter().any(|(name, arg)| *name == selector && matches!(arg, Arg::Text(_))) {
                return Err(broken(format!("it selects on `${selector}`, which is only for printing")));
            }
        }
        let value = |mark, arg: &Arg<'_>| match *arg {
            Arg::Text(_) => FluentValue::from(String::from_iter(char::from_u32(mark))),
            Arg::Key(selector) => FluentValue::from(selector.to_owned()),
            Arg::Halves(number) => FluentValue::from(f64::from(number) / 2.0),
        };
        let values: FluentArgs<'_> =
            (FIRST_MARK..).zip(args).map(|(mark, (name, arg))| (*name, value(mark, arg))).collect();
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(&values), &mut errors);
        if let Some(error) = errors.first() {
            return Err(broken(error.to_string()));
        }
        let index = |c: char| {
            u32::from(c).checked_sub(FIRST_MARK).map(|index| index as usize).filter(|index| *index < args.len())
        };
        let piece =
            |piece: &str| (piece.trim_end_matches(|c| index(c).is_some()).into(), piece.chars().last().and_then(index));
        Ok(text.split_inclusive(|c| index(c).is_some()).map(piece).collect())
    }
}

fn fill(template: &Template, args: Args<'_>) -> Text {
    let argument = |index: &Option<usize>| match index.and_then(|index| args.get(index)) {
        Some((_, Arg::Text(text))) => text,
        _ => "",
    };
    if let [(fixed, None)] = &template[..] {
        return Text::new(fixed);
    }
    let mut text = Text::with_capacity(template.iter().map(|(fixed, index)| fixed.len() + argument(index).len()).sum());
    for (fixed, index) in template {
        text.push_str(fixed);
        text.push_str(argument(index));
    }
    text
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
    fn selecting_on_a_text_is_an_error() {
        let catalog = Catalog::load(Language::default()).unwrap();
        let said =
            |count| catalog.format(&["times-up-to"], "", &[("number", "2".into()), ("count", count)], &mut Vec::new());
        assert_eq!(said(2.into()), Ok("at most twice".into()));
        assert!(said("2".into()).is_err_and(|error| error.cause.contains("$count")));
    }

    #[test]
    fn a_hole_is_an_error() {
        let catalog = Catalog::load(Language::default()).unwrap();
        assert!(catalog.format(&["range-between"], "", &[("low", "1".into())], &mut Vec::new()).is_err());
        assert!(catalog.format(&["no-such-message"], "", &[], &mut Vec::new()).is_err());
    }
}
