//! Any text is decoded or refused, and any text survives being encoded and split.
#![no_main]

use chmed_model::transmission::{Release, decode, encode, split};

libfuzzer_sys::fuzz_target!(|text: &str| {
    _ = decode(text);
    let json = format!("{{{}", text.replace('\0', ""));
    assert_eq!(decode(&split(&encode(Release::Chmed23a, &json), 17).concat()).unwrap().value.json, json);
});
