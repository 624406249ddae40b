use chmed_model::{codes::Measure, regimen::Unit};

/// The list is open. The first spelling of a measure is the one that is written.
const UNITS: [(&str, Measure); 20] = [
    ("tabl.", Measure::Tablet),
    ("kaps.", Measure::Capsule),
    ("szt.", Measure::Piece),
    ("kropl.", Measure::Drop),
    ("sasz.", Measure::Sachet),
    ("plast.", Measure::Patch),
    ("amp.-strzyk.", Measure::PrefilledSyringe),
    ("amp.", Measure::Ampoule),
    ("czop.", Measure::Suppository),
    ("daw.", Measure::Dose),
    ("ml", Measure::Millilitre),
    ("l", Measure::Litre),
    ("g", Measure::Gram),
    ("mg", Measure::Milligram),
    ("mcg", Measure::Microgram),
    ("µg", Measure::Microgram),
    ("j.m.", Measure::InternationalUnit),
    ("{op.}", Measure::Pack),
    ("op.", Measure::Pack),
    ("mmol", Measure::Millimole),
];

pub fn read_unit(code: &str) -> Unit {
    let is_code = |known: &str| known.trim_end_matches('.').eq_ignore_ascii_case(code.trim().trim_end_matches('.'));
    let listed = UNITS.iter().find(|(known, _)| is_code(known)).map(|(_, measure)| *measure);
    listed.or_else(|| Measure::from_label(code)).map_or_else(|| Unit::labelled(code.trim()), Unit::from)
}

pub fn unit_code(unit: &Unit) -> Option<&'static str> {
    UNITS.iter().find(|(_, measure)| unit.per.is_empty() && unit.measure == Some(*measure)).map(|(code, _)| *code)
}

/// FHIR's own event codes, such as MORN.
pub const FHIR_EVENTS: &str = "2.16.840.1.113883.4.642.1.76";
/// HL7 version 3's timing events, such as ICV.
pub const V3_EVENTS: &str = "2.16.840.1.113883.5.139";
