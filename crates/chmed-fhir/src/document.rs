use chmed_model::{
    Diagnostic, Error, Item, MAX_DOCUMENT_BYTES, Outcome, Overview, Regimen,
    json::{self, Value},
    place,
    regimen::Aspect,
    rules::{CANNOT_CONVERT, DATA_LOST, LIMIT, LOOSE_TYPE, UNKNOWN_FORMAT},
};

use crate::{
    Version,
    check::{self, Findings},
    migrate::Migration,
    read::{
        self,
        sites::{self, MODIFIERS},
    },
    rules, urls, write, xml,
};

/// A FHIR resource, or dosages that stand alone. It keeps every element that it was given.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) root: Value,
    pub(crate) version: Version,
    /// Worked out when first asked for, where the document was written rather than read.
    overview: std::sync::OnceLock<Overview>,
}

/// Reads JSON or XML, and detects the version. It fails only if the text is not FHIR at all.
///
/// The findings include the invariants, the NHS guidance and the safety rules.
pub fn read(text: &str) -> Result<Outcome<Document>, Error> {
    read_text(text, None)
}

/// Like [`read`], for a known version.
pub fn read_as(text: &str, version: Version) -> Result<Outcome<Document>, Error> {
    read_text(text, Some(version))
}

fn read_text(text: &str, version: Option<Version>) -> Result<Outcome<Document>, Error> {
    let placed = |mut diagnostics: Vec<Diagnostic>| {
        place(&mut diagnostics, text, None);
        Error::from(diagnostics)
    };
    let mut outcome = if text.trim_start_matches('\u{FEFF}').trim_start().starts_with('<') {
        if text.len() > MAX_DOCUMENT_BYTES {
            return Err(placed(vec![Diagnostic::new(&LIMIT, "", "the document is larger than the limit of 64 MiB")]));
        }
        let parsed = xml::parse(text).map_err(|fault| placed(vec![*fault]))?;
        let (version, (root, findings)) = best_fit(version, |version| {
            let root = xml::to_tree(&parsed.value, version);
            let findings = check::structure(&root, version);
            (findings.misfit, (root, findings))
        });
        let mut outcome = Document::checked(root, version, findings);
        outcome.diagnostics.extend(parsed.diagnostics);
        outcome
    } else {
        Document::from_value(json::parse(text)?, version).map_err(|error| placed(error.into_diagnostics()))?
    };
    outcome.value.place(&mut outcome.diagnostics, text);
    Ok(outcome)
}

/// The version with the least misfit.
fn best_fit<T>(known: Option<Version>, try_version: impl Fn(Version) -> (usize, T)) -> (Version, T) {
    let [first, others @ ..] = Version::BY_PREFERENCE;
    let mut best = (known.unwrap_or(first), try_version(known.unwrap_or(first)));
    for version in others {
        if known.is_none() && best.1.0 > 0 {
            best = std::cmp::min_by_key(best, (version, try_version(version)), |(_, (misfit, _))| *misfit);
        }
    }
    (best.0, best.1.1)
}

impl Document {
    /// Whether the keys of a JSON value are those of FHIR.
    pub fn recognises(value: &Value) -> bool {
        sites::part_path(value).is_none_or(|path| {
            let list = value.at_pointer(path);
            sites::looks_like_dosage(list) || path == "/dosageInstruction" && list.as_str().is_none()
        })
    }

    /// Like [`read`], from a parsed tree. The findings have no line and column until they are [placed](Self::place).
    pub fn from_value(root: Value, version: Option<Version>) -> Result<Outcome<Self>, Error> {
        let is_known = |name: &str| Version::BY_PREFERENCE.iter().any(|version| version.resource(name).is_some());
        let is_part = root.as_object().is_some() || root.as_array().is_some();
        if !root.get("resourceType").map_or(is_part, |name| name.as_str().is_some_and(is_known)) {
            return Err(Diagnostic::new(
                &UNKNOWN_FORMAT,
                "",
                "expected a FHIR resource of STU3 or later, a Dosage, or a list of them",
            )
            .into());
        }
        let (version, findings) = best_fit(version, |version| {
            let findings = check::structure(&root, version);
            (findings.misfit, findings)
        });
        Ok(Self::checked(root, version, findings))
    }

    fn checked(mut root: Value, version: Version, mut findings: Findings) -> Outcome<Self> {
        let is_repaired = findings.repair(&mut root);
        let mut diagnostics = findings.diagnostics;
        if is_repaired {
            // Repairs move things, and errors must point into the tree that is read.
            diagnostics.retain(|found| found.rule() == &LOOSE_TYPE);
            diagnostics.extend(check::structure(&root, version).diagnostics);
        }
        let overview = read::overview(&root, &mut diagnostics).into();
        Outcome { value: Self { root, version, overview }, diagnostics }
    }

    pub(crate) fn written(root: Value, version: Version) -> Self {
        Self { root, version, overview: std::sync::OnceLock::new() }
    }

    /// Gives findings about this document their line and column in the text that it was read from.
    pub fn place(&self, diagnostics: &mut [Diagnostic], text: &str) {
        place(diagnostics, text, Some(&self.root));
    }

    /// The dosages that mean `regimen`, as `{"dosage": […]}`.
    pub fn from_regimen(regimen: &Regimen, version: Version) -> Result<Outcome<Self>, Error> {
        Self::from_regimens(&[regimen], version)
    }

    /// Like [`from_regimen`](Self::from_regimen), for regimens of one medicament that hold side by side.
    pub fn from_regimens(regimens: &[&Regimen], version: Version) -> Result<Outcome<Self>, Error> {
        if let Some(halted) = regimens.iter().find(|regimen| regimen.halt.is_some()) {
            return Err(halted
                .origin
                .flag(Aspect::Halt, &CANNOT_CONVERT, "a Dosage alone cannot say that it is not to be followed")
                .into());
        }
        let mut diagnostics = Vec::new();
        let mut entries = write::dosages(regimens).map_err(|refusal| *refusal)?.report_to(&mut diagnostics);
        let path = regimens.first().map(|regimen| regimen.origin.path(Aspect::Whole)).unwrap_or_default();
        entries = Migration::new(Version::R5, version).own_dosages(entries, &path).report_to(&mut diagnostics);
        Outcome { value: Self::written(dosage_list(entries), version), diagnostics }.without_errors()
    }

    /// The version that it was read as or written in.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The items and what each means.
    pub fn overview(&self) -> &Overview {
        self.overview.get_or_init(|| read::overview(&self.root, &mut Vec::new()))
    }

    /// Whether it is a resource rather than dosages alone.
    pub fn is_resource(&self) -> bool {
        sites::part_path(&self.root).is_none()
    }

    /// The document in another version, or why that would change the dosing. Other losses are warnings.
    pub fn to_version(&self, version: Version) -> Result<Outcome<Self>, Error> {
        let items = &self.overview().items;
        items.iter().try_for_each(|item| item.convertible().map(drop))?;
        if version == self.version {
            return Ok(Outcome { value: self.clone(), diagnostics: Vec::new() });
        }
        let migration = Migration::new(self.version, version);
        let mut migrated = match sites::part_path(&self.root) {
            Some(path) => migration.dosages(self.root.at_pointer(path).clone(), path).map(dosage_list),
            None => migration.resource(self.root.clone()),
        };
        // The copy drops what has no place. Inside a dosage, only extensions may go that way.
        let lists: std::collections::BTreeSet<_> =
            sites::find(&self.root).sites.into_iter().map(|site| site.list_path).collect();
        for found in migrated.diagnostics.iter_mut().filter(|found| found.rule() == &DATA_LOST) {
            let path = found.path();
            let is_in_dosage = path.match_indices('/').any(|(end, _)| lists.contains(&path[..end]));
            if is_in_dosage && !path.contains("/extension") && !path.ends_with("/doseAndRate/0") {
                *found = Diagnostic::new(
                    &CANNOT_CONVERT,
                    path,
                    format!("FHIR {version} cannot hold this element of the dosage"),
                );
            }
        }
        let migrated = migrated.without_errors()?.map(|root| Self::written(root, version));
        let outline = |items: &[Item]| {
            let of = |regimen: &Regimen| (regimen.halt.is_some(), regimen.repeat, regimen.bounds.clone());
            items.iter().map(|item| (item.regimen().map(of), item.standing.is_history())).collect::<Vec<_>>()
        };
        if outline(items) != outline(&migrated.value.overview().items) {
            return Err(Diagnostic::new(
                &CANNOT_CONVERT,
                "",
                format!("FHIR {version} has no place for a dosage or a status of this document"),
            )
            .into());
        }
        Ok(migrated)
    }

    /// Fills `text` in the first dosage of each item that has none, with what `say` gives for the whole regimen.
    ///
    /// CHMED FreeText is left alone, since its `text` has a meaning of its own.
    pub fn fill_text<E>(&mut self, mut say: impl FnMut(&Regimen) -> Result<String, E>) -> Result<(), E> {
        let mut texts = Vec::new();
        for (site, item) in sites::find(&self.root).sites.iter().zip(&self.overview().items) {
            // That it is replaced, or was given, is no part of a dosage's own text.
            if item.standing.is_history() {
                continue;
            }
            let is_open = |first: &&Value| {
                let mut types = urls::extensions(first, urls::DETAIL_TYPE)
                    .map(|extension| extension["valueCoding"]["code"].as_str());
                first.get("text").is_none() && !types.any(|code| code == Some("2"))
            };
            if let (Some(regimen), Some(_)) = (item.regimen(), site.list.items().first().filter(is_open)) {
                texts.push((site.list_path.clone(), say(regimen)?));
            }
        }
        for (path, text) in texts {
            self.root
                .pointer_mut(&path)
                .into_iter()
                .flat_map(|list| list.items_mut().first_mut())
                .for_each(|first| first.set("text", text.as_str()));
        }
        Ok(())
    }

    /// The same document with free text in place of the dosages of some items. `texts` has an entry for each item.
    #[must_use]
    pub fn with_free_texts(mut self, texts: &[Option<String>]) -> Self {
        let paths: Vec<_> = sites::find(&self.root).sites.into_iter().map(|site| site.list_path).collect();
        for (path, text) in paths.iter().zip(texts) {
            if let Some((list, text)) = self.root.pointer_mut(path).zip(text.as_deref()) {
                let dosage = Value::object().with("text", text);
                *list = if list.as_array().is_some() { vec![dosage].into() } else { dosage }.at(list.span());
            }
        }
        Self::written(self.root, self.version)
    }

    /// A warning for each thing that stays behind when only the items' regimens are taken to another format.
    pub fn beyond_regimens(&self) -> Vec<Diagnostic> {
        let mut lost = Vec::new();
        for site in sites::find(&self.root).sites {
            let is_dosing =
                |key: &str| matches!(key, "resourceType" | "dosage" | "dosageInstruction") || MODIFIERS.contains(&key);
            let others: Vec<_> =
                site.resource.members().iter().map(|member| member.key()).filter(|key| !is_dosing(key)).collect();
            if !others.is_empty() {
                lost.push(Diagnostic::new(
                    &DATA_LOST,
                    site.resource_path.as_str(),
                    format!("only the dosing is converted; left out: {}", others.join(", ")),
                ));
            }
        }
        if self.is_resource() && !sites::HOLDERS.iter().any(|name| sites::is_type(&self.root, name)) {
            lost.push(Diagnostic::new(
                &DATA_LOST,
                "",
                "only the dosing is converted; the resources around it are left out",
            ));
        }
        lost.extend(self.beyond_dosing());
        lost
    }

    /// What stands inside the dosages, but is no part of their meaning.
    pub(crate) fn beyond_dosing(&self) -> Vec<Diagnostic> {
        let mut found = check::structure(&self.root, self.version).diagnostics;
        let items = read::overview(&self.root, &mut found).items;
        let unsaid = [&rules::UNKNOWN_EXTENSION, &rules::UNREAD_ELEMENT, &rules::TEXT_NOT_SAID];
        let mut lost = Vec::new();
        for found in found.iter().filter(|found| unsaid.contains(&found.rule())) {
            lost.push(Diagnostic::new(
                &DATA_LOST,
                found.path(),
                "this is no part of the structured dosing, and is left out",
            ));
        }
        for item in items.iter().filter(|item| item.standing.is_history()) {
            let message = format!("this record is {}, and is left out", item.standing.name());
            lost.push(Diagnostic::new(&DATA_LOST, item.path.as_str(), message));
        }
        lost
    }

    /// The document as a JSON tree. Dosages that stand alone are given as `{"dosage": […]}`.
    pub fn to_value(&self) -> Value {
        Self::written(self.root.clone(), self.version).into_value()
    }

    /// Like [`to_value`](Self::to_value), without a copy.
    pub fn into_value(mut self) -> Value {
        match sites::part_path(&self.root) {
            Some(path @ ("" | "/dosageInstruction")) => dosage_list(self.root.take_at(path).into_items()),
            _ => self.root,
        }
    }

    /// The document as indented JSON.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.to_value())
    }

    /// The document as XML, in schema order. Dosages that stand alone get the root element `DosageList`.
    pub fn to_xml(&self) -> Result<String, Error> {
        Ok(xml::to_xml(&self.to_value(), self.version)?)
    }
}

fn dosage_list(entries: Vec<Value>) -> Value {
    vec![json::Member::new("dosage", entries)].into()
}
