//! Tells the kinds of file apart, and opens a zip.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};

use chmed_model::MAX_DOCUMENT_BYTES;
use zip::ZipArchive;

use super::{Fault, List, fault, fhir, table, workbook, xml};

/// What is streamed, with all files of a zip together.
const MAX_STREAMED_BYTES: u64 = 1 << 30;
/// The texts of a workbook are held in memory.
const MAX_WORKBOOK_BYTES: u64 = 256 << 20;
const MAX_FILES: usize = 1000;

const ZIP: &[u8] = b"PK\x03\x04";
const XLS: &[u8] = b"\xD0\xCF\x11\xE0";

pub fn unreadable(cause: impl std::fmt::Display) -> Fault {
    fault(format!("the list cannot be read: {cause}"))
}

/// Fails where a plain `take` would end the input in silence.
struct Limited<'a, R>(R, &'a mut u64);

impl<R: Read> Read for Limited<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        *self.1 = self.1.checked_sub(count as u64).ok_or_else(|| io::Error::other("it is larger than its limit"))?;
        Ok(count)
    }
}

pub fn read(mut input: impl Read + Seek) -> Result<Vec<List>, Fault> {
    let mut start = Vec::new();
    (&mut input).take(4).read_to_end(&mut start).and_then(|_| input.rewind()).map_err(unreadable)?;
    let mut budget = MAX_STREAMED_BYTES;
    if start != ZIP {
        return Ok(vec![one_file(Limited(input, &mut budget))?]);
    }
    let mut zip = open(input, MAX_STREAMED_BYTES)?;
    if zip.index_for_name("xl/workbook.xml").is_some() {
        return Ok(vec![xlsx(zip.into_inner())?]);
    }
    // A publisher's zip has schemas and other tables beside the list, but a list that is damaged is an error.
    let mut lists = Vec::new();
    for number in 0..zip.len() {
        let file = zip.by_index(number).map_err(unreadable)?;
        let name = String::from_utf8_lossy(file.name_raw()).to_lowercase();
        let is_table = [".csv", ".tsv", ".xls", ".xlsx"].iter().any(|ending| name.ends_with(ending));
        if name.starts_with("__macosx/")
            || !(is_table || [".xml", ".ndjson"].iter().any(|ending| name.ends_with(ending)))
        {
            continue;
        }
        match one_file(Limited(file, &mut budget)) {
            Err(error) if error.diagnostics().iter().all(|found| found.message().starts_with(NO_NAMES)) => {}
            list => lists.push(list?),
        }
    }
    if lists.is_empty() { Err(fault("the zip holds no list of products")) } else { Ok(lists) }
}

/// How the message for a file that is no list begins.
pub const NO_NAMES: &str = "expected rows of a product code and a name";

fn open<R: Read + Seek>(input: R, limit: u64) -> Result<ZipArchive<R>, Fault> {
    let mut zip = ZipArchive::new(input).map_err(unreadable)?;
    // A file that is larger than the zip states fails when it is read.
    let mut size = 0_u64;
    for number in 0..zip.len().min(MAX_FILES) {
        size = size.saturating_add(zip.by_index_raw(number).map_err(unreadable)?.size());
    }
    if zip.len() > MAX_FILES || size > limit {
        return Err(fault(format!("the zip is past the limit of {MAX_FILES} files or {} MiB unpacked", limit >> 20)));
    }
    Ok(zip)
}

fn xlsx(input: impl Read + Seek) -> Result<List, Fault> {
    workbook::xlsx(open(input, MAX_WORKBOOK_BYTES)?)
}

fn one_file(input: impl Read) -> Result<List, Fault> {
    let mut input = BufReader::with_capacity(1 << 16, input);
    let start = input.fill_buf().map_err(unreadable)?;
    let text = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let declaration = String::from_utf8_lossy(&text[..text.len().min(100)]).to_lowercase();
    let starts_as_utf8 =
        !text.contains(&0) && str::from_utf8(text).err().is_none_or(|error| error.error_len().is_none());
    let is_utf8 = starts_as_utf8 && (!declaration.contains("encoding=") || declaration.contains("utf-8"));
    let list = match text.first() {
        Some(b'<') if is_utf8 => xml::read(input)?,
        Some(b'{') if starts_as_utf8 => fhir::read(input)?,
        _ => return in_memory(input),
    };
    with_names(list)
}

fn with_names(list: List) -> Result<List, Fault> {
    if list.articles.is_empty() {
        Err(fault(format!("{NO_NAMES}, or a list of Refdata, the FOPH, Swissmedic or Elexis")))
    } else {
        Ok(list)
    }
}

fn in_memory(input: impl Read) -> Result<List, Fault> {
    let mut bytes = Vec::new();
    input.take(MAX_DOCUMENT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > MAX_DOCUMENT_BYTES {
        return Err(fault("a list of this kind is past its limit of 64 MiB"));
    }
    if bytes.starts_with(ZIP) {
        return with_names(xlsx(Cursor::new(bytes))?);
    }
    if bytes.starts_with(XLS) {
        return with_names(workbook::xls(bytes)?);
    }
    let decoded = chmed_model::decode_text(&bytes, chmed_model::CodePage::default())?;
    let text = &decoded.value;
    let list = match text.trim_start().chars().next() {
        Some('<') => with_names(xml::read(text.as_bytes())?)?,
        Some('{') => with_names(fhir::read(text.as_bytes())?)?,
        _ => table::csv(text)?,
    };
    Ok(List { findings: decoded.diagnostics, ..list })
}
