//! Two regimens that differ in dosing never share a text.

use std::sync::LazyLock;

use chmed_text::{Language, Renderer, Style};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{generate, regimens, seeded};

static RENDERERS: LazyLock<Vec<Renderer>> = LazyLock::new(|| {
    Language::all()
        .flat_map(|language| Style::ALL.iter().map(move |style| Renderer::new(language).unwrap().with_style(*style)))
        .collect()
});

/// `None` where the document is not valid.
fn sentences(document: &Value) -> Option<Vec<String>> {
    let regimen = regimens(&document.to_string())?.pop()?;
    Some(RENDERERS.iter().map(|renderer| renderer.sentence(&regimen).unwrap()).collect())
}

/// The document with one fact changed, for each fact.
fn variants(value: &Value, key: &str) -> Vec<Value> {
    let replaced = |index: Value, inner: Value| {
        let mut copy = value.clone();
        *if let Some(key) = index.as_str() { &mut copy[key] } else { &mut copy[index.as_u64().unwrap() as usize] } =
            inner;
        copy
    };
    match (value, key) {
        (Value::Object(members), _) => members
            .iter()
            .flat_map(|(key, inner)| variants(inner, key).into_iter().map(move |inner| replaced(json!(key), inner)))
            .collect(),
        (Value::Array(items), _) => items
            .iter()
            .enumerate()
            .flat_map(|(index, item)| variants(item, key).into_iter().map(move |inner| replaced(json!(index), inner)))
            .collect(),
        (_, "t") => Vec::new(),
        (Value::Number(number), _) => {
            vec![number.as_i64().map_or(json!(number.as_f64().unwrap() + 0.25), |whole| json!(whole + 1))]
        }
        (Value::Bool(flag), _) => vec![json!(!flag)],
        (_, "dt") => vec![json!("09:15:00")],
        (_, "dtFrom") => vec![json!("2026-01-30")],
        (_, "dtTo") => vec![json!("2026-05-01")],
        (_, "unit") => vec![json!("mg")],
        (_, "roa") => vec![json!("20045000")],
        (_, "moa") => vec![json!("19")],
        _ => vec![json!("other words")],
    }
}

fn differ(before: &[String], changed: &Value) -> Result<(), TestCaseError> {
    for (before, after) in before.iter().zip(sentences(changed).unwrap_or_default()) {
        prop_assert_ne!(before, &after, "{}", changed);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn changing_one_fact_of_a_posology_changes_every_sentence(posology in generate::posology()) {
        let before = sentences(&posology).unwrap();
        let takes_nothing = regimens(&posology.to_string()).unwrap()[0].components().all(|component| component.dose.is_none() || component.is_pause());
        for changed in variants(&posology, "").iter().filter(|changed| !takes_nothing || changed["unit"] == posology["unit"]) {
            differ(&before, changed)?;
        }
    }

    #[test]
    fn setting_or_changing_one_fhir_element_changes_every_sentence(choices in generate::fhir_choices(), which: prop::sample::Index) {
        let dosage = |choices: &[Option<Value>]| json!({"dosage": [generate::merged(choices.iter().flatten().cloned())]});
        let Some(before) = sentences(&dosage(&choices)) else { return Ok(()) };
        for (index, values) in generate::fhir_elements().iter().enumerate() {
            let mut changed = choices.clone();
            changed[index] = Some(which.get(values).clone());
            // A frequency or a code may only repeat what the rest says already: 3 a day on two days are 6 a week.
            let rhythm = |choices| regimens(&dosage(choices).to_string()).and_then(|mut all| Some(all.pop()?.components().next()?.timing.rhythm()));
            let is_implied = (index == 1 || (index == 9 && choices[index].is_none())) && rhythm(&choices) == rhythm(&changed);
            // How often nothing is taken is no dosing fact.
            let is_pause = choices[0].as_ref().is_some_and(|dose| dose["doseAndRate"][0]["doseQuantity"]["value"] == 0);
            if changed != choices && !is_implied && (index == 0 || !is_pause) {
                differ(&before, &dosage(&changed))?;
            }
        }
    }
}
