use chmed_model::{
    Dosing, Item, NaiveDate, Order, Overview, Recommendation, Regimen, Risk, Standing, codes::risk_names, json::Value,
};
use chmed_text::{Context, Label, Language, Line, Style};

use crate::{
    Document, Error, Findings, Made, Report,
    report::{doubt_codes, object, patient, quantity, serialize_as_report},
};

/// How to say the dosages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TextOptions {
    /// The default is the document's, or else English.
    pub language: Option<Language>,
    /// For whom to write.
    pub style: Style,
    /// The start of a regimen that has none.
    pub start: Option<NaiveDate>,
}

impl TextOptions {
    /// For patients, in this language.
    pub fn in_language(language: Language) -> Self {
        Self { language: Some(language), ..Self::default() }
    }
}

/// A sentence for each item of a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sentences<'a> {
    /// In the order of [`Document::items`].
    pub items: Vec<Sentence<'a>>,
    overview: &'a Overview,
    language: Language,
    findings: Findings,
}

/// The dosing of one item in words, on one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sentence<'a> {
    /// The product, and the doubts that mark it.
    pub item: &'a Item,
    /// `None` where the dosing is broken.
    pub text: Option<String>,
    /// Whether its last day lies before the date of the document.
    pub has_ended: bool,
    /// The words that stand for it then.
    stand_in: String,
}

impl Sentences<'_> {
    /// One text for each item. That of a broken one says so, and gives no dose.
    pub fn texts(&self) -> Vec<&str> {
        self.items.iter().map(|sentence| sentence.text.as_deref().unwrap_or(&sentence.stand_in)).collect()
    }
}

impl Document {
    /// Says the dosing of each item.
    pub fn sentences(&self, options: &TextOptions) -> Result<Sentences<'_>, Error> {
        let renderer = self.renderer(options.language)?.with_style(options.style);
        let started = self.starting(options.start);
        let mut items = Vec::with_capacity(started.items.len());
        for ((item, started), context) in self.items().iter().zip(&started.items).zip(Context::of(&started)) {
            let (text, stand_in) = match &started.dosing {
                Dosing::Sound(regimen) => (Some(renderer.sentence_in(regimen, context)?), String::new()),
                Dosing::Absent => (Some(renderer.label(Label::NoDosage)?), String::new()),
                Dosing::Broken => (None, renderer.label(Label::Broken)?),
            };
            items.push(Sentence { item, text, has_ended: context.has_ended, stand_in });
        }
        Ok(Sentences {
            items,
            overview: self.overview(),
            language: renderer.language(),
            findings: self.findings_with(Vec::new()),
        })
    }

    /// The whole document for a person to read: each product with its sentences, and what is to be checked.
    pub fn listing(&self, options: &TextOptions) -> Result<Made<String>, Error> {
        let renderer = self.renderer(options.language)?.with_style(options.style);
        let value = renderer.listing(&self.starting(options.start))?;
        Ok(Made { value, findings: self.findings_with(Vec::new()), is_complete: !self.has_broken_item() })
    }

    /// The blocks and lines of the [`listing`](Self::listing), for a layout of your own.
    pub fn outline(&self, options: &TextOptions) -> Result<Made<Vec<Vec<Line>>>, Error> {
        let renderer = self.renderer(options.language)?.with_style(options.style);
        let value = renderer.outline(&self.starting(options.start))?;
        Ok(Made { value, findings: self.findings_with(Vec::new()), is_complete: !self.has_broken_item() })
    }
}

fn order(order: &Order) -> Value {
    let valid_for =
        order.valid_for.map(|span| object([("amount", span.amount.into()), ("unit", span.unit.name().into())]));
    object([
        ("packs", order.packs.into()),
        ("quantity", quantity(order.quantity.as_ref())),
        ("repeats", order.repeats.into()),
        ("validFor", valid_for.into()),
        ("noSubstitution", order.forbids_substitution.into()),
        ("indicationCode", order.indication_code.as_deref().into()),
    ])
}

impl Report for Sentences<'_> {
    fn fields(&self) -> Value {
        let describe = |Sentence { item, text, has_ended, .. }: &Sentence<'_>| {
            object([
                ("medicament", item.product.label().into()),
                ("text", text.as_deref().into()),
                ("code", item.product.code.as_ref().map(|(_, code)| code.as_str()).into()),
                ("reserve", item.regimen().is_some_and(Regimen::is_reserve).into()),
                ("path", item.path.as_str().into()),
                ("patient", patient(item)),
                ("standing", item.standing.name().into()),
                ("superseded", (item.standing == Standing::Superseded).into()),
                ("ended", (*has_ended).into()),
                ("readFromText", item.source.is_read.into()),
                ("doubts", doubt_codes([*item]).into_iter().collect()),
                ("sourceTexts", item.source.texts.iter().map(String::as_str).collect()),
                ("renderedDosageInstruction", item.source.rendered.as_deref().into()),
                ("notes", item.source.notes.iter().map(String::as_str).collect()),
                ("order", item.order.as_deref().map(order).into()),
            ])
        };
        let risk = |risk: &Risk| {
            let name = risk.code.and_then(risk_names).map(|names| names.in_language(self.language.code()));
            object([
                ("category", risk.kind.map(|kind| kind.code()).into()),
                ("code", risk.code.into()),
                ("name", name.into()),
            ])
        };
        let recommendation = |own: &Recommendation| {
            object([
                ("id", own.id.as_deref().into()),
                ("agreed", own.is_agreed.into()),
                ("remark", own.remark.as_deref().into()),
            ])
        };
        object([
            ("items", self.items.iter().map(describe).collect()),
            ("risks", self.overview.risks.iter().map(risk).collect()),
            ("recommendations", self.overview.recommendations.iter().map(recommendation).collect()),
        ])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        self.items.iter().all(|sentence| sentence.text.is_some())
    }
}

serialize_as_report!(Sentences<'_>);
