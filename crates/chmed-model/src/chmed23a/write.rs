//! The JSON form of the posology types.

use super::{
    Application, Detail, Dosage, Duration, Posology, SequenceStep, TimedDosage,
    codes::{DosageKind, StepKind},
    read_dosage, read_posology,
};
use crate::{
    json::Value,
    wire::{Node, Wire},
};

fn typed(kind: impl Wire) -> Value {
    Value::object().with("t", kind.to_value())
}

fn with_duration(object: Value, count: &str, unit: &str, duration: Duration) -> Value {
    object.with(unit, duration.unit.to_value()).with(count, duration.count.get())
}

impl Wire for Posology {
    fn read(node: Node<'_>) -> Option<Self> {
        node.sound(|| read_posology::posology(node))
    }

    fn to_value(&self) -> Value {
        let object = Value::object()
            .with("dtFrom", self.bounds.start.as_ref())
            .with("dtTo", self.bounds.end.as_ref())
            .with("po", self.detail.to_value())
            .with("relMeal", self.meal.map(|meal| meal.code()))
            .with("inRes", self.in_reserve)
            .with("roa", self.route.as_deref())
            .with("moa", self.method.as_deref())
            .with("unit", self.unit.as_deref())
            .with("appInstr", self.instruction.as_deref());
        self.extra.write_into(object)
    }
}

impl Wire for Detail {
    fn read(node: Node<'_>) -> Option<Self> {
        node.sound(|| read_posology::detail(node))
    }

    fn to_value(&self) -> Value {
        let object = typed(self.kind());
        match self {
            Self::Daily(daily) => daily.extra.write_into(object.with("ds", Value::from_iter(daily.doses))),
            Self::FreeText(free) => free.extra.write_into(object.with("text", free.text.as_str())),
            Self::Single(single) => single.extra.write_into(object.with("tdo", single.timed.to_value())),
            Self::Cyclic(cyclic) => cyclic.extra.write_into(
                with_duration(object, "cyDu", "cyDuU", cyclic.cycle)
                    .with("tdo", cyclic.timed.to_value())
                    .with("tdpc", cyclic.per_cycle.map(|times| times.get())),
            ),
            Self::Sequence(sequence) => {
                sequence.extra.write_into(object.with("sos", Value::from_iter(sequence.steps.iter().map(step))))
            }
        }
    }
}

fn step(step: &SequenceStep) -> Value {
    let object = match &step.detail {
        Some(detail) => typed(StepKind::Posology).with("po", detail.to_value()),
        None => typed(StepKind::Pause),
    };
    step.extra.write_into(with_duration(object, "du", "duU", step.length))
}

impl Wire for TimedDosage {
    fn read(node: Node<'_>) -> Option<Self> {
        node.sound(|| read_dosage::timed_dosage(node, &|_, _| {}))
    }

    fn to_value(&self) -> Value {
        let object = typed(self.kind());
        match self {
            Self::DosageOnly { dosage, extra } => extra.write_into(object.with("do", dosage.to_value())),
            Self::Times { applications, extra } => {
                extra.write_into(object.with("ts", list(applications, "dt", |time| time.into())))
            }
            Self::DaySegments { applications, extra } => {
                extra.write_into(object.with("ss", list(applications, "s", |segment| segment.to_value())))
            }
            Self::WeekDays { days, timed, extra } => extra.write_into(
                object.with("wds", Value::from_iter(days.iter().map(Wire::to_value))).with("tdo", timed.to_value()),
            ),
            Self::DaysOfMonth { days, timed, extra } => extra.write_into(
                object.with("doms", Value::from_iter(days.iter().map(|day| day.get()))).with("tdo", timed.to_value()),
            ),
            Self::Interval { dosage, min_gap, extra } => {
                extra.write_into(with_duration(object.with("do", dosage.to_value()), "miDu", "miDuU", *min_gap))
            }
        }
    }
}

fn list<At: Copy>(applications: &[Application<At>], key: &str, write: fn(At) -> Value) -> Value {
    let one = |Application { at, dosage, extra }: &Application<At>| {
        extra.write_into(Value::object().with(key, write(*at)).with("do", dosage.to_value()))
    };
    applications.iter().map(one).collect()
}

impl Wire for Dosage {
    fn read(node: Node<'_>) -> Option<Self> {
        node.sound(|| read_dosage::dosage(node))
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Simple { amount, extra } => extra.write_into(typed(DosageKind::Simple).with("a", *amount)),
            Self::FromTo { from, to, over, extra } => {
                let object = typed(DosageKind::FromTo).with("aFrom", *from).with("aTo", *to);
                extra.write_into(with_duration(object, "du", "duU", *over))
            }
            Self::Range { min, max, extra } => {
                extra.write_into(typed(DosageKind::Range).with("aMin", *min).with("aMax", *max))
            }
        }
    }
}
