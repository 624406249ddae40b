//! Many typed dosages as the rows of a table.

use chmed::{
    Diagnostic, Document, Error, Figures, NaiveDate, ReadOptions, TextOptions,
    calendar::Zone,
    model::json::{Member, Value},
    object,
};

use crate::{Refusal, answer::declined_word, options::Options};

/// A JSON array with one flat object for each text. A text that is declined has an `error`, and no figures.
pub fn parse_many(texts: &[impl AsRef<[u8]>], options: &str) -> Result<String, Refusal> {
    let mut options = Options::parse(options)?;
    let reading = options.reading()?;
    let mut wording = TextOptions::default();
    wording.language = options.optional("sayIn")?.or(reading.language);
    wording.style = options.optional("style")?.unwrap_or_default();
    let first = options.first_day(Zone::default())?;
    options.finish()?;

    let rows = texts.iter().map(|text| row(text.as_ref(), &reading, &wording, first).to_json(false));
    Ok(format!("[{}]", rows.collect::<Vec<_>>().join(",")))
}

fn row(text: &[u8], reading: &ReadOptions, wording: &TextOptions, first: NaiveDate) -> Value {
    let described = chmed::read_with(text, reading).and_then(|document| understood(&document, wording, first));
    described.unwrap_or_else(|error| declined(error.findings(), declined_word(&error).map(|(_, word)| word)))
}

fn understood(document: &Document, wording: &TextOptions, first: NaiveDate) -> Result<Value, Error> {
    let sentence = document.sentences(wording)?.items.pop().and_then(|sentence| sentence.text);
    let (Some(sentence), Some(Some(figures))) = (sentence, document.figures(first).pop()) else {
        return Ok(declined(document.findings(), None));
    };
    let doubts: Vec<_> = document.items().iter().flat_map(|item| &item.doubts).map(|rule| rule.code).collect();
    let mut row = Figures::to_value(&figures);
    if let Some(members) = row.members_mut() {
        members.push(Member::new("sentence", sentence));
        members.push(Member::new("doubts", (!doubts.is_empty()).then(|| doubts.join(" "))));
    }
    Ok(row)
}

fn declined(findings: &[Diagnostic], word: Option<&str>) -> Value {
    let cause = findings.iter().max_by_key(|found| found.severity());
    object([("error", cause.map_or("nothing is to be taken", Diagnostic::message).into()), ("word", word.into())])
}
