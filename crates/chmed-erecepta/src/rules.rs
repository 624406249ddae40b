//! The rules of e-Recepta schemes and prescriptions.

use chmed_model::{Rule, wire::Level};
use chmed_schedule::rules::PACKS_SHORT as SHARED;

/// `packs-short`: the rule of `chmed-schedule`, which holds for every format.
pub static PACKS_SHORT: Rule = Rule::new(SHARED.code, Level::Warning, [SHARED.title, SHARED.explanation, SHARED.hint]);

chmed_model::define_rules! {
    [PACKS_SHORT]
    NOT_STRICT_JSON = "erecepta-not-json", Warning, "the text is printed like the vendor's examples, but is not JSON",
        "Those examples have comments, and open with `[ \"erecepta\":` where JSON needs a brace. Both are read, but the API would refuse them.",
        "convert it to erecepta, which writes JSON";
    SCHEME_CONFLICT = "scheme-conflict", Error, "a sequence gives its dosing in two ways",
        "A sequence has one of `doseQuantity`, `doseRange` and sub-sequences. A sub-sequence lasts as long as its sequence and has none of its own, and a prescription has one scheme.",
        "remove one of the two";

    UNITS_DIFFER = "units-differ", Warning, "the dose and the pack have different units",
        "Whether the packs cover the scheme cannot be checked, since milligrams are never counted as tablets.",
        "give the dose in the unit of the pack";
    ANNUAL_WITHOUT_SCHEME = "annual-without-scheme", Error, "an annual prescription has no scheme",
        "A prescription that is valid for more than a month is an annual one, and needs a scheme for a medicine that is prescription-only or refunded.",
        "add `dosage`, or remove `validityPeriod.end`";
    ANNUAL_TOO_LONG = "annual-too-long", Error, "an annual prescription lasts more than a year",
        "Neither its validity nor its scheme may run longer than a year.",
        "shorten it";
    DISPENSED_IN_PARTS = "dispensed-in-parts", Info, "the course is dispensed in parts",
        "On an annual prescription a pharmacy dispenses at most 120 days at once.",
        "for one dispensing, ask for the supply of 120 days";
    TWO_INSTRUCTIONS = "two-instructions", Error, "`infoForPatient` and `dosageInstruction` stand together",
        "The first belongs to a scheme, and the second to a prescription without one. Both are said.",
        "keep one of the two";
    INSTRUCTION_BESIDE_SCHEME = "instruction-beside-scheme", Warning, "`dosageInstruction` stands beside a scheme",
        "The scheme counts, and the text is said as a note. The two are not compared, and may contradict each other.",
        "move the text to `infoForPatient`, or remove it";
}
