//! Small files that would unpack to fill the memory.

use std::io::{Cursor, Write};

use chmed::Products;
use flate2::{Compress, Compression, FlushCompress, write::ZlibEncoder};

use crate::products::zipped;

fn refusal(list: impl AsRef<[u8]>) -> String {
    Products::read(list.as_ref()).unwrap_err().to_string()
}

#[test]
fn one_huge_piece_of_a_list_is_refused() {
    let long = "0,".repeat(150_000);
    assert!(refusal(format!("<Articles>{long}</Articles>")).contains("limit of 256 KiB"));
    assert!(refusal(format!("<Articles a='{long}'/>")).contains("limit of 256 KiB"));
    assert!(refusal(format!("1,{long}")).contains("limit of 256 KiB"));
    assert!(refusal(format!(r#"{{"a": [{}0]}}"#, long.repeat(15))).contains("limit of 4 MiB"));
    assert!(refusal(zipped(&[("xl/workbook.xml", ""), ("xl/sharedStrings.xml", &long)])).contains("256 KiB for one"));
}

/// An `.xls` with the number 7680000000014 at the top left, and a name in the given cell.
fn xls(row: u16, column: u16) -> Vec<u8> {
    let record = |kind: u16, content: &[u8]| {
        [&kind.to_le_bytes()[..], &u16::try_from(content.len()).unwrap().to_le_bytes(), content].concat()
    };
    let begin = |kind| record(0x0809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let book = [
        begin(5),
        // The sheet begins after these three records, of 20, 13 and 4 bytes.
        record(0x0085, &[37, 0, 0, 0, 0, 0, 1, 0, b'a']),
        record(0x000A, &[]),
        begin(0x10),
        record(0x0203, &[&[0; 6][..], &7_680_000_000_014_f64.to_le_bytes()].concat()),
        record(0x0204, &[&row.to_le_bytes()[..], &column.to_le_bytes(), &[0, 0, 6, 0, 0], b"Muster"].concat()),
        record(0x000A, &[]),
    ];
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&book.concat()).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn an_xls_is_read_unless_a_far_cell_makes_it_huge() {
    assert_eq!(crate::products::gtin_name(xls(0, 1), "de"), "Muster");
    assert!(refusal(xls(65_535, 255)).contains("limit of 4,000,000 cells"));
}

#[test]
fn a_stream_of_a_pdf_is_measured_before_it_is_unpacked() {
    // After a full flush the same bytes can follow again, so only one mebibyte has to be packed.
    let mut block = Vec::with_capacity(1 << 16);
    Compress::new(Compression::fast(), false)
        .compress_vec(&vec![b' '; 1 << 20], &mut block, FlushCompress::Full)
        .unwrap();
    let mut twice = ZlibEncoder::new(Vec::new(), Compression::fast());
    twice.write_all(&[&[0x78, 0x01][..], &block.repeat(161)].concat()).unwrap();
    let pdf = [&b"%PDF-1.4\n1 0 obj <<>> stream\n"[..], &twice.finish().unwrap()].concat();
    assert_eq!(chmed::read(pdf).unwrap_err().findings()[0].code(), "limit");
}
