use super::{Event, code_list};
use crate::{Span, TimeUnit};

code_list! {
    /// How a dose relates to a meal, with its ChMed23A number.
    #[non_exhaustive]
    pub enum Meal: u32 {
        Before = 1, "before a meal";
        During = 2, "during a meal";
        After = 3, "after a meal";
        EmptyStomach = 4, "on an empty stomach";
        HighFat = 5, "with a high-fat meal";
        Light = 6, "with a light meal";
        Main = 7, "with a main meal";
    }

    /// A time between two meals, with its HL7 code. FHIR's `when` has none of these.
    pub enum BetweenMeals: &'static str {
        Any = "IC", "between meals";
        BreakfastAndLunch = "ICM", "between breakfast and lunch";
        LunchAndDinner = "ICD", "between lunch and dinner";
        DinnerAndSleep = "ICV", "between dinner and bedtime";
    }

    /// An abbreviation that stands for a whole timing.
    #[non_exhaustive]
    pub enum Shorthand: &'static str {
        Bid = "BID", "twice a day";
        Tid = "TID", "3 times a day";
        Qid = "QID", "4 times a day";
        Am = "AM", "every morning";
        Pm = "PM", "every afternoon";
        Qd = "QD", "once a day";
        Qod = "QOD", "every 2 days";
        Q1h = "Q1H", "every hour";
        Q2h = "Q2H", "every 2 hours";
        Q3h = "Q3H", "every 3 hours";
        Q4h = "Q4H", "every 4 hours";
        Q6h = "Q6H", "every 6 hours";
        Q8h = "Q8H", "every 8 hours";
        Bed = "BED", "at bedtime";
        Wk = "WK", "once a week";
        Mo = "MO", "once a month";
    }
}

impl Shorthand {
    /// So many times in a period, perhaps at an event of the day.
    pub fn meaning(self) -> (u64, Span, Option<Event>) {
        let every = |amount: u32, unit| (1, Span::new(amount, unit), None);
        match self {
            Self::Bid => (2, Span::DAY, None),
            Self::Tid => (3, Span::DAY, None),
            Self::Qid => (4, Span::DAY, None),
            Self::Am => (1, Span::DAY, Some(Event::Morning)),
            Self::Pm => (1, Span::DAY, Some(Event::Afternoon)),
            Self::Bed => (1, Span::DAY, Some(Event::BeforeSleep)),
            Self::Qd => every(1, TimeUnit::Day),
            Self::Qod => every(2, TimeUnit::Day),
            Self::Q1h => every(1, TimeUnit::Hour),
            Self::Q2h => every(2, TimeUnit::Hour),
            Self::Q3h => every(3, TimeUnit::Hour),
            Self::Q4h => every(4, TimeUnit::Hour),
            Self::Q6h => every(6, TimeUnit::Hour),
            Self::Q8h => every(8, TimeUnit::Hour),
            Self::Wk => every(1, TimeUnit::Week),
            Self::Mo => every(1, TimeUnit::Month),
        }
    }
}

/// A standard instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Advice {
    /// A relation to a meal.
    Meal(Meal),
    /// A time between meals.
    Between(BetweenMeals),
    /// With or after food.
    WithOrAfterFood,
    /// Stop when the course is over.
    ThenStop,
    /// Until the pack is used up.
    UntilFinished,
    /// Dissolve or mix with water first.
    Dissolve,
    /// As directed.
    AsDirected,
}

impl Advice {
    const SNOMED: [(Self, &'static str, &'static str); 9] = [
        (Self::Meal(Meal::Before), "307165006", "Before meal (qualifier value)"),
        (Self::Meal(Meal::During), "309612007", "During meal (qualifier value)"),
        (Self::Meal(Meal::After), "24863003", "Postprandial (qualifier value)"),
        (Self::WithOrAfterFood, "311504000", "With or after food"),
        (Self::ThenStop, "422327006", "Then stop"),
        (Self::ThenStop, "421484000", "Then discontinue"),
        (Self::UntilFinished, "421984009", "Until finished"),
        (Self::Dissolve, "417995008", "Dissolve or mix with water before taking"),
        (Self::AsDirected, "421769005", "Follow directions"),
    ];

    /// The instruction with this SNOMED CT code.
    pub fn from_snomed(code: &str) -> Option<Self> {
        Self::SNOMED.iter().find(|(_, known, _)| *known == code).map(|(advice, ..)| *advice)
    }

    /// Its English wording, for where it has to travel as text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Meal(meal) => meal.name(),
            Self::Between(between) => between.name(),
            _ => self.snomed().map_or("", |(_, display)| display),
        }
    }

    /// Its SNOMED CT code and display, where it has them.
    pub fn snomed(self) -> Option<(&'static str, &'static str)> {
        Self::SNOMED.iter().find(|(advice, ..)| *advice == self).map(|(_, code, display)| (*code, *display))
    }
}
