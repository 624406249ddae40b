use chmed::{
    ChangeKind::{self, *},
    Diff, DiffOptions,
};
use serde_json::{Value, json};

use crate::support::*;

fn diff(old: &Value, new: &Value) -> Diff {
    let mut options = DiffOptions::default();
    options.language = "en".parse().ok();
    read(old).diff(&read(new), day(TODAY), &options).unwrap()
}

fn kinds(old: &Value, new: &Value) -> Vec<ChangeKind> {
    diff(old, new).changes.iter().map(|change| change.kind).collect()
}

fn mornings(more: Value) -> Value {
    plan_of(with(scheme([1.0, 0.0, 0.0, 0.0]), more))
}

#[test]
fn the_same_dosing_written_another_way_is_unchanged() {
    let cyclic = json!({"po": {"t": 4, "cyDu": 1, "cyDuU": 4, "tdo": {"t": 3, "ss": [{"s": 1, "do": {"t": 1, "a": 1}}]}}, "dtFrom": "2025-01-01"});
    assert_eq!(kinds(&mornings(json!({})), &plan_of(cyclic)), [Unchanged]);
    let with_meal = mornings(json!({"relMeal": 1}));
    assert_eq!(kinds(&with_meal, &converted("chmed16a", &with_meal)), [Unchanged]);
}

#[test]
fn an_end_a_route_or_an_instruction_is_a_change_however_far_ahead() {
    for more in [
        json!({"dtTo": "2061-01-01"}),
        json!({"roa": "20053000"}),
        json!({"appInstr": "kauen"}),
        json!({"inRes": true}),
    ] {
        assert_eq!(kinds(&mornings(json!({})), &mornings(more.clone())), [Changed], "{more}");
    }
    assert_eq!(kinds(&mornings(json!({"dtTo": "2061-01-01"})), &mornings(json!({"dtTo": "2061-01-02"}))), [Changed]);
}

#[test]
fn a_rhythm_of_years_is_compared() {
    let every = |years: u32| {
        plan_of(json!({"po": {"t": 4, "cyDu": years, "cyDuU": 7, "tdo": {"t": 1, "do": {"t": 1, "a": 1}}}}))
    };
    assert_eq!(kinds(&every(5), &every(10)), [Changed]);
}

#[test]
fn weekly_turning_into_daily_stands_out() {
    let change = &diff(&plan_of(weekly()), &mornings(json!({}))).changes[0];
    assert!(change.has_become_daily);
    assert_eq!(change.amounts.as_deref(), Some("Amount a week: 1 tablet → 7 tablets"));
}

#[test]
fn products_never_match_by_likeness_and_what_has_ended_is_stopped() {
    let mut other = mornings(json!({}));
    other["meds"][0]["id"] = "Musterol retard".into();
    assert_eq!(kinds(&mornings(json!({})), &other), [Added, Removed]);
    assert_eq!(
        kinds(&mornings(json!({})), &mornings(json!({"dtFrom": "2026-01-01", "dtTo": "2026-03-01"}))),
        [Removed]
    );
}

#[test]
fn plans_of_different_patients_are_refused() {
    let mut other = mornings(json!({}));
    other["patient"]["bdt"] = "1971-01-01".into();
    let refusal = read(mornings(json!({}))).diff(&read(other), day(TODAY), &DiffOptions::default()).unwrap_err();
    assert!(refusal.to_string().contains("different-patients"));
}

#[test]
fn another_dose_in_a_step_of_hours_is_a_change() {
    // A round has 28 hours. From a Monday on, its step never falls on a Sunday; from a Thursday on, it always does.
    let on_sundays = |amount: u32, start: &str| {
        let weekly = json!({"t": 4, "cyDu": 1, "cyDuU": 5, "tdo": {"t": 4, "wds": [7], "tdo": {"t": 1, "do": {"t": 1, "a": amount}}}});
        plan_of(
            json!({"dtFrom": start, "po": {"t": 5, "sos": [{"t": 1, "du": 4, "duU": 3, "po": weekly}, {"t": 2, "du": 1, "duU": 4}]}}),
        )
    };
    for start in ["2026-03-02", "2026-03-05"] {
        assert_eq!(kinds(&on_sundays(1, start), &on_sundays(2, start)), [Changed]);
    }
}

#[test]
fn a_step_of_zeros_does_not_become_a_dosage_in_words() {
    let step = |morning: u32| json!({"t": 1, "du": 1, "duU": 4, "po": {"t": 1, "ds": [morning, 0, 0, 0]}});
    let dated =
        json!({"dtFrom": "2026-04-01", "dtTo": "2026-04-04", "relMeal": 1, "po": {"t": 5, "sos": [step(0), step(1)]}});
    let written = converted("chmed16a", plan_of(dated));
    let posologies = written["Medicaments"][0]["Pos"].as_array().unwrap();
    assert_eq!(posologies.iter().map(|own| &own["DtFrom"]).collect::<Vec<_>>(), ["2026-04-02", "2026-04-04"]);
}
