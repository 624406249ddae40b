//! A JSON tree that keeps the digits of numbers, the order of keys, and where each value stood.

mod parse;
mod plain;
mod pointer;
pub(crate) mod spelling;
mod write;

use std::ops::Range;

use compact_str::{CompactString, ToCompactString};

pub use parse::{MAX_DEPTH, parse};
pub use pointer::push_segment;

use crate::{Amount, Decimal, Moment, TimeOfDay, values::exact_decimal};

/// A JSON value. `==` ignores places and the order of keys, but not digits: `1.0` is not `1`.
///
/// It prints as compact JSON, and indented with `{:#}`.
#[derive(Clone, Debug, Default)]
pub struct Value {
    data: Data,
    span: [u32; 2],
}

#[derive(Clone, Debug, Default)]
enum Data {
    #[default]
    Null,
    Bool(bool),
    Number(CompactString),
    String(CompactString),
    Array(Vec<Value>),
    Object(Vec<Member>),
}

/// A key and its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    key: CompactString,
    /// The value.
    pub value: Value,
}

impl Member {
    /// A key and its value.
    #[inline]
    pub fn new(key: &str, value: impl Into<Value>) -> Self {
        Self { key: key.into(), value: value.into() }
    }

    /// The key.
    #[inline]
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Most keys differ in their length or their first letter, and then no call of `memcmp` is needed.
    #[inline]
    fn has_key(&self, key: &str) -> bool {
        let (own, key) = (self.key.as_bytes(), key.as_bytes());
        own.len() == key.len() && own.first() == key.first() && own == key
    }
}

impl Value {
    /// `null`
    pub const NULL: Self = Self { data: Data::Null, span: [0, 0] };

    fn new(data: Data) -> Self {
        Self { data, span: [0, 0] }
    }

    /// `{}`
    pub fn object() -> Self {
        Self::new(Data::Object(Vec::new()))
    }

    /// A number with these digits; `None` if JSON does not allow them.
    pub fn number(text: &str) -> Option<Self> {
        let is_number = text.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        parse(text).ok().filter(|value| is_number && value.as_number() == Some(text)).map(|value| value.at(0..0))
    }

    /// The same value, standing at these bytes of the input.
    #[doc(hidden)]
    pub fn at(mut self, span: Range<usize>) -> Self {
        self.span = [span.start, span.end].map(|offset| offset.try_into().unwrap_or(u32::MAX));
        self
    }

    /// The bytes of the input that it was read from.
    pub fn span(&self) -> Range<usize> {
        self.span[0] as usize..self.span[1] as usize
    }

    /// What it is, for a message: "a number", "a list", ….
    pub fn kind(&self) -> &'static str {
        match self.data {
            Data::Null => "null",
            Data::Bool(_) => "a boolean",
            Data::Number(_) => "a number",
            Data::String(_) => "a string",
            Data::Array(_) => "a list",
            Data::Object(_) => "an object",
        }
    }

    /// Whether it is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    /// Whether it is `null` or a string of nothing but white space, which producers write for "absent".
    pub fn is_blank(&self) -> bool {
        let is_blank =
            |text: &str| !text.as_bytes().first().is_some_and(u8::is_ascii_graphic) && text.trim_start().is_empty();
        self.is_null() || self.as_str().is_some_and(is_blank)
    }

    /// Whether it is `null`, `[]` or `{}`.
    pub fn is_empty(&self) -> bool {
        self.is_null() || self.as_array().is_some_and(<[_]>::is_empty) || self.as_object().is_some_and(<[_]>::is_empty)
    }

    /// The boolean.
    pub fn as_bool(&self) -> Option<bool> {
        if let Data::Bool(value) = self.data { Some(value) } else { None }
    }

    /// The digits of a number.
    pub fn as_number(&self) -> Option<&str> {
        if let Data::Number(digits) = &self.data { Some(digits) } else { None }
    }

    /// A number, where it fits without rounding.
    pub fn as_decimal(&self) -> Option<Decimal> {
        exact_decimal(self.as_number()?)
    }

    /// A whole number that is not negative.
    pub fn as_u64(&self) -> Option<u64> {
        Amount::new(self.as_decimal()?)?.whole()
    }

    /// The string.
    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = &self.data { Some(text) } else { None }
    }

    /// The list.
    pub fn as_array(&self) -> Option<&[Value]> {
        if let Data::Array(items) = &self.data { Some(items) } else { None }
    }

    /// The members of an object.
    pub fn as_object(&self) -> Option<&[Member]> {
        if let Data::Object(members) = &self.data { Some(members) } else { None }
    }

    /// The members of an object; none for anything else.
    pub fn members(&self) -> &[Member] {
        self.as_object().unwrap_or_default()
    }

    /// The members of an object, to change them.
    pub fn members_mut(&mut self) -> Option<&mut Vec<Member>> {
        if let Data::Object(members) = &mut self.data { Some(members) } else { None }
    }

    /// The items of a list, nothing for `null`, and any other value alone.
    pub fn items(&self) -> &[Value] {
        match &self.data {
            Data::Array(items) => items,
            Data::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Like [`items`](Self::items), to change them.
    pub fn items_mut(&mut self) -> &mut [Value] {
        match self.data {
            Data::Array(ref mut items) => items,
            Data::Null => &mut [],
            _ => std::slice::from_mut(self),
        }
    }

    /// The first member with this key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.members().iter().find(|member| member.has_key(key)).map(|member| &member.value)
    }

    /// The first member with this key, to change it.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.members_mut()?.iter_mut().find(|member| member.has_key(key)).map(|member| &mut member.value)
    }

    /// Sets a member of an object; an [empty](Self::is_empty) value removes it.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.set_value(key, value.into());
    }

    fn set_value(&mut self, key: &str, value: Value) {
        let Data::Object(members) = &mut self.data else { return };
        match members.iter().position(|member| member.has_key(key)) {
            Some(index) if value.is_empty() => drop(members.remove(index)),
            Some(index) => members[index].value = value,
            None if value.is_empty() => {}
            None => push_member(members, Member { key: key.into(), value }),
        }
    }

    /// [`set`](Self::set), for building an object.
    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.set(key, value);
        self
    }

    /// Appends to the list under `key`, which is made if need be.
    pub fn push(&mut self, key: &str, item: Value) {
        match self.get_mut(key) {
            Some(Value { data: Data::Array(items), .. }) => items.push(item),
            _ => self.set(key, vec![item]),
        }
    }

    /// The items as [`items`](Self::items) gives them, owned.
    pub fn into_items(self) -> Vec<Value> {
        match self.data {
            Data::Array(items) => items,
            Data::Null => Vec::new(),
            _ => vec![self],
        }
    }

    /// Removes a member and gives its value, or `null`.
    pub fn take(&mut self, key: &str) -> Value {
        let Some(members) = self.members_mut() else { return Value::NULL };
        members
            .iter()
            .position(|member| member.has_key(key))
            .map(|index| members.remove(index).value)
            .unwrap_or_default()
    }
}

impl std::ops::Index<&str> for Value {
    type Output = Value;

    /// The member, or `null`.
    fn index(&self, key: &str) -> &Value {
        static NULL: Value = Value::NULL;
        self.get(key).unwrap_or(&NULL)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (&self.data, &other.data) {
            (Data::Null, Data::Null) => true,
            (Data::Bool(a), Data::Bool(b)) => a == b,
            (Data::Number(a), Data::Number(b)) | (Data::String(a), Data::String(b)) => a == b,
            (Data::Array(a), Data::Array(b)) => a == b,
            (Data::Object(a), Data::Object(b)) => a.len() == b.len() && by_key(a) == by_key(b),
            _ => false,
        }
    }
}

#[inline(always)]
fn push_member(members: &mut Vec<Member>, member: Member) {
    // Room for most objects at once.
    if members.capacity() == 0 {
        *members = Vec::with_capacity(6);
    }
    members.push(member);
}

fn by_key(members: &[Member]) -> Vec<&Member> {
    let mut sorted: Vec<_> = members.iter().collect();
    sorted.sort_by_key(|member| &member.key);
    sorted
}

macro_rules! value_from {
    ($($source:ty => |$value:ident| $data:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                Self::new($data)
            }
        }
    )*};
}

value_from! {
    bool => |value| Data::Bool(value);
    u32 => |value| Data::Number(value.to_compact_string());
    u64 => |value| Data::Number(value.to_compact_string());
    usize => |value| Data::Number(value.to_compact_string());
    Amount => |value| Data::Number(value.to_compact_string());
    &str => |value| Data::String(value.into());
    String => |value| Data::String(value.into());
    &Moment => |value| Data::String(value.as_str().into());
    TimeOfDay => |value| Data::String(value.to_compact_string());
    Vec<Value> => |value| Data::Array(value);
    Vec<Member> => |value| Data::Object(value);
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::NULL, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::new(Data::Array(items.into_iter().map(Into::into).collect()))
    }
}
