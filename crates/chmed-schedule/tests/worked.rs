//! Values worked out on paper.
#![allow(clippy::unwrap_used)]

use chmed_model::{
    Amount, Extent, NaiveDate, Regimen, Span, TimeUnit,
    chmed23a::Posology,
    codes::Measure,
    regimen::{Component, Limits, Per, Quantity, Rate, Ratio, Step, Timing, Unit},
};
use chmed_schedule::{Calendar, ICalendar, Need, SegmentTimes, Stock, Unscheduled, Window, Zone, first_difference};

const ONE: &str = r#"{"t":1,"do":{"t":1,"a":1}}"#;

fn date(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn regimen(fields: &str, detail: &str) -> Regimen {
    format!(r#"{{{fields} "unit":"tablet","po":{detail}}}"#).parse::<Posology>().unwrap().regimen()
}

fn cyclic(count: u32, unit: u32, times: u32, timed: &str) -> String {
    format!(r#"{{"t":4,"cyDu":{count},"cyDuU":{unit},"tdpc":{times},"tdo":{timed}}}"#)
}

fn calendar(regimen: &Regimen, first: &str) -> Calendar {
    Calendar::new(regimen, date(first), Zone::default())
}

/// Each intake as `date time-or-event amount ..until`.
fn listed(regimen: &Regimen, first: &str, days: u32) -> Vec<String> {
    let calendar = calendar(regimen, first);
    let describe = |intake: chmed_schedule::Intake| {
        let when =
            intake.time().map(|time| format!(" {time}")).or(intake.event().map(|event| format!(" {}", event.code())));
        let until = intake.until.map(|until| format!(" ..{until}")).unwrap_or_default();
        format!("{}{} {}{until}", intake.date, when.unwrap_or_default(), intake.amount().unwrap().last().amount)
    };
    calendar.intakes(Window::new(date(first), days)).map(describe).collect()
}

fn need(regimen: &Regimen, days: u32) -> (Option<String>, Option<String>) {
    let needs = calendar(regimen, "2026-01-05").supply(Window::new(date("2026-01-05"), days)).unwrap();
    assert_eq!(needs.len(), 1);
    (needs[0].min.map(|min| min.to_string()), needs[0].max.map(|max| max.to_string()))
}

fn between(min: &str, max: &str) -> (Option<String>, Option<String>) {
    (Some(min.into()), Some(max.into()))
}

fn quantity(amount: u32, measure: Measure) -> Quantity {
    Quantity { amount: amount.into(), unit: Some(measure.into()) }
}

fn step(amount: u32, measure: Measure, timing: Timing) -> Step {
    Step::new(vec![Component::new(Some(quantity(amount, measure).into()), timing, Default::default())])
}

#[test]
fn a_clock_change_neither_adds_nor_drops_an_intake() {
    let nightly = regimen("", &cyclic(1, 4, 1, r#"{"t":2,"ts":[{"dt":"02:30","do":{"t":1,"a":1}}]}"#));
    assert_eq!(listed(&nightly, "2026-03-29", 1), ["2026-03-29 02:30:00 1"]);
    assert_eq!(listed(&nightly, "2026-10-25", 1), ["2026-10-25 02:30:00 1"]);
}

#[test]
fn months_are_added_to_the_start_and_clamped() {
    let monthly = regimen(r#""dtFrom":"2026-01-31","#, &cyclic(1, 6, 1, ONE));
    assert_eq!(listed(&monthly, "2026-02-01", 60), ["2026-02-28 1", "2026-03-31 1"]);
}

#[test]
fn nothing_comes_before_the_start_and_the_last_evening_is_included() {
    let bounded = regimen(r#""dtFrom":"2026-02-01","dtTo":"2026-02-01","#, r#"{"t":1,"ds":[0,0,1,2]}"#);
    assert_eq!(listed(&bounded, "2026-01-01", 31), [""; 0]);
    assert_eq!(listed(&bounded, "2026-01-01", 90), ["2026-02-01 EVE 1", "2026-02-01 NIGHT 2"]);
}

#[test]
fn a_sequence_begins_again() {
    let steps = r#"{"t":5,"sos":[{"t":1,"po":{"t":1,"ds":[0,0,0.5,0]},"du":2,"duU":4},{"t":2,"du":1,"duU":4},
        {"t":1,"po":{"t":1,"ds":[0,0,0.75,0]},"du":3,"duU":4},{"t":2,"du":1,"duU":4}]}"#;
    let expected = ["10 EVE 0.5", "11 EVE 0.5", "13 EVE 0.75", "14 EVE 0.75", "15 EVE 0.75", "17 EVE 0.5"]
        .map(|rest| format!("2024-01-{rest}"));
    assert_eq!(listed(&regimen(r#""dtFrom":"2024-01-10","#, steps), "2024-01-10", 8), expected);
    // 8 January 2025 is 364 days, or 52 rounds, later.
    assert_eq!(listed(&regimen(r#""dtFrom":"2024-01-10","#, steps), "2025-01-08", 4).len(), 3);
}

#[test]
fn a_taper_runs_once() {
    let daily = |(amount, days): (u32, u32)| {
        step(amount, Measure::Milligram, Timing::every(1, Span::DAY)).lasting(Span::new(days, TimeUnit::Day))
    };
    let taper = Regimen::new([(60, 4), (50, 1), (40, 1), (30, 1), (20, 1), (10, 1)].map(daily).to_vec());
    assert_eq!(calendar(&taper, "2026-01-05").course().unwrap().days(), 9);
    assert_eq!(need(&taper, 100), between("390", "390"));
    assert_eq!(listed(&taper, "2026-01-05", 100).last().unwrap(), "2026-01-13 10");
}

#[test]
fn named_days_fall_in_the_first_week_or_month_of_each_cycle() {
    let fortnightly =
        regimen(r#""dtFrom":"2026-01-07","#, &cyclic(2, 5, 1, &format!(r#"{{"t":4,"wds":[1,5],"tdo":{ONE}}}"#)));
    assert_eq!(
        listed(&fortnightly, "2026-01-01", 28),
        ["2026-01-09 1", "2026-01-12 1", "2026-01-23 1", "2026-01-26 1"]
    );
    let quarterly =
        regimen(r#""dtFrom":"2026-01-15","#, &cyclic(3, 6, 1, &format!(r#"{{"t":5,"doms":[1,20],"tdo":{ONE}}}"#)));
    assert_eq!(listed(&quarterly, "2026-01-01", 125), ["2026-01-20 1", "2026-02-01 1", "2026-04-20 1", "2026-05-01 1"]);
}

#[test]
fn no_day_is_invented() {
    assert_eq!(listed(&regimen("", &cyclic(1, 5, 2, ONE)), "2026-01-05", 7), ["2026-01-05 1 ..2026-01-11"; 2]);
}

#[test]
fn a_choice_of_days_is_neither_crowded_at_the_end_nor_forgotten_at_the_start() {
    let eight_days = regimen(r#""dtFrom":"2026-01-05","dtTo":"2026-01-12","#, &cyclic(1, 5, 3, ONE));
    assert_eq!(listed(&eight_days, "2026-01-12", 7), ["2026-01-12 1 ..2026-01-12"]);
    assert_eq!(need(&regimen(r#""dtFrom":"2026-01-01","#, &cyclic(1, 6, 3, ONE)), 21), between("0", "3"));
}

#[test]
fn a_monthly_step_from_the_31st_has_one_dose_a_month() {
    let steps = format!(r#"{{"t":5,"sos":[{{"t":1,"du":1,"duU":6,"po":{}}}]}}"#, cyclic(1, 6, 1, ONE));
    assert_eq!(
        listed(&regimen(r#""dtFrom":"2026-01-31","#, &steps), "2026-02-01", 89),
        ["02-28", "03-31", "04-30"].map(|day| format!("2026-{day} 1"))
    );
}

#[test]
fn a_single_reserve_dose_may_be_taken_on_any_day() {
    assert_eq!(
        need(&regimen(r#""dtFrom":"2026-01-01","inRes":true,"#, &format!(r#"{{"t":3,"tdo":{ONE}}}"#)), 30),
        between("0", "1")
    );
}

#[test]
fn hours_count_from_the_start_on_the_patients_clock() {
    let every_ten_hours = regimen(r#""dtFrom":"2026-07-01T06:00:00Z","#, &cyclic(10, 3, 1, ONE));
    assert_eq!(
        listed(&every_ten_hours, "2026-07-01", 2),
        ["01 08", "01 18", "02 04", "02 14"].map(|time| format!("2026-07-{time}:00:00 1"))
    );
    assert_eq!(calendar(&every_ten_hours, "2026-07-01").notes(), []);
    assert_eq!(calendar(&regimen("", &cyclic(10, 3, 1, ONE)), "2026-07-01").notes()[0].code(), "hours-from-midnight");
}

#[test]
fn a_count_begins_with_the_first_intake_after_the_start() {
    let mut twice_daily = regimen(r#""dtFrom":"2026-01-05T14:00:00+01:00","#, r#"{"t":1,"ds":[1,0,1,0]}"#);
    twice_daily.components_mut().for_each(|component| component.timing.count = Some(Extent::Exactly(4)));
    assert_eq!(
        listed(&twice_daily, "2026-01-05", 9),
        ["05 EVE", "06 MORN", "06 EVE", "07 MORN"].map(|slot| format!("2026-01-{slot} 1"))
    );
}

#[test]
fn eighty_tablets_at_two_every_three_days_cover_forty_intakes() {
    let calendars = [calendar(&regimen("", &cyclic(3, 4, 1, r#"{"t":1,"do":{"t":1,"a":2}}"#)), "2026-01-01")];
    let Stock::RunsOut { date: day, intakes, .. } = Stock::of(80_u32.into(), &calendars, date("2026-01-01")).unwrap()
    else {
        panic!()
    };
    // The 41st intake is 120 days after the first.
    assert_eq!((intakes, day), (40, date("2026-05-01")));
}

#[test]
fn a_range_of_periods_has_a_supply_but_no_times() {
    let mut timing = Timing::every(1, Span::DAY);
    timing.period = Some(Extent::Between(Span::new(2_u32, TimeUnit::Hour), Span::new(4_u32, TimeUnit::Hour)));
    let mut ranged = Regimen::new(vec![step(1, Measure::Tablet, timing)]);
    assert_eq!(need(&ranged, 1), between("6", "12"));
    assert_eq!(
        (listed(&ranged, "2026-01-05", 1).len(), calendar(&ranged, "2026-01-05").unscheduled()),
        (0, vec![Unscheduled::Range])
    );

    let mut limits = Limits::default();
    limits.per_period.push(Ratio { amount: quantity(8, Measure::Tablet), per: Per::Time(Span::DAY) });
    ranged.steps[0].components[0].limits = limits;
    assert_eq!(need(&ranged, 2), between("12", "16"));
}

#[test]
fn milligrams_are_never_counted_as_tablets() {
    let course = Regimen::new(vec![
        step(1000, Measure::Milligram, Timing::every(3, Span::DAY)).lasting(Span::new(7_u32, TimeUnit::Day)),
    ]);
    let tablets = regimen("", r#"{"t":1,"ds":[1,0,0,0]}"#);
    let needs = Need::sum(
        [&course, &tablets]
            .iter()
            .flat_map(|regimen| calendar(regimen, "2026-01-05").supply(Window::new(date("2026-01-05"), 30)).unwrap()),
    );
    let found: Vec<_> = needs.iter().map(|need| (need.max.unwrap(), need.unit.clone().unwrap())).collect();
    assert_eq!(
        found,
        [(Amount::from(21_000_u32), Unit::from(Measure::Milligram)), (30_u32.into(), Measure::Tablet.into())]
    );
}

#[test]
fn reserve_runs_from_zero_to_its_limits_and_free_text_is_unknown() {
    let interval = |times| {
        regimen(
            r#""inRes":true,"#,
            &cyclic(1, 4, times, r#"{"t":6,"do":{"t":3,"aMin":1,"aMax":2},"miDu":6,"miDuU":3}"#),
        )
    };
    assert_eq!(need(&interval(3), 10), between("0", "60"));
    assert_eq!(need(&interval(6), 10), between("0", "80"));
    assert_eq!(need(&regimen("", r#"{"t":2,"text":"by the chart"}"#), 10), (None, None));
}

#[test]
fn three_thirds_make_one() {
    assert_eq!(need(&regimen("", r#"{"t":1,"ds":[0.33333,0,0.66666,0]}"#), 30), between("30", "30"));
}

#[test]
fn an_infusion_needs_its_rate_times_its_duration() {
    let mut flow = quantity(50, Measure::Millilitre);
    flow.unit.as_mut().unwrap().per.push(Measure::Hour);
    let mut infusion = Component::new(None, Timing::every(2, Span::DAY), Default::default());
    (infusion.rate, infusion.duration) =
        (Some(Rate::Flow(Extent::Exactly(flow))), Some(Extent::Exactly(Span::new(90_u32, TimeUnit::Minute))));
    assert_eq!(need(&Regimen::new(vec![Step::new(vec![infusion.clone()])]), 3), between("450", "450"));
    (infusion.timing, infusion.duration) = Default::default();
    assert_eq!(need(&Regimen::new(vec![Step::new(vec![infusion])]), 2), between("2400", "2400"));
}

/// Walking there would take a billion steps, and this test would not end.
#[test]
fn the_window_is_reached_in_one_jump() {
    let every_second = regimen(r#""dtFrom":"1990-01-01","#, &cyclic(1, 1, 1, ONE));
    let flickering = regimen(
        r#""dtFrom":"1990-01-01","#,
        &format!(
            r#"{{"t":5,"sos":[{{"t":1,"po":{},"du":1,"duU":1}},{{"t":2,"du":1,"duU":1}}]}}"#,
            cyclic(1, 1, 1, ONE)
        ),
    );
    let decade = Window::new(date("2026-01-05"), 3653);
    for (regimen, second) in [(&every_second, "00:00:01"), (&flickering, "00:00:02")] {
        let calendar = calendar(regimen, "2026-01-05");
        assert_eq!(calendar.intakes(decade).nth(1).unwrap().time().unwrap().to_string(), second);
        assert!(calendar.count(decade).is_err());
    }
    assert_eq!(need(&every_second, 3650), between("315360000", "315360000"));
}

#[test]
fn the_first_difference_is_named() {
    let window = Window::new(date("2026-01-05"), 30);
    let daily = [regimen("", r#"{"t":1,"ds":[1,0,0,0]}"#)];
    let segments =
        regimen(r#""dtTo":"2026-01-09","#, &cyclic(1, 4, 1, r#"{"t":3,"ss":[{"s":1,"do":{"t":1,"a":1.0}}]}"#));
    let later = |dose| regimen(r#""dtFrom":"2026-01-10","#, &format!(r#"{{"t":1,"ds":[{dose},0,0,0]}}"#));
    assert_eq!(first_difference(&daily, &[segments.clone(), later(1)], window), Ok(None));
    let difference = first_difference(&daily, &[segments, later(2)], window).unwrap().unwrap();
    assert_eq!(
        difference.to_string(),
        "on 2026-01-10, the first has 1 tablet (morning) and the second has 2 tablet (morning)"
    );

    let reserve = |times| [regimen(r#""inRes":true,"#, &cyclic(1, 4, times, ONE))];
    assert_eq!(
        first_difference(&reserve(3), &reserve(4), window).unwrap().unwrap().left.unwrap(),
        "at most 3 tablet in 1 day"
    );
}

#[test]
fn an_icalendar_has_stable_uids_and_wall_clock_times() {
    let plan = regimen("", r#"{"t":1,"ds":[0,0,0,1]}"#);
    let export = |first, segments: &str| {
        let mut file = ICalendar::new(segments.parse::<SegmentTimes>().unwrap());
        calendar(&plan, first)
            .intakes(Window::new(date(first), 2))
            .for_each(|intake| file.add(&intake, "A", "A, B; C", "one\r\nEND:VEVENT"));
        file.to_string()
    };
    let (early, late) =
        (export("2026-01-05", "8:00,12:00,18:00,22:00"), export("2026-01-06", "08:00,12:00,18:00,00:30"));
    let uids = |file: &str| file.lines().filter(|line| line.starts_with("UID:")).map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(uids(&early)[1], uids(&late)[0]);
    assert!(early.contains("DTSTART:20260105T220000\r\n") && late.contains("DTSTART:20260107T003000\r\n"), "{early}");
    assert!(early.contains(r"SUMMARY:A\, B\; C"), "{early}");
    assert_eq!(early.matches("\nEND:VEVENT").count(), 2);
}
