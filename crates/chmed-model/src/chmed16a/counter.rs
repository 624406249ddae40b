//! Orders, risks and recommendations.

use super::{Medicament, Patient, Recommendation, to_regimen::words};
use crate::{Order, Risk, Span, TimeUnit, wire::Entry};

impl Medicament {
    /// Producers write 0 for a field that was never set.
    pub(super) fn order(&self) -> Order {
        Order {
            packs: self.packs.filter(|packs| !packs.is_zero()),
            valid_for: self.valid_months.filter(|months| *months > 0).map(|months| Span::new(months, TimeUnit::Month)),
            forbids_substitution: self.no_substitution.map(|flag| flag.0),
            indication_code: words(&self.indication_code).filter(|code| !code.is_empty()),
            ..Order::default()
        }
    }
}

impl Patient {
    pub(super) fn all_risks(&self) -> Vec<Risk> {
        let mut risks = Vec::new();
        for entry in self.medical_data.iter().flat_map(|data| &data.risks) {
            match entry {
                Entry::Sound(own) => risks.extend(Risk::all_of(own.kind, &own.risks, own.extra.holds("R"))),
                Entry::Broken(value) => risks.extend((!value.is_null()).then_some(Risk::UNREADABLE)),
            }
        }
        let has_unreadable =
            self.extra.holds("Med") || self.medical_data.as_ref().is_some_and(|data| data.extra.holds("Rc"));
        risks.extend(has_unreadable.then_some(Risk::UNREADABLE));
        risks
    }
}

impl Recommendation {
    pub(super) fn meaning(&self) -> crate::Recommendation {
        crate::Recommendation {
            id: words(&self.id),
            is_agreed: self.patient_agrees.map(|flag| flag.0),
            remark: words(&self.remark),
        }
    }
}
