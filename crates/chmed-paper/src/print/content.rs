//! What stands in each cell of the plan.

use chmed_model::{
    Dosing, Item, Moment, Overview, Product, Regimen, Span,
    chmed23a::{Medicament, Medication},
    regimen::Directions,
};
use chmed_text::{Label, Renderer, Scheme, TextError};

use super::{font::Style, header};

/// Medicament, four doses, unit, from, until, instructions, reason, prescriber. They fill the page between margins.
const COLUMNS: [f32; 11] = [136.0, 45.0, 45.0, 45.0, 45.0, 66.0, 60.0, 66.0, 123.5, 85.0, 80.0];

#[derive(Clone)]
pub struct Cell {
    pub width: f32,
    pub is_centred: bool,
    pub paragraphs: Vec<(Style, String)>,
}

impl Cell {
    pub fn new(width: f32, paragraphs: impl IntoIterator<Item = (Style, String)>) -> Self {
        Self { width, is_centred: false, paragraphs: paragraphs.into_iter().collect() }
    }

    fn plain(column: usize, texts: impl IntoIterator<Item = String>) -> Self {
        Self::new(COLUMNS[column], texts.into_iter().map(|text| (Style::BODY, text)))
    }

    fn centred(self) -> Self {
        Self { is_centred: true, ..self }
    }
}

pub struct Content {
    pub title: String,
    pub header: Vec<Cell>,
    pub head: Vec<Cell>,
    pub regular: Vec<Vec<Cell>>,
    pub reserve: Vec<Vec<Cell>>,
    pub remark: Option<String>,
    /// Says whose plan a loose page belongs to.
    pub footer: String,
}

impl Content {
    pub fn of(plan: &Medication, overview: &Overview, words: &Renderer) -> Result<Self, TextError> {
        let title = words.label(if plan.is_prescription() { Label::Prescription } else { Label::Plan })?;
        let last = if plan.is_prescription() { Label::Packs } else { Label::PrescribedBy };
        let labels = [
            Label::Medicament,
            Label::Morning,
            Label::Noon,
            Label::Evening,
            Label::Night,
            Label::Unit,
            Label::From,
            Label::Until,
            Label::Instructions,
            Label::Reason,
            last,
        ];
        let head = labels.into_iter().enumerate().map(|(column, label)| {
            Ok(Cell {
                is_centred: (1..=7).contains(&column),
                ..Cell::new(COLUMNS[column], [(Style::HEAD, words.label(label)?)])
            })
        });
        let (mut regular, mut reserve) = (Vec::new(), Vec::new());
        for item in overview.items.iter().filter(|item| !item.standing.is_history()) {
            let rows = if item.regimen().is_some_and(Regimen::is_reserve) { &mut reserve } else { &mut regular };
            rows.push(row(item, plan, words)?);
        }
        if overview.items.is_empty() {
            regular.push(vec![Cell::new(COLUMNS.iter().sum(), [(Style::BODY, words.label(Label::NoMedicaments)?)])]);
        }
        let born = plan
            .patient
            .as_ref()
            .and_then(|patient| patient.birth_date.as_ref())
            .map(|date| words.date(date))
            .transpose()?;
        Ok(Self {
            header: header::cells(plan, overview, &title, words)?,
            head: head.collect::<Result<_, _>>()?,
            footer: overview.patient.iter().cloned().chain(born).collect::<Vec<_>>().join(", "),
            remark: overview.remark.clone(),
            title,
            regular,
            reserve,
        })
    }
}

fn row(item: &Item, plan: &Medication, words: &Renderer) -> Result<Vec<Cell>, TextError> {
    let medicament = plan.medicaments.get(item.group).and_then(|entry| entry.sound());
    let mut code = Product::default();
    code.code = item.product.code.clone().filter(|_| item.product.name.is_some());
    let code = code.code.is_some().then(|| words.product(&code)).transpose()?;
    let name =
        [(Style::STRONG, words.product(&item.product)?)].into_iter().chain(code.map(|code| (Style::SMALL, code)));
    let check = (!item.doubts.is_empty()).then(|| words.label(Label::Check)).transpose()?;
    let mut cells = vec![Cell::new(COLUMNS[0], name.chain(check.map(|check| (Style::STRONG, check))))];

    let across = |style, text| Cell::new(COLUMNS[1..6].iter().sum(), [(style, text)]);
    let mut regimen = item.regimen().map(Regimen::factored).unwrap_or_default();
    let (bounds, directions) = (std::mem::take(&mut regimen.bounds), regimen.directions.clone());
    regimen.directions = Directions::default();
    regimen.directions.as_needed = directions.as_needed.clone();
    // A long number would have to be broken in a narrow column, so it goes into the sentence.
    let fits = |scheme: &Scheme| scheme.doses.iter().all(|dose| dose.normalized().to_string().len() <= 5);
    match (&item.dosing, Scheme::of(&regimen).filter(fits)) {
        (Dosing::Broken, _) => cells.push(across(Style::STRONG, words.label(Label::Broken)?)),
        (Dosing::Absent, _) => cells.push(across(Style::BODY, words.label(Label::NoDosage)?)),
        (_, None) => cells.push(across(Style::BODY, words.sentence(&regimen)?)),
        (_, Some(Scheme { doses, unit, .. })) => {
            let dose = |dose: chmed_model::Amount| {
                if dose.is_zero() {
                    (Style::BODY, "–".to_owned())
                } else {
                    (Style::DOSE, words.amount(dose, unit.as_ref()))
                }
            };
            cells.extend(doses.map(|amount| Cell::new(COLUMNS[1], [dose(amount)]).centred()));
            cells.push(Cell::plain(5, unit.map(|unit| words.unit(&unit)).transpose()?).centred());
        }
    }
    let date = |column, date: Option<Moment>| {
        Ok(Cell::plain(column, date.map(|date| words.date(&date)).transpose()?).centred())
    };
    cells.extend([date(6, bounds.start)?, date(7, bounds.end)?]);
    cells.push(Cell::plain(8, [words.directions(&directions)?].into_iter().chain(directions.instruction)));
    cells.push(Cell::plain(9, item.reason.clone()));
    cells.push(Cell::plain(
        10,
        medicament.map(|medicament| source(medicament, plan, words)).transpose()?.unwrap_or_default(),
    ));
    Ok(cells)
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
