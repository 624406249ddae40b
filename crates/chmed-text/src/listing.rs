//! A whole document as a list.

use chmed_model::{Dosing, Item, Overview, Product, ProductCode, Purpose, Regimen, Standing, regimen::Days};

use crate::{
    Context, Label, Line, LineKind,
    words::{Text, Voice, capitalised, say},
};

/// How to list a dosage that came with no document and no product.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alone {
    AsSentence,
    AsItem,
}

type Entry<'a> = (&'a Item, Context);

/// The first weekday of a posology that names weekdays.
fn first_weekday(item: &Item) -> Option<u32> {
    let Days::OfWeek(days) = &item.regimen()?.components().next()?.timing.days else { return None };
    days.iter().map(|day| day.number_from_monday()).min()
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

    fn dosing(&self, (item, context): Entry<'_>) -> Vec<Line> {
        match &item.dosing {
            Dosing::Sound(regimen) => {
                self.lines(regimen, context).iter().map(|step| LineKind::Dosage.line(step)).collect()
            }
            Dosing::Absent => vec![LineKind::Dosage.line(capitalised(say!(self, "no-dosage")))],
            Dosing::Broken => vec![LineKind::Broken.line(self.label(Label::Broken))],
        }
    }

    pub(crate) fn listing(&self, overview: &Overview, language: &str, alone: Alone) -> Vec<Vec<Line>> {
        let mut blocks: Vec<Vec<Line>> = Vec::new();
        if let Some(purpose) = overview.purpose {
            let title = self.label(match purpose {
                Purpose::Prescription => Label::Prescription,
                Purpose::Dispense => Label::Dispense,
                Purpose::Advice => Label::Advice,
                _ => Label::Plan,
            });
            let head = match &overview.patient {
                Some(name) => say!(self, "headed", head = &title, text = name),
                None => title,
            };
            let risks = self.risks(&overview.risks, language).into_iter().map(|risk| LineKind::Risk.line(risk));
            blocks.push([LineKind::Title.line(head)].into_iter().chain(risks).collect());
        }
        let has_names = overview.purpose.is_some() || overview.items.iter().any(|item| item.product.label().is_some());
        let entries: Vec<Entry<'_>> = overview.items.iter().zip(Context::of(overview)).collect();
        match entries[..] {
            [] => {}
            _ if has_names => blocks.extend(self.patients(entries, overview.purpose.is_some())),
            [(item, context)] if alone == Alone::AsSentence => blocks.push(match item.regimen() {
                Some(regimen) => vec![LineKind::Dosage.line(self.sentence(regimen, context))],
                None => self.dosing((item, context)),
            }),
            _ => blocks.push(entries.iter().flat_map(|entry| self.item_lines(*entry)).collect()),
        }
        if overview.items.is_empty() && overview.purpose != Some(Purpose::Advice) {
            blocks.push(vec![LineKind::Remark.line(self.label(Label::NoMedicaments))]);
        }
        if !overview.recommendations.is_empty() {
            blocks.push(
                overview.recommendations.iter().map(|own| LineKind::Remark.line(self.recommendation(own))).collect(),
            );
        }
        if let Some(remark) = &overview.remark {
            let remark = say!(self, "headed", head = &self.label(Label::Remark), text = remark);
            blocks.push(vec![LineKind::Remark.line(remark)]);
        }
        blocks
    }

    /// The items of each patient, under a heading where there are several.
    fn patients(&self, mut entries: Vec<Entry<'_>>, is_document: bool) -> Vec<Vec<Line>> {
        let number = |(item, _): &Entry<'_>| item.patient.as_ref().map(|patient| patient.number);
        entries.sort_by_key(number);
        let is_alone = entries.len() == 1 && !is_document;
        let mut blocks = Vec::new();
        for entries in entries.chunk_by(|a, b| number(a) == number(b)) {
            let contexts: std::collections::HashMap<_, _> =
                entries.iter().map(|(item, context)| (std::ptr::from_ref(*item), *context)).collect();
            let entry = |item| (item, contexts.get(&std::ptr::from_ref::<Item>(item)).copied().unwrap_or_default());
            if let Some(patient) = &entries[0].0.patient {
                let heading = say!(self, "headed", head = &self.label(Label::Patient), text = &patient.label);
                blocks.push(vec![LineKind::Patient.line(heading)]);
            }
            let section = |item: &Item| match item.standing {
                Standing::Superseded => Some(Label::History),
                _ => item.regimen().is_some_and(Regimen::is_reserve).then_some(Label::Reserve),
            };
            for title in [None, Some(Label::Reserve), Some(Label::History)] {
                let medicaments =
                    Item::by_medicament(entries.iter().map(|(item, _)| *item).filter(|item| section(item) == title));
                if let Some(title) = title.filter(|_| !medicaments.is_empty() && !is_alone) {
                    let kind = if title == Label::History { LineKind::History } else { LineKind::Reserve };
                    blocks.push(vec![kind.line(self.label(title))]);
                }
                for items in medicaments {
                    blocks.push(self.medicament(items.into_iter().map(entry).collect()));
                }
            }
        }
        blocks
    }

    fn medicament(&self, mut entries: Vec<Entry<'_>>) -> Vec<Line> {
        let Some(&(first, _)) = entries.first() else { return Vec::new() };
        let bounds = |item: &'_ Item| item.regimen().map(|regimen| regimen.bounds.clone());
        if entries.iter().all(|(item, _)| first_weekday(item).is_some() && bounds(item) == bounds(first)) {
            entries.sort_by_key(|(item, _)| first_weekday(item));
        }
        let name = self.product(&first.product);
        let head = match &first.reason {
            Some(reason) => say!(self, "with-words", text = &name, words = reason),
            None => name,
        };
        let with_order = |entry: &Entry<'_>| {
            let order = entry.0.order.as_deref().map(|order| self.order(order)).filter(|order| !order.is_empty());
            self.item_lines(*entry).into_iter().chain(order.map(|order| LineKind::Order.line(order)))
        };
        [LineKind::Medicament.line(head)].into_iter().chain(entries.iter().flat_map(with_order)).collect()
    }

    /// What the sender has written beyond the structure, each under its label.
    pub(crate) fn senders_words(&self, item: &Item) -> Vec<Text> {
        let named = |label, words: &String| say!(self, "headed", head = &self.label(label), text = words);
        let source = &item.source;
        let label = if source.is_read { Label::ReadFrom } else { Label::SourceText };
        let said_more = source.texts.iter().chain(&source.rendered).filter(|words| !source.repeated.contains(words));
        let notes = source.notes.iter().map(|words| named(Label::Note, words));
        said_more.map(|words| named(label, words)).chain(notes).collect()
    }

    /// The sentence, and under it the sender's own words and the mark of a doubt.
    fn item_lines(&self, (item, context): Entry<'_>) -> Vec<Line> {
        let mut lines = self.dosing((item, context));
        lines.extend(self.senders_words(item).iter().map(|words| LineKind::Note.line(words)));
        if item.standing == Standing::Draft {
            lines.push(LineKind::Doubt.line(self.label(Label::Draft)));
        }
        if !item.doubts.is_empty() {
            lines.push(LineKind::Doubt.line(self.label(Label::Check)));
        }
        lines
    }
}
