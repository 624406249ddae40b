//! What a release wrote opens whole. The files are never written again.
#![allow(clippy::unwrap_used)]

mod support;

use chmed::Format;
use support::*;

#[test]
fn what_the_first_release_wrote_gives_back_its_source() {
    let stored = |name| fixture_bytes(&format!("released/9c12813/{name}"));
    for (name, source, format) in [
        ("plan-fhir-stu3.json", "plan.json", Format::Chmed23a),
        ("plan-fhir-r4.json", "plan.json", Format::Chmed23a),
        ("plan-fhir-r5.json", "plan.json", Format::Chmed23a),
        ("plan-fhir-r6.json", "plan.json", Format::Chmed23a),
        ("plan.txt", "plan.json", Format::Chmed23a),
        ("plan.pdf", "plan.json", Format::Chmed23a),
        ("prescription-fhir-r4.xml", "prescription.json", Format::Chmed23a),
        ("plan-chmed16a.txt", "plan-chmed16a.json", Format::Chmed16a),
        ("plan-chmed16a-fhir-r4.json", "plan-chmed16a.json", Format::Chmed16a),
        ("plan-chmed16a-in-chmed23a.json", "plan-chmed16a.json", Format::Chmed16a),
    ] {
        let document = chmed::read(stored(name)).unwrap();
        assert!(document.items().iter().all(|item| item.doubts.is_empty() && !item.is_broken()), "{name}");
        let mut opened = parsed(&convert_read(&document, format, |_| ()).unwrap());
        let source: serde_json::Value = serde_json::from_slice(&stored(source)).unwrap();
        if name == "plan-chmed16a-in-chmed23a.json" {
            // ChMed23A required an identifier, which was supplied then.
            assert_eq!(opened["Patient"].as_object_mut().unwrap().remove("Ids").unwrap()[0]["Val"], "80756");
        }
        if format == Format::Chmed16a && name != "plan-chmed16a.txt" {
            // Taking times are now said in words too, for programs that do not read them.
            for medicament in opened["Medicaments"].as_array_mut().unwrap() {
                if medicament["AppInstr"].as_str().is_some_and(|words| words.starts_with("[Dosis: ")) {
                    assert!(medicament["Pos"][0]["TT"].is_array());
                    medicament.as_object_mut().unwrap().remove("AppInstr");
                }
            }
        }
        // FHIR gives back the listed spelling of a unit, and states the default cycle of a maximum.
        let spelled =
            |plan: &serde_json::Value| plan.to_string().replace("\"STK\"", "\"Stk\"").replace("\"CyDu\":86400,", "");
        assert_eq!(spelled(&opened), spelled(&source), "{name}");
    }
}
