//! Swiss documents, to plans and on to CH EMED. Whatever is written can be read, and has no broken item.
#![no_main]

use chmed::{Content, ConvertOptions, Format, model::chmed23a};

fn assert_sound(written: &str) -> chmed::Document {
    let again = chmed::read(written).unwrap();
    assert!(!again.has_broken_item(), "{:?}", again.findings());
    again
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(document) = chmed::read(bytes) else { return };
    let mut options = ConvertOptions::default();
    (options.allow_loss, options.start) = (true, "2026-03-02".parse().ok());
    let to = if bytes.len() % 3 == 0 { Format::Chmed16a } else { Format::Chmed23a };
    document.listing(&Default::default()).unwrap();
    let Some(converted) = document.convert(to, &options).ok().filter(|_| document.format() != to) else { return };
    let again = assert_sound(&converted.to_text());
    if let Content::Chmed23a(chmed23a::Document::Medication(plan)) = again.content() {
        let with = chmed_fhir::ChEmed::new(b"%PDF-", "de", "Plan", &|_| Ok("words".into()));
        if let Ok(card) = chmed_fhir::Document::ch_emed(plan, again.items(), &with) {
            assert_sound(&card.value.to_value().to_string());
        }
    }
});
