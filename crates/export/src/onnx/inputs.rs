//! The graph's inputs: a float for a number, and a string for anything else.

use std::collections::{HashMap, HashSet};

use kindling_features::ending::Encoding;
use kindling_features::summary::InputSummary;
use kindling_features::{ColumnSpec, Pipeline};
use kindling_recipe::read::ColumnType;

use super::columns::{Column, Holds};
use super::graph::{Graph, Type};
use super::tensor::{Operand, Tensor};

/// The significant digits that a float keeps apart.
const DIGITS: f64 = 7.0;
/// The largest power of ten that a double holds exactly.
const MAX_DECIMALS: usize = 22;
/// A column is a double if a float would move its numbers by more than this share of their spread.
const MAX_BLUR: f64 = 1e-5;

pub(super) fn declare<'g, 'p>(
    graph: &'g Graph,
    pipeline: &'p Pipeline,
    summaries: &[InputSummary],
) -> HashMap<&'p str, Column<'g>> {
    let blurred = summaries.iter().filter(|summary| !floats_suffice(summary.cuts()));
    let blurred: HashSet<&String> = blurred.map(|summary| &summary.name).collect();
    let declare = |field: &'p ColumnSpec| {
        let kind = match field.kind {
            ColumnType::Number if blurred.contains(&field.name) => Type::Double,
            ColumnType::Number => Type::Float,
            _ => Type::Text,
        };
        (field, kind, graph.input(&field.name, kind))
    };
    let inputs: Vec<_> = pipeline.inputs().iter().map(declare).collect();

    // A number that goes straight to the learner becomes a float in the engine too, so its decimals do not matter.
    let shifted = pipeline.features().iter().filter(|feature| !matches!(feature.encoding, Encoding::Number));
    let computed = pipeline.stages().iter().flat_map(|stage| &stage.reads).chain(shifted.map(|f| &f.column));
    let computed: HashSet<&String> = computed.collect();

    let (mut columns, mut names, mut floats) = (HashMap::new(), Vec::new(), Vec::new());
    for (field, kind, input) in inputs {
        let column = match kind {
            Type::Float if computed.contains(&field.name) => {
                names.push(field.name.as_str());
                floats.push(input);
                continue;
            }
            Type::Float => Column { values: input.cast(Type::Double), holds: Holds::Floats },
            Type::Double => Column::of_numbers(input.finite()),
            _ => Column::of_texts(input.trimmed()).conform(field),
        };
        columns.insert(field.name.as_str(), column);
    }
    if !floats.is_empty() {
        let decimals = as_written(Tensor::side_by_side(&floats));
        let column = |place| Column { values: decimals.column(place), holds: Holds::Floats };
        columns.extend(names.into_iter().zip((0..).map(column)));
    }
    columns
}

/// Floats as the short decimals that they stand for, where there is one: 1.3, and not 1.29999995. After a step, that
/// difference would be enough to take the other branch of a tree.
fn as_written(floats: Tensor) -> Tensor {
    let values = floats.cast(Type::Double).finite();
    let size = values.filled(1.0).then("Abs").then("Log").quotient(std::f64::consts::LN_10);
    let decimals = (size * -1.0 + (DIGITS - 1.0)).clamp(0.0, MAX_DECIMALS as f64);
    let powers: Vec<f64> =
        std::iter::successors(Some(1.0), |power| Some(power * 10.0)).take(MAX_DECIMALS + 1).collect();
    let power = decimals.pick(powers[..].within(floats.graph));
    let short = (values * power).then("Round") / power;
    short.cast(Type::Float).equals(floats).choose(short, values)
}

/// Judged by a column's rising deciles. They do not for counts of seconds since 1970 that lie close together.
pub(super) fn floats_suffice(deciles: &[f64]) -> bool {
    let spread = match *deciles {
        [] => 0.0,
        [only] => only.abs(),
        [low, .., high] => high - low,
    };
    deciles.iter().all(|&value| {
        let is_short = (1e-15..1e7).contains(&value.abs()) && format!("{value:.6e}").parse() == Ok(value);
        is_short || (f64::from(value as f32) - value).abs() <= MAX_BLUR * spread
    })
}
