//! A comparison for programs and for people.

use std::collections::BTreeSet;

use chmed_model::{Amount, Decimal, Extent, NaiveDate, Regimen, json::Value, printable, regimen::Quantity};
use chmed_schedule::{Calendar, Need, Window, Zone};
use chmed_text::{Label, Renderer, TextError};

use super::{Change, ChangeKind, Diff};
use crate::{
    Error, Findings, Report,
    report::{object, serialize_as_report},
};

/// Twelve weeks hold a whole number of most cycles.
const WEEKS: u32 = 12;

/// The first day from `start` on on which one of them runs.
fn first_day(regimens: &[Regimen], start: NaiveDate) -> NaiveDate {
    regimens
        .iter()
        .filter_map(Regimen::start)
        .map(|own| own.local().date())
        .min()
        .map_or(start, |first| first.max(start))
}

/// Whether something is taken on each of the first days, a week of them or as many as the course has.
pub(super) fn is_daily(regimens: &[Regimen], start: NaiveDate) -> bool {
    let first = first_day(regimens, start);
    let mut days = BTreeSet::new();
    for regimen in regimens {
        let calendar = Calendar::new(regimen, start, Zone::default());
        days.extend(calendar.intakes(Window::new(first, 8)).take(10_000).map(|intake| intake.date));
    }
    let says_so = |regimen: &Regimen| !regimen.is_reserve() && !chmed_text::is_rare(regimen);
    days.len() >= 7 || (days.len() > 1 && regimens.iter().any(says_so))
}

/// That of the first day, or the mean of the first weeks.
fn amount(regimens: &[Regimen], is_weekly: bool, start: NaiveDate) -> Option<Extent<Quantity>> {
    let first = first_day(regimens, start);
    let lasts = |regimen: &Regimen| {
        super::same::last_day(regimen, start).is_none_or(|last| (last - first).num_days() >= i64::from(WEEKS * 7))
    };
    let (days, periods) = match is_weekly {
        true if regimens.iter().all(lasts) => (WEEKS * 7, WEEKS),
        true => (7, 1),
        false => (1, 1),
    };
    let mut needs = Vec::new();
    for regimen in regimens {
        needs.extend(Calendar::new(regimen, start, Zone::default()).supply(Window::new(first, days)).ok()?);
    }
    let [need] = &Need::sum(needs)[..] else { return None };
    let mean = |total: Amount| {
        let amount = Amount::new((total.decimal() / Decimal::from(periods)).round_dp(3))?.normalized();
        Some(Quantity { amount, unit: need.unit.clone() })
    };
    let (least, most) = (mean(need.min?)?, mean(need.max?)?);
    Some(match least.amount {
        amount if amount == most.amount => Extent::Exactly(most),
        amount if amount.is_zero() => Extent::UpTo(most),
        _ => Extent::Between(least, most),
    })
}

pub(super) fn amounts(
    sides: [&[Regimen]; 2],
    is_weekly: bool,
    start: NaiveDate,
    renderer: &Renderer,
) -> Result<Option<String>, TextError> {
    let [Some(before), Some(after)] = sides.map(|side| amount(side, is_weekly, start)) else { return Ok(None) };
    if before == after {
        return Ok(None);
    }
    let name = renderer.label(if is_weekly { Label::PerWeek } else { Label::PerDay })?;
    let value = format!("{} → {}", renderer.quantity(&before)?, renderer.quantity(&after)?);
    renderer.label(Label::Named { name: &name, value: &value }).map(Some)
}

impl Change {
    fn lines(&self, renderer: &Renderer) -> Result<Vec<String>, TextError> {
        let mut lines = Vec::new();
        if self.has_become_daily {
            lines.push(renderer.label(Label::NowDaily)?);
        }
        for (label, sentence) in [(Label::Before, &self.before), (Label::After, &self.after)] {
            match (self.kind, sentence) {
                (_, None) => {}
                (ChangeKind::Unchanged, _) if label == Label::Before => {}
                (ChangeKind::Unchanged | ChangeKind::Added, Some(sentence)) => lines.push(sentence.clone()),
                (_, Some(value)) => lines.push(renderer.label(Label::Named { name: &renderer.label(label)?, value })?),
            }
        }
        lines.extend(self.amounts.clone());
        Ok(lines)
    }
}

impl Diff {
    /// What is changed, new, stopped and the same, each under its heading.
    pub fn to_text(&self) -> Result<String, Error> {
        let renderer = crate::words::renderer(self.language)?;
        let mut blocks = Vec::new();
        for (kind, label) in [
            (ChangeKind::Changed, Label::Changed),
            (ChangeKind::Added, Label::Added),
            (ChangeKind::Removed, Label::Removed),
            (ChangeKind::Unchanged, Label::Unchanged),
        ] {
            let mut changes: Vec<_> = self.changes.iter().filter(|change| change.kind == kind).collect();
            changes.sort_by_key(|change| !change.has_become_daily);
            if !changes.is_empty() {
                let title = renderer.label(label)?;
                blocks.push(format!("{title}\n{}\n", "─".repeat(title.chars().count())));
            }
            for change in changes {
                let mut block = format!("{}\n", printable(&renderer.product(&change.product)?));
                for line in change.lines(&renderer)? {
                    block += &format!("  {}\n", printable(&line));
                }
                blocks.push(block);
            }
        }
        if blocks.is_empty() {
            blocks.push(renderer.label(Label::NoMedicaments)? + "\n");
        }
        Ok(blocks.join("\n"))
    }
}

impl Report for Diff {
    fn fields(&self) -> Value {
        let describe = |change: &Change| {
            object([
                ("medicament", change.product.label().into()),
                ("change", change.kind.name().into()),
                ("before", change.before.as_deref().into()),
                ("after", change.after.as_deref().into()),
                ("amounts", change.amounts.as_deref().into()),
                ("nowDaily", change.has_become_daily.into()),
            ])
        };
        object([("changes", self.changes.iter().map(describe).collect())])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}

serialize_as_report!(Diff);
