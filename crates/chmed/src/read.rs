//! From bytes to a document: detects the format, reads and checks.

use chmed_model::{
    CodePage, Diagnostic, Entry, Item, chmed16a, chmed23a, decode_text,
    json::{self, Value},
    regimen::Unit,
    rules::{JSON_SYNTAX, UNKNOWN_FORMAT},
    transmission,
};

use crate::{Content, Document, Error, Format, unwrap};

const EXPECTED: &str = "expected ChMed23A, CHMED16A, FHIR or e-Recepta, as JSON, XML, a QR string, an e-prescription URL, PNG, JPEG or PDF";

type Fault = chmed_model::Error;

/// What the caller knows about the input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, if it is not to be detected.
    pub from: Option<Format>,
    /// The unit for doses that name none, as an eMediplan code such as `Stk`, `tablet` or `mg`.
    pub unit: Option<String>,
    /// Units for single medicaments, each after the medicament's code or name. They go before `unit`.
    pub units: Vec<(String, String)>,
    /// The language of names from a list. The default is the document's.
    pub language: Option<chmed_text::Language>,
    /// Whether a dosage that is only free text is turned into structure, where all of it is understood.
    pub reads_text: bool,
    /// Names for product codes.
    #[cfg(feature = "products")]
    pub products: Option<std::sync::Arc<crate::Products>>,
}

impl ReadOptions {
    fn assumes_units(&self) -> bool {
        self.unit.is_some() || !self.units.is_empty()
    }

    fn unit_of(&self, medicament: &str) -> Option<&str> {
        let is_named = |(name, _): &&(String, String)| name.trim().to_lowercase() == medicament.trim().to_lowercase();
        self.units.iter().rfind(is_named).map(|(_, unit)| unit.as_str())
    }
}

/// Reads JSON, XML, a QR string, an e-prescription URL, PNG, JPEG or PDF, and detects the format.
///
/// It fails only for input that is no document. An error in one item is a finding, and leaves the others usable.
pub fn read(input: impl AsRef<[u8]>) -> Result<Document, Error> {
    read_with(input, &ReadOptions::default())
}

/// Like [`read`], with options.
pub fn read_with(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Document, Error> {
    let mut document = read_bytes(input.as_ref(), options)?;
    let overview = match &document.content {
        Content::Chmed23a(content) => Some(content.overview()),
        Content::Chmed16a(content) => {
            let mut overview = content.overview();
            crate::own_words::drop_from(&mut overview);
            Some(overview)
        }
        Content::Text(_) => document.overview.take(),
        #[allow(unreachable_patterns, reason = "the other formats are features, and check their own items")]
        _ => None,
    };
    if let Some(mut overview) = overview {
        let regimens = overview.items.iter().filter_map(Item::regimen);
        document.findings.extend(regimens.flat_map(chmed_validate::check_regimen));
        chmed_validate::review(&mut overview, &mut document.findings);
        document.overview = Some(overview);
    }
    if options.reads_text {
        read_texts(&mut document);
    }
    check_texts(&mut document);
    #[cfg(feature = "products")]
    if let Some(products) = &options.products {
        let language = options.language.or_else(|| document.language()).unwrap_or_default();
        // Only there does a name beside a code come from a private field, which a list knows better.
        let overrides = document.format() == Format::Chmed16a;
        let unnamed = products.describe(document.overview_mut(), language, overrides);
        document.findings.extend(unnamed);
    }
    if options.assumes_units() {
        for item in &mut document.overview_mut().items {
            let names = item.product.name.iter().chain(item.product.code.iter().map(|(_, code)| code));
            let unit = names.map(|name| options.unit_of(name)).find_map(|unit| unit).or(options.unit.as_deref());
            if let Some((unit, regimen)) = unit.map(Unit::from_swiss_code).zip(item.regimen_mut()) {
                regimen.assume_unit(&unit);
            }
        }
    }
    #[cfg(feature = "schedule")]
    {
        let short = document.check_orders();
        document.findings.extend(short);
    }
    let mut findings = std::mem::take(&mut document.findings);
    document.place(&mut findings);
    Ok(Document { findings, ..document })
}

fn read_texts(document: &mut Document) {
    let overview = document.overview_mut();
    let mut found = chmed_parse::read_texts(overview);
    for item in overview.items.iter_mut().filter(|item| item.source.is_read) {
        let unsafe_patterns = item.regimen().map(chmed_validate::check_regimen).unwrap_or_default();
        if unsafe_patterns.iter().any(Diagnostic::is_error) {
            item.dosing = chmed_model::Dosing::Broken;
        }
        found.extend(unsafe_patterns);
    }
    // The new dosages may meet those of the same product.
    chmed_validate::review(overview, &mut found);
    let known: std::collections::HashSet<_> =
        document.findings.iter().map(|old| (old.code(), old.path().to_owned())).collect();
    document.findings.extend(found.into_iter().filter(|new| !known.contains(&(new.code(), new.path().to_owned()))));
}

fn check_texts(document: &mut Document) {
    for (index, checked) in chmed_parse::check_texts(document.overview()) {
        let item = &mut document.overview_mut().items[index];
        item.source.repeated = checked.repeated;
        if let Some(finding) = checked.finding {
            item.doubts.push(finding.rule());
            document.findings.push(finding);
        }
    }
}

fn typed_text(bytes: &[u8], language: chmed_parse::Language) -> Result<Document, Error> {
    let code_page = if language == chmed_parse::Language::Polish { CodePage::Windows1250 } else { CodePage::default() };
    let mut findings = Vec::new();
    let text = decode_text(bytes, code_page).map_err(|error| Error::unreadable("", error))?.report_to(&mut findings);
    let regimen = chmed_parse::parse(&text, language).map_err(|error| Error::unreadable(&text, error))?;
    let mut item = Item::new("", regimen.into());
    (item.source.texts, item.source.is_read) = (vec![text.trim().to_owned()], true);
    let mut overview = chmed_model::Overview::default();
    (overview.language, overview.items) = (Some(language.code().to_owned()), vec![item]);
    let (content, overview) = (Content::Text(language), Some(overview));
    Ok(Document { content, text: text.into_owned(), root: None, string: None, is_amended: false, overview, findings })
}

fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Document, Error> {
    if let Some(Format::Text(language)) = options.from {
        return typed_text(bytes, language);
    }
    let mut findings = Vec::new();
    let mut text = unwrap::text_of(bytes)?.report_to(&mut findings);
    let (mut from, mut string) = (options.from, None);
    if transmission::recognises(&text) {
        let payload = unwrap::payload_of(&text)?.report_to(&mut findings);
        from = from.or(Format::ALL.iter().copied().find(|format| format.release() == Some(payload.release)));
        let given = std::mem::replace(&mut text, payload.json);
        if !given.trim().contains(char::is_whitespace) && !options.assumes_units() {
            string = Some(given.trim().to_owned());
        }
        // From here on, places are in the payload.
        findings = findings.iter().map(|found| Diagnostic::new(found.rule(), "", found.message())).collect();
    } else if is_polish(&text, from) && findings.iter().any(|found| found.rule() == &chmed_model::rules::ENCODING) {
        let polish = decode_text(bytes, CodePage::Windows1250);
        let polish = polish.map_err(|error| Error::unreadable("", error))?;
        (text, findings) = (polish.value.into_owned(), polish.diagnostics);
    }
    let (content, root) =
        read_text(&text, from, options, &mut findings).map_err(|error| Error::unreadable(&text, error))?;
    Ok(Document { content, text, root, string, is_amended: options.assumes_units(), overview: None, findings })
}

/// The code page has to be chosen before the text is parsed, so this goes by keys that only e-Recepta has.
fn is_polish(text: &str, from: Option<Format>) -> bool {
    if let Some(from) = from {
        return from == Format::Erecepta;
    }
    let has = |key: &str| text.contains(key);
    let is_other = ["\"resourceType\"", "\"meds\"", "\"po\"", "\"Medicaments\"", "\"timing\""].into_iter().any(has);
    !is_other && ["\"erecepta\"", "\"quantity\"", "\"infoForPatient\"", "\"dosageInstruction\""].into_iter().any(has)
}

fn unknown(message: &str) -> Fault {
    Diagnostic::new(&UNKNOWN_FORMAT, "", message).into()
}

fn read_text(
    text: &str,
    from: Option<Format>,
    options: &ReadOptions,
    found: &mut Vec<Diagnostic>,
) -> Result<(Content, Option<Value>), Fault> {
    let start = text.trim_start();
    if start.starts_with('<') && from.is_none_or(Format::is_fhir) {
        return Ok((read_xml(text, from, found)?, None));
    }
    #[cfg(feature = "erecepta")]
    if let Some(mended) = chmed_erecepta::with_outer_braces(text) {
        let root = json::parse(&mended)?;
        return Ok((Content::Erecepta(chmed_erecepta::read_parsed(text, &root)?.report_to(found)), Some(root)));
    }
    let root = json::parse(text).map_err(|error| {
        let is_syntax = error.diagnostics().iter().any(|found| found.rule() == &JSON_SYNTAX);
        if is_syntax && !start.starts_with(['{', '[', '/']) { unknown(EXPECTED) } else { error }
    })?;
    let content = match from.or_else(|| Format::detect(&root)).ok_or_else(|| unknown(EXPECTED))? {
        Format::Chmed23a => {
            let mut document = chmed23a::Document::from_value(&root)?.report_to(found);
            if let chmed23a::Document::Medication(plan) = &mut document {
                for medicament in
                    plan.medicaments.iter_mut().filter_map(Entry::sound_mut).filter(|own| own.unit.is_none())
                {
                    let unit = medicament.id.as_deref().and_then(|id| options.unit_of(id));
                    for posology in medicament.posologies.iter_mut().filter_map(Entry::sound_mut) {
                        posology.unit = posology.unit.take().or(unit.map(str::to_owned));
                    }
                }
            }
            if let Some(unit) = &options.unit {
                document.assume_unit(unit);
            }
            found.extend(chmed_validate::chmed23a::check(&document));
            Content::Chmed23a(document)
        }
        Format::Chmed16a => {
            let mut document = chmed16a::Document::from_value(&root)?.report_to(found);
            if let chmed16a::Document::Medication(plan) = &mut document {
                for medicament in
                    plan.medicaments.iter_mut().filter_map(Entry::sound_mut).filter(|own| own.unit_code().is_none())
                {
                    if let Some(unit) = medicament.id.as_deref().and_then(|id| options.unit_of(id)) {
                        medicament.unit = Some(unit.to_owned());
                    }
                }
            }
            if let Some(unit) = &options.unit {
                document.assume_unit(unit);
            }
            found.extend(chmed_validate::chmed16a::check(&document));
            Content::Chmed16a(document)
        }
        #[cfg(feature = "erecepta")]
        Format::Erecepta => Content::Erecepta(chmed_erecepta::read_parsed(text, &root)?.report_to(found)),
        #[cfg(feature = "fhir")]
        format if format.is_fhir() => {
            let document = chmed_fhir::Document::from_value(root, from.and_then(Format::version))?;
            return Ok((Content::Fhir(document.report_to(found)), None));
        }
        format => return Err(unknown(&format.left_out())),
    };
    Ok((content, Some(root)))
}

#[cfg(feature = "fhir")]
fn read_xml(text: &str, from: Option<Format>, found: &mut Vec<Diagnostic>) -> Result<Content, Fault> {
    let outcome = match from.and_then(Format::version) {
        Some(version) => chmed_fhir::read_as(text, version)?,
        None => chmed_fhir::read(text)?,
    };
    Ok(Content::Fhir(outcome.report_to(found)))
}

#[cfg(not(feature = "fhir"))]
fn read_xml(_: &str, from: Option<Format>, _: &mut Vec<Diagnostic>) -> Result<Content, Fault> {
    Err(unknown(&from.unwrap_or(Format::FhirR4).left_out()))
}
