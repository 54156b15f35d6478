//! Two columns against each other: a scatter, box plots or a cross-tab.

use kindling_recipe::Result;
use kindling_recipe::report::{Block, Boxes, Figure, Mark, Matrix, Plot, Series};
use kindling_recipe::words::{isolated, plural};

use super::groups::Groups;
use super::{axis, complete_rows, correlation, is_measured, sample, sample_words};
use crate::Column;
use crate::statistics::quantile;

const MAX_DOTS: usize = 3_000;

pub(super) fn blocks(x: &Column, y: &Column) -> Result<Vec<Block>> {
    let rows = complete_rows(x, y)?;
    let (across, down) = (Groups::of(x, &rows), Groups::of(y, &rows));
    let mut blocks = Vec::new();
    if is_measured(x) && is_measured(y) {
        blocks.push(scatter(x, y, &rows));
    }
    match (across, down) {
        (Some(groups), None) => blocks.push(boxes(x, &groups, y, &rows)),
        (None, Some(groups)) => blocks.push(boxes(y, &groups, x, &rows)),
        (Some(across), Some(down)) => {
            blocks.push(cross_tab((x, &across), (y, &down)));
            match (is_measured(x), is_measured(y)) {
                (false, true) => blocks.push(boxes(x, &across, y, &rows)),
                (true, false) => blocks.push(boxes(y, &down, x, &rows)),
                _ => {}
            }
        }
        (None, None) => {}
    }
    Ok(blocks.into_iter().map(Block::wide).collect())
}

pub(super) fn scatter(x: &Column, y: &Column, rows: &[u32]) -> Block {
    let shown = sample(rows, MAX_DOTS);
    let mut caption = format!("{} with both values.", sample_words(shown.len(), rows.len()));
    if let Some(strength) = correlation::between(x, y, rows) {
        caption += &format!(" Over all of them, the Pearson correlation is {strength:.2}.");
    }
    let points = shown.iter().map(|&row| [x.number(row as usize), y.number(row as usize)]);
    let plot = Plot { x: axis(x), y: axis(y), series: vec![Series::new(y.name(), Mark::Dots, points)] };
    Block::new(format!("{} against {}", isolated(y.name()), isolated(x.name())), caption, Figure::Plot(plot))
}

fn boxes(by: &Column, Groups { labels, members }: &Groups, of: &Column, rows: &[u32]) -> Block {
    let mut values = vec![Vec::new(); labels.len()];
    members.iter().zip(rows).for_each(|(&group, &row)| values[group].push(of.number(row as usize)));
    let groups = labels.iter().cloned().zip(values).filter_map(|(label, values)| Some((label, five_numbers(values)?)));
    let caption = "A box holds the middle half of a group, and its line is the median. The whiskers reach the \
                   furthest values within one and a half boxes.";
    let figure = Figure::Boxes(Boxes { value: axis(of), groups: groups.collect() });
    Block::new(format!("{} by {}", isolated(of.name()), isolated(by.name())), caption, figure)
}

/// Tukey's (1977) whiskers and quartiles.
fn five_numbers(mut values: Vec<f64>) -> Option<[f64; 5]> {
    values.first()?;
    values.sort_unstable_by(f64::total_cmp);
    let [lower, median, upper] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share));
    let reach = 1.5 * (upper - lower);
    let lowest = values.iter().find(|&&value| value >= lower - reach)?;
    let highest = values.iter().rfind(|&&value| value <= upper + reach)?;
    Some([lowest.min(lower), lower, median, upper, highest.max(upper)])
}

fn cross_tab((x, across): (&Column, &Groups), (y, down): (&Column, &Groups)) -> Block {
    let mut counts = vec![vec![0.0; across.labels.len()]; down.labels.len()];
    down.members.iter().zip(&across.members).for_each(|(&row, &column)| counts[row][column] += 1.0);
    let matrix = Matrix {
        row_title: y.name().into(),
        column_title: x.name().into(),
        rows: down.labels.clone(),
        columns: across.labels.clone(),
        values: counts.into_iter().map(|row| row.into_iter().map(Some).collect()).collect(),
        signed: false,
    };
    let caption = format!("The {} with both values, counted by combination.", plural(down.members.len(), "row"));
    Block::new(format!("{} and {}", isolated(y.name()), isolated(x.name())), caption, Figure::Matrix(matrix))
}
