//! Writes regimens as CHMED16A medicaments. It goes through ChMed23A, which has already turned lengths into dates.

use super::{
    Document, Medicament,
    clock::Clock,
    elexis, route,
    write_posologies::{Misfit, is_pause, time_of_day, with_times},
};
use crate::{
    Diagnostic, Error, Outcome, Regimen, Span, TimeOfDay,
    chmed23a::{self, Detail},
    codes::{DaySegment, Method},
    regimen::{Aspect, Directions, Timing},
    rules,
    wire::Entry,
};

/// What the writer needs from its caller.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Writing<'a> {
    /// Puts into words the directions that CHMED16A has no codes for, such as meals and methods.
    pub words: &'a dyn Fn(&Directions) -> String,
    /// Says a dosage. Where `D` does not hold it, that goes into `AppInstr` as `[Dosis: …]`, which Elexis reads.
    pub sentence: Option<&'a dyn Fn(&Regimen) -> String>,
    /// The times of morning, noon, evening and night, for what is not the same every day.
    pub segments: [TimeOfDay; 4],
}

impl<'a> Writing<'a> {
    /// With no sentences, and the times of CHMED16A's own layout.
    pub fn new(words: &'a dyn Fn(&Directions) -> String) -> Self {
        Self { words, sentence: None, segments: std::array::from_fn(|index| DaySegment::ALL[index].usual_time()) }
    }
}

impl std::fmt::Debug for Writing<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Writing").field("segments", &self.segments).finish_non_exhaustive()
    }
}

impl Document {
    /// The medicament that means these regimens, or an array where they differ in unit, route or instruction.
    ///
    /// CHMED16A has no codes for meals and methods, so `words` puts such directions into words for `AppInstr`.
    pub fn from_regimens(regimens: &[&Regimen], words: &dyn Fn(&Directions) -> String) -> Result<Outcome<Self>, Error> {
        Self::from_regimens_with(regimens, &Writing::new(words))
    }

    /// Like [`from_regimens`](Self::from_regimens), with sentences or other times.
    pub fn from_regimens_with(regimens: &[&Regimen], writing: &Writing<'_>) -> Result<Outcome<Self>, Error> {
        Ok(medicaments(&Medicament::default(), regimens, false, writing)?.map(|medicaments| {
            match <[Medicament; 1]>::try_from(medicaments) {
                Ok([one]) => Self::Medicament(one.into()),
                Err(several) => Self::Medicaments(several.into_iter().map(Entry::Sound).collect()),
            }
        }))
    }
}

/// Copies of `base` with the dosing filled in.
pub(super) fn medicaments(
    base: &Medicament,
    regimens: &[&Regimen],
    is_prescription: bool,
    writing: &Writing<'_>,
) -> Result<Outcome<Vec<Medicament>>, Error> {
    let (mut written, mut diagnostics): (Vec<Medicament>, _) = (Vec::new(), Vec::new());
    let renamed = |found: Vec<Diagnostic>| {
        found
            .into_iter()
            .map(|found| {
                Diagnostic::new(
                    found.rule(),
                    found.path(),
                    found.message().replace("ChMed23A", "CHMED16A").replace("appInstr", "AppInstr"),
                )
            })
            .collect::<Vec<_>>()
    };
    for regimen in regimens {
        let open_reserve = as_daily_reserve(regimen);
        let pivot = chmed23a::Posology::from_regimen(open_reserve.as_ref().unwrap_or(regimen))
            .map_err(|refusal| renamed(refusal.into_diagnostics()))?;
        diagnostics.extend(renamed(pivot.diagnostics));
        for source in &pivot.value {
            let start = source.bounds.start.as_ref().and_then(time_of_day).map(Into::into);
            let mut clock =
                Clock { segments: writing.segments, start, has_used_segments: false, has_assumed_time: false };
            let mut posologies = with_times(source, is_prescription, &mut clock).map_err(|misfit| match misfit {
                Misfit::NoClock => regimen.origin.flag(
                    Aspect::Dose,
                    &rules::CANNOT_CONVERT,
                    "CHMED16A cannot hold these doses without inventing their days or times",
                ),
                Misfit::Dosing(what) => {
                    regimen.origin.flag(Aspect::Dose, &rules::CANNOT_CONVERT, format!("CHMED16A cannot hold {what}"))
                }
                Misfit::Start => regimen.origin.flag(
                    Aspect::Bounds,
                    &rules::START_NEEDED,
                    "CHMED16A counts from `DtFrom`, and this dosage has no start date",
                ),
            })?;
            diagnostics.extend(assumptions(regimen, &clock));
            for time in
                posologies.iter_mut().flat_map(|posology| &mut posology.taking_times).filter_map(Entry::sound_mut)
            {
                time.maximum.take_if(|_| open_reserve.is_some());
            }
            let is_free_text = regimen.components().any(|component| component.text.is_some());
            let medicament = described(base, source, writing, is_free_text, &mut |message| {
                diagnostics.push(regimen.origin.flag(Aspect::Whole, &rules::MOVED_TO_TEXT, message))
            });
            // Zeros are a pause only beside the doses of their own medicament.
            let is_bare_pause = is_pause(&source.detail) && medicament.instruction.is_none();
            let is_same = |last: &&mut Medicament| {
                let has_same_directions =
                    (&last.instruction, &last.route) == (&medicament.instruction, &medicament.route);
                !is_prescription && last.unit == medicament.unit && (has_same_directions || is_bare_pause)
            };
            match written.last_mut().filter(is_same) {
                Some(last) => last.posologies.extend(posologies.into_iter().map(Entry::Sound)),
                None => written
                    .push(Medicament { posologies: posologies.into_iter().map(Entry::Sound).collect(), ..medicament }),
            }
        }
    }
    if let (true, [.., regimen]) = (is_prescription && written.len() > 1, regimens) {
        return Err(regimen
            .origin
            .flag(
                Aspect::Whole,
                &rules::CANNOT_CONVERT,
                "a CHMED16A prescription cannot hold several posologies for one medicament",
            )
            .into());
    }
    if let Some(sentence) = writing.sentence {
        for medicament in &mut written {
            say_taking_times(medicament, sentence);
        }
    }
    diagnostics.dedup();
    Ok(Outcome { value: if written.is_empty() { vec![base.clone()] } else { written }, diagnostics })
}

fn assumptions(regimen: &Regimen, clock: &Clock) -> Option<Diagnostic> {
    let [morning, noon, evening, night] = clock.segments;
    if clock.has_assumed_time {
        let time = if clock.start.is_some() { "that of its start" } else { "the morning" };
        Some(regimen.origin.flag(
            Aspect::Dose,
            &rules::TIME_ASSUMED,
            format!("this dose has no time of day, and takes {time}"),
        ))
    } else if clock.has_used_segments {
        let message =
            format!("morning, noon, evening and night are written as {morning}, {noon}, {evening} and {night}");
        Some(regimen.origin.flag(Aspect::Dose, &rules::SEGMENTS_AS_TIMES, message))
    } else {
        None
    }
}

/// ChMed23A has no reserve dose without a limit. It gets one on the way, which is taken off again.
fn as_daily_reserve(regimen: &Regimen) -> Option<Regimen> {
    let mut limited = regimen.clone();
    let [step] = &mut limited.steps[..] else { return None };
    let [component] = &mut step.components[..] else { return None };
    if !regimen.is_reserve() || !component.is_unlimited_dose() || component.timing.count.is_some() {
        return None;
    }
    let Timing { frequency, period, .. } = Timing::every(1, Span::DAY);
    (component.timing.frequency, component.timing.period) = (frequency, period);
    let words = component.text.take().into_iter().chain(component.directions.instruction.take());
    component.directions.instruction = words.reduce(|all, part| format!("{all}; {part}"));
    Some(limited)
}

/// A program that reads no `TT` must not show the medicament without a dose.
fn say_taking_times(medicament: &mut Medicament, sentence: &dyn Fn(&Regimen) -> String) {
    let has_times = medicament.posologies.iter().filter_map(Entry::sound).any(|own| !own.taking_times.is_empty());
    if !has_times || medicament.instruction.as_deref().and_then(elexis::split).is_some() {
        return;
    }
    let bare = Medicament { instruction: None, route: None, ..medicament.clone() };
    let items = Document::Medicament(bare.into()).overview().items;
    let sentences: Vec<_> = items.iter().filter_map(crate::Item::regimen).map(sentence).collect();
    let dose = elexis::bracketed(&sentences.join("; "));
    medicament.instruction =
        Some(medicament.instruction.take().map_or(dose.clone(), |words| format!("{words} {dose}")));
}

/// The unit, route and instruction, which CHMED16A keeps on the medicament.
fn described(
    base: &Medicament,
    source: &chmed23a::Posology,
    writing: &Writing<'_>,
    is_free_text: bool,
    note: &mut dyn FnMut(String),
) -> Medicament {
    let mut uncoded = source.regimen().directions;
    let route = source
        .route
        .as_deref()
        .and_then(|edqm| route::write(edqm, source.method.as_deref().and_then(Method::from_code)));
    if let Some((_, says_method)) = route {
        uncoded.route = None;
        uncoded.method.take_if(|_| says_method);
    }
    let in_words = Some((writing.words)(&uncoded)).filter(|text| !text.is_empty());
    in_words.iter().for_each(|text| note(format!("\"{text}\" is moved to `AppInstr`")));
    let free_text = if let Detail::FreeText(free) = &source.detail { free.words() } else { None };
    let (dose, free_text) = match free_text {
        Some(text) if is_free_text && writing.sentence.is_some() => (Some(elexis::bracketed(&text)), None),
        text => (None, text),
    };
    let words = [free_text, in_words, source.instruction.clone()].into_iter().flatten();
    let words = words.reduce(|all, part| format!("{all}; {part}"));
    Medicament {
        unit: source.unit.clone().or(base.unit.clone()),
        route: route.map(|(code, _)| code.to_owned()),
        instruction: words.into_iter().chain(dose).reduce(|words, dose| format!("{words} {dose}")),
        ..base.clone()
    }
}
