use proptest::prelude::*;
use serde_json::Value;

use crate::{chmed, generate, json, regimens, seeded};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_document_is_written_as_it_was_read(document in prop_oneof![generate::posology(), generate::chmed16a(), generate::erecepta()]) {
        let format = if document.get("po").is_some() { "chmed23a" } else if document.get("Pos").is_some() { "chmed16a" } else { "erecepta" };
        prop_assert_eq!(json(&chmed(&format!("convert --to {format}"), document.to_string()).unwrap()), document);
    }

    #[test]
    fn a_posology_returns_from_fhir(posology in generate::posology(), call in prop::sample::select(vec!["r4", "r4 --lang fr", "r5 --xml", "r6"])) {
        let fhir = chmed(&format!("convert --to fhir-{call}"), posology.to_string()).unwrap();
        prop_assert!(chmed("validate", &fhir).is_ok(), "{fhir}");
        prop_assert_eq!(chmed("convert --to chmed23a", &fhir).map(|returned| json(&returned)), Ok(posology));
    }

    #[test]
    fn fhir_returns_from_xml_and_from_every_version_that_holds_it(part in generate::fhir()) {
        prop_assume!(regimens(&part.to_string()).is_some());
        for version in ["stu3", "r4", "r5", "r6"] {
            let Ok(there) = chmed(&format!("convert --from fhir-r5 --to fhir-{version}"), part.to_string()) else {
                prop_assert!(version == "stu3" || version == "r4");
                continue;
            };
            let own = format!("convert --from fhir-{version} --to fhir-{version}");
            prop_assert_eq!(json(&chmed(&own, chmed(&format!("{own} --xml"), &there).unwrap()).unwrap()), json(&there));
            prop_assert_eq!(json(&chmed("convert --to fhir-r5", &there).unwrap()), part.clone(), "{}", there);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_plan_returns_from_a_bundle(posologies in prop::collection::vec(generate::posology(), 0..3), is_prescription: bool) {
        let mut plan: Value = json(if is_prescription { include_str!("../../../../fixtures/prescription.json") } else { include_str!("../../../../fixtures/plan.json") });
        plan["meds"][1] = plan["meds"][0].clone();
        plan["meds"][1]["exts"] = serde_json::json!([{"nm": "box", "val": "3", "schema": "own"}]);
        if !posologies.is_empty() {
            plan["meds"][0]["pos"] = posologies.into();
        }
        for version in ["r4", "r5 --xml"] {
            let bundle = chmed(&format!("convert --to fhir-{version}"), plan.to_string()).unwrap();
            prop_assert_eq!(json(&chmed("convert --to chmed23a", bundle).unwrap()), plan.clone());
        }
    }
}
