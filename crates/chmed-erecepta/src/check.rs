//! The prescription against its scheme.

use chmed_model::{
    Amount, Diagnostic, NaiveDate, Regimen,
    codes::Measure,
    regimen::{Quantity, Unit},
};
use chmed_schedule::{Calendar, Need, Window, Zone};
use chrono::Months;

use crate::{Measured, Prescription, codes::read_unit, rules};

const DAYS_AT_ONCE: u32 = 120;
const DAYS_IN_A_YEAR: u32 = 366;

/// A scheme has no dates and no calendar months, so any first day gives the same need.
fn whole_course(regimen: &Regimen) -> Option<(Window, Vec<Need>)> {
    let calendar = Calendar::new(regimen, NaiveDate::default(), Zone::default());
    let course = calendar.course()?;
    Some((course, calendar.supply(course).ok()?))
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
            match course.as_ref().map(|(window, _)| window.days()) {
                None if !has_scheme && self.needs_scheme() => {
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
        for need in course.iter().flat_map(|(_, needs)| needs) {
            found.extend(self.check_packs(need, path));
        }
    }

    fn needs_scheme(&self) -> bool {
        let is_free = |medication: &crate::Medication| {
            medication.category.as_deref() == Some("OTC")
                && medication.payment.as_deref().is_none_or(|share| share == "100%")
        };
        self.product_type.as_deref() != Some("product") && !self.medication.as_ref().is_some_and(is_free)
    }

    fn check_packs(&self, need: &Need, path: &str) -> Option<Diagnostic> {
        let size = self.pack_size(need.unit.as_ref());
        let quantity = |amount| Quantity { amount, unit: need.unit.clone() };
        if size.is_none() && self.medication.as_ref()?.package.is_some() {
            let message = format!("the scheme needs {}, and the pack is measured in another unit", quantity(need.max?));
            return Some(Diagnostic::new(&rules::UNITS_DIFFER, format!("{path}/medication/package/unit"), message));
        }
        let dispense = self.dispense.as_ref()?;
        let ordered = Quantity {
            amount: dispense.quantity?,
            unit: Some(dispense.unit.as_deref().map_or(Measure::Pack.into(), read_unit)),
        };
        let is_in_packs = ordered.unit.as_ref()?.measure == Some(Measure::Pack);
        let held = if is_in_packs {
            ordered.amount.checked_mul(size?)?
        } else {
            ordered.in_unit_of(&quantity(Amount::ONE))?
        };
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
