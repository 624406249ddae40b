//! Every rule that a finding can have.

use chmed_model::Rule;

chmed_model::define_rules! {
    PRODUCT_LIST = "product-list", Error, "the list of products cannot be used",
        "It needs a column of codes and one of names. A code that a spreadsheet has shortened to 7.68E+12, or that has two names, could put the wrong name beside a dose.",
        "save it as CSV with the columns `id` and `name`, and the codes formatted as text";
    PRODUCTS_UNNAMED = "products-unnamed", Warning, "the list has no name for some codes",
        "A code matches only its own kind: a GTIN, a Pharmacode or a product number.",
        "use a newer list, or add one that has this kind of code";
    DIFFERENT_PATIENTS = "different-patients", Error, "the two plans are not of one patient",
        "Their names, dates of birth or references differ, or one of them has several patients.",
        "compare two plans of the same person";
}

/// The rules of every part of this build, under English titles.
pub fn by_topic() -> Vec<(&'static str, &'static [&'static Rule])> {
    vec![
        ("Reading and converting", chmed_model::rules::ALL),
        ("eMediplan and safety", chmed_validate::rules::ALL),
        #[cfg(feature = "fhir")]
        ("FHIR", chmed_fhir::rules::ALL),
        // Its first rule is that of the calendar on packs.
        #[cfg(feature = "erecepta")]
        ("e-Recepta", &chmed_erecepta::rules::ALL[usize::from(cfg!(feature = "schedule"))..]),
        #[cfg(feature = "schedule")]
        ("Calendar and supply", chmed_schedule::rules::ALL),
        ("Typed text", chmed_parse::rules::ALL),
        ("Paper", chmed_paper::rules::ALL),
        ("Products and comparing", ALL),
    ]
}

/// The rules of every part of this build.
pub fn all() -> impl Iterator<Item = &'static Rule> {
    by_topic().into_iter().flat_map(|(_, rules)| rules.iter().copied())
}
