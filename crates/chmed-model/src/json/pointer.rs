use std::{borrow::Cow, ops::Range};

use super::Value;
use crate::wire::find_member;

/// Appends a key to a JSON pointer.
pub fn push_segment(pointer: &mut String, key: &str) {
    pointer.push('/');
    pointer.push_str(&if key.contains(['~', '/']) {
        key.replace('~', "~0").replace('/', "~1").into()
    } else {
        Cow::from(key)
    });
}

fn segments(pointer: &str) -> impl Iterator<Item = String> {
    pointer.split('/').skip(1).map(|segment| segment.replace("~1", "/").replace("~0", "~"))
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

    /// The pointer in the input's own spelling, and the bytes of the last value on it that exists.
    pub(crate) fn locate(&self, pointer: &str) -> (String, Range<usize>) {
        let (mut path, mut span, mut current) = (String::new(), self.span(), Some(self));
        for segment in segments(pointer) {
            let found = current.and_then(|value| match value.as_array() {
                Some(items) => Some((segment.as_str(), items.get(segment.parse::<usize>().ok()?)?)),
                None => find_member(value, &segment).map(|member| (member.key(), &member.value)),
            });
            push_segment(&mut path, found.map_or(&segment, |(key, _)| key));
            current = found.map(|(_, value)| value);
            span = current.map_or(span, Value::span);
        }
        (path, span)
    }
}
