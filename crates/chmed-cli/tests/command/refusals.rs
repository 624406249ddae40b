//! Bad input, wrong calls and limits.

use std::io::Write;

use base64::Engine;
use serde_json::json;

use crate::{DAILY, chmed, command, fixture};

#[test]
fn bad_input_gets_a_message_with_its_place() {
    let cases = [
        ("{\"po\": {\n \"t\": 1,, }}", "json-syntax", "2:9"),
        (r#"{"po": {"t": 9}}"#, "unknown-code", "1:14"),
        (r#"{"po": {"t": 1, "ds": [1, 0, 1]}}"#, "daily-length", "1:23"),
        (r#"{"po": {"t": 1, "ds": [1e400, 0, 1, 0]}}"#, "number-range", "1:24"),
        ("", "empty-input", "1:1"),
        ("Take two", "unknown-format", "1:1"),
        ("<Dosage>\n<text></Dosage>", "xml-syntax", "2:7"),
    ];
    for (input, code, place) in cases {
        for call in ["text", "validate", "convert --to fhir-r4", "schedule", "supply"] {
            let ran = chmed(call, input);
            assert!(
                ran.status == 1
                    && ran.err.contains(&format!("error[{code}]"))
                    && ran.err.contains(&format!("<stdin>:{place}")),
                "{call}: {}",
                ran.err
            );
        }
    }
}

#[test]
fn one_run_gives_every_finding() {
    let ran = chmed(
        "validate --format json",
        r#"{"dtFrom":"x","relMeal":"soon","po":{"t":4,"cyDu":0,"cyDuU":9,"tdo":{"t":4,"wds":[8,1,1],"tdo":{"t":1}}}}"#,
    );
    let paths: Vec<_> =
        ran.json()["diagnostics"].as_array().unwrap().iter().map(|found| found["path"].clone()).collect();
    assert_eq!(
        paths,
        ["/dtFrom", "/relMeal", "/po/cyDu", "/po/cyDuU", "/po/tdo/wds/0", "/po/tdo/wds/2", "/po/tdo/tdo/do"]
    );
    assert_eq!((ran.status, &ran.json()["valid"], ran.err.as_str()), (1, &json!(false), ""));
}

#[test]
fn an_error_blocks_only_what_it_touches() {
    let lacking = fixture("plan.json").replacen(r#""autoMed": false,"#, "", 1);
    assert_eq!(
        ["text", "convert --to chmed23a", "convert --to fhir-r4", "validate"].map(|call| chmed(call, &lacking).status),
        [0, 0, 0, 1]
    );

    let broken = fixture("plan.json").replace("[1, 0, 0.5, 0]", "[1, 0, 0.5]");
    let text = chmed("text --format json", &broken);
    assert_eq!(
        (text.status, text.json()["items"][0]["text"].is_null(), text.json()["items"][1]["text"].is_string()),
        (1, true, true)
    );
    assert!(
        chmed("text --lang en", &broken).out.contains("(!)")
            && chmed("schedule --lang en", &broken).out.contains("(!)")
    );
    let converted = chmed("convert --to fhir-r4", &broken);
    assert_eq!((converted.status, converted.out.as_str()), (1, ""));
}

#[test]
fn strict_fails_on_warnings() {
    assert_eq!(
        ["validate", "validate --strict"].map(|call| chmed(call, fixture("rules/all-doses-zero.json")).status),
        [0, 1]
    );
}

#[test]
fn a_wrong_call_or_a_missing_file_is_status_two() {
    for (call, cause) in [
        ("text missing.json", "cannot read missing.json"),
        ("text --lang rm", "en, de, fr, it, pl"),
        ("schedule --start 01/02/2026", "ambiguous"),
        ("supply --stock 1,000", "decimals or thousands"),
        ("supply plan.json --days 7 --pack-size 30", "say which one"),
        ("convert --to chmed23a --xml", "--xml is for"),
        ("qr -o plan.gif", ".png or .svg"),
        ("explain tim-99", "did you mean `tim-9`"),
    ] {
        let ran = chmed(call, DAILY);
        assert!(ran.status == 2 && ran.err.contains(cause), "{call}: {}", ran.err);
    }
}

#[test]
fn every_limit_is_named() {
    let mut zipper = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipper.write_all(&vec![b' '; (8 << 20) + 1]).unwrap();
    let bomb = format!("CHMED23A.{}", base64::prelude::BASE64_STANDARD.encode(zipper.finish().unwrap()));
    let every_second = r#"{"t":4,"cyDu":1,"cyDuU":1,"tdo":{"t":1,"do":{"t":1,"a":1}}}"#;
    for (call, input, limit) in [
        ("text", " ".repeat((64 << 20) + 1), "64 MiB"),
        ("decode", bomb, "8 MiB"),
        ("text", "[".repeat(100_000), "limit of 128"),
        ("text", "<Bundle>".repeat(100_000), "limit of 128"),
        ("schedule --days 3653", every_second.into(), "1,000,000 intakes"),
    ] {
        let ran = chmed(call, input);
        assert!(ran.status == 1 && ran.err.contains("error[limit]") && ran.err.contains(limit), "{limit}: {}", ran.err);
    }
}

#[test]
fn text_stays_text() {
    let hostile = fixture("plan.json")
        .replace("Kühlgel", r"=HYPERLINK(1)\u001b[2J\r\nBEGIN:VEVENT\u009b")
        .replace(r#""medType""#, r#""x\u001b":1,"medType""#);
    for call in [
        "text",
        "text --format json",
        "validate",
        "convert --to fhir-r4",
        "schedule",
        "schedule --format csv",
        "schedule --format ics",
        "supply --days 1",
    ] {
        let ran = chmed(&format!("{call} --start 2026-03-02"), &hostile);
        assert!(ran.status == 0 && !(ran.out + &ran.err).contains(['\u{1b}', '\u{9b}']), "{call}");
    }
    assert!(chmed("schedule --format csv --start 2026-03-02", &hostile).out.contains(",'=HYPERLINK(1)"));
    let calendar = chmed("schedule --format ics --start 2026-03-02", &hostile).out;
    assert_eq!(calendar.matches("\nBEGIN:VEVENT").count(), calendar.matches("\nEND:VEVENT").count());
    assert!(chmed("convert --to fhir-r4 --xml", &hostile).err.contains("control character"));
}

#[test]
fn findings_never_show_a_patients_details() {
    let line = fixture("plan.json").split_whitespace().collect::<String>();
    for input in [
        line.replace(r#""gender":2"#, r#""gender":"#),
        line.replace(r#""bdt":"1948-07-19""#, r#""bdt":"19.07.1948""#),
        line.replace(r#""gender":2,"#, ""),
    ] {
        let ran = chmed("validate", input);
        assert!(
            ran.status == 1
                && ["Vreni", "Beispiel", "1948", "Musterweg"].iter().all(|detail| !ran.err.contains(detail)),
            "{}",
            ran.err
        );
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let is_coloured = |variables: &[(&str, &str)]| {
        command("validate rules/daily-length.json")
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert_eq!(
        [
            is_coloured(&[]),
            is_coloured(&[("CLICOLOR_FORCE", "1")]),
            is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
        ],
        [false, true, false]
    );
}
