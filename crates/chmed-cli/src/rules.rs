use chmed_model::Rule;

chmed_model::define_rules! {
    PRODUCT_LIST = "product-list", Error, "the list of products cannot be used",
        "It needs a column of codes and one of names. A code that a spreadsheet has shortened to 7.68E+12, or that has two names, could put the wrong name beside a dose.",
        "save it as CSV with the columns `id` and `name`, and the codes formatted as text";
}

/// The rules of every crate, by topic.
pub fn all_rules() -> [(&'static str, &'static [&'static Rule]); 7] {
    [
        ("Reading and converting", chmed_model::rules::ALL),
        ("eMediplan and safety", chmed_validate::rules::ALL),
        ("FHIR", chmed_fhir::rules::ALL),
        ("e-Recepta", chmed_erecepta::rules::ALL),
        ("Calendar and supply", chmed_schedule::rules::ALL),
        ("Paper", chmed_paper::rules::ALL),
        ("Command line", ALL),
    ]
}
