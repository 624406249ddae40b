use chmed::{Assignment, Format, ScheduleOptions, Style, SupplyOptions, TextOptions};
use chmed_model::{Amount, Regimen};
use chmed_schedule::{Calendar, Window, Zone, first_difference, first_difference_by_day};
use proptest::prelude::*;

use crate::{
    START, generate, regimens, seeded,
    support::{convert, convert_read},
};

/// Those that hold the dosing of one medicament alone.
const FORMATS: [Format; 7] = [
    Format::Chmed23a,
    Format::Chmed16a,
    Format::FhirStu3,
    Format::FhirR4,
    Format::FhirR5,
    Format::FhirR6,
    Format::Erecepta,
];

fn notes(document: &serde_json::Value, to: Format) -> Vec<&'static str> {
    let mut options = chmed::ConvertOptions::default();
    options.start = Some(START);
    let converted = crate::support::read(document).convert(to, &options).unwrap();
    chmed::Report::findings(&converted).iter().map(|found| found.code()).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_conversion_keeps_the_intakes_or_is_refused(document in generate::any_format()) {
        let Some(mut source) = regimens(&document.to_string()) else { return Ok(()) };
        for regimen in &mut source {
            regimen.assume_start(START);
        }
        for format in FORMATS {
            let written = match convert(&document, format, |options| options.start = Some(START)) {
                Ok(written) => written,
                Err(refusal) => {
                    prop_assert!(refusal.contains("cannot-convert"), "{format}: {refusal}");
                    continue;
                }
            };
            let mut result = regimens(&written).unwrap_or_else(|| panic!("{format} is not sound: {written}"));
            // A scheme has no dates, so it begins when the source does.
            let own = source.iter().filter_map(Regimen::start).map(|start| start.local().date()).min().filter(|_| format == Format::Erecepta);
            for regimen in &mut result {
                regimen.assume_start(own.unwrap_or(START));
            }
            // CHMED16A says so where it has had to give times.
            let has_new_times = format == Format::Chmed16a && notes(&document, format).iter().any(|code| ["segments-as-times", "time-assumed"].contains(code));
            let compare = if has_new_times { first_difference_by_day } else { first_difference };
            let difference = compare(&source, &result, Window::new(START, 100)).unwrap();
            prop_assert_eq!(difference, None, "{}\n{}\n{}", format, document, written.split_whitespace().collect::<String>());
        }
    }

    #[test]
    fn with_loss_allowed_nothing_sound_is_refused(document in generate::any_format(), format in prop::sample::select(FORMATS.to_vec())) {
        prop_assume!(regimens(&document.to_string()).is_some());
        let written = convert(&document, format, |options| options.allow_loss = true).map_err(TestCaseError::fail)?;
        prop_assert!(regimens(&written).is_some(), "{written}");
    }

    #[test]
    fn the_supply_is_the_sum_of_the_intakes(document in generate::any_format(), days in 1..200_u32, cut in 0..200_u32) {
        for regimen in regimens(&document.to_string()).unwrap_or_default() {
            let (calendar, window) = (Calendar::new(&regimen, START, Zone::default()), Window::new(START, days));
            let intakes: Vec<_> = calendar.intakes(window).collect();
            prop_assert_eq!(calendar.count(window), Ok(intakes.len() as u64));
            prop_assert!(intakes.is_sorted_by_key(|intake| intake.date));

            let later = window.dates().nth((cut % days) as usize).unwrap();
            let jumped: Vec<_> = calendar.intakes(Window::new(later, days - cut % days)).collect();
            let walked = &intakes[intakes.partition_point(|intake| intake.date < later)..];
            prop_assert!(jumped == walked, "from {later}, {} intakes against {}: {document}", jumped.len(), walked.len());

            if !calendar.unscheduled().is_empty() || calendar.has_earlier_choice(window) || regimen.components().any(|component| !component.limits.is_empty()) {
                continue;
            }
            for need in calendar.supply(window).unwrap().iter().filter(|need| need.unit.is_some()) {
                let amounts = || intakes.iter().filter_map(|intake| intake.amount()).filter(|amount| need.has_unit(amount.last().unit.as_ref()));
                let least = amounts().try_fold(Amount::ZERO, |sum, amount| sum.checked_add(amount.low().map_or(Amount::ZERO, |low| low.amount)));
                let most = amounts().try_fold(Amount::ZERO, |sum, amount| sum.checked_add(amount.high()?.amount));
                let rounded = |amount: Option<Amount>| amount.map(|amount| amount.decimal().round_dp(4));
                prop_assert_eq!((rounded(need.min), rounded(need.max)), (rounded(least), rounded(most)));
            }
        }
    }

    #[test]
    fn no_input_causes_a_panic(document in generate::any_format(), at: prop::sample::Index, odd in prop::sample::select(vec![
        "0", "-1", "1e27", "79228162514264337593543950335", "0.0000000000000000000000000001", "2147483647", "null", "\"\"", "[]", "{}", "\"9999-12-31\"", "\"\\u001b\"",
    ])) {
        let text = document.to_string();
        let starts: Vec<_> = text.match_indices("\":").map(|(start, _)| start + 2).filter(|start| !text[*start..].starts_with(['{', '['])).collect();
        prop_assume!(!starts.is_empty());
        let start = *at.get(&starts);
        let changed = [&text[..start], odd, &text[start + text[start..].find([',', '}']).unwrap()..]].concat();
        let Ok(changed) = chmed::read(changed) else { return Ok(()) };
        let mut outputs: Vec<_> = FORMATS.iter().map(|format| convert_read(&changed, *format, |options| options.start = Some(START)).ok()).collect();
        let mut wording = TextOptions::default();
        for style in [Style::Patient, Style::Clinical] {
            wording.style = style;
            outputs.push(changed.listing(&wording).ok().map(|listing| listing.value));
        }
        let (mut days, mut stock) = (ScheduleOptions::default(), SupplyOptions::default());
        (days.days, stock.stocks) = (3, vec![Assignment::new(Some("#1"), 9_u32.into())]);
        outputs.push(changed.schedule(START, &days).and_then(|schedule| schedule.to_icalendar(&Default::default())).ok().map(|made| made.value));
        outputs.push(changed.supply(START, &stock).and_then(|supply| supply.to_text(None)).ok());
        prop_assert!(!outputs.iter().flatten().any(|output| output.contains('\x1b')));
    }
}
