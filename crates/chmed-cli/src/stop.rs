//! Why a run ends early.

use std::io;

#[derive(Debug)]
pub enum Stop {
    /// A wrong call or an I/O failure: exit status 2.
    Misuse(String),
    /// The reader of the output has gone, which is no fault.
    ClosedPipe,
}

impl Stop {
    pub fn misuse(message: impl Into<String>) -> Self {
        Self::Misuse(message.into())
    }

    pub fn writing(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Misuse(format!("cannot write the output: {error}"))
        }
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Misuse(message) => f.write_str(message),
            Self::ClosedPipe => f.write_str("the output has been closed"),
        }
    }
}

impl std::error::Error for Stop {}
