//! Quantities, lengths of time and concepts.

use chmed_model::{
    Amount, Extent, Span, TimeUnit,
    codes::{Measure, system::UCUM},
    json::Value,
    regimen::{Code, Per, Quantity, Ratio, Term, Unit},
    rules::{NOT_POSITIVE, UNKNOWN_CODE},
    wire::Node,
};

use crate::rules;

/// Reads "mg/kg/d" and "mg/(kg.h)".
fn ucum_ratio(code: &str) -> Option<(Measure, Vec<Measure>)> {
    let (first, rest) = code.split_once('/')?;
    let factors =
        rest.split('/').flat_map(|part| match part.strip_prefix('(').and_then(|part| part.strip_suffix(')')) {
            Some(product) => product.split('.').collect(),
            None => vec![part],
        });
    Some((Measure::from_fhir(UCUM, first)?, factors.map(|code| Measure::from_fhir(UCUM, code)).collect::<Option<_>>()?))
}

fn labelled(label: &str) -> Option<(Measure, Vec<Measure>)> {
    Measure::from_label(label).map(|measure| (measure, Vec::new())).or_else(|| ucum_ratio(label)).or_else(|| {
        let mut parts = label.split(" per ").flat_map(|part| part.split('/'));
        let first = Measure::from_label(parts.next()?)?;
        Some((first, parts.flat_map(|part| part.split(" and ")).map(Measure::from_label).collect::<Option<_>>()?))
    })
}

/// The unit, and whether its label names another one than its code.
fn unit(quantity: &Value) -> Option<(Unit, bool)> {
    let (system, code, label) = (quantity["system"].as_str(), quantity["code"].as_str(), quantity["unit"].as_str());
    // UCUM's 1 is a count of nothing in particular.
    let is_ucum = system.is_none_or(|system| system == UCUM);
    let (code, label) = (code.filter(|code| !(is_ucum && *code == "1")), label.filter(|label| *label != "1"));
    // A number of anything in a time, as in `/d`.
    if let Some(per) = code.and_then(|code| {
        Measure::from_fhir(UCUM, code.strip_prefix('/')?)?.time_unit().and(Measure::from_fhir(UCUM, &code[1..]))
    }) && label.is_none_or(|label| Some(label) == code)
    {
        let mut unit = Unit::default();
        unit.per.push(per);
        return Some((unit, false));
    }
    let annotation = code.and_then(|code| code.strip_prefix('{')?.strip_suffix('}')).filter(|_| is_ucum);
    let label = label.or(annotation.filter(|_| code.and_then(|code| Measure::from_fhir(UCUM, code)).is_none()));
    let coded = code.and_then(|code| match Measure::from_fhir(system.unwrap_or(UCUM), code) {
        Some(measure) => Some((measure, Vec::new())),
        None => ucum_ratio(code).filter(|_| system.is_none_or(|system| system == UCUM)),
    });
    let by_label = label
        .filter(|label| {
            coded.as_ref().is_none_or(|(measure, _)| measure.fhir().2 != *label) && code != Some(label)
                || coded.is_none()
        })
        .and_then(labelled);
    // An unknown UCUM code is a unit all the same, and its label must not stand in for it.
    let is_foreign_ucum = coded.is_none()
        && system == Some(UCUM)
        && code.is_some_and(|code| !code.starts_with('{') && Some(code) != label);
    let is_mismatch = match (&coded, &by_label) {
        (Some((a, a_per)), Some((b, b_per))) => {
            (a.name(), a_per) != (b.name(), b_per) && !(a.is_counted() && b.is_counted())
        }
        (None, Some((by_label, _))) => {
            is_foreign_ucum
                && !by_label.is_counted()
                && code.and_then(labelled).is_none_or(|(same, _)| same != *by_label)
        }
        _ => false,
    };
    let mut unit = Unit::default();
    unit.label = label.filter(|_| !is_mismatch).map(str::to_owned);
    match coded.or(by_label.filter(|_| !is_mismatch)) {
        Some((measure, per)) => (unit.measure, unit.per) = (Some(measure), per),
        None => {
            unit.code = code.map(|code| Box::new(Code { system: system.map(str::to_owned), code: code.to_owned() }))
        }
    }
    (label.is_some() || code.is_some()).then_some((unit, is_mismatch))
}

/// A quantity, without reporting anything.
pub fn plain_quantity(value: &Value) -> Option<Quantity> {
    Some(Quantity { amount: Amount::new(value["value"].as_decimal()?)?, unit: unit(value).map(|(unit, _)| unit) })
}

/// An element with content; an empty one is absent.
pub fn filled<'a>(node: &'a Node<'a>, key: &'a str) -> Option<Node<'a>> {
    node.get(key).filter(|child| !child.value.is_empty())
}

/// Reads a quantity whose comparator, if any, the caller deals with.
fn compared_quantity(node: Node<'_>) -> Option<Quantity> {
    let Some(amount) = node.get("value") else {
        return node.fail(&rules::UNREAD_ELEMENT, "this quantity has no `value`, and is left out");
    };
    let unit = unit(node.value).map(|(unit, is_mismatch)| {
        if is_mismatch {
            node.flag(
                &rules::LABEL_MISMATCH,
                format!("the label is {}, but the code says {unit}; the code counts", node.value["unit"]),
            );
        }
        unit
    });
    Some(Quantity { amount: amount.amount()?, unit })
}

/// A quantity where only one value makes sense. `harmless` is a comparator that says the same.
pub fn quantity(node: Node<'_>, harmless: &str) -> Option<Quantity> {
    match node.get("comparator").filter(|comparator| comparator.value.as_str() != Some(harmless)) {
        Some(comparator) => comparator.fail(&UNKNOWN_CODE, "this comparator has no clear meaning here"),
        None => compared_quantity(node),
    }
}

/// A quantity with its comparator.
pub fn extent(node: Node<'_>) -> Option<Extent<Quantity>> {
    let shape = match node.value["comparator"].as_str() {
        Some("<") => Extent::Below,
        Some("<=") => Extent::UpTo,
        Some(">=") => Extent::AtLeast,
        Some(">") => Extent::Above,
        _ => return quantity(node, "").map(Extent::Exactly),
    };
    compared_quantity(node).map(shape)
}

/// An end that names no unit has that of the other.
pub fn range(node: Node<'_>) -> Option<Extent<Quantity>> {
    let end = |key, harmless| filled(&node, key).and_then(|end| quantity(end, harmless));
    let (mut low, mut high) = (end("low", ">="), end("high", "<="));
    if let (Some(low), Some(high)) = (&mut low, &mut high) {
        low.unit = low.unit.take().or_else(|| high.unit.clone());
        high.unit = high.unit.take().or_else(|| low.unit.clone());
    }
    Extent::from_ends(low, high)
}

fn as_span(quantity: &Quantity) -> Option<Span> {
    let unit = quantity.unit.as_ref().filter(|unit| unit.per.is_empty())?;
    let mut span = Span::new(quantity.amount, unit.measure?.time_unit()?);
    span.abbreviated = unit.label.as_deref() == Some(span.unit.code());
    Some(span)
}

/// The unit of time that only the label names, as beside the code `m`, which is the metre.
fn time_by_label(node: Node<'_>) -> Option<Span> {
    let (value, amount) = (node.value, node.get("value")?);
    let by_code = value["code"].as_str().map(|code| Measure::from_fhir(value["system"].as_str().unwrap_or(UCUM), code));
    let is_foreign =
        value["system"].as_str().is_none_or(|system| system == UCUM) && by_code?.and_then(Measure::time_unit).is_none();
    let unit = Measure::from_label(value["unit"].as_str().filter(|_| is_foreign)?)?.time_unit()?;
    let message =
        format!("the code {} is no unit of time, and the label is {}; the label counts", value["code"], value["unit"]);
    node.flag(&rules::LABEL_MISMATCH, message);
    Some(Span::new(amount.amount()?, unit))
}

fn spans(node: Node<'_>, extent: Extent<Quantity>) -> Option<Extent<Span>> {
    let units = TimeUnit::ALL.iter().map(|unit| unit.code());
    extent.try_map(as_span).or_else(|| {
        node.fail(&UNKNOWN_CODE, format!("expected a unit of time: {}", units.collect::<Vec<_>>().join(", ")))
    })
}

/// A Duration with its comparator.
pub fn duration(node: Node<'_>) -> Option<Extent<Span>> {
    let labelled = if node.get("comparator").is_none() { time_by_label(node) } else { None };
    labelled.map(Extent::Exactly).or_else(|| spans(node, extent(node)?))
}

/// A Range of lengths of time.
pub fn durations(node: Node<'_>) -> Option<Extent<Span>> {
    match ["low", "high"].map(|key| node.get(key).and_then(time_by_label)) {
        [Some(low), Some(high)] => Some(Extent::Between(low, high)),
        _ => spans(node, range(node)?),
    }
}

/// A Duration where only one value above 0 makes sense.
pub fn length(node: Node<'_>) -> Option<Span> {
    let exact = duration(node)?.exact().copied().filter(|span| !span.amount.is_zero());
    exact.or_else(|| node.fail(&NOT_POSITIVE, "expected one length of time above 0"))
}

pub fn ratio(node: Node<'_>) -> Option<Ratio> {
    let (numerator, denominator) = match (filled(&node, "numerator"), filled(&node, "denominator")) {
        (None, None) => return None,
        (Some(numerator), Some(denominator)) => (numerator, denominator),
        _ => return node.fail(&rules::RAT_1, "a ratio needs both `numerator` and `denominator`"),
    };
    if let Some(span) = time_by_label(denominator).filter(|span| !span.amount.is_zero()) {
        return Some(Ratio { amount: quantity(numerator, "<=")?, per: Per::Time(span) });
    }
    let (amount, per) = (quantity(numerator, "<="), quantity(denominator, "")?);
    if per.amount.is_zero() {
        return denominator.fail(&NOT_POSITIVE, "the denominator is 0");
    }
    Some(Ratio { amount: amount?, per: as_span(&per).map_or(Per::Other(per), Per::Time) })
}

/// A CodeableConcept; `recognise` gets the system and code of each coding.
pub fn term<K>(concept: &Value, recognise: impl Fn(&str, &str) -> Option<K>) -> Option<Term<K>> {
    let codings = concept["coding"].items();
    let mut codes = codings.iter().filter_map(|coding| Some((coding["system"].as_str(), coding["code"].as_str()?)));
    let mut term = Term::default();
    term.known = codes.clone().find_map(|(system, code)| recognise(system.unwrap_or_default(), code));
    term.code =
        codes.next().map(|(system, code)| Box::new(Code { system: system.map(str::to_owned), code: code.to_owned() }));
    term.displays = codings.iter().filter_map(|coding| coding["display"].as_str()).map(str::to_owned).collect();
    term.text = concept["text"].as_str().map(str::to_owned);
    term.label().is_some().then_some(term)
}
