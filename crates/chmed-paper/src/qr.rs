//! QR codes as pictures.

use chmed_model::{Diagnostic, Error};
use image::{GrayImage, ImageFormat, Luma};

use crate::{code::Code, rules};

const QUIET_ZONE: usize = 6;
const PIXELS_PER_MODULE: usize = 5;
const CODES_PER_ROW: usize = 4;

/// The dark runs of all codes in one grid of modules.
struct Sheet {
    width: usize,
    height: usize,
    runs: Vec<(usize, usize, usize)>,
}

impl Sheet {
    fn of(string: &str) -> Result<Self, Error> {
        let codes = Code::all(string)?;
        let cell = codes.iter().map(Code::width).max().unwrap_or(0) + 2 * QUIET_ZONE;
        let placed = codes.iter().enumerate().flat_map(|(index, code)| {
            let (top, left) = (index / CODES_PER_ROW * cell + QUIET_ZONE, index % CODES_PER_ROW * cell + QUIET_ZONE);
            code.runs().into_iter().map(move |(row, column, length)| (top + row, left + column, length))
        });
        Ok(Self {
            width: codes.len().min(CODES_PER_ROW) * cell,
            height: codes.len().div_ceil(CODES_PER_ROW) * cell,
            runs: placed.collect(),
        })
    }
}

/// The QR code for a transmission string, as PNG. The chunks of a large ChMed23A plan stand side by side.
pub fn qr_png(string: &str) -> Result<Vec<u8>, Error> {
    let sheet = Sheet::of(string)?;
    let pixels = |modules: usize| (modules * PIXELS_PER_MODULE) as u32;
    let mut image = GrayImage::from_pixel(pixels(sheet.width), pixels(sheet.height), Luma([255]));
    for (row, column, length) in sheet.runs {
        for y in pixels(row)..pixels(row + 1) {
            (pixels(column)..pixels(column + length)).for_each(|x| image.put_pixel(x, y, Luma([0])));
        }
    }
    let mut png = std::io::Cursor::new(Vec::new());
    image
        .write_to(&mut png, ImageFormat::Png)
        .map_err(|error| Diagnostic::new(&rules::CANNOT_PRINT, "", error.to_string()))?;
    Ok(png.into_inner())
}

/// Like [`qr_png`], as SVG.
pub fn qr_svg(string: &str) -> Result<String, Error> {
    let Sheet { width, height, runs } = Sheet::of(string)?;
    let path: String =
        runs.iter().map(|(row, column, length)| format!("M{column} {row}h{length}v1h-{length}z")).collect();
    let (shown_width, shown_height) = (width * PIXELS_PER_MODULE, height * PIXELS_PER_MODULE);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{shown_width}\" height=\"{shown_height}\" viewBox=\"0 0 {width} {height}\" \
         shape-rendering=\"crispEdges\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n<path d=\"{path}\"/>\n</svg>\n"
    ))
}
