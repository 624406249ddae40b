//! Doses on named days of the week or the month.

use chmed_model::{
    Extent, Span, TimeUnit, Weekday,
    codes::Event,
    regimen::{Component, Days, Slot},
};

use super::schedule::{Frame, Intake, Times};
use crate::{
    catalog::Arg,
    words::{Text, Voice, say},
};

const WEEK: [Weekday; 7] =
    [Weekday::Mon, Weekday::Tue, Weekday::Wed, Weekday::Thu, Weekday::Fri, Weekday::Sat, Weekday::Sun];

impl Voice<'_> {
    pub(super) fn on_days(&self, cycle: Span, first: &Component, intakes: &[Intake<'_>], frame: Frame<'_>) -> Text {
        let days = &first.timing.days;
        let is_one_day = days.named() == 1;
        match intakes {
            [] => {
                let times = if is_one_day { Times::One } else { Times::Days };
                self.lead("rare", self.named_days(cycle, days, Some(None), frame), first, times, frame.act)
            }
            [(slot, component)] if is_one_day => {
                let schedule = self.named_days(cycle, days, Some(Some((*slot, component))), frame);
                self.lead("rare", schedule, first, Times::One, frame.act)
            }
            _ => {
                let schedule = self.named_days(cycle, days, None, frame);
                say!(self, "rare-timed", schedule = &schedule, intakes = &self.intakes(intakes, frame.act))
            }
        }
    }

    /// The period and the days. `single` is set where such a day has one intake, and holds its time if it has one.
    pub(super) fn named_days(
        &self,
        cycle: Span,
        days: &Days,
        single: Option<Option<Intake<'_>>>,
        frame: Frame<'_>,
    ) -> Text {
        let is_weekly = cycle == Span::new(1_u32, TimeUnit::Week);
        let every = || self.every(Extent::Exactly(cycle));
        if let (Days::OfWeek(named), true) = (days, is_weekly)
            && (named.len() > 1 || frame.has_siblings)
        {
            let (on, off): (Vec<_>, Vec<_>) = WEEK.into_iter().partition(|day| named.contains(day));
            let schedule = match off[..] {
                [] => self.every(Extent::Exactly(Span::DAY)),
                [day] => say!(self, "every-day-except", day = &self.weekday(day, "except")),
                _ if let [first, _, .., _, last] = on[..]
                    && on.windows(2).all(|pair| pair[0].succ() == pair[1]) =>
                {
                    say!(
                        self,
                        "every-day-from-to",
                        first = &self.weekday(first, "run"),
                        last = &self.weekday(last, "run")
                    )
                }
                _ => self.list(on.into_iter().map(|day| self.weekday(day, "every"))),
            };
            return self.at_time(schedule, days, single.flatten());
        }
        let on = self.at_time(self.days(days, true), days, single.flatten());
        if days.named() > 1 || frame.has_siblings {
            return say!(self, "cycle-and-days", cycle = &every(), days = &on);
        }
        let period = match single {
            Some(_) => self.once_in(cycle),
            None => self.one_day_in(cycle),
        };
        say!(self, "once-on-day", once = &self.only(period, cycle, frame), day = &on)
    }

    /// A weekday and a part of the day form one phrase.
    fn at_time(&self, on: Text, days: &Days, intake: Option<Intake<'_>>) -> Text {
        let Some((slot, component)) = intake else { return on };
        let when = self.when(slot, component);
        let part = match (days, slot, component.timing.offset) {
            (Days::OfWeek(_), Slot::Event(Event::Morning, None), None) => "morning",
            (Days::OfWeek(_), Slot::Event(Event::Noon, None), None) => "noon",
            (Days::OfWeek(_), Slot::Event(Event::Afternoon, None), None) => "afternoon",
            (Days::OfWeek(_), Slot::Event(Event::Evening, None), None) => "evening",
            _ => "other",
        };
        say!(self, "day-and-time", day = &on, when = &when, part = Arg::Key(part))
    }
}
