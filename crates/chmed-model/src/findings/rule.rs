use std::fmt;

/// How serious a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Says how something was read.
    Info,
    /// Allowed or readable, but likely a mistake or a loss.
    Warning,
    /// A breach of the specification, or a refusal.
    Error,
}

impl Severity {
    /// `info`, `warning` or `error`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A kind of finding. Its code is stable and is never given to another rule.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The stable code, such as `daily-length`.
    pub code: &'static str,
    /// How serious a breach is.
    pub severity: Severity,
    /// What is wrong, in a few words.
    pub title: &'static str,
    /// What the rule checks, and why.
    pub explanation: &'static str,
    /// What to do about it.
    pub hint: &'static str,
    /// Whether it is a warning that could change what is taken, and so marks its item as one to have checked.
    pub is_doubt: bool,
}

/// A severity, where a doubt is a kind of warning.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each is named after its severity")]
pub enum Level {
    Info,
    Warning,
    Doubt,
    Error,
}

impl Rule {
    #[doc(hidden)]
    pub const fn new(code: &'static str, level: Level, [title, explanation, hint]: [&'static str; 3]) -> Self {
        let severity = match level {
            Level::Info => Severity::Info,
            Level::Warning | Level::Doubt => Severity::Warning,
            Level::Error => Severity::Error,
        };
        Self { code, severity, title, explanation, hint, is_doubt: matches!(level, Level::Doubt) }
    }
}

/// Defines rules as `NAME = "code", Level, "title", "explanation", "hint";` and lists them in `ALL`.
#[doc(hidden)]
#[macro_export]
macro_rules! define_rules {
    ($([$shared:ident])? $($name:ident = $code:literal, $severity:ident, $title:literal, $explanation:literal, $hint:literal;)*) => {
        $(
            #[doc = concat!("`", $code, "`: ", $title, ".")]
            pub static $name: $crate::Rule =
                $crate::Rule::new($code, $crate::wire::Level::$severity, [$title, $explanation, $hint]);
        )*
        /// Every rule of this module.
        pub static ALL: &[&$crate::Rule] = &[$(&$shared,)? $(&$name),*];
    };
}
