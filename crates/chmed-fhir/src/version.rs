use std::fmt;

/// A version of FHIR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// STU3 (3.0).
    Stu3,
    /// R4 (4.0) and R4B (4.3).
    R4,
    /// R5 (5.0).
    R5,
    /// R6 ballot 1, whose Dosage is that of R5.
    R6,
}

impl Version {
    /// Every version, oldest first.
    pub const ALL: &[Self] = &[Self::Stu3, Self::R4, Self::R5, Self::R6];

    /// Where several versions fit a document they mean the same, and the first of these is taken.
    pub(crate) const BY_PREFERENCE: [Self; 3] = [Self::R4, Self::R5, Self::Stu3];

    /// The version that has the same elements.
    pub(crate) fn shape(self) -> Self {
        self.min(Self::R5)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stu3 => "STU3",
            Self::R4 => "R4",
            Self::R5 => "R5",
            Self::R6 => "R6",
        })
    }
}
