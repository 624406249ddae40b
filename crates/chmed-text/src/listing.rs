//! A whole document as a list.

use chmed_model::{Dosing, Item, Overview, Product, ProductCode, Purpose, Regimen, printable};

use crate::{
    Label,
    words::{Text, Voice, capitalised, say},
};

const INDENT: &str = "  ";

impl Voice<'_> {
    pub(crate) fn product(&self, product: &Product) -> Text {
        let (kind, code) = match (&product.name, &product.code) {
            (Some(name), _) => return name.into(),
            (None, None) => return say!(self, "product-unnamed"),
            (None, Some((ProductCode::Gtin, code))) => ("product-gtin", code),
            (None, Some((ProductCode::Pharmacode, code))) => ("product-pharmacode", code),
            (None, Some((ProductCode::ProductNumber, code))) => ("product-number", code),
            (None, Some((_, code))) => ("product-code", code),
        };
        say!(self, kind, code = code)
    }

    fn item(&self, item: &Item) -> Text {
        match &item.dosing {
            Dosing::Sound(regimen) => self.sentence(regimen),
            Dosing::Absent => capitalised(say!(self, "no-dosage")),
            Dosing::Broken => self.label(Label::Broken),
        }
    }

    pub(crate) fn listing(&self, overview: &Overview) -> Text {
        let mut blocks: Vec<Vec<Text>> = Vec::new();
        if let Some(purpose) = overview.purpose {
            let title = self.label(if purpose == Purpose::Prescription { Label::Prescription } else { Label::Plan });
            blocks.push(vec![match &overview.patient {
                Some(name) => say!(self, "headed", head = &title, text = name),
                None => title,
            }]);
        }
        let has_names = overview.purpose.is_some() || overview.items.iter().any(|item| item.product.label().is_some());
        if has_names {
            let (reserve, regular): (Vec<_>, Vec<_>) =
                overview.items.iter().partition(|item| item.regimen().is_some_and(Regimen::is_reserve));
            blocks.extend(self.medicaments(&regular));
            if !reserve.is_empty() && overview.items.len() + usize::from(overview.purpose.is_some()) > 1 {
                let title = self.label(Label::Reserve);
                blocks.push(vec![title.clone(), "─".repeat(title.chars().count()).into()]);
            }
            blocks.extend(self.medicaments(&reserve));
        } else if !overview.items.is_empty() {
            blocks.push(overview.items.iter().map(|item| self.item(item)).collect());
        }
        if overview.items.is_empty() {
            blocks.push(vec![self.label(Label::NoMedicaments)]);
        }
        if let Some(remark) = &overview.remark {
            blocks.push(vec![say!(self, "headed", head = &self.label(Label::Remark), text = remark)]);
        }
        let lines =
            |block: &Vec<Text>| block.iter().flat_map(|line| [printable(line), "\n".into()]).collect::<String>();
        blocks.iter().map(lines).collect::<Vec<_>>().join("\n").into()
    }

    fn medicaments(&self, items: &[&Item]) -> Vec<Vec<Text>> {
        let block = |items: &[&Item]| {
            let first = items.first()?;
            let name = self.product(&first.product);
            let head = first
                .reason
                .as_ref()
                .map_or(name.clone(), |reason| say!(self, "with-words", text = &name, words = reason));
            Some(
                [head].into_iter().chain(items.iter().map(|item| Text::const_new(INDENT) + &self.item(item))).collect(),
            )
        };
        items.chunk_by(|a, b| a.group == b.group).filter_map(block).collect()
    }
}
