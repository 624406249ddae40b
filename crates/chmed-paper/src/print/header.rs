//! The top of the first page: title, patient with risks, and author.

use chmed_model::{
    Moment, Overview,
    chmed23a::{Author, Gender, MedicalData, Medication, Patient},
};
use chmed_text::{Label, Renderer, TextError};

use super::{content::Cell, font::Style};

type Said<T = String> = Result<T, TextError>;

pub fn joined<'a>(parts: impl IntoIterator<Item = &'a String>, separator: &str) -> String {
    parts.into_iter().map(String::as_str).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

fn town(zip: &Option<String>, city: &Option<String>, country: &Option<String>) -> String {
    let abroad =
        country.as_ref().filter(|country| !country.eq_ignore_ascii_case("CH")).map(|country| format!("({country})"));
    joined(zip.iter().chain(city).chain(&abroad), " ")
}

fn named(words: &Renderer, label: Label<'_>, value: &str) -> Said {
    words.label(Label::Named { name: &words.label(label)?, value })
}

pub fn cells(plan: &Medication, overview: &Overview, title: &str, words: &Renderer) -> Said<Vec<Cell>> {
    let body = |text| (Style::BODY, text);
    let issued = plan
        .created
        .as_ref()
        .map(|created| named(words, Label::IssuedOn, &words.date(&Moment::from(created.local().date()))?))
        .transpose()?;
    let mut patient = vec![(Style::TITLE, overview.patient.clone().unwrap_or_default())];
    if let Some(person) = &plan.patient {
        patient.extend(personal(person, words)?.map(body));
        let medical = person.medical_data.as_ref().map(|data| medical(data, words)).transpose()?.unwrap_or_default();
        patient.extend(medical.into_iter().map(|line| (Style::HEAD, line)));
    }
    patient.extend(words.risks(&overview.risks)?.into_iter().map(|line| (Style::HEAD, line)));
    let author =
        [(Style::STRONG, words.label(Label::CreatedBy)?)].into_iter().chain(author(plan, words)?.into_iter().map(body));
    Ok(vec![
        Cell::new(200.0, [(Style::TITLE, title.to_owned())].into_iter().chain(issued.map(body))),
        Cell::new(300.0, patient),
        Cell::new(170.0, author),
    ])
}

fn personal(patient: &Patient, words: &Renderer) -> Said<[String; 3]> {
    let born = patient.birth_date.as_ref().map(|date| words.date(date)).transpose()?;
    let gender = patient.gender.map(|gender| match gender {
        Gender::Male => words.label(Label::Male),
        Gender::Female => words.label(Label::Female),
        Gender::Other => words.label(Label::OtherGender),
    });
    let gender = gender.transpose()?.map(|gender| format!("({gender})"));
    Ok([
        joined(born.iter().chain(&gender), " "),
        joined(patient.street.iter().chain([&town(&patient.zip, &patient.city, &patient.country)]), ", "),
        joined(patient.phones.iter().chain(&patient.emails), " / "),
    ])
}

fn medical(data: &MedicalData, words: &Renderer) -> Said<Vec<String>> {
    let measured = |label, amount: Option<_>, unit: &str| {
        amount.map(|amount| named(words, label, &format!("{} {unit}", words.amount(amount, None))))
    };
    let size: Vec<_> = [measured(Label::Height, data.height, "cm"), measured(Label::Weight, data.weight, "kg")]
        .into_iter()
        .flatten()
        .collect::<Said<_>>()?;
    let lines = [
        Some(Ok(size.join(", "))),
        (data.premature == Some(true)).then(|| named(words, Label::Premature, &words.label(Label::Yes)?)),
        data.gestation.as_ref().map(|weeks| named(words, Label::Gestation, weeks)),
        data.last_menstruation.as_ref().map(|date| named(words, Label::LastMenstruation, &words.date(date)?)),
    ];
    lines.into_iter().flatten().collect()
}

fn author(plan: &Medication, words: &Renderer) -> Said<Vec<String>> {
    let mut lines = Vec::new();
    if plan.author == Some(Author::Patient) {
        lines.push(words.label(Label::ThePatient)?);
    }
    // CHMED16A may name its author in one string, which arrives as an extension.
    let named_author = plan
        .extensions
        .iter()
        .find(|extension| extension.name.as_deref() == Some("Auth") && plan.person.is_none() && lines.is_empty());
    lines
        .extend(named_author.and_then(|extension| {
            Some(chmed_model::json::parse(extension.value.as_ref()?).ok()?.as_str()?.to_owned())
        }));
    if let Some(person) = &plan.person {
        lines.push(joined(person.first_name.iter().chain(&person.last_name), " "));
    }
    if let Some(place) = &plan.organization {
        lines.extend(place.name.iter().chain(&place.street).cloned().chain([town(
            &place.zip,
            &place.city,
            &place.country,
        )]));
    }
    let gln = plan
        .person
        .as_ref()
        .and_then(|person| person.gln.as_ref())
        .or(plan.organization.as_ref().and_then(|place| place.gln.as_ref()));
    lines.extend(gln.map(|gln| format!("GLN {gln}")));
    Ok(lines)
}
