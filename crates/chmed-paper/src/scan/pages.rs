//! Turns a file into grey pages, within the limits.

use std::{borrow::Cow, io::Cursor};

use chmed_model::{Diagnostic, Error, MAX_DOCUMENT_BYTES, rules::LIMIT};
use hayro::{
    PixmapSettings, RenderCache, RenderSettings,
    hayro_interpret::InterpreterSettings,
    hayro_syntax::{Pdf, object::Object},
    vello_cpu::color::palette::css::WHITE,
};
use image::{GrayImage, ImageDecoder, ImageReader};

use super::{MAX_PAGES, MAX_PIXELS, inflation, unreadable};

const DOTS_PER_INCH: f32 = 300.0;
/// A poster is drawn no larger than this.
const LONGEST_SIDE: f32 = 5000.0;

pub enum Pages {
    Image(GrayImage),
    Pdf(Box<Pdf>),
}

fn within_limit(is_within: bool, limit: &str) -> Result<(), Error> {
    if is_within {
        Ok(())
    } else {
        Err(Diagnostic::new(&LIMIT, "", format!("the file is past the limit of {limit}")).into())
    }
}

fn check_pixels(width: u32, height: u32) -> Result<(), Error> {
    within_limit(u64::from(width) * u64::from(height) <= MAX_PIXELS, "50 megapixels an image")
}

impl Pages {
    pub fn open(bytes: &[u8]) -> Result<Self, Error> {
        within_limit(bytes.len() <= MAX_DOCUMENT_BYTES, "64 MiB")?;
        if bytes.starts_with(b"%PDF-") { Self::pdf(bytes) } else { Self::image(bytes) }
    }

    fn image(bytes: &[u8]) -> Result<Self, Error> {
        // A PNG's size stands in its first chunk, even where the rest is too damaged to open.
        if let (true, Some([w0, w1, w2, w3, h0, h1, h2, h3])) = (bytes.get(12..16) == Some(b"IHDR"), bytes.get(16..24))
        {
            check_pixels(u32::from_be_bytes([*w0, *w1, *w2, *w3]), u32::from_be_bytes([*h0, *h1, *h2, *h3]))?;
        }
        let decoder = ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .map_err(unreadable)?
            .into_decoder()
            .map_err(unreadable)?;
        let (width, height) = decoder.dimensions();
        check_pixels(width, height)?;
        let image = image::DynamicImage::from_decoder(decoder).map_err(unreadable)?.into_luma_alpha8();
        // What is transparent is paper.
        let gray = image.pixels().map(|pixel| 255 - (u16::from(255 - pixel[0]) * u16::from(pixel[1]) / 255) as u8);
        GrayImage::from_raw(width, height, gray.collect())
            .map(Self::Image)
            .ok_or_else(|| unreadable("it has no pixels"))
    }

    fn pdf(bytes: &[u8]) -> Result<Self, Error> {
        within_limit(inflation::is_within_limits(bytes), "160 MiB a stream, or 2 GiB in all, unpacked")?;
        let pdf = Pdf::new(bytes.to_vec()).map_err(|_| unreadable("the PDF is damaged or encrypted"))?;
        within_limit(pdf.pages().len() <= MAX_PAGES, "50 pages a PDF")?;
        for object in pdf.objects() {
            if let Object::Stream(stream) = object
                && let (Some(width), Some(height)) =
                    (stream.dict().get::<u32>(&b"Width"[..]), stream.dict().get::<u32>(&b"Height"[..]))
            {
                check_pixels(width, height)?;
            }
        }
        Ok(Self::Pdf(pdf.into()))
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Image(_) => 1,
            Self::Pdf(pdf) => pdf.pages().len(),
        }
    }

    pub fn gray(&self, index: usize) -> Cow<'_, GrayImage> {
        match self {
            Self::Image(image) => Cow::Borrowed(image),
            Self::Pdf(_) => Cow::Owned(self.render(index, DOTS_PER_INCH).unwrap_or_default()),
        }
    }

    pub fn render(&self, index: usize, dots_per_inch: f32) -> Option<GrayImage> {
        let Self::Pdf(pdf) = self else { return None };
        let page = pdf.pages().get(index)?;
        let (width, height) = page.render_dimensions();
        let scale = (dots_per_inch / 72.0).min(LONGEST_SIDE / width.max(height));
        let settings = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixmap = hayro::render(
            page,
            &RenderCache::new(),
            &InterpreterSettings::default(),
            &RenderSettings::default(),
            &settings,
        );
        let gray = pixmap
            .data()
            .iter()
            .map(|pixel| ((u16::from(pixel.r) + 2 * u16::from(pixel.g) + u16::from(pixel.b)) / 4) as u8);
        GrayImage::from_raw(pixmap.width().into(), pixmap.height().into(), gray.collect())
    }
}
