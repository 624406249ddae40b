/// Defines an enum as `Variant = code, "English name";`.
macro_rules! code_list {
    ($($(#[$meta:meta])* pub enum $list:ident: $code_type:ty { $($variant:ident = $code:literal, $name:literal;)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $list {
            $(#[doc = concat!("`", stringify!($code), "`: ", $name)] $variant,)*
        }

        impl $list {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its code.
            pub const fn code(self) -> $code_type {
                match self {
                    $(Self::$variant => $code,)*
                }
            }

            /// Its English name, for messages and displays.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The value with this code.
            #[allow(dead_code, reason = "private lists are read through `ALL`")]
            pub fn from_code<C>(code: C) -> Option<Self>
            where
                $code_type: PartialEq<C>,
            {
                Self::ALL.iter().copied().find(|value| value.code() == code)
            }
        }
    )*};
}

pub(crate) use code_list;
