//! A typed text is read, or declined at a place inside it.
#![no_main]

use chmed_parse::{Language, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for language in Language::ALL {
        match parse(text, *language) {
            Ok(regimen) => assert!(!regimen.steps.is_empty()),
            Err(error) => assert!(error.diagnostics()[0].span().is_none_or(|span| text.get(span).is_some())),
        }
    }
});
