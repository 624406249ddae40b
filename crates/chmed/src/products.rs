//! Names for product codes, from the user's own list.

use std::collections::HashMap;

use chmed_model::{CodePage, Diagnostic, Product, decode_text, place};

use crate::{Error, rules::PRODUCT_LIST};

const CODE_TITLES: [&str; 5] = ["id", "code", "gtin", "ean", "pharmacode"];
const NAME_TITLES: [&str; 9] =
    ["name", "nom", "nome", "nazwa", "bezeichnung", "produkt", "artikelname", "product", "produit"];

/// Names for product codes.
#[derive(Debug, Default)]
pub struct Products(HashMap<String, String>);

/// Spreadsheets drop leading zeros, mark text with an apostrophe, and add decimals or separators to numbers.
fn key(code: &str) -> String {
    let code = code.trim().trim_start_matches('=').trim_matches('"');
    let code = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| code.strip_suffix(zeros)).unwrap_or(code);
    code.replace(['\'', '’', ' ', '\u{A0}'], "").trim_start_matches('0').to_owned()
}

fn is_code(cell: &str) -> bool {
    let key = key(cell);
    !key.is_empty() && key.bytes().all(|b| b.is_ascii_digit())
}

fn is_shortened(cell: &str) -> bool {
    cell.to_uppercase()
        .split_once("E+")
        .is_some_and(|(digits, power)| is_code(&digits.replace([',', '.'], "")) && is_code(power))
}

fn rows(text: &str, delimiter: u8) -> Vec<csv::StringRecord> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    reader.records().flatten().collect()
}

impl Products {
    /// Reads CSV as a spreadsheet saves it: with any of the usual separators, and perhaps titles above the rows.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let text = decode_text(bytes, CodePage::default()).map_err(|error| Error::unreadable("", error))?.value;
        Self::from_text(&text).map_err(|(message, at)| {
            let mut found = [Diagnostic::new(&PRODUCT_LIST, "", message).with_span(at..at)];
            place(&mut found, &text, None);
            Error::unreadable("", found.to_vec().into())
        })
    }

    fn from_text(text: &str) -> Result<Self, (&'static str, usize)> {
        let is_data =
            |row: &&csv::StringRecord| row.len() > 1 && row.iter().any(|cell| is_code(cell) || is_shortened(cell));
        let tables = [b',', b'\t', b';'].map(|delimiter| rows(text, delimiter));
        let rows = tables.into_iter().max_by_key(|rows| rows.iter().filter(is_data).count()).unwrap_or_default();
        let titled = rows.iter().take(10).find_map(|row| {
            let titles: Vec<_> = row.iter().map(str::to_lowercase).collect();
            let codes: Vec<_> = (0..titles.len()).filter(|at| CODE_TITLES.contains(&titles[*at].as_str())).collect();
            let name_at = NAME_TITLES.iter().find_map(|name| titles.iter().position(|title| title == name))?;
            (!codes.is_empty()).then_some((codes, name_at, row.len()))
        });
        let is_titled = titled.is_some();
        let (code_columns, name_at, width) = titled.unwrap_or((vec![0], 1, 2));

        let mut names = HashMap::new();
        for row in &rows {
            let at = row.position().map_or(0, |position| position.byte() as usize);
            let at = at + text.get(at..).map_or(0, |rest| rest.len() - rest.trim_start_matches(['\r', '\n']).len());
            let Some(name) = row.get(name_at).filter(|name| !name.is_empty()) else { continue };
            for code in code_columns
                .iter()
                .filter_map(|at| row.get(*at))
                .filter(|code| code.contains(|c: char| c.is_ascii_digit()))
            {
                if is_shortened(code) {
                    return Err((
                        "a spreadsheet has shortened this code to scientific notation, and its digits are lost",
                        at,
                    ));
                }
                if is_code(code) && row.iter().skip(width).any(|cell| !cell.is_empty()) {
                    return Err((
                        "this row has more cells than expected; title the columns `id` and `name`, and put a name with a separator in quotes",
                        at,
                    ));
                }
                if names.insert(key(code), name.to_owned()).is_some_and(|earlier| earlier != name) {
                    return Err(("this code has another name in an earlier row", at));
                }
            }
        }
        if names.is_empty() && !is_titled {
            Err(("expected rows of a product code and a name", 0))
        } else {
            Ok(Self(names))
        }
    }

    /// Gives a product that has only a code its name.
    pub fn name(&self, product: &mut Product) {
        if let (None, Some((_, code))) = (&product.name, &product.code) {
            product.name = self.0.get(&key(code)).cloned();
        }
    }
}
