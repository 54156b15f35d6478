//! Labelled bars.

use kindling_recipe::report::{BarSet, Bars, Scale};
use kindling_recipe::words::{number, percent};

use crate::colour::{BLUE, ORANGE};
use crate::font::{Font, LABEL, NOTE, STRONG};
use crate::picture::Picture;
use crate::ticks::{extent, share_of};

const GAP: f64 = 10.0;
const BETWEEN_SETS: f64 = 24.0;
const VALUE: Font = Font { size: LABEL.size, ..NOTE };

pub fn bars(figure: &Bars, width: f64) -> Picture {
    rows(figure, [width, 24.0], has_negative(figure))
}

fn has_negative(figure: &Bars) -> bool {
    figure.bars.iter().any(|&(_, value)| value < 0.0)
}

/// Where `is_signed`, bars for and against have two colours.
fn rows(Bars { bars, scale }: &Bars, [width, row]: [f64; 2], is_signed: bool) -> Picture {
    let ends = extent(&mut bars.iter().map(|&(_, value)| value).chain([0.0]));
    let largest = ends[1].max(-ends[0]);
    let are_whole = bars.iter().all(|(_, value)| value.fract() == 0.0);
    // Small values all get the same decimals, so that they can be compared down the column.
    let spell = |value: f64| match (scale, largest) {
        (Scale::Share, ..0.1) => format!("{:.1}%", value * 100.0),
        (Scale::Share, _) => percent(value),
        (_, 1e-4..10.0) if !are_whole => format!("{value:.*}", (2.0 - libm::log10(largest).floor()).min(5.0) as usize),
        _ => number(value),
    };
    let names = bars.iter().map(|(name, _)| LABEL.width(name)).fold(0.0, f64::max).min(width * 0.52);
    let values = bars.iter().map(|&(_, value)| VALUE.width(&spell(value))).fold(0.0, f64::max);
    let room = width - names - values - 2.0 * GAP;
    let along = |value| names + GAP + if largest > 0.0 { room * share_of(value, ends) } else { 0.0 };

    let mut picture = Picture::new(width, row * bars.len() as f64).with_role("list");
    for (place, &(ref name, value)) in bars.iter().enumerate() {
        let (down, start) = (row * (place as f64 + 0.5), along(value.min(0.0)));
        let colour = if is_signed && value >= 0.0 { ORANGE } else { BLUE };
        picture.part("listitem", |picture| {
            picture.text_within([0.0, down], name, LABEL, names);
            picture.rect([start, down - 6.5], [(along(value.max(0.0)) - start).max(2.0), 13.0], 3.0, colour);
            picture.text([width, down], &spell(value), VALUE.end());
        });
    }
    picture
}

/// One of `sets`, as wide as its share of a row of them.
pub fn bar_set(set: &BarSet, sets: &[BarSet], row_width: f64) -> Picture {
    let abreast = abreast(sets, row_width) as f64;
    let width = ((row_width - BETWEEN_SETS * (abreast - 1.0)) / abreast).floor();
    let mut picture = Picture::new(width, 0.0).with_role("group");
    picture.text_within([0.0, 9.0], &set.title, Font { size: 13.5, ..STRONG }, width);
    picture.text_within([0.0, 28.0], &set.detail, VALUE, width);
    let top = if set.detail.is_empty() { 23.0 } else { 41.0 };
    picture.place([0.0, top], rows(&set.bars, [width, 21.0], sets.iter().any(|set| has_negative(&set.bars))));
    picture
}

fn abreast(sets: &[BarSet], width: f64) -> usize {
    let has_long_names = sets.iter().flat_map(|set| &set.bars.bars).any(|(name, _)| name.chars().nth(24).is_some());
    let most = (width / if has_long_names || sets.len() == 4 { 330.0 } else { 230.0 }) as usize;
    most.min(sets.len()).max(1)
}

pub fn bar_sets(sets: &[BarSet], width: f64) -> Picture {
    let mut picture = Picture::new(width, 0.0).with_role("group");
    for row in sets.chunks(abreast(sets, width)) {
        let top = if picture.height > 0.0 { picture.height + BETWEEN_SETS } else { 0.0 };
        for (place, set) in row.iter().enumerate() {
            let drawn = bar_set(set, sets, width);
            picture.place([place as f64 * (drawn.width + BETWEEN_SETS), top], drawn);
        }
    }
    picture
}
