//! The WebAssembly inside the JavaScript package `chmed`. It passes JSON to and from `chmed-bridge`, and throws a
//! refusal as a string of JSON. The package's API is the TypeScript in `package/`.

#![expect(missing_docs, reason = "each item is the one of that name in chmed-bridge")]

use chmed_bridge::Refusal;
use wasm_bindgen::prelude::wasm_bindgen;

// As a program, unlike a library, the module is cached for each set of features.
fn main() {}

fn thrown(refusal: Refusal) -> String {
    refusal.to_json()
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Lists(chmed_bridge::Lists);

#[wasm_bindgen]
impl Lists {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<String, String> {
        Ok(self.0.add(bytes).map_err(thrown)?.json)
    }

    pub fn read(&self, bytes: &[u8], options: &str) -> Result<Document, String> {
        chmed_bridge::Document::read(bytes, options, Some(&self.0)).map(Document::from).map_err(thrown)
    }
}

#[wasm_bindgen]
pub struct Document {
    inner: chmed_bridge::Document,
    last_file: Vec<u8>,
}

impl From<chmed_bridge::Document> for Document {
    fn from(inner: chmed_bridge::Document) -> Self {
        Self { inner, last_file: Vec::new() }
    }
}

#[wasm_bindgen]
impl Document {
    pub fn call(&mut self, name: &str, options: &str) -> Result<String, String> {
        let answer = self.inner.call(name, options).map_err(thrown)?;
        self.last_file = answer.file;
        Ok(answer.json)
    }

    /// The PDF or picture that the last call made.
    #[wasm_bindgen(js_name = takeFile)]
    pub fn take_file(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.last_file)
    }

    pub fn diff(&self, newer: &Self, options: &str) -> Result<String, String> {
        Ok(self.inner.diff(&newer.inner, options).map_err(thrown)?.json)
    }
}

#[wasm_bindgen]
pub fn read(bytes: &[u8], options: &str) -> Result<Document, String> {
    chmed_bridge::Document::read(bytes, options, None).map(Document::from).map_err(thrown)
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    Ok(chmed_bridge::decode(bytes).map_err(thrown)?.json)
}

#[cfg(feature = "paper")]
#[wasm_bindgen]
pub fn scan(bytes: &[u8]) -> Result<String, String> {
    chmed_bridge::scan(bytes).map_err(thrown)
}
