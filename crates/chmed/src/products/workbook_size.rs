//! Refuses a workbook that would fill the memory, before the library opens it.

use std::io::{self, Cursor, Read, Seek, Write};

use zip::ZipArchive;

use super::{Fault, MAX_PIECE_BYTES, archive::unreadable, fault};

/// Outside the sheets, whose cells are streamed. A shared text has four tags.
const MAX_TAGS: usize = 8_000_000;
/// In all sheets of an `.xls`, with the empty cells between the others.
const MAX_CELLS: usize = 4_000_000;

#[derive(Default)]
struct Tags {
    count: usize,
    since_last: usize,
    are_kept: bool,
}

impl Write for Tags {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The pieces that are written are much shorter than the limit.
        let count = bytes.iter().filter(|byte| **byte == b'<').count();
        self.since_last = if count == 0 { self.since_last + bytes.len() } else { 0 };
        self.count += if self.are_kept { count } else { 0 };
        if self.since_last > MAX_PIECE_BYTES || self.count > MAX_TAGS {
            return Err(io::Error::other("it is past the limit of 2,000,000 texts, or of 256 KiB for one"));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn check_xlsx(zip: &mut ZipArchive<impl Read + Seek>) -> Result<(), Fault> {
    let mut tags = Tags::default();
    for number in 0..zip.len() {
        let mut file = zip.by_index(number).map_err(unreadable)?;
        let name = String::from_utf8_lossy(file.name_raw()).to_lowercase();
        if name.ends_with(".xml") || name.ends_with(".rels") {
            (tags.are_kept, tags.since_last) = (!name.contains("worksheets/"), 0);
            io::copy(&mut file, &mut tags).map_err(unreadable)?;
        }
    }
    Ok(())
}

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000A;
const SHEET: u16 = 0x0085;
const ROW_OF_NUMBERS: u16 = 0x00BD;
/// Each of these records starts with its row and column.
const CELLS: [u16; 8] = [0x0006, ROW_OF_NUMBERS, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E];

/// The kind and the content of each record, up to the end of the part that they begin.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        let ([k0, k1, l0, l1], after) = rest.split_first_chunk()?;
        let (kind, content);
        (kind, (content, rest)) =
            (u16::from_le_bytes([*k0, *k1]), after.split_at_checked(u16::from_le_bytes([*l0, *l1]).into())?);
        match kind {
            BEGIN => depth += 1,
            END if depth <= 1 => return None,
            END => depth -= 1,
            _ => {}
        }
        Some((kind, content))
    })
}

/// The library lays each sheet out as a full rectangle, so one far cell costs gigabytes.
pub fn check_xls(bytes: &[u8]) -> Result<(), Fault> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(unreadable)?;
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    let mut book = Vec::new();
    let stream = file.open_stream(name).map_err(unreadable)?;
    stream.take(bytes.len() as u64).read_to_end(&mut book).map_err(unreadable)?;

    let mut cells = 0;
    for (_, sheet) in records(&book).filter(|(kind, _)| *kind == SHEET) {
        let start = sheet.first_chunk().map_or(0, |start| u32::from_le_bytes(*start) as usize);
        let (mut rows, mut columns, mut count) = (0, 0, 0);
        for (kind, content) in records(book.get(start..).unwrap_or_default()) {
            if let ([r0, r1, c0, c1, ..], true) = (content, CELLS.contains(&kind)) {
                let width = if kind == ROW_OF_NUMBERS { content.len() / 6 } else { 1 };
                rows = rows.max(usize::from(u16::from_le_bytes([*r0, *r1])) + 1);
                columns = columns.max(usize::from(u16::from_le_bytes([*c0, *c1])) + width);
            }
            count += 1;
        }
        cells = rows.saturating_mul(columns).max(count).saturating_add(cells);
        if cells > MAX_CELLS {
            return Err(fault("the workbook is past the limit of 4,000,000 cells, with the empty ones between them"));
        }
    }
    Ok(())
}
