//! What ChMed23A means.

use compact_str::{CompactString, ToCompactString};

use super::{
    Application, Detail, Document, Dosage, IdKind, Medicament, Medication, MedicationKind, Posology, TimedDosage,
};
use crate::{
    Amount, Dosing, Extent, Item, Overview, Product, ProductCode, Purpose, Regimen, Span,
    codes::{Advice, DaySegment, Event, Method, Route, system},
    regimen::{Aspect, Component, Days, Directions, Dose, Form, Origin, Quantity, Repeat, Step, Term, Timing, Unit},
    wire::Entry,
};

impl Posology {
    /// What it means.
    pub fn regimen(&self) -> Regimen {
        self.regimen_at("", None)
    }

    fn regimen_at(&self, path: &str, medicament_unit: Option<&str>) -> Regimen {
        let unit = self.unit.as_deref().or(medicament_unit).map(Unit::from_swiss_code);
        let mut regimen = Builder { unit, origin: Origin::new(path, posology_layout) }.regimen(&self.detail);
        regimen.bounds = self.bounds.clone();
        regimen.directions = Directions {
            as_needed: self.in_reserve.into(),
            route: self
                .route
                .as_deref()
                .map(str::trim)
                .map(|code| Term::coded(Route::from_code(code), system::EDQM, code)),
            method: self
                .method
                .as_deref()
                .map(str::trim)
                .map(|code| Term::coded(Method::from_code(code), system::SWISS_METHODS, code)),
            advice: self.meal.map(|meal| Term::known(Advice::Meal(meal))).into_iter().collect(),
            instruction: self.instruction.clone(),
            site: None,
        };
        regimen
    }
}

fn posology_layout(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::AsNeeded => "/inRes",
        Aspect::Route => "/roa",
        Aspect::Method => "/moa",
        Aspect::Advice => "/relMeal",
        Aspect::Whole | Aspect::Bounds => "",
        _ => "/po",
    }
}

struct Builder {
    unit: Option<Unit>,
    origin: Origin,
}

impl Builder {
    fn regimen(&self, detail: &Detail) -> Regimen {
        let Detail::Sequence(sequence) = detail else { return self.once(self.step(detail)) };
        let steps = sequence.steps.iter().map(|step| {
            step.detail.as_ref().map_or_else(Step::default, |detail| self.step(detail)).lasting(step.length.into())
        });
        Regimen { repeat: Repeat::UntilEnd, origin: self.origin.clone(), ..Regimen::new(steps.collect()) }
    }

    fn once(&self, step: Step) -> Regimen {
        Regimen { origin: self.origin.clone(), ..Regimen::new(vec![step]) }
    }

    fn step(&self, detail: &Detail) -> Step {
        let intakes_a_day = |timing: &Timing| (timing.times.len() + timing.events.len()).max(1) as u64;
        let mut components = detail.timed().map(|timed| self.timed(timed)).unwrap_or_default();
        match detail {
            Detail::Daily(daily) => components = self.daily(daily.doses),
            Detail::FreeText(free) => components.push(Component { text: free.words(), ..self.component(None) }),
            Detail::Single(_) => {
                for Component { timing, .. } in &mut components {
                    timing.count = Some(Extent::Exactly(intakes_a_day(timing)));
                }
            }
            Detail::Cyclic(cyclic) => {
                for Component { timing, .. } in &mut components {
                    let rounds = cyclic.per_cycle.map_or(1, |times| u64::from(times.get()));
                    let intakes = rounds.saturating_mul(intakes_a_day(timing) * timing.days.named().max(1));
                    timing.frequency =
                        Some(if timing.min_gap.is_some() { Extent::UpTo(intakes) } else { Extent::Exactly(intakes) });
                    timing.period = Some(Extent::Exactly(cyclic.cycle.into()));
                }
            }
            // Only a value built in code can nest; it is shown rather than dropped.
            Detail::Sequence(_) => {
                components.push(Component { text: Some(detail.to_string()), ..self.component(None) })
            }
        }
        Step {
            form: Form { detail: Some(detail.kind()), timed: detail.timed().map(TimedDosage::kind) },
            ..Step::new(components)
        }
    }

    fn daily(&self, doses: [Amount; 4]) -> Vec<Component> {
        let mut components: Vec<Component> = Vec::with_capacity(1);
        for (segment, amount) in DaySegment::ALL.iter().zip(doses).filter(|(_, amount)| !amount.is_zero()) {
            let dose = Some(self.quantity(amount).into());
            let index = components.iter().position(|component| component.dose == dose).unwrap_or_else(|| {
                components.push(self.component(dose));
                components.len() - 1
            });
            components[index].timing.events.push(Event::from(*segment));
        }
        if components.is_empty() {
            components.push(self.component(Some(self.quantity(Amount::ZERO).into())));
        }
        components
    }

    fn timed(&self, timed: &TimedDosage) -> Vec<Component> {
        let on = |days: Days, timed| {
            let mut components = self.timed(timed);
            components.iter_mut().for_each(|component| component.timing.days = days.clone());
            components
        };
        match timed {
            TimedDosage::DosageOnly { dosage, .. } => vec![self.dosage(dosage)],
            TimedDosage::Times { applications, .. } => self.runs(applications, |timing, time| timing.times.push(time)),
            TimedDosage::DaySegments { applications, .. } => {
                self.runs(applications, |timing, segment| timing.events.push(segment.into()))
            }
            TimedDosage::WeekDays { days, timed, .. } => on(Days::OfWeek(days.clone()), timed),
            TimedDosage::DaysOfMonth { days, timed, .. } => on(Days::OfMonth(days.clone()), timed),
            TimedDosage::Interval { dosage, min_gap, .. } => {
                let mut component = self.dosage(dosage);
                component.timing.min_gap = Some(Span::from(*min_gap));
                vec![component]
            }
        }
    }

    /// One component for each run of equal doses. Only neighbours are joined, which keeps the order of the list.
    fn runs<At: Copy + Ord>(&self, applications: &[Application<At>], add: fn(&mut Timing, At)) -> Vec<Component> {
        let runs = applications.chunk_by(|a, b| a.dosage == b.dosage && a.at < b.at);
        let component = |run: &[Application<At>]| {
            let mut component = self.dosage(&run.first()?.dosage);
            run.iter().for_each(|application| add(&mut component.timing, application.at));
            Some(component)
        };
        runs.filter_map(component).collect()
    }

    fn dosage(&self, dosage: &Dosage) -> Component {
        match *dosage {
            Dosage::Simple { amount, .. } => self.component(Some(self.quantity(amount).into())),
            Dosage::Range { min, max, .. } => {
                self.component(Some(Dose::Amount(Extent::Between(self.quantity(min), self.quantity(max)))))
            }
            Dosage::FromTo { from, to, over, .. } => Component {
                duration: Some(Extent::Exactly(over.into())),
                ..self.component(Some(Dose::Ramp { from: self.quantity(from), to: self.quantity(to) }))
            },
        }
    }

    fn component(&self, dose: Option<Dose>) -> Component {
        Component::new(dose, Timing::default(), self.origin.clone())
    }

    fn quantity(&self, amount: Amount) -> Quantity {
        Quantity { amount, unit: self.unit.clone() }
    }
}

impl Document {
    /// The items and what each means.
    pub fn overview(&self) -> Overview {
        let part = Builder { unit: None, origin: Origin::default() };
        let dosing = match self {
            Self::Medication(medication) => return medication.overview(),
            Self::Posologies(entries) => {
                return Overview { items: items(entries, "", None, false), ..Overview::default() };
            }
            Self::Posology(posology) => posology.regimen().into(),
            Self::Detail(detail) => part.regimen(detail).into(),
            Self::TimedDosage(timed) => part
                .once(Step { form: Form { detail: None, timed: Some(timed.kind()) }, ..Step::new(part.timed(timed)) })
                .into(),
            Self::Dosage(dosage) => part.once(Step::new(vec![part.dosage(dosage)])).into(),
            Self::Broken(_) => Dosing::Broken,
        };
        let unit = if let Self::Posology(posology) = self {
            posology.unit.as_deref().map(Unit::from_swiss_code)
        } else {
            None
        };
        Overview { items: vec![Item { unit, ..Item::new("", dosing) }], ..Overview::default() }
    }
}

fn items(entries: &[Entry<Posology>], path: &str, unit: Option<&str>, needs_unit: bool) -> Vec<Item> {
    let item = |(index, entry): (usize, &Entry<Posology>)| {
        let path = [path, "/", &index.to_compact_string()].concat();
        let dosing = match entry {
            Entry::Broken(value) if value.is_null() => return None,
            Entry::Sound(posology)
                if !needs_unit || unit.is_some() || posology.unit.is_some() || !posology.detail.has_amount() =>
            {
                posology.regimen_at(&path, unit).into()
            }
            _ => Dosing::Broken,
        };
        let unit = entry.sound().and_then(|posology| posology.unit.as_deref()).or(unit).map(Unit::from_swiss_code);
        Some(Item { unit, ..Item::new(path, dosing) })
    };
    entries.iter().enumerate().filter_map(item).collect()
}

impl Medication {
    /// Whether this is a prescription. Anything else is held to the rules for a plan.
    pub fn is_prescription(&self) -> bool {
        self.kind == Some(MedicationKind::Prescription)
    }

    /// The items and what each means. In a plan, an amount without a unit is broken.
    pub fn overview(&self) -> Overview {
        let mut all = Vec::with_capacity(self.medicaments.len());
        if self.extra.holds("meds") {
            all.push(Item::new("/meds", Dosing::Broken));
        }
        for (group, entry) in self.medicaments.iter().enumerate() {
            let path = CompactString::const_new("/meds/") + &group.to_compact_string();
            let mut found = match entry {
                Entry::Broken(value) if value.is_null() => continue,
                Entry::Sound(med) if !med.extra.holds("pos") && !med.extra.holds("unit") => {
                    items(&med.posologies, &(path.clone() + "/pos"), med.unit.as_deref(), !self.is_prescription())
                }
                _ => vec![Item::new(path.as_str(), Dosing::Broken)],
            };
            if found.is_empty() {
                found.push(Item::new(path, Dosing::Absent));
            }
            for item in &mut found {
                item.group = group;
                if let Some(regimen) = item.regimen_mut() {
                    regimen.issued.clone_from(&self.created);
                }
                (item.product, item.reason) =
                    entry.sound().map(|med| (med.product(), med.reason.clone())).unwrap_or_default();
            }
            if let (Some(first), Some(medicament), true) = (found.first_mut(), entry.sound(), self.is_prescription()) {
                first.set_order(medicament.order());
            }
            all.append(&mut found);
        }
        let patient = self.patient.as_ref();
        Overview {
            purpose: Some(if self.is_prescription() { Purpose::Prescription } else { Purpose::Plan }),
            patient: patient.and_then(|patient| crate::item::full_name(&patient.first_name, &patient.last_name)),
            language: patient.and_then(|patient| patient.language.clone()),
            date: self.created.clone(),
            remark: self.remark.clone(),
            birth_date: patient.and_then(|patient| patient.birth_date.as_ref()?.date()),
            patient_reference: None,
            items: all,
            risks: patient.map(super::Patient::all_risks).unwrap_or_default(),
            recommendations: Vec::new(),
        }
    }
}

impl Medicament {
    /// The medicament's code or name.
    pub fn product(&self) -> Product {
        IdKind::product(self.id_kind, self.id.clone())
    }
}

impl IdKind {
    pub(crate) fn product(kind: Option<Self>, id: Option<String>) -> Product {
        let code = match kind {
            Some(Self::FreeText) => return Product { code: None, name: id },
            Some(Self::Gtin) => ProductCode::Gtin,
            Some(Self::Pharmacode) => ProductCode::Pharmacode,
            Some(Self::ProductNumber) => ProductCode::ProductNumber,
            None => ProductCode::Other,
        };
        Product { code: id.map(|id| (code, id)), name: None }
    }
}
