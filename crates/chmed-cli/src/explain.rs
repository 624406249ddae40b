use chmed::{model::wire::suggestion, rules};

use crate::stop::Stop;

/// The page of one rule, or the list of all.
pub fn explain(code: Option<&str>) -> Result<String, Stop> {
    let Some(code) = code else {
        let line =
            |rule: &chmed::model::Rule| format!("{:<28} {:<8} {}\n", rule.code, rule.severity.name(), rule.title);
        return Ok(rules::all().map(line).collect());
    };
    let Some(rule) = rules::all().find(|rule| rule.code.eq_ignore_ascii_case(code.trim())) else {
        let close =
            suggestion(code, rules::all().map(|rule| rule.code)).map(|close| format!(" did you mean `{close}`?"));
        let close = close.unwrap_or_default();
        return Err(Stop::Misuse(format!("no rule has the code `{code}`;{close} `chmed explain` lists them all")));
    };
    Ok(format!("{}[{}]: {}\n\n{}\n\nhelp: {}\n", rule.severity, rule.code, rule.title, rule.explanation, rule.hint))
}
