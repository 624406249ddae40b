//! Finds the lists of dosages in a document.

use chmed_model::json::Value;

use crate::Version;

/// The resources that can have dosages.
pub const HOLDERS: [&str; 5] =
    ["MedicationRequest", "MedicationStatement", "MedicationDispense", "ActivityDefinition", "MedicationKnowledge"];

/// The elements of such a resource that can say when, or whether at all, its dosage is followed.
pub const MODIFIERS: [&str; 8] = [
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
    /// Whether a CH EMED or CHMED profile is claimed for it.
    pub is_swiss: bool,
}

pub struct Resource<'a> {
    pub value: &'a Value,
    pub path: String,
    pub full_url: Option<&'a str>,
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
        None => found.resource(root, String::new(), None, false),
    }
    found
}

impl<'a> Found<'a> {
    fn alone(&mut self, list: &'a Value, path: &str, list_path: String) {
        self.sites.push(Site {
            path: path.to_owned(),
            resource: &NULL,
            resource_path: path.to_owned(),
            list,
            list_path,
            is_swiss: false,
        });
    }

    fn resource(&mut self, value: &'a Value, path: String, full_url: Option<&'a str>, is_swiss: bool) {
        let claims_profile =
            |profile: &Value| profile.as_str().is_some_and(|url| url.contains("ch-emed") || url.contains("chmed"));
        let is_swiss = is_swiss || value["meta"]["profile"].items().iter().any(claims_profile);
        let site = |list, list_path: String, is_one_of_many: bool| Site {
            path: if is_one_of_many { list_path.clone() } else { path.clone() },
            resource: value,
            resource_path: path.clone(),
            list,
            list_path,
            is_swiss,
        };
        let keys: &[&[&str]] = match value["resourceType"].as_str().unwrap_or_default() {
            "MedicationRequest" | "MedicationDispense" => &[&["dosageInstruction"]],
            "MedicationStatement" | "ActivityDefinition" => &[&["dosage"]],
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
            self.resource(contained, format!("{path}/contained/{index}"), None, is_swiss);
        }
        for (index, entry) in
            value["entry"].items().iter().enumerate().filter(|(_, entry)| entry.get("resource").is_some())
        {
            self.resource(
                &entry["resource"],
                format!("{path}/entry/{index}/resource"),
                entry["fullUrl"].as_str(),
                is_swiss,
            );
        }
        self.parameters(value, "parameter", &path);
        self.resources.push(Resource { value, path, full_url });
    }

    fn parameters(&mut self, owner: &'a Value, key: &str, path: &str) {
        for (index, parameter) in owner[key].items().iter().enumerate() {
            let path = format!("{path}/{key}/{index}");
            if let Some(resource) = parameter.get("resource") {
                self.resource(resource, format!("{path}/resource"), None, false);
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
