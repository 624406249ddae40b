//! A list in rows: CSV, or a sheet of a workbook.

use chmed_model::{Diagnostic, ProductCode, place};

use super::{Article, Fault, List, MAX_PIECE_BYTES, archive::NO_NAMES, fault, key, pack_size, place_of};
use crate::rules::PRODUCT_LIST;

const CODE_TITLES: [(&str, Option<ProductCode>); 9] = [
    ("id", None),
    ("code", None),
    ("gtin", Some(ProductCode::Gtin)),
    ("ean", Some(ProductCode::Gtin)),
    ("pharmacode", Some(ProductCode::Pharmacode)),
    ("phar", Some(ProductCode::Pharmacode)),
    ("prodno", Some(ProductCode::ProductNumber)),
    ("productnumber", Some(ProductCode::ProductNumber)),
    ("produktnummer", Some(ProductCode::ProductNumber)),
];
const NAME_TITLES: [&str; 15] = [
    "name",
    "nom",
    "nome",
    "nazwa",
    "bezeichnung",
    "bezeichnungdesarzneimittels",
    "désignation",
    "designazione",
    "denominazione",
    "dscr",
    "produkt",
    "artikelname",
    "product",
    "produit",
    "description",
];
/// Titles stand in one of the first rows.
pub const TITLE_ROWS: usize = 10;

/// What stands in which column.
#[derive(Default)]
pub struct Columns {
    codes: Vec<(usize, Option<ProductCode>)>,
    /// Swissmedic's authorisation and pack code, which make up a GTIN.
    gtin_parts: Option<(usize, usize)>,
    names: [Option<usize>; 3],
    pack_size: Option<(usize, usize)>,
    width: usize,
}

impl Columns {
    pub fn titled<'a>(row: impl Iterator<Item = &'a str>) -> Option<Self> {
        let plain =
            |text: &str| text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
        let titles: Vec<_> = row.map(plain).collect();
        let exactly = |wanted: &str| titles.iter().position(|title| title == wanted);
        // Swissmedic has two languages in each title.
        let beginning = |wanted: &str| titles.iter().position(|title| title.starts_with(wanted));
        let mut columns = Self { width: titles.len(), ..Self::default() };
        columns.codes = CODE_TITLES.iter().filter_map(|(title, kind)| Some((exactly(title)?, *kind))).collect();
        columns.gtin_parts = beginning("zulassungsnummer").zip(beginning("packungscode"));
        for (at, title) in titles.iter().enumerate() {
            if let Some(place) =
                NAME_TITLES.iter().find_map(|name| place_of(title.strip_prefix(name).filter(|rest| rest.len() == 2)?))
            {
                columns.names[place] = Some(at);
            }
        }
        let in_any_language =
            NAME_TITLES.iter().find_map(|name| exactly(name)).or(beginning("bezeichnungdesarzneimittels"));
        columns.names[0] = columns.names[0].or(in_any_language);
        columns.pack_size =
            exactly("packsize").or(beginning("packungsgrösse")).zip(exactly("unit").or(beginning("einheit")));
        let has_code = !columns.codes.is_empty() || columns.gtin_parts.is_some();
        (has_code && columns.names.iter().any(Option::is_some)).then_some(columns)
    }

    pub fn untitled() -> Self {
        Self { codes: vec![(0, None)], names: [Some(1), None, None], width: 2, ..Self::default() }
    }

    /// Whether none of the row's codes had another name already.
    pub fn add<'a>(&self, cell: impl Fn(usize) -> &'a str, list: &mut List) -> Result<bool, Fault> {
        let mut article = Article::default();
        for (place, at) in self.names.iter().enumerate() {
            article.set_name(place, at.map(&cell).unwrap_or_default());
        }
        article.pack_size = self.pack_size.and_then(|(number, unit)| pack_size(cell(number), cell(unit)));
        let built = self.gtin_parts.and_then(|(authorisation, pack)| gtin(cell(authorisation), cell(pack)));
        let codes = self.codes.iter().map(|(at, kind)| (*kind, cell(*at)));
        let codes: Vec<(_, &str)> = codes.collect();
        list.add(codes.into_iter().chain(built.as_deref().map(|code| (Some(ProductCode::Gtin), code))), article)
    }
}

fn gtin(authorisation: &str, pack: &str) -> Option<String> {
    let (authorisation, pack): (u32, u32) = (authorisation.trim().parse().ok()?, pack.trim().parse().ok()?);
    let digits = Some(format!("7680{authorisation:05}{pack:03}")).filter(|digits| digits.len() == 12)?;
    let sum: u32 =
        digits.bytes().zip([1, 3].into_iter().cycle()).map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
    Some(format!("{digits}{}", (10 - sum % 10) % 10))
}

pub fn is_code(cell: &str) -> bool {
    let key = key(cell);
    !key.is_empty() && key.bytes().all(|b| b.is_ascii_digit())
}

fn is_shortened(cell: &str) -> bool {
    cell.split_once(['E', 'e']).is_some_and(|(digits, power)| {
        is_code(&digits.replace([',', '.'], "")) && power.strip_prefix('+').is_some_and(is_code)
    })
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = csv::StringRecord> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter);
    builder.from_reader(text.as_bytes()).into_records().flatten()
}

/// CSV as a spreadsheet saves it: with any of the usual separators, and perhaps titles above the rows.
pub fn csv(text: &str) -> Result<List, Fault> {
    if text.split(['\n', '\r']).any(|line| line.len() > MAX_PIECE_BYTES) {
        return Err(fault("a row is past the limit of 256 KiB"));
    }
    let is_data = |row: &csv::StringRecord| row.len() > 1 && row.iter().any(|cell| is_code(cell) || is_shortened(cell));
    let fit = |delimiter: &u8| rows(text, *delimiter).take(1000).filter(is_data).count();
    let delimiter = [b',', b'\t', b';'].into_iter().max_by_key(fit).unwrap_or(b',');
    let titled = rows(text, delimiter).take(TITLE_ROWS).find_map(|row| Columns::titled(row.iter()));
    let is_titled = titled.is_some();
    let (columns, mut list) = (titled.unwrap_or_else(Columns::untitled), List::default());
    for row in rows(text, delimiter) {
        let cell = |at: usize| row.get(at).unwrap_or_default();
        let mut codes = columns.codes.iter().map(|(at, _)| cell(*at));
        let has_name = columns.names.iter().flatten().any(|at| !cell(*at).is_empty());
        let message = if has_name && codes.clone().any(is_shortened) {
            "a spreadsheet has shortened this code to scientific notation, and its digits are lost"
        } else if has_name && codes.any(is_code) && row.iter().skip(columns.width).any(|cell| !cell.is_empty()) {
            "this row has more cells than expected; title the columns `id` and `name`, and put a name with a separator in quotes"
        } else if columns.add(cell, &mut list)? {
            continue;
        } else {
            "this code has another name in an earlier row"
        };
        let at = row.position().map_or(0, |position| position.byte() as usize);
        let at = at + text.get(at..).map_or(0, |rest| rest.len() - rest.trim_start_matches(['\r', '\n']).len());
        let mut found = [Diagnostic::new(&PRODUCT_LIST, "", message).with_span(at..at)];
        place(&mut found, text, None);
        return Err(found.to_vec().into());
    }
    if list.articles.is_empty() && !is_titled { Err(fault(NO_NAMES)) } else { Ok(list) }
}
