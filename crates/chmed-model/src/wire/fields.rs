use smallvec::SmallVec;

use super::Node;
use crate::{
    json::{
        Member, Value,
        spelling::{find_member, is_spelling_of},
    },
    rules,
};

/// The same for all spellings of a key.
fn initial(key: &str) -> u8 {
    key.as_bytes().first().map_or(0, u8::to_ascii_lowercase)
}

/// The known key that `written` is most likely a slip for.
pub fn suggestion<'k>(written: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let written = Some(written).filter(|written| written.len() < 64)?.trim().to_lowercase();
    let distances = known.into_iter().map(|key| (strsim::damerau_levenshtein(&written, &key.to_lowercase()), key));
    let close = |(distance, key): &(usize, &str)| *distance <= [0, 0, 1, 1, 1, 1].get(key.len()).copied().unwrap_or(2);
    distances.filter(close).min().map(|(_, key)| key)
}

/// The members of an object that have no typed field: unknown keys, blanks, and values that could not be read.
///
/// They are written back as they came.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Extra(Vec<Member>);

impl Extra {
    /// The members.
    pub fn members(&self) -> &[Member] {
        &self.0
    }

    /// Whether a value stands under `key`, though it could not be read.
    pub fn holds(&self, key: &str) -> bool {
        self.0
            .iter()
            .any(|member| is_spelling_of(key, member.key()) && !member.value.is_blank() && !member.value.is_empty())
    }

    /// Adds the members to `object`, except under keys that its typed fields have taken.
    #[doc(hidden)]
    pub fn write_into(&self, mut object: Value) -> Value {
        if let Some(members) = object.members_mut().filter(|_| !self.0.is_empty()) {
            let is_free = |extra: &&Member| !members.iter().any(|typed| is_spelling_of(typed.key(), extra.key()));
            let kept: Vec<_> = self.0.iter().filter(is_free).cloned().collect();
            members.extend(kept);
        }
        object
    }
}

/// Reads the members of one object by key, and remembers which are left.
#[derive(Debug)]
pub struct Fields<'a> {
    node: Node<'a>,
    /// Of each member's key, so that most are passed over at a glance.
    initials: SmallVec<[u8; 24]>,
    /// Each key asked for, and the index of the member that gave it a value.
    asked: SmallVec<[(&'static str, Option<usize>); 16]>,
}

impl<'a> Fields<'a> {
    /// `None` if the value is no object.
    pub fn of(node: Node<'a>) -> Option<Self> {
        match node.value.as_object() {
            Some(members) => Some(Self {
                node,
                initials: members.iter().map(|member| initial(member.key())).collect(),
                asked: SmallVec::new(),
            }),
            None => node.wrong_type("an object"),
        }
    }

    /// Reads a member, unless it is absent or blank.
    pub fn optional<T>(&mut self, key: &'static str, read: impl FnOnce(Node<'_>) -> Option<T>) -> Option<T> {
        let members = self.node.value.members().iter().enumerate().zip(&self.initials[..]);
        let wanted = initial(key);
        let mut spellings = members
            .filter(|((_, member), initial)| **initial == wanted && is_spelling_of(key, member.key()))
            .map(|(found, _)| found);
        let first = spellings.next();
        let mut is_ambiguous = false;
        for (_, again) in spellings {
            self.node.child(again.key(), &again.value).flag(&rules::DUPLICATE_KEY, format!("`{key}` is given twice"));
            is_ambiguous = true;
        }
        let found = first.and_then(|(index, member)| {
            let node = self.node.child(member.key(), &member.value);
            if member.key() != key {
                node.flag(&rules::KEY_SPELLING, format!("`{}` is read as `{key}`", member.key()));
            }
            (!member.value.is_blank()).then(|| read(node))?.filter(|_| !is_ambiguous).map(|value| (index, value))
        });
        // A field with nothing in it writes nothing, so `{}` has to be kept among the extra members too.
        let is_empty = first.is_some_and(|(_, member)| member.value.is_empty());
        self.asked.push((key, found.as_ref().map(|(index, _)| *index).filter(|_| !is_empty)));
        found.map(|(_, value)| value)
    }

    /// Reads a member, and reports it if it is absent or blank.
    pub fn required<T>(&mut self, key: &'static str, read: impl FnOnce(Node<'_>) -> Option<T>) -> Option<T> {
        if find_member(self.node.value, key).is_none_or(|member| member.value.is_blank()) {
            self.node.missing(&rules::MISSING_FIELD, key);
        }
        self.optional(key, read)
    }

    /// Reports the unknown keys, and gives all that was not read.
    pub fn finish(self) -> Extra {
        if self.asked.iter().filter(|(_, used)| used.is_some()).count() == self.node.value.members().len() {
            return Extra::default();
        }
        let mut extra = Vec::new();
        let mut unknown = std::collections::BTreeSet::new();
        for (index, member) in self.node.value.members().iter().enumerate() {
            if self.asked.iter().any(|(_, used)| *used == Some(index)) {
                continue;
            }
            let key = member.key();
            if let Some((proper, _)) = self.asked.iter().find(|(known, _)| is_spelling_of(known, key)) {
                extra.push(Member::new(proper, member.value.clone()));
                continue;
            }
            let node = self.node.child(key, &member.value);
            match suggestion(key, self.asked.iter().map(|(known, _)| *known)) {
                _ if !unknown.insert(key) => node.flag(&rules::DUPLICATE_KEY, format!("`{key}` is given twice")),
                Some(known) => node.flag(&rules::MISSPELT_KEY, format!("`{key}` is ignored; did you mean `{known}`?")),
                None => node.flag(&rules::UNKNOWN_KEY, format!("`{key}` is not a field here; it is kept and ignored")),
            }
            extra.push(member.clone());
        }
        Extra(extra)
    }
}
