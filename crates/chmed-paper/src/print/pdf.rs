//! Draws marks as PDF/A.

use chmed_model::{Error, Moment};
use chrono::Datelike;
use krilla::{
    Document, SerializeSettings,
    color::luma,
    configure::{Archival, ConfigurationBuilder},
    geom::{Path, PathBuilder, Point, Rect},
    metadata::{DateTime, Metadata},
    page::PageSettings,
    paint::{Fill, Stroke},
    surface::Surface,
    text::{Font, TextDirection},
};

use super::{
    cannot_print, font,
    layout::{CODE_SIDE, Mark, PAGE},
};
use crate::code::Code;

/// PDF/A wants a date. It is that of the plan, so that the bytes do not depend on the clock.
pub fn write(
    pages: &[Vec<Mark>],
    codes: &[Code],
    title: &str,
    language: &str,
    created: Option<&Moment>,
) -> Result<Vec<u8>, Error> {
    let configuration = ConfigurationBuilder::new()
        .with_archival_validator(Archival::A2_B)
        .finish()
        .map_err(|error| cannot_print(format!("{error:?}")))?;
    let mut document = Document::new_with(SerializeSettings { configuration, ..SerializeSettings::default() });
    let date = created.map(|created| created.local().date()).unwrap_or_default();
    let date =
        DateTime::new(date.year().try_into().unwrap_or_default()).month(date.month() as u8).day(date.day() as u8);
    document.set_metadata(
        Metadata::new()
            .title(title.to_owned())
            .language(language.to_owned())
            .creator("chmed".into())
            .creation_date(date),
    );

    let [Some(regular), Some(bold)] = font::files().map(|file| Font::new(file.into(), 0)) else {
        return Err(cannot_print("the font is damaged"));
    };
    for marks in pages {
        let mut page = document.start_page_with(PageSettings::from_wh(PAGE.0, PAGE.1).unwrap_or_default());
        let mut surface = page.surface();
        for mark in marks {
            match mark {
                Mark::Text { x, baseline, style, text } => {
                    paint(&mut surface, Some(0), None);
                    let font = if style.is_bold { &bold } else { &regular };
                    surface.draw_text(
                        Point::from_xy(*x, *baseline),
                        font.clone(),
                        style.size,
                        text,
                        false,
                        TextDirection::LeftToRight,
                    );
                }
                Mark::Frame { x, y, width, height, is_shaded } => {
                    paint(&mut surface, is_shaded.then_some(225), Some(70));
                    rectangles([[*x, *y, *width, *height]]).iter().for_each(|path| surface.draw_path(path));
                }
                Mark::Code { x, y, index } => {
                    let Some(code) = codes.get(*index) else { continue };
                    let module = CODE_SIDE / code.width() as f32;
                    let runs = code.runs().into_iter().map(|(row, column, length)| {
                        [x + column as f32 * module, y + row as f32 * module, length as f32 * module, module]
                    });
                    paint(&mut surface, Some(0), None);
                    rectangles(runs).iter().for_each(|path| surface.draw_path(path));
                }
            }
        }
        surface.finish();
        page.finish();
    }
    document.finish().map_err(|_| cannot_print("it would not be valid PDF/A"))
}

fn paint(surface: &mut Surface<'_>, fill: Option<u8>, stroke: Option<u8>) {
    surface.set_fill(fill.map(|level| Fill { paint: luma::Color::new(level).into(), ..Fill::default() }));
    surface.set_stroke(stroke.map(|level| Stroke {
        paint: luma::Color::new(level).into(),
        width: 0.6,
        ..Stroke::default()
    }));
}

fn rectangles(all: impl IntoIterator<Item = [f32; 4]>) -> Option<Path> {
    let mut path = PathBuilder::new();
    all.into_iter()
        .filter_map(|[x, y, width, height]| Rect::from_xywh(x, y, width, height))
        .for_each(|rectangle| path.push_rect(rectangle));
    path.finish()
}
