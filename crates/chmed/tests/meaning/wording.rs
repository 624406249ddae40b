//! What a sentence knows about its dates and its document.

use serde_json::{Value, json};

use crate::support::*;

fn plan(posologies: Value) -> Value {
    json!({"medType": 1, "dt": "2026-03-02T09:00:00+01:00", "meds": [{"id": "Musterol", "idType": 1, "pos": posologies}]})
}

fn taper(to: &str) -> Value {
    let step = |amount| json!({"t": 1, "du": 2, "duU": 4, "po": {"t": 1, "ds": [amount, 0, 0, 0]}});
    json!({"dtFrom": TODAY, "dtTo": to, "unit": "tablet", "po": {"t": 5, "sos": [step(2), step(1)]}})
}

#[test]
fn a_sentence_knows_how_many_rounds_its_dates_hold() {
    let steps = "days 1 to 2: 2 tablets every morning; days 3 to 4: 1 tablet every morning";
    assert_eq!(said(taper("2026-03-05")), format!("From 2 to 5 March 2026 inclusive, {steps}"));
    assert_eq!(
        said(taper("2026-03-04")),
        format!("From 2 March 2026, {steps}; in any case only until 4 March 2026 inclusive")
    );
    assert_eq!(
        said(taper("2026-03-09")),
        format!(
            "In cycles of 4 days, from 2 March 2026, {steps}; then repeat the whole cycle, until 9 March 2026 inclusive"
        )
    );
}

#[test]
fn a_listing_gives_each_step_a_line_and_the_json_stays_on_one() {
    let plan = plan(json!([taper("2026-03-05")]));
    assert!(said(&plan).ends_with("\n  Days 3 to 4 (from 4 to 5 March 2026 inclusive): 1 tablet every morning"));
    assert!(!items(&plan)[0]["text"].as_str().unwrap().contains('\n'));
}

#[test]
fn only_is_said_where_the_product_has_no_other_dosage() {
    let on = |day| json!({"unit": "tablet", "po": {"t": 4, "cyDu": 1, "cyDuU": 5, "tdo": {"t": 4, "wds": [day], "tdo": {"t": 1, "do": {"t": 1, "a": 2}}}}});
    assert_eq!(items(plan(json!([on(5)])))[0]["text"], "Only once a week, on Friday: 2 tablets");
    assert_eq!(said(on(5)), "Once a week, on Friday: 2 tablets");
    assert!(said(plan(json!([on(5), on(2)]))).ends_with("Every Tuesday: 2 tablets\n  Every Friday: 2 tablets"));
    let mut twice = plan(json!([on(5)]));
    twice["meds"] = json!([twice["meds"][0], plan(json!([on(2)]))["meds"][0]]);
    assert!(!said(twice).contains("Only"));
}

#[test]
fn a_posology_that_ended_before_the_plan_was_written_says_so() {
    let until = |to| plan(json!([{"dtTo": to, "unit": "tablet", "po": {"t": 1, "ds": [1, 0, 0, 0]}}]));
    assert_eq!(["2026-03-01", "2026-03-02"].map(|to| items(until(to))[0]["ended"].clone()), [true, false]);
    assert!(said(until("2026-03-01")).contains("Ended, no longer to be used: 1 tablet"));
}

#[test]
fn a_side_is_named_unless_code_and_display_disagree() {
    let site = |display| {
        let site = json!({"coding": [{"system": "http://snomed.info/sct", "code": "89644007", "display": display}]});
        said_in("fr", with(daily(json!({})), json!({"site": site})))
    };
    assert!(site("Left ear structure").contains("dans l'oreille gauche"));
    assert!(site("Right ear").contains("Right ear") && !site("Right ear").contains("gauche"));
}
