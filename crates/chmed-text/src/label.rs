use crate::words::{Text, Voice, say};

macro_rules! labels {
    ($($variant:ident $({ $($field:ident),* })? = $id:literal, $doc:literal;)*) => {
        /// A heading or a fixed phrase of a list, a calendar or a printed plan.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[expect(missing_docs, reason = "the fields are the blanks in each variant's phrase")]
        pub enum Label<'a> {
            $(#[doc = $doc] $variant $({ $($field: &'a str),* })?,)*
        }

        impl Voice<'_> {
            pub(crate) fn label(&self, label: Label<'_>) -> Text {
                match label {
                    $(Label::$variant $({ $($field),* })? => say!(self, concat!("label-", $id) $($(, $field = $field)*)?),)*
                }
            }
        }

        #[test]
        fn every_label_can_be_said() {
            for language in crate::Language::all() {
                let renderer = crate::Renderer::new(language).unwrap();
                $(
                    let text = renderer.label(Label::$variant $({ $($field: stringify!($field)),* })?).unwrap();
                    assert!(!text.is_empty() $($(&& text.contains(stringify!($field)))*)?, "{text}");
                )*
            }
        }
    };
}

labels! {
    Plan = "plan", "Medication plan";
    Prescription = "prescription", "Prescription";
    Reserve = "reserve", "Medicines to use when needed";
    Remark = "remark", "Remark";
    NoMedicaments = "no-medicaments", "No medicines";
    NoDosage = "no-dosage", "No dosage given";
    Broken = "broken", "(!) The dosage has an error and cannot be shown. Ask your doctor or pharmacy.";
    Named { name, value } = "named", "`name`: `value`";
    Medicament = "medicament", "Medicine";
    Morning = "morning", "Morning";
    Noon = "noon", "Midday";
    Evening = "evening", "Evening";
    Night = "night", "Night";
    Unit = "unit", "Unit";
    Time = "time", "Time";
    AnyTime = "any-time", "no fixed time";
    DayOfChoice { date } = "day-of-choice", "on days of your choice, by `date`";
    Unscheduled = "unscheduled", "Not on the calendar";
    NoIntakes = "no-intakes", "No scheduled doses on these days";
    Needed = "needed", "Needed";
    Period = "period", "Period";
    Packs = "packs", "Packs";
    Stock = "stock", "Stock";
    StockRunsOut = "stock-runs-out", "Stock runs out";
    StockLasts = "stock-lasts", "enough";
    Unknown = "unknown", "unknown";
    From = "from", "From";
    Until = "until", "Up to and incl.";
    Instructions = "instructions", "Instructions";
    Reason = "reason", "Reason";
    PrescribedBy = "prescribed-by", "Prescribed by";
    SelfMedication = "self-medication", "Self-medication";
    NoSubstitution = "no-substitution", "Do not substitute";
    Repetitions = "repetitions", "Repeats";
    ValidFor = "valid-for", "Valid for";
    CreatedBy = "created-by", "Created by";
    IssuedOn = "issued-on", "Issued";
    ThePatient = "the-patient", "the patient";
    Page { number, total } = "page", "Page `number` of `total`";
    Male = "male", "male";
    Female = "female", "female";
    OtherGender = "other-gender", "other";
    Height = "height", "Height";
    Weight = "weight", "Weight";
    LastMenstruation = "last-menstruation", "Last menstrual period";
    Premature = "premature", "Premature birth";
    Gestation = "gestation", "Gestation (week-day)";
    RiskRenal = "risk-renal", "Renal impairment";
    RiskLiver = "risk-liver", "Hepatic impairment";
    RiskReproduction = "risk-reproduction", "Reproduction";
    RiskAthlete = "risk-athlete", "Competitive sport";
    RiskMachines = "risk-machines", "Driving or operating machines";
    RiskAllergies = "risk-allergies", "Allergies";
    RiskDiabetes = "risk-diabetes", "Diabetes";
    Mild = "mild", "mild";
    Moderate = "moderate", "moderate";
    Severe = "severe", "severe";
    Terminal = "terminal", "end-stage";
    Pregnant = "pregnant", "pregnancy";
    Breastfeeding = "breastfeeding", "breastfeeding";
    Childbearing = "childbearing", "of childbearing age";
    Type { number } = "type", "type `number`";
    Code { code } = "code", "code `code`";
    Yes = "yes", "yes";
    No = "no", "no";
    Dosage = "dosage", "Dosage";
    ReasonAndSource = "reason-and-source", "Reason, prescriber";
    ReadFrom = "read-from", "Read from the text";
    Dispense = "dispense", "Dispense";
    Advice = "advice", "Pharmaceutical advice";
    History = "history", "Entries that no longer count";
    Check = "check", "(!) Have this checked by your doctor or pharmacy.";
    Draft = "draft", "Draft, not yet prescribed";
    SourceText = "source-text", "Original text";
    Note = "note", "Note";
    Patient = "patient", "Patient";
    Quantity = "quantity", "Quantity";
    PackHolds = "pack-holds", "One pack holds";
    LeftOver = "left-over", "Left over";
    IndicationCode = "indication-code", "Indication code";
    Recommendation = "recommendation", "Recommendation";
    PatientAgrees = "patient-agrees", "the patient agrees";
    PatientDisagrees = "patient-disagrees", "the patient does not agree";
    Risks = "risks", "Risks";
    Unreadable = "unreadable", "(!) an entry cannot be read";
    Added = "added", "New";
    Removed = "removed", "Stopped";
    Changed = "changed", "Changed";
    Unchanged = "unchanged", "Unchanged";
    Before = "before", "Before";
    After = "after", "Now";
    PerDay = "per-day", "Amount a day";
    PerWeek = "per-week", "Amount a week";
    NowDaily = "now-daily", "(!) This was taken weekly or less often, and is now daily. Have this confirmed.";
}
