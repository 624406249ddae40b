//! Routes, methods, reasons and other coded concepts.

use chmed_model::{
    Extent,
    codes::{Advice, Method, Route, Shorthand},
    regimen::{Directions, Halt, Restatement, Term, Timing},
};

use compact_str::ToCompactString;

use super::{Text, Voice, say, vocabulary};

/// The semantic tags of SNOMED CT's full names, which mean nothing to a patient.
const TAGS: [&str; 9] = [
    " (qualifier value)",
    " (finding)",
    " (disorder)",
    " (body structure)",
    " (procedure)",
    " (situation)",
    " (observable entity)",
    " (administration method)",
    " (regime/therapy)",
];

impl Voice<'_> {
    /// The source's own words. `all` lists every display, where each code may be a concept of its own.
    fn as_given<'t, K>(&self, term: &'t Term<K>, all: bool) -> Text {
        let plain = |display: &'t String| {
            let bare = TAGS.iter().find_map(|tag| display.strip_suffix(tag)).filter(|_| !self.repeats_source());
            bare.unwrap_or(display)
        };
        let displays = self.list(term.displays.iter().take(if all { usize::MAX } else { 1 }).map(plain));
        let is_null_flavour = term.code.as_ref().is_some_and(|code| code.code == "OTH");
        match (&term.text, &term.code) {
            (Some(text), _) if is_null_flavour => text.into(),
            _ if !displays.is_empty() => self.with_own_words(displays, term),
            (Some(text), _) => text.into(),
            (None, Some(code)) => say!(self, "bare-code", code = &code.code),
            (None, None) => Text::default(),
        }
    }

    fn with_own_words<K>(&self, name: Text, term: &Term<K>) -> Text {
        let is_new = |text: &&String| {
            let text = text.to_lowercase();
            !term.displays.iter().map(String::as_str).chain([&*name]).any(|said| said.to_lowercase().contains(&text))
        };
        match term.text.as_ref().filter(is_new) {
            Some(words) => say!(self, "with-words", text = &name, words = words),
            None => name,
        }
    }

    /// Our name for a concept, or else the source's words inside the message `frame`.
    fn term<K>(&self, term: &Term<K>, frame: Option<&str>, name: Option<Text>, says_more: bool) -> Text {
        let has_words = !term.displays.is_empty() || term.text.is_some();
        match (name, frame) {
            _ if has_words && self.repeats_source() => self.as_given(term, frame.is_none()),
            (Some(name), _) if says_more => self.with_own_words(name, term),
            (Some(name), _) => name,
            (None, Some(frame)) if !self.is_clinical() => say!(self, frame, words = &self.as_given(term, false)),
            (None, _) => self.as_given(term, frame.is_none()),
        }
    }

    /// Whether the sender's words about a route add to its code.
    pub fn route_says_more(&self, route: &Term<Route>) -> bool {
        !vocabulary::repeats_route(route) && !self.with_own_words(Text::default(), route).is_empty()
    }

    pub fn method_says_more(&self, method: &Term<Method>) -> bool {
        !vocabulary::repeats_method(method) && !self.with_own_words(Text::default(), method).is_empty()
    }

    pub fn route(&self, directions: &Directions, form: &str) -> Text {
        let Some(route) = &directions.route else { return Text::default() };
        let name = vocabulary::route_name(route).map(|name| self.name("route", name, form));
        self.term(route, Some("route-as-given"), name, self.route_says_more(route))
    }

    pub fn method(&self, directions: &Directions) -> Text {
        let Some(method) = &directions.method else { return Text::default() };
        let name = vocabulary::method_name(method).map(|name| self.name("method", name, self.style_form()));
        self.term(method, Some("method-as-given"), name, self.method_says_more(method))
    }

    pub fn site(&self, directions: &Directions) -> Text {
        let Some(site) = &directions.site else { return Text::default() };
        let name = vocabulary::known_site(site).map(|known| self.name("site", known.code(), ""));
        self.term(site, Some("site-as-given"), name, site.code.is_some())
    }

    /// Any one of them is enough. The NHS lists them with "and".
    pub fn reasons(&self, reasons: &[Term]) -> Text {
        let said = reasons.iter().map(|reason| self.as_given(reason, true));
        if self.repeats_source() { self.list(said) } else { self.choices(said) }
    }

    pub fn advice(&self, advice: &Term<Advice>) -> Text {
        let caution = || vocabulary::caution_name(advice).map(|name| self.name("caution", name, ""));
        self.term(advice, None, advice.known.map(|known| self.advice_name(known)).or_else(caution), true)
    }

    fn advice_name(&self, advice: Advice) -> Text {
        match advice {
            Advice::Meal(meal) => self.name("meal", &meal.code().to_compact_string(), ""),
            Advice::Between(between) => self.name("event", between.code(), ""),
            Advice::WithOrAfterFood => self.name("advice", "with-or-after-food", ""),
            Advice::ThenStop => self.name("advice", "then-stop", ""),
            Advice::UntilFinished => self.name("advice", "until-finished", ""),
            Advice::Dissolve => self.name("advice", "dissolve", ""),
            Advice::AsDirected => self.name("advice", "as-directed", ""),
            other => other.name().into(),
        }
    }

    /// What a timing code stands for. The abbreviations themselves are easily misread, so they are never printed.
    pub fn timing_code(&self, timing: &Timing) -> Text {
        let Some(code) = &timing.code else { return Text::default() };
        let Some((times, period, event)) = code.known.map(Shorthand::meaning) else {
            return self.as_given(code, false);
        };
        let frequency = self.frequency(Some(Extent::Exactly(times)), Some(Extent::Exactly(period)));
        match event.filter(|event| !timing.events.contains(event)) {
            Some(event) => say!(self, "event-narrowed", event = &frequency, detail = &self.event(event, None)),
            None => frequency,
        }
    }

    pub fn restatement(&self, Restatement { kind, dose, rate }: &Restatement) -> Text {
        let mut text = dose.as_ref().map(|dose| self.dose(dose)).unwrap_or_default();
        self.add_clause(&mut text, &rate.as_ref().map(|rate| self.bare_rate(rate)).unwrap_or_default());
        match kind {
            Some(kind) => say!(self, "restated-as", text = &text, kind = &self.as_given(kind, false)),
            None => say!(self, "restated", text = &text),
        }
    }

    pub fn halted(&self, halt: Option<Halt>, text: Text) -> Text {
        let name = match halt {
            None => return text,
            Some(Halt::Stopped) => "stopped",
            Some(Halt::OnHold) => "on-hold",
            Some(Halt::Cancelled) => "cancelled",
            Some(Halt::NotTaken) => "not-taken",
            Some(Halt::EnteredInError) => "entered-in-error",
            Some(Halt::Superseded) => "superseded",
            Some(Halt::Undecided) => "undecided",
            Some(Halt::Given) => "given",
            Some(_) => "do-not-take",
        };
        let status = self.name("halt", name, "");
        if text.is_empty() { status } else { say!(self, "headed", head = &status, text = &text) }
    }
}
