//! A typed text is read, or declined at a place inside it. What is read can be said and counted.
#![no_main]

use chmed::{Format, ReadOptions, parse::Language};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for language in Language::ALL {
        if let Err(error) = chmed_parse::parse(text, *language) {
            assert!(error.diagnostics()[0].span().is_none_or(|span| text.get(span).is_some()));
            continue;
        }
        let mut options = ReadOptions::default();
        options.from = Some(Format::Text(*language));
        // A NUL can make it look like UTF-16.
        let Ok(document) = chmed::read_with(text, &options) else { continue };
        assert!(!document.sentences(&Default::default()).unwrap().texts()[0].is_empty());
        document.figures("2026-03-02".parse().unwrap());
    }
});
