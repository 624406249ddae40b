//! The list of product names.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| _ = chmed_cli::Products::read(bytes));
