//! What the Python and JavaScript packages share: the calls of the crate `chmed`, with JSON on both sides.
//!
//! Options come as a JSON object. An answer is the JSON of the command, with `complete` added. Nothing here is an API.

mod answer;
mod batch;
mod calls;
mod options;
mod shapes;

use std::sync::Arc;

pub use answer::{Answer, Refusal};
pub use batch::parse_many;
use chmed::{Products, Report, model::json::Value};
use options::Options;

/// The version of the packages.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Lists of products, of which the earlier ones go first.
#[derive(Debug, Default)]
pub struct Lists(Arc<Products>);

impl Lists {
    /// Adds a list, and answers with the warnings of all.
    pub fn add(&mut self, bytes: &[u8]) -> Result<Answer, Refusal> {
        let products = Arc::get_mut(&mut self.0).ok_or_else(|| Refusal::wrong_option("the lists are in use"))?;
        products.extend(Products::read(bytes)?);
        Ok(Answer::new(Value::object(), &products.findings().to_vec().into(), true))
    }
}

/// A document that has been read.
#[derive(Debug)]
pub struct Document(chmed::Document);

impl Document {
    /// Reads any input.
    pub fn read(bytes: &[u8], options: &str, lists: Option<&Lists>) -> Result<Self, Refusal> {
        let mut options = Options::parse(options)?;
        let mut reading = options.reading()?;
        options.finish()?;
        reading.products = lists.map(|lists| Arc::clone(&lists.0));
        match chmed::read_with(bytes, &reading) {
            Ok(document) => Ok(Self(document)),
            Err(error) if matches!(reading.from, Some(chmed::Format::Text(_))) => Err(Refusal::declined(&error)),
            Err(error) => Err(error.into()),
        }
    }
}

/// The JSON inside a QR string or a picture.
pub fn decode(bytes: &[u8]) -> Result<Answer, Refusal> {
    let decoded = chmed::decode(bytes)?;
    Ok(Answer::new(Value::object().with("value", decoded.json.as_str()), decoded.findings(), true))
}

/// The QR strings in a picture or PDF, one a line.
#[cfg(feature = "paper")]
pub fn scan(bytes: &[u8]) -> Result<String, Refusal> {
    Ok(chmed::scan(bytes)?.text)
}
