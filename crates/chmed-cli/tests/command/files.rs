//! Files as people save them, strings as scanners type them, and the files that are written.

use std::fs;

use crate::{DAILY, chmed, fixture};

fn in_folder(test: impl FnOnce(&dyn Fn(&str) -> String)) {
    let folder = tempfile::tempdir().unwrap();
    test(&|name| folder.path().join(name).to_str().unwrap().to_owned());
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    for name in
        ["plan.json", "plan-chmed16a.json", "plan-chmed16a.txt", "plan-fhir-r4.json", "taper-stu3.xml", "erecepta.json"]
    {
        let text = fixture(name);
        // The letters of the Polish fixture, in Windows-1250.
        let byte = |c| "łćą".chars().position(|polish| polish == c).map_or(c as u8, |index| b"\xB3\xE6\xB9"[index]);
        let saved = [
            format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(byte).collect(),
        ];
        for bytes in saved {
            assert_eq!(chmed("text", bytes).out, chmed("text", &text).out, "{name}");
        }
    }
}

#[test]
fn numbers_in_quotes_and_blanks_are_read_with_a_warning() {
    for (name, clean, loose) in [
        ("plan.json", "[1, 0, 0.5, 0]}", r#"["1", 0, "0,5", 0]}, "dtTo": "", "appInstr": null"#),
        ("plan-chmed16a.json", "[1.5, 0, 0, 0]", r#"["1,5", null, "", 0], "TT": [null], "DtTo": """#),
        ("taper.json", r#""value": 40,"#, r#""value": "40,0", "comparator": "", "id": null,"#),
        ("erecepta.json", r#""quantity": 0.5"#, r#""quantity": "0,5""#),
    ] {
        let ran = chmed("text", fixture(name).replace(clean, loose));
        assert!(ran.err.contains("warning[loose-type]"), "{name}: {}", ran.err);
        assert_eq!((ran.status, ran.out), (0, chmed("text", fixture(name)).out));
    }
    assert_eq!(chmed("schedule --start 31.01.2026", DAILY).out, chmed("schedule --start 2026-01-31", DAILY).out);
}

#[test]
fn a_string_may_come_in_any_case_with_breaks_and_no_padding() {
    let string = chmed("convert plan.json --to chmed23a --encode", "").out;
    assert_eq!(string, chmed("convert --to chmed23a --encode", &string).out);
    let (first, second) = string.trim().trim_end_matches('=').strip_prefix("CHMED23A.").unwrap().split_at(101);
    let plan = chmed("convert plan.json --to chmed23a", "").json();
    for typed in [format!(" chMed23a.{first}\r\n {second}"), format!("CHMED23A.2/2.{second}\nchmed23a.1/2.{first}")] {
        assert_eq!(chmed("decode", typed).json(), plan);
    }
    in_folder(|path| {
        fs::write(path("1"), format!("CHMED23A.1/2.{first}")).unwrap();
        fs::write(path("2"), format!("CHMED23A.2/2.{second}")).unwrap();
        assert_eq!(chmed(&format!("decode {} {}", path("2"), path("1")), "").json(), plan);
    });
    let url = chmed("text rules/signature-not-checked.txt", "");
    assert!(url.err.contains("signature") && url.out == chmed("text plan-chmed16a.json", "").out);
}

#[test]
fn names_come_from_a_list_as_a_spreadsheet_saves_it() {
    in_folder(|path| {
        let named = |list: &[u8]| {
            fs::write(path("list.csv"), list).unwrap();
            chmed(&format!("text plan.json --format json --products {}", path("list.csv")), "")
        };
        for list in [
            "\u{FEFF}Lager März;;\r\n\r\nid;name;Preis\r\n07680000000014;Müster 0,5 g;3,20\r\n;;\r\n".as_bytes(),
            b"sep=,\nname,GTIN\n\"M\xFCster 0,5 g\",7680000000014\n",
            "7680000000014\tMüster 0,5 g".as_bytes(),
        ] {
            assert_eq!(named(list).json()["items"][0]["medicament"], "Müster 0,5 g");
        }
        assert!(named(b"7680000000014,Muster 0,5 g").err.contains("quotes"));
        assert!(named(b"7680000000014;A\n7680000000014;B").err.contains("list.csv:2:1"));
    });
    assert!(chmed("text plan.json", "").out.contains("GTIN 7680000000014"));
}

#[test]
fn a_failed_output_leaves_the_old_file_whole() {
    in_folder(|path| {
        fs::write(path("old"), "old").unwrap();
        for call in [
            "convert --to erecepta",
            "convert --to erecepta --format json",
            "text missing.json",
            "text --format json rules/json-syntax.json",
            "text --lines plan.json missing.json",
        ] {
            assert_ne!(chmed(&format!("{call} -o {}", path("old")), DAILY).status, 0);
            assert_eq!(fs::read_to_string(path("old")).unwrap(), "old", "{call}");
        }
        assert_eq!(chmed(&format!("text --style compact -o {}", path("old")), DAILY).status, 0);
        assert_eq!(
            (fs::read_to_string(path("old")).unwrap().as_str(), fs::read_dir(path("")).unwrap().count()),
            ("1-0-½-0 tablets\n", 1)
        );
    });
}

#[test]
fn a_scan_is_printed_in_another_language_and_holds_the_same_plan() {
    in_folder(|path| {
        assert_eq!(chmed(&format!("qr plan-chmed16a.txt -o {}", path("scan.png")), "").status, 0);
        assert_eq!(chmed(&format!("print {} --lang it -o {}", path("scan.png"), path("piano.pdf")), "").status, 0);
        assert_eq!(chmed(&format!("decode {}", path("piano.pdf")), "").out, chmed("decode plan-chmed16a.txt", "").out);
    });
}
