//! Shared by the formats: reads a JSON tree into types, collecting every finding on the way.

mod fields;
mod node;
mod record;
mod text;

pub use fields::{Extra, Fields, suggestion};
pub use node::{Node, Report};
pub use record::{Entry, Field, Wire};
pub use text::{parse, read_with};

pub use crate::{findings::Level, json::spelling::find_member};
