//! What the usage columns of both eMediplan formats have in common.

use std::fmt;

use chmed_model::{
    Amount, Diagnostic, Moment, Rule,
    chmed23a::{IdKind, RiskKind},
    rules::{MISSING_FIELD, NOT_POSITIVE},
    wire::Extra,
};

use crate::rules;

/// One object of a document, and the findings about it.
pub(crate) struct Scope<'a> {
    /// Spelt out only for a finding.
    path: Path<'a>,
    extra: &'a Extra,
    found: &'a mut Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum Path<'a> {
    Root,
    Member(&'a Path<'a>, &'a str),
    Item(&'a Path<'a>, &'a str, usize),
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => Ok(()),
            Self::Member(parent, key) => write!(f, "{parent}/{key}"),
            Self::Item(parent, key, index) => write!(f, "{parent}/{key}/{index}"),
        }
    }
}

impl<'a> Scope<'a> {
    pub fn root(extra: &'a Extra, found: &'a mut Vec<Diagnostic>) -> Self {
        Self { path: Path::Root, extra, found }
    }

    pub fn child<'b>(&'b mut self, key: &'b str, extra: &'b Extra) -> Scope<'b> {
        Scope { path: Path::Member(&self.path, key), extra, found: self.found }
    }

    pub fn item<'b>(&'b mut self, key: &'b str, index: usize, extra: &'b Extra) -> Scope<'b> {
        Scope { path: Path::Item(&self.path, key, index), extra, found: self.found }
    }

    pub fn flag(&mut self, key: &str, rule: &'static Rule, message: impl AsRef<str>) {
        self.found.push(Diagnostic::new(rule, format!("{}/{key}", self.path), message));
    }

    /// Reports each field that is absent. One that could not be read has been reported already.
    pub fn require(&mut self, fields: &[(&str, bool)]) {
        self.require_when(fields, "");
    }

    pub fn require_when(&mut self, fields: &[(&str, bool)], condition: &str) {
        for (key, is_given) in fields {
            if !is_given && !self.extra.holds(key) {
                self.flag(key, &MISSING_FIELD, format!("`{key}` is required {condition}").trim_end());
            }
        }
    }

    pub fn unused(&mut self, fields: &[(&str, bool)], is_prescription: bool) {
        let kind = if is_prescription { "prescription" } else { "plan" };
        for (key, _) in fields.iter().filter(|(_, is_given)| *is_given) {
            self.flag(key, &rules::UNUSED_FIELD, format!("`{key}` is not used in a {kind}"));
        }
    }

    pub fn form(&mut self, key: &str, value: Option<&str>, expected: &str, is_valid: impl Fn(&str) -> bool) {
        if value.is_some_and(|value| !is_valid(value.trim())) {
            self.flag(key, &rules::INVALID_VALUE, format!("`{key}` must be {expected}"));
        }
    }

    pub fn iso_code(&mut self, key: &str, value: Option<&str>) {
        let is_valid = |code: &str| code.len() == 2 && code.bytes().all(|b| b.is_ascii_alphabetic());
        self.form(key, value, "a two-letter ISO code", is_valid);
    }

    pub fn country(&mut self, key: &str, value: Option<&str>) {
        let is_valid = |code: &str| COUNTRIES.split(' ').any(|known| known.eq_ignore_ascii_case(code));
        self.form(key, value, "a two-letter country code of ISO 3166, such as CH", is_valid);
    }

    pub fn above_zero(&mut self, key: &str, value: Option<Amount>) {
        if value.is_some_and(Amount::is_zero) {
            self.flag(key, &NOT_POSITIVE, format!("`{key}` must be above 0"));
        }
    }

    pub fn gestation(&mut self, key: &str, value: Option<&str>) {
        let is_valid = |text: &str| {
            let numbers = text.split_once('-').map(|(week, day)| (week.parse::<u8>(), day.parse::<u8>()));
            matches!(numbers, Some((Ok(_), Ok(0..=7))))
        };
        self.form(key, value, "a week and a day, as in 32-4", is_valid);
    }

    pub fn gln(&mut self, key: &str, value: Option<&str>) {
        self.gs1(key, value, "GLN", &[13]);
    }

    /// A number of the wrong length cannot have the right check digit either, so both are the same warning.
    fn gs1(&mut self, key: &str, value: Option<&str>, what: &str, lengths: &[usize]) {
        let Some(number) = value.map(str::trim) else { return };
        let digits = number.bytes().rev().map(|b| u64::from(b.wrapping_sub(b'0')));
        if !is_digits(number) {
            self.flag(key, &rules::INVALID_VALUE, format!("a {what} has only digits"));
        } else if !lengths.contains(&number.len()) {
            self.flag(key, &rules::CHECK_DIGIT, format!("no {what} has {} digits", number.len()));
        } else if digits.zip([1, 3].into_iter().cycle()).map(|(digit, weight)| digit * weight).sum::<u64>() % 10 != 0 {
            self.flag(key, &rules::CHECK_DIGIT, format!("the check digit of this {what} is wrong"));
        }
    }

    pub fn date_time(&mut self, key: &str, moment: Option<&Moment>) {
        if moment.is_some_and(|moment| moment.time().is_none()) {
            self.flag(key, &rules::INVALID_VALUE, format!("`{key}` must be a date with a time and an offset"));
        }
    }

    pub fn product(&mut self, [id_key, kind_key]: [&str; 2], id: Option<&str>, kind: Option<IdKind>) {
        self.require(&[(id_key, id.is_some()), (kind_key, kind.is_some())]);
        match kind {
            Some(IdKind::Gtin) => self.gs1(id_key, id, "GTIN", &[8, 12, 13, 14]),
            Some(IdKind::Pharmacode | IdKind::ProductNumber) => self.form(id_key, id, "digits", is_digits),
            _ => {}
        }
    }

    pub fn risks(&mut self, [kind_key, key]: [&str; 2], kind: Option<RiskKind>, risks: &[u32]) {
        self.require(&[(kind_key, kind.is_some())]);
        for (index, risk) in risks.iter().enumerate() {
            if kind.and_then(RiskKind::risks).is_some_and(|known| !known.contains(risk)) {
                self.flag(&format!("{key}/{index}"), &rules::RISK_CATEGORY, "this risk is not listed in its category");
            }
        }
    }
}

/// With XK, which is in use for Kosovo.
const COUNTRIES: &str = "\
    AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW BY BZ \
    CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ FK FM FO \
    FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE \
    JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO \
    MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW \
    PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM \
    TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XK YE YT ZA ZM ZW";

/// The risk that makes the date of the last menstruation required.
pub(crate) const PREGNANCY: u32 = 78;

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}
