//! Lists of products. A checksum would stop most changes to a zip, so a sheet is packed here.
#![no_main]

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn workbook(sheet: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r1" Type="{KIND}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let book = format!(r#"<workbook xmlns:r="{KIND}"><sheets><sheet name="a" r:id="r1"/></sheets></workbook>"#);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml").as_bytes()),
        ("xl/sharedStrings.xml", b"<sst><si><t>id</t></si><si><t>name</t></si></sst>"),
        ("xl/worksheets/a.xml", sheet),
    ] {
        zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(
    // The fuzzer's own hook would abort even at a panic of the workbook library, which the reader catches.
    init: drop(std::panic::take_hook()),
    |bytes: &[u8]| {
        let packed = bytes.starts_with(b"<worksheet").then(|| workbook(bytes));
        let _ = chmed::Products::read(packed.as_deref().unwrap_or(bytes));
    }
);
