//! What is read without an error is written so that it reads the same.
#![no_main]

use chmed_erecepta::read;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(first) = read(text).and_then(|outcome| outcome.without_errors()) {
        let again = read(&first.value.to_value().to_string()).unwrap();
        assert_eq!(again.value.overview(), first.value.overview());
        first.value.to_plan();
    }
});
