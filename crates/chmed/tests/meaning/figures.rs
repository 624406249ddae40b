use chmed::{Bounds, Format, ReadOptions, parse::Language};

/// Dose, times a day, amount a day, days and total.
fn figures(text: &str) -> String {
    let mut options = ReadOptions::default();
    options.from = Some(Format::Text(Language::English));
    let all = chmed::read_with(text, &options).unwrap().figures("2026-03-04".parse().unwrap());
    let own = all[0].clone().unwrap();
    let end = |end: Option<chmed::Amount>| end.map_or("?".into(), |amount| amount.to_string());
    let both = |Bounds { min, max }| if min == max { end(min) } else { format!("{}-{}", end(min), end(max)) };
    let days = own.days.map_or("?".into(), |days| days.to_string());
    [both(own.dose), both(own.times_per_day), both(own.per_day), days, both(own.total)].join(" | ")
}

#[test]
fn figures_are_those_worked_out_on_paper() {
    let cases = [
        ("10 mg twice a day for 7 days", "10 | 2 | 20 | 7 | 140"),
        ("1 tablet in the morning and half a tablet at night", "0.5-1 | 2 | 1.5 | ? | ?"),
        ("1-2 tablets 4 times a day when needed", "1-2 | 0-4 | 0-8 | ? | ?"),
        ("2 tablets every 4 hours when required, max 8 in 24 hours", "2 | 0-6 | 0-8 | ? | ?"),
        ("1 tablet every 4-6 hours", "1 | 4-6 | 4-6 | ? | ?"),
        ("1 tablet every 5 hours", "1 | 4.8 | 4.8 | ? | ?"),
        ("14 mg once a week on Monday", "14 | 0.142857 | 2 | ? | ?"),
        ("14 mg once a week for 4 weeks", "14 | 0.142857 | 2 | 28 | 56"),
        ("3 mg every other day", "3 | 0.5 | 1.5 | ? | ?"),
        ("1 tablet daily for 5-7 days", "1 | 1 | 1 | 7 | 5-7"),
        ("40 mg daily for 5 days then 20 mg daily for 5 days", "? | ? | ? | 10 | 300"),
        ("40 mg once daily for 5 days then 20 mg once daily for 5 days", "20-40 | ? | ? | 10 | 300"),
        ("40 mg daily", "? | ? | 40 | ? | ?"),
        ("1 tablet once a month", "1 | ? | ? | ? | ?"),
        ("1 tablet when needed", "1 | 0-? | 0-? | ? | ?"),
        ("twice a day", "? | 2 | ? | ? | ?"),
        ("1 tablet in the morning and 5 ml at night", "? | 2 | ? | ? | ?"),
    ];
    assert_eq!(cases.map(|(text, _)| (text, figures(text))), cases.map(|(text, right)| (text, right.to_owned())));
}
