//! The rules of this crate. Those that reading enforces are in [`chmed_model::rules`].

chmed_model::define_rules! {
    NOT_ALLOWED_HERE = "not-allowed-here", Error, "the value is not allowed in this kind of document",
        "A prescription is written by a professional and names a product by GTIN, pharmacode or free text. A ZSR number stands on the person or on the organisation, and only a local patient identifier names its system.",
        "change the value, or the kind of document";
    UNUSED_FIELD = "unused-field", Warning, "the field is not used in this kind of document",
        "The specification marks the field as not used in a plan, or not used in a prescription. Receivers may ignore it.",
        "check `medType`, or remove the field";
    DEPRECATED = "deprecated", Warning, "the kind of document is deprecated",
        "The polymedication check is no longer written. It is held to the rules for a plan.",
        "write a medication plan";
    INVALID_VALUE = "invalid-value", Error, "a value has not the required form",
        "Languages and countries are two-letter ISO codes, a GLN has 13 digits, product codes are digits, the time of gestation is `week-day`, and a document's date has a time.",
        "write the value in the form that the message names";
    CHECK_DIGIT = "check-digit", Warning, "a GLN or GTIN has a wrong check digit",
        "The last digit does not follow from the others, so the number was mistyped or made up. The official examples have such numbers.",
        "compare the number with its source";
    RISK_CATEGORY = "risk-category", Error, "a risk is not in its category",
        "Each category has its own list of risks. Allergies are not checked, because their list is kept outside the specification.",
        "move the risk to its category";
    ENCODED_TWICE = "encoded-twice", Warning, "a text was encoded twice",
        "UTF-8 was read as Latin-1 and saved again, which turns ä into Ã¤. Sentences and conversions get the mended text.",
        "tell the maker of the program that wrote it";
    DOSES_OVERRIDDEN = "doses-overridden", Info, "`D` is ignored beside `TT`",
        "Where a CHMED16A posology has taking times, they alone count.",
        "compare the two if the printed plan shows `D`";
    ALL_DOSES_ZERO = "all-doses-zero", Warning, "nothing is ever taken",
        "Every dose is 0, or a Sequence has only pauses. That is valid, but usually means that the dosing was not entered.",
        "enter the doses, or remove the posology";
    TIME_TWICE = "time-twice", Doubt, "the same time or day segment is listed twice",
        "In an eMediplan both doses are said and counted; in one FHIR dosage the list is a set. Often one of them was meant for another time.",
        "join the doses, or correct the time";
    SINGLE_WITH_SEVERAL = "single-with-several-intakes", Doubt, "a Single has several intakes",
        "Single stands for one application. With several times, all of them are read as falling on one day.",
        "use Cyclic if the intakes recur";
    TDPC_WITH_DAYS = "tdpc-with-named-days", Doubt, "`tdpc` above 1 stands beside named days",
        "`tdpc` repeats the whole timed dosage, so 3 beside Monday, Wednesday and Friday is 9 intakes a cycle, not 3.",
        "set `tdpc` to 1 if each day is meant once";
    INTERVAL_TOO_LONG = "interval-cannot-fit", Doubt, "an Interval cannot fit its cycle",
        "The allowed number of intakes, each with its least interval, takes longer than the cycle.",
        "lower `tdpc`, or shorten the interval";
    EXCEEDS_MAXIMUM = "exceeds-maximum", Doubt, "the schedule exceeds its own maximum dose",
        "Even the least that the schedule asks for is more than a limit stated beside it. A rate counts for its duration, and a limit may count doses. Doses taken only when needed are not added up, since the limit is there to cap them.",
        "ask the prescriber which of the two is right";
    STEP_WITHOUT_END = "step-without-end", Doubt, "a step with no end is followed by another",
        "Nothing says when to change to the next step, so that step has no place on a calendar.",
        "give the step a length, a count or an end date";
    AS_NEEDED_WITHOUT_LIMIT = "as-needed-without-limit", Warning, "an as-needed dose has no limit",
        "There is no frequency, least interval, count or maximum dose per period.",
        "say how often it may be taken at most";
    RANGE_WITHOUT_TOP = "range-without-top", Doubt, "a dose or rate has no upper end",
        "\"At least 2 tablets\" does not say when to stop.",
        "give the upper end, or a maximum dose per administration";
    MAXIMUM_BELOW_MINIMUM = "maximum-below-minimum", Error, "a maximum is below its minimum",
        "No value lies in such a range, so the dosage cannot be followed.",
        "swap or correct the two values";
    RANGE_UNITS = "range-units", Error, "the ends of a range cannot be compared",
        "\"1 tablet to 2 ml\" is no range. Units of one kind, such as mg and g, may be mixed.",
        "give both ends in one unit";
    FREQUENCY_MISMATCH = "frequency-mismatch", Doubt, "the frequency disagrees with the times or days listed",
        "The frequency counts administrations: three times of day are 3 a day, and three weekdays are 3 a week. The sentence repeats both statements, and no calendar is made from them.",
        "correct the frequency, or the list";
    CYCLE_BESIDE_DAILY = "cycle-beside-daily", Doubt, "a cycle other than a day stands beside `D`",
        "`CyDu` is for taking times, and `D` is read as every day, as the specification says. With a week there, the sender may mean a seventh of that.",
        "ask the prescriber; a weekly dose is written with `TT`";
    DOSES_OVERLAP = "doses-overlap", Doubt, "two items give one product in the same slot",
        "Both are said and counted. Often one was entered twice, an old one was not ended, or two steps share a day because the end date is included.",
        "remove or end one of them, or join the doses if both are meant";
    ALTERNATIVE_DOSES = "alternative-doses", Doubt, "doses in one slot differ in their conditions",
        "They may be alternatives, as in a sliding scale, or add up. They are said side by side, and are not put on a calendar.",
        "follow the conditions in the text, or give one dose for the slot";
    COURSE_RESTARTS = "course-restarts", Doubt, "a taper begins again",
        "A Sequence repeats until its end date. Here the doses fall or rise step by step, and the dates reach into another round at the first dose.",
        "end it on the last day of its last step";
    END_AT_MIDNIGHT = "end-at-midnight", Doubt, "the end is the first second of its day",
        "The end is included, but with the time 00:00 that day has no intake. Programs often add this time to a date.",
        "give the last day without a time";
    DURATION_TOO_LONG = "duration-too-long", Doubt, "an administration outlasts the time to the next",
        "The duration is that of one administration. The length of the course is often put there by mistake, and the course then never ends.",
        "give the length of the course as bounds";
    TOO_FREQUENT = "too-frequent", Doubt, "the doses follow each other too closely to be meant",
        "There are more than 96 a day, or a frequency of more than 24 for each day. A unit of time or a quantity is likely in the wrong place.",
        "check the frequency and the unit of its period";
    WHICH_MEAL = "which-meal", Doubt, "a meal is named, but not which or how often",
        "\"Before a meal\" with no frequency may be one meal a day or each. It is said as given, and not put on a calendar.",
        "give a frequency, or name the meals";
    TIME_BESIDE_SEGMENT = "time-beside-segment", Doubt, "a clock time stands beside a part of the day",
        "Where the time lies in that part of the day, the two are read as one intake. Otherwise only a frequency can say how many there are.",
        "give the clock time alone, or a dosage for each intake";
}
