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
    TIME_TWICE = "time-twice", Warning, "the same time or day segment is listed twice",
        "In an eMediplan both doses are said and counted; in one FHIR dosage the list is a set. Often one of them was meant for another time.",
        "join the doses, or correct the time";
    SINGLE_WITH_SEVERAL = "single-with-several-intakes", Warning, "a Single has several intakes",
        "Single stands for one application. With several times, all of them are read as falling on one day.",
        "use Cyclic if the intakes recur";
    TDPC_WITH_DAYS = "tdpc-with-named-days", Warning, "`tdpc` above 1 stands beside named days",
        "`tdpc` repeats the whole timed dosage, so 3 beside Monday, Wednesday and Friday is 9 intakes a cycle, not 3.",
        "set `tdpc` to 1 if each day is meant once";
    INTERVAL_TOO_LONG = "interval-cannot-fit", Warning, "an Interval cannot fit its cycle",
        "The allowed number of intakes, each with its least interval, takes longer than the cycle.",
        "lower `tdpc`, or shorten the interval";
    EXCEEDS_MAXIMUM = "exceeds-maximum", Warning, "the schedule exceeds its own maximum dose",
        "Even the least that the schedule asks for is more than a limit stated beside it. Doses taken only when needed are not added up, since the limit is there to cap them.",
        "ask the prescriber which of the two is right";
    STEP_WITHOUT_END = "step-without-end", Warning, "a step with no end is followed by another",
        "Nothing says when to change to the next step, so that step has no place on a calendar.",
        "give the step a length, a count or an end date";
    AS_NEEDED_WITHOUT_LIMIT = "as-needed-without-limit", Warning, "an as-needed dose has no limit",
        "There is no frequency, least interval, count or maximum dose per period.",
        "say how often it may be taken at most";
    RANGE_WITHOUT_TOP = "range-without-top", Warning, "a dose or rate has no upper end",
        "\"At least 2 tablets\" does not say when to stop.",
        "give the upper end, or a maximum dose per administration";
    MAXIMUM_BELOW_MINIMUM = "maximum-below-minimum", Error, "a maximum is below its minimum",
        "No value lies in such a range, so the dosage cannot be followed.",
        "swap or correct the two values";
    RANGE_UNITS = "range-units", Error, "the ends of a range cannot be compared",
        "\"1 tablet to 2 ml\" is no range. Units of one kind, such as mg and g, may be mixed.",
        "give both ends in one unit";
    FREQUENCY_MISMATCH = "frequency-mismatch", Warning, "the frequency disagrees with the times or days listed",
        "The frequency counts administrations: three times of day are 3 a day, and three weekdays are 3 a week. The sentence repeats both statements, and no calendar is made from them.",
        "correct the frequency, or the list";
}
