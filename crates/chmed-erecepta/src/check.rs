//! The prescription against its scheme.

use chmed_model::{
    Amount, Diagnostic, NaiveDate, Regimen,
    codes::Measure,
    regimen::{Quantity, Repeat, Unit},
};
use chmed_schedule::{Calendar, Need, Zone};
use chrono::Months;

use crate::{Measured, Prescription, codes::read_unit, rules};

const DAYS_AT_ONCE: u64 = 120;
const DAYS_IN_A_YEAR: u64 = 366;

/// The days and the need of all cycles. A scheme has no dates and no calendar months, so every cycle is the same.
fn whole_course(regimen: &Regimen) -> Option<(u64, Vec<Need>)> {
    let mut once = regimen.clone();
    let cycles = if let Repeat::Times(cycles) = std::mem::take(&mut once.repeat) { cycles.get() } else { 1 };
    let calendar = Calendar::new(&once, NaiveDate::default(), Zone::default());
    let needs = calendar.supply(calendar.course()?).ok()?;
    let seconds =
        once.steps.iter().try_fold(0_u64, |sum, step| sum.checked_add(step.length?.last().stride()?.seconds))?;
    Some((
        seconds.checked_mul(cycles.into())?.div_ceil(86_400),
        needs.into_iter().map(|need| need.times(cycles)).collect(),
    ))
}

impl Prescription {
    /// What all cycles of the scheme need, by unit; `None` without a sound scheme.
    pub fn need(&self) -> Option<Vec<Need>> {
        whole_course(&self.regimen().ok()??).map(|(_, need)| need)
    }

    /// How much of `unit` one pack holds; `None` where the pack is measured in something else.
    pub fn pack_size(&self, unit: Option<&Unit>) -> Option<Amount> {
        if unit.is_some_and(|unit| unit.measure == Some(Measure::Pack)) {
            return Some(Amount::ONE);
        }
        let medication = self.medication.as_ref()?;
        let unit_of = |measured: &Measured| measured.unit.as_deref().map_or(Measure::Piece.into(), read_unit);
        let containers =
            medication.containers.as_ref().and_then(|containers| containers.quantity).unwrap_or(Amount::ONE);
        let content = medication.package.as_ref().and_then(|package| {
            let content = Quantity { amount: package.quantity?.checked_mul(containers)?, unit: Some(unit_of(package)) };
            content.in_unit_of(&Quantity { amount: Amount::ONE, unit: Some(unit?.clone()) })
        });
        let is_container = medication
            .containers
            .as_ref()
            .is_some_and(|outer| outer.unit.is_some() && unit.is_some_and(|unit| unit.is_same(&unit_of(outer))));
        content.or(is_container.then_some(containers)).filter(|size| !size.is_zero())
    }

    /// `regimen` is given where the dosing is sound.
    pub(crate) fn check(&self, regimen: Option<&Regimen>, path: &str, found: &mut Vec<Diagnostic>) {
        let mut flag =
            |key: &str, rule, message: &str| found.push(Diagnostic::new(rule, format!("{path}{key}"), message));
        let has_scheme = !self.scheme().0.is_empty() || self.extra.holds("dosage");
        if self.instruction.is_some() && self.info_for_patient.is_some() {
            flag("/dosageInstruction", &rules::TWO_INSTRUCTIONS, "`dosageInstruction` stands beside `infoForPatient`");
        } else if self.instruction.is_some() && has_scheme {
            flag(
                "/dosageInstruction",
                &rules::INSTRUCTION_BESIDE_SCHEME,
                "this text stands beside a scheme, and is said as a note",
            );
        }

        let course = regimen.filter(|_| has_scheme).and_then(whole_course);
        let validity = self.dispense.as_ref().and_then(|dispense| dispense.validity.as_ref());
        if let Some((validity, end)) = validity.and_then(|validity| Some((validity, validity.end.as_ref()?))) {
            const END: &str = "/dispenseRequest/validityPeriod/end";
            let issued = self.date.as_ref().or(validity.start.as_ref()).map(|issued| issued.local().date());
            if issued
                .and_then(|issued| issued.checked_add_months(Months::new(12)))
                .is_some_and(|last| end.local().date() > last)
            {
                flag(END, &rules::ANNUAL_TOO_LONG, "the validity ends more than a year after the day of issue");
            }
            if validity.start.as_ref().is_some_and(|start| end.local_end() <= start.local()) {
                flag(END, &chmed_model::rules::DATES_REVERSED, "`end` is before `start`");
            }
            // An ordinary prescription is valid for 30 days, and systems write that end too.
            let usual_end = issued.and_then(|issued| {
                issued.checked_add_months(Months::new(1)).max(issued.checked_add_days(chrono::Days::new(30)))
            });
            let is_annual = usual_end.is_none_or(|usual| end.local().date() > usual);
            match course.as_ref().map(|(days, _)| *days) {
                None if has_scheme && regimen.is_some() => {
                    flag(self.scheme().1, &rules::ANNUAL_TOO_LONG, "the scheme lasts longer than the calendar")
                }
                None if !has_scheme && is_annual && self.needs_scheme() => {
                    flag("/dosage", &rules::ANNUAL_WITHOUT_SCHEME, "this annual prescription has no scheme")
                }
                Some(days) if days > DAYS_IN_A_YEAR => {
                    flag(self.scheme().1, &rules::ANNUAL_TOO_LONG, &format!("the scheme lasts {days} days"))
                }
                Some(days) if days > DAYS_AT_ONCE => flag(
                    self.scheme().1,
                    &rules::DISPENSED_IN_PARTS,
                    &format!("the scheme lasts {days} days, and at most 120 are dispensed at once"),
                ),
                _ => {}
            }
        }
        found.extend(course.and_then(|(_, needs)| self.check_packs(&needs, path)));
    }

    fn needs_scheme(&self) -> bool {
        let is_free = |medication: &crate::Medication| {
            medication.category.as_deref() == Some("OTC")
                && medication.payment.as_deref().is_none_or(|share| share == "100%")
        };
        self.product_type.as_deref() != Some("product") && !self.medication.as_ref().is_some_and(is_free)
    }

    /// Everything is measured in the unit of the first dose, by way of packs where the units differ.
    fn check_packs(&self, needs: &[Need], path: &str) -> Option<Diagnostic> {
        let mut need = needs.first()?.clone();
        let (size, unit) = (self.pack_size(need.unit.as_ref()), need.unit.clone());
        let quantity = |amount| Quantity { amount, unit: unit.clone() };
        let measured = |other: Quantity| {
            let by_packs = || {
                Amount::new(
                    other
                        .amount
                        .checked_mul(size?)?
                        .decimal()
                        .checked_div(self.pack_size(other.unit.as_ref())?.decimal())?,
                )
            };
            other.in_unit_of(&quantity(Amount::ONE)).or_else(by_packs)
        };
        let has_package = self.medication.as_ref().is_some_and(|medication| medication.package.is_some());
        let differ = |key: &str| {
            has_package.then(|| {
                Diagnostic::new(
                    &rules::UNITS_DIFFER,
                    format!("{path}{key}"),
                    "this unit cannot be compared with that of the doses",
                )
            })
        };
        let total = needs.iter().try_fold(Amount::ZERO, |sum, need| {
            sum.checked_add(measured(Quantity { amount: need.max?, unit: need.unit.clone() })?)
        });
        need.max = total.map(Amount::normalized);
        if need.max.is_none() || (has_package && size.is_none()) {
            return differ("/medication/package/unit");
        }
        let dispense = self.dispense.as_ref()?;
        let ordered = Quantity {
            amount: dispense.quantity?,
            unit: Some(dispense.unit.as_deref().map_or(Measure::Pack.into(), read_unit)),
        };
        let Some(held) = measured(ordered) else { return differ("/dispenseRequest/unit") };
        let short = Amount::new(need.max?.decimal() - held.decimal()).filter(|short| !short.is_zero())?;
        let is_plural = short != Amount::ONE
            && need
                .unit
                .as_ref()
                .and_then(|unit| unit.measure)
                .is_some_and(|measure| !measure.name().ends_with(['h', 'y']));
        let packs =
            size.and_then(|size| need.packs(size)).map(|packs| format!("; it takes {packs} packs")).unwrap_or_default();
        let message = format!(
            "{}{} short: the scheme needs {} and {} are prescribed{packs}",
            quantity(short),
            if is_plural { "s" } else { "" },
            need.max?,
            held.normalized()
        );
        Some(Diagnostic::new(&rules::PACKS_SHORT, format!("{path}/dispenseRequest/quantity"), message))
    }
}
