/// One value, or a range of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extent<T> {
    /// This value.
    Exactly(T),
    /// From the first to the second, both included.
    Between(T, T),
    /// This value or less.
    UpTo(T),
    /// This value or more.
    AtLeast(T),
    /// Less than this value.
    Below(T),
    /// More than this value.
    Above(T),
}

impl<T> Extent<T> {
    /// The range with these ends; `None` where there is neither.
    pub fn from_ends(low: Option<T>, high: Option<T>) -> Option<Self> {
        match (low, high) {
            (Some(low), Some(high)) => Some(Self::Between(low, high)),
            (Some(low), None) => Some(Self::AtLeast(low)),
            (None, high) => high.map(Self::UpTo),
        }
    }

    /// The lower end.
    pub fn low(&self) -> Option<&T> {
        match self {
            Self::Exactly(low) | Self::Between(low, _) | Self::AtLeast(low) | Self::Above(low) => Some(low),
            Self::UpTo(_) | Self::Below(_) => None,
        }
    }

    /// The upper end.
    pub fn high(&self) -> Option<&T> {
        match self {
            Self::Exactly(high) | Self::Between(_, high) | Self::UpTo(high) | Self::Below(high) => Some(high),
            Self::AtLeast(_) | Self::Above(_) => None,
        }
    }

    /// The upper end, or else the only one.
    pub fn last(&self) -> &T {
        let (Self::Exactly(last)
        | Self::Between(_, last)
        | Self::UpTo(last)
        | Self::AtLeast(last)
        | Self::Below(last)
        | Self::Above(last)) = self;
        last
    }

    /// The value, where there is only one. A range from 2 to 2 counts.
    pub fn exact(&self) -> Option<&T>
    where
        T: PartialEq,
    {
        match self {
            Self::Exactly(value) => Some(value),
            Self::Between(low, high) if low == high => Some(low),
            _ => None,
        }
    }

    /// The same shape with other values; `None` where `convert` gives none.
    pub fn try_map<'a, U>(&'a self, mut convert: impl FnMut(&'a T) -> Option<U>) -> Option<Extent<U>> {
        Some(match self {
            Self::Exactly(value) => Extent::Exactly(convert(value)?),
            Self::Between(low, high) => Extent::Between(convert(low)?, convert(high)?),
            Self::UpTo(value) => Extent::UpTo(convert(value)?),
            Self::AtLeast(value) => Extent::AtLeast(convert(value)?),
            Self::Below(value) => Extent::Below(convert(value)?),
            Self::Above(value) => Extent::Above(convert(value)?),
        })
    }
}
