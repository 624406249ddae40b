//! Needs worked out on paper, and the readings that the vendor's text leaves open.
#![allow(clippy::unwrap_used)]

use chmed_erecepta::{Prescription, read};
use chmed_model::{Regimen, chmed23a::Posology};

fn sequence(days: u32, hours: u32, frequency: u32, dose: &str) -> String {
    let dose = match dose.split_once('-') {
        Some((low, high)) => format!(
            r#""doseRange":{{"low":{{"quantity":{low},"unit":"tabl."}},"high":{{"quantity":{high},"unit":"tabl."}}}}"#
        ),
        None => format!(r#""doseQuantity":{{"quantity":{dose},"unit":"tabl."}}"#),
    };
    format!(
        r#"{{"duration":{{"quantity":{days},"unit":"d"}},"period":{{"quantity":{hours},"unit":"h"}},"frequency":{frequency},{dose}}}"#
    )
}

fn prescription(sequences: &[String], repeats: u32, packs: u32) -> String {
    format!(
        r#"{{"medication":{{"package":{{"quantity":24,"unit":"tabl."}}}},"dosage":[{}],"dosageRepeat":{repeats},"dispenseRequest":{{"quantity":{packs}}}}}"#,
        sequences.join(",")
    )
}

/// The least, the most, and the packs.
fn need(text: &str) -> (u64, u64, u64) {
    let prescription: Prescription = text.parse().unwrap();
    let need = prescription.need().unwrap().remove(0);
    (
        need.min.unwrap().whole().unwrap(),
        need.max.unwrap().whole().unwrap(),
        need.packs(prescription.pack_size(need.unit.as_ref()).unwrap()).unwrap(),
    )
}

fn findings(text: &str) -> Vec<String> {
    read(text).unwrap().diagnostics.iter().map(|found| format!("{}: {}", found.code(), found.message())).collect()
}

const SPLIT: &str = r#"{"duration":{"quantity":7,"unit":"d"},"period":{"quantity":1,"unit":"d"},"dosage":[
    {"when":[{"code":"MORN"}],"doseQuantity":{"quantity":1,"unit":"tabl."}},
    {"when":[{"code":"EVE"},{"code":"ICV"}],"doseQuantity":{"quantity":2,"unit":"tabl."}}]}"#;

fn cycle() -> [String; 3] {
    [sequence(5, 24, 3, "1"), sequence(2, 24, 1, "0"), sequence(7, 24, 1, "1")]
}

#[test]
fn sequences_add_up() {
    assert_eq!(need(&prescription(&[sequence(32, 24, 3, "1")], 0, 4)), (96, 96, 4));
    assert_eq!(need(&prescription(&[sequence(7, 8, 1, "1"), sequence(13, 24, 2, "1")], 0, 2)), (47, 47, 2));
}

#[test]
fn a_second_code_narrows_the_first_and_packs_cover_the_top_of_a_range() {
    assert_eq!(need(&prescription(&[SPLIT.into(), sequence(10, 24, 2, "1-2")], 0, 3)), (41, 61, 3));
}

#[test]
fn repeats_count_the_additional_cycles() {
    assert_eq!(need(&prescription(&cycle(), 3, 3)), (88, 88, 4));
    assert_eq!(
        findings(&prescription(&cycle(), 3, 3)),
        ["packs-short: 16 tablets short: the scheme needs 88 and 72 are prescribed; it takes 4 packs"]
    );
    assert_eq!(need(&prescription(&cycle(), 4, 5)), (110, 110, 5));
    assert_eq!(findings(&prescription(&cycle(), 4, 5)), [""; 0]);
}

#[test]
fn doses_in_several_units_share_the_packs() {
    let whole_pack = r#"{"period":{"quantity":1,"unit":"wk"},"doseQuantity":{"quantity":1,"unit":"{op.}"}}"#.to_owned();
    assert!(findings(&prescription(&[sequence(20, 24, 1, "1"), whole_pack], 0, 1))[0].contains("20 tablets short"));
    assert_eq!(need(&prescription(&[sequence(1, 24, 1, "1")], 2_399_999, 1)), (2_400_000, 2_400_000, 100_000));
}

#[test]
fn thirds_are_thirds() {
    assert_eq!(need(&prescription(&[sequence(72, 24, 1, "0.33333")], 0, 1)), (24, 24, 1));
    assert_eq!(need(&prescription(&[sequence(36, 24, 1, "0.66666")], 0, 1)), (24, 24, 1));
}

#[test]
fn packs_last_one_period_unless_told_otherwise_and_a_month_is_thirty_days() {
    let packs = r#"{"dosage":[{"duration":{"quantity":60,"unit":"d"},"period":{"quantity":1,"unit":"mo"},"doseQuantity":{"quantity":2,"unit":"{op.}"}},
        {"period":{"quantity":3,"unit":"wk"},"doseQuantity":{"quantity":1,"unit":"{op.}"}}]}"#;
    assert_eq!(need(packs), (5, 5, 5));
}

#[test]
fn a_pack_holds_its_containers_times_their_content() {
    let syringes = |dose| {
        format!(
            r#"{{"medication":{{"package":{{"quantity":0.5,"unit":"ml"}},"superContent":{{"quantity":6,"unit":"amp.-strzyk."}}}},
            "dosage":[{{"duration":{{"quantity":8,"unit":"d"}},"period":{{"quantity":1,"unit":"d"}},"doseQuantity":{dose}}}]}}"#
        )
    };
    assert_eq!(need(&syringes(r#"{"quantity":0.5,"unit":"ml"}"#)), (4, 4, 2));
    assert_eq!(need(&syringes(r#"{"quantity":1,"unit":"amp.-strzyk."}"#)), (8, 8, 2));
}

#[test]
fn an_error_breaks_only_its_own_prescription() {
    let (sound, broken) =
        (prescription(&cycle(), 0, 1), prescription(&cycle(), 0, 1).replace(r#""frequency":3"#, r#""frequency":2.5"#));
    let text = format!(r#"{{"erecepta":[{broken},{sound}],"own":{{"x":1.50}}}}"#);
    let document = read(&text).unwrap().value;
    assert_eq!(document.overview().items.iter().map(|item| item.is_broken()).collect::<Vec<_>>(), [true, false]);
    assert_eq!(document.to_value(), text.parse().unwrap());
}

fn scheme(regimen: &Regimen) -> Result<String, String> {
    Prescription::from_regimens(&[regimen], &|_| String::new())
        .map(|written| written.value.to_string())
        .map_err(|refusal| refusal.to_string())
}

#[test]
fn cycles_survive_as_dates_and_come_back_as_cycles() {
    let mut regimen = prescription(&cycle(), 3, 4).parse::<Prescription>().unwrap().regimen().unwrap().unwrap();
    assert_eq!(Posology::from_regimen(&regimen).unwrap_err().diagnostics()[0].code(), "start-needed");
    regimen.assume_start("2026-03-02".parse().unwrap());
    let [posology] = &Posology::from_regimen(&regimen).unwrap().value[..] else { panic!() };
    // Four cycles of 14 days.
    assert_eq!(posology.bounds.end.as_ref().unwrap().as_str(), "2026-04-26");
    let returned: Prescription = scheme(&posology.regimen()).unwrap().parse().unwrap();
    assert_eq!((returned.sequences.len(), returned.repeats.unwrap().0), (3, 3));
}

#[test]
fn what_a_scheme_cannot_say_is_refused_by_name() {
    let dated = |rest: &str| {
        format!(r#"{{"dtFrom":"2026-03-02","dtTo":"2026-03-08",{rest}}}"#).parse::<Posology>().unwrap().regimen()
    };
    let refusal = |rest| scheme(&dated(rest)).unwrap_err();
    assert!(
        refusal(r#""po":{"t":4,"cyDu":1,"cyDuU":4,"tdo":{"t":2,"ts":[{"dt":"08:00","do":{"t":1,"a":1}}]}}"#)
            .contains("clock times")
    );
    assert!(
        refusal(r#""po":{"t":4,"cyDu":1,"cyDuU":5,"tdo":{"t":4,"wds":[1],"tdo":{"t":1,"do":{"t":1,"a":1}}}}"#)
            .contains("weekdays")
    );
    assert!(
        refusal(r#""po":{"t":5,"sos":[{"t":1,"du":12,"duU":3,"po":{"t":1,"ds":[1,0,0,0]}}]}"#)
            .contains("shorter than a day")
    );
    assert!(refusal(r#""inRes":true,"po":{"t":1,"ds":[1,0,0,0]}"#).contains("as-needed"));
    assert!(
        scheme(&r#"{"po":{"t":1,"ds":[1,0,0,0]}}"#.parse::<Posology>().unwrap().regimen())
            .unwrap_err()
            .contains("no end")
    );
}
