//! Checks a tree against the element tables of one version.

pub mod guidance;
mod invariants;
pub mod primitive;

use std::cell::{Cell, RefCell};

use chmed_model::{
    Diagnostic, Rule,
    json::Value,
    rules::{DUPLICATE_KEY, LOOSE_TYPE, MISSING_FIELD, UNKNOWN_CODE, WRONG_TYPE},
    wire::{Node, Report, suggestion},
};

use smallvec::SmallVec;

use self::primitive::Fit;
use crate::{
    Version, extensions,
    read::sites::{HOLDERS, MODIFIERS, part_path},
    rules,
    schema::{Element, Kind, Primitive, Type},
};

/// How well a tree fits a version.
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// 0 where every name, type and code is one of this version.
    pub misfit: usize,
    repairs: Vec<(String, Repair)>,
}

/// Turns a loose form into the one it can only mean.
enum Repair {
    Replace(Value),
    Wrap,
    Unwrap,
}

impl Findings {
    /// Applies the repairs, innermost first, and says whether there were any.
    pub fn repair(&mut self, root: &mut Value) -> bool {
        let is_needed = !self.repairs.is_empty();
        for (path, repair) in self.repairs.drain(..).rev() {
            let Some(slot) = root.pointer_mut(&path) else { continue };
            let (span, old) = (slot.span(), std::mem::take(slot));
            *slot = match repair {
                Repair::Replace(value) => value,
                Repair::Wrap => vec![old].into(),
                Repair::Unwrap => old.into_items().pop().unwrap_or_default(),
            }
            .at(span);
        }
        if is_needed {
            remove_nulls(root);
        }
        is_needed
    }
}

/// A `null` stays only where it keeps a primitive's place beside its extensions.
fn remove_nulls(value: &mut Value) {
    let Some(members) = value.members_mut() else {
        return value.items_mut().iter_mut().filter(|item| item.as_object().is_some()).for_each(remove_nulls);
    };
    let extended: std::collections::BTreeSet<_> =
        members.iter().filter_map(|member| member.key().strip_prefix('_').map(str::to_owned)).collect();
    members.retain_mut(|member| {
        if member.value.as_array().is_some() && !extended.contains(member.key().trim_start_matches('_')) {
            let span = member.value.span();
            member.value = Value::from_iter(
                std::mem::take(&mut member.value).into_items().into_iter().filter(|item| !item.is_null()),
            )
            .at(span);
        }
        remove_nulls(&mut member.value);
        !member.value.is_null() && member.value.as_array().is_none_or(|items| !items.is_empty())
    });
}

pub fn structure(root: &Value, version: Version) -> Findings {
    let report = Report::default();
    let checker = Checker { version, misfit: Cell::new(0), repairs: RefCell::default() };
    let node = Node::new(root, "", &report);
    match (part_path(root), version.type_named("Dosage")) {
        (Some(path), Some(dosage)) => {
            let list = node.get(path.trim_start_matches('/')).filter(|_| !path.is_empty()).unwrap_or(node);
            list.items().for_each(|entry| checker.complex(entry, dosage, "dosage", true));
            for member in root.members().iter().filter(|member| !path.is_empty() && member.key() != &path[1..]) {
                checker.fault(
                    node.child(member.key(), &member.value),
                    false,
                    &rules::UNKNOWN_ELEMENT,
                    "only the dosages of this object are read",
                );
            }
        }
        _ => checker.resource(node),
    }
    Findings { diagnostics: report.finish(), misfit: checker.misfit.get(), repairs: checker.repairs.into_inner() }
}

struct Checker {
    version: Version,
    misfit: Cell<usize>,
    repairs: RefCell<Vec<(String, Repair)>>,
}

impl Checker {
    /// Outside the dosing every fault is a warning.
    fn fault(&self, node: Node<'_>, is_dosing: bool, rule: &'static Rule, message: impl AsRef<str>) {
        let weight = if is_dosing { 256 } else { 8 };
        self.misfit.set(self.misfit.get() + if rule == &MISSING_FIELD { 1 } else { weight });
        node.flag(if is_dosing { rule } else { &rules::RESOURCE_STRUCTURE }, message);
    }

    fn loose(&self, node: Node<'_>, repair: Repair, message: &str) {
        // Whether an element repeats tells the versions apart; the other loose forms do not.
        self.misfit.set(self.misfit.get() + if matches!(repair, Repair::Replace(_)) { 0 } else { 4 });
        node.flag(&LOOSE_TYPE, message);
        self.repairs.borrow_mut().push((node.path(), repair));
    }

    fn resource(&self, node: Node<'_>) {
        match node.value["resourceType"].as_str().and_then(|name| self.version.resource(name)) {
            Some(found) => self.complex(node, found, "", false),
            None => self.fault(node, false, &WRONG_TYPE, format!("this is no resource of FHIR {}", self.version)),
        }
    }

    fn complex(&self, node: Node<'_>, owner: &Type, key: &str, is_dosing: bool) {
        let Some(members) = node.value.as_object() else {
            return self.fault(
                node,
                is_dosing,
                &WRONG_TYPE,
                format!("expected an object, found {}", node.value.kind()),
            );
        };
        let is_dosing = is_dosing || matches!(owner.name, "Dosage" | "MedicationAdministrationDosage");
        if owner.name == "Dosage"
            && ["step", "simple", "renderedInstruction", "safety"].iter().any(|key| node.value.get(key).is_some())
        {
            return self.fault(
                node,
                true,
                &rules::DOSAGE_DETAILS,
                "this is DosageDetails, which later R6 ballots put in place of Dosage",
            );
        }
        let is_holder = owner.is_resource() && HOLDERS.contains(&owner.name);
        let mut seen = SmallVec::<[(&Element, bool); 16]>::new();
        for member in members.iter().filter(|member| !(owner.is_resource() && member.key() == "resourceType")) {
            let child = node.child(member.key(), &member.value);
            let (name, is_companion) =
                member.key().strip_prefix('_').map_or((member.key(), false), |name| (name, true));
            let is_dosing = is_dosing || (is_holder && MODIFIERS.contains(&name));
            let Some(element) =
                owner.element(name).filter(|element| !is_companion || matches!(element.kind, Kind::Primitive(_)))
            else {
                self.unknown(child, owner, member.key(), is_dosing);
                continue;
            };
            if seen.iter().any(|(other, was_companion)| std::ptr::eq(*other, element) && *was_companion == is_companion)
            {
                child.flag(&DUPLICATE_KEY, format!("`{name}` is given twice"));
                continue;
            }
            if member.value.is_blank() || member.value.as_array().is_some_and(<[_]>::is_empty) {
                self.loose(child, Repair::Replace(Value::NULL), "a blank value is read as absent");
                continue;
            }
            if element.choice.is_some()
                && let Some((other, _)) =
                    seen.iter().find(|(other, _)| other.choice == element.choice && other.key != name)
            {
                self.fault(
                    child,
                    is_dosing,
                    &rules::CHOICE_TWICE,
                    format!("`{name}` and `{}` exclude each other", other.key),
                );
            }
            seen.push((element, is_companion));
            if matches!((element.kind, element.repeats), (Kind::Primitive(Primitive::String), false))
                && element.codes.is_none()
                && !is_companion
                && member.value.as_str().is_some()
            {
                // Most members are free strings, and there is nothing more to check.
                continue;
            }
            if name == "modifierExtension" && is_dosing {
                let is_read = |extension: &Node<'_>| {
                    (is_holder || owner.name == "Dosage")
                        && extensions::is_understood_modifier(extension.value, !is_holder)
                };
                for extension in child.items().filter(|extension| !is_read(extension)) {
                    let url = extension.value["url"].as_str().unwrap_or("with no URL");
                    extension.flag(
                        &rules::MODIFIER_EXTENSION,
                        format!("the modifier extension {url} may change the meaning of the dosage"),
                    );
                }
            }
            let is_paired = || is_companion || node.value.get(&format!("_{name}")).is_some();
            self.element(child, element, is_companion, &is_paired, is_dosing || element.is_of("Dosage"));
        }
        for name in owner.missing(|key| seen.iter().any(|(element, _)| element.key == key)) {
            self.fault(
                node.child(name, node.value),
                is_dosing,
                &MISSING_FIELD,
                format!("FHIR {} requires `{name}` in {}", self.version, owner.name),
            );
        }
        if is_dosing {
            invariants::check(node, owner.name, key);
        }
    }

    fn unknown(&self, node: Node<'_>, owner: &Type, key: &str, is_dosing: bool) {
        let close = suggestion(key, owner.elements().iter().map(|element| element.key));
        let hint = close.map(|close| format!("; did you mean `{close}`?")).unwrap_or_default();
        // A slip in one of these would hide the dosage, or an order not to take it.
        let hides_dosing = HOLDERS.contains(&owner.name)
            && (MODIFIERS.contains(&close.unwrap_or(key)) || key.to_lowercase().starts_with("dosage"));
        self.fault(
            node,
            is_dosing || hides_dosing,
            &rules::UNKNOWN_ELEMENT,
            format!("{} has no `{key}` in FHIR {}{hint}", owner.name, self.version),
        );
    }

    fn element(
        &self,
        node: Node<'_>,
        element: &Element,
        is_companion: bool,
        is_paired: &dyn Fn() -> bool,
        is_dosing: bool,
    ) {
        match (node.value.as_array(), element.repeats) {
            (None, true) => self.loose(node, Repair::Wrap, "a single value is read as the list that belongs here"),
            (Some([_]), false) => {
                self.loose(node, Repair::Unwrap, "a list of one is read as the single value that belongs here")
            }
            (Some(_), false) => {
                return self.fault(
                    node,
                    is_dosing,
                    &WRONG_TYPE,
                    format!("FHIR {} allows only one `{}`", self.version, element.key),
                );
            }
            _ => {}
        }
        for item in node.items() {
            match element.kind {
                _ if item.value.is_null() && is_paired() => {}
                _ if item.value.is_blank() => {
                    self.loose(item, Repair::Replace(Value::NULL), "a blank value in a list is passed over")
                }
                _ if is_companion => self
                    .version
                    .type_named("Element")
                    .into_iter()
                    .for_each(|base| self.complex(item, base, "", is_dosing)),
                Kind::Resource => self.resource(item),
                Kind::Complex(inner) => self.complex(item, inner, element.key, is_dosing),
                Kind::Primitive(kind) => match primitive::fit(kind, item.value) {
                    Fit::Exact
                        if element.codes.is_none() || element.allows_code(item.value.as_str().unwrap_or_default()) => {}
                    Fit::Exact => {
                        let codes = element.codes.unwrap_or_default().replace('|', ", ");
                        let found = item.value.as_str().unwrap_or_default();
                        self.fault(
                            item,
                            is_dosing,
                            &UNKNOWN_CODE,
                            format!("\"{found}\" is no `{}` of FHIR {}; expected {codes}", element.key, self.version),
                        );
                    }
                    Fit::Loose(value) => {
                        self.loose(item, Repair::Replace(value), "the value is read in the form that belongs here")
                    }
                    Fit::Zoneless => item.flag(&chmed_model::rules::NO_TIME_ZONE, "this time has no offset from UTC"),
                    Fit::Wrong(rule, message) => self.fault(item, is_dosing, rule, message),
                },
            }
        }
    }
}
