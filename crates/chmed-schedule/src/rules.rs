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
    PACKS_SHORT = "packs-short", Warning, "what is ordered does not cover the course",
        "Repeats are counted. For e-Recepta the need is that of all cycles, at the high end of each range, and `dosageRepeat` counts the additional cycles.",
        "prescribe more, or check the length of the course";
    PACK_UNIT = "pack-unit", Warning, "a pack cannot be counted in the unit of the dose",
        "Tablets and milligrams can be compared only through the strength of a Medication with one active ingredient.",
        "give the amount in the unit of the dose";
    DAYS_NEEDED = "days-needed", Error, "the course has no end",
        "The supply for a whole course can be worked out only if it ends.",
        "give the number of days with --days";
}
