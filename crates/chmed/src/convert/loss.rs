//! With loss allowed, what the target cannot hold becomes its whole sentence, never a structure that means something else.

use chmed_model::{
    Diagnostic, Error, Item, Regimen,
    chmed23a::Medication,
    regimen::{Component, Step},
    rules::WRITTEN_AS_TEXT,
    wire::Entry,
};

use super::route::Conversion;

fn note(path: &str, refusal: &Diagnostic) -> Diagnostic {
    Diagnostic::new(&WRITTEN_AS_TEXT, path, format!("{}; the dosage is written as a sentence", refusal.message()))
}

fn first_error(error: &Error) -> Option<&Diagnostic> {
    error.diagnostics().iter().find(|found| found.is_error())
}

impl Conversion<'_> {
    #[cfg(feature = "fhir")]
    pub(super) fn between_versions(
        &self,
        document: &chmed_fhir::Document,
        version: chmed_fhir::Version,
    ) -> Result<chmed_model::Outcome<chmed_fhir::Document>, Error> {
        let refusal = match document.to_version(version) {
            Err(refusal) if self.options.allow_loss => refusal,
            result => return result,
        };
        let (mut texts, mut notes) = (Vec::new(), Vec::new());
        let refused: std::collections::BTreeMap<_, _> =
            refusal.diagnostics().iter().filter(|found| found.is_error()).map(|found| (found.path(), found)).collect();
        for item in &document.overview().items {
            let cause = refused
                .range(&*format!("{}/", item.path)..)
                .next()
                .map(|(_, found)| *found)
                .filter(|found| found.is_within(&item.path));
            let replaced = item.regimen().zip(cause);
            notes.extend(replaced.map(|(_, cause)| note(&item.path, cause)));
            texts.push(replaced.map(|(regimen, _)| self.sentence(regimen)).transpose()?);
        }
        let mut converted = document.clone().with_free_texts(&texts).to_version(version)?;
        converted.diagnostics.append(&mut notes);
        Ok(converted)
    }

    /// The items, with a sentence in place of each regimen that the target refuses.
    pub(super) fn with_sentences(
        &self,
        items: &[Item],
        plan: Option<&Medication>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Item>, Error> {
        // One medicament is tried at a time, in an otherwise empty document of the same kind.
        let trial = plan.map(|plan| {
            let mut trial = Medication::default();
            (trial.kind, trial.medicaments) = (plan.kind, vec![Entry::Sound(Default::default())]);
            trial
        });
        let refusal = |items: &[Item]| {
            #[cfg(feature = "fhir")]
            if self.to == crate::Format::ChEmed {
                let mut faults = items.iter().filter_map(Item::regimen).map(chmed_fhir::Document::check_ch_emed);
                return faults.find_map(Result::err);
            }
            let mut alone = items.to_vec();
            for item in &mut alone {
                item.group = 0;
            }
            self.write(trial.as_ref(), &alone).err()
        };
        let mut result = Vec::new();
        for group in items.chunk_by(|a, b| a.group == b.group) {
            let Some(cause) = refusal(group).filter(|_| group.iter().any(|item| item.regimen().is_some())) else {
                result.extend_from_slice(group);
                continue;
            };
            let mut one_by_one = Vec::new();
            for item in group {
                one_by_one.push(match (item.regimen(), refusal(std::slice::from_ref(item))) {
                    (Some(regimen), Some(_)) => self.in_words(item, Some(regimen), std::slice::from_ref(item))?,
                    _ => item.clone(),
                });
            }
            // Where the target has room for only one dosage, the sentences share it.
            if refusal(&one_by_one).is_some() {
                one_by_one = vec![self.in_words(&group[0], None, group)?];
            }
            let changed = one_by_one.iter().zip(group).filter(|(new, old)| new != old);
            notes.extend(changed.filter_map(|(item, _)| Some(note(&item.path, first_error(&cause)?))));
            result.append(&mut one_by_one);
        }
        Ok(result)
    }

    /// ChMed23A has no reserve dose without a limit, and Swiss cards are full of them. A limit would be invented, and
    /// no program could compute with such a dose anyway, so it becomes its sentence.
    pub(super) fn with_open_reserves_in_words(
        &self,
        items: &[Item],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Item>, Error> {
        let mut result = items.to_vec();
        for item in &mut result {
            let is_open_reserve = |regimen: &&Regimen| {
                regimen.halt.is_none()
                    && regimen.is_reserve()
                    && regimen.components().next().is_some()
                    && regimen.components().all(Component::is_unlimited_dose)
            };
            if let Some(regimen) = item.regimen().filter(is_open_reserve) {
                let message = "ChMed23A has no reserve dose without a limit; the dosage is written as a sentence";
                notes.push(Diagnostic::new(&WRITTEN_AS_TEXT, item.path.as_str(), message));
                *item = self.in_words(item, Some(regimen), std::slice::from_ref(item))?;
            }
        }
        Ok(result)
    }

    /// The dates and the reserve flag of `keep` stay structured too, so that a plan still files the item correctly.
    pub(super) fn in_words(&self, item: &Item, keep: Option<&Regimen>, said: &[Item]) -> Result<Item, Error> {
        let sentences = said
            .iter()
            .filter_map(Item::regimen)
            .map(|regimen| self.sentence(regimen))
            .collect::<Result<Vec<_>, _>>()?;
        let mut component = Component::default();
        component.text = Some(sentences.join(". "));
        let mut regimen = Regimen::new(vec![Step::new(vec![component])]);
        if self.to == crate::Format::ChEmed {
            regimen.steps[0].form.detail = Some(chmed_model::regimen::DetailKind::FreeText);
        }
        if let Some(keep) = keep.map(Regimen::factored) {
            let is_day = |date: &chmed_model::Moment| date.precision() == chmed_model::Precision::Day;
            regimen.bounds.start = keep.start().and_then(chmed_model::Moment::date).map(Into::into);
            regimen.bounds.end = keep.bounds.end.clone().filter(is_day);
            regimen.directions.as_needed = keep.is_reserve().then_some(true).into();
        }
        let mut item = item.clone();
        item.dosing = regimen.into();
        Ok(item)
    }
}
