//! What CHMED16A means.

use std::borrow::Cow;

use chrono::{Datelike, Days as DayCount};

use super::{
    Document, Medicament, Posology, TakingTime,
    cycle::{self, DayCycle},
    elexis, route,
};
use crate::{
    Amount, Dosing, Extent, Item, Moment, Overview, Period, Purpose, Regimen, Span, TimeOfDay, TimeUnit,
    chmed23a::{self, Daily, Detail, DetailKind, IdKind},
    item::full_name,
    regimen::{Aspect, Component, Days, Dose, Form, Origin, Per, Quantity, Ratio, Repeat, Step, Timing, Unit},
    wire::Entry,
};

/// The text with any double encoding undone: `Ã¤` becomes `ä`.
#[doc(hidden)]
pub fn mended(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    while text.contains(['Ã', 'Â']) {
        // Latin-1 and Windows-1252 differ only in the range that both producers and this check accept.
        let byte = |c: char| u8::try_from(c).ok().or_else(|| crate::CodePage::Windows1252.upper_byte(c));
        match text.chars().map(byte).collect::<Option<Vec<_>>>().map(String::from_utf8) {
            Some(Ok(once_less)) => text = once_less.into(),
            _ => break,
        }
    }
    text
}

pub(super) fn words(text: &Option<String>) -> Option<String> {
    text.as_deref().map(|text| mended(text).trim().to_owned())
}

fn layout(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::AsNeeded => "/InRes",
        Aspect::Period => "/CyDu",
        Aspect::Times | Aspect::Duration | Aspect::LimitPerPeriod => "/TT",
        _ => "",
    }
}

struct Builder<'a> {
    posology: &'a Posology,
    maximum: Option<Amount>,
    /// Whether another posology of the medicament gives a dose.
    has_dosed_sibling: bool,
    unit: Option<Unit>,
    origin: Origin,
}

impl Builder<'_> {
    fn steps(&self) -> (Vec<Step>, Repeat) {
        let mut components: Vec<_> = cycle::dosed(self.posology)
            .take(if cycle::is_untimed(self.posology) { usize::MAX } else { 0 })
            .map(|time| self.untimed(time))
            .collect();
        match cycle::in_days(self.posology) {
            _ if self.posology.taking_times.iter().all(|time| time.sound().is_none()) => components = self.daily(),
            Some(cycle) => match self.in_one_step(&cycle) {
                Some(timed) => components.extend(timed),
                None => return (self.day_by_day(&cycle, &components), Repeat::UntilEnd),
            },
            // Only a value built in code gets here; it is shown rather than dropped.
            None => components.push(Component { text: Some(self.posology.to_string()), ..Component::default() }),
        }
        let mut step = Step::new(components);
        if step.components.is_empty() {
            let mut component = Component::new(None, Timing::default(), self.origin.clone());
            component.limits.per_period.extend(self.limit());
            step =
                Step { form: Form { detail: Some(DetailKind::FreeText), timed: None }, ..Step::new(vec![component]) };
        }
        (vec![step], Repeat::Once)
    }

    /// `D` means what a Daily of ChMed23A does. Zeros are a pause beside other doses, and alone give no dose.
    fn daily(&self) -> Vec<Component> {
        let doses = std::array::from_fn(|index| self.posology.doses.get(index).copied().unwrap_or_default());
        let mut regimen = chmed23a::Posology::new(Detail::Daily(Daily { doses, ..Daily::default() })).regimen();
        self.unit.iter().for_each(|unit| regimen.assume_unit(unit));
        let keeps_pause = self.has_dosed_sibling && !self.posology.doses.is_empty() && !self.posology.is_reserve();
        let components = regimen.steps.into_iter().flat_map(|step| step.components);
        let taken = components.filter(|component| keeps_pause || !component.is_pause());
        taken.map(|component| Component { origin: self.origin.clone(), ..component }).collect()
    }

    fn untimed(&self, time: &TakingTime) -> Component {
        let mut timing = Timing::every(1, self.cycle());
        if self.posology.is_reserve() {
            // Producers write a day by default. Any other cycle is how often it may be taken, unless `MA` says that.
            let says_how_often = self.maximum.is_none() && self.posology.cycle_seconds() != cycle::DAY;
            timing =
                if says_how_often { Timing { frequency: Some(Extent::UpTo(1)), ..timing } } else { Timing::default() };
        }
        self.component(time, timing)
    }

    /// The components, where every intake is on the first day of the cycle, or on a weekday of its first week.
    fn in_one_step(&self, cycle: &DayCycle<'_>) -> Option<Vec<Component>> {
        let start = self.posology.bounds.start.as_ref().map(|start| start.swiss_local().date());
        let last_day = cycle.intakes.last().map_or(0, |(day, ..)| *day);
        let Some(start) = start.filter(|_| cycle.days.is_multiple_of(7) && last_day < 7) else {
            return (last_day == 0).then(|| self.one_day(&cycle.intakes, Span::new(cycle.days, TimeUnit::Day)));
        };
        let mut components: Vec<Component> = Vec::new();
        let mut groups: Vec<(Vec<Component>, Vec<crate::Weekday>)> = Vec::new();
        for intakes in cycle.intakes.chunk_by(|a, b| a.0 == b.0) {
            let weekday = start.checked_add_days(DayCount::new(intakes[0].0))?.weekday();
            let day = self.one_day(intakes, Span::new(cycle.days / 7, TimeUnit::Week));
            match groups.iter_mut().find(|(same, _)| *same == day) {
                Some((_, weekdays)) => weekdays.push(weekday),
                None => groups.push((day, vec![weekday])),
            }
        }
        for (day, weekdays) in groups {
            components.extend(day.into_iter().map(|mut component| {
                component.timing.frequency =
                    Some(Extent::Exactly((component.timing.times.len() * weekdays.len()) as u64));
                component.timing.days = Days::OfWeek(weekdays.clone());
                component
            }));
        }
        Some(components)
    }

    /// A step for each run of equal days, and pauses between them. `always` runs beside them all.
    fn day_by_day(&self, cycle: &DayCycle<'_>, always: &[Component]) -> Vec<Step> {
        let mut runs: Vec<(Vec<Component>, u64)> = Vec::new();
        let mut add = |components: Vec<Component>, days| match runs.last_mut() {
            Some((same, length)) if *same == components => *length += days,
            _ => runs.extend((days > 0).then_some((components, days))),
        };
        let mut next = 0;
        for intakes in cycle.intakes.chunk_by(|a, b| a.0 == b.0) {
            add(Vec::new(), intakes[0].0.saturating_sub(next));
            add(self.one_day(intakes, Span::DAY), 1);
            next = intakes[0].0 + 1;
        }
        add(Vec::new(), cycle.days.saturating_sub(next));
        runs.into_iter()
            .map(|(components, days)| {
                Step::new([components, always.to_vec()].concat()).lasting(Span::new(days, TimeUnit::Day))
            })
            .collect()
    }

    fn one_day(&self, intakes: &[(u64, TimeOfDay, &TakingTime)], period: Span) -> Vec<Component> {
        let plain = |time| self.component(time, Timing::default());
        let runs = intakes.chunk_by(|a, b| a.1 < b.1 && plain(a.2) == plain(b.2));
        let component = |run: &[(u64, TimeOfDay, &TakingTime)]| {
            self.component(
                run[0].2,
                Timing {
                    times: run.iter().map(|(_, clock, _)| *clock).collect(),
                    ..Timing::every(run.len() as u64, period)
                },
            )
        };
        runs.map(component).collect()
    }

    fn component(&self, time: &TakingTime, timing: Timing) -> Component {
        let duration = time.duration.filter(|seconds| *seconds > 0).map(|seconds| Span::from_seconds(seconds.into()));
        let dose = time.ends(self.posology.is_reserve()).map(|(from, to)| match duration {
            _ if from == to => self.quantity(from).into(),
            Some(_) => Dose::Ramp { from: self.quantity(from), to: self.quantity(to) },
            None => Dose::Amount(Extent::Between(self.quantity(from.min(to)), self.quantity(from.max(to)))),
        });
        let mut component =
            Component { duration: duration.map(Extent::Exactly), ..Component::new(dose, timing, self.origin.clone()) };
        component.limits.per_period.extend(self.limit());
        component
    }

    /// `MA` stands on a taking time, but is the most in the whole cycle.
    fn limit(&self) -> Option<Ratio> {
        self.maximum.map(|most| Ratio { amount: self.quantity(most), per: Per::Time(self.cycle()) })
    }

    fn cycle(&self) -> Span {
        Span::from_seconds(self.posology.cycle_seconds())
    }

    fn quantity(&self, amount: Amount) -> Quantity {
        Quantity { amount, unit: self.unit.clone() }
    }
}

impl Medicament {
    /// The unit, unless it is the dash that producers write for none.
    pub fn unit_code(&self) -> Option<&str> {
        self.unit.as_deref().map(str::trim).filter(|code| *code != "-")
    }

    fn regimen(&self, posology: &Posology, path: &str, has_dosed_sibling: bool) -> Regimen {
        let origin = Origin::new(path, layout);
        let maximum =
            posology.taking_times.iter().filter_map(|time| time.sound()?.maximum).filter(|most| !most.is_zero()).min();
        let (steps, repeat) = Builder {
            posology,
            maximum,
            has_dosed_sibling,
            unit: self.unit_code().map(Unit::from_swiss_code),
            origin: origin.clone(),
        }
        .steps();
        // These are dates, whatever time a serialiser has added.
        let day = |moment: &Option<Moment>| moment.as_ref().map(|moment| moment.swiss_local().date().into());
        let bounds = Period { start: day(&posology.bounds.start), end: day(&posology.bounds.end) };
        let mut regimen = Regimen { repeat, bounds, origin, ..Regimen::new(steps) };
        regimen.directions.as_needed = posology.in_reserve.map(|flag| flag.0).into();
        regimen.directions.instruction = words(&self.instruction);
        if let Some((route, method)) = self.route.as_deref().map(route::read) {
            (regimen.directions.route, regimen.directions.method) = (Some(route), method);
        }
        regimen
    }

    fn items(&self, path: &str, group: usize) -> Vec<Item> {
        let mut items = Vec::new();
        let is_dosed = self.posologies.iter().filter_map(Entry::sound).any(Posology::has_dose);
        for (index, entry) in self.posologies.iter().enumerate() {
            let path = format!("{path}/Pos/{index}");
            match entry {
                Entry::Sound(posology) => items.push(Item::new(&path, self.regimen(posology, &path, is_dosed).into())),
                Entry::Broken(value) if value.is_null() => {}
                Entry::Broken(_) => items.push(Item::new(path, Dosing::Broken)),
            }
        }
        if ["Pos", "Unit", "AppInstr"].iter().any(|key| self.extra.holds(key)) {
            items = vec![Item::new(path, Dosing::Broken)];
        } else if items.is_empty() {
            let has_directions = self.instruction.is_some() || self.route.is_some();
            items.push(Item::new(
                path,
                if has_directions { self.regimen(&Posology::default(), path, false).into() } else { Dosing::Absent },
            ));
        }
        let has_times = self.posologies.iter().filter_map(Entry::sound).any(|own| cycle::dosed(own).next().is_some());
        for item in &mut items {
            item.unit = self.unit_code().map(Unit::from_swiss_code);
            if has_times || !is_dosed {
                take_bracketed_dose(item, has_times);
            }
        }
        let (mut product, reason) = (IdKind::product(self.id_kind, words(&self.id)), words(&self.reason));
        // Elexis writes the name into a private field.
        let described = self.private_fields.iter().find(|field| field.name.as_deref() == Some("Dsc"));
        product.name = product.name.or_else(|| words(&described?.value).filter(|name| !name.is_empty()));
        items.into_iter().map(|item| Item { group, product: product.clone(), reason: reason.clone(), ..item }).collect()
    }
}

/// `[Dosis: …]` is the dosage where there is no other, and beside taking times it says those again.
fn take_bracketed_dose(item: &mut Item, has_times: bool) {
    let Some(regimen) = item.regimen_mut() else { return };
    let Some((dose, around)) = regimen.directions.instruction.as_deref().and_then(elexis::split) else { return };
    regimen.directions.instruction = around;
    if has_times {
        item.source.texts.push(dose);
    } else if let Some(component) = regimen.components_mut().next() {
        component.text = Some(dose);
    }
}

fn items(medicaments: &[Entry<Medicament>], path: &str) -> Vec<Item> {
    let of = |(group, entry): (usize, &Entry<Medicament>)| match entry {
        Entry::Sound(medicament) => medicament.items(&format!("{path}/{group}"), group),
        Entry::Broken(value) if value.is_null() => Vec::new(),
        Entry::Broken(_) => vec![Item { group, ..Item::new(format!("{path}/{group}"), Dosing::Broken) }],
    };
    medicaments.iter().enumerate().flat_map(of).collect()
}

impl Document {
    /// The items and what each means.
    pub fn overview(&self) -> Overview {
        let only = |items| Overview { items, ..Overview::default() };
        let medication = match self {
            Self::Medication(medication) => medication,
            Self::Medicaments(medicaments) => return only(items(medicaments, "")),
            Self::Medicament(medicament) => return only(medicament.items("", 0)),
            Self::Posology(posology) => {
                return only(vec![Item::new(
                    "",
                    posology
                        .sound()
                        .map_or(Dosing::Broken, |posology| Medicament::default().regimen(posology, "", false).into()),
                )]);
            }
        };
        let patient = medication.patient.as_ref();
        let unread = medication.extra.holds("Medicaments").then(|| Item::new("/Medicaments", Dosing::Broken));
        let mut items: Vec<_> = unread.into_iter().chain(items(&medication.medicaments, "/Medicaments")).collect();
        for regimen in items.iter_mut().filter_map(Item::regimen_mut) {
            regimen.issued.clone_from(&medication.created);
        }
        if medication.is_prescription() {
            for first in items.chunk_by_mut(|a, b| a.group == b.group).filter_map(<[Item]>::first_mut) {
                let medicament = medication.medicaments.get(first.group).and_then(Entry::sound);
                first.set_order(medicament.map(Medicament::order).unwrap_or_default());
            }
        }
        Overview {
            purpose: Some(if medication.is_prescription() { Purpose::Prescription } else { Purpose::Plan }),
            patient: words(&patient.and_then(|patient| full_name(&patient.first_name, &patient.last_name))),
            language: patient.and_then(|patient| patient.language.clone()),
            date: medication.created.clone(),
            birth_date: patient.and_then(|patient| patient.birth_date.as_ref()?.date()),
            patient_reference: None,
            remark: words(&medication.remark),
            risks: patient.map(super::Patient::all_risks).unwrap_or_default(),
            recommendations: medication.recommendations.iter().map(super::Recommendation::meaning).collect(),
            items,
        }
    }
}
