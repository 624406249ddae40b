//! The cells of one item.

use chmed_model::{
    Dosing, Item, Moment, Product, Regimen, Span,
    chmed23a::{Medicament, Medication},
};
use chmed_text::{Context, Label, Renderer, Scheme, TextError, is_rare};

use super::{content::Cell, font::Style, header};

/// Medicament, four doses, unit, from, until, instructions, reason, prescriber. They fill the page between margins.
pub const COLUMNS: [f32; 11] = [136.0, 45.0, 45.0, 45.0, 45.0, 66.0, 60.0, 66.0, 123.5, 85.0, 80.0];
/// Where dosages are sentences: the medicament, the sentences of all languages together, reason and prescriber.
pub const WIDE_COLUMNS: [f32; 3] = [175.0, 481.5, 140.0];

type Paragraphs = Vec<(Style, String)>;

fn plain(texts: impl IntoIterator<Item = String>) -> Paragraphs {
    texts.into_iter().map(|text| (Style::BODY, text)).collect()
}

pub struct Row<'a> {
    pub item: &'a Item,
    pub context: Context,
    pub plan: &'a Medication,
    pub words: &'a Renderer,
}

impl Row<'_> {
    /// In the official layout.
    pub fn cells(&self) -> Result<Vec<Cell>, TextError> {
        let words = self.words;
        let mut cells = vec![Cell::new(COLUMNS[0], self.name()?)];
        let mut regimen = self.item.regimen().map(Regimen::factored).unwrap_or_default();
        let (bounds, directions) = (regimen.bounds.clone(), std::mem::take(&mut regimen.directions));
        regimen.directions.as_needed = directions.as_needed.clone();
        // Steps need the dates, to know how often they run.
        if regimen.steps.len() == 1 {
            regimen.bounds = Default::default();
        }
        // A long number would have to be broken in a narrow column, so it goes into the sentence.
        let fits = |scheme: &Scheme| scheme.doses.iter().all(|dose| dose.normalized().to_string().len() <= 5);
        // Numbers in the columns say "take this".
        let is_current = !self.context.has_ended && regimen.halt.is_none();
        match Scheme::of(&regimen).filter(|scheme| is_current && fits(scheme)) {
            Some(scheme) => {
                for dose in scheme.doses {
                    let said = if dose.is_zero() {
                        (Style::BODY, "–".to_owned())
                    } else {
                        (Style::DOSE, words.amount(dose, scheme.unit.as_ref()))
                    };
                    cells.push(Cell::new(COLUMNS[1], [said]).centred());
                }
                cells.push(Cell::new(COLUMNS[5], plain([words.scheme_unit(&scheme)?])).centred());
            }
            None => cells.push(Cell::new(COLUMNS[1..6].iter().sum(), self.dosing(&regimen, words)?)),
        }
        let date = |column: usize, date: Option<Moment>| {
            Ok(Cell::new(COLUMNS[column], plain(date.map(|date| words.date(&date)).transpose()?)).centred())
        };
        cells.extend([date(6, bounds.start)?, date(7, bounds.end)?]);
        cells.push(Cell::new(
            COLUMNS[8],
            plain([words.directions(&directions)?].into_iter().chain(directions.instruction)),
        ));
        cells.push(Cell::new(COLUMNS[9], plain(self.item.reason.clone())));
        cells.push(Cell::new(COLUMNS[10], plain(self.source()?)));
        Ok(cells)
    }

    /// With the whole dosage as a sentence in each language.
    pub fn wide_cells(&self, languages: &[Renderer]) -> Result<Vec<Cell>, TextError> {
        let regimen = self.item.regimen().cloned().unwrap_or_default();
        let mut cells = vec![Cell::new(WIDE_COLUMNS[0], self.name()?)];
        for words in languages {
            cells.push(Cell::new(WIDE_COLUMNS[1] / languages.len() as f32, self.dosing(&regimen, words)?));
        }
        cells.push(Cell::new(WIDE_COLUMNS[2], plain(self.item.reason.clone().into_iter().chain(self.source()?))));
        Ok(cells)
    }

    fn name(&self) -> Result<Paragraphs, TextError> {
        let product = &self.item.product;
        let mut paragraphs = vec![(Style::STRONG, self.words.product(product)?)];
        if product.name.is_some() && product.code.is_some() {
            let mut code = Product::default();
            code.code = product.code.clone();
            paragraphs.push((Style::SMALL, self.words.product(&code)?));
        }
        paragraphs.extend(self.words.senders_words(self.item)?.into_iter().map(|words| (Style::SMALL, words)));
        if !self.item.doubts.is_empty() {
            paragraphs.push((Style::STRONG, self.words.label(Label::Check)?));
        }
        Ok(paragraphs)
    }

    fn dosing(&self, regimen: &Regimen, words: &Renderer) -> Result<Paragraphs, TextError> {
        Ok(match &self.item.dosing {
            Dosing::Broken => vec![(Style::STRONG, words.label(Label::Broken)?)],
            Dosing::Absent => plain([words.label(Label::NoDosage)?]),
            Dosing::Sound(_) => {
                let style = if is_rare(regimen) && !self.context.has_ended { Style::STRONG } else { Style::BODY };
                words.lines(regimen, self.context)?.into_iter().map(|line| (style, line)).collect()
            }
        })
    }

    fn source(&self) -> Result<Vec<String>, TextError> {
        let mut medicament = self.plan.medicaments.get(self.item.group).and_then(|entry| entry.sound()).cloned();
        if let Some((given, name)) =
            medicament.as_mut().and_then(|own| own.prescriber.as_mut()).zip(self.item.prescriber.as_ref())
        {
            given.clone_from(name);
        }
        let mut lines =
            medicament.map(|medicament| source(&medicament, self.plan, self.words)).transpose()?.unwrap_or_default();
        if let Some(code) = self.item.order.as_ref().and_then(|order| order.indication_code.as_ref()) {
            lines
                .push(self.words.label(Label::Named { name: &self.words.label(Label::IndicationCode)?, value: code })?);
        }
        Ok(lines)
    }
}

/// Who prescribed it, or on a prescription what is to be dispensed.
fn source(medicament: &Medicament, plan: &Medication, words: &Renderer) -> Result<Vec<String>, TextError> {
    let named = |label, value: String| words.label(Label::Named { name: &words.label(label)?, value: &value });
    let repetition = medicament.repetition.as_ref();
    let validity =
        repetition.and_then(|repetition| Some(words.span(Span::new(repetition.duration?, repetition.unit?))));
    let lines = [
        medicament.packs.filter(|_| plan.is_prescription()).map(|packs| Ok(words.amount(packs, None))),
        medicament.prescriber.as_deref().map(|given| Ok(prescriber(given.trim(), plan))),
        (medicament.self_medication == Some(true)).then(|| words.label(Label::SelfMedication)),
        repetition.and_then(|repetition| repetition.number).map(|number| named(Label::Repetitions, number.to_string())),
        validity.map(|span| named(Label::ValidFor, span?)),
        (medicament.no_substitution == Some(true)).then(|| words.label(Label::NoSubstitution)),
        (medicament.sic == Some(true)).then(|| Ok("sic".to_owned())),
    ];
    lines.into_iter().flatten().collect()
}

/// A GLN means nothing to a patient, so the author's gives way to the name.
fn prescriber(given: &str, plan: &Medication) -> String {
    let is_given = |gln: &Option<String>| gln.as_deref().map(str::trim) == Some(given);
    let person = plan.person.iter().filter(|person| is_given(&person.gln));
    let organization = plan.organization.iter().filter(|organization| is_given(&organization.gln));
    let names = person.map(|person| header::joined(person.first_name.iter().chain(&person.last_name), " "));
    match names.chain(organization.filter_map(|organization| organization.name.clone())).find(|name| !name.is_empty()) {
        Some(name) => name,
        None if given.len() == 13 && given.bytes().all(|byte| byte.is_ascii_digit()) => format!("GLN {given}"),
        None => given.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_authors_gln_is_printed_as_the_name() {
        let plan = r#"{"hcPerson": {"gln": "7601000000019", "fName": "Nora", "lName": "Probst"}}"#.parse().unwrap();
        let printed = ["7601000000019", "7601000000026", "Spital Muster"].map(|given| prescriber(given, &plan));
        assert_eq!(printed, ["Nora Probst", "GLN 7601000000026", "Spital Muster"]);
    }
}
