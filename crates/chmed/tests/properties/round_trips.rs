use chmed::{Format, Spelling, Strictness};
use proptest::prelude::*;
use serde_json::Value;

use crate::{generate, regimens, seeded, support::*};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_document_is_written_as_it_was_read(document in prop_oneof![generate::posology(), generate::chmed16a(), generate::erecepta()]) {
        let format = if document.get("po").is_some() { "chmed23a" } else if document.get("Pos").is_some() { "chmed16a" } else { "erecepta" };
        prop_assert_eq!(converted(format, &document), document);
    }

    #[test]
    fn a_posology_returns_from_fhir(posology in generate::posology(), (format, language, spelling) in prop::sample::select(vec![
        (Format::FhirR4, "", Spelling::Json), (Format::FhirR4, "fr", Spelling::Json), (Format::FhirR5, "", Spelling::Xml), (Format::FhirR6, "", Spelling::Json),
    ])) {
        let fhir = convert(&posology, format, |options| (options.language, options.spelling) = (language.parse().ok(), spelling)).unwrap();
        prop_assert!(read(&fhir).validate(Strictness::Errors).is_valid, "{fhir}");
        prop_assert_eq!(converted("chmed23a", &fhir), posology);
    }

    #[test]
    fn fhir_returns_from_xml_and_from_every_version_that_holds_it(part in generate::fhir()) {
        prop_assume!(regimens(&part.to_string()).is_some());
        for version in [Format::FhirStu3, Format::FhirR4, Format::FhirR5, Format::FhirR6] {
            let Ok(there) = convert_read(&read_as(Format::FhirR5, &part).unwrap(), version, |_| ()) else {
                prop_assert!(version == Format::FhirStu3 || version == Format::FhirR4);
                continue;
            };
            let respelled = |text: &str, spelling| convert_read(&read_as(version, text).unwrap(), version, |options| options.spelling = spelling).unwrap();
            prop_assert_eq!(parsed(&respelled(&respelled(&there, Spelling::Xml), Spelling::Json)), parsed(&there));
            prop_assert_eq!(converted("fhir-r5", &there), part.clone(), "{}", there);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_plan_returns_from_a_bundle(posologies in prop::collection::vec(generate::posology(), 0..3), is_prescription: bool) {
        let mut plan: Value = parsed(&fixture(if is_prescription { "prescription.json" } else { "plan.json" }));
        plan["meds"][1] = plan["meds"][0].clone();
        plan["meds"][1]["exts"] = serde_json::json!([{"nm": "box", "val": "3", "schema": "own"}]);
        if !posologies.is_empty() {
            plan["meds"][0]["pos"] = posologies.into();
        }
        for (version, spelling) in [(Format::FhirR4, Spelling::Json), (Format::FhirR5, Spelling::Xml)] {
            let bundle = convert(&plan, version, |options| options.spelling = spelling).unwrap();
            prop_assert_eq!(converted("chmed23a", bundle), plan.clone());
        }
    }
}
