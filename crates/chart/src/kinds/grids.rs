//! The figures that are squares of colour: matrices and pictures.

use kindling_recipe::report::{Images, Matrix};
use kindling_recipe::words::number;

use crate::colour::{BLUE, INK, ORANGE, WASH};
use crate::font::{Font, LABEL, NOTE, STRONG};
use crate::picture::Picture;
use crate::put;
use crate::svg::Px;
use crate::ticks::extent;

/// The darkest shade keeps the numbers readable.
const STRONGEST_SHADE: f64 = 0.55;
const LONGEST_NAME: f64 = 130.0;
const GREYS: u8 = 16;
const HEADING: Font = Font { size: 12.0, ..NOTE };
const SMALL: Font = Font { size: 11.0, ..LABEL };

pub fn matrix(matrix: &Matrix, width: f64) -> Picture {
    let Matrix { row_title, column_title, rows, columns, values, signed } = matrix;
    let longest = LONGEST_NAME.min(width / 3.0);
    let widest = |names: &[String]| names.iter().map(|name| HEADING.width(name)).fold(0.0, f64::max).min(longest);
    let spell = |cell: Option<f64>| cell.map_or("–".into(), |at| if *signed { format!("{at:.2}") } else { number(at) });
    let left = widest(rows) + if row_title.is_empty() { 10.0 } else { 30.0 };
    let narrowest = values.iter().flatten().map(|&cell| SMALL.width(&spell(cell)) + 6.0).fold(20.0, f64::max);
    let across = ((width - left) / columns.len().max(1) as f64).min(160.0).max(narrowest);
    let down = if rows.len() > 6 { 27.0 } else { 42.0 };
    let on_end = widest(columns) > across - 4.0 && across < 70.0;
    let top = if column_title.is_empty() { 0.0 } else { 22.0 } + if on_end { widest(columns) + 8.0 } else { 22.0 };
    let [right, bottom] = [left + across * columns.len() as f64, top + down * rows.len() as f64];

    let mut picture = Picture::new(width.max(right.floor()), bottom).with_role("table");
    picture.part("row", |picture| {
        picture.part("columnheader", |picture| {
            picture.text([7.0, top.midpoint(bottom)], &STRONG.fit(row_title, bottom), STRONG.middle().turned());
            picture.text([left.midpoint(right), 8.0], &STRONG.fit(column_title, right - left), STRONG.middle());
        });
        for (place, name) in columns.iter().enumerate() {
            let middle = left + across * (place as f64 + 0.5);
            picture.part("columnheader", |picture| match on_end {
                true => picture.text_within([middle, top - 6.0], name, HEADING.turned(), longest),
                false => picture.text_within([middle, top - 11.0], name, HEADING.middle(), across - 4.0),
            });
        }
    });
    let [_, largest] = extent(&mut values.iter().flatten().flatten().copied());
    let font = Font { size: (SMALL.size * across / narrowest).min(down / 3.0 + 3.0).min(14.0), ..LABEL }.middle();
    for (row, (name, cells)) in rows.iter().zip(values).enumerate() {
        let y = top + down * (row as f64 + 0.5);
        picture.part("row", |picture| {
            picture.part("rowheader", |picture| picture.text_within([left - 8.0, y], name, HEADING.end(), longest));
            for (column, &cell) in cells.iter().take(columns.len()).enumerate() {
                let (x, value) = (left + across * column as f64, cell.unwrap_or(0.0));
                let shade = if *signed { value.abs() } else { (value / largest).max(0.0).sqrt() };
                let colour =
                    if value < 0.0 { ORANGE } else { BLUE }.faded((shade.min(1.0) * STRONGEST_SHADE).max(0.04));
                picture.part("cell", |picture| {
                    picture.rect([x + 1.0, y - down / 2.0 + 1.0], [across - 2.0, down - 2.0], 4.0, colour);
                    picture.text([x + across / 2.0, y], &spell(cell), font);
                });
            }
        });
    }
    picture
}

pub fn images(Images { side, images }: &Images, width: f64) -> Picture {
    const GAP: f64 = 10.0;
    let abreast = (width / 86.0).max(1.0) as usize;
    let size = if images.len() == 1 { width.min(240.0) } else { (width + GAP) / abreast as f64 - GAP }.floor();
    let indent = if images.len() == 1 { ((width - size) / 2.0).floor() } else { 0.0 };
    let mut picture = Picture::new(width, 0.0).with_role("group");
    for row in images.chunks(abreast) {
        let top = picture.height;
        for (place, (caption, pixels)) in row.iter().enumerate() {
            let mut drawn = bitmap(pixels, (*side).max(1), size);
            for line in NOTE.wrap(caption, size + GAP - 2.0, 3) {
                drawn.text([size / 2.0, drawn.height + 10.0], &line, NOTE.middle());
                drawn.height += 15.0;
            }
            drawn.height += GAP;
            picture.place([indent + place as f64 * (size + GAP), top], drawn);
        }
    }
    picture
}

/// A path for each grey, of a line for each run of pixels.
fn bitmap(pixels: &[u8], side: usize, size: f64) -> Picture {
    let (mut picture, pixel) = (Picture::new(size, size), size / side as f64);
    // Whole pixels leave no seams between the rows.
    let pixel = if pixel > 2.0 { pixel.floor() } else { pixel };
    let margin = ((size - pixel * side as f64) / 2.0).floor();
    picture.rect([0.0; 2], [size; 2], 5.0, WASH);
    let grey = |ink: u8| ink / (u8::MAX / GREYS + 1);
    let mut paths: [String; GREYS as usize] = Default::default();
    for (row, line) in pixels.chunks(side).take(side).enumerate() {
        let mut left = margin;
        for run in line.chunk_by(|&a, &b| grey(a) == grey(b)) {
            let (length, down) = (run.len() as f64 * pixel, margin + (row as f64 + 0.5) * pixel);
            put!(paths[usize::from(grey(run[0]))], "M{} {}h{}", Px(left), Px(down), Px(length));
            left += length;
        }
    }
    for (level, path) in paths.into_iter().enumerate().skip(1).filter(|(_, path)| !path.is_empty()) {
        picture.stroke(path, INK.faded(level as f64 / f64::from(GREYS - 1)), pixel);
    }
    picture
}
