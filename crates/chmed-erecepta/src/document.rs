use chmed_model::{
    Diagnostic, Dosing, Error, Item, Outcome, Overview, Person, ProductCode, Purpose,
    json::Value,
    rules::{UNKNOWN_FORMAT, WRONG_TYPE},
    wire::{self, Entry, Extra, Fields, Node, Report, Wire},
};

use crate::{Prescription, rules};

const KEY: &str = "erecepta";

/// Where a prescription has its dosing. An error there makes that unsound.
pub(crate) const DOSING: [&str; 5] =
    ["/dosage", "/dosageRepeat", "/medication/dosage", "/infoForPatient", "/dosageInstruction"];

/// One or more prescriptions, or a bare scheme.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    prescriptions: Vec<Entry<Prescription>>,
    shape: Shape,
    overview: Overview,
}

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    /// `{"erecepta": […]}`
    Envelope(Extra),
    List,
    Alone,
}

/// The text as JSON, with every place unchanged, if it is `[ "erecepta": … ]` as the vendor prints its examples.
#[doc(hidden)]
pub fn with_outer_braces(text: &str) -> Option<String> {
    let opened = text.trim_start().strip_prefix('[')?;
    opened.trim_start().strip_prefix("\"erecepta\"")?.trim_start().strip_prefix(':')?;
    let inner = opened.trim_end().strip_suffix(']')?;
    let (before, after) = (&text[..text.len() - opened.len() - 1], &opened[inner.len() + 1..]);
    Some(format!("{before}{{{inner}}}{after}"))
}

/// Reads and checks a document. It fails only if the text is not JSON or not e-Recepta at all.
pub fn read(text: &str) -> Result<Outcome<Document>, Error> {
    let mended = with_outer_braces(text);
    wire::read_with(mended.as_deref().unwrap_or(text), |root| read_parsed(text, root))
}

/// Like [`read`], for a caller that has parsed `text` already. The findings have no line and column yet.
#[doc(hidden)]
pub fn read_parsed(text: &str, root: &Value) -> Result<Outcome<Document>, Error> {
    let mut outcome = Document::from_value(root)?;
    let mended = with_outer_braces(text);
    if mended.is_some() {
        outcome.diagnostics.push(Diagnostic::new(&rules::NOT_STRICT_JSON, "", "the outer `[ … ]` is read as `{ … }`"));
    }
    let text = mended.as_deref().unwrap_or(text);
    if let Err(fault) = serde_json::from_str::<serde::de::IgnoredAny>(text.trim_start_matches('\u{FEFF}')) {
        let line: usize = text.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary(line + fault.column().saturating_sub(1));
        let message = "JSON has no comments or trailing commas";
        outcome.diagnostics.push(Diagnostic::new(&rules::NOT_STRICT_JSON, "", message).with_span(at..at));
    }
    Ok(outcome)
}

impl Document {
    /// Whether the keys of a JSON value are those of e-Recepta.
    pub fn recognises(value: &Value) -> bool {
        let is_sequence = |entry: &Value| {
            ["duration", "period", "frequency", "when", "dosage"].iter().any(|key| entry.get(key).is_some())
                || entry["doseQuantity"].get("quantity").is_some()
        };
        let is_prescription = |value: &Value| {
            ["dosageRepeat", "infoForPatient", "medication", "dispenseRequest"]
                .iter()
                .any(|key| value.get(key).is_some())
                || value["dosageInstruction"].as_str().is_some()
                || value["dosage"].items().iter().any(is_sequence)
        };
        value.get("resourceType").is_none()
            && (value.get(KEY).is_some() || value.items().first().is_some_and(is_prescription))
    }

    /// Like [`read`], from a parsed tree. The findings have no line and column yet.
    pub fn from_value(root: &Value) -> Result<Outcome<Self>, Error> {
        let report = Report::default();
        let node = Node::new(root, "", &report);
        let read_list = |node: Node<'_>| {
            Some(node.items().filter_map(|item| Some((item.path(), Entry::read(item)?))).collect::<Vec<_>>())
        };
        let read = match () {
            () if root.get(KEY).is_some() => Fields::of(node)
                .and_then(|mut fields| Some((fields.required(KEY, read_list)?, Shape::Envelope(fields.finish())))),
            () if root.as_array().is_some() => read_list(node).map(|list| (list, Shape::List)),
            () if root.as_object().is_none() => node.fail(&WRONG_TYPE, "expected an object"),
            () if !Self::recognises(root) && root.get("dosage").is_none() => {
                node.fail(&UNKNOWN_FORMAT, "expected `erecepta`, a prescription, or a scheme with `dosage`")
            }
            () => read_list(node).map(|list| (list, Shape::Alone)),
        };
        let Outcome { value: (entries, shape), mut diagnostics } = report.conclude(read)?;

        let errors: std::collections::BTreeSet<_> =
            diagnostics.iter().filter(|found| found.is_error()).map(|found| found.path().to_lowercase()).collect();
        let has_error = |path: String| {
            errors.contains(&path) || errors.range(format!("{path}/")..format!("{path}0")).next().is_some()
        };
        let mut overview = Overview::default();
        let named = entries.iter().filter_map(|(_, entry): &(_, Entry<Prescription>)| entry.sound()?.patient.as_ref());
        let patients: std::collections::HashMap<_, _> = named.map(Value::to_string).zip(0..).collect();
        let has_several_patients = patients.len() > 1;
        for (group, (path, entry)) in
            entries.iter().enumerate().filter(|(_, (_, entry))| *entry != Entry::Broken(Value::NULL))
        {
            let is_read = !DOSING.iter().any(|key| has_error(format!("{path}{key}").to_lowercase()))
                && !errors.contains(&format!("{path}/medication"));
            let mut item = entry.sound().map_or_else(
                || Item::new(path, Dosing::Broken),
                |prescription| item(prescription, path, is_read, &mut diagnostics),
            );
            item.group = group;
            if has_several_patients && let Some(patient) = entry.sound().and_then(|entry| entry.patient.as_ref()) {
                let number = patients.get(&patient.to_string()).copied().unwrap_or_default();
                item.patient = Some(Person::new(number, patient_name(patient)));
            }
            overview.items.push(item);
        }
        chmed_validate::review(&mut overview, &mut diagnostics);
        let prescriptions: Vec<_> = entries.into_iter().map(|(_, entry)| entry).collect();
        if let Some(patient) = prescriptions.iter().find_map(|entry| entry.sound()?.patient.as_ref()) {
            overview.purpose = Some(Purpose::Prescription);
            overview.patient = Some(patient_name(patient)).filter(|name| !name.is_empty() && !has_several_patients);
        }
        Ok(Outcome { value: Self { prescriptions, shape, overview }, diagnostics })
    }

    /// The prescriptions. The `group` of an item is an index into them.
    pub fn prescriptions(&self) -> &[Entry<Prescription>] {
        &self.prescriptions
    }

    /// The items and what each means.
    pub fn overview(&self) -> &Overview {
        &self.overview
    }

    /// The document as JSON.
    pub fn to_value(&self) -> Value {
        let mut list = self.prescriptions.iter().map(Wire::to_value);
        match &self.shape {
            Shape::Envelope(extra) => {
                extra.write_into(vec![chmed_model::json::Member::new(KEY, Value::from_iter(list))].into())
            }
            Shape::List => list.collect(),
            Shape::Alone => list.next().unwrap_or_default(),
        }
    }
}

fn patient_name(patient: &Value) -> String {
    let parts = ["/name/0/given/0", "/name/0/family"].map(|pointer| patient.at_pointer(pointer).as_str());
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn item(prescription: &Prescription, path: &str, is_read: bool, found: &mut Vec<Diagnostic>) -> Item {
    let Outcome { value: regimen, mut diagnostics } = prescription.regimen_at(path);
    let is_sound = |diagnostics: &[Diagnostic]| is_read && !diagnostics.iter().any(Diagnostic::is_error);
    if let Some(regimen) = regimen.as_ref().filter(|_| is_sound(&diagnostics)) {
        diagnostics.extend(chmed_validate::check_regimen(regimen));
    }
    let mut item = Item::new(
        path,
        if is_sound(&diagnostics) { regimen.map_or(Dosing::Absent, Dosing::from) } else { Dosing::Broken },
    );
    found.append(&mut diagnostics);
    if let Some(regimen) = item.regimen_mut() {
        regimen.issued.clone_from(&prescription.date);
    }
    prescription.check(item.regimen(), path, found);
    if let Some(medication) = &prescription.medication {
        item.product.name = medication.name.clone();
        item.product.code = medication
            .ean
            .clone()
            .map(|ean| (ProductCode::Gtin, ean))
            .or(medication.code.clone().map(|code| (ProductCode::Other, code)));
    }
    item
}
