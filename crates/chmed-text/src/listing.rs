//! A whole document as a list.

use chmed_model::{Dosing, Item, Overview, Product, ProductCode, Purpose, Regimen, Standing, printable};

use crate::{
    Label,
    words::{Text, Voice, capitalised, say},
};

const INDENT: &str = "  ";

fn underlined(title: Text, rule: &str) -> Vec<Text> {
    let line = rule.repeat(title.chars().count()).into();
    vec![title, line]
}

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
            let title = self.label(match purpose {
                Purpose::Prescription => Label::Prescription,
                Purpose::Dispense => Label::Dispense,
                Purpose::Advice => Label::Advice,
                _ => Label::Plan,
            });
            blocks.push(vec![match &overview.patient {
                Some(name) => say!(self, "headed", head = &title, text = name),
                None => title,
            }]);
        }
        let has_names = overview.purpose.is_some() || overview.items.iter().any(|item| item.product.label().is_some());
        match &overview.items[..] {
            [] => {}
            _ if has_names => blocks.extend(self.patients(overview)),
            [alone] => blocks.push(vec![self.item(alone)]),
            items => blocks.push(items.iter().flat_map(|item| self.lines(item)).collect()),
        }
        if overview.items.is_empty() && overview.purpose != Some(Purpose::Advice) {
            blocks.push(vec![self.label(Label::NoMedicaments)]);
        }
        if let Some(remark) = &overview.remark {
            blocks.push(vec![say!(self, "headed", head = &self.label(Label::Remark), text = remark)]);
        }
        let lines =
            |block: &Vec<Text>| block.iter().flat_map(|line| [printable(line), "\n".into()]).collect::<String>();
        blocks.iter().map(lines).collect::<Vec<_>>().join("\n").into()
    }

    /// The items of each patient, under a heading where there are several.
    fn patients(&self, overview: &Overview) -> Vec<Vec<Text>> {
        let number = |item: &Item| item.patient.as_ref().map(|patient| patient.number);
        let mut items: Vec<_> = overview.items.iter().collect();
        items.sort_by_key(|item| number(item));
        let is_alone = overview.items.len() == 1 && overview.purpose.is_none();
        let mut blocks = Vec::new();
        for items in items.chunk_by(|a, b| number(a) == number(b)) {
            if let Some(patient) = &items[0].patient {
                blocks.push(underlined(
                    say!(self, "headed", head = &self.label(Label::Patient), text = &patient.label),
                    "═",
                ));
            }
            let section = |item: &Item| match item.standing {
                Standing::Superseded => Some(Label::History),
                _ => item.regimen().is_some_and(Regimen::is_reserve).then_some(Label::Reserve),
            };
            for title in [None, Some(Label::Reserve), Some(Label::History)] {
                let medicaments = Item::by_medicament(items.iter().copied().filter(|item| section(item) == title));
                if let Some(title) = title.filter(|_| !medicaments.is_empty() && !is_alone) {
                    blocks.push(underlined(self.label(title), "─"));
                }
                blocks.extend(medicaments.iter().map(|items| self.medicament(items)));
            }
        }
        blocks
    }

    fn medicament(&self, items: &[&Item]) -> Vec<Text> {
        let Some(first) = items.first() else { return Vec::new() };
        let name = self.product(&first.product);
        let head = match &first.reason {
            Some(reason) => say!(self, "with-words", text = &name, words = reason),
            None => name,
        };
        let lines = items.iter().flat_map(|item| self.lines(item)).map(|line| Text::const_new(INDENT) + &line);
        [head].into_iter().chain(lines).collect()
    }

    /// The sentence, and under it the sender's own words and the mark of a doubt.
    fn lines(&self, item: &Item) -> Vec<Text> {
        let named = |label, words: &String| {
            Text::const_new(INDENT) + &say!(self, "headed", head = &self.label(label), text = words)
        };
        let mut lines = vec![self.item(item)];
        let source = &item.source;
        lines.extend(source.texts.iter().chain(&source.rendered).map(|words| named(Label::SourceText, words)));
        lines.extend(source.notes.iter().map(|words| named(Label::Note, words)));
        if item.standing == Standing::Draft {
            lines.push(Text::const_new(INDENT) + &self.label(Label::Draft));
        }
        if !item.doubts.is_empty() {
            lines.push(Text::const_new(INDENT) + &self.label(Label::Check));
        }
        lines
    }
}
