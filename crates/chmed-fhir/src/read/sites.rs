//! Finds the lists of dosages in a document.

use chmed_model::json::Value;

use crate::Version;

/// The resources that can have dosages.
pub const HOLDERS: [&str; 6] = [
    "MedicationRequest",
    "MedicationStatement",
    "MedicationDispense",
    "MedicationAdministration",
    "ActivityDefinition",
    "MedicationKnowledge",
];

/// The elements of such a resource that can say when, or whether at all, its dosage is followed.
pub const MODIFIERS: [&str; 11] = [
    "effectiveDateTime",
    "effectiveTiming",
    "notGiven",
    "status",
    "doNotPerform",
    "modifierExtension",
    "taken",
    "notDone",
    "adherence",
    "effectivePeriod",
    "effectiveDosePeriod",
];

static NULL: Value = Value::NULL;

/// One item: a list of dosages, and the resource that has it.
pub struct Site<'a> {
    pub path: String,
    /// `null` for dosages that stand alone.
    pub resource: &'a Value,
    pub resource_path: String,
    /// A list, one dosage, or `null`.
    pub list: &'a Value,
    pub list_path: String,
    pub guide: Guide,
    /// The index of its resource.
    pub owner: Option<usize>,
}

/// Whose rules a resource says that it follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guide {
    /// None, HL7's own or those of the NHS.
    General,
    /// CH EMED or CHMED.
    Swiss,
    /// Another country's.
    Other,
}

impl Guide {
    fn of(resource: &Value, outer: Self) -> Self {
        let profiles = || resource["meta"]["profile"].items().iter().filter_map(Value::as_str);
        let mut extensions = resource["extension"].items().iter().filter_map(|extension| extension["url"].as_str());
        let is_swiss = |url: &str| url.contains("ch-emed") || url.contains("chmed");
        let is_general = |url: &str| {
            ["nhs.uk", "hl7.org.uk", "hl7.org/fhir/StructureDefinition/"].iter().any(|base| url.contains(base))
        };
        if outer == Self::Swiss || profiles().any(is_swiss) || extensions.any(|url| url.contains("/ch-emed/")) {
            Self::Swiss
        } else if profiles().next().is_none() {
            outer
        } else if profiles().any(is_general) {
            Self::General
        } else {
            Self::Other
        }
    }
}

pub struct Resource<'a> {
    pub value: &'a Value,
    pub path: String,
    pub full_url: Option<&'a str>,
}

impl<'a> Resource<'a> {
    pub fn kind(&self) -> &'a str {
        self.value["resourceType"].as_str().unwrap_or_default()
    }

    pub fn is_contained(&self) -> bool {
        self.path.rsplit('/').nth(1) == Some("contained")
    }
}

#[derive(Default)]
pub struct Found<'a> {
    pub sites: Vec<Site<'a>>,
    pub resources: Vec<Resource<'a>>,
}

pub fn is_type(resource: &Value, name: &str) -> bool {
    resource["resourceType"].as_str() == Some(name)
}

/// Where the dosages stand in a document that is not a resource.
pub fn part_path(root: &Value) -> Option<&'static str> {
    let listed = ["/dosage", "/dosageInstruction"].into_iter().find(|path| root.get(&path[1..]).is_some());
    root.get("resourceType").is_none().then(|| listed.unwrap_or(""))
}

/// Whether most keys of the first object are those of a Dosage.
pub fn looks_like_dosage(value: &Value) -> bool {
    let is_known = |key: &str| {
        Version::BY_PREFERENCE
            .iter()
            .any(|version| version.type_named("Dosage").is_some_and(|dosage| dosage.element(key).is_some()))
    };
    let members = value.items().first().map(Value::members).unwrap_or_default();
    let known =
        members.iter().filter(|member| member.key() != "id" && is_known(member.key().trim_start_matches('_'))).count();
    known > 0 && known * 2 >= members.len() && value["t"].is_null()
}

pub fn find(root: &Value) -> Found<'_> {
    let mut found = Found::default();
    match part_path(root) {
        Some(path) => found.alone(root.at_pointer(path), "", path.to_owned()),
        None => found.resource(root, String::new(), None, Guide::General),
    }
    found
}

impl<'a> Found<'a> {
    pub fn owner(&self, site: &Site<'_>) -> Option<&Resource<'a>> {
        self.resources.get(site.owner?)
    }

    /// That of the outermost Bundle.
    pub fn composition(&self) -> Option<&Resource<'a>> {
        self.resources
            .iter()
            .find(|resource| resource.kind() == "Composition" && resource.path.matches('/').count() <= 3)
    }

    fn alone(&mut self, list: &'a Value, path: &str, list_path: String) {
        self.sites.push(Site {
            path: path.to_owned(),
            resource: &NULL,
            resource_path: path.to_owned(),
            list,
            list_path,
            guide: Guide::General,
            owner: None,
        });
    }

    fn resource(&mut self, value: &'a Value, path: String, full_url: Option<&'a str>, outer: Guide) {
        // A document may claim its profile on the Composition alone.
        let first = value.at_pointer("/entry/0/resource");
        let guide = Guide::of(value, if is_type(first, "Composition") { Guide::of(first, outer) } else { outer });
        let owner = Some(self.resources.len());
        self.resources.push(Resource { value, path: path.clone(), full_url });
        let site = |list, list_path: String, is_one_of_many: bool| Site {
            path: if is_one_of_many { list_path.clone() } else { path.clone() },
            resource: value,
            resource_path: path.clone(),
            list,
            list_path,
            guide,
            owner,
        };
        let keys: &[&[&str]] = match value["resourceType"].as_str().unwrap_or_default() {
            "MedicationRequest" | "MedicationDispense" => &[&["dosageInstruction"]],
            "MedicationStatement" | "MedicationAdministration" | "ActivityDefinition" => &[&["dosage"]],
            "MedicationKnowledge" => &[
                &["administrationGuidelines", "dosage", "dosage"],
                &["indicationGuideline", "dosingGuideline", "dosage", "dosage"],
            ],
            _ => &[],
        };
        let before = self.sites.len();
        for keys in keys {
            below(value, &path, keys, &mut |list, list_path| self.sites.push(site(list, list_path, keys.len() > 1)));
        }
        if !keys.is_empty() && self.sites.len() == before {
            self.sites.push(site(&NULL, format!("{path}/{}", keys[0][0]), false));
        }
        for (index, contained) in value["contained"].items().iter().enumerate() {
            self.resource(contained, format!("{path}/contained/{index}"), None, guide);
        }
        for (index, entry) in
            value["entry"].items().iter().enumerate().filter(|(_, entry)| entry.get("resource").is_some())
        {
            self.resource(
                &entry["resource"],
                format!("{path}/entry/{index}/resource"),
                entry["fullUrl"].as_str(),
                guide,
            );
        }
        self.parameters(value, "parameter", &path);
    }

    fn parameters(&mut self, owner: &'a Value, key: &str, path: &str) {
        for (index, parameter) in owner[key].items().iter().enumerate() {
            let path = format!("{path}/{key}/{index}");
            if let Some(resource) = parameter.get("resource") {
                self.resource(resource, format!("{path}/resource"), None, Guide::General);
            }
            if let Some(dosage) = parameter.get("valueDosage") {
                self.alone(dosage, &path, format!("{path}/valueDosage"));
            }
            self.parameters(parameter, "part", &path);
        }
    }
}

/// Visits the lists that these keys lead to.
fn below<'a>(value: &'a Value, path: &str, keys: &[&str], visit: &mut dyn FnMut(&'a Value, String)) {
    let Some((list, (key, rest))) = keys.split_first().and_then(|split| Some((value.get(split.0)?, split))) else {
        return;
    };
    if rest.is_empty() {
        return visit(list, [path, "/", key].concat());
    }
    for (index, item) in list.items().iter().enumerate() {
        below(item, &format!("{path}/{key}/{index}"), rest, visit);
    }
}
