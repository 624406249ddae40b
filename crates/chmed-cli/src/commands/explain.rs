use chmed_model::wire::suggestion;

use crate::{all_rules, job::Misuse};

/// The page of one rule, or the list of all.
pub fn explain(code: Option<&str>) -> Result<String, Misuse> {
    let rules = || all_rules().into_iter().flat_map(|(_, rules)| rules.iter().copied());
    let Some(code) = code else {
        return Ok(rules()
            .map(|rule| format!("{:<28} {:<8} {}\n", rule.code, rule.severity.name(), rule.title))
            .collect());
    };
    let rule = rules().find(|rule| rule.code.eq_ignore_ascii_case(code.trim())).ok_or_else(|| {
        let close = suggestion(code, rules().map(|rule| rule.code)).map(|close| format!(" did you mean `{close}`?"));
        Misuse(format!("no rule has the code `{code}`;{} `chmed explain` lists them all", close.unwrap_or_default()))
    })?;
    Ok(format!("{}[{}]: {}\n\n{}\n\nhelp: {}\n", rule.severity, rule.code, rule.title, rule.explanation, rule.hint))
}
