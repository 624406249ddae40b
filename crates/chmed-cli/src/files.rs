//! Files and the standard streams.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use chmed::model::MAX_DOCUMENT_BYTES;
use tempfile::NamedTempFile;

use crate::stop::Stop;

pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn unreadable(path: &Path, error: &io::Error) -> Stop {
    Stop::Misuse(format!("cannot read {}: {error}", name(path)))
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Stops one byte past the limit, which is enough for the reader to refuse it.
pub fn read(path: &Path) -> Result<Vec<u8>, Stop> {
    let mut bytes = Vec::new();
    let read = open(path).and_then(|file| file.take(MAX_DOCUMENT_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

/// Where results go. A file is replaced only by [`commit`](Self::commit), and then at once.
pub enum Output {
    Stream(Box<dyn Write>),
    File(NamedTempFile, PathBuf),
}

impl Output {
    pub fn to(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path.filter(|path| !is_stream(path)) else {
            return Ok(Self::Stream(Box::new(io::stdout().lock())));
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::Builder::new().prefix(".chmed").make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::File(file, path))
    }

    pub fn is_file(&self) -> bool {
        matches!(self, Self::File(..))
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Self::File(file, _) => file.write_all(bytes),
        }
    }

    pub fn commit(self) -> io::Result<()> {
        let Self::File(file, path) = self else { return Ok(()) };
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|error| error.error)
    }
}

/// Colours are stripped unless standard error is a terminal and `NO_COLOR` is unset.
pub fn tell(messages: &str) {
    if !messages.is_empty() {
        // There is nowhere left to report a failure to report.
        _ = anstream::stderr().write_all(messages.as_bytes());
    }
}
