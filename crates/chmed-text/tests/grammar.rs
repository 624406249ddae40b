//! Number, case, elision and the safe spelling of numbers. The snapshots show whole sentences.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;

use chmed_model::{
    Extent,
    chmed23a::Posology,
    codes::{Advice, BetweenMeals, Event, Meal, Measure, Method, Route},
    regimen::{Directions, Quantity, Slot, Term},
};
use chmed_text::{Language, Renderer, Style};

fn renderer(tag: &str) -> Renderer {
    Renderer::new(tag.parse().unwrap()).unwrap()
}

fn amounts(tag: &str, measure: Measure, numbers: &str) -> String {
    let said = |number: &str| {
        renderer(tag)
            .quantity(&Extent::Exactly(Quantity { amount: number.parse().unwrap(), unit: Some(measure.into()) }))
            .unwrap()
    };
    numbers.split(' ').map(said).collect::<Vec<_>>().join("; ")
}

fn sentence(tag: &str, posology: &str) -> String {
    renderer(tag).sentence(&posology.parse::<Posology>().unwrap().regimen()).unwrap()
}

#[test]
fn counted_things_agree_with_their_number() {
    assert_eq!(
        amounts("de", Measure::Tablet, "0.5 1.0 1.5 0.4"),
        "½ Tablette; 1 Tablette; 1½ Tabletten; 0.4 Tabletten"
    );
    assert_eq!(amounts("fr", Measure::Tablet, "0.5 1.5 2"), "½ comprimé; 1,5 comprimé; 2 comprimés");
    assert_eq!(amounts("it", Measure::Tablet, "0.25 1 2.5"), "¼ di compressa; 1 compressa; 2½ compresse");
    assert_eq!(amounts("en", Measure::Tablet, "0.125 0.6667 1.0 1001"), "⅛ tablet; ⅔ tablet; 1 tablet; 1001 tablets");
    assert_eq!(
        amounts("pl", Measure::Tablet, "1 2 5 0.5 12 22 1001 1022"),
        "1 tabletka; 2 tabletki; 5 tabletek; ½ tabletki; 12 tabletek; 22 tabletki; 1001 tabletek; 1022 tabletki"
    );
}

#[test]
fn measured_things_take_decimals_and_are_never_rounded() {
    assert_eq!(
        amounts("de", Measure::Milligram, "0.50 10000 0.1234567890123456789012345678"),
        "0.5 mg; 10\u{A0}000 mg; 0.1234567890123456789012345678 mg"
    );
    for (tag, expected) in [
        ("de-CH", "1.5 ml"),
        ("de-DE", "1,5 ml"),
        ("de_AT", "1,5 ml"),
        ("it", "1.5 ml"),
        ("it-IT", "1,5 ml"),
        ("fr", "1,5 ml"),
        ("PL", "1,5 ml"),
    ] {
        assert_eq!(amounts(tag, Measure::Millilitre, "1.5"), expected, "{tag}");
    }
}

#[test]
fn lengths_of_time_take_their_case() {
    let steps = |days, unit| {
        format!(r#"{{"po":{{"t":5,"sos":[{{"t":1,"du":{days},"duU":{unit},"po":{{"t":2,"text":"X"}}}}]}}}}"#)
    };
    for (days, unit, start) in [
        (1, 4, "Przez 1 dzień"),
        (5, 4, "Przez 5 dni"),
        (1, 3, "Przez 1 godzinę"),
        (2, 5, "Przez 2 tygodnie"),
        (5, 5, "Przez 5 tygodni"),
    ] {
        assert!(sentence("pl", &steps(days, unit)).starts_with(start), "{start}");
    }
    let cyclic = |unit, times| {
        format!(r#"{{"po":{{"t":4,"cyDu":3,"cyDuU":{unit},"tdpc":{times},"tdo":{{"t":1,"do":{{"t":1,"a":1}}}}}}}}"#)
    };
    assert!(sentence("de", &cyclic(4, 2)).contains("3 Tagen"));
    assert!(
        sentence("fr", &cyclic(4, 1)).starts_with("Tous les 3 jours")
            && sentence("fr", &cyclic(5, 1)).starts_with("Une fois toutes les 3 semaines")
    );
}

#[test]
fn every_listed_code_has_a_name_of_its_own() {
    let with = |change: &dyn Fn(&mut Directions)| {
        let mut directions = Directions::default();
        change(&mut directions);
        directions
    };
    let routes = Route::ALL.iter().map(|route| with(&|directions| directions.route = Some(Term::known(*route))));
    let methods = Method::ALL.iter().map(|method| with(&|directions| directions.method = Some(Term::known(*method))));
    let advice =
        Meal::ALL.iter().copied().map(Advice::Meal).chain(BetweenMeals::ALL.iter().copied().map(Advice::Between));
    let all: Vec<_> = routes
        .chain(methods)
        .chain(advice.map(|advice| with(&|directions| directions.advice.push(Term::known(advice)))))
        .collect();
    for renderer in Language::all().map(|language| Renderer::new(language).unwrap()) {
        assert_eq!(
            all.iter().map(|directions| renderer.directions(directions).unwrap()).collect::<BTreeSet<_>>().len(),
            all.len()
        );
        for renderer in Style::ALL.iter().map(|style| renderer.with_style(*style)) {
            let events: BTreeSet<_> =
                Event::ALL.iter().map(|event| renderer.slot(Slot::Event(*event, None)).unwrap()).collect();
            let units: BTreeSet<_> =
                Measure::ALL.iter().map(|measure| renderer.unit(&(*measure).into()).unwrap()).collect();
            // `U` and `E` are the same unit.
            assert_eq!((events.len(), units.len()), (Event::ALL.len(), Measure::ALL.len() - 1), "{renderer:?}");
        }
    }
}

#[test]
fn large_numbers_are_grouped_from_five_digits_on() {
    assert_eq!(amounts("en", Measure::Unit, "9999 10000 1234567.5"), "9999 units; 10,000 units; 1,234,567.5 units");
    assert_eq!(amounts("fr", Measure::Millilitre, "12345.25"), "12\u{A0}345,25 ml");
}

#[test]
fn a_half_agrees_with_its_unit_and_polish_inflects_the_scheme() {
    let morning =
        |tag, amount, unit| sentence(tag, &format!(r#"{{"po":{{"t":1,"ds":[{amount},0,0,0]}},"unit":"{unit}"}}"#));
    assert_eq!(morning("fr", 0.5, "Patr"), "Une demi-cartouche chaque matin");
    assert_eq!(morning("fr", 0.25, "Pck"), "¼ d'emballage chaque matin");
    assert_eq!(morning("it", 1.5, "Pfl"), "1 cerotto e mezzo ogni mattina");
    assert_eq!(morning("pl", 1.5, "tablet"), "Codziennie rano półtorej tabletki");
    assert_eq!(morning("pl", 1.5, "Pfl"), "Codziennie rano półtora plastra");
    assert_eq!(morning("en", 0.5, "Appl"), "Half an application every morning");
    for (doses, expected) in
        [("1,0,1,0", "1-0-1-0 tabletka"), ("2,0,1,0", "2-0-1-0 tabletki"), ("0,0,5,0", "0-0-5-0 tabletek")]
    {
        let posology: Posology = format!(r#"{{"po":{{"t":1,"ds":[{doses}]}},"unit":"tablet"}}"#).parse().unwrap();
        assert_eq!(renderer("pl").with_style(Style::Compact).sentence(&posology.regimen()).unwrap(), expected);
    }
}

#[test]
fn every_route_of_chmed16a_has_a_name() {
    for code in "ENDOSINUS ENDOZERV EPILESION EXTAMNIOINJ IAMNIOINJ ICARDINJ ICEREBRAL ICERVICAL ICHOLANGIOP ICISTERN ICORNEAL \
        ICORONINJ IDISCINJ IEPIDERMAL IKAMERAL IKARTILAG IMPLANTINSE INFILTINJ IONTOPHORES IPERICARDIN IPORTAL IPROSTAT IPUTAMINAL \
        ISTERNALINJ LARYNGOPHAR PERIOSS POSTJUXTASC SCARIFICAT".split(' ')
    {
        let document = chmed_model::chmed16a::read(&format!(r#"{{"Roa":"{code}","Pos":[{{"D":[1]}}]}}"#)).unwrap().value;
        for language in Language::all() {
            let said = Renderer::new(language).unwrap().directions(&document.overview().items[0].regimen().unwrap().factored().directions).unwrap();
            assert!(!said.is_empty() && !said.contains(':'), "{said}");
        }
    }
}

#[test]
fn free_text_is_passed_on_without_control_characters() {
    assert_eq!(
        sentence("de", r#"{"po":{"t":2,"text":"iPhone { $x }\n\u001b[2J\u202e15"}}"#),
        "iPhone { $x } \u{FFFD}[2J\u{FFFD}15"
    );
}

#[test]
fn an_unsupported_language_lists_the_others() {
    assert_eq!(
        "rm".parse::<Language>().unwrap_err().to_string(),
        "the language is not supported; choose from en, de, fr, it, pl"
    );
}
