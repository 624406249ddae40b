//! Gives clock times to doses that `D` cannot hold, since `TT` has no others.

use std::num::NonZeroU32;

use chrono::TimeDelta;

use super::cycle::DAY;
use crate::{
    Span, TimeOfDay, TimeUnit,
    chmed23a::{Application, Cyclic, Detail, Dosage, Duration, TimedDosage},
    codes::DaySegment,
    wire::Extra,
};

const ONE_DAY: Duration = Duration { count: NonZeroU32::MIN, unit: TimeUnit::Day };

/// Changes details, and remembers what it had to assume.
pub struct Clock {
    pub segments: [TimeOfDay; 4],
    /// The time of day at which the posology starts, which a dose with no time of its own is taken at.
    pub start: Option<TimeOfDay>,
    pub has_used_segments: bool,
    pub has_assumed_time: bool,
}

fn at<At>(at: At, dosage: Dosage) -> Application<At> {
    Application { at, dosage, extra: Extra::default() }
}

fn times(applications: Vec<Application<TimeOfDay>>) -> TimedDosage {
    TimedDosage::Times { applications, extra: Extra::default() }
}

fn every_day(timed: TimedDosage) -> Detail {
    Detail::Cyclic(Cyclic { cycle: ONE_DAY, timed, per_cycle: None, extra: Extra::default() })
}

impl Clock {
    /// Gives each dose with no time one: that of the start, or else the morning.
    pub fn place(&mut self, detail: &mut Detail) {
        match detail {
            Detail::Single(single) => self.place_dose(&mut single.timed),
            Detail::Cyclic(cyclic) if cyclic.per_cycle.is_none_or(|times| times.get() == 1) => {
                let seconds = Span::from(cyclic.cycle).stride().map_or(0, |stride| stride.seconds);
                if seconds.is_multiple_of(DAY) {
                    self.place_dose(&mut cyclic.timed);
                } else if let (TimedDosage::DosageOnly { dosage, .. }, Some(start)) = (&cyclic.timed, self.start)
                    && DAY.is_multiple_of(seconds)
                    && DAY / seconds <= 48
                {
                    let time = |number: u64| start.time() + TimeDelta::seconds((number * seconds).cast_signed());
                    let mut all: Vec<_> =
                        (0..DAY / seconds).map(|number| at(time(number).into(), dosage.clone())).collect();
                    all.sort_by_key(|application| application.at);
                    *detail = every_day(times(all));
                }
            }
            Detail::Sequence(sequence) => {
                for inner in sequence.steps.iter_mut().filter_map(|step| step.detail.as_mut()) {
                    self.place(inner);
                }
            }
            _ => {}
        }
    }

    fn place_dose(&mut self, timed: &mut TimedDosage) {
        self.has_assumed_time |= matches!(timed, TimedDosage::DosageOnly { .. });
        match (&mut *timed, self.start) {
            (TimedDosage::DosageOnly { dosage, .. }, Some(start)) => *timed = times(vec![at(start, dosage.clone())]),
            (TimedDosage::DosageOnly { dosage, .. }, None) => {
                let applications = vec![at(DaySegment::Morning, dosage.clone())];
                *timed = TimedDosage::DaySegments { applications, extra: Extra::default() };
            }
            (TimedDosage::WeekDays { timed, .. }, _) => self.place_dose(timed),
            _ => {}
        }
    }

    /// Turns the parts of the day into their times.
    pub fn set(&mut self, detail: &mut Detail) {
        match detail {
            Detail::Daily(daily) => {
                let mut applications = Vec::new();
                for (time, amount) in self.segments.iter().zip(daily.doses).filter(|(_, amount)| !amount.is_zero()) {
                    applications.push(at(*time, Dosage::Simple { amount, extra: Extra::default() }));
                }
                self.has_used_segments = true;
                *detail = every_day(times(applications));
            }
            Detail::Single(single) => self.set_dose(&mut single.timed),
            Detail::Cyclic(cyclic) => self.set_dose(&mut cyclic.timed),
            Detail::Sequence(sequence) => {
                for inner in sequence.steps.iter_mut().filter_map(|step| step.detail.as_mut()) {
                    self.set(inner);
                }
            }
            Detail::FreeText(_) => {}
        }
    }

    fn set_dose(&mut self, timed: &mut TimedDosage) {
        match timed {
            TimedDosage::DaySegments { applications, .. } => {
                self.has_used_segments = true;
                let clocked = applications.iter().map(|own| at(self.segments[own.at as usize], own.dosage.clone()));
                *timed = times(clocked.collect());
            }
            TimedDosage::WeekDays { timed, .. } => self.set_dose(timed),
            _ => {}
        }
    }
}
