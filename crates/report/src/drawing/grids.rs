//! The figures that are squares of colour: matrices and pictures.

use kindling_recipe::report::{Images, Matrix};
use kindling_recipe::words::number;

use crate::colour::{BLUE, INK, ORANGE, WASH};
use crate::markup::put;
use crate::svg::{Font, LABEL, NOTE, Px, STRONG, Svg, extent};

/// The darkest shade keeps the numbers readable.
const STRONGEST_SHADE: f64 = 0.62;
const LONGEST_NAME: f64 = 130.0;
const SMALLEST_CELL: f64 = 12.0;
const GREYS: u8 = 8;

pub(super) fn matrix(matrix: &Matrix, width: f64) -> Svg {
    let Matrix { row_title, column_title, rows, columns, values, signed } = matrix;
    let widest = |names: &[String]| names.iter().map(|name| NOTE.width(name)).fold(0.0, f64::max).min(LONGEST_NAME);
    let left = widest(rows) + if row_title.is_empty() { 8.0 } else { 26.0 };
    let across = ((width - left) / columns.len().max(1) as f64).clamp(SMALLEST_CELL, 130.0);
    let down = across.min(if rows.len() > 8 { 21.0 } else { 30.0 });
    let on_end = widest(columns) > across - 4.0 && across < 70.0;
    let top = if column_title.is_empty() { 0.0 } else { 18.0 } + if on_end { widest(columns) + 6.0 } else { 17.0 };
    let [right, bottom] = [left + across * columns.len() as f64, top + down * rows.len() as f64];

    let mut sheet = Svg::new(width.max(right), bottom);
    sheet.text([(left + right) / 2.0, 7.0], &STRONG.fit(column_title, right - left), STRONG.middle());
    sheet.text([7.0, (top + bottom) / 2.0], &STRONG.fit(row_title, bottom), STRONG.middle().turned());
    for (place, name) in columns.iter().enumerate() {
        let middle = left + across * (place as f64 + 0.5);
        match on_end {
            true => sheet.text([middle, top - 5.0], &NOTE.fit(name, LONGEST_NAME), NOTE.turned()),
            false => sheet.text([middle, top - 9.0], &NOTE.fit(name, across - 4.0), NOTE.middle()),
        }
    }
    let [_, largest] = extent(&mut values.iter().flatten().flatten().copied());
    let font = if across < 40.0 { Font { size: 8.5, ..LABEL } } else { LABEL }.middle();
    for (row, (name, cells)) in rows.iter().zip(values).enumerate() {
        let y = top + down * row as f64;
        sheet.text([left - 7.0, y + down / 2.0], &NOTE.fit(name, LONGEST_NAME), NOTE.end());
        for (column, &cell) in cells.iter().take(columns.len()).enumerate() {
            let (x, value) = (left + across * column as f64, cell.unwrap_or(0.0));
            let shade = if *signed { value.abs() } else { (value / largest).max(0.0).sqrt() };
            let colour = WASH.towards(if value < 0.0 { ORANGE } else { BLUE }, shade.min(1.0) * STRONGEST_SHADE);
            sheet.rect([x + 0.8, y + 0.8], [across - 1.6, down - 1.6], 3.0, colour);
            let text = cell.map_or("–".into(), |value| if *signed { format!("{value:.2}") } else { number(value) });
            if font.width(&text) < across - 1.0 {
                sheet.text([x + across / 2.0, y + down / 2.0], &text, font);
            }
        }
    }
    sheet
}

pub(super) fn images(Images { side, images }: &Images, width: f64) -> Svg {
    const GAP: f64 = 10.0;
    let abreast = if images.len() == 1 { 3 } else { (width / 76.0).max(1.0) as usize };
    let size = (width + GAP) / abreast as f64 - GAP;
    let mut sheet = Svg::new(width, 0.0);
    for row in images.chunks(abreast) {
        let top = sheet.height;
        for (place, (caption, pixels)) in row.iter().enumerate() {
            let mut drawn = picture(pixels, (*side).max(1), size);
            for line in NOTE.wrap(caption, size + GAP - 2.0, 3) {
                drawn.text([size / 2.0, drawn.height + 8.0], &line, NOTE.middle());
                drawn.height += 13.0;
            }
            drawn.height += GAP;
            sheet.place([place as f64 * (size + GAP), top], &drawn);
        }
    }
    sheet
}

/// A path for each grey, of a line for each run of pixels.
fn picture(pixels: &[u8], side: usize, size: f64) -> Svg {
    let (mut sheet, pixel) = (Svg::new(size, size), size / side as f64);
    sheet.rect([0.0; 2], [size; 2], 5.0, WASH);
    let grey = |ink: u8| ink / (u8::MAX / GREYS + 1);
    let mut paths: [String; GREYS as usize] = Default::default();
    for (row, line) in pixels.chunks(side).take(side).enumerate() {
        let mut left = 0.0;
        for run in line.chunk_by(|&a, &b| grey(a) == grey(b)) {
            let (length, down) = (run.len() as f64 * pixel, (row as f64 + 0.5) * pixel);
            put!(paths[usize::from(grey(run[0]))], "M{} {}h{}", Px(left), Px(down), Px(length + 0.2));
            left += length;
        }
    }
    for (level, path) in paths.iter().enumerate().skip(1) {
        sheet.stroke(path, WASH.towards(INK, level as f64 / f64::from(GREYS - 1)), pixel + 0.2, "");
    }
    sheet
}
