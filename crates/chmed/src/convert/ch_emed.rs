//! A CH EMED document, with the printed plan inside.

use chmed_model::{Diagnostic, Error, Regimen, chmed23a, rules::CANNOT_CONVERT, wire::Wire};
use chmed_text::Label;

use super::{
    emediplan,
    route::{Conversion, no_words},
};
use crate::{Format, words};

impl Conversion<'_> {
    pub(super) fn ch_emed(&self, notes: &mut Vec<Diagnostic>) -> Result<chmed_fhir::Document, Error> {
        let counted = self.counted();
        let Some(plan) = self.plan(&counted, notes)? else {
            let message = "CH EMED needs a whole plan or prescription, with its patient";
            return Err(Diagnostic::new(&CANNOT_CONVERT, "", message).into());
        };
        notes.extend(self.unknown_keys_in_dosing());
        let mut header = plan.header.into_owned();
        if !self.options.settings.is_empty() {
            let value = emediplan::with_settings(header.to_value(), Format::Chmed23a, &self.options.settings)?;
            header = value.to_string().parse::<chmed23a::Medication>()?;
        }
        let mut items = plan.items.to_vec();
        if self.options.allow_loss {
            items = self.with_sentences(&items, Some(&header), notes)?;
        }
        let renderer = words::renderer(self.language).map_err(no_words)?;
        let label = |label| renderer.label(label).map_err(no_words);
        let title = label(if header.is_prescription() { Label::Prescription } else { Label::Plan })?;
        let sentence =
            |regimen: Option<&Regimen>| regimen.map_or_else(|| label(Label::NoDosage), |own| self.sentence(own));
        let remark_title = label(Label::Remark)?;
        let write = |pdf| {
            let mut with = chmed_fhir::ChEmed::new(pdf, self.language.code(), &title, &sentence);
            with.remark_title = &remark_title;
            chmed_fhir::Document::ch_emed(&header, &items, &with)
        };
        // What is missing is told before the work of printing.
        drop(write(&[])?);
        let mut overview = self.overview.clone();
        overview.items = plan.items.to_vec();
        let code = self.code_of(&header, &plan.items)?.report_to(notes);
        let pdf = chmed_paper::print(&header, &overview, &code, &renderer)?.report_to(notes);
        Ok(write(&pdf)?.report_to(notes))
    }
}
