//! Converts between versions: reshapes what has moved, then copies what the target's tables allow.

mod dosage;
pub mod noon;
mod resource;

use chmed_model::{
    Diagnostic, Outcome,
    json::{Value, push_segment},
    rules::{CANNOT_CONVERT, DATA_LOST, DATA_NEEDED},
};

use crate::{
    Version,
    check::primitive::{Fit, fit},
    read::sites::{HOLDERS, is_type},
    schema::{Element, Kind, Type},
};

/// Elements that are the same under another name.
const RENAMED: [(&str, &str); 9] = [
    ("effectiveDateTime", "occurenceDateTime"),
    ("effectivePeriod", "occurencePeriod"),
    ("prescription", "request"),
    ("context", "encounter"),
    ("form", "doseForm"),
    ("reportedBoolean", "reported"),
    ("allowed", "allowedBoolean"),
    ("strength", "strengthRatio"),
    ("amount", "strength"),
];

pub struct Migration {
    from: Version,
    to: Version,
    diagnostics: Vec<Diagnostic>,
}

impl Migration {
    pub fn new(from: Version, to: Version) -> Self {
        Self { from: from.shape(), to, diagnostics: Vec::new() }
    }

    pub fn resource(mut self, root: Value) -> Outcome<Value> {
        let value = self.copy_resource(root, "").unwrap_or_default();
        Outcome { value, diagnostics: self.diagnostics }
    }

    /// For dosages that stand alone, at `path` in the input.
    pub fn dosages(mut self, list: Value, path: &str) -> Outcome<Vec<Value>> {
        let value = self.copy_dosages(list, path);
        Outcome { value, diagnostics: self.diagnostics }
    }

    /// For dosages that this crate wrote, which have only elements that every version has once they are reshaped.
    pub fn own_dosages(mut self, list: Vec<Value>, path: &str) -> Outcome<Vec<Value>> {
        let entries = list.into_iter().map(|entry| (entry, path.to_owned())).collect();
        let value = self.reshape_dosages(entries).into_iter().map(|(entry, _)| entry).collect();
        Outcome {
            value,
            diagnostics: self
                .diagnostics
                .into_iter()
                .map(|found| Diagnostic::new(found.rule(), path, found.message()))
                .collect(),
        }
    }

    fn lose(&mut self, path: &str, what: &str) {
        self.diagnostics.push(Diagnostic::new(
            &DATA_LOST,
            path,
            format!("FHIR {} has no place for {what}; it is left out", self.to),
        ));
    }

    fn refuse(&mut self, path: String, what: &str) {
        self.diagnostics.push(Diagnostic::new(&CANNOT_CONVERT, path, format!("FHIR {} cannot hold {what}", self.to)));
    }

    fn copy_dosages(&mut self, list: Value, path: &str) -> Vec<Value> {
        let entries = self.reshape_dosages(with_paths(list, path));
        let Some(target) = self.to.type_named("Dosage") else { return Vec::new() };
        entries.into_iter().filter_map(|(entry, path)| self.copy_object(entry, Some(target), target, &path)).collect()
    }

    fn copy_resource(&mut self, mut value: Value, path: &str) -> Option<Value> {
        let name = value.take("resourceType");
        let name = name.as_str().unwrap_or_default();
        let Some(target) = self.to.resource(name) else {
            let what = format!("the resource {name}");
            if path.is_empty() || HOLDERS.contains(&name) {
                self.refuse(path.to_owned(), &what)
            } else {
                self.lose(path, &what)
            }
            return None;
        };
        self.reshape_resource(name, &mut value, path);
        let first_type = value.at_pointer("/entry/0/resource/resourceType").clone();
        let mut copy = self.copy_object(value, self.from.resource(name), target, path)?;
        if matches!(copy["type"].as_str(), Some("document" | "message"))
            && !is_type(copy.at_pointer("/entry/0/resource"), first_type.as_str().unwrap_or_default())
        {
            self.lose(
                &format!("{path}/type"),
                "the type of this Bundle without its first resource; it becomes a collection, and its type",
            );
            copy.set("type", "collection");
        }
        Some(copy)
    }

    /// `None` where nothing is left, or not all that the target requires.
    fn copy_object(&mut self, mut value: Value, source: Option<&Type>, target: &Type, path: &str) -> Option<Value> {
        let mut copy = Value::object().with("resourceType", target.is_resource().then_some(target.name));
        let had_resource = value.get("resource").is_some();
        for member in std::mem::take(value.members_mut()?) {
            let mut path = path.to_owned();
            push_segment(&mut path, member.key());
            let key = member.key().to_owned();
            self.copy_member(&key, member.value, source, target, &mut copy, &path);
        }
        let missing: Vec<_> =
            target.missing(|key| copy.get(key).is_some() || copy.get(&format!("_{key}")).is_some()).collect();
        if let Some(key) = missing.first() {
            if HOLDERS.contains(&target.name) || (target.is_resource() && path.is_empty()) {
                let message = format!("FHIR {} requires `{key}` in {}; add it to the input", self.to, target.name);
                self.diagnostics.push(Diagnostic::new(&DATA_NEEDED, format!("{path}/{key}"), message));
            } else {
                self.lose(path, &format!("this {} without `{key}`", target.name));
            }
            return None;
        }
        let is_hollow = (target.name == "Extension"
            && copy.members().iter().all(|member| matches!(member.key(), "url" | "id")))
            || (had_resource && copy.get("resource").is_none());
        Some(copy).filter(|copy| !copy.is_empty() && !is_hollow)
    }

    fn copy_member(
        &mut self,
        key: &str,
        value: Value,
        source: Option<&Type>,
        target: &Type,
        copy: &mut Value,
        path: &str,
    ) {
        let (prefix, name) = key.strip_prefix('_').map_or(("", key), |name| ("_", name));
        let from = source.and_then(|source| source.element(name));
        let renamed = RENAMED
            .iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .filter(|(old, _)| **old == name)
            .find_map(|(_, new)| target.element(new));
        let to = target
            .element(name)
            .or(renamed.filter(|new| source.is_some_and(|source| source.element(new.key).is_none())));

        // R5 joins a concept and a reference in one CodeableReference.
        if from.is_some_and(|from| from.is_of("CodeableReference"))
            && !to.is_some_and(|to| to.is_of("CodeableReference"))
        {
            for (mut item, path) in with_paths(value, path) {
                for (part, kind, suffixes) in [
                    ("reference", "Reference", &["Reference", ""][..]),
                    ("concept", "CodeableConcept", &["CodeableConcept", "Code", ""]),
                ] {
                    let to = suffixes
                        .iter()
                        .find_map(|suffix| target.element(&format!("{name}{suffix}")).filter(|to| to.is_of(kind)));
                    self.place(item.take(part), "", to, to, (target, copy), &format!("{path}/{part}"));
                }
            }
            return;
        }
        let joined = ["CodeableConcept", "Code", "Reference", ""]
            .iter()
            .find_map(|suffix| target.element(name.strip_suffix(suffix)?).filter(|to| to.is_of("CodeableReference")));
        let part = [("CodeableConcept", "concept"), ("Reference", "reference")]
            .into_iter()
            .find(|(kind, _)| from.is_some_and(|from| from.is_of(kind)));
        if let (Some(joined), Some((_, part))) = (joined, part) {
            let wrapped: Value = value.into_items().into_iter().map(|item| Value::object().with(part, item)).collect();
            return self.place(wrapped, "", Some(joined), Some(joined), (target, copy), path);
        }
        self.place(value, prefix, from, to, (target, copy), path);
    }

    fn place(
        &mut self,
        value: Value,
        prefix: &str,
        from: Option<&Element>,
        to: Option<&Element>,
        (target, copy): (&Type, &mut Value),
        path: &str,
    ) {
        if value.is_empty() {
            return;
        }
        let is_taken = |to: &&Element| {
            to.choice.is_some()
                && target
                    .elements()
                    .iter()
                    .any(|form| form.choice == to.choice && form.key != to.key && copy.get(form.key).is_some())
        };
        let Some(to) = to.filter(|to| !is_taken(to)) else { return self.lose(path, "this element") };
        let key = format!("{prefix}{}", to.key);
        let items = if to.is_of("Dosage") {
            self.copy_dosages(value, path)
        } else {
            with_paths(value, path)
                .into_iter()
                .filter_map(|(item, path)| self.copy_item(item, !prefix.is_empty(), from, to, &path))
                .collect()
        };
        for item in items {
            match copy.get(&key) {
                _ if to.repeats => copy.push(&key, item),
                None => copy.set(&key, item),
                Some(_) if to.is_of("Dosage") => self.refuse(path.to_owned(), "this as one dosage"),
                Some(_) => self.lose(path, "more than one of these"),
            }
        }
    }

    fn copy_item(
        &mut self,
        item: Value,
        is_companion: bool,
        from: Option<&Element>,
        to: &Element,
        path: &str,
    ) -> Option<Value> {
        let source = match from.map(|from| from.kind) {
            Some(Kind::Complex(source)) => Some(source),
            _ => None,
        };
        match to.kind {
            // A null keeps the place of a value that has only extensions.
            _ if item.is_null() => return Some(item),
            Kind::Primitive(_) if is_companion => {
                return Some(
                    self.copy_object(item, self.from.type_named("Element"), self.to.type_named("Element")?, path)
                        .unwrap_or_default(),
                );
            }
            Kind::Resource => return self.copy_resource(item, path),
            Kind::Complex(target) if item.as_object().is_some() => {
                return self.copy_object(item, self.from.type_named(target.name).or(source), target, path);
            }
            Kind::Primitive(kind)
                if matches!(fit(kind, &item), Fit::Exact | Fit::Zoneless)
                    && to.allows_code(item.as_str().unwrap_or_default()) =>
            {
                return Some(item);
            }
            _ => {}
        }
        self.lose(path, "this value");
        None
    }
}

fn with_paths(value: Value, path: &str) -> Vec<(Value, String)> {
    let is_list = value.as_array().is_some();
    let items = value.into_items().into_iter().enumerate();
    items.map(|(index, item)| (item, if is_list { format!("{path}/{index}") } else { path.to_owned() })).collect()
}
