//! The modules of QR codes.

use chmed_model::{Diagnostic, Error, transmission};
use qrcode::{Color, EcLevel, QrCode};

use crate::rules;

/// Up to here one code of 4 cm still has modules of a quarter of a millimetre.
const LONGEST_WHOLE: usize = 1800;
const LONGEST_CHUNK: usize = 1200;
/// Up to here there is room for the stronger error correction.
const LONGEST_STURDY: usize = 650;
const MAX_CODES: usize = 24;

pub struct Code(QrCode);

impl Code {
    /// One code, or the chunks of a ChMed23A string that is too long for one.
    pub fn all(string: &str) -> Result<Vec<Self>, Error> {
        let chunks = transmission::split(string, if string.len() > LONGEST_WHOLE { LONGEST_CHUNK } else { usize::MAX });
        let encode = |chunk: &String| {
            QrCode::with_error_correction_level(
                chunk,
                if chunk.len() > LONGEST_STURDY { EcLevel::L } else { EcLevel::M },
            )
            .ok()
            .map(Self)
        };
        let codes = Some(&chunks)
            .filter(|chunks| chunks.len() <= MAX_CODES)
            .and_then(|chunks| chunks.iter().map(encode).collect());
        codes.ok_or_else(|| {
            Diagnostic::new(&rules::CODE_TOO_LARGE, "", format!("{} characters do not fit", string.len())).into()
        })
    }

    /// The modules along one side.
    pub fn width(&self) -> usize {
        self.0.width()
    }

    /// Each run of dark modules as row, first column and length.
    pub fn runs(&self) -> Vec<(usize, usize, usize)> {
        let mut runs = Vec::new();
        for (row, modules) in self.0.to_colors().chunks(self.width()).enumerate() {
            let mut column = 0;
            for run in modules.chunk_by(PartialEq::eq) {
                runs.extend((run[0] == Color::Dark).then_some((row, column, run.len())));
                column += run.len();
            }
        }
        runs
    }
}
