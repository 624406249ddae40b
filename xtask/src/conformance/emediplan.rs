use std::path::Path;

use anyhow::{Result, ensure};
use chmed_model::json::{Member, Value};

use super::{Sample, Table, files, lines, oracle::Oracle, same_intakes};
use crate::command;

/// The files that must be refused, and why.
const REFUSED: [(&str, &str); 5] = [
    ("fragment-application", "unknown-format"),
    ("fragment-pause", "unknown-format"),
    ("fragment-posologysequence", "unknown-format"),
    ("fragment-posology.", "missing-field"),
    ("qr-draft", "draft-format"),
];

/// Without the differences in spelling that have no meaning: aliases, letter case, defaults, blanks and zeros.
fn normal(value: &Value) -> Value {
    let member = |member: &Member| {
        let key = member.key().to_lowercase();
        let key = [("d", "do"), ("td", "tdo"), ("prscby", "prscbby")]
            .iter()
            .find(|(alias, _)| *alias == key)
            .map_or(key.as_str(), |(_, proper)| proper)
            .to_owned();
        let value = match (key.as_str(), member.value.as_str()) {
            ("unit", Some(unit)) => unit.to_lowercase().replace("tablet", "tabl").into(),
            ("dt", Some(time)) if time.len() == 5 => format!("{time}:00").into(),
            _ => normal(&member.value),
        };
        let is_default = key == "tdpc" && value.as_u64() == Some(1);
        (!is_default && !value.is_empty() && !value.is_blank()).then(|| Member::new(&key, value))
    };
    match (value.as_array(), value.as_object(), value.as_decimal()) {
        (Some(items), ..) => items.iter().map(normal).collect(),
        (_, Some(members), _) => members.iter().filter_map(member).collect::<Vec<_>>().into(),
        (.., Some(number)) => Value::number(&number.normalize().to_string()).unwrap_or_default(),
        _ => value.clone(),
    }
}

fn is_written_back(sample: &Sample, format: &str) -> Result<bool> {
    let source = if sample.name.contains("json") { sample.json()? } else { command::json("decode", &sample.bytes)? };
    let written = command::json(&format!("convert --to {format}"), &sample.bytes)?;
    ensure!(normal(&written) == normal(&source), "{written}");
    Ok(true)
}

fn posologies(document: &Value) -> Vec<Value> {
    match document.get("meds") {
        Some(medicaments) => {
            medicaments.items().iter().flat_map(|medicament| medicament["pos"].items()).cloned().collect()
        }
        None if document.get("t").is_none() => document.items().to_vec(),
        None if ["ds", "cyDu", "sos", "text"].iter().any(|key| document.get(key).is_some())
            || document["t"].as_u64() == Some(3) && document.get("tdo").is_some() =>
        {
            vec![Value::object().with("po", document.clone())]
        }
        None => Vec::new(),
    }
}

pub fn chmed23a(folder: &Path, table: &mut Table, oracle: &mut Oracle) -> Result<()> {
    let pairs = lines(&folder.join("fhir-pairs.jsonl"));
    table.check("ChMed23A: the guide's pairs, to FHIR", &pairs, |line| {
        let pair = line.json()?;
        let written =
            command::json(&format!("convert --to fhir-r4 --unit {}", pair["unit"]), pair["chmed23a"].to_string())?;
        ensure!(written == pair["fhir"], "{written}");
        Ok(true)
    });
    table.check("ChMed23A: the guide's pairs, from FHIR", &pairs, |line| {
        let pair = line.json()?;
        let written = command::json("convert --to chmed23a", pair["fhir"].to_string())?;
        // A timed dosage that names times comes back inside the posology that they amount to.
        let mut found = [&written, &written["po"], &written["po"]["tdo"], &written["po"]["tdo"]["do"]].into_iter();
        ensure!(found.any(|part| normal(part) == normal(&pair["chmed23a"])), "{written}");
        Ok(true)
    });

    let documents: Vec<_> = files(folder)?
        .into_iter()
        .filter(|file| !file.name.contains("official") && !file.name.ends_with(".jsonl"))
        .collect();
    let refusal =
        |sample: &Sample| REFUSED.iter().find(|(prefix, _)| sample.name.starts_with(prefix)).map(|(_, code)| *code);
    let sound = || documents.iter().filter(|sample| refusal(sample).is_none());
    table.check("ChMed23A: said, scheduled and supplied", sound(), Sample::is_said);
    table.check("ChMed23A: fragments and drafts are refused", &documents, |sample| {
        refusal(sample).map_or(Ok(false), |code| sample.is_refused(code))
    });
    table.check("ChMed23A: written back", sound(), |sample| is_written_back(sample, "chmed23a"));
    let drafts: Vec<_> = documents.iter().filter(|sample| sample.name.starts_with("qr-draft")).collect();
    table.check("ChMed23A: whole and chunked strings decode alike", drafts.iter().copied(), |sample| {
        ensure!(
            command::json("decode", &sample.bytes)? == command::json("decode", &drafts[0].bytes)?,
            "another payload"
        );
        Ok(true)
    });
    let each: Vec<_> = sound()
        .flat_map(|sample| {
            sample
                .json()
                .iter()
                .flat_map(posologies)
                .map(|posology| Sample { name: sample.name.clone(), bytes: posology.to_string().into() })
                .collect::<Vec<_>>()
        })
        .collect();
    table.check("ChMed23A: each posology returns from FHIR", &each, |sample| {
        let mut posology = normal(&sample.json()?);
        let returned = command::json(
            "convert --to chmed23a",
            command::run("convert --to fhir-r4", &sample.bytes)?.done()?.output,
        )?;
        if posology["po"].get("text").is_some() {
            posology.take("unit");
        }
        ensure!(normal(&returned) == posology, "{returned}");
        Ok(true)
    });
    table.check("ChMed23A: each valid plan returns from a Bundle", sound(), |sample| {
        let plan = command::json("convert --to chmed23a", &sample.bytes)?;
        if plan.get("meds").is_none() || command::run("validate", &sample.bytes)?.failed {
            return Ok(false);
        }
        for version in ["fhir-r4", "fhir-r5"] {
            let returned = command::json(
                "convert --to chmed23a",
                command::run(&format!("convert --to {version}"), &sample.bytes)?.done()?.output,
            )?;
            ensure!(normal(&returned) == normal(&plan), "{version}: {returned}");
        }
        Ok(true)
    });
    table.check("ChMed23A: same intakes in every format, or refused", sound(), |sample| {
        sample.converts_or_is_refused(oracle)
    });
    Ok(())
}

pub fn chmed16a(folder: &Path, table: &mut Table, oracle: &mut Oracle) -> Result<()> {
    /// What a user would add to the call for each field that a refusal names.
    const SUPPLIED: [(&str, &str); 4] = [
        ("/patient/ids ", "--set /patient/ids/0/type=1 --set /patient/ids/0/val=1"),
        ("/hcPerson", "--set /hcPerson/fName=A --set /hcPerson/lName=B"),
        (
            "/hcOrg",
            "--set /hcOrg/name=C --set /hcOrg/street=D --set /hcOrg/zip=1 --set /hcOrg/city=E --set /hcOrg/gln=7601000000002",
        ),
        ("/autoMed", "--set /meds/*/autoMed=false"),
    ];
    let documents = files(folder)?;
    table.check("CHMED16A: said, scheduled and supplied", &documents, Sample::is_said);
    table.check("CHMED16A: written back", &documents, |sample| is_written_back(sample, "chmed16a"));
    table.check("CHMED16A: same intakes in every format, or refused", &documents, |sample| {
        sample.converts_or_is_refused(oracle)
    });
    table.check("CHMED16A: to ChMed23A and back, with the missing data supplied", &documents, |sample| {
        let source = command::run("convert --to chmed16a --unit Stk", &sample.bytes)?.done()?;
        let needs = command::run("convert --to chmed23a --unit Stk", &sample.bytes)?.messages;
        let supplied: Vec<_> =
            SUPPLIED.iter().filter(|(field, _)| needs.contains(field)).map(|(_, options)| *options).collect();
        let new = command::run(&format!("convert --to chmed23a --unit Stk {}", supplied.join(" ")), &sample.bytes)?;
        // No supplied field mends a prescription that names a product number.
        if new.failed
            && new.messages.matches("error[").count() == new.messages.matches("cannot name a product number").count()
        {
            return Ok(false);
        }
        let new = new.done()?;
        command::run("validate", &new.output)?.done()?;
        let old = command::run("convert --to chmed16a", &new.output)?.done()?;
        same_intakes(&source.output, &new.output, false)?;
        same_intakes(&source.output, &old.output, false).map(|()| true)
    });
    Ok(())
}
