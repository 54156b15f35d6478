//! A chart of the rows as they are, for a query's result.

use kindling_recipe::explore::ChartKind;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Bars, Block, Figure, Mark, Plot, Scale, Series};
use kindling_recipe::words::{self, isolated, quoted};
use kindling_recipe::{Result, ensure};

use super::{LONGEST_LABEL, axis, complete_rows, is_measured, pair};
use crate::Column;
use crate::view::shown;

const MAX_BARS: usize = 50;
const MAX_POINTS: usize = 4_000;

pub(super) fn block(kind: ChartKind, x: &Column, y: &Column) -> Result<Block> {
    ensure!(
        y.kind() == ColumnType::Number || (is_measured(y) && kind != ChartKind::Bars),
        "{} does not hold numbers, so it cannot be drawn as a size. Choose a column of numbers, such as a count.",
        quoted(y.name())
    );
    let rows = complete_rows(x, y)?;
    let label = |row: usize| shown(x, row, LONGEST_LABEL).unwrap_or_else(|| "(missing)".into());
    // Without a measured x, rows are drawn in their order, and one that has no label is still a row.
    let first = |most: usize| {
        let rows = (0..y.len()).filter(|&row| !y.is_missing(row));
        let all = y.len() - y.missing();
        let cut = (all > most).then(|| format!("The first {} of {}.", words::count(most), words::plural(all, "row")));
        (rows.take(most), cut.unwrap_or_default())
    };
    let plot = |x: Axis, mark, points: Vec<[f64; 2]>| {
        Figure::Plot(Plot { x, y: axis(y), series: vec![Series::new(y.name(), mark, points)] })
    };
    let (figure, caption) = match kind {
        ChartKind::Bars => {
            let (rows, caption) = first(MAX_BARS);
            let bars = rows.map(|row| (label(row), y.number(row))).collect();
            (Figure::Bars(Bars { bars, scale: Scale::Linear }), caption)
        }
        _ if !is_measured(x) => {
            let (rows, caption) = first(MAX_POINTS);
            let point = |(place, row): (usize, usize)| (label(row), [place as f64, y.number(row)]);
            let (labels, points) = rows.enumerate().map(point).unzip();
            let mark = if kind == ChartKind::Lines { Mark::Line } else { Mark::Dots };
            (plot(Axis::new(x.name(), Scale::Labels(labels)), mark, points), caption)
        }
        ChartKind::Scatter => return Ok(pair::scatter(x, y, &rows).wide()),
        ChartKind::Lines => {
            let mut points: Vec<_> = rows.iter().map(|&row| [x.number(row as usize), y.number(row as usize)]).collect();
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let caption = (points.len() > MAX_POINTS)
                .then(|| format!("{} rows, drawn by the highs and lows of each stretch.", words::count(points.len())));
            (plot(axis(x), Mark::Line, thinned(points)), caption.unwrap_or_default())
        }
    };
    Ok(Block::new(format!("{} by {}", isolated(y.name()), isolated(x.name())), caption, figure).wide())
}

/// Keeps the lowest and highest point of each stretch, so that no spike is lost.
fn thinned(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    if points.len() <= MAX_POINTS {
        return points;
    }
    let extremes = |stretch: &[[f64; 2]]| {
        let by_height = |a: &usize, b: &usize| stretch[*a][1].total_cmp(&stretch[*b][1]);
        let mut places = [(0..stretch.len()).min_by(by_height), (0..stretch.len()).max_by(by_height)];
        places.sort_unstable();
        places.map(|place| stretch[place.unwrap_or(0)])
    };
    points.chunks(points.len().div_ceil(MAX_POINTS / 2)).flat_map(extremes).collect()
}
