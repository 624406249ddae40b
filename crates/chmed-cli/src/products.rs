//! Names for product codes, from the user's own list.

use std::collections::HashMap;

use chmed_model::{CodePage, Diagnostic, Error, Product, decode_text, place};

use crate::rules::PRODUCT_LIST;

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
        let text = decode_text(bytes, CodePage::default())?.value;
        Self::from_text(&text).map_err(|(message, at)| {
            let mut found = [Diagnostic::new(&PRODUCT_LIST, "", message).with_span(at..at)];
            place(&mut found, &text, None);
            found.to_vec().into()
        })
    }

    fn from_text(text: &str) -> Result<Self, (&'static str, usize)> {
        let is_data =
            |row: &&csv::StringRecord| row.len() > 1 && row.iter().any(|cell| is_code(cell) || is_shortened(cell));
        let tables = [b',', b'\t', b';'].map(|delimiter| (delimiter, rows(text, delimiter)));
        let (delimiter, rows) =
            tables.into_iter().max_by_key(|(_, rows)| rows.iter().filter(is_data).count()).unwrap_or_default();
        let column = |row: &csv::StringRecord, names: &[&str]| {
            row.iter().position(|cell| names.contains(&cell.to_lowercase().as_str()))
        };
        let titled = rows.iter().take(10).find_map(|row| {
            Some((
                column(row, &["id", "code", "gtin", "pharmacode"])?,
                column(row, &["name", "nom", "nome", "nazwa", "bezeichnung"])?,
                row.len(),
            ))
        });
        let (code_at, name_at, width) = titled.unwrap_or((0, 1, 2));

        let mut names = HashMap::new();
        for row in &rows {
            let at = row.position().map_or(0, |position| position.byte() as usize);
            let at = at + text.get(at..).map_or(0, |rest| rest.len() - rest.trim_start_matches(['\r', '\n']).len());
            let (Some(code), Some(name)) = (row.get(code_at), row.get(name_at).filter(|name| !name.is_empty())) else {
                continue;
            };
            if is_shortened(code) {
                return Err((
                    "a spreadsheet has shortened this code to scientific notation, and its digits are lost",
                    at,
                ));
            }
            if !code.contains(|c: char| c.is_ascii_digit()) {
                continue;
            }
            if delimiter == b',' && row.iter().skip(width).any(|cell| !cell.is_empty()) {
                return Err(("this row has more than the expected cells; put a name with a comma in quotes", at));
            }
            if names.insert(key(code), name.to_owned()).is_some_and(|earlier| earlier != name) {
                return Err(("this code has another name in an earlier row", at));
            }
        }
        if names.is_empty() && titled.is_none() {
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
