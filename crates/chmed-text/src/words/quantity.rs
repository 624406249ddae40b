//! Amounts with their units, in the grammatical form that their place in the sentence asks for.

use chmed_model::{
    Amount, Extent, Span,
    codes::Measure,
    regimen::{Dose, Per, Quantity, Rate, Ratio, Unit},
};

use super::{Text, Voice, number::Figure, say};
use crate::catalog::Arg;

/// Where an amount stands in a sentence. Each language turns that into a case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// for 7 days
    Length,
    /// every 8 hours
    Every,
    /// in 24 hours, a break of 7 days, 6 hours apart
    Within,
    /// over 2 hours
    Over,
    /// 1 hour before lunch
    Offset,
    /// rising from 5 ml to 10 ml
    Ramp,
    /// per hour
    Per,
    /// take 1 tablet
    Object,
    /// 1 tablet each time
    Each,
    /// 1-0-1-0 tablets
    Scheme,
}

impl From<Role> for Arg<'_> {
    fn from(role: Role) -> Self {
        Self::Key(match role {
            Role::Plain => "plain",
            Role::Length => "length",
            Role::Every => "every",
            Role::Within => "within",
            Role::Over => "over",
            Role::Offset => "offset",
            Role::Ramp => "ramp",
            Role::Per => "per",
            Role::Object => "object",
            Role::Each => "each",
            Role::Scheme => "scheme",
        })
    }
}

/// What decides the form of a noun besides its number.
#[derive(Clone, Copy)]
struct Place {
    role: Role,
    in_range: bool,
}

impl Voice<'_> {
    fn noun(&self, name: &str, figure: &Figure, place: Place, is_time: bool) -> Text {
        if !is_time && self.repeats_source() {
            return self.name("unit", name, "clinical");
        }
        let args = [
            ("role", place.role.into()),
            ("range", place.in_range.into()),
            ("count", figure.count),
            ("part", figure.is_part.into()),
        ];
        self.name("unit", name, &self.inflect("noun-form", "", &args))
    }

    fn unit(&self, unit: &Unit, figure: &Figure, place: Place) -> Text {
        let given = unit.as_given().filter(|_| unit.measure.is_none() || self.repeats_source());
        let (None, Some(measure)) = (given, unit.measure) else {
            // Beside a number, the digits of a code would be read as part of the dose.
            let given = given.unwrap_or_default();
            let is_code = !given.is_empty() && !given.contains(char::is_alphabetic) && given.contains(char::is_numeric);
            return if is_code { say!(self, "bare-unit", code = given) } else { given.into() };
        };
        let mut text = self.noun(self.unit_name(measure), figure, place, measure.time_unit().is_some());
        for per in &unit.per {
            text =
                say!(self, "per", amount = &text, per = &self.one_of(per.name(), false), unit = Arg::Key(per.name()));
        }
        text
    }

    fn unit_name(&self, measure: Measure) -> &'static str {
        if measure == Measure::Puff && self.is_sprayed.get() { "spray" } else { measure.name() }
    }

    /// What a fraction needs to know about the noun that it stands before.
    fn gender(&self, unit: &Unit) -> Arg<'static> {
        let stated =
            unit.measure.map(|measure| self.name("unit", self.unit_name(measure), "gender")).unwrap_or_default();
        Arg::Key(["f", "f-vowel", "m-vowel"].into_iter().find(|gender| stated == *gender).unwrap_or("m"))
    }

    /// It agrees with the largest dose.
    pub fn scheme_unit(&self, scheme: &crate::Scheme) -> Text {
        let Some(unit) = &scheme.unit else { return Text::default() };
        let largest = scheme.doses.into_iter().max().unwrap_or_default();
        self.unit(unit, &self.figure(largest, Some(unit)), Place { role: Role::Scheme, in_range: false })
    }

    /// The noun after "per".
    fn one_of(&self, name: &str, is_time: bool) -> Text {
        self.noun(name, &self.number(Amount::ONE), Place { role: Role::Per, in_range: false }, is_time)
    }

    pub fn unit_alone(&self, unit: &Unit) -> Text {
        self.unit(unit, &self.number(2_u32.into()), Place { role: Role::Plain, in_range: false })
    }

    fn quantity_at(&self, quantity: &Quantity, place: Place) -> Text {
        let figure = self.figure(quantity.amount, quantity.unit.as_ref());
        let Some(unit) = &quantity.unit else { return figure.text };
        let noun = self.unit(unit, &figure, place);
        if figure.is_part {
            let is_half = figure.before_half.is_some();
            return say!(
                self,
                "quantity-part",
                amount = &figure.text,
                unit = &noun,
                half = is_half,
                gender = self.gender(unit)
            );
        }
        let would_touch = noun.starts_with(char::is_numeric) && !self.repeats_source();
        say!(self, if would_touch { "quantity-times" } else { "quantity" }, amount = &figure.text, unit = &noun)
    }

    /// A dose in a sentence, where a half is a word.
    pub fn spoken(&self, extent: &Extent<Quantity>, role: Role) -> Text {
        let Some(quantity @ Quantity { amount, unit: Some(unit) }) = extent.exact() else {
            return self.quantities_as(extent, if role == Role::Each { Role::Plain } else { role });
        };
        let (figure, place) = (self.figure(*amount, Some(unit)), Place { role, in_range: false });
        let Some(whole) = figure.before_half.filter(|_| self.style == crate::Style::Patient) else {
            let text = self.quantity_at(quantity, place);
            if figure.text != "¼" || self.style != crate::Style::Patient {
                return text;
            }
            return say!(
                self,
                "quarter",
                text = &text,
                unit = &self.unit(unit, &figure, place),
                gender = self.gender(unit)
            );
        };
        let number = self.number(whole);
        say!(
            self,
            if whole.is_zero() { "half" } else { "and-a-half" },
            amount = &figure.text,
            unit = &self.unit(unit, &figure, place),
            whole = &number.text,
            count = number.count,
            wholeUnit = &self.unit(unit, &number, place),
            gender = self.gender(unit),
        )
    }

    pub fn quantity(&self, quantity: &Quantity) -> Text {
        self.quantity_at(quantity, Place { role: Role::Plain, in_range: false })
    }

    fn span_at(&self, span: Span, place: Place) -> Text {
        let figure = self.number(span.amount);
        let is_symbol = span.abbreviated && self.repeats_source();
        let unit = if is_symbol { span.unit.code().into() } else { self.noun(span.unit.name(), &figure, place, true) };
        say!(self, "quantity", amount = &figure.text, unit = &unit)
    }

    pub fn span(&self, span: Span, role: Role) -> Text {
        self.span_at(span, Place { role, in_range: false })
    }

    pub fn quantities(&self, extent: &Extent<Quantity>) -> Text {
        self.quantities_as(extent, Role::Plain)
    }

    fn quantities_as(&self, extent: &Extent<Quantity>, role: Role) -> Text {
        let bare = |low: &Quantity, high: &Quantity| {
            low.has_unit_of(high).then(|| self.figure(low.amount, low.unit.as_ref()).text)
        };
        self.extent(extent, role, bare, |quantity, place| self.quantity_at(quantity, place))
    }

    pub fn spans(&self, extent: Extent<Span>, role: Role) -> Text {
        let bare = |low: &Span, high: &Span| (low.unit == high.unit).then(|| self.number(low.amount).text);
        self.extent(&extent, role, bare, |span, place| self.span_at(*span, place))
    }

    /// `bare` gives the lower end without its unit, where the upper end has the same.
    fn extent<T: PartialEq>(
        &self,
        extent: &Extent<T>,
        role: Role,
        bare: impl Fn(&T, &T) -> Option<Text>,
        full: impl Fn(&T, Place) -> Text,
    ) -> Text {
        let (alone, in_range) = (Place { role, in_range: false }, Place { role, in_range: true });
        let id = match extent {
            Extent::Exactly(value) => return full(value, alone),
            Extent::Between(low, high) if low == high && !self.is_clinical() => return full(high, alone),
            Extent::Between(low, high) => {
                let low = bare(low, high).unwrap_or_else(|| full(low, in_range));
                let role = if role == Role::Object { Role::Plain } else { role };
                return say!(self, "range-between", low = &low, high = &full(high, in_range), role = role);
            }
            Extent::UpTo(_) => "range-up-to",
            Extent::AtLeast(_) => "range-at-least",
            Extent::Below(_) => "range-below",
            Extent::Above(_) => "range-above",
        };
        self.inflect(id, self.style_form(), &[("value", (&full(extent.last(), alone)).into())])
    }

    pub fn dose(&self, dose: &Dose) -> Text {
        match dose {
            Dose::Amount(extent) => self.quantities(extent),
            Dose::Ramp { from, to } => {
                let end = |quantity| self.quantity_at(quantity, Place { role: Role::Ramp, in_range: false });
                let is_falling = to.in_unit_of(from).is_some_and(|to| to < from.amount);
                say!(self, if is_falling { "ramp-falling" } else { "ramp-rising" }, from = &end(from), to = &end(to))
            }
        }
    }

    pub fn rate(&self, rate: &Rate) -> Text {
        say!(self, "rate", rate = &self.bare_rate(rate))
    }

    pub fn bare_rate(&self, rate: &Rate) -> Text {
        match rate {
            Rate::Flow(extent) => match extent.last().unit.as_ref().filter(|unit| unit.measure.is_none()) {
                Some(Unit { per, label: None, code: None, .. }) if let [per] = per[..] => {
                    let amount = super::squeezed(&self.quantities(extent));
                    say!(
                        self,
                        "per",
                        amount = &amount,
                        per = &self.one_of(per.name(), true),
                        unit = Arg::Key(per.name())
                    )
                }
                _ => self.quantities(extent),
            },
            Rate::Ratio(Ratio { amount, per: Per::Time(span) }) if span.amount != Amount::ONE => {
                say!(self, "rate-in", amount = &self.quantity(amount), span = &self.span(*span, Role::Within))
            }
            Rate::Ratio(ratio) => self.ratio(ratio),
        }
    }

    /// "100 ml per hour", "5 mg per kg"
    pub fn ratio(&self, Ratio { amount, per }: &Ratio) -> Text {
        let place = Place { role: Role::Per, in_range: false };
        let unit = match per {
            Per::Time(span) if span.amount == Amount::ONE => span.unit.name(),
            _ => "other",
        };
        let per = match per {
            Per::Time(span) if span.amount == Amount::ONE && span.abbreviated && self.repeats_source() => {
                span.unit.code().into()
            }
            Per::Time(span) if span.amount == Amount::ONE => self.one_of(span.unit.name(), true),
            Per::Time(span) => self.span_at(*span, place),
            Per::Other(Quantity { amount, unit: Some(unit) }) if *amount == Amount::ONE => {
                self.unit(unit, &self.number(*amount), place)
            }
            Per::Other(other) => self.quantity_at(other, place),
        };
        say!(self, "per", amount = &self.quantity(amount), per = &per, unit = Arg::Key(unit))
    }

    /// Each limit as a phrase.
    pub fn limits(&self, limits: &chmed_model::regimen::Limits) -> Vec<Text> {
        let per_period = limits.per_period.iter().map(|limit| match limit.per {
            Per::Time(span) if span.amount != Amount::ONE || self.is_clinical() => {
                say!(self, "amount-in", amount = &self.quantity(&limit.amount), span = &self.span(span, Role::Within))
            }
            _ => self.ratio(limit),
        });
        let per_dose =
            limits.per_dose.iter().map(|limit| say!(self, "amount-per-dose", amount = &self.quantity(limit)));
        let lifetime = limits.per_lifetime.iter().map(|limit| {
            self.inflect("amount-per-lifetime", self.style_form(), &[("amount", (&self.quantity(limit)).into())])
        });
        let maximum = |limit: Text| self.inflect("maximum", self.style_form(), &[("limit", (&limit).into())]);
        per_period.chain(per_dose).chain(lifetime).map(maximum).collect()
    }
}
