//! The findings of calendars and supplies.

chmed_model::define_rules! {
    HOURS_FROM_MIDNIGHT = "hours-from-midnight", Info, "an hourly cycle is counted from 00:00",
        "The dosage names no time for its first intake, so only the distances between the listed times are prescribed.",
        "shift the times to suit the patient, or give a start with a time";
    START_ASSUMED = "start-assumed", Doubt, "an old course with no start is begun now",
        "Had it begun when it was issued, it would have been over for more than 30 days. It is scheduled from the first day asked for all the same.",
        "check that it is still to be taken, or give its real first day with --start";
    NOT_ON_CALENDAR = "not-on-calendar", Warning, "a dosage is missing from the exported calendar",
        "It is taken when needed, is free text, or has no fixed days. CSV and iCalendar hold only intakes, and no time is invented.",
        "hand out the sentences as well";
    DAYS_NEEDED = "days-needed", Error, "the course has no end",
        "The supply for a whole course can be worked out only if it ends.",
        "give the number of days with --days";
}
