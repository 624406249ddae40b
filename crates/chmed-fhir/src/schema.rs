//! The element tables, which drive checking, XML and the conversion between versions.
//!
//! `xtask/python/elements.py` writes them and describes their format. A type is parsed when it is first used.

use std::sync::OnceLock;

use crate::Version;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    String,
    Xhtml,
    Boolean,
    Decimal,
    /// With its least value.
    Integer(i32),
    Date,
    DateTime,
    Instant,
    Time,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Primitive(Primitive),
    Complex(&'static Type),
    /// Any resource, named by its `resourceType`.
    Resource,
}

#[derive(Clone)]
pub struct Element {
    pub key: &'static str,
    pub kind: Kind,
    pub repeats: bool,
    pub is_required: bool,
    /// The name of the choice that it is one form of.
    pub choice: Option<&'static str>,
    /// The allowed codes, separated by `|`.
    pub codes: Option<&'static str>,
}

pub struct Type {
    pub name: &'static str,
    version: Version,
    base: &'static str,
    source: &'static str,
    is_resource: bool,
    elements: OnceLock<Vec<Element>>,
    has_required: OnceLock<bool>,
}

fn types(version: Version) -> &'static [Type] {
    static TYPES: [OnceLock<Vec<Type>>; 3] = [const { OnceLock::new() }; 3];
    let (slot, table) = match version {
        Version::Stu3 => (&TYPES[0], include_str!("../elements/stu3.txt")),
        Version::R4 => (&TYPES[1], include_str!("../elements/r4.txt")),
        Version::R5 | Version::R6 => (&TYPES[2], include_str!("../elements/r5.txt")),
    };
    let parse = |line: &'static str| {
        let mut words = line.splitn(3, ' ');
        let (name, base) = (words.next()?, words.next()?);
        Some(Type {
            name,
            base,
            is_resource: base.ends_with("Resource"),
            has_required: OnceLock::new(),
            source: words.next().unwrap_or(""),
            version,
            elements: OnceLock::new(),
        })
    };
    slot.get_or_init(|| table.lines().filter_map(parse).collect())
}

impl Version {
    pub(crate) fn type_named(self, name: &str) -> Option<&'static Type> {
        let types = types(self);
        types.get(types.binary_search_by(|known| known.name.cmp(name)).ok()?)
    }

    pub(crate) fn resource(self, name: &str) -> Option<&'static Type> {
        self.type_named(name).filter(|found| found.is_resource && found.name != "DomainResource")
    }
}

impl Type {
    /// In schema order, with the inherited ones.
    pub fn elements(&self) -> &[Element] {
        self.elements.get_or_init(|| {
            let inherited = self.version.type_named(self.base).map(Self::elements).unwrap_or_default();
            inherited.iter().cloned().chain(self.source.split(' ').filter_map(|word| self.parse(word))).collect()
        })
    }

    pub fn element(&self, key: &str) -> Option<&Element> {
        let first = key.as_bytes().first();
        self.elements().iter().find(|element| {
            element.key.len() == key.len() && element.key.as_bytes().first() == first && element.key == key
        })
    }

    pub fn is_resource(&self) -> bool {
        self.is_resource
    }

    /// The required elements that `is_given` denies, each choice once.
    pub fn missing(&self, is_given: impl Fn(&str) -> bool) -> impl Iterator<Item = &'static str> {
        let has_required = self.has_required.get_or_init(|| self.elements().iter().any(|element| element.is_required));
        let elements = if *has_required { self.elements() } else { &[] };
        let forms = elements.chunk_by(|a, b| a.choice.is_some() && a.choice == b.choice);
        let lacking = forms.filter(move |forms| forms[0].is_required && !forms.iter().any(|form| is_given(form.key)));
        lacking.map(|forms| forms[0].choice.unwrap_or(forms[0].key))
    }

    fn parse(&self, word: &'static str) -> Option<Element> {
        let split =
            |text: &'static str, sign| text.split_once(sign).map_or((text, None), |(head, tail)| (head, Some(tail)));
        let (word, codes) = split(word, '=');
        let (word, choice) = split(word, '/');
        let (key, flagged) = word.split_once(':')?;
        let kind = match flagged.trim_end_matches(['*', '!']) {
            "Resource" => Kind::Resource,
            "string" => Kind::Primitive(Primitive::String),
            "xhtml" => Kind::Primitive(Primitive::Xhtml),
            "boolean" => Kind::Primitive(Primitive::Boolean),
            "decimal" => Kind::Primitive(Primitive::Decimal),
            "integer" => Kind::Primitive(Primitive::Integer(i32::MIN)),
            "unsignedInt" => Kind::Primitive(Primitive::Integer(0)),
            "positiveInt" => Kind::Primitive(Primitive::Integer(1)),
            "date" => Kind::Primitive(Primitive::Date),
            "dateTime" => Kind::Primitive(Primitive::DateTime),
            "instant" => Kind::Primitive(Primitive::Instant),
            "time" => Kind::Primitive(Primitive::Time),
            name => Kind::Complex(self.version.type_named(name)?),
        };
        Some(Element { key, kind, repeats: flagged.contains('*'), is_required: flagged.contains('!'), choice, codes })
    }
}

impl Element {
    pub fn allows_code(&self, code: &str) -> bool {
        self.codes.is_none_or(|codes| codes.split(['|']).any(|known| known == code))
    }

    pub fn is_of(&self, name: &str) -> bool {
        matches!(self.kind, Kind::Complex(found) if found.name == name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_are_sorted_and_every_element_has_a_known_type() {
        for version in Version::BY_PREFERENCE {
            assert!(types(version).is_sorted_by_key(|known| known.name));
            for known in types(version) {
                let unread: Vec<_> =
                    known.source.split_whitespace().filter(|word| known.parse(word).is_none()).collect();
                assert_eq!(unread, [""; 0], "{version} {}", known.name);
            }
        }
    }
}
