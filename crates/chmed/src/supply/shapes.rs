//! A supply for programs and for people.

use chmed_model::{Extent, Span, TimeUnit, json::Value, regimen::Quantity};
use chmed_schedule::{Stock, Window};
use chmed_text::{Label, Language, Renderer, TextError};

use super::{Supply, SupplyLine};
use crate::{
    Error, Findings, Report,
    report::{object, patient, quantity, serialize_as_report, unit_code},
};

impl Supply<'_> {
    /// A block of lines for each medicament.
    pub fn to_text(&self, language: Option<Language>) -> Result<String, Error> {
        let renderer = self.document.renderer(language)?;
        Ok(self.lines.iter().map(|line| line.text(&renderer)).collect::<Result<Vec<_>, _>>()?.join("\n"))
    }
}

impl Report for Supply<'_> {
    fn fields(&self) -> Value {
        object([("items", self.lines.iter().map(SupplyLine::to_value).collect())])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}

serialize_as_report!(Supply<'_>);

impl SupplyLine<'_> {
    fn to_value(&self) -> Value {
        let Self { item, doubts, need, window, packs, stock, .. } = self;
        let (state, date, intakes) = match stock {
            None => (None, None, None),
            Some(Stock::Lasts) => (Some("lasts"), None, None),
            Some(Stock::RunsOut { date, intakes, .. }) => (Some("runs-out"), Some(date.to_string()), Some(*intakes)),
            Some(_) => (Some("unknown"), None, None),
        };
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
            ("asProduct", quantity(self.as_product.as_ref())),
            ("packSize", quantity(self.pack_size.as_ref())),
            ("leftOver", quantity(self.left_over.as_ref())),
            ("patient", patient(item)),
            ("doubts", doubts.iter().copied().collect()),
        ])
    }

    fn needed(&self, renderer: &Renderer) -> Result<String, TextError> {
        let quantity = |amount| Quantity { amount, unit: self.need.unit.clone() };
        let extent = match (self.need.min, self.need.max) {
            (Some(min), Some(max)) if min == max => Some(Extent::Exactly(quantity(max))),
            (min, None) => min.filter(|min| !min.is_zero()).map(|min| Extent::AtLeast(quantity(min))),
            (min, max) => Extent::from_ends(min.map(quantity), max.map(quantity)),
        };
        match extent {
            Some(extent) => renderer.quantity(&extent),
            None if self.item.is_broken() => renderer.label(Label::Broken),
            None => renderer.label(Label::Unknown),
        }
    }

    fn text(&self, renderer: &Renderer) -> Result<String, TextError> {
        let said = |quantity: &Quantity| renderer.quantity(&Extent::Exactly(quantity.clone()));
        let mut needed = self.needed(renderer)?;
        if let Some(product) = &self.as_product {
            let is_exact = self.need.min == self.need.max;
            needed += &format!(
                " ({})",
                if is_exact { said(product)? } else { renderer.quantity(&Extent::UpTo(product.clone()))? }
            );
        }
        let mut facts = vec![(Label::Needed, needed)];
        if let Some(window) = self.window {
            facts.push((Label::Period, renderer.span(Span::new(window.days(), TimeUnit::Day))?));
        }
        if let Some(packs) = self.packs {
            facts.push((Label::Packs, packs.to_string()));
            for (label, quantity) in [(Label::PackHolds, &self.pack_size), (Label::LeftOver, &self.left_over)] {
                if let Some(quantity) = quantity.as_ref().filter(|quantity| !quantity.amount.is_zero()) {
                    facts.push((label, said(quantity)?));
                }
            }
        }
        match self.stock {
            None => {}
            Some(Stock::RunsOut { date, .. }) => facts.push((Label::StockRunsOut, renderer.date(&date.into())?)),
            Some(Stock::Lasts) => facts.push((Label::Stock, renderer.label(Label::StockLasts)?)),
            Some(_) => facts.push((Label::Stock, renderer.label(Label::Unknown)?)),
        }
        let (mut text, indent) = match self.item.product.label() {
            Some(_) => (renderer.item_name(self.item)? + "\n", "  "),
            None => (String::new(), ""),
        };
        for (label, value) in facts {
            let fact = renderer.label(Label::Named { name: &renderer.label(label)?, value: &value })?;
            text += &format!("{indent}{fact}\n");
        }
        if !self.doubts.is_empty() {
            text += &format!("{indent}{}\n", renderer.label(Label::Check)?);
        }
        Ok(text)
    }
}
