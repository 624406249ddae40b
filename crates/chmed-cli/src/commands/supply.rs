use chmed_model::{Amount, Diagnostic, Extent, Item, Span, TimeUnit, json::Value, regimen::Quantity, rules::LIMIT};
use chmed_schedule::{Calendar, Need, Stock, TooManyIntakes, Unscheduled, Window, rules::DAYS_NEEDED};
use chmed_text::{Label, Language, Renderer, TextError};

use super::{object, unit_code};
use crate::{
    Input, Job,
    args::{Assignment, Supply},
    input::Document,
    job::{Answer, Body, Misuse, Position},
};

/// One medicament in one unit.
struct Line<'a> {
    item: &'a Item,
    doubts: Value,
    need: Need,
    window: Option<Window>,
    packs: Option<u64>,
    stock: Option<Stock>,
}

pub fn run(job: &Job, args: &Supply, input: &Input, position: Position<'_>) -> Result<Answer, Misuse> {
    let medicaments = Item::by_medicament(
        input.overview().items.iter().filter(|item| item.standing != chmed_model::Standing::Superseded),
    );
    for (option, assignments) in [("--pack-size", &args.pack_size), ("--stock", &args.stock)] {
        if let Some(fault) = assignments.iter().find_map(|assignment| fault(option, assignment, &medicaments, position))
        {
            return match position {
                Position::Line(..) => {
                    Ok(Answer::refused(vec![Diagnostic::new(&chmed_model::rules::DATA_NEEDED, "", fault)]))
                }
                _ => Err(Misuse(fault)),
            };
        }
    }
    let (mut lines, mut diagnostics) = (Vec::new(), Vec::new());
    for (number, items) in (1..).zip(medicaments) {
        let given = |assignments: &[Assignment]| {
            assignments
                .iter()
                .rfind(|assignment| is_for(assignment, items[0], number))
                .map(|assignment| assignment.amount)
        };
        match medicament(job, args, input, &items, [given(&args.pack_size), given(&args.stock)], &mut diagnostics) {
            Ok(found) => lines.extend(found),
            Err(error) => {
                return Ok(Answer::refused(vec![Diagnostic::new(&LIMIT, items[0].path.as_str(), error.to_string())]));
            }
        }
    }
    let body = if job.is_json() {
        Body::Json(object([("items", lines.iter().map(json).collect())]))
    } else {
        let renderer = job.renderer(input, Language::default())?;
        lines.iter().map(|line| text(line, &renderer)).collect::<Result<Vec<_>, _>>()?.join("\n").into()
    };
    Ok(Answer { body, failed: input.has_broken_item() || !diagnostics.is_empty(), diagnostics })
}

/// `#2` names the second medicament, for those that have no code or name.
fn is_for(assignment: &Assignment, item: &Item, number: usize) -> bool {
    let product = &item.product;
    let mut names = product.name.iter().chain(product.code.iter().map(|(_, code)| code));
    assignment.medicament.as_ref().is_none_or(|wanted| {
        *wanted == format!("#{number}") || names.any(|name| name.to_lowercase() == wanted.to_lowercase())
    })
}

fn fault(option: &str, assignment: &Assignment, medicaments: &[Vec<&Item>], position: Position<'_>) -> Option<String> {
    let is_matched = (1..).zip(medicaments).any(|(number, items)| is_for(assignment, items[0], number));
    match &assignment.medicament {
        None if medicaments.len() > 1 => Some(format!(
            "the input has {} medicaments; say which one, as in {option} CODE=N, {option} NAME=N or {option} '#2=N'",
            medicaments.len()
        )),
        Some(name) if !is_matched && !matches!(position, Position::Line(..)) => {
            Some(format!("{option}: no medicament has the code or name `{name}`"))
        }
        _ => None,
    }
}

fn medicament<'a>(
    job: &Job,
    args: &Supply,
    input: &Input,
    items: &[&'a Item],
    [pack_size, stock]: [Option<Amount>; 2],
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Line<'a>>, TooManyIntakes> {
    let first = job.common.start.unwrap_or(job.today);
    let mut is_complete = !items.iter().any(|item| item.is_broken());
    let (mut calendars, mut needs, mut whole) = (Vec::new(), Vec::new(), None);
    for (item, regimen) in items.iter().filter_map(|item| Some((item, item.regimen()?))) {
        let calendar = Calendar::new(regimen, first, args.zone);
        match args.days.map(|days| Window::new(first, days)).or_else(|| calendar.course()) {
            Some(window) => {
                needs.extend(calendar.supply(window)?);
                whole = Some(whole.map_or(window, |whole: Window| whole.union(window)));
            }
            None => {
                // More days would not make free text known, and a stock asks another question.
                let is_unknowable =
                    matches!(calendar.unscheduled()[..], [Unscheduled::FreeText | Unscheduled::NoTiming]);
                if !is_unknowable && stock.is_none() {
                    diagnostics.push(Diagnostic::new(
                        &DAYS_NEEDED,
                        item.path.as_str(),
                        "this course has no end; give the number of days with --days",
                    ));
                }
                needs.extend(calendar.supply(Window::new(first, 0))?.into_iter().map(|need| Need::unknown(need.unit)));
                is_complete &= is_unknowable;
            }
        }
        calendars.push(calendar);
    }
    let mut needs = Need::sum(needs);
    if needs.iter().any(|need| need.max != Some(Amount::ZERO)) {
        needs.retain(|need| need.max != Some(Amount::ZERO));
    }
    if needs.is_empty() {
        needs.push(Need::unknown(None));
    }
    let is_clear = needs.len() == 1 && !items.iter().any(|item| item.is_broken());
    let stock = stock
        .map(|amount| if is_clear { Stock::of(amount, &calendars, first) } else { Ok(Stock::Unknown) })
        .transpose()?;
    let prescribed = |need: &Need| match &input.document {
        Document::Erecepta(document) => {
            document.prescriptions().get(items[0].group)?.sound()?.pack_size(need.unit.as_ref())
        }
        _ => None,
    };
    let line = |need: Need| {
        let need = if is_complete { need } else { Need::unknown(need.unit) };
        let packs = pack_size.filter(|_| is_clear).or_else(|| prescribed(&need)).and_then(|size| need.packs(size));
        Line {
            item: items[0],
            doubts: super::doubt_codes(items.iter().copied()),
            need,
            window: whole.filter(|_| is_complete),
            packs,
            stock,
        }
    };
    Ok(needs.into_iter().map(line).collect())
}

fn json(Line { item, doubts, need, window, packs, stock }: &Line<'_>) -> Value {
    let (date, intakes) = if let Some(Stock::RunsOut { date, intakes, .. }) = stock {
        (Some(date.to_string()), Some(*intakes))
    } else {
        (None, None)
    };
    let state = stock.map(|stock| match stock {
        Stock::Lasts => "lasts",
        Stock::RunsOut { .. } => "runs-out",
        _ => "unknown",
    });
    object([
        ("medicament", item.product.label().into()),
        ("unit", need.unit.as_ref().map(unit_code).into()),
        ("min", need.min.into()),
        ("max", need.max.into()),
        ("days", window.map(Window::days).into()),
        ("packs", (*packs).into()),
        ("stock", state.into()),
        ("runsOut", date.into()),
        ("intakesCovered", intakes.into()),
        ("patient", item.patient.as_ref().map(|patient| patient.label.as_str()).into()),
        ("doubts", doubts.clone()),
    ])
}

fn text(
    Line { item, doubts, need, window, packs, stock }: &Line<'_>,
    renderer: &Renderer,
) -> Result<String, TextError> {
    let quantity = |amount| Quantity { amount, unit: need.unit.clone() };
    let extent = match (need.min, need.max) {
        (Some(min), Some(max)) if min == max => Some(Extent::Exactly(quantity(max))),
        (min, None) => min.filter(|min| !min.is_zero()).map(|min| Extent::AtLeast(quantity(min))),
        (min, max) => Extent::from_ends(min.map(quantity), max.map(quantity)),
    };
    let unknown = if item.is_broken() { Label::Broken } else { Label::Unknown };
    let facts = [
        Some((Label::Needed, extent.map_or_else(|| renderer.label(unknown), |extent| renderer.quantity(&extent))?)),
        window
            .map(|window| renderer.span(Span::new(window.days(), TimeUnit::Day)))
            .transpose()?
            .map(|days| (Label::Period, days)),
        packs.map(|packs| (Label::Packs, packs.to_string())),
        match stock {
            None => None,
            Some(Stock::RunsOut { date, .. }) => Some((Label::StockRunsOut, renderer.date(&(*date).into())?)),
            Some(Stock::Lasts) => Some((Label::Stock, renderer.label(Label::StockLasts)?)),
            Some(_) => Some((Label::Stock, renderer.label(Label::Unknown)?)),
        },
    ];
    let is_named = item.product.label().is_some();
    let mut text = if is_named { super::grid::name(item, renderer)? + "\n" } else { String::new() };
    for (label, value) in facts.into_iter().flatten() {
        text += &format!(
            "{}{}\n",
            if is_named { "  " } else { "" },
            renderer.label(Label::Named { name: &renderer.label(label)?, value: &value })?
        );
    }
    if !doubts.is_empty() {
        text += &format!("{}{}\n", if is_named { "  " } else { "" }, renderer.label(Label::Check)?);
    }
    Ok(text)
}
