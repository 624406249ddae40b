//! Finds the places on a page that could be a QR code, so that only those are enlarged and sharpened.

use image::{GrayImage, imageops};

/// Cells along the longer side of the page. A code of 4 cm covers about 20 in each direction.
const CELLS: u32 = 150;
const MAX_REGIONS: usize = 30;

/// Cut-outs around the solid patches that are about half ink, largest first. Text is far lighter than that.
pub fn find(page: &GrayImage) -> Vec<GrayImage> {
    let cell = (page.width().max(page.height()) / CELLS).max(2);
    let (columns, rows) = (page.width() / cell, page.height() / cell);
    if columns < 8 || rows < 8 {
        return Vec::new();
    }
    let means = imageops::thumbnail(&*imageops::crop_imm(page, 0, 0, columns * cell, rows * cell), columns, rows);
    let smooth = imageops::blur(&means, 1.2);
    let mut levels = means.as_raw().clone();
    levels.sort_unstable();
    let (ink, paper) = (u32::from(levels[levels.len() / 500]), u32::from(levels[levels.len() * 3 / 4]));
    let mut is_dark: Vec<bool> = smooth.as_raw().iter().map(|level| u32::from(*level) * 2 < ink + paper).collect();

    let mut boxes = Vec::new();
    for seed in 0..is_dark.len() {
        let (mut stack, mut cells, mut bounds) = (vec![seed], 0, [u32::MAX, u32::MAX, 0, 0]);
        while let Some(index) = stack.pop() {
            if !std::mem::take(&mut is_dark[index]) {
                continue;
            }
            let (x, y) = (index as u32 % columns, index as u32 / columns);
            (cells, bounds) =
                (cells + 1, [bounds[0].min(x), bounds[1].min(y), bounds[2].max(x + 1), bounds[3].max(y + 1)]);
            let neighbours = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
            stack.extend(
                neighbours
                    .into_iter()
                    .filter(|(x, y)| *x < columns && *y < rows)
                    .map(|(x, y)| (y * columns + x) as usize),
            );
        }
        let (width, height) = (bounds[2].saturating_sub(bounds[0]), bounds[3].saturating_sub(bounds[1]));
        if width.min(height) >= 5 && width.max(height) <= 2 * width.min(height) && cells * 3 >= width * height {
            boxes.push((cells, bounds));
        }
    }
    boxes.sort_by_key(|(cells, _)| std::cmp::Reverse(*cells));
    let cut = |(_, [left, top, right, bottom]): (u32, [u32; 4])| {
        let margin = 2 + (right - left) / 6;
        let (left, top) = (left.saturating_sub(margin), top.saturating_sub(margin));
        imageops::crop_imm(
            page,
            left * cell,
            top * cell,
            (right + margin - left) * cell,
            (bottom + margin - top) * cell,
        )
        .to_image()
    };
    boxes.into_iter().take(MAX_REGIONS).map(cut).collect()
}
