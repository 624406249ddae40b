use std::io::{Cursor, Write};

use chmed::{
    Products,
    model::{Product, ProductCode},
};

const REFDATA: &str = "<Articles><Article><PackagedProduct><DataCarrierIdentifier>7680000000014</DataCarrierIdentifier>
    <Holder><Name>Muster AG</Name></Holder><Name><Language>DE</Language><FullName>Muster &amp; Co Tabl</FullName></Name>
    <Name><Language>FR</Language><FullName>Muster cpr</FullName></Name></PackagedProduct></Article></Articles>";

fn product(kind: ProductCode, code: &str) -> Product {
    let mut product = Product::default();
    product.code = Some((kind, code.into()));
    product
}

fn name(list: impl AsRef<[u8]>, kind: ProductCode, code: &str, language: &str) -> Option<String> {
    Products::read(list.as_ref()).unwrap().name_of(&product(kind, code), language.parse().unwrap())
}

pub fn gtin_name(list: impl AsRef<[u8]>, language: &str) -> String {
    name(list, ProductCode::Gtin, "7680000000014", language).unwrap()
}

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn names_follow_the_language() {
    let names = ["de", "fr", "it", "en"].map(|language| gtin_name(REFDATA, language));
    assert_eq!(names, ["Muster & Co Tabl", "Muster cpr", "Muster cpr", "Muster & Co Tabl"]);
}

#[test]
fn each_publishers_list_is_read() {
    let specialities = "<Preparations><Preparation><NameDe>Muster</NameDe><DescriptionDe>Tabl 5 mg</DescriptionDe>
        <Packs><Pack><DescriptionDe>30 Stk</DescriptionDe><GTIN>7680000000014</GTIN></Pack></Packs></Preparation></Preparations>";
    assert_eq!(gtin_name(specialities, "de"), "Muster Tabl 5 mg 30 Stk");
    let fhir = r#"{"entry": [{"resource": {"resourceType": "PackagedProductDefinition", "description": "Muster 30 Stk",
        "packaging": {"identifier": [{"system": "urn:oid:2.51.1.1", "value": "7680000000014"}]}}}]}"#;
    assert_eq!(gtin_name(fhir.replace('\n', ""), "de"), "Muster 30 Stk");
    assert_eq!(gtin_name(zipped(&[("Other.xml", "<Codes/>"), ("Articles.xml", REFDATA)]), "fr"), "Muster cpr");
}

#[test]
fn a_workbook_of_swissmedic_gives_gtins_and_pack_sizes() {
    let row = |number: u32, cells: [&str; 5]| {
        let cell = |(column, text)| format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#);
        format!(r#"<row r="{number}">{}</row>"#, "ABCDE".chars().zip(cells).map(cell).collect::<String>())
    };
    let titles = row(
        6,
        [
            "Zulassungs-nummer N° d'autorisation",
            "Bezeichnung des Arzneimittels",
            "Packungscode",
            "Packungsgrösse",
            "Einheit",
        ],
    );
    let sheet = format!(
        "<worksheet><sheetData>{titles}{}</sheetData></worksheet>",
        row(7, ["0", "Muster", "1", "30", "Tablette(n)"])
    );
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let workbook = zipped(&[
        ("_rels/.rels", &relation(&format!("{kind}/officeDocument"), "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            &format!(
                r#"<workbook xmlns:r="{kind}"><sheets><sheet name="a" sheetId="1" r:id="r1"/></sheets></workbook>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels", &relation(&format!("{kind}/worksheet"), "worksheets/a.xml")),
        ("xl/worksheets/a.xml", &sheet),
    ]);
    // 7680 00000 001 weighs 7 + 18 + 8 + 3, so its check digit is 4.
    let size = Products::read(&workbook).unwrap().pack_size_of(&product(ProductCode::Gtin, "7680000000014"));
    assert_eq!(size.unwrap().to_string(), "30 tablet");
}

#[test]
fn a_code_matches_only_its_own_kind() {
    let elexis =
        "<ARTIKELSTAMM><PRODUCT><PRODNO>1234567</PRODNO><DSCR>Produkt</DSCR><DSCRF>--missing--</DSCRF></PRODUCT>
        <ITEM><PHAR>1234567</PHAR><DSCR>Artikel</DSCR><PRODNO>7</PRODNO></ITEM></ARTIKELSTAMM>";
    let names = [ProductCode::ProductNumber, ProductCode::Pharmacode, ProductCode::Gtin]
        .map(|kind| name(elexis, kind, "1234567", "fr"));
    assert_eq!(names, [Some("Produkt".into()), Some("Artikel".into()), None]);
}

#[test]
fn a_list_that_is_damaged_or_is_none_is_refused() {
    for list in [&REFDATA[..200], "<Other/>", "{}", "PK\x03\x04", "just words"] {
        assert!(Products::read(list.as_bytes()).is_err(), "{list}");
    }
}

#[test]
fn a_list_that_is_not_utf8_is_read_with_a_warning() {
    let fhir = r#"{"entry": [{"resource": {"resourceType": "PackagedProductDefinition", "description": "Kühlgel", "packaging": {"identifier": [{"system": "urn:oid:2.51.1.1", "value": "7680000000014"}]}}}]}"#;
    for list in ["gtin;name\n7680000000014;Kühlgel", &REFDATA.replace("Muster &amp; Co Tabl", "Kühlgel"), fhir] {
        let latin: Vec<u8> = list.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
        let wide: Vec<u8> = list.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [latin, wide] {
            assert_eq!(Products::read(&bytes).unwrap().findings()[0].code(), "encoding", "{list}");
            assert_eq!(gtin_name(bytes, "de"), "Kühlgel");
        }
    }
}
