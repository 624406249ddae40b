use chmed_model::{Diagnostic, Dosing, Item, json::Value, printable, rules::LIMIT};
use chmed_schedule::{Calendar, ICalendar, Intake, MAX_INTAKES, Window, rules::NOT_ON_CALENDAR};
use chmed_text::{Label, Language, Renderer};

use super::{grid, object, unit_code};
use crate::{
    Input, Job,
    args::{CalendarShape, Schedule},
    job::{Answer, Body, Misuse},
};

/// The intakes of a document, each with the index of its item.
pub struct Listed<'a> {
    pub items: &'a [Item],
    pub window: Window,
    pub intakes: Vec<(usize, Intake<'a>)>,
    pub unscheduled: Vec<(usize, &'static str)>,
}

pub fn run(job: &Job, args: &Schedule, input: &mut Input) -> Result<Answer, Misuse> {
    let window = Window::new(job.common.start.unwrap_or(job.today), args.days);
    let calendars: Vec<_> = input
        .overview()
        .items
        .iter()
        .map(|item| Some(Calendar::new(item.regimen()?, window.first(), args.zone)))
        .collect();
    let mut diagnostics: Vec<_> = calendars.iter().flatten().flat_map(Calendar::notes).collect();
    input.overview_mut().mark_doubts(&diagnostics);
    let input = &*input;
    let items = &input.overview().items;
    let mut total = 0;
    for (item, calendar) in items.iter().zip(&calendars) {
        total += calendar.as_ref().map_or(Ok(0), |calendar| calendar.count(window)).unwrap_or(MAX_INTAKES + 1);
        if total > MAX_INTAKES {
            return Ok(Answer::refused(vec![Diagnostic::new(
                &LIMIT,
                item.path.as_str(),
                "these days hold more than the limit of 1,000,000 intakes",
            )]));
        }
    }
    let mut listed = Listed { items, window, intakes: Vec::new(), unscheduled: Vec::new() };
    for (index, (item, calendar)) in items.iter().zip(&calendars).enumerate() {
        match calendar {
            Some(calendar) => {
                listed.intakes.extend(calendar.intakes(window).map(|intake| (index, intake)));
                listed.unscheduled.extend(calendar.unscheduled().into_iter().map(|reason| (index, reason.code())));
                listed.unscheduled.extend(calendar.has_earlier_choice(window).then_some((index, "earlier-choice")));
            }
            None if item.standing == chmed_model::Standing::Superseded => {
                listed.unscheduled.push((index, "superseded"))
            }
            None => {
                listed.unscheduled.push((index, if item.dosing == Dosing::Absent { "no-dosage" } else { "broken" }))
            }
        }
    }
    listed.intakes.sort_by_key(|(_, intake)| intake.order());

    if matches!(args.format, CalendarShape::Csv | CalendarShape::Ics) {
        let left_out = |(index, reason): &(usize, &str)| {
            Diagnostic::new(
                &NOT_ON_CALENDAR,
                items[*index].path.as_str(),
                format!("this dosage is not among the intakes, or not in full ({reason})"),
            )
        };
        diagnostics
            .extend(listed.unscheduled.iter().filter(|(index, _)| !items[*index].standing.is_history()).map(left_out));
    }
    let renderer = || job.renderer(input, Language::default());
    let body = match args.format {
        CalendarShape::Text => grid::draw(&listed, &renderer()?, job.width)?.into(),
        CalendarShape::Json => Body::Json(json(&listed)),
        CalendarShape::Csv => Body::Bytes(csv(&listed).map_err(|error| Misuse(error.to_string()))?),
        CalendarShape::Ics => ics(&listed, args, &renderer()?)?.into(),
    };
    Ok(Answer { body, diagnostics, failed: input.has_broken_item() })
}

const COLUMNS: [&str; 10] =
    ["item", "medicament", "date", "until", "time", "slot", "amount", "amountMax", "unit", "duration"];

fn fields(listed: &Listed<'_>, index: usize, intake: &Intake<'_>) -> [Value; 10] {
    let amount = intake.amount();
    let end =
        |end: Option<&chmed_model::regimen::Quantity>| Some(end?.in_unit_of(amount.as_ref()?.last())?.normalized());
    let (low, high) = amount
        .as_ref()
        .map_or((None, None), |amount| (end(amount.low()), end(amount.high()).filter(|_| amount.exact().is_none())));
    [
        index.into(),
        listed.items[index].product.label().into(),
        intake.date.to_string().into(),
        intake.until.map(|until| until.to_string()).into(),
        intake.time().into(),
        intake.event().map(|event| event.code()).into(),
        low.into(),
        high.into(),
        amount.as_ref().and_then(|amount| amount.last().unit.as_ref()).map(unit_code).into(),
        intake.component.duration.and_then(|duration| Some(duration.last().stride()?.seconds)).into(),
    ]
}

fn json(listed: &Listed<'_>) -> Value {
    let intake = |(index, intake): &(usize, Intake<'_>)| {
        let members = COLUMNS
            .iter()
            .zip(fields(listed, *index, intake))
            .map(|(key, value)| chmed_model::json::Member::new(key, value));
        Value::from(members.collect::<Vec<_>>())
    };
    let unscheduled = listed
        .unscheduled
        .iter()
        .map(|(index, reason)| object([("item", (*index).into()), ("reason", (*reason).into())]));
    let items = listed.items.iter().map(|item| {
        object([
            ("medicament", item.product.label().into()),
            ("patient", item.patient.as_ref().map(|patient| patient.label.as_str()).into()),
            ("standing", item.standing.name().into()),
            ("doubts", super::doubt_codes([item])),
        ])
    });
    object([
        ("intakes", listed.intakes.iter().map(intake).collect()),
        ("unscheduled", unscheduled.collect()),
        ("items", items.collect()),
    ])
}

fn csv(listed: &Listed<'_>) -> csv::Result<Vec<u8>> {
    let cell = |value: Value| match value.as_str().map(printable) {
        // A spreadsheet would run this as a formula.
        Some(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Some(text) => text.into_owned(),
        None => value.as_number().unwrap_or_default().to_owned(),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    listed
        .intakes
        .iter()
        .try_for_each(|(index, intake)| writer.write_record(fields(listed, *index, intake).map(cell)))?;
    writer.into_inner().map_err(|error| error.into_error().into())
}

fn ics(listed: &Listed<'_>, args: &Schedule, renderer: &Renderer) -> Result<String, Misuse> {
    let described = listed.items.iter().map(|item| {
        let mut sentence = item.regimen().map(|regimen| renderer.sentence(regimen)).transpose()?;
        if let Some(sentence) = sentence.as_mut().filter(|_| !item.doubts.is_empty()) {
            *sentence += &format!(" {}", renderer.label(Label::Check)?);
        }
        Ok((grid::name(item, renderer)?, sentence))
    });
    let described = described.collect::<Result<Vec<_>, Misuse>>()?;
    let mut calendar = ICalendar::new(args.segments);
    for (index, intake) in &listed.intakes {
        let ((name, sentence), product) = (&described[*index], &listed.items[*index].product);
        let sentence = sentence.as_deref().unwrap_or_default();
        let is_shown = intake.until.is_none()
            && (intake.time().is_some() || intake.event().is_some_and(|event| event.as_segment().is_some()));
        let amount = intake.amount().map(|amount| renderer.quantity(&amount));
        let when = intake.slot.filter(|_| !is_shown).map(|slot| renderer.slot(slot));
        let value = amount.into_iter().chain(when).collect::<Result<Vec<_>, _>>()?.join(" ");
        let summary =
            if value.is_empty() { name.clone() } else { renderer.label(Label::Named { name, value: &value })? };
        // The code stays the same when a list of names is added, or the language changes.
        let identity = product.code.as_ref().map(|(_, code)| code.as_str()).or(product.label()).unwrap_or_default();
        calendar.add(intake, identity, &summary, sentence);
    }
    Ok(calendar.to_string())
}
