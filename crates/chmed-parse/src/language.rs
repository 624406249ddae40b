use std::{str::FromStr, sync::OnceLock};

use chmed_model::InvalidValue;

use crate::lexicon::Lexicon;

/// A language that dosages are read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named after its language")]
pub enum Language {
    German,
    French,
    Italian,
    English,
    Polish,
}

const FILES: [(&str, &str); 5] = [
    ("de", include_str!("../words/de.txt")),
    ("fr", include_str!("../words/fr.txt")),
    ("it", include_str!("../words/it.txt")),
    ("en", include_str!("../words/en.txt")),
    ("pl", include_str!("../words/pl.txt")),
];

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::German, Self::French, Self::Italian, Self::English, Self::Polish];

    /// Its ISO 639-1 code.
    pub const fn code(self) -> &'static str {
        FILES[self as usize].0
    }

    pub(crate) fn lexicon(self) -> &'static Lexicon {
        static LOADED: [OnceLock<Lexicon>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
        LOADED[self as usize].get_or_init(|| Lexicon::load(&[include_str!("../words/all.txt"), FILES[self as usize].1]))
    }
}

/// From a tag such as `de` or `de-CH`.
impl FromStr for Language {
    type Err = InvalidValue;

    fn from_str(tag: &str) -> Result<Self, InvalidValue> {
        let code = tag.trim().split(['-', '_']).next().unwrap_or_default();
        let found = Self::ALL.iter().copied().find(|language| language.code().eq_ignore_ascii_case(code));
        found.ok_or(InvalidValue::expected("de, fr, it, en or pl"))
    }
}

#[test]
fn every_line_of_the_word_lists_is_understood() {
    for language in Language::ALL {
        assert_eq!(language.lexicon().faults, [""; 0], "{language:?}");
    }
}
