//! Prints, rasterises and scans back.
#![allow(clippy::unwrap_used)]

use std::io::Cursor;

use chmed_model::{
    chmed23a::Medication,
    transmission::{self, Release},
};
use chmed_paper::{page_png, print, qr_png, qr_svg, scan};
use chmed_text::{Language, Renderer};
use image::{GrayImage, ImageFormat, Luma, imageops};

/// The notes do not compress, so 40 medicaments need several codes.
fn plan(medicaments: u64, remark: &str) -> String {
    let medicament = |n: u64| {
        let note: Vec<_> = (1..6).map(|k| format!("{:x}", (n * 7 + k).pow(7) % 0xFFFF_FFFB)).collect();
        format!(
            r#"{{"id":"Präparat {n}","idType":1,"pos":[{{"po":{{"t":1,"ds":[{n},0,0.5,0]}},"unit":"Stk","inRes":{},"appInstr":"{}"}}]}}"#,
            n.is_multiple_of(9),
            note.join(" ")
        )
    };
    let all: Vec<_> = (1..=medicaments).map(medicament).collect();
    format!(
        r#"{{"patient":{{"fName":"Zoë","lName":"Przykład"}},"medType":1,"dt":"2026-03-02T09:30:00+01:00","rmk":"{remark}","meds":[{}]}}"#,
        all.join(",")
    )
}

fn printed(json: &str, language: Language) -> chmed_model::Outcome<Vec<u8>> {
    let plan: Medication = json.parse().unwrap();
    print(&plan, &plan.overview(), &transmission::encode(Release::Chmed23a, json), &Renderer::new(language).unwrap())
        .unwrap()
}

fn scanned(file: &[u8]) -> String {
    transmission::decode(&scan(file).unwrap().join("\n")).unwrap().value.json
}

fn saved(image: &GrayImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn turned(image: &GrayImage, degrees: f32) -> GrayImage {
    let (side, (sine, cosine)) = (image.width() * 5 / 4, degrees.to_radians().sin_cos());
    GrayImage::from_fn(side, side, |x, y| {
        let (x, y) = (x as f32 - side as f32 / 2.0, y as f32 - side as f32 / 2.0);
        imageops::interpolate_bilinear(
            image,
            x * cosine - y * sine + image.width() as f32 / 2.0,
            x * sine + y * cosine + image.height() as f32 / 2.0,
        )
        .unwrap_or(Luma([255]))
    })
}

#[test]
fn a_plan_prints_the_same_each_time_and_scans_back_in_every_language() {
    let json = plan(3, "Kontrolle");
    for language in Language::all() {
        let pdf = printed(&json, language);
        assert_eq!(pdf, printed(&json, language));
        assert_eq!((scanned(&pdf.value), pdf.diagnostics), (json.clone(), vec![]));
        assert!(String::from_utf8_lossy(&pdf.value).contains("<pdfaid:part>2</pdfaid:part>"));
    }
}

#[test]
fn forty_medicaments_take_several_pages_and_several_codes() {
    let json = plan(40, "");
    let pdf = printed(&json, Language::default()).value;
    assert!(page_png(&pdf, 2, 10).is_ok() && scan(&pdf).unwrap().len() > 1);
    assert_eq!(scanned(&pdf), json);
    assert_eq!(scanned(&qr_png(&transmission::encode(Release::Chmed23a, &json)).unwrap()), json);
}

#[test]
fn a_turned_small_or_blurred_page_is_read() {
    let json = plan(3, "");
    let pdf = printed(&json, Language::default()).value;
    let page = |dots| image::load_from_memory(&page_png(&pdf, 0, dots).unwrap()).unwrap().into_luma8();
    assert_eq!(scanned(&saved(&page(120), ImageFormat::Png)), json);
    assert_eq!(scanned(&saved(&imageops::rotate90(&imageops::blur(&page(200), 1.3)), ImageFormat::Jpeg)), json);
    assert_eq!(scanned(&saved(&turned(&page(200), 17.0), ImageFormat::Jpeg)), json);
}

#[test]
fn codes_that_are_not_plans_are_passed_over() {
    let string = transmission::encode(Release::Chmed16a, r#"{"Medicaments":[]}"#);
    let mut page = GrayImage::from_pixel(900, 400, Luma([255]));
    for (x, content) in [(0, "https://pharmacy.example/"), (450, &string)] {
        imageops::replace(&mut page, &image::load_from_memory(&qr_png(content).unwrap()).unwrap().into_luma8(), x, 0);
    }
    assert_eq!(scan(&saved(&page, ImageFormat::Png)).unwrap(), [string.as_str()]);
    assert!(qr_svg(&string).unwrap().starts_with("<svg "));
}

#[test]
fn long_text_runs_on_and_a_missing_character_is_reported() {
    let pdf = printed(&plan(1, &format!("漢 {}", "Wort ".repeat(4000))), Language::default());
    assert!(page_png(&pdf.value, 2, 10).is_ok());
    assert_eq!(pdf.diagnostics.iter().map(|found| found.code()).collect::<Vec<_>>(), ["missing-glyph"]);
}

#[test]
fn a_file_past_the_limits_is_refused_before_it_is_decoded() {
    let code = |file: &[u8]| scan(file).unwrap_err().diagnostics()[0].code();
    // Only the size of this picture exists, so it cannot have been decoded.
    let header = [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &8000_u32.to_be_bytes(), &8000_u32.to_be_bytes()].concat();
    assert_eq!(code(&header), "limit");

    let pdf = |pages: usize, more: &str| {
        let kids: String = (0..pages).map(|page| format!("{} 0 R ", page + 4)).collect();
        let objects: String = (0..pages)
            .map(|page| format!("{} 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]>>endobj\n", page + 4))
            .collect();
        format!("%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count {pages}/Kids[{kids}]>>endobj\n{more}{objects}trailer<</Root 1 0 R>>\n%%EOF").into_bytes()
    };
    assert_eq!([code(&pdf(50, "")), code(&pdf(51, ""))], ["no-code", "limit"]);
    assert_eq!(
        code(&pdf(1, "3 0 obj<</Subtype/Image/Width 9000/Height 9000/Length 0>>stream\n\nendstream endobj\n")),
        "limit"
    );
}
