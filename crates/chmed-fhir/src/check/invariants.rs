//! The invariants of the types that a dosage is made of. They are the same in every version that has the elements.

use chmed_model::{Period, TimeUnit, codes::system::UCUM, json::Value, wire::Node};

use crate::{
    extensions::{self, Meaning},
    read::values,
    rules,
};

/// `key` is the name under which the object stands in its parent.
pub fn check(node: Node<'_>, type_name: &str, key: &str) {
    let value = node.value;
    let has = |key: &str| !value[key].is_blank();
    if value.members().iter().all(|member| member.key() == "id") {
        return node.flag(&rules::ELE_1, "this element is empty");
    }
    match type_name {
        "TimingRepeat" => repeat(node),
        "Dosage" if value["asNeeded"].as_bool() == Some(false) && has("asNeededFor") => {
            node.flag(&rules::DOS_1, "`asNeededFor` is given, but `asNeeded` is false");
        }
        "Range" => {
            if let Some((low, high)) = values::plain_quantity(&value["low"]).zip(values::plain_quantity(&value["high"]))
                && low.in_unit_of(&high).is_some_and(|low| low > high.amount)
            {
                node.flag(&rules::RNG_2, format!("{low} is above {high}"));
            }
        }
        "Ratio" if has("numerator") != has("denominator") => {
            node.flag(&rules::RAT_1, "a ratio needs both `numerator` and `denominator`")
        }
        "Period" => {
            let moment = |key: &str| value[key].as_str()?.parse().ok();
            if (Period { start: moment("start"), end: moment("end") }).is_reversed() {
                node.flag(&rules::PER_1, "`end` is before `start`");
            }
        }
        "Quantity" | "Duration" => quantity(node, type_name, key),
        "Extension" => {
            if has("extension")
                == value.members().iter().any(|member| member.key().trim_start_matches('_').starts_with("value"))
            {
                node.flag(&rules::EXT_1, "an extension needs either a value or extensions");
            }
            // The parts of a nested extension have bare names. What stands on a period of use is read with it.
            let is_known = matches!(
                extensions::meaning(value),
                Meaning::Own
                    | Meaning::Harmless
                    | Meaning::RampEnd
                    | Meaning::LeastGap
                    | Meaning::DurationOfUse
                    | Meaning::PeriodCondition
                    | Meaning::Backport("asNeededFor" | "maxDosePerPeriod")
            );
            if let Some(url) = value["url"].as_str().filter(|url| key == "extension" && url.contains(':') && !is_known)
            {
                node.flag(&rules::UNKNOWN_EXTENSION, format!("the extension {url} is kept, but not said"));
            }
        }
        _ => {}
    }
}

fn quantity(node: Node<'_>, type_name: &str, key: &str) {
    let value = node.value;
    if !value["code"].is_blank() && value["system"].is_blank() {
        node.flag(&rules::QTY_3, "the unit has a `code` but no `system`");
    }
    let is_simple = matches!(
        key,
        "doseQuantity" | "rateQuantity" | "low" | "high" | "maxDosePerAdministration" | "maxDosePerLifetime"
    );
    if is_simple && !value["comparator"].is_blank() {
        node.flag(&rules::SQTY_1, format!("`{key}` takes no `comparator`"));
    }
    let is_time = value["code"].as_str().is_some_and(|code| TimeUnit::from_code(code).is_some() || code == "ms");
    if type_name == "Duration"
        && !value["value"].is_blank()
        && !(is_time && value["system"].as_str().is_none_or(|system| system == UCUM))
    {
        node.flag(&rules::DRT_1, "this duration has no UCUM code of time");
    }
}

fn repeat(node: Node<'_>) {
    let value = node.value;
    let has = |key: &str| !value[key].is_blank();
    let is_negative = |key: &str| {
        value[key].as_number().is_some_and(|digits| digits.starts_with('-'))
            && value[key].as_decimal().is_some_and(|number| !number.is_zero())
    };
    let is_meal = |event: &Value| matches!(event.as_str(), Some("C" | "CM" | "CD" | "CV"));
    let breaches = [
        (has("duration") && !has("durationUnit"), &rules::TIM_1, "duration", "`duration` has no `durationUnit`"),
        (has("period") && !has("periodUnit"), &rules::TIM_2, "period", "`period` has no `periodUnit`"),
        (is_negative("duration"), &rules::TIM_4, "duration", "`duration` is negative"),
        (is_negative("period"), &rules::TIM_5, "period", "`period` is negative"),
        (has("periodMax") && !has("period"), &rules::TIM_6, "periodMax", "`periodMax` has no `period`"),
        (has("durationMax") && !has("duration"), &rules::TIM_7, "durationMax", "`durationMax` has no `duration`"),
        (has("countMax") && !has("count"), &rules::TIM_8, "countMax", "`countMax` has no `count`"),
        (
            has("offset") && (!has("when") || value["when"].items().iter().any(is_meal)),
            &rules::TIM_9,
            "offset",
            "`offset` needs a `when` other than C, CM, CD and CV",
        ),
        (has("timeOfDay") && has("when"), &rules::TIM_10, "timeOfDay", "`timeOfDay` stands beside `when`"),
    ];
    for (_, rule, key, message) in breaches.into_iter().filter(|(is_breached, ..)| *is_breached) {
        node.child(key, &value[key]).flag(rule, message);
    }
}
