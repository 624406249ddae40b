//! SNOMED CT's codes for frequencies, in `timing.code`.

use chmed_model::{Extent, Span, TimeUnit, codes::system::SNOMED, regimen::Timing, wire::Node};

use TimeUnit::{Day, Hour, Month, Week};

/// The code, the fewest and most times, and the shortest and longest period.
const FREQUENCIES: &[(&str, [u64; 2], [u32; 2], TimeUnit)] = &[
    ("229797004", [1, 1], [1, 1], Day),
    ("69620002", [1, 1], [1, 1], Day),
    ("229799001", [2, 2], [1, 1], Day),
    ("229798009", [3, 3], [1, 1], Day),
    ("307439001", [4, 4], [1, 1], Day),
    ("396107007", [1, 2], [1, 1], Day),
    ("396108002", [1, 3], [1, 1], Day),
    ("396109005", [1, 4], [1, 1], Day),
    ("396111001", [2, 4], [1, 1], Day),
    ("225768006", [1, 1], [1, 1], Hour),
    ("225750008", [1, 1], [2, 2], Hour),
    ("225753005", [1, 1], [3, 3], Hour),
    ("225756002", [1, 1], [4, 4], Hour),
    ("307468000", [1, 1], [6, 6], Hour),
    ("307469008", [1, 1], [8, 8], Hour),
    ("307470009", [1, 1], [12, 12], Hour),
    ("396125000", [1, 1], [24, 24], Hour),
    ("396126004", [1, 1], [36, 36], Hour),
    ("396131002", [1, 1], [48, 48], Hour),
    ("396143001", [1, 1], [72, 72], Hour),
    ("225752000", [1, 1], [2, 4], Hour),
    ("225754004", [1, 1], [3, 4], Hour),
    ("396127008", [1, 1], [3, 6], Hour),
    ("396139000", [1, 1], [6, 8], Hour),
    ("396140003", [1, 1], [8, 12], Hour),
    ("225760004", [1, 1], [2, 2], Day),
    ("225769003", [1, 1], [1, 1], Week),
    ("229800002", [2, 2], [1, 1], Week),
    ("307450003", [1, 1], [1, 1], Month),
];

fn extent<T: PartialEq>([low, high]: [T; 2]) -> Extent<T> {
    if low == high { Extent::Exactly(low) } else { Extent::Between(low, high) }
}

/// Puts the frequency in place of its code. One that disagrees with the stated frequency stays beside it.
pub fn apply_snomed(node: Node<'_>, timing: &mut Timing) {
    let codings =
        node.value["code"]["coding"].items().iter().filter(|coding| coding["system"].as_str() == Some(SNOMED));
    let mut known =
        codings.filter_map(|coding| FREQUENCIES.iter().find(|(code, ..)| coding["code"].as_str() == Some(code)));
    let Some((_, times, period, unit)) = known.next() else { return };
    let (frequency, period) = (extent(*times), extent(period.map(|amount| Span::new(amount, *unit))));
    let stated =
        (timing.frequency.unwrap_or(Extent::Exactly(1)), timing.period.map(|own| own.try_map(|span| span.stride())));
    let agrees = match timing.period {
        Some(_) => stated == (frequency, Some(period.try_map(|span| span.stride()))),
        None => timing.frequency.is_none_or(|own| own == frequency),
    };
    if agrees {
        (timing.frequency, timing.period, timing.code) = (Some(frequency), timing.period.or(Some(period)), None);
    } else {
        let message = "the timing code says something other than the frequency and period";
        node.child("code", &node.value["code"]).flag(&chmed_validate::rules::FREQUENCY_MISMATCH, message);
    }
}
