//! JSON and XML. Whatever XML is written is well-formed.
#![no_main]

use chmed_fhir::{Version, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(document) = read(text).map(|outcome| outcome.value) else { return };
    document.to_plan();
    for converted in Version::ALL.iter().filter_map(|version| document.to_version(*version).ok()) {
        if let Some(Err(error)) = converted.value.to_xml().ok().map(|xml| read(&xml)) {
            assert_ne!(error.diagnostics()[0].code(), "xml-syntax");
        }
    }
});
