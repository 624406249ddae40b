//! One Dosage, in the shape of any version.

use chmed_model::{
    DayOfMonth, Extent, Period, Span, TimeUnit,
    chmed23a::{DetailKind, TimedKind},
    codes::{Advice, BetweenMeals, Event, Meal, Method, Route, Shorthand, system},
    json::Value,
    regimen::{
        AsNeeded, Aspect, Component, Days, Directions, Dose, Form, Origin, Pattern, Per, Rate, Restatement, Term,
        Timing,
    },
    rules::{DAY_OF_MONTH, MISSING_FIELD, NOT_POSITIVE},
    wire::Node,
};

use super::values::{self, filled, term};
use crate::{
    extensions::{self, Meaning},
    rules, urls,
};

pub struct Entry {
    pub sequence: Option<i64>,
    pub component: Component,
    pub form: Form,
    /// Whether it has the CHMED extension for a Sequence.
    pub repeats: bool,
    is_interval: bool,
}

impl Entry {
    pub fn is_chmed(&self) -> bool {
        self.repeats || self.form != Form::default()
    }

    /// A FreeText is a whole posology, and says nothing about the entries after it.
    pub fn is_free_text(&self) -> bool {
        self.form.detail == Some(DetailKind::FreeText)
    }

    /// Reports what it cannot read; the caller must then discard the result.
    pub fn read(node: Node<'_>) -> Self {
        let value = node.value;
        let is_stu3 = value.get("doseAndRate").is_none();
        let mut component = Component::default();
        component.origin = Origin::new(&node.path(), if is_stu3 { stu3_layout } else { layout });
        if let Some(timing) = node.get("timing") {
            read_timing(timing, &mut component);
        }
        match node.get("doseAndRate") {
            Some(list) => {
                // The dose that was ordered is the one to give, wherever it stands.
                let is_ordered = |statement: &Node<'_>| {
                    statement.value["type"]["coding"]
                        .items()
                        .iter()
                        .any(|coding| coding["code"].as_str() == Some("ordered"))
                };
                for statement in list.items().filter(is_ordered).chain(list.items().filter(|other| !is_ordered(other)))
                {
                    add_statement(statement, &mut component);
                }
            }
            None => add_statement(node, &mut component),
        }
        if let Some(limits) = node.get("maxDosePerPeriod") {
            component.limits.per_period = limits.items().filter_map(values::ratio).collect();
        }
        component.limits.per_dose =
            filled(&node, "maxDosePerAdministration").and_then(|limit| values::quantity(limit, "<="));
        component.limits.per_lifetime =
            filled(&node, "maxDosePerLifetime").and_then(|limit| values::quantity(limit, "<="));
        component.directions = directions(value);
        component.text =
            value["text"].as_str().filter(|words| *words != "-" || value.members().len() > 1).map(str::to_owned);
        read_extensions(node, &mut component);

        let numbers = |url| {
            urls::extensions(value, url)
                .filter_map(|extension| extension["valueCoding"]["code"].as_str()?.parse::<u32>().ok())
        };
        let details = || numbers(urls::DETAIL_TYPE).filter_map(DetailKind::from_code);
        let timed = || numbers(urls::TIMED_TYPE).filter_map(TimedKind::from_code);
        let mut form = Form::default();
        (form.detail, form.timed) = (details().find(|kind| *kind != DetailKind::Sequence), timed().next());
        if details().next().is_some() {
            keep_unit_words(value, &mut component);
        }
        Self {
            sequence: value["sequence"].as_number().and_then(|digits| digits.parse().ok()),
            component,
            form,
            repeats: details().any(|kind| kind == DetailKind::Sequence),
            is_interval: timed().any(|kind| kind == TimedKind::Interval),
        }
    }

    /// Reads what the CHMED guide leaves to the type extensions. `form` is that of the entry's posology.
    pub fn apply(&mut self, form: Form) {
        let component = &mut self.component;
        match form.detail {
            Some(DetailKind::FreeText) if component.text.is_none() => {
                component.text = component.directions.instruction.take()
            }
            Some(DetailKind::Single) if component.timing.count.is_none() && component.timing.period.is_none() => {
                component.timing.count = Some(Extent::Exactly(component.timing.rhythm().slots.len().max(1) as u64));
            }
            _ => {}
        }
        if let Some(limit) = component.limits.per_period.first().filter(|_| self.is_interval)
            && let Per::Time(gap) = limit.per
            && component.dose.as_ref().is_none_or(|dose| {
                dose.most().and_then(|most| most.in_unit_of(&limit.amount)) == Some(limit.amount.amount)
            })
        {
            let limit = component.limits.per_period.remove(0);
            component.dose.get_or_insert(limit.amount.into());
            component.timing.min_gap = Some(gap);
        }
    }

    /// Removes `text` where it only repeats the structure, and says whether it did.
    pub fn drop_redundant_text(&mut self, is_chmed: bool) -> bool {
        let component = &mut self.component;
        if component.text.is_none() {
            return false;
        }
        let has_amount = component.dose.is_some() || component.rate.is_some();
        let has_timing = component.rate.is_some() || component.timing.rhythm().pattern != Pattern::Unstated;
        let is_redundant = (has_amount && has_timing)
            || (is_chmed && self.form.detail != Some(DetailKind::FreeText) && (has_amount || self.repeats));
        let is_doubled =
            component.text == component.directions.instruction && self.form.detail != Some(DetailKind::FreeText);
        if is_redundant || is_doubled {
            component.text = None;
        }
        is_redundant
    }
}

/// In the CHMED guide's dosages, a unit with no code is a word that stood in the plan.
fn keep_unit_words(dosage: &Value, component: &mut Component) {
    let statement = dosage["doseAndRate"].items().first().unwrap_or(dosage);
    let quantities = [&statement["doseQuantity"], &statement["doseRange"]["low"], &statement["doseRange"]["high"]];
    if quantities.iter().any(|quantity| quantity.get("code").is_some()) {
        return;
    }
    for quantity in component.dose.iter_mut().flat_map(Dose::quantities_mut) {
        let Some(unit) = &mut quantity.unit else { continue };
        let in_plan = unit.label.as_deref().map(chmed_model::regimen::Unit::from_swiss_code);
        if let Some(in_plan) = in_plan.filter(|in_plan| in_plan.measure == unit.measure && unit.per.is_empty()) {
            unit.code = in_plan.code;
        }
    }
}

fn layout(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Dose | Aspect::Rate | Aspect::Restatement => "/doseAndRate",
        Aspect::Duration => "/timing/repeat/duration",
        Aspect::Frequency => "/timing/repeat/frequency",
        Aspect::Period => "/timing/repeat/period",
        Aspect::Days => "/timing/repeat/dayOfWeek",
        Aspect::Times => "/timing/repeat/timeOfDay",
        Aspect::Events => "/timing/repeat/when",
        Aspect::Offset => "/timing/repeat/offset",
        Aspect::Count => "/timing/repeat/count",
        Aspect::Length | Aspect::Bounds => "/timing/repeat",
        Aspect::Dates => "/timing/event",
        Aspect::Code => "/timing/code",
        Aspect::LimitPerPeriod => "/maxDosePerPeriod",
        Aspect::LimitPerDose => "/maxDosePerAdministration",
        Aspect::LimitPerLifetime => "/maxDosePerLifetime",
        Aspect::Route => "/route",
        Aspect::Site => "/site",
        Aspect::Method => "/method",
        Aspect::Advice => "/additionalInstruction",
        Aspect::Text => "/text",
        _ => "",
    }
}

fn stu3_layout(aspect: Aspect) -> &'static str {
    if matches!(aspect, Aspect::Dose | Aspect::Rate) { "" } else { layout(aspect) }
}

/// The German least gap, and the elements of R5 that earlier versions hold in extensions.
fn read_extensions(dosage: Node<'_>, component: &mut Component) {
    for list in ["extension", "modifierExtension"].into_iter().filter_map(|key| dosage.get(key)) {
        for extension in list.items() {
            let as_needed = &mut component.directions.as_needed;
            let is_read = match extensions::meaning(extension.value) {
                Meaning::LeastGap => {
                    component.timing.min_gap = extension.get("valueDuration").and_then(values::length);
                    component.timing.min_gap.is_some()
                }
                Meaning::Backport("maxDosePerPeriod") => {
                    let limit = extension.get("valueRatio").and_then(values::ratio);
                    limit.map(|limit| component.limits.per_period.push(limit)).is_some()
                }
                Meaning::Backport("asNeededFor") if *as_needed == AsNeeded::No => {
                    extension.fail(&rules::DOS_1, "a reason is given, but the dose is not as needed").unwrap_or(true)
                }
                Meaning::Backport("asNeededFor") => {
                    let mut reasons =
                        if let AsNeeded::Yes(reasons) = std::mem::take(as_needed) { reasons } else { Vec::new() };
                    let reason = term(&extension.value["valueCodeableConcept"], |_, _| None);
                    reasons.extend(reason.filter(|reason| !reasons.contains(reason)));
                    *as_needed = AsNeeded::Yes(reasons);
                    true
                }
                _ if urls::has_url(extension.value, urls::R5_AS_NEEDED) && *as_needed == AsNeeded::Unstated => {
                    *as_needed = extension.value["valueBoolean"].as_bool().into();
                    true
                }
                _ => true,
            };
            if !is_read {
                extension.flag(&MISSING_FIELD, "this extension limits the dose, and its value cannot be read");
            }
        }
    }
}

/// The first dose and the first rate are the component's; further ones restate them.
fn add_statement(node: Node<'_>, component: &mut Component) {
    // `dose` is that of a MedicationAdministration. A quantity with no value gives no dose.
    let dose = (node.get("doseQuantity").or(node.get("dose")))
        .filter(|quantity| quantity.get("value").is_some())
        .and_then(dose)
        .or_else(|| filled(&node, "doseRange").and_then(values::range).map(Dose::Amount));
    let flow = filled(&node, "rateQuantity")
        .and_then(values::extent)
        .or_else(|| filled(&node, "rateRange").and_then(values::range));
    let rate = flow.map(Rate::Flow).or_else(|| filled(&node, "rateRatio").and_then(values::ratio).map(Rate::Ratio));
    if (dose.is_some() && component.dose.is_some()) || (rate.is_some() && component.rate.is_some()) {
        component.restatements.push(Restatement { kind: term(&node.value["type"], |_, _| None), dose, rate });
    } else {
        (component.dose, component.rate) = (component.dose.take().or(dose), component.rate.take().or(rate));
    }
}

fn dose(node: Node<'_>) -> Option<Dose> {
    let list = node.get("extension");
    let Some(ramp) =
        list.iter().flat_map(Node::items).find(|extension| extensions::meaning(extension.value) == Meaning::RampEnd)
    else {
        return values::extent(node).map(Dose::Amount);
    };
    let Some(to) = ramp.get("valueQuantity") else {
        return ramp.fail(&MISSING_FIELD, "the end of the ramp has no `valueQuantity`");
    };
    Some(Dose::Ramp { from: values::quantity(node, "")?, to: values::quantity(to, "")? })
}

fn directions(value: &Value) -> Directions {
    let mut directions = Directions::default();
    let reasons = value["asNeededFor"].items().iter().chain(value.get("asNeededCodeableConcept"));
    directions.as_needed = match reasons.clone().next() {
        Some(_) => AsNeeded::Yes(reasons.filter_map(|reason| term(reason, |_, _| None)).collect()),
        None => value["asNeeded"].as_bool().or(value["asNeededBoolean"].as_bool()).into(),
    };
    directions.site = term(&value["site"], |_, _| None);
    directions.route = term(&value["route"], |system, code| match system {
        system::EDQM | system::EDQM_URL => Route::from_code(code),
        system::SNOMED => Route::from_snomed(code),
        _ => Route::from_national(system, code),
    });
    directions.method = term(&value["method"], |system, code| match system {
        system::SWISS_METHODS => Method::from_code(code),
        system::EDQM | system::EDQM_URL => Method::from_code(code.trim_start_matches('0')),
        _ => Method::from_snomed(code).filter(|_| system == system::SNOMED),
    });
    directions.advice = value["additionalInstruction"].items().iter().flat_map(advice).collect();
    // CH EMED requires the element, so its examples write a dash for none.
    directions.instruction = value["patientInstruction"].as_str().filter(|words| *words != "-").map(str::to_owned);
    directions
}

fn advice(concept: &Value) -> Option<Term<Advice>> {
    let mut found = term(concept, |system, code| Advice::from_snomed(code).filter(|_| system == system::SNOMED))?;
    if found.displays.len() > 1 {
        // Senders put two instructions into one concept; our name for one must not hide the other.
        found.known = None;
    }
    let uncoded =
        Meal::ALL.iter().copied().map(Advice::Meal).chain(BetweenMeals::ALL.iter().copied().map(Advice::Between));
    let mut by_words = uncoded.filter(|known| {
        found.code.is_none() && found.text.as_ref().is_some_and(|text| text.eq_ignore_ascii_case(known.name()))
    });
    Some(by_words.next().map(Term::known).unwrap_or(found))
}

fn read_timing(node: Node<'_>, component: &mut Component) {
    let timing = &mut component.timing;
    timing.dates = node.value["event"].items().iter().filter_map(|date| date.as_str()?.parse().ok()).collect();
    timing.code = term(&node.value["code"], |system, code| {
        Shorthand::from_code(code).filter(|_| system.is_empty() || system.ends_with("GTSAbbreviation"))
    });
    if let Some(repeat) = node.get("repeat") {
        read_repeat(repeat, component);
    }
    super::frequency::apply_snomed(node, &mut component.timing);
}

fn read_repeat(repeat: Node<'_>, component: &mut Component) {
    let timing = &mut component.timing;
    for member in repeat.value.members() {
        let unvalued = member.key().strip_prefix('_').filter(|key| {
            repeat.value[*key].items().iter().filter(|item| !item.is_null()).count() < member.value.items().len()
        });
        if let Some(key) = unvalued {
            repeat.child(member.key(), &member.value).flag(
                &MISSING_FIELD,
                format!("`{key}` has an extension in place of its value, so the timing is not known"),
            );
        }
    }
    component.duration = lengths(repeat, ["duration", "durationMax", "durationUnit"]);
    timing.period = lengths(repeat, ["period", "periodMax", "periodUnit"]);
    if timing.period.is_some_and(|period| period.low().is_some_and(|low| low.amount.is_zero())) {
        repeat.child("period", &repeat.value["period"]).flag(&NOT_POSITIVE, "the period is 0");
    }
    timing.frequency = numbers(repeat, "frequency", "frequencyMax");
    timing.count = numbers(repeat, "count", "countMax");
    timing.offset = repeat.value["offset"].as_u64().map(|minutes| {
        if minutes == 0 { Span::new(0_u32, TimeUnit::Minute) } else { Span::from_seconds(minutes * 60) }
    });
    read_days_and_times(repeat, timing);

    let moment = |key: &str| repeat.value["boundsPeriod"][key].as_str()?.parse().ok();
    timing.bounds = Period { start: moment("start"), end: moment("end") };
    timing.length = (filled(&repeat, "boundsDuration").and_then(values::duration))
        .or_else(|| filled(&repeat, "boundsRange").and_then(values::durations));
}

fn read_days_and_times(repeat: Node<'_>, timing: &mut Timing) {
    timing.events = distinct(repeat, "when", Event::from_code);
    timing.times = distinct(repeat, "timeOfDay", |time| time.parse().ok());
    if crate::migrate::noon::is_marked(repeat.value) {
        (timing.events, timing.times) = (vec![Event::Noon], Vec::new());
    }
    let weekdays = distinct(repeat, "dayOfWeek", |day| day.parse().ok());
    let mut monthly = Vec::new();
    for extension in repeat
        .get("extension")
        .iter()
        .flat_map(Node::items)
        .filter(|extension| urls::has_url(extension.value, urls::DAY_OF_MONTH))
    {
        let number = extension.value["valuePositiveInt"].as_u64().or(extension.value["valueInteger"].as_u64());
        match number.and_then(|day| DayOfMonth::new(day.try_into().ok()?)) {
            _ if !weekdays.is_empty() => {
                extension.flag(&rules::CHOICE_TWICE, "days of the month stand beside `dayOfWeek`")
            }
            Some(day) => monthly.extend((!monthly.contains(&day)).then_some(day)),
            None => extension.flag(&DAY_OF_MONTH, "expected a day from 1 to 31 in `valuePositiveInt`"),
        }
    }
    if !weekdays.is_empty() {
        timing.days = Days::OfWeek(weekdays);
    } else if !monthly.is_empty() {
        timing.days = Days::OfMonth(monthly);
    }
}

/// These lists are sets: a value given twice is one intake, not two.
fn distinct<'a, T: Copy + Eq + std::hash::Hash>(
    repeat: Node<'a>,
    key: &str,
    parse: impl Fn(&'a str) -> Option<T>,
) -> Vec<T> {
    let list = &repeat.value[key];
    let mut values: Vec<T> = list.items().iter().filter_map(|item| parse(item.as_str()?)).collect();
    if values.len() > 1 {
        let (mut seen, before) = (std::collections::HashSet::new(), values.len());
        values.retain(|value| seen.insert(*value));
        if values.len() < before {
            repeat
                .child(key, list)
                .flag(&chmed_validate::rules::TIME_TWICE, format!("`{key}` has a value twice; it is counted once"));
        }
    }
    values
}

fn numbers(repeat: Node<'_>, key: &str, most: &str) -> Option<Extent<u64>> {
    let number = |key| repeat.get(key)?.at_least(1, &NOT_POSITIVE).map(u64::from);
    match (number(key), number(most)) {
        (Some(number), None) => Some(Extent::Exactly(number)),
        (low, high) => Extent::from_ends(low, high),
    }
}

fn lengths(repeat: Node<'_>, [key, most, unit]: [&str; 3]) -> Option<Extent<Span>> {
    let unit = TimeUnit::from_code(repeat.value[unit].as_str()?)?;
    let span = |key| Some(Span::new(repeat.get(key)?.amount()?, unit));
    let usual = span(key)?;
    Some(span(most).map_or(Extent::Exactly(usual), |most| Extent::Between(usual, most)))
}
