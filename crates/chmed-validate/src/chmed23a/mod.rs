//! The rules of ChMed23A beyond those that reading enforces.

mod document;
mod posology;

use chmed_model::{Diagnostic, chmed23a::Document};

/// Every finding about a document or a part of one, in the order of the text.
pub fn validate(text: &str) -> Vec<Diagnostic> {
    crate::all_findings(text, Document::from_value, |document| {
        [check(document), crate::check_items(&document.overview().items)].concat()
    })
}

/// The breaches of the usage columns, and the posologies that are valid but suspicious.
///
/// The safety rules are apart, in [`check_items`](crate::check_items).
pub fn check(document: &Document) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    match document {
        Document::Medication(medication) => {
            document::check(medication, &mut found);
            for (index, medicament) in medication.medicaments.iter().enumerate() {
                if let Some(medicament) = medicament.sound() {
                    posology::entries(&medicament.posologies, &format_args!("/meds/{index}/pos"), &mut found);
                }
            }
        }
        Document::Posologies(entries) => posology::entries(entries, &"", &mut found),
        Document::Posology(posology) => posology::detail(&posology.detail, &"/po", &mut found),
        Document::Detail(detail) => posology::detail(detail, &"", &mut found),
        Document::TimedDosage(timed) => posology::timed(timed, &"", &mut found),
        Document::Broken(value) => posology::remains(value, "", &mut found),
        _ => {}
    }
    found
}
