//! The rules of FHIR: its invariants under their own names, the NHS guidance, and notes on how something was read.

chmed_model::define_rules! {
    XML_SYNTAX = "xml-syntax", Error, "the input is not well-formed XML",
        "A document type declaration is refused too: FHIR has none, and its entities could expand without bound.",
        "mend the XML at this place";
    XML_NAMESPACE = "xml-namespace", Warning, "the XML is not in the FHIR namespace",
        "It is read as FHIR all the same. Other programs will refuse it.",
        "add xmlns=\"http://hl7.org/fhir\" to the root element";
    UNKNOWN_ELEMENT = "unknown-element", Error, "a dosage has an element that this FHIR version does not define",
        "Ignoring it could change the dose, so nothing is said about the dosage.",
        "correct the name, or the version given with --from";
    CHOICE_TWICE = "choice-twice", Error, "two forms of one element are given",
        "An element such as dose[x] or bounds[x] takes one of its forms.",
        "remove one of the two";
    RESOURCE_STRUCTURE = "resource-structure", Warning, "a resource does not fit its version outside the dosage",
        "Names, types and required elements are checked outside dosages too, but change no dose. Profiles and terminology are not checked.",
        "check the resource with a full FHIR validator";
    DOSAGE_DETAILS = "dosage-details", Error, "this is the DosageDetails of a later R6 ballot",
        "Ballots after the first replace the list of dosages with steps and components, which are not read.",
        "ask for R5 or R6 ballot 1";
    MODIFIER_EXTENSION = "modifier-extension", Error, "a modifier extension is not understood",
        "It may reverse the meaning of what it stands on, and FHIR forbids ignoring it.",
        "ask the sender what it means";
    UNKNOWN_EXTENSION = "unknown-extension", Doubt, "an extension that may bear on the dosing is not understood",
        "It stands in a dosage, or on the resource and holds a period, a timing or an amount. It is kept in FHIR, but is not said and not scheduled. FHIR allows ignoring it, yet some guides put dosing there.",
        "read the extension";
    UNREAD_ELEMENT = "unread-element", Doubt, "an element that may bear on the dosing is not read",
        "Such are `implicitRules`, a timing outside the dosage, a condition for the start, a limit with no value, and a modifier extension on a Medication, List or Composition.",
        "read the element that the message names";
    NOT_IN_FORCE = "not-in-force", Doubt, "this is a draft, a proposal or an option",
        "It is said and scheduled as a preview, unless another record of its treatment is in force. A draft or a proposal never becomes a plan or a prescription.",
        "use the order that was made from it";
    UNDECIDED = "undecided", Doubt, "it cannot be told which record of a treatment counts",
        "Records that share a parent or a treatment give different doses in one slot, point at each other, or are versions in no known order. None of them is scheduled.",
        "ask the prescriber; link the later record to the earlier one, or end that";
    LINKED_DIFFERS = "linked-differs", Doubt, "a record differs from the plan or order that it carries out",
        "A dispense or an order should repeat the dosing that it is based on. The message says which of the two counts.",
        "compare the two";
    ADVICE_UNMATCHED = "advice-unmatched", Warning, "an advice withdraws an entry that is not here",
        "A CH EMED advice names its treatment or prescription by an identifier, and no resource of the document has that.",
        "check whether one of the listed medicaments is meant";
    NO_DOSAGE = "no-dosage", Info, "the resource has no dosage",
        "Dosages are looked for in MedicationRequest, MedicationStatement, MedicationDispense, MedicationAdministration, ActivityDefinition and MedicationKnowledge.",
        "check that this is the right resource";
    COMPLETED = "completed-without-end", Doubt, "a completed course has no end date",
        "Systems mark an order as completed once it is dispensed, or once it is over. Its dosage is said and scheduled like an active one.",
        "check that the medicament is still taken";
    SPLIT_DOSE = "split-dose", Info, "numbered entries are read as one split dose",
        "CH EMED numbers the parts of a split dose 1, 2, …. Entries that differ in their time of day and have no length of their own are concurrent.",
        "give each entry a length if they are meant one after another";
    SPLIT_DOSE_ASSUMED = "split-dose-assumed", Doubt, "numbered entries are taken for one split dose",
        "Rising numbers mean one after another, but the entries differ in their time of day and the first never ends. Outside the Swiss guides that is a guess, and no entry inherits anything from the first.",
        "give them the same `sequence`, or give each a length";
    SEQUENCE_NEEDED = "sequence-needed", Error, "an entry with no `sequence` cannot be placed beside the steps",
        "It has an end or a cycle of its own that does not line up with the numbered steps, so its doses would be doubled or cut off.",
        "number it, or give it a resource of its own";
    TEXT_NOT_SAID = "text-not-said", Info, "`text` is not part of the sentence",
        "Where dose and timing are structured, `text` should only repeat them. The structure counts, and a listing shows the text under the sentence.",
        "compare the two if the sender may have put more into the text";
    LABEL_MISMATCH = "label-mismatch", Doubt, "a unit's label contradicts its code",
        "The code decides the unit, unless a length of time is needed and only the label names one. One of the two is wrong, which could be an error of a factor of 1000.",
        "ask the sender which is meant";
    SEQUENCE_REPEATS = "sequence-repeats", Warning, "only the CHMED extension says that the steps repeat",
        "Standard FHIR runs steps once. A reader that does not know the Sequence extension sees one cycle.",
        "make sure that the receiver reads CHMED";
    NOON_AS_TIME = "noon-as-time", Info, "noon is written as 12:00",
        "STU3 has no NOON. The intake gets an entry of its own at 12:00:00, as the NHS guide writes midday, and an extension to restore it.",
        "use R4 or later to keep the day segment";
    TIM_1 = "tim-1", Error, "a duration has no unit", "`duration` needs `durationUnit`.", "add `durationUnit`";
    TIM_2 = "tim-2", Error, "a period has no unit", "`period` needs `periodUnit`.", "add `periodUnit`";
    TIM_4 = "tim-4", Error, "a duration is negative", "`duration` must not be below 0.", "check the sign";
    TIM_5 = "tim-5", Error, "a period is negative", "`period` must not be below 0.", "check the sign";
    TIM_6 = "tim-6", Error, "a maximum period has no period", "`periodMax` needs `period`.", "add `period`";
    TIM_7 = "tim-7", Error, "a maximum duration has no duration", "`durationMax` needs `duration`.", "add `duration`";
    TIM_8 = "tim-8", Error, "a maximum count has no count", "`countMax` needs `count`.", "add `count`";
    TIM_9 = "tim-9", Error, "an offset has no event to count from",
        "`offset` needs `when`, and not C, CM, CD or CV, which are the meals themselves.",
        "use a code for before or after the meal";
    TIM_10 = "tim-10", Error, "times of day stand beside events",
        "`timeOfDay` and `when` exclude each other. The dosage is still said, with both.",
        "use two entries";
    DOS_1 = "dos-1", Error, "a reason is given for a dose that is not as needed",
        "`asNeededFor` needs `asNeeded` to be absent or true.", "set `asNeeded` to true, or remove the reason";
    RNG_2 = "rng-2", Error, "a range falls", "`low` must not be above `high`.", "swap the two";
    RAT_1 = "rat-1", Error, "a ratio lacks one side", "`numerator` and `denominator` come together.", "add the other side";
    QTY_3 = "qty-3", Error, "a unit's code has no system", "`code` needs `system`. The dosage is still said, by the unit's label or else its code.", "add `system`";
    SQTY_1 = "sqty-1", Error, "a simple quantity has a comparator",
        "Doses, range ends and single maximums take no `comparator`. On a dose or rate it is still said.", "use a range";
    PER_1 = "per-1", Error, "a period ends before it starts", "`start` must not be after `end`.", "check both dates";
    DRT_1 = "drt-1", Error, "a duration has no UCUM code",
        "A Duration with a value needs a UCUM code of time. The dosage is still said where the label names the unit.",
        "add `system` and `code`";
    ELE_1 = "ele-1", Error, "an element is empty", "Every element has a value or children. An empty one is read as absent.", "remove it";
    EXT_1 = "ext-1", Error, "an extension has both a value and extensions, or neither",
        "An extension is either simple or nested.", "give one of the two";
    COUNT_WITH_DAYS = "nhs-count-with-days", Doubt, "`count` stands beside `dayOfWeek`",
        "`count` is the number of doses in all. Beside weekdays it is often meant per week, and then ends the course after one week.",
        "use `frequency` and `period`, or bounds";
    TIMING_CODE = "nhs-timing-code", Warning, "`timing.code` stands in place of structure",
        "The NHS guide advises against abbreviations such as BID, which not every system knows.",
        "give `frequency` and `period`";
    MEAL_AS_INSTRUCTION = "nhs-meal-as-instruction", Warning, "a meal is an instruction where `when` would do",
        "A program can act on `when`, but not on an instruction. CHMED dosages are exempt, since their guide asks for the instruction.",
        "use a `when` code such as AC, C or PC";
    FREE_TEXT_INSTRUCTION = "nhs-free-text-instruction", Warning, "an instruction is free text",
        "The NHS guide prefers coded instructions, since text cannot be checked or translated. CHMED dosages are exempt.",
        "use a SNOMED CT code where there is one";
    AS_DIRECTED = "nhs-as-directed", Warning, "the dosage says \"as directed\"",
        "The next person to see the record does not know the directions.", "state the dose and timing";
    LIFETIME_NOT_LAST = "nhs-lifetime-not-last", Warning, "a lifetime maximum is not in the last step",
        "It holds for the whole course, so the NHS guide puts it at the end.", "move it to the last step";
    SEQUENCE_MIXED = "nhs-sequence-mixed", Warning, "some entries have a `sequence` and some have none",
        "An entry without one is read as running beside every step.", "number all entries";
}

/// Whether a breach leaves the meaning of its dosage in doubt.
pub(crate) fn blocks(diagnostic: &chmed_model::Diagnostic) -> bool {
    diagnostic.is_error() && ![&TIM_10, &QTY_3, &SQTY_1, &DRT_1, &ELE_1, &EXT_1].contains(&diagnostic.rule())
}
