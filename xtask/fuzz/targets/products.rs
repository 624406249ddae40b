//! The list of product names.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = chmed::Products::read(bytes);
});
