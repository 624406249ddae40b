//! Quantities, lengths of time and concepts.

use chmed_model::{
    Extent, Span,
    codes::system::UCUM,
    json::Value,
    regimen::{Per, Quantity, Ratio, Term},
};

use crate::urls;

pub fn quantity(quantity: &Quantity) -> Value {
    quantity_in(Value::object(), quantity)
}

pub fn quantity_in(object: Value, quantity: &Quantity) -> Value {
    let object = object.with("value", quantity.amount);
    let Some(unit) = &quantity.unit else { return object };
    if let Some(word) = unit.spelled_out() {
        return object.with("unit", word);
    }
    match unit.measure.map(|measure| measure.fhir()) {
        Some((system, code, display)) if unit.per.is_empty() => {
            object.with("unit", display).with("system", system).with("code", code)
        }
        Some((UCUM, code, _)) => {
            let code = unit.per.iter().fold(code.to_owned(), |code, per| format!("{code}/{}", per.fhir().1));
            object.with("unit", code.as_str()).with("system", UCUM).with("code", code)
        }
        Some(_) => object.with("unit", unit.to_string().replace('/', " per ")),
        None if let ([per], None) = (&unit.per[..], unit.as_given()) => {
            let code = format!("/{}", per.fhir().1);
            object.with("unit", code.as_str()).with("system", UCUM).with("code", code)
        }
        None => {
            let coded = unit.code.as_ref().filter(|code| code.system.is_some());
            let object = object.with("unit", unit.label.as_deref().or(unit.as_given().filter(|_| coded.is_none())));
            object
                .with("system", coded.and_then(|code| code.system.as_deref()))
                .with("code", coded.map(|code| code.code.as_str()))
        }
    }
}

/// The CHMED guide capitalises the label.
pub fn span(span: &Span) -> Value {
    let (initial, rest) = span.unit.name().split_at(1);
    Value::object()
        .with("value", span.amount)
        .with("unit", initial.to_uppercase() + rest)
        .with("system", UCUM)
        .with("code", span.unit.code())
}

/// A Range or a single quantity, and whether it is a Range.
pub fn extent<T>(extent: &Extent<T>, write: fn(&T) -> Value) -> (bool, Value) {
    match extent {
        Extent::Exactly(value) => (false, write(value)),
        Extent::Below(value) => (false, write(value).with("comparator", "<")),
        Extent::Above(value) => (false, write(value).with("comparator", ">")),
        _ => (true, Value::object().with("low", extent.low().map(write)).with("high", extent.high().map(write))),
    }
}

pub fn ratio(ratio: &Ratio) -> Value {
    let denominator = match &ratio.per {
        Per::Time(per) => span(per),
        Per::Other(per) => quantity(per),
    };
    Value::object().with("numerator", quantity(&ratio.amount)).with("denominator", denominator)
}

/// The source's own code, or else the system, code and display that `listed` gives.
pub fn concept<K: Copy>(
    term: &Term<K>,
    listed: impl Fn(K) -> Option<(&'static str, &'static str, &'static str)>,
) -> Value {
    let mut displays = term.displays.iter().map(String::as_str);
    let first = match &term.code {
        Some(code) => Some(
            Value::object()
                .with("system", code.system.as_deref())
                .with("code", code.code.as_str())
                .with("display", displays.next()),
        ),
        None => term.known.and_then(listed).map(|(system, code, display)| urls::coding(system, code, Some(display))),
    };
    let codings = first.into_iter().chain(displays.map(|display| Value::object().with("display", display)));
    Value::object().with("coding", Value::from_iter(codings)).with("text", term.text.as_deref())
}

pub fn plain_concept(term: &Term) -> Value {
    concept(term, |never| match never {})
}
