//! Valid data that probably does not say what was meant, and the controls that must not be marked.

use serde_json::{Value, json};

use crate::support::*;

const NONE: [&str; 0] = [];

fn dated(doses: [u32; 4], from: &str, to: &str) -> Value {
    json!({"dtFrom": from, "dtTo": to, "unit": "tablet", "po": {"t": 1, "ds": doses}})
}

#[test]
fn one_product_twice_in_a_slot_is_a_doubt_in_every_format() {
    let first = dated([2, 0, 0, 0], "2026-03-02", "2026-03-05");
    let meeting = json!([first, dated([1, 0, 0, 0], "2026-03-05", "2026-03-08")]);
    assert_eq!(doubts(&meeting), ["doses-overlap"]);
    assert_eq!(doubts(converted("chmed16a", &meeting)), ["doses-overlap"]);
    assert_eq!(doubts(collection(["a", "b"].map(|id| order(id, daily(json!({})), json!({}))))), ["doses-overlap"]);

    for control in [
        dated([1, 0, 0, 0], "2026-03-06", "2026-03-08"),
        dated([0, 0, 1, 0], "2026-03-02", "2026-03-05"),
        with(first.clone(), json!({"inRes": true})),
    ] {
        assert_eq!(doubts(json!([first, control])), NONE, "{control}");
    }
    let once =
        json!({"unit": "tablet", "po": {"t": 4, "cyDuU": 4, "cyDu": 1, "tdo": {"t": 1, "do": {"t": 1, "a": 1}}}});
    assert_eq!(doubts(json!([once, once])), NONE);
}

#[test]
fn a_taper_whose_dates_reach_into_a_new_round_is_a_doubt() {
    let step = |amount| json!({"t": 1, "du": 2, "duU": 4, "po": {"t": 1, "ds": [amount, 0, 0, 0]}});
    let taper =
        |to| json!({"dtFrom": TODAY, "dtTo": to, "unit": "tablet", "po": {"t": 5, "sos": [step(3), step(2), step(1)]}});
    assert_eq!(doubts(taper("2026-03-07")), NONE);
    assert_eq!(doubts(taper("2026-03-08")), ["course-restarts"]);
}

#[test]
fn timings_that_cannot_be_meant_are_doubts() {
    for (repeat, expected) in [
        (
            json!({"frequency": 3, "period": 1, "periodUnit": "d", "duration": 1, "durationUnit": "wk"}),
            "duration-too-long",
        ),
        (json!({"frequency": 1, "period": 1, "periodUnit": "s"}), "too-frequent"),
        (json!({"when": ["PC"]}), "which-meal"),
        (json!({"when": ["MORN"], "timeOfDay": ["07:00:00"]}), "time-beside-segment"),
        (json!({"when": ["EVE"], "boundsPeriod": {"end": "2026-03-09T00:00:00+01:00"}}), "end-at-midnight"),
    ] {
        assert_eq!(doubts(tablet(repeat)), [expected]);
    }
    assert_eq!(doubts(daily(json!({"duration": 12, "durationUnit": "h"}))), NONE);
    let weekly = json!({"Unit": "STK", "Pos": [{"DtFrom": TODAY, "CyDu": 1_209_600, "D": [0, 0, 1, 0]}]});
    assert_eq!(doubts(weekly), ["cycle-beside-daily"]);
}

#[test]
fn doses_under_different_conditions_are_not_summed() {
    let if_above = |amount, words| with(at(amount, "ACM"), json!({"additionalInstruction": [{"text": words}]}));
    let scale = json!([if_above(4, "if glucose is above 8"), if_above(6, "if glucose is above 12")]);
    assert_eq!((total(&scale, TODAY, 1), doubts(&scale)), (0.0, vec!["alternative-doses"]));
}

#[test]
fn an_old_course_with_no_start_is_marked_on_the_calendar() {
    let course = |issued| order("a", daily(json!({"boundsDuration": ucum(5, "d")})), json!({"authoredOn": issued}));
    assert_eq!(scheduled(course("2021-06-01"), TODAY, 7)["items"][0]["doubts"], json!(["start-assumed"]));
    assert_eq!(scheduled(course("2026-02-27"), TODAY, 7)["items"][0]["doubts"], json!([]));
}

#[test]
fn a_maximum_sees_rates_and_counts_of_doses() {
    let infusion = |hours| {
        json!({"timing": {"repeat": {"count": 1, "duration": hours, "durationUnit": "h"}}, "maxDosePerAdministration": ucum(100, "mg"),
            "doseAndRate": [{"rateRatio": {"numerator": ucum(25, "mg"), "denominator": ucum(1, "h")}}]})
    };
    assert_eq!([4, 5].map(|hours| doubts(infusion(hours)).len()), [0, 1]);
    let limit = json!({"maxDosePerPeriod": {"numerator": {"value": 3, "unit": "dose"}, "denominator": ucum(1, "d")}});
    assert_eq!([3, 4].map(|times| doubts(with(daily(json!({"frequency": times})), limit.clone())).len()), [0, 1]);
}

#[test]
fn the_mark_is_shown_in_the_language() {
    let doubtful = order("a", tablet(json!({"when": ["AC"]})), json!({}));
    for language in ["de", "fr", "it", "en", "pl"] {
        assert!(said_in(language, &doubtful).contains("(!)"));
        assert!(!said_in(language, order("a", at(1, "MORN"), json!({}))).contains("(!)"));
    }
}
