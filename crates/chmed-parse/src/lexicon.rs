//! The words of a language, read from its list. `words/all.txt` explains the form of a line.

use rustc_hash::FxHashMap;

use crate::{symbol::Symbol, tokens::fold};

/// The words that a phrase stands for, each with the symbols that it may be.
pub type Meaning = Vec<Vec<Symbol>>;

#[derive(Default)]
pub struct Lexicon {
    /// By folded words with single spaces. The start of a longer phrase has an entry too, perhaps an empty one.
    phrases: FxHashMap<String, Meaning>,
    /// Words that count only in this letter case.
    exact: Vec<(String, Meaning)>,
    /// Words that may be written onto the one before them.
    pub joining: Vec<String>,
    /// The beginnings of words that an advice must not have.
    dangers: Vec<String>,
    pub habits: Habits,
    /// Lines that cannot be used. A test demands that there are none.
    pub faults: Vec<String>,
}

/// Where the languages read the same signs differently.
#[derive(Default)]
pub struct Habits {
    /// `2x1` is twice a day 1.
    pub times_before_amount: bool,
    /// `1 cp x 2` is twice a day.
    pub times_after_amount: bool,
    /// `2 x 5ml` is one dose, `1/2` needs a unit, `5/7` is five days, and commas group thousands.
    pub is_british: bool,
}

impl Lexicon {
    pub fn load(files: &[&str]) -> Self {
        let mut lexicon = Self::default();
        let mut left = "";
        for line in files.iter().flat_map(|file| file.lines()).filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            let phrases = match line.split_once(": ") {
                Some((symbols, phrases)) if !line.starts_with(' ') => {
                    left = symbols;
                    phrases
                }
                _ => line,
            };
            if lexicon.add(left, phrases).is_none() {
                lexicon.faults.push(line.to_owned());
            }
        }
        lexicon
    }

    fn add(&mut self, left: &str, phrases: &str) -> Option<()> {
        let phrases = phrases.split(',').map(str::trim).filter(|phrase| !phrase.is_empty());
        match left {
            "joins" => self.joining.extend(phrases.map(fold)),
            "danger-stems" => self.dangers.extend(phrases.map(fold)),
            "habits" => {
                for habit in phrases {
                    *match habit {
                        "times-before-amount" => &mut self.habits.times_before_amount,
                        "times-after-amount" => &mut self.habits.times_after_amount,
                        "british" => &mut self.habits.is_british,
                        _ => return None,
                    } = true;
                }
            }
            _ => {
                let symbols: Vec<_> = left.split(' ').map(Symbol::named).collect::<Option<_>>()?;
                for phrase in phrases {
                    if phrase.contains(char::is_uppercase) {
                        self.exact.push((phrase.to_owned(), symbols.iter().map(|symbol| vec![*symbol]).collect()));
                        continue;
                    }
                    for spelling in spellings(&fold(phrase))? {
                        self.add_phrase(&spelling, &symbols)?;
                    }
                }
            }
        }
        Some(())
    }

    /// A phrase may have several meanings of one symbol each, or one meaning of several.
    fn add_phrase(&mut self, spelling: &str, symbols: &[Symbol]) -> Option<()> {
        let mut key = String::with_capacity(spelling.len());
        for word in spelling.split([' ', '.', '\'', '-']).filter(|word| !word.is_empty()) {
            if !key.is_empty() {
                if !self.phrases.contains_key(&key) {
                    self.phrases.insert(key.clone(), Meaning::new());
                }
                key.push(' ');
            }
            key.push_str(word);
        }
        let meaning = self.phrases.entry(key).or_default();
        match (&mut meaning[..], symbols) {
            ([], _) => meaning.extend(symbols.iter().map(|symbol| vec![*symbol])),
            ([choices], [symbol]) => choices.push(*symbol),
            (known, _) if known.iter().map(|choices| choices[0]).eq(symbols.iter().copied()) => {}
            _ => return None,
        }
        Some(())
    }

    /// Empty where the words only begin a phrase.
    pub fn find(&self, key: &str) -> Option<&Meaning> {
        self.phrases.get(key)
    }

    pub fn find_exact(&self, word: &str) -> Option<&Meaning> {
        // Each of them has a capital.
        if word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
            return None;
        }
        self.exact.iter().find(|(known, _)| known == word).map(|(_, meaning)| meaning)
    }

    pub fn is_dangerous(&self, word: &str) -> bool {
        let word = fold(word);
        self.dangers.iter().any(|stem| word.starts_with(stem))
    }
}

/// Writes out `(a|b)`. `None` where a bracket is not closed.
fn spellings(phrase: &str) -> Option<Vec<String>> {
    let Some((before, rest)) = phrase.split_once('(') else { return Some(vec![phrase.to_owned()]) };
    let (choices, after) = rest.split_once(')')?;
    let endings = spellings(after)?;
    let mut all = Vec::new();
    for choice in choices.split('|') {
        all.extend(endings.iter().map(|ending| [before, choice, ending].concat()));
    }
    Some(all)
}
