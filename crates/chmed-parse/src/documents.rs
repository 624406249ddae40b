//! The words in the items of a document.

use chmed_model::{
    Diagnostic, Dosing, Item, Overview, Regimen,
    chmed16a::elexis_dose,
    regimen::{Aspect, Component, Timing},
};

use crate::{
    Language,
    compare::{Verdict, compare},
    is_too_long, rules,
    tokens::Tokens,
    understand,
    words::Unlisted,
};

/// The document's language, or all where it names none that is read.
fn languages(overview: &Overview) -> &'static [Language] {
    let own = overview.language.as_deref().and_then(|tag| tag.parse::<Language>().ok());
    own.and_then(|own| Language::ALL.get(own as usize..=own as usize)).unwrap_or(Language::ALL)
}

fn readings<'a>(text: &'a str, languages: &'a [Language]) -> impl Iterator<Item = Regimen> + 'a {
    let tokens = if is_too_long(text) { None } else { Tokens::of(text).ok() };
    languages.iter().filter_map(move |language| understand(tokens.as_ref()?, *language, Unlisted::GiveUp).ok())
}

/// Turns each dosage that is only free text into structure, if all of it is understood.
///
/// Such an item is marked, and keeps the original among its source texts. Where the document names no language, all
/// that understand a text must agree.
pub fn read_texts(overview: &mut Overview) -> Vec<Diagnostic> {
    let languages = languages(overview);
    let mut findings = Vec::new();
    for item in overview.items.iter_mut().filter(|item| !item.standing.is_history()) {
        let Some(regimen) = item.regimen().map(Regimen::factored) else { continue };
        let Some((text, instruction)) = only_text(&regimen) else { continue };
        let mut understood = readings(&text, languages);
        let read = understood.next().filter(|first| understood.all(|other| other == *first));
        let Some(mut read) = read.and_then(|read| within(read, &regimen, instruction)) else {
            findings.push(Diagnostic::new(
                &rules::TEXT_KEPT,
                item.path.as_str(),
                "this free text is not understood in full",
            ));
            continue;
        };
        if let Some(unit) = &item.unit {
            read.assume_unit(unit);
        }
        findings.push(Diagnostic::new(
            &rules::READ_FROM_TEXT,
            item.path.as_str(),
            "this dosage is read from its words",
        ));
        item.source.texts.retain(|other| *other != text);
        item.source.texts.insert(0, text.clone());
        (item.dosing, item.source.is_read) = (Dosing::from(read), true);
    }
    findings
}

/// The words that are all of the dosing, and the instruction that is left beside them.
fn only_text(regimen: &Regimen) -> Option<(String, Option<String>)> {
    let ([step], chmed_model::regimen::Repeat::Once) = (&regimen.steps[..], regimen.repeat) else { return None };
    let [only] = &step.components[..] else { return None };
    if only.dose.is_some() || only.rate.is_some() || only.timing != Timing::default() {
        return None;
    }
    let instruction = regimen.directions.instruction.clone();
    match (only.text.as_deref().filter(|text| *text != "-"), &instruction) {
        (_, Some(words))
            if only.text.as_ref().is_none_or(|text| text == words)
                && let Some((dose, rest)) = elexis_dose(words) =>
        {
            Some((dose.to_owned(), Some(rest).filter(|rest| !rest.is_empty())))
        }
        (Some(text), _) if let Some((dose, rest)) = elexis_dose(text) => {
            Some((dose.to_owned(), Some(rest).filter(|rest| !rest.is_empty()).or(instruction)))
        }
        (Some(text), _) => Some((text.to_owned(), instruction.filter(|words| words != text))),
        (None, words) => Some((words.clone()?, None)),
    }
}

/// What was read, with what the structure says around the text. `None` where the two disagree.
fn within(mut read: Regimen, around: &Regimen, instruction: Option<String>) -> Option<Regimen> {
    fn agreed<T: PartialEq + Clone>(read: &mut Option<T>, own: &Option<T>) -> Option<()> {
        if read.is_some() && own.is_some() && read != own {
            return None;
        }
        *read = own.clone().or(read.take());
        Some(())
    }
    let step = around.steps.first()?;
    let only = step.components.first()?;
    agreed(&mut read.bounds.start, &around.bounds.start)?;
    agreed(&mut read.bounds.end, &around.bounds.end)?;
    match &mut read.steps[..] {
        [own] => agreed(&mut own.length, &step.length)?,
        _ if step.length.is_some() => return None,
        _ => {}
    }
    let (own, shared) = (&mut read.directions, &around.directions);
    let known_route =
        |directions: &chmed_model::regimen::Directions| directions.route.as_ref().and_then(|route| route.known);
    if known_route(own).zip(known_route(shared)).is_some_and(|(said, stated)| said != stated) {
        return None;
    }
    own.route = shared.route.clone().or(own.route.take());
    own.method = shared.method.clone().or(own.method.take());
    own.site = own.site.take().or(shared.site.clone());
    own.advice.extend(shared.advice.iter().cloned());
    own.as_needed = shared.as_needed.clone();
    own.instruction = [own.instruction.take(), instruction]
        .into_iter()
        .flatten()
        .reduce(|first, second| format!("{first}; {second}"));
    for component in read.components_mut() {
        component.origin = only.origin.clone();
        component.directions.advice.retain(|advice| shared.advice.iter().all(|stated| stated.known != advice.known));
        component.limits.per_period.extend(only.limits.per_period.iter().cloned());
        agreed(&mut component.limits.per_dose, &only.limits.per_dose)?;
        agreed(&mut component.limits.per_lifetime, &only.limits.per_lifetime)?;
        agreed(&mut component.duration, &only.duration)?;
    }
    (read.halt, read.issued, read.origin) = (around.halt, around.issued.clone(), around.origin.clone());
    Some(read)
}

/// Finds where the words beside a structured dosage give another amount, rhythm, end or as-needed, or only repeat it.
///
/// It gives the index of each such item. Where the document names no language, words differ only if they do so in
/// every language that understands them.
pub fn check_texts(overview: &Overview) -> Vec<(usize, Checked)> {
    let languages = languages(overview);
    let mut all = Vec::new();
    for (index, item) in overview.items.iter().enumerate() {
        let Some(regimen) = item.regimen().filter(|_| !item.source.is_read) else { continue };
        if regimen.components().all(|own| own.dose.is_none() && own.timing == Timing::default()) {
            continue;
        }
        let mut checked = Checked::default();
        let instructions = regimen
            .components()
            .filter_map(|own| own.directions.instruction.as_ref())
            .chain(&regimen.directions.instruction);
        let partial = regimen.components().filter_map(|own: &Component| own.text.as_ref());
        let notes = instructions.chain(partial).chain(&item.source.notes).map(|words| (words, false));
        let mut seen: Vec<&String> = Vec::new();
        for (words, is_whole) in
            item.source.texts.iter().chain(&item.source.rendered).map(|words| (words, true)).chain(notes)
        {
            if seen.contains(&words) || seen.len() > 32 {
                continue;
            }
            seen.push(words);
            match verdict(words, item, regimen, languages, is_whole) {
                Verdict::Repeats if is_whole => checked.repeated.push(words.clone()),
                Verdict::Differs(what) if checked.finding.is_none() && regimen.halt.is_none() => {
                    let what = match what {
                        "steps" => "give several steps, and the structure one".to_owned(),
                        "need" => "and the structure disagree on whether it is only taken when needed".to_owned(),
                        what => format!("give another {what} than the structure"),
                    };
                    let message = format!("the words beside this dosage {what}");
                    checked.finding = Some(regimen.origin.flag(Aspect::Whole, &rules::TEXT_DIFFERS, message));
                }
                _ => {}
            }
        }
        if checked.finding.is_some() || !checked.repeated.is_empty() {
            all.push((index, checked));
        }
    }
    all
}

/// What the words of one item come to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// The warning `text-differs`.
    pub finding: Option<Diagnostic>,
    /// The source texts that only repeat the structure.
    pub repeated: Vec<String>,
}

fn verdict(words: &str, item: &Item, structure: &Regimen, languages: &[Language], is_whole: bool) -> Verdict {
    let judge = |text: &str, is_whole| readings(text, languages).map(|said| compare(&said, structure, is_whole)).min();
    if let Some((dose, _)) = elexis_dose(words) {
        return judge(dose, true).unwrap_or(Verdict::Adds).max(Verdict::Adds);
    }
    if let Some(verdict) = judge(words, is_whole) {
        return verdict;
    }
    // One sentence of a longer note may still say "only on Mondays", perhaps after the name of the product.
    let name = item.product.name.as_deref().and_then(|name| name.split_whitespace().next());
    for sentence in words.split(['!', '\n', ';']).flat_map(|part| part.split(". ")).take(8) {
        let sentence = name.and_then(|name| sentence.trim_start().strip_prefix(name)).unwrap_or(sentence);
        if sentence.len() < words.len()
            && judge(sentence, false) == Some(Verdict::Differs("rhythm"))
            && is_rarer(sentence, languages)
        {
            return Verdict::Differs("rhythm");
        }
    }
    Verdict::Adds
}

fn is_rarer(text: &str, languages: &[Language]) -> bool {
    let is_rare = |own: &Component| {
        own.timing.days.named() > 0 || own.timing.period.is_some_and(|period| period.last().cmp_day().is_gt())
    };
    readings(text, languages).all(|said| said.components().all(is_rare))
}
