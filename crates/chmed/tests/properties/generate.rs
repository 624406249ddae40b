//! Documents as the specifications describe them, built as JSON so that they owe nothing to the readers.

use proptest::{collection::vec, option, prelude::*, sample::select};
use serde_json::{Value, json};

type Json = BoxedStrategy<Value>;

fn one_of(values: Value) -> Json {
    select(values.as_array().unwrap().clone()).boxed()
}

/// Merges objects, also those nested in them; `null` adds nothing.
pub fn merged(parts: impl IntoIterator<Item = Value>) -> Value {
    let mut all = json!({});
    for (key, value) in parts.into_iter().flat_map(|part| part.as_object().cloned().unwrap_or_default()) {
        all[&key] = if value.is_object() && all[&key].is_object() { merged([all[&key].take(), value]) } else { value };
    }
    all
}

fn maybe(key: &'static str, values: Value) -> Json {
    option::weighted(0.3, one_of(values))
        .prop_map(move |value| value.map_or(Value::Null, |value| json!({key: value})))
        .boxed()
}

fn days(most: u32) -> impl Strategy<Value = Vec<u32>> {
    proptest::sample::subsequence((1..=most).collect::<Vec<_>>(), 1..4).prop_shuffle()
}

fn amount() -> Json {
    one_of(json!([0.25, 0.5, 1, 1, 1.5, 2, 10]))
}

fn dosage() -> Json {
    prop_oneof![
        6 => amount().prop_map(|a| json!({"t": 1, "a": a})),
        1 => (0..3, 4..9, 1..50, 2..4).prop_map(|(from, to, du, unit)| json!({"t": 2, "aFrom": from, "aTo": to, "du": du, "duU": unit})),
        2 => (1..3, 3..6).prop_map(|(min, max)| json!({"t": 3, "aMin": min, "aMax": max})),
    ]
    .boxed()
}

fn within_day() -> Json {
    let times = vec((one_of(json!(["00:00:00", "08:00:00", "12:00:00", "20:30:00"])), dosage()), 1..4);
    prop_oneof![
        dosage().prop_map(|dose| json!({"t": 1, "do": dose})),
        times.prop_map(
            |all| json!({"t": 2, "ts": all.iter().map(|(at, dose)| json!({"dt": at, "do": dose})).collect::<Vec<_>>()})
        ),
        vec((1..5, dosage()), 1..4).prop_map(
            |all| json!({"t": 3, "ss": all.iter().map(|(at, dose)| json!({"s": at, "do": dose})).collect::<Vec<_>>()})
        ),
    ]
    .boxed()
}

fn step_detail() -> Json {
    let interval = (dosage(), 1..9).prop_map(|(dose, hours)| json!({"t": 6, "do": dose, "miDu": hours, "miDuU": 3}));
    let inner = || prop_oneof![5 => within_day(), 1 => interval.clone()];
    let timed = prop_oneof![
        4 => (one_of(json!([3, 4, 4, 4, 5, 6, 7])), inner()),
        2 => (days(7), inner()).prop_map(|(days, inner)| (json!(5), json!({"t": 4, "wds": days, "tdo": inner}))),
        1 => (days(28), inner()).prop_map(|(days, inner)| (json!(6), json!({"t": 5, "doms": days, "tdo": inner}))),
    ];
    prop_oneof![
        3 => vec(prop_oneof![Just(json!(0)), amount()], 4).prop_map(|doses| json!({"t": 1, "ds": doses})),
        1 => within_day().prop_map(|timed| json!({"t": 3, "tdo": timed})),
        6 => (timed, one_of(json!([1, 1, 1, 2, 8])), one_of(json!([1, 1, 1, 2, 3])))
            .prop_map(|((unit, timed), count, times)| json!({"t": 4, "cyDuU": unit, "cyDu": count, "tdo": timed, "tdpc": times})),
    ]
    .boxed()
}

/// A valid ChMed23A posology with a dose.
pub fn posology() -> Json {
    let detail = prop_oneof![8 => step_detail(), 1 => Just(json!({"t": 2, "text": "by the chart"}))];
    let step = |detail: Json| {
        (detail, 1..15, one_of(json!([3, 4, 4, 4, 5, 6])))
            .prop_map(|(detail, du, unit)| merged([detail, json!({"du": du, "duU": unit})]))
    };
    let dosed = |detail: Json| detail.prop_map(|detail| json!({"t": 1, "po": detail})).boxed();
    let other = step(prop_oneof![dosed(detail.boxed()), Just(json!({"t": 2}))].boxed());
    let sequence = (step(dosed(step_detail())), vec(other, 0..3), any::<prop::sample::Index>()).prop_map(
        |(first, mut steps, at)| {
            steps.insert(at.index(steps.len() + 1), first);
            json!({"t": 5, "sos": steps})
        },
    );
    let fields = vec![
        prop_oneof![2 => step_detail(), 1 => sequence].prop_map(|detail| json!({"po": detail})).boxed(),
        one_of(json!([{"unit": "Stk"}, {"unit": "tablet"}, {"unit": "ml"}, {"unit": "Pfl"}])),
        one_of(
            json!([{}, {}, {"dtFrom": "2026-01-31"}, {"dtFrom": "2026-02-02", "dtTo": "2026-03-15"}, {"dtFrom": "2026-02-02", "dtTo": "2026-02-11"}, {"dtTo": "2026-04-01"}, {"dtFrom": "2026-02-03T14:00:00+01:00"}]),
        ),
        maybe("inRes", json!([true, false])),
        maybe("relMeal", json!([1, 2, 3, 4, 5, 6, 7])),
        maybe("roa", json!(["20053000", "20066000", "77"])),
        maybe("moa", json!(["7", "11"])),
        maybe("appInstr", json!(["with water"])),
    ];
    fields.prop_map(merged).boxed()
}

fn ucum(value: impl Into<Value>, code: &str) -> Value {
    json!({"value": value.into(), "unit": code, "system": "http://unitsofmeasure.org", "code": code})
}

/// For each element of an R5 Dosage, values that all mean something else.
pub fn fhir_elements() -> Vec<Vec<Value>> {
    let repeat =
        |values: Value| values.as_array().unwrap().iter().map(|value| json!({"timing": {"repeat": value}})).collect();
    let each = |key: &str, values: Value| {
        values.as_array().unwrap().iter().map(|value| json!({key: value})).collect::<Vec<_>>()
    };
    let concept = |code: &str, display: &str| json!({"coding": [{"system": "http://snomed.info/sct", "code": code, "display": display}]});
    let ratio = |amount: u32, per: u32, unit| json!({"numerator": ucum(amount, "mg"), "denominator": ucum(per, unit)});
    let dose = ucum(5, "mg");
    vec![
        each(
            "doseAndRate",
            json!([
                [{"doseQuantity": dose}], [{"doseQuantity": ucum(0.5, "mg")}], [{"doseQuantity": ucum(5, "mL")}], [{"doseQuantity": ucum(5, "mg/kg")}], [{"doseQuantity": ucum(0, "mg")}],
                [{"doseRange": {"low": dose, "high": ucum(9, "mg")}}], [{"doseRange": {"low": dose}}], [{"doseRange": {"high": dose}}],
                [{"doseQuantity": dose, "rateQuantity": ucum(2, "mg/h")}], [{"doseQuantity": dose, "rateRatio": ratio(2, 3, "h")}],
                [{"rateRange": {"low": ucum(1, "mg/h"), "high": ucum(2, "mg/h")}}], [{"doseQuantity": dose}, {"doseQuantity": ucum(1, "mL")}],
            ]),
        ),
        repeat(json!([
            {"frequency": 3, "period": 1, "periodUnit": "d"}, {"frequency": 1, "period": 8, "periodUnit": "h"}, {"frequency": 6, "period": 1, "periodUnit": "wk"}, {"frequency": 1, "period": 2, "periodUnit": "d"},
            {"frequency": 2, "frequencyMax": 4, "period": 1, "periodUnit": "d"}, {"frequency": 1, "period": 4, "periodMax": 6, "periodUnit": "h"}, {"frequencyMax": 5, "period": 1, "periodUnit": "d"}, {"frequency": 1, "period": 1, "periodUnit": "mo"},
        ])),
        repeat(
            json!([{"boundsDuration": ucum(10, "d")}, {"boundsDuration": ucum(10, "wk")}, {"boundsRange": {"low": ucum(2, "d"), "high": ucum(10, "d")}}, {"boundsPeriod": {"start": "2026-02-02"}}, {"boundsPeriod": {"start": "2026-02-02", "end": "2026-02-20"}}]),
        ),
        repeat(
            json!([{"when": ["MORN"]}, {"when": ["MORN", "NOON", "EVE"]}, {"when": ["AC"]}, {"when": ["ACM"], "offset": 30}, {"when": ["ACM"], "offset": 45}, {"when": ["EVE.late"]}, {"when": ["IMD"]}, {"timeOfDay": ["08:00:00"]}, {"timeOfDay": ["08:00:00", "14:00:00", "20:00:30"]}]),
        ),
        repeat(json!([{"dayOfWeek": ["mon"]}, {"dayOfWeek": ["tue", "sat"]}])),
        repeat(json!([{"count": 12}, {"count": 7}, {"count": 7, "countMax": 9}])),
        vec![
            json!({"asNeeded": true}),
            json!({"asNeededFor": [concept("22253000", "Pain")]}),
            json!({"asNeeded": true, "asNeededFor": [concept("386661006", "Fever")]}),
            json!({"asNeededFor": [{"text": "cough"}, {"text": "itch"}]}),
        ],
        repeat(
            json!([{"duration": 20, "durationUnit": "min"}, {"duration": 20, "durationUnit": "h"}, {"duration": 20, "durationMax": 30, "durationUnit": "min"}]),
        ),
        each("timing", json!([{"event": ["2026-02-03"]}, {"event": ["2026-02-03", "2026-02-10T08:00:00+01:00"]}])),
        each("timing", json!([{"code": {"text": "on dialysis days"}}, {"code": {"coding": [{"code": "Q3H"}]}}])),
        each(
            "maxDosePerPeriod",
            json!([[ratio(20, 1, "d")], [ratio(30, 1, "d")], [ratio(20, 1, "d"), ratio(60, 1, "wk")]]),
        ),
        each("maxDosePerAdministration", json!([ucum(10, "mg"), ucum(1, "g")])),
        each("maxDosePerLifetime", json!([ucum(10, "g"), ucum(20, "g")])),
        each("route", json!([concept("26643006", "Oral route"), {"text": "by tube"}])),
        each("site", json!([concept("8966001", "Left eye"), {"text": "scalp"}])),
        each("method", json!([concept("417924000", "Apply"), {"text": "dab"}])),
        each(
            "additionalInstruction",
            json!([[concept("311504000", "With or after food")], [{"text": "shake"}, {"text": "chill"}]]),
        ),
        each("patientInstruction", json!(["sit upright", "a < b & \"c\"\n\tnext"])),
    ]
}

/// A choice for each of [`fhir_elements`]. The first few are common, so that many dosages can be converted.
pub fn fhir_choices() -> impl Strategy<Value = Vec<Option<Value>>> {
    let weight = |index| [0.95, 0.7, 0.5, 0.3, 0.15, 0.15, 0.15].get(index).copied().unwrap_or(0.05);
    let choice = |(index, values): (usize, Vec<Value>)| {
        option::weighted(weight(index), prop_oneof![Just(values[0].clone()), select(values)])
    };
    fhir_elements().into_iter().enumerate().map(choice).collect::<Vec<_>>()
}

pub fn fhir() -> Json {
    let extended = json!({"patientInstruction": "note", "_patientInstruction": {"id": "a", "extension": [{"url": "https://clinic.example/x", "valueDecimal": 1.5}]}});
    let entry = (fhir_choices(), option::weighted(0.1, Just(extended)))
        .prop_map(|(choices, extended)| merged(choices.into_iter().flatten().chain(extended)))
        .boxed();
    let numbered = |(mut entries, rise): (Vec<Value>, usize)| {
        let is_several = entries.len() > 1;
        entries
            .iter_mut()
            .enumerate()
            .filter(|_| is_several)
            .for_each(|(index, entry)| entry["sequence"] = json!(1 + index * rise));
        json!({"dosage": entries})
    };
    (prop_oneof![vec(entry.clone(), 1), vec(entry, 2..4)], 0..2_usize)
        .prop_map(numbered)
        .prop_filter("empty", |part| part["dosage"][0] != json!({}))
        .boxed()
}

pub fn chmed16a() -> Json {
    let time = (
        0..100_u32,
        one_of(
            json!([{"DoFrom": 1}, {"DoFrom": 0.5}, {"DoFrom": 1, "DoTo": 2}, {"DoFrom": 1, "DoTo": 2, "Du": 600}, {"DoFrom": 2, "A": 2, "MA": 6}]),
        ),
    );
    let cycle = (select(vec![28_800_u32, 86_400, 86_400, 129_600, 259_200, 604_800]), vec(time, 1..4)).prop_map(|(cycle, times)| {
        json!({"CyDu": cycle, "TT": times.into_iter().map(|(share, dose)| merged([json!({"Off": cycle / 3600 * (share / 10) / 10 * 3600}), dose])).collect::<Vec<_>>()})
    });
    let doses = vec(prop_oneof![Just(json!(0)), amount()], 1..5).prop_map(|doses| json!({"D": doses}));
    let posology = (prop_oneof![cycle, doses], maybe("InRes", json!([0, 1])), maybe("DtTo", json!(["2026-03-01"])));
    let posology =
        posology.prop_map(|(dosing, reserve, end)| merged([json!({"DtFrom": "2026-02-04"}), dosing, reserve, end]));
    vec(posology, 1..3).prop_map(|all| json!({"Unit": "STK", "Pos": all})).boxed()
}

pub fn erecepta() -> Json {
    let tablets = |amount: Value| json!({"quantity": amount, "unit": "tabl."});
    let dose = move || prop_oneof![4 => amount().prop_map(move |a| json!({"doseQuantity": tablets(a)})), 1 => Just(json!({"doseRange": {"low": tablets(json!(1)), "high": tablets(json!(2))}}))];
    let time = |values: Value| one_of(values).prop_map(|time| json!({"quantity": time[0], "unit": time[1]}));
    let when = one_of(
        json!([[{"code": "MORN"}], [{"code": "NOON"}], [{"code": "EVE"}, {"code": "ICV"}], [{"code": "MORN"}, {"code": "ACM"}], [{"code": "HS"}]]),
    );
    let dosing = prop_oneof![
        (dose(), 1..4, time(json!([[24, "h"], [1, "d"], [8, "h"], [2, "d"], [1, "wk"]]))).prop_map(|(dose, frequency, period)| merged([dose, json!({"frequency": frequency, "period": period})])),
        vec((when, dose()), 1..3).prop_map(|parts| json!({"period": {"quantity": 1, "unit": "d"}, "dosage": parts.into_iter().map(|(when, dose)| merged([json!({"when": when}), dose])).collect::<Vec<_>>()})),
        Just(json!({"period": {"quantity": 24, "unit": "h"}, "doseQuantity": tablets(json!(0))})),
    ];
    let sequence = (dosing, time(json!([[1, "d"], [5, "d"], [2, "wk"], [1, "mo"], [36, "h"]])))
        .prop_map(|(dosing, duration)| merged([dosing, json!({"duration": duration})]));
    (vec(sequence, 1..4), 0..3)
        .prop_map(|(sequences, repeats)| json!({"dosage": sequences, "dosageRepeat": repeats}))
        .boxed()
}

pub fn any_format() -> Json {
    prop_oneof![3 => posology(), 1 => vec(posology(), 2).prop_map(Value::from), 3 => fhir(), 2 => chmed16a(), 2 => erecepta()].boxed()
}

/// A posology of the kinds that are prescribed every day: no ramps, odd cycles or contradictions.
pub fn plain_posology() -> Json {
    let dose = || amount().prop_map(|a| json!({"t": 1, "a": a}));
    let segments = (days(4), vec(dose(), 3)).prop_map(|(at, doses)| json!({"t": 3, "ss": at.iter().zip(doses).map(|(at, dose)| json!({"s": at, "do": dose})).collect::<Vec<_>>()}));
    let alone = || dose().prop_map(|dose| json!({"t": 1, "do": dose}));
    let in_day = prop_oneof![alone(), segments].boxed();
    let cyclic = |unit: u32, count: u32, times: u32, timed| json!({"t": 4, "cyDuU": unit, "cyDu": count, "tdpc": times, "tdo": timed});
    let daily = prop_oneof![
        (amount(), vec(prop_oneof![Just(json!(0)), amount()], 3))
            .prop_map(|(first, rest)| json!({"t": 1, "ds": [first, rest[0], rest[1], rest[2]]})),
        (alone(), 1..5_u32).prop_map(move |(timed, times)| cyclic(4, 1, times, timed)),
    ]
    .boxed();
    let detail = prop_oneof![
        3 => daily.clone(),
        1 => (in_day.clone(), 2..15_u32).prop_map(move |(timed, days)| cyclic(4, days, 1, timed)),
        1 => (in_day, days(7)).prop_map(move |(timed, days)| cyclic(5, 1, 1, json!({"t": 4, "wds": days, "tdo": timed}))),
        1 => (alone(), 4..13_u32).prop_map(move |(timed, hours)| cyclic(3, hours, 1, timed)),
        1 => vec((daily, 1..15), 2..4).prop_map(|steps| json!({"t": 5, "sos": steps.iter().map(|(po, du)| json!({"t": 1, "po": po, "du": du, "duU": 4})).collect::<Vec<_>>()})),
    ];
    let fields = vec![
        maybe("dtFrom", json!(["2026-02-02"])),
        maybe("dtTo", json!(["2026-04-20"])),
        maybe("relMeal", json!([1, 2, 3, 4])),
        maybe("roa", json!(["20053000", "20066000"])),
        maybe("inRes", json!([true, false])),
    ];
    (detail, one_of(json!(["tablet", "Stk", "ml", "mg", "gtt"])), fields)
        .prop_map(|(detail, unit, fields)| merged([json!({"po": detail, "unit": unit})].into_iter().chain(fields)))
        .boxed()
}
