use std::{fmt, str::FromStr, sync::Arc};

use chmed_model::{
    Amount, Extent, InvalidValue, Moment, Overview, Product, Regimen, Weekday, printable,
    regimen::{Directions, Quantity, Slot, Unit},
};

use crate::{
    Context, Label, Language, Line, TextError,
    catalog::Catalog,
    line::to_plain_text,
    listing::Alone,
    words::{Punctuation, Role, Text, Voice},
};

/// For whom a sentence is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// For a label or a plan: "Every day, 1 tablet in the morning".
    #[default]
    Patient,
    /// For professionals, in the order and with the separators of the NHS: "1 tablet - twice a day".
    Clinical,
    /// The Swiss short form, "1-0-½-0 tablets", and the patient style where that cannot say it all.
    Compact,
}

impl Style {
    /// Every style.
    pub const ALL: &[Self] = &[Self::Patient, Self::Clinical, Self::Compact];

    /// Its name, which `parse` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Patient => "patient",
            Self::Clinical => "clinical",
            Self::Compact => "compact",
        }
    }
}

impl FromStr for Style {
    type Err = InvalidValue;

    fn from_str(name: &str) -> Result<Self, InvalidValue> {
        let style = Self::ALL.iter().copied().find(|style| style.name() == name);
        style.ok_or(InvalidValue::expected("patient, clinical or compact"))
    }
}

/// Writes in one language and style. Making one reads the language's files, so keep it; clones are cheap.
#[derive(Clone)]
pub struct Renderer {
    shared: Arc<(Catalog, Punctuation)>,
    style: Style,
}

impl Renderer {
    /// A renderer for the patient style.
    pub fn new(language: Language) -> Result<Self, TextError> {
        let catalog = Catalog::load(language)?;
        let punctuation = Punctuation::load(&catalog)?;
        Ok(Self { shared: Arc::new((catalog, punctuation)), style: Style::default() })
    }

    /// The same language in another style.
    #[must_use]
    pub fn with_style(&self, style: Style) -> Self {
        Self { style, ..self.clone() }
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.shared.0.language
    }

    /// Everything in the regimen, on one line. Free text is passed on untranslated, without control characters.
    pub fn sentence(&self, regimen: &Regimen) -> Result<String, TextError> {
        self.sentence_in(regimen, Context::default())
    }

    /// Like [`sentence`](Self::sentence), for a regimen in a document.
    pub fn sentence_in(&self, regimen: &Regimen, context: Context) -> Result<String, TextError> {
        self.speak(|voice| voice.sentence(regimen, context))
    }

    /// The same words for a list or a page: a line for each step, with its dates where they are known.
    pub fn lines(&self, regimen: &Regimen, context: Context) -> Result<Vec<String>, TextError> {
        self.speak_lines(|voice| voice.lines(regimen, context))
    }

    /// The sender's notes on an item, and its own words where they say more than the structure.
    pub fn senders_words(&self, item: &chmed_model::Item) -> Result<Vec<String>, TextError> {
        self.speak_lines(|voice| voice.senders_words(item))
    }

    /// A list by medicament, with reserve medication apart and broken items marked. It ends with a line break.
    pub fn listing(&self, overview: &Overview) -> Result<String, TextError> {
        Ok(to_plain_text(&self.blocks(overview, Alone::AsSentence)?))
    }

    /// The blocks and lines of the [`listing`](Self::listing), for a layout of your own.
    pub fn outline(&self, overview: &Overview) -> Result<Vec<Vec<Line>>, TextError> {
        self.blocks(overview, Alone::AsItem)
    }

    fn blocks(&self, overview: &Overview, alone: Alone) -> Result<Vec<Vec<Line>>, TextError> {
        self.with_voice(|voice| voice.listing(overview, self.language().code(), alone))
    }

    /// A line for each category of risks. Names that exist only in German and French come with their code elsewhere.
    pub fn risks(&self, risks: &[chmed_model::Risk]) -> Result<Vec<String>, TextError> {
        self.speak_lines(|voice| voice.risks(risks, self.language().code()))
    }

    /// The advice, method, route and site as a run of clauses: "after a meal, by mouth". Empty if there are none.
    pub fn directions(&self, directions: &Directions) -> Result<String, TextError> {
        let mut coded = directions.clone();
        coded.instruction = None;
        self.with_style(Style::Patient).speak(|voice| {
            let mut text = voice.plain_directions(&coded);
            voice.add_sentence(&mut text, &voice.notes(&coded));
            text
        })
    }

    /// The medicament's name, or else the kind of its code and the code.
    pub fn product(&self, product: &Product) -> Result<String, TextError> {
        self.speak(|voice| voice.product(product))
    }

    /// The product of an item, and whose it is where there are several patients.
    pub fn item_name(&self, item: &chmed_model::Item) -> Result<String, TextError> {
        let product = self.product(&item.product)?;
        Ok(match &item.patient {
            Some(patient) => format!("{product} ({})", chmed_model::printable(&patient.label)),
            None => product,
        })
    }

    /// An amount or a range with its unit: "1½ tablets".
    pub fn quantity(&self, quantity: &Extent<Quantity>) -> Result<String, TextError> {
        self.speak(|voice| voice.quantities(quantity))
    }

    /// An amount alone, written as suits the unit: ½ for tablets, and 0.5 for millilitres.
    pub fn amount(&self, amount: Amount, unit: Option<&Unit>) -> String {
        self.voice().figure(amount, unit).text.into()
    }

    /// A unit alone, as for the head of a column.
    pub fn unit(&self, unit: &Unit) -> Result<String, TextError> {
        self.speak(|voice| voice.unit_alone(unit))
    }

    /// A unit in the form that goes with the four doses of a scheme.
    pub fn scheme_unit(&self, scheme: &crate::Scheme) -> Result<String, TextError> {
        self.speak(|voice| voice.scheme_unit(scheme))
    }

    /// A time of day or an event: "in the morning".
    pub fn slot(&self, slot: Slot) -> Result<String, TextError> {
        self.speak(|voice| voice.slot(slot, None))
    }

    /// A date, with its time if it has one.
    pub fn date(&self, moment: &Moment) -> Result<String, TextError> {
        self.speak(|voice| voice.moment(moment))
    }

    /// A length of time: "7 days".
    pub fn span(&self, span: chmed_model::Span) -> Result<String, TextError> {
        self.speak(|voice| voice.spans(Extent::Exactly(span), Role::Plain))
    }

    /// The short name of a weekday.
    pub fn weekday(&self, day: Weekday) -> Result<String, TextError> {
        self.speak(|voice| voice.weekday(day, "short"))
    }

    /// A heading or a fixed phrase of a calendar or a printed plan.
    pub fn label(&self, label: Label<'_>) -> Result<String, TextError> {
        self.speak(|voice| voice.label(label))
    }

    fn voice(&self) -> Voice<'_> {
        Voice::new(&self.shared.0, &self.shared.1, self.style)
    }

    /// Nothing of what was made is given if a message has failed.
    fn with_voice<T: Default>(&self, make: impl FnOnce(&Voice<'_>) -> T) -> Result<T, TextError> {
        let mut made = T::default();
        self.voice().run(|voice| {
            made = make(voice);
            Text::default()
        })?;
        Ok(made)
    }

    fn speak_lines(&self, say: impl FnOnce(&Voice<'_>) -> Vec<Text>) -> Result<Vec<String>, TextError> {
        Ok(self.with_voice(say)?.iter().map(|line| printable(line).into_owned()).collect())
    }

    fn speak(&self, say: impl FnOnce(&Voice<'_>) -> Text) -> Result<String, TextError> {
        let text = self.voice().run(say)?;
        Ok(match printable(&text) {
            std::borrow::Cow::Borrowed(_) => text,
            std::borrow::Cow::Owned(clean) => clean,
        })
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer").field("language", &self.language()).field("style", &self.style).finish()
    }
}
