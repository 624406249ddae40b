//! Reads the QR codes on one page.

use image::{
    GrayImage, Luma,
    imageops::{self, FilterType},
};
use rxing::{
    BinaryBitmap, DecodeHints, Luma8LuminanceSource, Reader,
    common::HybridBinarizer,
    multi::MultipleBarcodeReader,
    qrcode::{QRCodeReader, cpp_port::QrReader},
};

use super::regions;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// The page as it is, and where a code is likely.
    Quick,
    /// Light on dark, as in a screenshot in dark mode.
    Inverted,
    /// Where it is less likely.
    Thorough,
}

pub fn read(page: &GrayImage, effort: Effort) -> Vec<String> {
    if page.width().min(page.height()) < 21 {
        return Vec::new();
    }
    let side = page.width().max(page.height());
    let in_patches = || regions::find(page).iter().flat_map(in_region).collect();
    // A picture this small is most likely the code alone, and its patches are only parts of that.
    match (effort, side <= 400) {
        (Effort::Quick, is_small) => {
            let plain = decode(page);
            if plain.is_empty() {
                let light_on_dark = decode(&negative(page));
                if !light_on_dark.is_empty() {
                    return light_on_dark;
                }
            }
            match (is_small, plain.is_empty()) {
                (true, true) => in_region(page),
                (true, false) => plain,
                (false, _) => [plain, in_patches()].concat(),
            }
        }
        (Effort::Inverted, _) => {
            let is_dark = page.pixels().filter(|pixel| pixel[0] < 128).count() * 3 > page.len();
            if is_dark { read(&negative(page), Effort::Quick) } else { Vec::new() }
        }
        (Effort::Thorough, true) => in_patches(),
        (Effort::Thorough, false) if side <= 900 => in_region(page),
        (Effort::Thorough, false) => decode(&thresholded(&resized(page, (side * 3).min(3600)), 128)),
    }
}

fn negative(page: &GrayImage) -> GrayImage {
    let mut negative = page.clone();
    imageops::invert(&mut negative);
    negative
}

fn resized(image: &GrayImage, longest_side: u32) -> GrayImage {
    let scale = |side: u32| {
        (u64::from(side) * u64::from(longest_side) / u64::from(image.width().max(image.height()))).max(1) as u32
    };
    imageops::resize(image, scale(image.width()), scale(image.height()), FilterType::Lanczos3)
}

fn thresholded(image: &GrayImage, level: u8) -> GrayImage {
    GrayImage::from_fn(image.width(), image.height(), |x, y| {
        Luma([if image.get_pixel(x, y)[0] < level { 0 } else { 255 }])
    })
}

/// Tries ever stronger sharpening, and at each strength several thresholds.
fn in_region(region: &GrayImage) -> Vec<String> {
    let side = region.width().max(region.height());
    let mut levels = region.as_raw().clone();
    levels.sort_unstable();
    let (ink, paper) = (f32::from(levels[levels.len() / 100]), f32::from(levels[levels.len() * 95 / 100]));
    for size in [(side * 3).clamp(600, 1000), (side * 5).clamp(800, 1400)] {
        let large = resized(region, size);
        let soft = imageops::fast_blur(&large, size as f32 / 200.0);
        for strength in [0.0, 1.5, 4.0] {
            let sharpen = |x, y| {
                let (own, around) = (f32::from(large.get_pixel(x, y)[0]), f32::from(soft.get_pixel(x, y)[0]));
                Luma([(own + strength * (own - around)) as u8])
            };
            let sharp = GrayImage::from_fn(large.width(), large.height(), sharpen);
            let attempts = [0.5, 0.58, 0.42]
                .into_iter()
                .map(|share| decode(&thresholded(&sharp, (ink + share * (paper - ink)) as u8)));
            if let Some(found) = attempts.into_iter().find(|found| !found.is_empty()) {
                return found;
            }
        }
    }
    Vec::new()
}

/// The two readers fail on different pictures. A white border stands in for a quiet zone that was cropped away.
fn decode(image: &GrayImage) -> Vec<String> {
    const BORDER: u32 = 16;
    let mut framed = GrayImage::from_pixel(image.width() + 2 * BORDER, image.height() + 2 * BORDER, Luma([255]));
    imageops::replace(&mut framed, image, BORDER.into(), BORDER.into());
    let (width, height) = framed.dimensions();
    let Ok(source) = Luma8LuminanceSource::new(framed.into_raw(), width, height) else { return Vec::new() };
    let mut bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
    let hints = DecodeHints { TryHarder: Some(true), ..DecodeHints::default() };
    let mut results = QrReader.decode_multiple_with_hints(&mut bitmap, &hints).unwrap_or_default();
    if results.is_empty() {
        results.extend(QRCodeReader::new().decode_with_hints(&mut bitmap, &hints));
    }
    results.iter().map(|result| result.getText().to_owned()).collect()
}
