//! The differences between versions of the resources that hold dosages, where names alone do not bridge them.

use chmed_model::{json::Value, regimen::Halt};

use super::Migration;
use crate::{
    Version,
    read::halt,
    urls::{self, take_extension},
};

const ADHERENCE: &str = "http://hl7.org/fhir/CodeSystem/medication-statement-adherence";

impl Migration {
    pub(super) fn reshape_resource(&mut self, name: &str, resource: &mut Value, path: &str) {
        match name {
            _ if self.from == self.to.shape() => return,
            "Organization" => self.organization(resource),
            "MedicationRequest" => self.request(resource, path),
            "MedicationKnowledge" => self.knowledge(resource, path),
            "Condition" => self.condition(resource),
            "MedicationAdministration" => self.administration(resource),
            _ => {}
        }
        if matches!(name, "MedicationRequest" | "MedicationStatement" | "MedicationDispense") {
            self.status(name, resource);
            self.carry(name, resource);
            self.carry_links(name, resource);
        }
        if self.to == Version::Stu3 && resource["doNotPerform"].as_bool() == Some(true) {
            self.refuse(format!("{path}/doNotPerform"), "`doNotPerform`");
        }
    }

    fn request(&mut self, request: &mut Value, path: &str) {
        let mut requester = request.take("requester");
        if self.from == Version::Stu3 {
            if requester.get("onBehalfOf").is_some() {
                self.lose(&format!("{path}/requester/onBehalfOf"), "this element");
            }
            requester = requester.take("agent");
        } else if self.to == Version::Stu3 {
            requester = Value::object().with("agent", requester);
        }
        request.set("requester", requester);
        self.intent(request);
    }

    /// STU3 has fewer kinds of order. The closest is written, and the original kept for the way back.
    fn intent(&self, request: &mut Value) {
        let url = urls::element(Version::R4, "MedicationRequest", "intent");
        let closest = |intent: &Value| match intent.as_str()? {
            "original-order" | "reflex-order" | "filler-order" => Some("order"),
            "option" => Some("proposal"),
            _ => None,
        };
        if self.to != Version::Stu3 {
            let original = take_extension(request, &url).take("valueCode");
            if closest(&original).is_some_and(|closest| request["intent"].as_str() == Some(closest)) {
                request.set("intent", original);
            }
        } else if let Some(closest) = closest(&request["intent"]) {
            request.push("extension", urls::extension(&url, "valueCode", request["intent"].clone()));
            request.set("intent", closest);
        }
    }

    /// STU3 says with a flag what later versions say with a status.
    fn administration(&self, administration: &mut Value) {
        if administration.take("notGiven").as_bool() == Some(true) {
            administration.set("status", "not-done");
        }
        if self.to == Version::Stu3 && administration["status"].as_str() == Some("not-done") {
            administration.set("status", "completed");
            administration.set("notGiven", true);
        }
    }

    /// Without its links, a resource would count beside the one that it replaces.
    fn carry_links(&self, name: &str, resource: &mut Value) {
        for key in ["basedOn", "partOf"] {
            if self.to.resource(name).is_some_and(|target| target.element(key).is_some()) {
                for url in Version::BY_PREFERENCE.map(|version| urls::element(version, name, key)) {
                    while urls::extensions(resource, &url).next().is_some() {
                        let reference = take_extension(resource, &url).take("valueReference");
                        resource.push(key, reference);
                    }
                }
            } else {
                for reference in resource.take(key).into_items() {
                    resource.push(
                        "extension",
                        urls::extension(&urls::element(self.from, name, key), "valueReference", reference),
                    );
                }
            }
        }
    }

    fn carry(&self, name: &str, resource: &mut Value) {
        for (key, value_key) in urls::CARRIED {
            let url = urls::element(Version::R5, name, key);
            if self.to >= Version::R5 {
                let carried = take_extension(resource, &url).take(value_key);
                resource.set(key, carried);
            } else if resource.get(key).is_some() {
                let carrier = urls::extension(&url, value_key, resource.take(key));
                resource.push("extension", carrier);
            }
        }
    }

    /// R5 has an organisation's own address and numbers in a contact with no name.
    fn organization(&self, organization: &mut Value) {
        if self.to >= Version::R5 {
            let own = Value::object()
                .with("telecom", organization.take("telecom"))
                .with("address", organization.take("address"));
            let contacts = [own].into_iter().chain(organization.take("contact").into_items());
            organization.set("contact", Value::from_iter(contacts.filter(|contact| !contact.is_empty())));
        } else if self.from >= Version::R5
            && ["name", "purpose"].iter().all(|key| organization.at_pointer("/contact/0").get(key).is_none())
        {
            for key in ["telecom", "address"] {
                let own = organization.take_at(&format!("/contact/0/{key}"));
                organization.set(key, own);
            }
            organization.get_mut("contact").into_iter().for_each(Value::prune);
        }
    }

    /// STU3 has a plain code where later versions have a concept, and R5 requires it.
    fn condition(&self, condition: &mut Value) {
        const SYSTEM: &str = "http://terminology.hl7.org/CodeSystem/condition-clinical";
        let status = condition.take("clinicalStatus");
        let status = match (status.as_str(), status.at_pointer("/coding/0/code").as_str()) {
            (Some(code), _) => urls::concept(SYSTEM, code),
            (None, Some(code)) if self.to == Version::Stu3 => code.into(),
            _ if status.is_null() && self.to >= Version::R5 => urls::concept(SYSTEM, "unknown"),
            _ => status,
        };
        condition.set("clinicalStatus", status);
    }

    /// R5 puts one more level around the dosing guidelines.
    fn knowledge(&mut self, knowledge: &mut Value, path: &str) {
        let mut moved = Vec::new();
        if self.to >= Version::R5 {
            for mut guideline in knowledge.take("administrationGuidelines").into_items() {
                let indication = Value::object()
                    .with("concept", guideline.take("indicationCodeableConcept"))
                    .with("reference", guideline.take("indicationReference"));
                moved.push(Value::object().with("indication", indication).with("dosingGuideline", vec![guideline]));
            }
            knowledge.set("indicationGuideline", moved);
        } else {
            for (index, mut outer) in knowledge.take("indicationGuideline").into_items().into_iter().enumerate() {
                if outer["indication"].items().len() > 1 {
                    self.lose(&format!("{path}/indicationGuideline/{index}/indication"), "more than one indication");
                }
                for guideline in outer.take("dosingGuideline").into_items() {
                    let indication = outer.at_pointer("/indication/0");
                    moved.push(
                        guideline
                            .with("indicationCodeableConcept", indication["concept"].clone())
                            .with("indicationReference", indication["reference"].clone()),
                    );
                }
            }
            knowledge.set("administrationGuidelines", moved);
        }
    }

    /// A status that the target lacks becomes the closest one, and is kept in an extension for the way back.
    fn status(&self, name: &str, resource: &mut Value) {
        let Some(element) = self.to.resource(name).and_then(|target| target.element("status")) else { return };
        let (halted, original) = (halt(resource), resource["status"].clone());
        let kept = take_extension(resource, &urls::element(self.to, name, "status"));
        let means_the_same = |status: &&str| {
            element.allows_code(status)
                && (halt(&Value::object().with("status", *status)) == halted
                    || !element.allows_code(original.as_str().unwrap_or_default()))
        };
        let by_halt: &[&str] = match halted {
            Some(Halt::EnteredInError) => &["entered-in-error"],
            Some(Halt::NotTaken) => &["not-taken", "recorded", "active"],
            Some(Halt::OnHold) => &["on-hold", "recorded"],
            Some(Halt::Stopped) => &["stopped", "recorded"],
            Some(Halt::Cancelled) => &["cancelled", "stopped"],
            _ if original.as_str() == Some("draft") => &["intended"],
            _ => &["recorded", "unknown", "active"],
        };
        let is_implied = matches!(halted, Some(Halt::NotTaken | Halt::Cancelled))
            && self.from == Version::Stu3
            && self.to == Version::R4;
        let unchanged = original.as_str().filter(|status| element.allows_code(status) && !is_implied);
        let restored = kept["valueCode"].as_str().filter(means_the_same);
        let closest = by_halt
            .iter()
            .copied()
            .find(|status| element.allows_code(status))
            .filter(|_| element.is_required || halted.is_some());
        let status = restored.or(unchanged).or(closest);
        if restored.is_none() && status != original.as_str() && !original.is_null() {
            resource.push(
                "extension",
                urls::extension(&urls::element(self.from, name, "status"), "valueCode", original.clone()),
            );
        }
        resource.set("status", status);
        if name == "MedicationStatement" {
            self.adherence(resource, halted);
        }
    }

    /// Each version says in its own way that a medicament is not being taken.
    fn adherence(&self, statement: &mut Value, halted: Option<Halt>) {
        let code = match halted {
            Some(Halt::NotTaken) => Some("not-taking"),
            Some(Halt::OnHold) => Some("on-hold"),
            Some(Halt::Stopped) => Some("stopped"),
            _ => None,
        };
        let adherence = Value::object().with("code", code.map(|code| urls::concept(ADHERENCE, code)));
        let taken = if halted == Some(Halt::NotTaken) { "n" } else { "unk" };
        if statement["adherence"] == adherence {
            statement.take("adherence");
        }
        if statement["taken"].as_str() == Some(taken) {
            statement.take("taken");
        }
        match self.to {
            Version::Stu3 => statement.set("taken", taken),
            Version::R4 => {}
            Version::R5 | Version::R6 => statement.set("adherence", adherence),
        }
    }
}
