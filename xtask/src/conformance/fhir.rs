use std::path::Path;

use anyhow::{Context, Result, ensure};
use chmed::Format;
use chmed_model::json::Value;

use super::{Sample, Table, files, lines, oracle::Oracle, regimens, renderers};
use crate::command;

/// Labels, codes and bookkeeping, which may go without a change in the sentence since a sibling says the same.
const REDUNDANT: [&str; 10] =
    ["id", "extension", "sequence", "system", "code", "unit", "display", "type", "text", "version"];

/// Pointers to the dosage lists.
fn lists(value: &Value, path: &str, found: &mut Vec<String>) {
    for member in value.members() {
        let path = format!("{path}/{}", member.key());
        if matches!(member.key(), "dosage" | "dosageInstruction") {
            found.push(path);
        } else if member.value.as_array().is_some() {
            member
                .value
                .items()
                .iter()
                .enumerate()
                .for_each(|(index, item)| lists(item, &format!("{path}/{index}"), found));
        } else {
            lists(&member.value, &path, found);
        }
    }
}

fn dosages(document: &Value) -> Vec<Value> {
    let mut found = Vec::new();
    lists(document, "", &mut found);
    found.iter().map(|path| document.at_pointer(path).clone()).collect()
}

/// Pointers to everything in a dosage that must show in its sentence.
fn elements(value: &Value, path: &str, found: &mut Vec<String>) {
    let keyed = value
        .members()
        .iter()
        .filter(|member| !REDUNDANT.contains(&member.key()) || (member.key() == "code" && path.ends_with("timing")));
    let listed = value.as_array().unwrap_or_default().iter().enumerate().map(|(index, item)| (index.to_string(), item));
    for (key, child) in keyed.map(|member| (member.key().to_owned(), &member.value)).chain(listed) {
        found.push(format!("{path}/{key}"));
        elements(child, &format!("{path}/{key}"), found);
    }
}

fn sentences(list: &Value) -> Result<Vec<String>> {
    let regimens = regimens(Value::object().with("dosage", list.clone()).to_string().as_bytes())?;
    Ok(regimens
        .first()
        .map(|regimen| renderers().iter().map(|renderer| renderer.sentence(regimen)).collect())
        .transpose()?
        .unwrap_or_default())
}

/// Changing a number, or leaving any other element out, must change the sentence in every language and style.
fn drops_nothing(sample: &Sample) -> Result<bool> {
    for list in dosages(&command::read(&sample.bytes)?.to_value()) {
        let (whole, mut pointers) = (sentences(&list)?, Vec::new());
        list.items()
            .iter()
            .enumerate()
            .for_each(|(index, dosage)| elements(dosage, &format!("/{index}"), &mut pointers));
        for pointer in pointers {
            let mut changed = list.clone();
            let old = changed.take_at(&pointer);
            let mut inner = Vec::new();
            elements(&old, "", &mut inner);
            let says_nothing = old.as_bool() == Some(false) || old.as_str() == Some("-") || pointer.contains("/coding");
            let is_term = old.get("coding").is_some() || old.get("text").is_some();
            let is_doubled = list.items().iter().any(|dosage| dosage["text"] == old);
            if says_nothing || is_doubled || !(is_term || old.as_object().is_none() && old.as_array().is_none()) {
                continue;
            }
            changed.set_at(
                &pointer,
                old.as_decimal().and_then(|number| Value::number(&(number + chmed_model::Decimal::ONE).to_string())),
            );
            // "Swallow" says "by mouth" too, so a route and a method count as one statement.
            if let Some(dosage) = pointer.strip_suffix("/route").or(pointer.strip_suffix("/method")) {
                for key in ["route", "method"] {
                    changed.take_at(&format!("{dosage}/{key}"));
                }
            }
            changed.prune();
            let same =
                whole.iter().zip(sentences(&changed).unwrap_or_default()).find(|(whole, changed)| *whole == changed);
            ensure!(same.is_none(), "{pointer} is not in {same:?}");
        }
    }
    Ok(true)
}

pub fn check(folder: &Path, table: &mut Table, oracle: &mut Oracle) -> Result<()> {
    table.check("FHIR: the NHS texts", &lines(&folder.join("nhs-text-pairs.jsonl")), |line| {
        let pair = line.json()?;
        let text = command::run(
            &format!("text --style clinical --from fhir-{}", pair["fhir"].as_str().context("no version")?),
            pair["dosage"].to_string(),
        )?
        .done()?
        .text();
        ensure!(Some(text.trim_end()) == pair["text"].as_str(), "{text}");
        Ok(true)
    });
    let mut documents = Vec::new();
    for version in ["stu3", "r4", "r5"] {
        documents.extend(
            files(&folder.join(version))?
                .into_iter()
                .map(|sample| Sample { name: format!("{version}/{}", sample.name), ..sample }),
        );
    }
    table.check("FHIR: said, scheduled and supplied", &documents, Sample::is_said);
    table.check("FHIR: no element is missing from a sentence", &documents, drops_nothing);
    table.check("FHIR: JSON to XML and back", &documents, |sample| {
        let input = command::read(&sample.bytes)?;
        let own = format!("convert --from {0} --to {0}", input.format().name());
        let returned = command::json(&own, command::run(&format!("{own} --xml"), &sample.bytes)?.done()?.output)?;
        ensure!(returned == input.to_value(), "{returned}");
        Ok(true)
    });
    table.check("FHIR: the dosages return from every version that holds them", &documents, |sample| {
        let input = command::read(&sample.bytes)?;
        for other in Format::ALL
            .iter()
            .filter(|format| format.is_fhir() && **format != Format::ChEmed)
            .map(|format| format.name())
        {
            let there = command::run(&format!("convert --to {other}"), &sample.bytes)?;
            if !there.failed {
                let back =
                    command::json(&format!("convert --from {other} --to {}", input.format().name()), &there.output)
                        .context(other)?;
                ensure!(dosages(&back) == dosages(&input.to_value()), "{other}: {back}");
            }
        }
        Ok(true)
    });
    table.check("FHIR: same intakes in every format, or refused", &documents, |sample| {
        sample.converts_or_is_refused(oracle)
    });
    Ok(())
}
