//! The lexical forms of FHIR's primitive types.

use chmed_model::{
    Decimal, Diagnostic, Moment, Precision, Rule, TimeOfDay,
    json::Value,
    rules::{INVALID_DATE, INVALID_TIME, NOT_POSITIVE, NUMBER_RANGE, WRONG_TYPE},
    wire::{Node, Report},
};

use crate::schema::Primitive;

pub enum Fit {
    Exact,
    /// Not as specified, but it can only mean this.
    Loose(Value),
    /// A date-time without the offset that FHIR demands.
    Zoneless,
    Wrong(&'static Rule, String),
}

pub fn fit(kind: Primitive, value: &Value) -> Fit {
    let wrong_type = |expected| Fit::Wrong(&WRONG_TYPE, format!("expected {expected}, found {}", value.kind()));
    match (kind, value.as_str()) {
        (Primitive::String | Primitive::Xhtml, Some(_)) => Fit::Exact,
        (Primitive::String, None) => {
            value.as_number().map_or_else(|| wrong_type("a string"), |digits| Fit::Loose(digits.into()))
        }
        (Primitive::Boolean, None) if value.as_bool().is_some() => Fit::Exact,
        (Primitive::Boolean, _) => leniently(value, |node| node.boolean().map(Value::from)),
        (Primitive::Decimal, None) if value.as_decimal().is_some() => Fit::Exact,
        (Primitive::Decimal, _) => leniently(value, |node| Value::number(&node.decimal()?.to_string())),
        (Primitive::Integer(least), None)
            if value
                .as_number()
                .and_then(|digits| digits.parse::<i32>().ok())
                .is_some_and(|number| number > 0 && number >= least) =>
        {
            Fit::Exact
        }
        (Primitive::Integer(least), _) => match fit(Primitive::Decimal, value) {
            Fit::Exact => integer(value, least, false),
            Fit::Loose(number) => integer(&number, least, true),
            wrong => wrong,
        },
        (Primitive::Time, Some(text)) => match text.parse::<TimeOfDay>() {
            Ok(time) if text.len() < 8 => Fit::Loose(time.into()),
            Ok(_) => Fit::Exact,
            Err(error) => Fit::Wrong(&INVALID_TIME, error.to_string()),
        },
        (_, Some(text)) => date(kind, text),
        (_, None) => wrong_type("a string"),
    }
}

/// Uses the reading that all formats share, which knows that "0,5" is a half and "1,000" is ambiguous.
fn leniently(value: &Value, read: impl FnOnce(Node<'_>) -> Option<Value>) -> Fit {
    let report = Report::default();
    read(Node::new(value, "", &report)).map(Fit::Loose).unwrap_or_else(|| {
        let fault = report.finish().into_iter().find(Diagnostic::is_error);
        fault.map_or_else(
            || Fit::Wrong(&WRONG_TYPE, "this value cannot be read".into()),
            |fault| Fit::Wrong(fault.rule(), fault.message().into()),
        )
    })
}

fn integer(number: &Value, least: i32, is_loose: bool) -> Fit {
    let value = number.as_decimal().unwrap_or_default();
    match value {
        _ if !value.is_integer() => Fit::Wrong(&WRONG_TYPE, format!("expected a whole number, found {value}")),
        _ if value.abs() > Decimal::from(i32::MAX) => {
            Fit::Wrong(&NUMBER_RANGE, "this number does not fit a 32-bit integer".into())
        }
        _ if value < Decimal::from(least) => {
            Fit::Wrong(&NOT_POSITIVE, format!("expected {least} or more, found {value}"))
        }
        _ if is_loose || number.as_number().is_some_and(|digits| digits.contains(['.', 'e', 'E'])) => {
            Fit::Loose(Value::number(&value.normalize().to_string()).unwrap_or_default())
        }
        _ => Fit::Exact,
    }
}

fn date(kind: Primitive, text: &str) -> Fit {
    let moment = match text.parse::<Moment>() {
        Ok(moment) => moment,
        Err(error) => return Fit::Wrong(&INVALID_DATE, format!("this is no ISO 8601 date: {error}")),
    };
    match (kind, moment.precision() == Precision::Time) {
        (Primitive::Date, true) => Fit::Wrong(&INVALID_DATE, "expected a date without a time".into()),
        (Primitive::Instant, false) => Fit::Wrong(&INVALID_DATE, "expected a date with a time".into()),
        (_, false) => Fit::Exact,
        (_, true) => match date_time(&moment) {
            None => Fit::Zoneless,
            Some(proper) if proper == text => Fit::Exact,
            Some(proper) => Fit::Loose(proper.into()),
        },
    }
}

/// The moment as FHIR writes it: with seconds, and a colon in the offset. `None` for a time with no offset.
pub fn date_time(moment: &Moment) -> Option<String> {
    let text = moment.as_str();
    let Some(time) = moment.time() else { return Some(text.to_owned()) };
    let offset = moment.offset()?;
    let bytes = text.as_bytes();
    let is_proper = bytes.get(16) == Some(&b':') && (text.ends_with('Z') || bytes.get(bytes.len() - 3) == Some(&b':'));
    Some(if is_proper { text.to_owned() } else { format!("{}T{time}{offset}", moment.local().date()) })
}
