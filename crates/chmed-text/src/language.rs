use std::{fmt, str::FromStr};

use unic_langid::{LanguageIdentifier, subtags::Region};

/// The Fluent files of one language.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Folder {
    pub code: &'static str,
    pub files: [&'static str; 5],
}

macro_rules! folders {
    ($($code:literal),*) => {
        [$(Folder {
            code: $code,
            files: [
                include_str!(concat!("../locales/", $code, "/grammar.ftl")),
                include_str!(concat!("../locales/", $code, "/names.ftl")),
                include_str!(concat!("../locales/", $code, "/patient.ftl")),
                include_str!(concat!("../locales/", $code, "/clinical.ftl")),
                include_str!(concat!("../locales/", $code, "/labels.ftl")),
            ],
        }),*]
    };
}

static FOLDERS: &[Folder] = &folders!("en", "de", "fr", "it", "pl");

/// A supported language, perhaps with a region. It is parsed from a tag such as `de` or `de-DE`; the default is
/// English.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Language {
    pub(crate) folder: &'static Folder,
    pub(crate) region: Option<Region>,
}

impl Language {
    /// Every language, without a region.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        FOLDERS.iter().map(|folder| Self { folder, region: None })
    }

    /// The ISO 639-1 code.
    pub fn code(self) -> &'static str {
        self.folder.code
    }
}

impl Default for Language {
    fn default() -> Self {
        Self { folder: &FOLDERS[0], region: None }
    }
}

impl FromStr for Language {
    type Err = UnsupportedLanguage;

    fn from_str(tag: &str) -> Result<Self, UnsupportedLanguage> {
        let tag: LanguageIdentifier = tag.trim().parse().map_err(|_| UnsupportedLanguage(()))?;
        let language = Self::all().find(|language| tag.language == language.code()).ok_or(UnsupportedLanguage(()))?;
        Ok(Self { region: tag.region, ..language })
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())?;
        self.region.iter().try_for_each(|region| write!(f, "-{region}"))
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A language tag that there are no sentences for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the language is not supported; choose from {}", Language::all().map(Language::code).collect::<Vec<_>>().join(", "))]
pub struct UnsupportedLanguage(());
