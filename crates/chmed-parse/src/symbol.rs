//! What a word can mean. The word lists name these on the left of each line.

use chmed_model::{
    Amount, TimeUnit, Weekday,
    codes::{Advice, Event, Meal, Measure, Method, Route, Site},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Number(Amount),
    Unit(Measure),
    Time(TimeUnit),
    /// "hourly", "weekly"
    Adverb(TimeUnit),
    Event(Event),
    Weekday(Weekday),
    Month(u32),
    Route(Route),
    Site(Site),
    Method(Method),
    Advice(Advice),
    Key(Key),
}

macro_rules! keys {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// The words of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Key { $($(#[$doc])* $variant,)* }

        // A word keeps its keys as the bits of one number.
        const _: () = assert!([$($name),*].len() <= u128::BITS as usize);

        impl Key {
            fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

keys! {
    Times "times",
    Per "per",
    Every "every",
    For "for",
    /// After a length, as in "7 Tage lang".
    Long "long",
    Over "over",
    To "to",
    Or "or",
    And "and",
    Then "then",
    Also "also",
    From "from",
    Until "until",
    On "on",
    At "at",
    In "in",
    Most "most",
    Least "least",
    Apart "apart",
    Each "each",
    PerDose "per-dose",
    InAll "in-all",
    Except "except",
    OClock "oclock",
    /// Before a clock time, as in "ore 8".
    HourFirst "hour-first",
    Am "am",
    Pm "pm",
    Ordinal "ordinal",
    OfMonth "of-month",
    /// "a", which is 1 only before a noun.
    Article "article",
    AndAHalf "and-a-half",
    Spoon "spoon",
    AsNeeded "as-needed",
    /// Begins a condition, which is read only if it is a listed symptom.
    If "if",
    Symptom "symptom",
    /// Begins a purpose or an advice, which may go on in unlisted words.
    Purpose "purpose",
    /// An advice that is kept word for word.
    Words "words",
    Supply "supply",
    /// Stands before a meal that may be every meal.
    Meals "meals",
    /// Stands before "OD", which is the right eye too.
    NotForEyes "not-for-eyes",
    Take "take",
    Filler "filler",
    Single "single",
    Pause "pause",
    Repeat "repeat",
    Cycles "cycles",
    CycleOf "cycle-of",
    Alternating "alternating",
    NextDay "next-day",
    Whole "whole",
    /// A negation, condition, stop or change that is not read, and so must not be kept as advice.
    Danger "danger",
    Slash "slash",
    Dash "dash",
    Comma "comma",
    Semicolon "semicolon",
    Open "open",
    Close "close",
}

impl Symbol {
    /// From a name such as `every`, `2`, `unit.tablet` or `event.MORN`.
    pub fn named(name: &str) -> Option<Self> {
        if name.starts_with(|first: char| first.is_ascii_digit()) {
            return name.parse().ok().map(Self::Number);
        }
        let time = |name| TimeUnit::ALL.iter().copied().find(|unit| unit.name() == name);
        let Some((kind, name)) = name.split_once('.') else {
            return time(name).map(Self::Time).or_else(|| Key::named(name).map(Self::Key));
        };
        Some(match kind {
            "unit" => Self::Unit(Measure::ALL.iter().copied().find(|measure| measure.name() == name)?),
            "ly" => Self::Adverb(time(name)?),
            "event" => Self::Event(Event::from_code(name)?),
            "weekday" => Self::Weekday(name.parse().ok()?),
            "month" => Self::Month(name.parse().ok()?),
            "route" => Self::Route(Route::ALL.iter().copied().find(|route| is_named(route.name(), name))?),
            "site" => Self::Site(Site::ALL.iter().copied().find(|site| site.name().replace(' ', "-") == name)?),
            "method" => Self::Method(Method::ALL.iter().copied().find(|method| is_named(method.name(), name))?),
            "advice" => Self::Advice(match name {
                "before-meal" => Advice::Meal(Meal::Before),
                "with-meal" => Advice::Meal(Meal::During),
                "after-meal" => Advice::Meal(Meal::After),
                "empty-stomach" => Advice::Meal(Meal::EmptyStomach),
                "with-or-after-food" => Advice::WithOrAfterFood,
                "then-stop" => Advice::ThenStop,
                "until-finished" => Advice::UntilFinished,
                "dissolve" => Advice::Dissolve,
                "as-directed" => Advice::AsDirected,
                _ => return None,
            }),
            _ => return None,
        })
    }
}

fn is_named(display: &str, name: &str) -> bool {
    display.trim_end_matches(" use").eq_ignore_ascii_case(name)
}
