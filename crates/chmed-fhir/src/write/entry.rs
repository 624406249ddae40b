//! One component as one Dosage.

use chmed_model::{
    Extent, Moment, Span, TimeUnit,
    chmed23a::DetailKind,
    codes::{Advice, system},
    json::Value,
    regimen::{AsNeeded, Aspect, Component, Days, Dose, Form, Per, Rate, Ratio, Term, Timing},
    rules::DATA_NEEDED,
};

use super::{
    Fit, refuse,
    values::{self, concept, plain_concept},
};
use crate::{check::primitive::date_time, urls};

/// Adds the component's elements to `entry`, which has its extensions and sequence.
pub fn write(component: &Component, form: Form, mut entry: Value) -> Fit<Value> {
    let directions = &component.directions;
    let (mut text, mut instruction) = (component.text.as_deref(), directions.instruction.as_deref());
    if form.detail == Some(DetailKind::FreeText) && instruction.is_none() {
        instruction = text.take();
    }
    entry.set("text", text);
    entry.set("additionalInstruction", Value::from_iter(directions.advice.iter().map(advice)));
    entry.set("patientInstruction", instruction);
    entry.set("timing", timing(component, form)?);
    match &directions.as_needed {
        AsNeeded::Yes(reasons) if !reasons.is_empty() => {
            entry.set("asNeededFor", Value::from_iter(reasons.iter().map(plain_concept)))
        }
        stated => entry.set("asNeeded", stated.stated()),
    }
    entry.set("site", directions.site.as_ref().map(plain_concept));
    entry.set(
        "route",
        directions.route.as_ref().map(|route| concept(route, |known| Some((system::EDQM, known.code(), known.name())))),
    );
    entry.set(
        "method",
        directions
            .method
            .as_ref()
            .map(|method| concept(method, |known| Some((system::SWISS_METHODS, known.code(), known.name())))),
    );

    // The guide writes a bare Interval as its maximum alone.
    let exact = component.dose.as_ref().and_then(Dose::exact);
    let is_bare_interval = component.timing.min_gap.is_some() && exact.is_some() && entry.get("timing").is_none();
    let first =
        statement(Value::object(), component.dose.as_ref().filter(|_| !is_bare_interval), component.rate.as_ref());
    let others = component.restatements.iter().map(|other| {
        statement(
            Value::object().with("type", other.kind.as_ref().map(plain_concept)),
            other.dose.as_ref(),
            other.rate.as_ref(),
        )
    });
    entry.set(
        "doseAndRate",
        Value::from_iter([first].into_iter().chain(others).filter(|statement| !statement.is_empty())),
    );

    let gap = match (component.timing.min_gap, component.dose.as_ref().and_then(Dose::most)) {
        (Some(gap), Some(most)) => Some(Ratio { amount: most.clone(), per: Per::Time(gap) }),
        (Some(_), None) => {
            return refuse(&component.origin, Aspect::Dose, "a least interval for a dose that has no top");
        }
        (None, _) => None,
    };
    entry.set("maxDosePerPeriod", Value::from_iter(gap.iter().chain(&component.limits.per_period).map(values::ratio)));
    entry.set("maxDosePerAdministration", component.limits.per_dose.as_ref().map(values::quantity));
    entry.set("maxDosePerLifetime", component.limits.per_lifetime.as_ref().map(values::quantity));
    Ok(entry)
}

/// No code is invented: what SNOMED CT has no code for is written as text.
fn advice(advice: &Term<Advice>) -> Value {
    let coded = concept(advice, |known| known.snomed().map(|(code, display)| (system::SNOMED, code, display)));
    if coded.is_empty() { coded.with("text", advice.known.map(Advice::name)) } else { coded }
}

fn statement(mut statement: Value, dose: Option<&Dose>, rate: Option<&Rate>) -> Value {
    let mut set = |[single, range]: [&str; 2], extent| {
        let (is_range, value) = values::extent(extent, values::quantity);
        statement.set(if is_range { range } else { single }, value);
    };
    if let Some(Dose::Amount(extent)) = dose {
        set(["doseQuantity", "doseRange"], extent);
    }
    if let Some(Rate::Flow(extent)) = rate {
        set(["rateQuantity", "rateRange"], extent);
    }
    if let Some(Dose::Ramp { from, to }) = dose {
        let end = urls::extension(urls::DOSE_TO, "valueQuantity", values::quantity(to));
        statement.set("doseQuantity", values::quantity_in(Value::object().with("extension", vec![end]), from));
    }
    if let Some(Rate::Ratio(ratio)) = rate {
        statement.set("rateRatio", values::ratio(ratio));
    }
    statement
}

fn timing(component: &Component, form: Form) -> Fit<Value> {
    let Component { timing, origin, .. } = component;
    let moment = |aspect, moment: &Moment| {
        let message = "FHIR requires an offset from UTC on a time; add one, or give the date alone";
        date_time(moment).ok_or_else(|| Box::new(origin.flag(aspect, &DATA_NEEDED, message)))
    };
    let mut repeat = Value::object();
    if let Days::OfMonth(days) = &timing.days {
        repeat.set(
            "extension",
            Value::from_iter(days.iter().map(|day| urls::extension(urls::DAY_OF_MONTH, "valuePositiveInt", day.get()))),
        );
    }
    match &timing.length {
        Some(_) if !timing.bounds.is_open() => {
            return refuse(origin, Aspect::Bounds, "both dates and a length for one dose");
        }
        Some(length) => {
            let (is_range, value) = values::extent(length, values::span);
            repeat.set(if is_range { "boundsRange" } else { "boundsDuration" }, value);
        }
        None => {
            let end = |end: &Option<Moment>| end.as_ref().map(|end| moment(Aspect::Bounds, end)).transpose();
            repeat.set(
                "boundsPeriod",
                Value::object().with("start", end(&timing.bounds.start)?).with("end", end(&timing.bounds.end)?),
            );
        }
    }
    let numbers = [
        (Aspect::Count, timing.count, ["count", "countMax"]),
        (Aspect::Frequency, timing.frequency, ["frequency", "frequencyMax"]),
    ];
    let lengths = [
        (Aspect::Duration, component.duration, ["duration", "durationMax", "durationUnit"]),
        (Aspect::Period, timing.period, ["period", "periodMax", "periodUnit"]),
    ];
    for ((aspect, number, keys), (length_aspect, length, length_keys)) in numbers.into_iter().zip(lengths) {
        set_number(&mut repeat, number, keys)
            .map_or_else(|| refuse(origin, aspect, "this number of administrations"), Ok)?;
        set_length(&mut repeat, length, length_keys)
            .map_or_else(|| refuse(origin, length_aspect, "this range of time"), Ok)?;
    }
    set_days_and_times(&mut repeat, timing)
        .map_or_else(|| refuse(origin, Aspect::Offset, "an offset that is no whole number of minutes"), Ok)?;
    // The guide writes a bare Single with no timing at all.
    if form.detail == Some(DetailKind::Single) && repeat.members().len() == 1 {
        repeat.take("count");
    }
    let dates = timing.dates.iter().map(|date| moment(Aspect::Dates, date)).collect::<Fit<Value>>()?;
    let code =
        timing.code.as_ref().map(|code| concept(code, |known| Some((urls::SHORTHANDS, known.code(), known.code()))));
    Ok(Value::object().with("event", dates).with("repeat", repeat).with("code", code))
}

fn set_number(repeat: &mut Value, number: Option<Extent<u64>>, [key, most]: [&str; 2]) -> Option<()> {
    let (low, high) = match number {
        None => return Some(()),
        Some(Extent::Exactly(number)) => (Some(number), None),
        Some(Extent::Between(low, high)) => (Some(low), Some(high)),
        Some(Extent::UpTo(high)) if key == "frequency" => (None, Some(high)),
        Some(_) => return None,
    };
    repeat.set(key, low);
    repeat.set(most, high);
    low.iter().chain(&high).all(|number| (1..=i32::MAX as u64).contains(number)).then_some(())
}

fn set_length(repeat: &mut Value, length: Option<Extent<Span>>, [key, most, unit]: [&str; 3]) -> Option<()> {
    let (usual, longest) = match length {
        None => return Some(()),
        Some(Extent::Exactly(span)) => (span, None),
        Some(Extent::Between(low, high)) if low.unit == high.unit => (low, Some(high.amount)),
        Some(_) => return None,
    };
    repeat.set(key, usual.amount);
    repeat.set(most, longest);
    repeat.set(unit, usual.unit.code());
    Some(())
}

fn set_days_and_times(repeat: &mut Value, timing: &Timing) -> Option<()> {
    if let Days::OfWeek(days) = &timing.days {
        repeat.set("dayOfWeek", Value::from_iter(days.iter().map(|day| day.to_string().to_lowercase())));
    }
    repeat.set("timeOfDay", Value::from_iter(timing.times.iter().copied()));
    repeat.set("when", Value::from_iter(timing.events.iter().map(|event| event.code())));
    if let Some(offset) = timing.offset {
        let seconds =
            offset.stride().filter(|stride| offset.unit < TimeUnit::Month && stride.seconds % 60 == 0)?.seconds;
        repeat.set("offset", seconds / 60);
    }
    Some(())
}
