//! The QR code and the printed plan.

use chmed_model::{Diagnostic, transmission};
use chmed_paper::rules::CANNOT_PRINT;

use crate::{Document, Error, Made};

/// The kind of file for a QR code.
#[cfg(feature = "qr")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// Pixels.
    #[default]
    Png,
    /// Vectors.
    Svg,
}

/// How to print a plan.
#[cfg(feature = "print")]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PrintOptions {
    /// The default is the document's, or else English.
    pub language: Option<chmed_text::Language>,
    /// A second language, beside each sentence.
    pub also: Option<chmed_text::Language>,
    /// Whether all type has 12 points or more.
    pub is_large: bool,
}

impl Document {
    fn not_a_plan(&self) -> Error {
        let message =
            format!("expected a whole plan or prescription with its patient, found {} that is none", self.format());
        self.refusal(Diagnostic::new(&CANNOT_PRINT, "", message))
    }

    fn as_plan(&self, language: chmed_text::Language) -> Result<crate::convert::Printable, Error> {
        self.printable(language).map_err(|causes| self.refusal(causes))?.ok_or_else(|| self.not_a_plan())
    }

    /// The plan in the format it came in. A string is passed on as it is, since a URL may carry a signature.
    fn qr_string(&self) -> Result<String, Error> {
        let release = self.format().release().ok_or_else(|| self.not_a_plan())?;
        if let Some(string) = &self.string
            && ["http", "CHMED16A1", "CHMED23A.H"].iter().any(|prefix| string.starts_with(prefix))
        {
            return Ok(string.clone());
        }
        let json = match &self.root {
            Some(root) if !self.is_amended => root.to_json(false),
            _ => self.to_value().to_json(false),
        };
        Ok(transmission::encode(release, &json))
    }

    /// Draws the QR code of a plan.
    #[cfg(feature = "qr")]
    pub fn qr_code(&self, picture: Picture) -> Result<Made<Vec<u8>>, Error> {
        for item in self.items().iter().filter(|item| !item.standing.is_history()) {
            item.convertible().map_err(|causes| self.refusal(causes))?;
        }
        let mut notes = Vec::new();
        let string = match self.format().is_emediplan() {
            true => self.qr_string()?,
            false => self.as_plan(self.language().unwrap_or_default())?.code.report_to(&mut notes),
        };
        let drawn = match picture {
            Picture::Png => chmed_paper::qr_png(&string),
            Picture::Svg => chmed_paper::qr_svg(&string).map(String::into_bytes),
        };
        let value = drawn.map_err(|causes| self.refusal(causes))?;
        Ok(Made { value, findings: self.findings_with(notes), is_complete: true })
    }

    /// Prints a plan as PDF/A, in the official layout.
    #[cfg(feature = "print")]
    pub fn print(&self, options: &PrintOptions) -> Result<Made<Vec<u8>>, Error> {
        use std::borrow::Cow;

        use chmed_model::{chmed16a, chmed23a};

        let renderer = self.renderer(options.language)?;
        let (mut overview, mut notes) = (Cow::Borrowed(self.overview()), Vec::new());
        let (plan, string) = match &self.content {
            crate::Content::Chmed23a(chmed23a::Document::Medication(plan)) => {
                (Cow::Borrowed(&**plan), self.qr_string()?)
            }
            crate::Content::Chmed16a(chmed16a::Document::Medication(plan)) => {
                (Cow::Owned(plan.to_plan()), self.qr_string()?)
            }
            _ => {
                let plan = self.as_plan(renderer.language())?;
                overview = Cow::Owned(plan.overview);
                (Cow::Owned(plan.header), plan.code.report_to(&mut notes))
            }
        };
        let mut layout = chmed_paper::Layout::default();
        layout.is_large = options.is_large;
        layout.also = options.also.map(crate::words::renderer).transpose()?;
        let pdf = chmed_paper::print_with(&plan, &overview, &string, &renderer, &layout)
            .map_err(|causes| self.refusal(causes))?;
        Ok(Made {
            value: pdf.report_to(&mut notes),
            findings: self.findings_with(notes),
            is_complete: !self.has_broken_item(),
        })
    }
}
