//! Risks, orders and recommendations in words.

use chmed_model::{
    Order, Recommendation, Risk,
    codes::{RiskKind, risk_names},
};

use crate::{
    Label,
    words::{Role, Text, Voice, say},
};

impl Voice<'_> {
    fn named(&self, label: Label<'_>, value: &str) -> Text {
        self.label(Label::Named { name: &self.label(label), value })
    }

    /// A line for each category.
    pub(crate) fn risks(&self, risks: &[Risk], language: &str) -> Vec<Text> {
        let line = |risks: &[Risk]| {
            let label = match risks[0].kind {
                Some(RiskKind::Renal) => Label::RiskRenal,
                Some(RiskKind::Liver) => Label::RiskLiver,
                Some(RiskKind::Reproduction) => Label::RiskReproduction,
                Some(RiskKind::Athlete) => Label::RiskAthlete,
                Some(RiskKind::Machines) => Label::RiskMachines,
                Some(RiskKind::Allergies) => Label::RiskAllergies,
                Some(RiskKind::Diabetes) => Label::RiskDiabetes,
                None => Label::Risks,
            };
            let names: Vec<_> = risks.iter().map(|risk| self.risk(*risk, language)).collect();
            self.named(label, &names.join("; "))
        };
        risks.chunk_by(|a, b| a.kind == b.kind).map(line).collect()
    }

    fn risk(&self, risk: Risk, language: &str) -> Text {
        let Some(code) = risk.code else { return self.label(Label::Unreadable) };
        // "Mild" says enough only under its own category.
        let is_in_category = risk.kind.and_then(RiskKind::risks).is_some_and(|listed| listed.contains(&code));
        let short = match code {
            _ if !is_in_category => None,
            577 | 574 => Some(Label::Mild),
            576 | 573 => Some(Label::Moderate),
            575 | 572 => Some(Label::Severe),
            597 => Some(Label::Terminal),
            78 => Some(Label::Pregnant),
            77 => Some(Label::Breastfeeding),
            612 => Some(Label::Childbearing),
            779 => Some(Label::Type { number: "1" }),
            780 => Some(Label::Type { number: "2" }),
            _ => Some(Label::Yes),
        };
        let coded = || self.label(Label::Code { code: &code.to_string() });
        let name = match (short, risk_names(code).map(|names| names.in_language(language))) {
            (Some(label), _) => self.label(label),
            (None, Some(name)) if matches!(language, "de" | "fr") => name.into(),
            (None, Some(name)) => say!(self, "with-words", text = name, words = &coded()),
            (None, None) => coded(),
        };
        if is_in_category || risk.kind == Some(RiskKind::Allergies) { name } else { format!("(!) {name}").into() }
    }

    /// On one line; empty where nothing is ordered.
    pub(crate) fn order(&self, order: &Order) -> Text {
        let mut parts = Vec::new();
        parts.extend(order.packs.map(|packs| self.named(Label::Packs, &self.number(packs).text)));
        parts.extend(order.quantity.as_ref().map(|quantity| self.named(Label::Quantity, &self.quantity(quantity))));
        parts.extend(order.repeats.map(|repeats| self.named(Label::Repetitions, &repeats.to_string())));
        parts.extend(order.valid_for.map(|span| self.named(Label::ValidFor, &self.span(span, Role::Plain))));
        parts.extend((order.forbids_substitution == Some(true)).then(|| self.label(Label::NoSubstitution)));
        parts.extend(order.indication_code.as_ref().map(|code| self.named(Label::IndicationCode, code)));
        parts.join(&self.punctuation.sentence).into()
    }

    pub(crate) fn recommendation(&self, recommendation: &Recommendation) -> Text {
        let words: Vec<_> = recommendation.id.iter().chain(&recommendation.remark).map(String::as_str).collect();
        let line = self.named(Label::Recommendation, &words.join(" – "));
        match recommendation.is_agreed {
            Some(true) => say!(self, "with-words", text = &line, words = &self.label(Label::PatientAgrees)),
            Some(false) => say!(self, "with-words", text = &line, words = &self.label(Label::PatientDisagrees)),
            None => line,
        }
    }
}
