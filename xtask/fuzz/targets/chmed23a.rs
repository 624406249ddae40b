//! What is read without an error is written so that it reads the same.
#![no_main]

use chmed_model::chmed23a::read;

libfuzzer_sys::fuzz_target!(|text: &str| {
    chmed_validate::chmed23a::validate(text);
    if let Ok(first) = read(text).and_then(|outcome| outcome.without_errors()) {
        let again = read(&first.value.to_value().to_string()).unwrap();
        assert_eq!(again.value.overview(), first.value.overview());
    }
});
