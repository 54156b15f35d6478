use kindling_recipe::report::{BarSet, Bars, Scale};
use kindling_recipe::words::{number, percent};

use crate::colour::{BLUE, ORANGE};
use crate::svg::{LABEL, NOTE, STRONG, Svg, extent, share_of};

const ROW: f64 = 17.0;
const GAP: f64 = 8.0;
const BETWEEN_SETS: f64 = 20.0;

pub(super) fn bars(figure: &Bars, width: f64) -> Svg {
    rows(figure, width, has_negative(figure))
}

fn has_negative(figure: &Bars) -> bool {
    figure.bars.iter().any(|&(_, value)| value < 0.0)
}

/// Where `is_signed`, bars for and against have two colours.
fn rows(Bars { bars, scale }: &Bars, width: f64, is_signed: bool) -> Svg {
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
    let values = bars.iter().map(|&(_, value)| NOTE.width(&spell(value))).fold(0.0, f64::max);
    let room = width - names - values - 2.0 * GAP;
    let along = |value| names + GAP + if largest > 0.0 { room * share_of(value, ends) } else { 0.0 };

    let mut sheet = Svg::new(width, ROW * bars.len() as f64);
    for (place, &(ref name, value)) in bars.iter().enumerate() {
        let (down, start) = (ROW * (place as f64 + 0.5), along(value.min(0.0)));
        let colour = if is_signed && value >= 0.0 { ORANGE } else { BLUE };
        sheet.text([0.0, down], &LABEL.fit(name, names), LABEL);
        sheet.rect([start, down - 5.5], [(along(value.max(0.0)) - start).max(1.5), 11.0], 2.5, colour);
        sheet.text([width, down], &spell(value), NOTE.end());
    }
    sheet
}

/// One of `sets`, as wide as its share of a row of them.
pub(crate) fn bar_set(set: &BarSet, sets: &[BarSet], row_width: f64) -> Svg {
    let abreast = abreast(sets, row_width) as f64;
    let width = ((row_width - BETWEEN_SETS * (abreast - 1.0)) / abreast).floor();
    let mut sheet = Svg::new(width, 0.0);
    sheet.text([0.0, 7.0], &STRONG.fit(&set.title, width), STRONG);
    sheet.text([0.0, 22.0], &NOTE.fit(&set.detail, width), NOTE);
    let top = if set.detail.is_empty() { 18.0 } else { 33.0 };
    sheet.place([0.0, top], &rows(&set.bars, width, sets.iter().any(|set| has_negative(&set.bars))));
    sheet
}

fn abreast(sets: &[BarSet], width: f64) -> usize {
    let has_long_names = sets.iter().flat_map(|set| &set.bars.bars).any(|(name, _)| name.chars().nth(24).is_some());
    let most = (width / if has_long_names || sets.len() == 4 { 300.0 } else { 200.0 }) as usize;
    most.min(sets.len()).max(1)
}

pub(super) fn bar_sets(sets: &[BarSet], width: f64) -> Svg {
    let mut sheet = Svg::new(width, 0.0);
    for row in sets.chunks(abreast(sets, width)) {
        let top = if sheet.height > 0.0 { sheet.height + BETWEEN_SETS } else { 0.0 };
        for (place, set) in row.iter().enumerate() {
            let drawn = bar_set(set, sets, width);
            sheet.place([place as f64 * (drawn.width + BETWEEN_SETS), top], &drawn);
        }
    }
    sheet
}
