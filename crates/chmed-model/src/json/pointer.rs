use std::{borrow::Cow, ops::Range};

use super::spelling::find_member;
use super::{Data, Member, Value};

/// Appends a key to a JSON pointer.
#[doc(hidden)]
pub fn push_segment(pointer: &mut String, key: &str) {
    pointer.push('/');
    pointer.push_str(&if key.bytes().any(|byte| matches!(byte, b'~' | b'/')) {
        key.replace('~', "~0").replace('/', "~1").into()
    } else {
        Cow::from(key)
    });
}

fn segments(pointer: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let has_escapes = pointer.contains('~');
    let unescaped = |segment: &str| segment.replace("~1", "/").replace("~0", "~");
    pointer
        .split(['/'])
        .skip(1)
        .map(move |segment| if has_escapes { unescaped(segment).into() } else { segment.into() })
}

impl Value {
    /// The value at a JSON pointer.
    pub fn pointer(&self, pointer: &str) -> Option<&Value> {
        segments(pointer).try_fold(self, |value, segment| match value.as_array() {
            Some(items) => items.get(segment.parse::<usize>().ok()?),
            None => value.get(&segment),
        })
    }

    /// The value at a JSON pointer, to change it.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Value> {
        segments(pointer).try_fold(self, |value, segment| match value.as_array() {
            Some(_) => value.items_mut().get_mut(segment.parse::<usize>().ok()?),
            None => value.get_mut(&segment),
        })
    }

    /// The value at a JSON pointer, made as `null` if need be, with the objects and lists above it.
    ///
    /// `None` where the pointer leads through another kind of value, or more than one past the end of a list.
    pub fn pointer_or_insert(&mut self, pointer: &str) -> Option<&mut Value> {
        segments(pointer).take(super::MAX_DEPTH).try_fold(self, |value, segment| {
            let is_index = segment.starts_with(|first: char| first.is_ascii_digit() || first == '+');
            let index = if is_index { segment.parse::<usize>().ok() } else { None };
            if value.is_null() {
                value.data = if index.is_some() { Data::Array(Vec::new()) } else { Data::Object(Vec::new()) };
            }
            match &mut value.data {
                Data::Array(items) => {
                    items.extend((index? == items.len()).then_some(Value::NULL));
                    items.get_mut(index?)
                }
                Data::Object(members) => {
                    let found = members.iter().position(|member| member.has_key(&segment)).unwrap_or_else(|| {
                        super::push_member(members, Member::new(&segment, Value::NULL));
                        members.len() - 1
                    });
                    Some(&mut members[found].value)
                }
                _ => None,
            }
        })
    }

    /// Puts a value at a JSON pointer, unless it is [empty](Self::is_empty).
    pub fn set_at(&mut self, pointer: &str, value: impl Into<Value>) {
        let value = value.into();
        if let Some(slot) = (!value.is_empty()).then(|| self.pointer_or_insert(pointer)).flatten() {
            *slot = value;
        }
    }

    /// Takes the value at a JSON pointer, and leaves `null` in its place.
    pub fn take_at(&mut self, pointer: &str) -> Value {
        self.pointer_mut(pointer).map(std::mem::take).unwrap_or_default()
    }

    /// The value at a JSON pointer, or `null`.
    pub fn at_pointer(&self, pointer: &str) -> &Value {
        static NULL: Value = Value::NULL;
        self.pointer(pointer).unwrap_or(&NULL)
    }

    /// Removes every `null`, `[]` and `{}` below this value.
    pub fn prune(&mut self) {
        let keep = |value: &mut Value| {
            value.prune();
            !value.is_empty()
        };
        match &mut self.data {
            Data::Array(items) => items.retain_mut(keep),
            Data::Object(members) => members.retain_mut(|member| keep(&mut member.value)),
            _ => {}
        }
    }

    /// The pointer in the input's own spelling, and the bytes of the last value on it that exists.
    pub(crate) fn locate(&self, pointer: &str) -> (String, Range<usize>) {
        let (mut path, mut span, mut current) = (String::new(), self.span(), Some(self));
        for segment in segments(pointer) {
            let found = current.and_then(|value| match value.as_array() {
                Some(items) => Some((&*segment, items.get(segment.parse::<usize>().ok()?)?)),
                None => find_member(value, &segment).map(|member| (member.key(), &member.value)),
            });
            push_segment(&mut path, found.map_or(&*segment, |(key, _)| key));
            current = found.map(|(_, value)| value);
            span = current.map_or(span, Value::span);
        }
        (path, span)
    }
}
