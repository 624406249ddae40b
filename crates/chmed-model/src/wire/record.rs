use super::Node;
use crate::{Amount, Moment, json::Value, rules};

/// A type that is read from a JSON tree and written to one.
pub trait Wire: Sized {
    /// Reads the value, or reports why it cannot.
    fn read(node: Node<'_>) -> Option<Self>;

    /// The value as JSON.
    fn to_value(&self) -> Value;
}

/// An entry of a list that stays in its place even if it cannot be read.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry<T> {
    /// It was read.
    Sound(T),
    /// It has an error, and is kept as it came.
    Broken(Value),
}

impl<T> Entry<T> {
    /// The value, if it was read, to change it.
    pub fn sound_mut(&mut self) -> Option<&mut T> {
        match self {
            Self::Sound(value) => Some(value),
            Self::Broken(_) => None,
        }
    }
    /// The value, if it was read.
    pub fn sound(&self) -> Option<&T> {
        match self {
            Self::Sound(value) => Some(value),
            Self::Broken(_) => None,
        }
    }
}

impl<T: Wire> Wire for Entry<T> {
    fn read(node: Node<'_>) -> Option<Self> {
        if node.value.is_null() {
            node.flag(&rules::LOOSE_TYPE, "`null` in a list is passed over");
            return Some(Self::Broken(Value::NULL));
        }
        Some(T::read(node).map_or_else(|| Self::Broken(node.value.clone()), Self::Sound))
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Sound(value) => value.to_value(),
            Self::Broken(value) => value.clone(),
        }
    }
}

macro_rules! plain_wire {
    ($($type:ty: |$node:ident| $read:expr, |$value:ident| $write:expr;)*) => {$(
        impl Wire for $type {
            fn read($node: Node<'_>) -> Option<Self> {
                $read
            }

            fn to_value(&self) -> Value {
                let $value = self;
                $write.into()
            }
        }
    )*};
}

plain_wire! {
    String: |node| node.text().map(str::to_owned), |text| text.as_str();
    Value: |node| Some(node.value.clone()), |value| value.clone();
    bool: |node| node.boolean(), |value| *value;
    u32: |node| node.at_least(0, &rules::AMOUNT_NEGATIVE), |value| *value;
    Amount: |node| node.amount(), |value| *value;
    Moment: |node| node.date(), |value| value;
}

/// A field of a record, which may be absent: an `Option` or a `Vec`.
pub trait Field: Default {
    /// Reads a member that is present. `None` leaves it among the record's extra members.
    fn read(node: Node<'_>) -> Option<Self>;

    /// The member's value; an empty one is not written.
    fn to_value(&self) -> Value;
}

impl<T: Wire> Field for Option<T> {
    fn read(node: Node<'_>) -> Option<Self> {
        T::read(node).map(Some)
    }

    fn to_value(&self) -> Value {
        self.as_ref().map(T::to_value).into()
    }
}

impl<T: Wire> Field for Vec<T> {
    fn read(node: Node<'_>) -> Option<Self> {
        node.list(T::read).filter(|items| !items.is_empty())
    }

    fn to_value(&self) -> Value {
        self.iter().map(T::to_value).collect()
    }
}

/// Defines a struct whose fields may all be absent, with its [`Wire`] form.
#[doc(hidden)]
#[macro_export]
macro_rules! record {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty = $key:literal,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $(#[doc = concat!("`", $key, "`:")] $(#[$doc])* pub $field: $type,)*
            /// All other members.
            pub extra: $crate::wire::Extra,
        }

        impl $crate::wire::Wire for $name {
            fn read(node: $crate::wire::Node<'_>) -> Option<Self> {
                let mut fields = $crate::wire::Fields::of(node)?;
                Some(Self {
                    $($field: fields.optional($key, <$type as $crate::wire::Field>::read).unwrap_or_default(),)*
                    extra: fields.finish(),
                })
            }

            fn to_value(&self) -> $crate::json::Value {
                let object = $crate::json::Value::object()$(.with($key, $crate::wire::Field::to_value(&self.$field)))*;
                self.extra.write_into(object)
            }
        }
    )*};
}
