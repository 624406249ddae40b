//! The words and phrases that all styles share.

mod calendar;
mod frequency;
mod number;
mod quantity;
mod term;
mod vocabulary;

use std::cell::{Cell, OnceCell, RefCell};

use chmed_model::Regimen;
use compact_str::ToCompactString;

pub(crate) use crate::catalog::Text;
pub(crate) use number::plural_count;
pub(crate) use quantity::Role;
pub(crate) use vocabulary::{is_plain_method, known_method, known_route, known_site};

use crate::{
    Context, Style, TextError,
    catalog::{Args, Catalog, Id},
    patient::Part,
};

/// Formats a message: `say!(voice, "id", name = value, …)`.
macro_rules! say {
    ($voice:expr, $id:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $voice.inflect($id, "", &[$((stringify!($name), $crate::catalog::Arg::from($value))),*])
    };
}
pub(crate) use say;

/// The separators and settings of a language, read once.
pub(crate) struct Punctuation {
    pub decimal: String,
    pub thousands: String,
    pub clause: String,
    pub clause_order: Vec<Part>,
    pub list: String,
    pub list_end: String,
    pub alternative: String,
    pub sentence: String,
    /// Whether equal doses at several times are said once.
    pub joins_equal_doses: bool,
    /// Whether the clinical style repeats the source's labels and displays in place of its own names.
    pub repeats_source: bool,
    /// Whether 1.5 tablets are written 1½.
    pub mixed_fractions: bool,
    /// Whether a last dose below 1 follows a comma, since "alle 15:00 e mezza" is half past three.
    pub keeps_halves_apart: bool,
}

impl Punctuation {
    pub fn load(catalog: &Catalog) -> Result<Self, TextError> {
        let get = |id| catalog.setting(id);
        Ok(Self {
            decimal: get("decimal-sign")?,
            thousands: get("thousands-sign")?,
            clause: get("between-clauses")?,
            clause_order: Part::order(&get("clause-order")?)
                .ok_or_else(|| catalog.broken("clause-order", "it must name each part once"))?,
            list: get("between-items")?,
            list_end: get("before-last-item")?,
            alternative: get("between-alternatives")?,
            sentence: get("between-sentences")?,
            joins_equal_doses: get("setting-join-equal-doses")? == "yes",
            repeats_source: get("setting-clinical-repeats-source")? == "yes",
            keeps_halves_apart: get("setting-keep-halves-apart")? == "yes",
            mixed_fractions: get("setting-mixed-fractions")? == "yes",
        })
    }
}

/// One act of writing. It remembers the first broken message, so that no sentence with a hole gets out.
pub(crate) struct Voice<'a> {
    catalog: &'a Catalog,
    pub punctuation: &'a Punctuation,
    pub style: Style,
    /// Whether a puff is a spray here, as it is into the nose.
    pub is_sprayed: Cell<bool>,
    failure: OnceCell<TextError>,
    scratch: RefCell<Vec<u8>>,
}

impl<'a> Voice<'a> {
    pub fn new(catalog: &'a Catalog, punctuation: &'a Punctuation, style: Style) -> Self {
        Self {
            catalog,
            punctuation,
            style,
            is_sprayed: Cell::new(false),
            failure: OnceCell::new(),
            scratch: RefCell::new(Vec::with_capacity(64)),
        }
    }

    pub fn run(self, say: impl FnOnce(&Self) -> Text) -> Result<String, TextError> {
        let text = say(&self);
        self.failure.into_inner().map_or(Ok(text.into()), Err)
    }

    pub fn sentence(&self, regimen: &Regimen, context: Context) -> Text {
        let text = if self.is_clinical() { self.clinical(regimen) } else { self.patient(regimen, context) };
        let text = if text.is_empty() { say!(self, "no-dosage") } else { text };
        if context.has_ended { say!(self, "headed", head = &say!(self, "halt-ended"), text = &text) } else { text }
    }

    pub fn lines(&self, regimen: &Regimen, context: Context) -> Vec<Text> {
        let lines = if self.is_clinical() { None } else { self.patient_lines(regimen, context) };
        lines.unwrap_or_else(|| vec![self.sentence(regimen, context)])
    }

    pub fn inflect(&self, id: &str, form: &str, args: Args<'_>) -> Text {
        self.format(&[id], form, args)
    }

    fn format(&self, id: Id<'_>, form: &str, args: Args<'_>) -> Text {
        self.catalog.format(id, form, args, &mut self.scratch.borrow_mut()).unwrap_or_else(|error| {
            self.failure.get_or_init(|| error);
            Text::default()
        })
    }

    /// The message `kind-name`, in one of its forms.
    pub fn name(&self, kind: &str, name: &str, form: &str) -> Text {
        self.format(&[kind, name], form, &[])
    }

    pub fn is_clinical(&self) -> bool {
        self.style == Style::Clinical
    }

    /// The form that names take in this style.
    pub fn style_form(&self) -> &'static str {
        if self.is_clinical() { "clinical" } else { "" }
    }

    pub fn repeats_source(&self) -> bool {
        self.is_clinical() && self.punctuation.repeats_source
    }

    /// "a, b and c"
    pub fn list(&self, items: impl IntoIterator<Item = impl AsRef<str>>) -> Text {
        self.list_ending(items, &self.punctuation.list_end)
    }

    /// "a, b or c"
    pub fn choices(&self, items: impl IntoIterator<Item = impl AsRef<str>>) -> Text {
        self.list_ending(items, &self.punctuation.alternative)
    }

    fn list_ending(&self, items: impl IntoIterator<Item = impl AsRef<str>>, before_last: &str) -> Text {
        let mut text = Text::default();
        let mut items = items.into_iter().peekable();
        while let Some(item) = items.next() {
            let separator = if items.peek().is_some() { &self.punctuation.list } else { before_last };
            append(&mut text, separator, item.as_ref());
        }
        text
    }

    pub fn add_clause(&self, text: &mut Text, clause: &str) {
        append(text, &self.punctuation.clause, clause);
    }

    pub fn add_sentence(&self, text: &mut Text, sentence: &str) {
        let separator = &self.punctuation.sentence;
        let has_stop = text.ends_with(['.', '!', '?']);
        append(text, if has_stop { separator.trim_start_matches('.') } else { separator }, sentence);
    }
}

/// Appends a part, with the separator only where it stands between two.
pub(crate) fn append(text: &mut Text, separator: &str, part: &str) {
    if part.is_empty() {
        return;
    }
    if !text.is_empty() {
        text.push_str(separator);
    }
    text.push_str(part);
}

/// Closes the gaps that the empty blanks of a message leave.
pub(crate) fn squeezed(text: &str) -> Text {
    let mut closed = Text::with_capacity(text.len());
    for word in text.split(' ') {
        append(&mut closed, " ", word);
    }
    closed
}

pub(crate) fn capitalised(mut text: Text) -> Text {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    } else if let Some(first) = text.chars().next().filter(|first| first.is_lowercase()) {
        text.replace_range(..first.len_utf8(), &first.to_uppercase().to_compact_string());
    }
    text
}
