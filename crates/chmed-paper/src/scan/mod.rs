//! Finds eMediplan codes in images and PDF files.

mod inflation;
mod pages;
mod regions;
mod symbols;

use std::panic::{AssertUnwindSafe, catch_unwind};

use chmed_model::{Diagnostic, Error, rules::CHUNK_MISSING, transmission};

use self::pages::Pages;
use crate::rules;

/// The largest image that is read: 50 megapixels.
pub const MAX_PIXELS: u64 = 50_000_000;
/// The most pages of a PDF that are read.
pub const MAX_PAGES: usize = 50;

/// Whether the bytes start like a PNG, JPEG or PDF file.
pub fn is_scannable(bytes: &[u8]) -> bool {
    [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"%PDF-"].iter().any(|magic| bytes.starts_with(magic))
}

/// The eMediplan strings in a PNG, JPEG or PDF file, each once. Other codes are passed over.
///
/// Joined by line breaks they are the input of [`transmission::decode`]. A file past the limits is refused before
/// its pixels are decoded.
pub fn scan(bytes: &[u8]) -> Result<Vec<String>, Error> {
    guarded(|| {
        let pages = Pages::open(bytes)?;
        let mut found: Vec<String> = Vec::new();
        for effort in [symbols::Effort::Quick, symbols::Effort::Inverted, symbols::Effort::Thorough] {
            for index in 0..pages.count() {
                for text in symbols::read(&pages.gray(index), effort) {
                    if transmission::recognises(&text) && !found.contains(&text) {
                        found.push(text);
                    }
                }
            }
            let is_incomplete = transmission::decode(&found.join("\n"))
                .is_err_and(|error| error.diagnostics().iter().any(|found| found.rule() == &CHUNK_MISSING));
            if !found.is_empty() && !is_incomplete {
                break;
            }
        }
        if found.is_empty() {
            return Err(Diagnostic::new(&rules::NO_CODE, "", "no QR code with an eMediplan was found").into());
        }
        Ok(found)
    })
}

/// One page of a PDF file as a grey PNG, to look at. Pages count from 0.
#[doc(hidden)]
pub fn page_png(pdf: &[u8], page: usize, dots_per_inch: u16) -> Result<Vec<u8>, Error> {
    guarded(|| {
        let image = Pages::open(pdf)?
            .render(page, f32::from(dots_per_inch))
            .ok_or_else(|| unreadable("there is no such page"))?;
        let mut png = std::io::Cursor::new(Vec::new());
        image.write_to(&mut png, image::ImageFormat::Png).map_err(unreadable)?;
        Ok(png.into_inner())
    })
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Diagnostic::new(&rules::UNREADABLE_IMAGE, "", format!("the file cannot be read: {cause}")).into()
}

/// The decoders are not ours, and a damaged file must not take the program down.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(unreadable("its decoder failed")))
}
