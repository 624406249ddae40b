//! Our own sentences are read back, and nothing that is added to them is passed over.

use chmed::{
    Regimen, Style,
    calendar::{Window, first_difference},
    parse::{Language, parse},
};
use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};
use serde_json::Value;

use crate::{START, generate, regimens, seeded, support::read};

fn sentence(posology: &Value, language: Language, style: Style) -> String {
    let mut options = chmed::TextOptions::in_language(language.code().parse().unwrap());
    options.style = style;
    read(posology).sentences(&options).unwrap().texts().concat()
}

fn is_same(source: &[Regimen], read: Regimen) -> bool {
    first_difference(source, &[read], Window::new(START, 100)) == Ok(None)
}

#[test]
fn a_sentence_is_read_back_to_the_same_intakes_or_declined() {
    let mut runner = TestRunner::new(seeded(300));
    let (mut tried, mut understood, mut misread) = (0, 0, Vec::new());
    for _ in 0..runner.config().cases {
        let (posology, is_plain) = prop_oneof![
            generate::posology().prop_map(|any| (any, false)),
            generate::plain_posology().prop_map(|plain| (plain, true))
        ]
        .new_tree(&mut runner)
        .unwrap()
        .current();
        let source = regimens(&posology.to_string()).unwrap();
        for (language, style) in
            Language::ALL.iter().flat_map(|language| [(*language, Style::Patient), (*language, Style::Compact)])
        {
            let text = sentence(&posology, language, style);
            let read = parse(&text, language).ok();
            (tried, understood) = (tried + u32::from(is_plain), understood + u32::from(is_plain && read.is_some()));
            if read.is_some_and(|read| !is_same(&source, read)) {
                misread.push(format!("{text}\n{posology}"));
            }
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
    assert!(understood * 4 >= tried * 3, "{understood} of {tried}");
}

/// A negation, a condition and a second dose, in the order of [`Language::ALL`].
const ADDED: [[&str; 5]; 5] = [
    ["nicht", "ne pas", "non", "not", "nie"],
    ["wenn der Puls steigt", "si le pouls monte", "se il polso sale", "if the pulse rises", "jeśli tętno rośnie"],
    ["7 Tropfen", "7 gouttes", "7 gocce", "7 drops", "7 kropli"],
    ["und abends 9 mg", "et 9 mg le soir", "e 9 mg la sera", "and 9 mg in the evening", "i wieczorem 9 mg"],
    [
        "gegen Gicht absetzen",
        "contre la goutte arrêter",
        "contro la gotta sospendere",
        "for gout discontinue",
        "na dnę odstawić",
    ],
];

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn what_is_added_is_never_passed_over(posology in generate::plain_posology(), language in 0..5_usize, added in 0..ADDED.len(), at: prop::sample::Index) {
        let text = sentence(&posology, Language::ALL[language], Style::Patient);
        let mut words: Vec<_> = text.split(' ').collect();
        words.insert(at.index(words.len() + 1), ADDED[added][language]);
        if let Ok(read) = parse(&words.join(" "), Language::ALL[language]) {
            prop_assert!(!is_same(&regimens(&posology.to_string()).unwrap(), read), "{}", words.join(" "));
        }
    }
}
