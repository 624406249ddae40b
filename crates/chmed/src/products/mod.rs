//! Names and pack sizes for product codes, from the user's own lists.

mod archive;
mod fhir;
mod table;
#[cfg(feature = "workbooks")]
mod workbook;
#[cfg(not(feature = "workbooks"))]
#[path = "no_workbook.rs"]
mod workbook;
#[cfg(feature = "workbooks")]
mod workbook_size;
mod xml;

use std::{
    collections::{BTreeSet, HashMap},
    io::{Cursor, Read, Seek},
};

use chmed_model::{Amount, Diagnostic, Overview, Product, ProductCode, codes::Measure, regimen::Quantity};
use chmed_text::Language;

use crate::{
    Error,
    rules::{PRODUCT_LIST, PRODUCTS_UNNAMED},
};

const MAX_ARTICLES: usize = 2_000_000;
const MAX_NAME_BYTES: usize = 1000;
/// One row, or one tag or text of XML, which is held in memory whole.
const MAX_PIECE_BYTES: usize = 256 << 10;

type Fault = chmed_model::Error;

fn fault(message: impl AsRef<str>) -> Fault {
    Diagnostic::new(&PRODUCT_LIST, "", message.as_ref()).into()
}

/// Names and pack sizes for product codes.
#[derive(Debug, Default)]
pub struct Products {
    lists: Vec<List>,
    findings: Vec<Diagnostic>,
}

#[derive(Debug, Default)]
struct List {
    articles: Vec<Article>,
    /// A code of no stated kind matches any. One that has two names has no article.
    by_code: HashMap<(Option<ProductCode>, String), Option<usize>>,
    findings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Article {
    /// German or of no stated language, French and Italian. Empty where there is none.
    names: [Box<str>; 3],
    pack_size: Option<(Amount, Measure)>,
}

/// Spreadsheets drop leading zeros, mark text with an apostrophe, and add decimals or separators to numbers.
fn key(code: &str) -> String {
    let code = code.trim().trim_start_matches('=').trim_matches('"');
    let code = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| code.strip_suffix(zeros)).unwrap_or(code);
    code.replace(['\'', '’', ' ', '\u{A0}'], "").trim_start_matches('0').to_owned()
}

/// The place of a language's name, from a tag in either case.
fn place_of(language: &str) -> Option<usize> {
    ["de", "fr", "it"].iter().position(|own| language.get(..2).is_some_and(|code| code.eq_ignore_ascii_case(own)))
}

/// Only a number or a product such as "2 x 10", with a known unit. "1 + 1" and "Set" are no size.
fn pack_size(number: &str, unit: &str) -> Option<(Amount, Measure)> {
    let mut amount = Amount::ONE;
    for factor in number.split(['x', '×']) {
        amount = amount
            .checked_mul(Amount::new(factor.trim().replace(',', ".").parse().ok()?).filter(|own| !own.is_zero())?)?;
    }
    let unit = unit.split('(').next().unwrap_or_default().trim();
    Some((amount.normalized(), Measure::from_label(unit)?))
}

impl Article {
    fn set_name(&mut self, place: usize, name: &str) {
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        if name != "--missing--" {
            self.names[place] = name[..name.floor_char_boundary(MAX_NAME_BYTES)].into();
        }
    }

    fn any_name(&self) -> Option<&str> {
        self.names.iter().map(|name| &**name).find(|name| !name.is_empty())
    }
}

impl List {
    /// Whether none of its codes had another name already.
    fn add<'a>(
        &mut self,
        codes: impl IntoIterator<Item = (Option<ProductCode>, &'a str)>,
        article: Article,
    ) -> Result<bool, Fault> {
        if self.articles.len() == MAX_ARTICLES {
            return Err(fault("the list has more than the limit of 2,000,000 articles"));
        }
        let (number, mut is_new, mut is_used) = (self.articles.len(), true, false);
        for (kind, code) in codes.into_iter().filter(|_| article.any_name().is_some()) {
            // Lists write 0 where an article has no code.
            let code = key(code);
            if code.len() > 64 || !code.contains(|c: char| c.is_ascii_digit()) {
                continue;
            }
            let known = self.by_code.entry((kind, code)).or_insert(Some(number));
            is_used |= *known == Some(number);
            if known.is_none_or(|earlier| earlier != number && self.articles[earlier].names != article.names) {
                (*known, is_new) = (None, false);
            }
        }
        self.articles.extend(is_used.then_some(article));
        Ok(is_new)
    }

    fn find(&self, kind: ProductCode, code: &str) -> Option<&Article> {
        let number = [Some(kind), None].iter().find_map(|kind| self.by_code.get(&(*kind, key(code))))?;
        self.articles.get((*number)?)
    }
}

impl Products {
    /// Reads a list: CSV, a workbook, or the XML or FHIR of a Swiss publisher, perhaps in a zip.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::read_from(Cursor::new(bytes))
    }

    /// Like [`read`](Self::read). XML and FHIR are streamed, so the file need not fit into memory.
    pub fn read_from(input: impl Read + Seek) -> Result<Self, Error> {
        let mut lists = archive::read(input).map_err(|error| Error::unreadable("", error))?;
        let findings = lists.iter_mut().flat_map(|list| std::mem::take(&mut list.findings)).collect();
        Ok(Self { lists, findings })
    }

    /// Adds lists, which give what the earlier ones lack.
    pub fn extend(&mut self, mut more: Self) {
        self.lists.append(&mut more.lists);
        self.findings.append(&mut more.findings);
    }

    /// The warnings of reading, such as that a list is not UTF-8.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    fn articles<'a>(&'a self, product: &'a Product) -> impl Iterator<Item = &'a Article> {
        self.lists.iter().filter_map(|list| product.code.as_ref().and_then(|(kind, code)| list.find(*kind, code)))
    }

    /// The name in this language, or else in any. Italian falls back on French.
    pub fn name_of(&self, product: &Product, language: Language) -> Option<String> {
        let order = match place_of(language.code()) {
            Some(1) => [1, 0, 2],
            Some(2) => [2, 1, 0],
            _ => [0, 1, 2],
        };
        let named =
            |place: usize| self.articles(product).map(|article| &*article.names[place]).find(|name| !name.is_empty());
        order.into_iter().find_map(named).map(str::to_owned)
    }

    /// What one pack holds.
    pub fn pack_size_of(&self, product: &Product) -> Option<Quantity> {
        let (amount, measure) = self.articles(product).find_map(|article| article.pack_size)?;
        Some(Quantity { amount, unit: Some(measure.into()) })
    }

    /// Gives the items their names and pack sizes, and counts the codes that are left with no name.
    pub(crate) fn describe(&self, overview: &mut Overview, language: Language, overrides: bool) -> Option<Diagnostic> {
        let (mut unnamed, mut first) = (BTreeSet::new(), None);
        for item in &mut overview.items {
            if item.product.name.is_none() || overrides {
                item.product.name = self.name_of(&item.product, language).or(item.product.name.take());
            }
            if let Some(size) = self.pack_size_of(&item.product) {
                item.order.get_or_insert_default().pack_size.get_or_insert(size);
            }
            if let (None, Some((_, code))) = (&item.product.name, &item.product.code) {
                unnamed.insert(code.clone());
                first.get_or_insert_with(|| item.path.clone());
            }
        }
        let message = match unnamed.len() {
            1 => "1 product code got no name from the list".to_owned(),
            count => format!("{count} product codes got no name from the list"),
        };
        first.map(|path| Diagnostic::new(&PRODUCTS_UNNAMED, path, message))
    }
}
