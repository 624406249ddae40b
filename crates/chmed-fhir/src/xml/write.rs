use std::fmt::Write;

use chmed_model::{
    Diagnostic,
    json::{Member, Value},
    rules::CANNOT_CONVERT,
};

use super::{FHIR, LIST_ROOT, is_attribute};
use crate::{
    Version,
    schema::{Kind, Primitive, Type},
};

/// Writes a resource or `{"dosage": […]}` in schema order.
pub fn to_xml(root: &Value, version: Version) -> Result<String, Vec<Diagnostic>> {
    let mut writer =
        Writer { version, out: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".into(), depth: 0, refusals: Vec::new() };
    let namespace = format!(" xmlns=\"{FHIR}\"");
    match version.type_named("Dosage").filter(|_| root.get("resourceType").is_none()) {
        Some(dosage) => writer.tag(LIST_ROOT, &namespace, |writer| {
            for (index, entry) in root["dosage"].items().iter().enumerate() {
                writer.object("dosage", String::new(), entry, dosage, &format!("/dosage/{index}"));
            }
        }),
        None => writer.resource(root, namespace, ""),
    }
    if writer.refusals.is_empty() { Ok(writer.out) } else { Err(writer.refusals) }
}

struct Writer {
    version: Version,
    out: String,
    depth: usize,
    refusals: Vec<Diagnostic>,
}

impl Writer {
    fn refuse(&mut self, path: &str, what: &str) {
        self.refusals.push(Diagnostic::new(
            &CANNOT_CONVERT,
            path,
            format!("FHIR {} XML cannot hold {what}", self.version),
        ));
    }

    fn line(&mut self, text: std::fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        _ = writeln!(self.out, "{:indent$}{text}", "", indent = self.depth * 2);
    }

    fn tag(&mut self, name: &str, attributes: &str, content: impl FnOnce(&mut Self)) {
        self.line(format_args!("<{name}{attributes}>"));
        let before = self.out.len();
        self.depth += 1;
        content(self);
        self.depth -= 1;
        if self.out.len() == before {
            self.out.replace_range(before - 2.., "/>\n");
        } else {
            self.line(format_args!("</{name}>"));
        }
    }

    fn attribute(&mut self, name: &str, value: &Value, path: &str) -> String {
        if value.as_object().is_some() || value.as_array().is_some() {
            self.refuse(path, "a value of the wrong type");
        }
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let mut escaped = String::new();
        for c in quick_xml::escape::escape(text).chars() {
            match c {
                '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => {
                    self.refuse(path, "a control character")
                }
                c if c.is_control() => _ = write!(escaped, "&#{};", u32::from(c)),
                c => escaped.push(c),
            }
        }
        format!(" {name}=\"{escaped}\"")
    }

    fn resource(&mut self, value: &Value, attributes: String, path: &str) {
        match value["resourceType"].as_str().and_then(|name| self.version.resource(name)) {
            Some(found) => self.object(found.name, attributes, value, found, path),
            None => self.refuse(path, "a resource of an unknown type"),
        }
    }

    fn object(&mut self, name: &str, mut attributes: String, value: &Value, owner: &Type, path: &str) {
        if value.as_object().is_none() && !value.is_null() {
            return self.refuse(path, "a value of the wrong type");
        }
        for member in value.members() {
            let key = member.key();
            if is_attribute(owner, key) {
                attributes += &self.attribute(key, &member.value, path);
            }
        }
        self.tag(name, &attributes, |writer| {
            for element in owner.elements().iter().filter(|element| !is_attribute(owner, element.key)) {
                let (key, values) = (element.key, value[element.key].items());
                let companions = value[&*format!("_{key}")].items();
                for index in 0..values.len().max(companions.len()) {
                    let path = if element.repeats { format!("{path}/{key}/{index}") } else { format!("{path}/{key}") };
                    let null = Value::NULL;
                    writer.element(
                        key,
                        element.kind,
                        values.get(index).unwrap_or(&null),
                        companions.get(index).unwrap_or(&null),
                        &path,
                    );
                }
            }
            let is_unknown = |key: &str| owner.element(key.trim_start_matches('_')).is_none() && key != "resourceType";
            value
                .members()
                .iter()
                .filter(|member| is_unknown(member.key()))
                .for_each(|member| writer.unknown(member, path));
        });
    }

    /// What the version does not define is kept, after all that it does.
    fn unknown(&mut self, member: &Member, path: &str) {
        let (key, path) = (member.key(), format!("{path}/{}", member.key()));
        if !key.starts_with(|c: char| c.is_ascii_alphabetic()) || !key.bytes().all(|b| b.is_ascii_alphanumeric()) {
            return self.refuse(&path, "an element of this name");
        }
        for item in member.value.items() {
            let attribute =
                if item.as_object().is_some() { String::new() } else { self.attribute("value", item, &path) };
            self.tag(key, &attribute, |writer| item.members().iter().for_each(|inner| writer.unknown(inner, &path)));
        }
    }

    fn element(&mut self, key: &str, kind: Kind, value: &Value, companion: &Value, path: &str) {
        match kind {
            Kind::Complex(_) if value.as_str().is_some() => self.unknown(&Member::new(key, value.clone()), path),
            Kind::Complex(inner) => self.object(key, String::new(), value, inner, path),
            Kind::Resource => self.tag(key, "", |writer| writer.resource(value, String::new(), path)),
            Kind::Primitive(Primitive::Xhtml) => {
                let text = value.as_str().unwrap_or_default().trim();
                let wrapped = format!("<Dosage>{text}</Dosage>");
                let is_one_div = |document: roxmltree::Document<'_>| {
                    let mut children = document.root_element().children();
                    children.next().is_some_and(|div| div.tag_name().name() == "div") && children.next().is_none()
                };
                if super::parse(&wrapped).is_ok_and(|parsed| is_one_div(parsed.value))
                    && !text.contains(|c: char| c.is_control() && !c.is_whitespace())
                {
                    self.line(format_args!("{text}"));
                } else {
                    self.refuse(path, "a narrative that is not one well-formed `div`");
                }
            }
            Kind::Primitive(_) => {
                let attributes = if value.is_null() { String::new() } else { self.attribute("value", value, path) };
                if let Some(base) = self.version.type_named("Element") {
                    self.object(key, attributes, companion, base, path);
                }
            }
        }
    }
}
