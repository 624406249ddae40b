//! What the snapshots hold.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use chmed::Products;
use chmed_model::json::Value;
use chmed_text::{Language, Renderer, Style};

use crate::{cases, command};

/// Each snapshot's name and text.
pub fn snapshots() -> Result<Vec<(String, String)>> {
    let renderers = Language::all().map(Renderer::new).collect::<Result<Vec<_>, _>>()?;
    let mut all = Vec::new();
    for case in cases::forms()? {
        all.push((format!("form-{}", case.name), form(&case.content, &renderers).context(case.name)?));
    }
    for renderer in &renderers {
        all.push((format!("everyday-{}", renderer.language()), everyday(renderer)?));
    }
    let rules = cases::rules()?;
    for rule in chmed::rules::all() {
        let case = rules
            .iter()
            .find(|case| case.name == rule.code)
            .with_context(|| format!("xtask/cases/rules.txt has no case for {}", rule.code))?;
        let shown = match case.arguments {
            "--products" => Products::read(&case.content).err().map(|error| error.to_string()).unwrap_or_default(),
            // The case is the last file, beside our plan or our list.
            arguments if arguments.contains("fixtures/") => {
                let load = |path: &std::path::Path| {
                    Ok(match path.to_str() {
                        Some("fixtures/plan.json") => cases::PLAN.into(),
                        Some("fixtures/products.csv") => cases::PRODUCTS.into(),
                        _ => case.content.clone(),
                    })
                };
                format!("$ chmed {arguments}\n{}", command::run_with(arguments, &case.content, &load)?.messages)
            }
            arguments => {
                let ran = command::run(if arguments.is_empty() { "validate" } else { arguments }, &case.content)?;
                if arguments.is_empty() { ran.shown() } else { format!("$ chmed {arguments}\n{}", ran.messages) }
            }
        };
        ensure!(shown.contains(&format!("[{}]", rule.code)), "the case for {} does not fire it:\n{shown}", rule.code);
        all.push((format!("rule-{}", rule.code), shown));
    }
    for (name, document) in [
        ("plan", cases::PLAN),
        ("plan-chmed16a", cases::PLAN_16A),
        ("prescription", cases::PRESCRIPTION),
        ("erecepta", cases::ERECEPTA),
    ] {
        for task in ["text", "schedule", "supply --days 30"] {
            let show = |language| {
                Ok(command::run_with(
                    &format!("{task} --lang {language} --products names"),
                    document.as_bytes(),
                    &|_| Ok(cases::PRODUCTS.into()),
                )?
                .done()?
                .text())
            };
            all.push((
                format!("{}-{name}", task.split(' ').next().unwrap_or_default()),
                Language::all().map(show).collect::<Result<Vec<_>>>()?.join("\n"),
            ));
        }
    }
    Ok(all)
}

/// As a listing says them.
fn everyday(renderer: &Renderer) -> Result<String> {
    let mut whole = chmed_text::Context::default();
    whole.is_whole = true;
    let mut text = String::new();
    for case in cases::everyday()? {
        let document = command::read(&case.content)?;
        let regimen = document.items().first().and_then(|item| item.regimen()).context(case.name)?;
        ensure!(document.items()[0].doubts.is_empty(), "{} is marked as doubtful", case.name);
        writeln!(text, "{:<24}{}", case.name, renderer.lines(regimen, whole)?.join(&format!("\n{:<24}", "")))?;
    }
    Ok(text)
}

/// One case in all languages, side by side. The compact style is left out where it is the patient style.
fn form(content: &[u8], renderers: &[Renderer]) -> Result<String> {
    let input = command::read(content)?;
    let regimen = input
        .overview()
        .items
        .first()
        .and_then(|item| item.regimen())
        .with_context(|| format!("{:?}", input.findings()))?;
    let mut text = format!("{}\n", String::from_utf8_lossy(content).parse::<Value>()?);
    let in_style = |style| {
        renderers
            .iter()
            .map(|renderer| {
                Ok(format!("  {}  {}\n", renderer.language(), renderer.with_style(style).sentence(regimen)?))
            })
            .collect::<Result<String>>()
    };
    for &style in Style::ALL {
        if style != Style::Compact || in_style(style)? != in_style(Style::Patient)? {
            write!(text, "\n{}\n{}", style.name(), in_style(style)?)?;
        }
    }
    Ok(text)
}
