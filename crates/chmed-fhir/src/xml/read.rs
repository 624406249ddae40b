use std::collections::BTreeMap;

use chmed_model::{
    Diagnostic, Outcome,
    json::{MAX_DEPTH, Member, Value},
    rules::{LIMIT, UNKNOWN_FORMAT},
};
use quick_xml::events::Event;
use roxmltree::{Document, Node};

use super::{FHIR, LIST_ROOT, XHTML, is_attribute};
use crate::{
    Version, rules,
    schema::{Element, Kind, Primitive, Type},
};

/// No element of FHIR has more than three. The parser takes quadratic time over them.
const MAX_ATTRIBUTES: usize = 64;

/// Parses XML with no DTD and no entities of its own.
pub fn parse(text: &str) -> Result<Outcome<Document<'_>>, Box<Diagnostic>> {
    check_limits(text)?;
    let document = Document::parse(text).map_err(|error| {
        let position = error.pos();
        let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
        let at =
            text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(offset, _)| line + offset);
        Diagnostic::new(&rules::XML_SYNTAX, "", format!("this is not FHIR XML: {error}")).with_span(at..at)
    })?;
    let root = document.root_element();
    let name = root.tag_name().name();
    if !is_part(name) && Version::BY_PREFERENCE.iter().all(|version| version.resource(name).is_none()) {
        return Err(Diagnostic::new(
            &UNKNOWN_FORMAT,
            "",
            format!("expected a FHIR resource, found the element `{name}`"),
        )
        .into());
    }
    let warning = (root.tag_name().namespace() != Some(FHIR)).then(|| {
        Diagnostic::new(&rules::XML_NAMESPACE, "", "the root element is not in the FHIR namespace")
            .with_span(start_tag(root))
    });
    Ok(Outcome { value: document, diagnostics: warning.into_iter().collect() })
}

/// The text of a narrative, with a line for each block.
pub fn words_of(div: &str) -> Option<String> {
    let div = div.replace("&nbsp;", " ");
    check_limits(&div).ok()?;
    let mut words = String::new();
    for node in Document::parse(&div).ok()?.descendants() {
        match node.tag_name().name() {
            "br" | "p" | "div" | "li" | "tr" | "h1" | "h2" | "h3" | "h4" => words.push('\n'),
            "td" | "th" => words.push(' '),
            _ if node.is_text() => words += &node.text().unwrap_or_default().replace('\n', " "),
            _ => {}
        }
    }
    Some(words)
}

/// The tree parser recurses, so the depth is counted first by one that does not.
fn check_limits(text: &str) -> Result<(), Box<Diagnostic>> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    loop {
        let at = reader.buffer_position() as usize;
        let fail = |rule, message: String| Err(Diagnostic::new(rule, "", message).with_span(at..at).into());
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag))
                if tag.attributes().with_checks(false).nth(MAX_ATTRIBUTES).is_some() =>
            {
                return fail(&LIMIT, format!("an element has more than the limit of {MAX_ATTRIBUTES} attributes"));
            }
            Ok(Event::Start(_) | Event::Empty(_)) if depth == MAX_DEPTH => {
                return fail(&LIMIT, format!("the nesting is deeper than the limit of {MAX_DEPTH}"));
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::DocType(_)) => {
                return fail(&rules::XML_SYNTAX, "a document type declaration (DTD) is not allowed".into());
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(error) => return fail(&rules::XML_SYNTAX, format!("this is not XML: {error}")),
        }
    }
}

fn is_part(name: &str) -> bool {
    [LIST_ROOT, "Dosage", "dosage", "dosageInstruction"].contains(&name)
}

fn start_tag(node: Node<'_, '_>) -> std::ops::Range<usize> {
    node.range().start..node.first_child().map_or(node.range().end, |child| child.range().start)
}

/// The tree as this version's JSON. What the version does not define is kept, so that the check reports it.
pub fn to_tree(document: &Document<'_>, version: Version) -> Value {
    let root = document.root_element();
    let dosage = version.type_named("Dosage");
    match root.tag_name().name() {
        LIST_ROOT => {
            vec![Member::new("dosage", Value::from_iter(children(root).map(|child| object(child, dosage, version))))]
                .into()
        }
        name if is_part(name) => object(root, dosage, version),
        _ => resource(root, version),
    }
}

fn children<'a, 'input>(node: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(Node::is_element)
}

fn resource(node: Node<'_, '_>, version: Version) -> Value {
    let name = node.tag_name().name();
    let mut value = object(node, version.resource(name), version);
    if let Some(members) = value.members_mut() {
        members.insert(0, Member::new("resourceType", name));
    }
    value
}

fn object(node: Node<'_, '_>, owner: Option<&Type>, version: Version) -> Value {
    let mut members = Vec::new();
    let is_primitive = owner.is_some_and(|owner| owner.name == "Element");
    for attribute in node
        .attributes()
        .filter(|attribute| attribute.namespace().is_none() && !(is_primitive && attribute.name() == "value"))
    {
        let name = attribute.name();
        let key =
            if owner.is_some_and(|owner| is_attribute(owner, name)) { name.to_owned() } else { format!("@{name}") };
        members.push(Member::new(&key, Value::from(attribute.value()).at(attribute.range())));
    }
    if let Some(text) =
        node.children().find(|child| child.is_text() && child.text().is_some_and(|text| !text.trim().is_empty()))
    {
        members.push(Member::new("#text", Value::from(text.text()).at(text.range())));
    }
    let mut groups: BTreeMap<&str, Vec<Node<'_, '_>>> = BTreeMap::new();
    children(node).for_each(|child| groups.entry(child.tag_name().name()).or_default().push(child));
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, nodes)| nodes[0].range().start);
    for (key, nodes) in groups {
        let element = owner.and_then(|owner| owner.element(key));
        let (values, companions): (Vec<_>, Vec<_>) = nodes.iter().map(|child| value(*child, element, version)).unzip();
        for (key, mut values) in [(key.to_owned(), values), (format!("_{key}"), companions)] {
            if values.iter().all(Value::is_null) {
                continue;
            }
            let is_list = values.len() > 1 || element.is_some_and(|element| element.repeats);
            members.push(Member::new(
                &key,
                if is_list { Value::from(values).at(start_tag(nodes[0])) } else { values.remove(0) },
            ));
        }
    }
    Value::from(members).at(start_tag(node))
}

/// An element's value, and for a primitive its id and extensions.
fn value(node: Node<'_, '_>, element: Option<&Element>, version: Version) -> (Value, Value) {
    let kind = match element.map(|element| element.kind) {
        Some(Kind::Primitive(Primitive::Xhtml)) => return (Value::from(xhtml(node)).at(start_tag(node)), Value::NULL),
        Some(Kind::Primitive(kind)) => kind,
        None | Some(Kind::Complex(_)) if node.has_attribute("value") => Primitive::String,
        None => return (object(node, None, version), Value::NULL),
        Some(Kind::Complex(inner)) => return (object(node, Some(inner), version), Value::NULL),
        Some(Kind::Resource) => {
            let mut found: Vec<_> = children(node).map(|child| resource(child, version)).collect();
            return (if found.len() == 1 { found.remove(0) } else { found.into() }, Value::NULL);
        }
    };
    let companion =
        Some(object(node, version.type_named("Element"), version)).filter(|companion| !companion.is_empty());
    let typed = |text: &str| match kind {
        Primitive::Boolean => text.parse::<bool>().ok().map(Value::from),
        Primitive::Decimal | Primitive::Integer(_) => Value::number(text),
        _ => None,
    };
    let text = node.attribute("value").or(companion.is_none().then_some(""));
    (text.map_or(Value::NULL, |text| typed(text).unwrap_or_else(|| text.into()).at(start_tag(node))), companion.into())
}

fn xhtml(node: Node<'_, '_>) -> String {
    let source = node.document().input_text().get(node.range()).unwrap_or_default();
    match source.strip_prefix("<div") {
        Some(rest) if !rest.split('>').next().unwrap_or_default().contains("xmlns=") => {
            format!("<div xmlns=\"{XHTML}\"{rest}")
        }
        _ => source.to_owned(),
    }
}
