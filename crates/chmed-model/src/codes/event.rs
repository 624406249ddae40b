use super::{Meal, code_list};

code_list! {
    /// One of the four columns of a Swiss plan, with its ChMed23A number.
    pub enum DaySegment: u32 {
        Morning = 1, "morning";
        Noon = 2, "noon";
        Evening = 3, "evening";
        Night = 4, "night";
    }

    /// A part of the day or an event of daily life, with its HL7 code. Sorts in the order of a day.
    #[non_exhaustive]
    pub enum Event: &'static str {
        Immediately = "IMD", "immediately";
        Waking = "WAKE", "on waking";
        EarlyMorning = "MORN.early", "early morning";
        BeforeBreakfast = "ACM", "before breakfast";
        Morning = "MORN", "morning";
        Breakfast = "CM", "at breakfast";
        AfterBreakfast = "PCM", "after breakfast";
        LateMorning = "MORN.late", "late morning";
        BeforeLunch = "ACD", "before lunch";
        Noon = "NOON", "noon";
        Lunch = "CD", "at lunch";
        AfterLunch = "PCD", "after lunch";
        EarlyAfternoon = "AFT.early", "early afternoon";
        Afternoon = "AFT", "afternoon";
        LateAfternoon = "AFT.late", "late afternoon";
        EarlyEvening = "EVE.early", "early evening";
        BeforeDinner = "ACV", "before dinner";
        Evening = "EVE", "evening";
        Dinner = "CV", "at dinner";
        AfterDinner = "PCV", "after dinner";
        LateEvening = "EVE.late", "late evening";
        BeforeSleep = "HS", "at bedtime";
        Night = "NIGHT", "night";
        Asleep = "PHS", "after falling asleep";
        BeforeMeal = "AC", "before a meal";
        Meal = "C", "at a meal";
        AfterMeal = "PC", "after a meal";
    }
}

impl DaySegment {
    /// 08:00, 12:00, 18:00 or 22:00, for where a clock time cannot be avoided.
    pub fn usual_time(self) -> crate::TimeOfDay {
        (chrono::NaiveTime::MIN + chrono::TimeDelta::hours([8, 12, 18, 22][self as usize])).into()
    }
}

impl From<DaySegment> for Event {
    fn from(segment: DaySegment) -> Self {
        match segment {
            DaySegment::Morning => Self::Morning,
            DaySegment::Noon => Self::Noon,
            DaySegment::Evening => Self::Evening,
            DaySegment::Night => Self::Night,
        }
    }
}

impl Event {
    /// The day segment that is exactly this event.
    pub fn as_segment(self) -> Option<DaySegment> {
        DaySegment::ALL.iter().copied().find(|segment| Self::from(*segment) == self)
    }

    /// The day segment in or next to which this falls; `None` for events that can be at any time.
    pub fn segment(self) -> Option<DaySegment> {
        match self {
            _ if self == Self::Immediately || self.is_any_meal() => None,
            _ if self <= Self::LateMorning => Some(DaySegment::Morning),
            _ if self <= Self::LateAfternoon => Some(DaySegment::Noon),
            _ if self <= Self::LateEvening => Some(DaySegment::Evening),
            _ => Some(DaySegment::Night),
        }
    }

    /// Whether people would give this name to that clock time. Neighbouring parts of the day share some hours.
    pub fn can_be_at(self, time: crate::TimeOfDay) -> bool {
        let hour = chrono::Timelike::hour(&time.time());
        match self.segment() {
            Some(DaySegment::Morning) => (4..11).contains(&hour),
            Some(DaySegment::Noon) if self < Self::EarlyAfternoon => (11..14).contains(&hour),
            Some(DaySegment::Noon) => (13..18).contains(&hour),
            Some(DaySegment::Evening) => (17..22).contains(&hour),
            Some(DaySegment::Night) => !(4..21).contains(&hour),
            None => false,
        }
    }

    /// Whether this is a part of the day, such as the late morning, rather than something one does.
    pub fn is_part_of_day(self) -> bool {
        ["MORN", "NOON", "AFT", "EVE", "NIGHT"].iter().any(|part| self.code().starts_with(part))
    }

    /// Whether this refers to a meal without saying which.
    pub fn is_any_meal(self) -> bool {
        self >= Self::BeforeMeal
    }

    /// Whether this is before, at or after a meal.
    pub fn meal(self) -> Option<Meal> {
        let relations = [("AC", Meal::Before), ("C", Meal::During), ("PC", Meal::After)];
        relations.into_iter().find(|(prefix, _)| self.code().starts_with(prefix)).map(|(_, meal)| meal)
    }
}
