//! FHIR's XML form, to and from the same tree that JSON gives.

mod read;
mod write;

pub use read::{parse, to_tree, words_of};
pub use write::to_xml;

use crate::schema::Type;

const FHIR: &str = "http://hl7.org/fhir";
const XHTML: &str = "http://www.w3.org/1999/xhtml";

/// FHIR has no root element for dosages outside a resource.
const LIST_ROOT: &str = "DosageList";

fn is_attribute(owner: &Type, key: &str) -> bool {
    (key == "id" && !owner.is_resource()) || (key == "url" && owner.name == "Extension")
}
