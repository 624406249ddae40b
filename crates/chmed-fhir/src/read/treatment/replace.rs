//! An item replaces the one that it points at, from its own start.

use std::collections::BTreeMap;

use chmed_model::{Moment, Standing, regimen::Halt};

use super::{
    Records, Sets,
    links::{Link, Links, Relation},
};
use crate::rules;

/// From when an item no longer holds. The earlier of two is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cut {
    Wholly,
    /// From the start of this item, which is at this moment.
    From(chmed_model::NaiveDateTime, usize),
    Never,
}

/// Gives the families whose members may hold side by side.
pub fn apply(records: &mut Records<'_, '_>, found: Links<'_>) -> Vec<Vec<usize>> {
    for item in found.outdated {
        records.supersede(item);
    }
    let kept = merge_copies(records, &found.links);
    let mut families: Vec<Vec<usize>> =
        found.families.into_values().map(|family| family.into_iter().map(|item| kept[item]).collect()).collect();
    let mut strongest = BTreeMap::new();
    for link in found.links.iter().filter(|link| kept[link.child] != kept[link.parent]) {
        let relation = strongest.entry((kept[link.child], kept[link.parent])).or_insert(link.relation);
        *relation = link.relation.max(*relation);
    }
    let links = strongest.into_iter().map(|((child, parent), relation)| Link { child, parent, relation });
    let mut graph = Graph::of(records.items.len(), links.collect());
    families.extend(graph.break_circles());
    let order = graph.parents_first();
    families.extend(graph.families(&order));

    let starts: Vec<_> = (0..records.items.len()).map(|item| records.start(item).cloned()).collect();
    let replacing = sort_out(records, &graph, &order);
    let cuts = cuts(&replacing, &order, &starts);
    for &item in &order {
        warn_of_difference(records, item, &replacing.children[item]);
    }
    for &item in &order {
        match cuts[item] {
            Cut::Wholly => records.supersede(item),
            Cut::From(_, successor) => records.cut(item, starts[successor].as_ref()),
            Cut::Never => {}
        }
    }
    families
}

/// Of linked items that say the same, one stays. Gives for each item the one that stands for it.
fn merge_copies(records: &mut Records<'_, '_>, links: &[Link]) -> Vec<usize> {
    let size = records.items.len();
    let (mut sets, mut is_pointed_at) = (Sets::new(size), vec![false; size]);
    for link in links.iter().filter(|link| is_copy(records, link.child, link.parent)) {
        sets.join(link.child, link.parent);
        is_pointed_at[link.parent] |= !records.is_dispense(link.child);
    }
    // An order says more than its dispense.
    let rank = |item: usize| (records.is_dispense(item), is_pointed_at[item], item);
    let mut best: Vec<_> = (0..size).collect();
    for item in 0..size {
        let set = sets.find(item);
        best[set] = std::cmp::min_by_key(best[set], item, |item| rank(*item));
    }
    let kept: Vec<_> = (0..size).map(|item| best[sets.find(item)]).collect();
    for item in (0..size).filter(|item| kept[*item] != *item) {
        records.supersede(item);
    }
    kept
}

fn is_copy(records: &Records<'_, '_>, a: usize, b: usize) -> bool {
    let outline = |item: usize| {
        let regimen = records.regimen(item)?.factored();
        let dates = (regimen.start().map(Moment::local), regimen.bounds.end.as_ref().map(Moment::local_end));
        Some((dates, regimen.halt, records.items[item].standing, records.is_stop(item)))
    };
    records.has_same_dosing(a, b) && records.product(a) == records.product(b) && outline(a) == outline(b)
}

struct Graph {
    parents: Vec<Vec<Link>>,
    children: Vec<Vec<Link>>,
}

impl Graph {
    fn of(size: usize, links: Vec<Link>) -> Self {
        let mut graph = Self { parents: vec![Vec::new(); size], children: vec![Vec::new(); size] };
        for link in links {
            graph.parents[link.child].push(link);
            graph.children[link.parent].push(link);
        }
        graph
    }

    /// The items in an order in which each follows all of its `before`. Those in or after a circle are missing.
    fn order(before: &[Vec<Link>], after: &[Vec<Link>]) -> Vec<usize> {
        let mut waiting: Vec<_> = before.iter().map(Vec::len).collect();
        let mut order: Vec<_> = (0..waiting.len()).filter(|item| waiting[*item] == 0).collect();
        let mut next = 0;
        while let Some(&item) = order.get(next) {
            for link in &after[item] {
                let other = if link.child == item { link.parent } else { link.child };
                waiting[other] -= 1;
                if waiting[other] == 0 {
                    order.push(other);
                }
            }
            next += 1;
        }
        order
    }

    fn parents_first(&self) -> Vec<usize> {
        Self::order(&self.parents, &self.children)
    }

    /// In a circle nothing says which item is the later. Its links go, and its members become a family.
    fn break_circles(&mut self) -> Vec<Vec<usize>> {
        let size = self.parents.len();
        let mut is_inside = vec![true; size];
        for item in self.parents_first().into_iter().chain(Self::order(&self.children, &self.parents)) {
            is_inside[item] = false;
        }
        let (inside, outside): (Vec<Link>, _) =
            self.parents.iter().flatten().partition(|link| is_inside[link.child] && is_inside[link.parent]);
        let mut sets = Sets::new(size);
        for link in &inside {
            sets.join(link.child, link.parent);
        }
        *self = Self::of(size, outside);
        let mut circles: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for link in inside {
            circles.entry(sets.find(link.child)).or_default().push(link.child);
        }
        circles.into_values().collect()
    }

    /// The children of each item, and all that descend from the same first plan or order.
    fn families(&self, parents_first: &[usize]) -> Vec<Vec<usize>> {
        let mut roots: Vec<_> = (0..self.parents.len()).collect();
        let mut families: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &item in parents_first {
            if let [only] = self.parents[item][..] {
                roots[item] = roots[only.parent];
                families.entry(roots[item]).or_default().push(item);
            }
        }
        let children = self.children.iter().map(|links| links.iter().map(|link| link.child).collect());
        families.into_values().chain(children).collect()
    }
}

/// Settles the links whose child replaces nothing, and gives the others.
fn sort_out(records: &mut Records<'_, '_>, graph: &Graph, parents_first: &[usize]) -> Graph {
    let has_stop: Vec<_> =
        graph.children.iter().map(|links| links.iter().any(|link| records.is_stop(link.child))).collect();
    let mut replacing = Vec::new();
    for &child in parents_first {
        pass_on_halt(records, child, &graph.parents[child]);
        let links = &graph.parents[child];
        let verdicts: Vec<_> = links.iter().map(|link| verdict(records, *link, has_stop[link.parent])).collect();
        for (link, verdict) in links.iter().zip(&verdicts) {
            match verdict {
                Verdict::Replaces => replacing.push(*link),
                Verdict::Undecided => records.undecided(link.parent, "the record that replaces it has an error"),
                Verdict::Doubtful(why) => records.flag(link.parent, &rules::LINKED_DIFFERS, why),
                Verdict::Idle | Verdict::Repeats => {}
            }
        }
        let only_repeats = !verdicts.is_empty()
            && verdicts.iter().all(|verdict| matches!(verdict, Verdict::Repeats | Verdict::Doubtful(_)));
        if only_repeats && records.items[child].halt().is_none() {
            if matches!(records.items[child].standing, Standing::Draft | Standing::Optional) {
                records.flag(
                    child,
                    &rules::NOT_IN_FORCE,
                    "this is not in force, and the record that it points at counts",
                );
            }
            records.supersede(child);
        }
    }
    Graph::of(records.items.len(), replacing)
}

/// A dispense never revives a stopped order, and nothing that only reports revives a withdrawn treatment.
fn pass_on_halt(records: &mut Records<'_, '_>, child: usize, links: &[Link]) {
    let passed = |link: &Link| {
        let parent = &records.items[link.parent];
        let is_withdrawn = parent.standing == Standing::Withdrawn && link.relation != Relation::Replaces;
        let is_passed = is_withdrawn || (records.is_dispense(child) && link.relation == Relation::CarriesOut);
        parent.halt().filter(|_| is_passed).map(|halt| (halt, is_withdrawn))
    };
    match links.iter().map(passed).collect::<Option<Vec<_>>>().unwrap_or_default().first() {
        Some((Halt::Undecided, _)) => records.undecided(child, "it cannot be told whether its order counts"),
        Some(&(halt, is_withdrawn)) => {
            records.halt(child, halt);
            records.items[child].standing = if is_withdrawn { Standing::Withdrawn } else { Standing::Superseded };
        }
        None => {}
    }
    // An order that is stopped on a later day takes its dispenses with it.
    let stopped = links.iter().filter(|link| records.is_dispense(child) && records.is_stop(link.parent));
    let ends: Vec<_> = stopped.filter_map(|link| records.regimen(link.parent)?.bounds.end.as_ref()).collect();
    if let Some(after) = ends.iter().map(|end| end.local_end()).max() {
        records.cut(child, Some(&after.into()));
    }
}

enum Verdict {
    Replaces,
    /// The child does not count, and changes nothing.
    Idle,
    /// The child adds nothing to its parent.
    Repeats,
    /// The parent counts, though the child may say otherwise.
    Doubtful(&'static str),
    Undecided,
}

fn verdict(records: &Records<'_, '_>, Link { child, parent, relation }: Link, has_stop: bool) -> Verdict {
    let (item, is_dispense) = (&records.items[child], records.is_dispense(child));
    let is_tentative = |item: usize| matches!(records.items[item].standing, Standing::Draft | Standing::Optional);
    let has_amount = |item: usize| {
        records
            .regimen(item)
            .is_some_and(|regimen| regimen.components().any(|part| part.dose.is_some() || part.rate.is_some()))
    };
    match item.halt() {
        Some(Halt::Cancelled)
            if item.standing == Standing::Withdrawn && records.items[parent].halt().is_none() && !is_dispense =>
        {
            return Verdict::Doubtful("a prescription for it was withdrawn, but the treatment was not");
        }
        // A Dutch cancellation is about the agreement that it points at.
        Some(_) if records.is_stop(child) => return Verdict::Replaces,
        Some(Halt::Cancelled | Halt::EnteredInError | Halt::Superseded) => return Verdict::Idle,
        // The status of a dispense is about handing over, not about taking.
        Some(_) if is_dispense => return Verdict::Idle,
        Some(_) if item.standing == Standing::Withdrawn && records.items[parent].standing == Standing::Withdrawn => {
            return Verdict::Idle;
        }
        Some(_) => return Verdict::Replaces,
        None => {}
    }
    if is_tentative(child) && !is_tentative(parent) {
        return if records.items[parent].halt().is_none() { Verdict::Repeats } else { Verdict::Idle };
    }
    if item.is_broken() {
        return Verdict::Undecided;
    }
    let Some(regimen) = item.regimen() else {
        return match relation {
            Relation::Replaces => Verdict::Doubtful("a later record points at it, and gives no dosage"),
            _ => Verdict::Repeats,
        };
    };
    if relation != Relation::Replaces && has_amount(parent) && !has_amount(child) && !records.is_stop(child) {
        let source = &records.items[parent].source;
        let is_known = |words: &str| source.texts.iter().chain(&source.rendered).any(|known| known == words);
        return match regimen.components().flat_map(|part| part.conditions()).all(is_known) {
            true => Verdict::Repeats,
            false => Verdict::Doubtful("a linked record gives the dosing in other words, which are not compared"),
        };
    }
    // The dates of a dispense are those of one supply. It counts only for a product or a start that its order lacks.
    let gives_start = records.start(parent).is_none() && regimen.start().is_some() && !regimen.is_steady();
    let is_substitute = records.product(child) != records.product(parent) && regimen.factored().bounds.end.is_none();
    let repeats = is_dispense && records.has_same_dosing(child, parent) && !has_other_strength(records, child, parent);
    if repeats && !has_stop && !gives_start && !is_substitute && !is_tentative(parent) {
        Verdict::Repeats
    } else {
        Verdict::Replaces
    }
}

/// Whether the names of both products have a strength, and not the same.
fn has_other_strength(records: &Records<'_, '_>, a: usize, b: usize) -> bool {
    let strength = |item: usize| {
        let name = records.items[item].product.name.as_deref()?.to_lowercase().replace(',', ".");
        let number = |(start, _): (usize, &str)| {
            let before = name[..start].trim_end();
            before[before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len()..]
                .parse::<chmed_model::Amount>()
                .ok()
        };
        ["mg", "mcg", "µg"]
            .into_iter()
            .find_map(|unit| Some((unit == "mg", name.match_indices(unit).find_map(number)?)))
    };
    strength(a).zip(strength(b)).is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1)
}

fn cuts(graph: &Graph, parents_first: &[usize], starts: &[Option<Moment>]) -> Vec<Cut> {
    let mut cuts = vec![Cut::Never; starts.len()];
    // Those that are a new decision, and so end what carries out the old one too.
    let mut decided = cuts.clone();
    for &item in parents_first.iter().rev() {
        let own = starts[item].as_ref().map_or(Cut::Wholly, |start| Cut::From(start.local(), item));
        let from = own.min(cuts[item]);
        for link in &graph.parents[item] {
            cuts[link.parent] = cuts[link.parent].min(from);
            if link.relation != Relation::CarriesOut {
                decided[link.parent] = decided[link.parent].min(from);
            }
        }
    }
    for &item in parents_first {
        let inherited =
            |link: &Link| if link.relation == Relation::CarriesOut { decided[link.parent] } else { Cut::Never };
        if let Some(inherited) = graph.parents[item].iter().map(inherited).max() {
            (cuts[item], decided[item]) = (cuts[item].min(inherited), decided[item].min(inherited));
        }
    }
    cuts
}

/// A morning and an evening order may carry out one plan between them.
fn warn_of_difference(records: &Records<'_, '_>, parent: usize, links: &[Link]) {
    let has_amount =
        |regimen: &chmed_model::Regimen| regimen.components().any(|part| part.dose.is_some() || part.rate.is_some());
    let Some(planned) = records.key(parent).filter(|_| records.regimen(parent).is_some_and(has_amount)) else { return };
    let is_tentative = matches!(records.items[parent].standing, Standing::Draft | Standing::Optional);
    let is_carrier = |link: &&Link| link.relation == Relation::CarriesOut && records.items[link.child].halt().is_none();
    let carriers: Vec<_> = links.iter().filter(is_carrier).map(|link| link.child).filter(|_| !is_tentative).collect();
    let is_shared_out = planned.is_sum_of(carriers.iter().filter_map(|child| records.key(*child)));
    for child in carriers {
        let is_same =
            (is_shared_out || records.has_same_dosing(child, parent)) && !has_other_strength(records, child, parent);
        let how = match records.items[parent].halt() {
            Some(halt) if halt != Halt::Superseded => "which is no longer to be taken",
            _ if is_same => continue,
            _ => "but has another dose, timing or strength",
        };
        let message = format!("this carries out {}, {how}; this one counts", records.items[parent].path);
        records.flag(child, &rules::LINKED_DIFFERS, &message);
    }
}
