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
