//! Dosages as people type them, and the words beside a structure.

use chmed::{Document, Format, ReadOptions, Regimen, Style, TextOptions, calendar::Window};
use serde_json::json;

use crate::support::*;

pub fn typed(language: &str, text: &str) -> Result<Document, chmed::Error> {
    read_as(format!("text-{language}").parse().unwrap(), text)
}

/// Each line of the table is `language | text | our English sentence, or ! and the word that is pointed at`.
#[test]
fn texts_are_read_whole_or_declined() {
    let mut faults = Vec::new();
    for line in include_str!("typed.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [language, text, expected] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let found = match typed(language, text) {
            Ok(document) => {
                document.sentences(&TextOptions::in_language("en".parse().unwrap())).unwrap().texts().concat()
            }
            Err(_) if expected == "!" => continue,
            Err(error) => format!("! {}", &text[error.findings()[0].span().unwrap()]),
        };
        if found != expected {
            faults.push(format!("{text}  =>  {found}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_everyday_sentence_of_ours_is_read_back() {
    let mut faults = Vec::new();
    for line in include_str!("../../../../xtask/cases/everyday.txt").lines().skip(1) {
        let source = read(line.rsplit_once("| |").unwrap().1);
        let regimens = |document: &Document| -> Vec<Regimen> {
            document.items().iter().filter_map(|item| item.regimen().cloned()).collect()
        };
        for (language, style) in
            ["de", "fr", "it", "en", "pl"].into_iter().flat_map(|tag| [(tag, Style::Patient), (tag, Style::Compact)])
        {
            let mut options = TextOptions::in_language(language.parse().unwrap());
            options.style = style;
            let sentence = source.sentences(&options).unwrap().texts().concat();
            let window = Window::new(day("2027-02-01"), 120);
            match typed(language, &sentence)
                .map(|read| chmed::calendar::first_difference(&regimens(&source), &regimens(&read), window))
            {
                Ok(Ok(None)) => {}
                other => faults.push(format!("{sentence}  =>  {other:?}")),
            }
        }
    }
    faults.dedup();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_daily_total_is_supplied_and_has_no_intakes() {
    for (text, least, most) in
        [("80 mg a day", 800, 800), ("1-2 daily", 10, 20), ("take 2 to 3 tablets per day", 20, 30)]
    {
        let fhir = convert_read(&typed("en", text).unwrap(), Format::FhirR4, |_| ()).unwrap();
        let need = supplied(&fhir, TODAY, 10)["items"][0].clone();
        assert_eq!([&need["min"], &need["max"]], [least, most], "{text}");
        assert_eq!(scheduled(&fhir, TODAY, 10)["intakes"], json!([]));
    }
}

#[test]
fn a_long_text_is_refused_and_text_is_never_detected() {
    assert_eq!(typed("de", &"1-0-1 ".repeat(400)).unwrap_err().findings()[0].code(), "limit");
    assert_eq!(codes("1-0-1"), ["unknown-format"]);
}

#[test]
fn free_text_in_a_document_is_read_only_on_request() {
    let mut options = ReadOptions::default();
    options.reads_text = true;
    let old = |instruction| json!({"Patient": {"Lng": "de"}, "Medicaments": [{"Unit": "STK", "AppInstr": instruction, "Pos": [{"DtFrom": TODAY}]}]});
    for (document, expected) in [
        (
            json!({"po": {"t": 2, "text": "1-0-1"}, "unit": "tablet"}),
            "Every day, 1 tablet in the morning and 1 tablet in the evening",
        ),
        (old("kühl lagern[Dosis: 2x tgl. 1]"), "1 piece twice a day, from 2 March 2026. Note: kühl lagern"),
        (order("a", json!({"text": "1 capsule tds"}), json!({})), "1 capsule 3 times a day"),
        (order("a", json!({"patientInstruction": "1 gélule le soir"}), json!({})), "1 capsule every evening"),
        (json!({"dosageInstruction": "3x1 tabl."}), "1 tablet 3 times a day"),
    ] {
        let read = chmed::read_with(document.to_string(), &options).unwrap();
        assert_eq!(read.sentences(&TextOptions::in_language("en".parse().unwrap())).unwrap().texts(), [expected]);
        assert!(read.items()[0].source.is_read && !read.items()[0].source.texts.is_empty());
        assert_eq!(total(&document, TODAY, 1), 0.0);
    }
}

#[test]
fn words_that_say_something_else_than_the_structure_are_a_doubt() {
    let noted = |note| doubts(json!({"po": {"t": 1, "ds": [1, 0, 0, 0]}, "unit": "tablet", "appInstr": note}));
    for note in [
        "montags",
        "1x pro Woche",
        "le mardi",
        "Nüchtern einnehmen. Nur sonntags!",
        "2 Tabletten morgens",
        "für 5 Tage",
        "bei Bedarf",
        "abends",
        "jeden 2. Tag",
    ] {
        assert_eq!(noted(note), ["text-differs"], "{note}");
    }
    for note in [
        "täglich",
        "morgens nüchtern",
        "1-0-0",
        "vor dem Frühstück",
        "Blutbild montags",
        "nicht am Abend",
        "1 Tbl. tgl.",
    ] {
        assert_eq!(noted(note), [""; 0], "{note}");
    }
    let repeated = order("a", with(at(2, "MORN"), json!({"text": "Take two tablets every morning"})), json!({}));
    assert!(!said(&repeated).contains("Take two"));
    assert_eq!(items(&repeated)[0]["sourceTexts"], json!(["Take two tablets every morning"]));
}
