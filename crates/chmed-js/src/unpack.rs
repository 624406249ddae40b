//! Unpacks the other modules. With gzip, which a browser could undo itself, they would be two fifths larger.

use std::io::Read;

use lzma_rust2::LzmaReader;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

fn main() {}

/// The content of an LZMA stream.
#[wasm_bindgen]
pub fn unpack(packed: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut module = Vec::new();
    LzmaReader::new_mem_limit(packed, u32::MAX, None)?.read_to_end(&mut module)?;
    Ok(module)
}
