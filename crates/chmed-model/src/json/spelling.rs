//! Keys as producers misspell them.

use super::{Member, Value};

/// Keys that a specification's own examples, or widespread producers, write for the proper one.
const ALIASES: [(&str, &str); 3] = [("do", "d"), ("tdo", "td"), ("PrscbBy", "PrscBy")];

#[inline]
pub fn is_spelling_of(key: &str, written: &str) -> bool {
    // Every alias lacks one letter.
    written.eq_ignore_ascii_case(key) || (written.len() + 1 == key.len() && ALIASES.contains(&(key, written)))
}

/// The member with this key, in its proper spelling or else in a tolerated one.
pub fn find_member<'a>(object: &'a Value, key: &str) -> Option<&'a Member> {
    let mut members = object.members().iter();
    members
        .clone()
        .find(|member| member.key() == key)
        .or_else(|| members.find(|member| is_spelling_of(key, member.key())))
}
