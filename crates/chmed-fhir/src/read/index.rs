//! Follows references between the resources of a document.

use std::collections::HashMap;

use chmed_model::json::Value;

use super::sites::Resource;

/// The resources of a document, by the ways in which a reference can name them.
pub struct Index<'a> {
    pub resources: &'a [Resource<'a>],
    /// By the path of the Bundle or container in which the name holds, and the name.
    by_name: HashMap<String, Vec<usize>>,
    by_identifier: HashMap<Identifier<'a>, Vec<usize>>,
}

/// The system and the value.
pub type Identifier<'a> = (&'a str, &'a str);

/// The scope of names that mean the same in every Bundle.
const ANYWHERE: &str = "*";

pub fn identifier(value: &Value) -> Option<Identifier<'_>> {
    let (system, value) = (value["system"].as_str().unwrap_or_default(), value["value"].as_str()?);
    // A URI is unique whatever system is given for it, and guides differ in that.
    Some((if value.starts_with("urn:uuid:") { "" } else { system }, value))
}

pub fn unversioned(reference: &str) -> &str {
    reference.split_once("/_history/").map_or(reference, |(resource, _)| resource)
}

/// The path of the nearest Bundle around a resource.
pub fn bundle_of(path: &str) -> &str {
    path.rsplit_once("/entry/").map_or("", |(bundle, _)| bundle)
}

/// The path of the resource whose `contained` this one is in, or its own.
fn container_of(path: &str) -> &str {
    path.rsplit_once("/contained/").filter(|(_, rest)| !rest.contains('/')).map_or(path, |(container, _)| container)
}

impl<'a> Index<'a> {
    pub fn of(resources: &'a [Resource<'a>]) -> Self {
        let mut index = Self { resources, by_name: HashMap::new(), by_identifier: HashMap::new() };
        for (number, resource) in resources.iter().enumerate().filter(|_| resources.len() > 1) {
            let mut add =
                |scope: &str, name: String| index.by_name.entry(format!("{scope} {name}")).or_default().push(number);
            let (path, id) = (resource.path.as_str(), resource.value["id"].as_str());
            if let Some(url) = resource.full_url.map(unversioned) {
                add(bundle_of(path), url.to_owned());
                add(ANYWHERE, url.to_owned());
            }
            match id {
                Some(id) if container_of(path) != path => add(container_of(path), format!("#{id}")),
                Some(id) => {
                    add(bundle_of(path), format!("{}/{id}", resource.kind()));
                    add(bundle_of(path), format!("id {id}"));
                }
                None => {}
            }
            for own in resource.value["identifier"].items().iter().filter_map(identifier) {
                index.by_identifier.entry(own).or_default().push(number);
            }
        }
        index
    }

    /// The resources that a Reference in `from` names: several where there are versions, or a shared identifier.
    pub fn resolve(&self, from: &Resource<'a>, reference: &'a Value) -> &[usize] {
        let by_url = reference["reference"].as_str().map(|url| self.by_url(from, url)).unwrap_or_default();
        if !by_url.is_empty() {
            return by_url;
        }
        identifier(&reference["identifier"]).map(|own| self.with_identifier(own)).unwrap_or_default()
    }

    pub fn with_identifier(&self, identifier: Identifier<'a>) -> &[usize] {
        self.by_identifier.get(&identifier).map(Vec::as_slice).unwrap_or_default()
    }

    pub fn by_url(&self, from: &Resource<'a>, url: &'a str) -> &[usize] {
        let find = |scope: &str, name: &str| self.by_name.get(&format!("{scope} {name}")).map(Vec::as_slice);
        if let Some(id) = url.strip_prefix('#') {
            // Some senders point at an entry beside the resource in this way.
            let beside = || find(bundle_of(&from.path), &format!("id {id}"));
            return find(container_of(&from.path), url).or_else(beside).unwrap_or_default();
        }
        let (url, bundle) = (unversioned(url), bundle_of(&from.path));
        let base = from.full_url.and_then(|own| unversioned(own).rsplitn(3, '/').nth(2));
        // An absolute reference can name a resource that came without a URL, but not one from another server.
        let relative = url.rmatch_indices('/').nth(1).and_then(|(start, _)| find(bundle, &url[start + 1..]));
        let has_no_server =
            |found: &&[usize]| self.resources[found[0]].full_url.is_none_or(|own| own.starts_with("urn:"));
        base.and_then(|base| find(bundle, &format!("{base}/{url}")))
            .or_else(|| find(bundle, url))
            .or_else(|| find(ANYWHERE, url))
            .or_else(|| find(bundle, &format!("id {}", url.strip_prefix("urn:uuid:")?)))
            .or(relative.filter(has_no_server))
            .or_else(|| self.by_identifier.get(&("", url)).map(Vec::as_slice))
            .unwrap_or_default()
    }

    /// The one resource of this kind that a Reference names, unless it names several that differ.
    pub fn one(&self, from: &Resource<'a>, reference: &'a Value, kind: &str) -> Option<&'a Resource<'a>> {
        let mut found = self.resolve(from, reference).iter().take(16).map(|number| &self.resources[*number]);
        let first = found.next().filter(|first| first.kind() == kind)?;
        found.all(|other| other.value == first.value).then_some(first)
    }
}
