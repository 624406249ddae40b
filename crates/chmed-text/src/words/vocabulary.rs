//! Concepts that have a name in every language, though a `Regimen` holds them only as a code or in words.

use chmed_model::{
    codes::{Advice, Method, Route, Site, system},
    regimen::Term,
};

/// How senders spell out what a code says already.
const ROUTES: [(Route, &str); 9] = [
    (Route::Oral, "oral|orally|by mouth|p.o.|po|per os|zum einnehmen|peroral|orale|à avaler|oraal|doustnie|per bocca"),
    (Route::Intravenous, "intravenous|intravenously|iv|i.v.|intravenös|intravenöse|intraveineuse|endovenosa|dożylnie"),
    (Route::Intramuscular, "intramuscular|im|i.m.|intramuskulär|intramuskuläre|intramusculaire|intramuscolare"),
    (Route::Subcutaneous, "subcutaneous|s.c.|subkutan|subkutane|sous-cutanée|sottocutanea|subcutaan|podskórnie"),
    (Route::Inhalation, "inhalation|inhaled|zur inhalation|inhalée|inalatoria|wziewnie"),
    (Route::Cutaneous, "cutaneous|kutan|auf der haut|cutanée|cutanea|cutaan"),
    (Route::Ocular, "ocular|ophthalmic|am auge|ophtalmique"),
    (Route::Nasal, "nasal|nasale"),
    (Route::Rectal, "rectal|rektal|rektale|rectale"),
];

const METHODS: [(Method, &str); 5] = [
    (Method::Swallowing, "swallow|swallowing|schlucken|avaler|à avaler"),
    (Method::Application, "apply|application|auftragen|appliquer"),
    (Method::Inhalation, "inhale|inhalation|inhalieren|inhaler"),
    (Method::Injection, "inject|injection|injektion|injecter"),
    (Method::Infusion, "infuse|infusion|perfusion"),
];

/// The EDQM routes of CHMED16A that ChMed23A does not list.
const RARE_ROUTES: &str = "20006000 20007000 20010000 20011000 20015500 20019500 20022000 20025500 20026000 20026500 \
    20027010 20028000 20028300 20028500 20029000 20031000 20031500 20037000 20039200 20039500 20041000 20047500 20048000 \
    20059300 20059500 20063000 20084000 20086000";

/// SNOMED CT's warnings for labels.
const CAUTIONS: &str = "417980006 418281004 418639000 418849000 418914006 419444006";

fn find_by_words<K: Copy>(table: &[(K, &str)], words: &str) -> Option<K> {
    let lower = words.trim().to_lowercase();
    let bare = ["par voie ", "voie ", "per via ", "via ", "uso ", "anwendung "]
        .iter()
        .find_map(|start| lower.strip_prefix(start));
    let bare = bare.unwrap_or(&lower);
    let bare = [" route", " use", " anwendung"].iter().find_map(|end| bare.strip_suffix(end)).unwrap_or(bare);
    table.iter().find(|(_, known)| known.split('|').any(|known| known == bare)).map(|(concept, _)| *concept)
}

fn snomed<K>(term: &Term<K>) -> Option<&str> {
    let code = term.code.as_ref().filter(|code| code.system.as_deref() == Some(system::SNOMED))?;
    Some(&code.code)
}

fn only_words<K>(term: &Term<K>) -> Option<&str> {
    if term.code.is_none() { term.label() } else { None }
}

pub fn known_route(term: &Term<Route>) -> Option<Route> {
    term.known.or_else(|| find_by_words(&ROUTES, only_words(term)?))
}

pub fn known_method(term: &Term<Method>) -> Option<Method> {
    term.known.or_else(|| find_by_words(&METHODS, only_words(term)?))
}

/// "Take" adds nothing to a dose.
pub fn is_plain_method(term: &Term<Method>) -> bool {
    snomed(term) == Some("419652001") || only_words(term).is_some_and(|words| words.eq_ignore_ascii_case("take"))
}

pub fn known_site(term: &Term) -> Option<Site> {
    let Some(words) = only_words(term) else {
        let site = Site::from_snomed(snomed(term)?)?;
        // Where the code and its display name different sides, the display is passed on.
        let other_side = if site.name().starts_with("left") { "right" } else { "left" };
        return (!term.displays.iter().any(|display| display.to_lowercase().contains(other_side))).then_some(site);
    };
    let words = words.trim().to_lowercase();
    Site::ALL.iter().copied().find(|site| {
        let each = site.name().strip_prefix("both ").map(|parts| format!("each {}", parts.trim_end_matches('s')));
        words == site.name() || each.is_some_and(|each| each == words)
    })
}

/// The end of the id of a message `route-…`.
pub(super) fn route_name(term: &Term<Route>) -> Option<&str> {
    if let Some(route) = known_route(term) {
        return Some(route.code());
    }
    let code = term.code.as_ref()?;
    match (code.system.as_deref()?, code.code.as_str()) {
        (system::EDQM | system::EDQM_URL, code) => RARE_ROUTES.split_whitespace().find(|rare| *rare == code),
        (system::SNOMED, "6064005" | "359540000") => Some("topical"),
        ("urn:oid:2.16.840.1.113883.2.4.4.9", "10") => Some("parenteral"),
        _ => None,
    }
}

/// The end of the id of a message `method-…`.
pub(super) fn method_name(term: &Term<Method>) -> Option<&str> {
    match known_method(term) {
        Some(method) => Some(method.code()),
        None if is_plain_method(term) => Some("take"),
        None => (snomed(term) == Some("420620005")).then_some("push"),
    }
}

/// The end of the id of a message `caution-…`.
pub(super) fn caution_name(term: &Term<Advice>) -> Option<&str> {
    // Senders put two instructions into one concept; our name for one must not hide the other.
    let code = term.code.as_ref().filter(|_| term.displays.len() < 2)?;
    if code.code == "1018" && code.system.as_deref().is_some_and(|system| system.contains("aanvullend-numeriek")) {
        return Some("apply");
    }
    CAUTIONS.split(' ').find(|caution| snomed(term) == Some(caution))
}

/// Whether the sender's own words only say the concept again.
pub(super) fn repeats_route(term: &Term<Route>) -> bool {
    let by_words = term.text.as_deref().and_then(|words| find_by_words(&ROUTES, words));
    by_words.is_some() && by_words == known_route(term)
}

pub(super) fn repeats_method(term: &Term<Method>) -> bool {
    let by_words = term.text.as_deref().and_then(|words| find_by_words(&METHODS, words));
    term.code.is_none() || (by_words.is_some() && by_words == known_method(term))
}
