//! The pipeline: from the inputs to the cells that a learner reads.

use kindling_features::ending::{Encoding, MAX_CELL};
use kindling_features::stage::{Operation, Stage, range_names};
use kindling_features::summary::InputSummary;
use kindling_features::{Feature, Pipeline, Rewrite};
use kindling_recipe::steps::Step;
use kindling_recipe::words::{list, quoted};
use kindling_recipe::{Catalogue, Error, Result};
use kindling_time::DAY;

use super::columns::Column;
use super::graph::{Graph, Type};
use super::tensor::Tensor;
use super::{OR_KEEP_IT, dates, inputs};

/// The pipeline has been validated, so whatever is read has been written before.
pub(super) fn features<'g>(graph: &'g Graph, pipeline: &Pipeline, summaries: &[InputSummary]) -> Result<Tensor<'g>> {
    if !pipeline.terms().is_empty() {
        return Err(Error::new(format!(
            "ONNX cannot express the step “{}”, which free text needs. Leave out {}, {OR_KEEP_IT}",
            Step::Tokenize(Default::default()).label(),
            list(pipeline.terms().iter().map(|terms| quoted(&terms.column)))
        )));
    }
    let mut columns = inputs::declare(graph, pipeline, summaries);
    for stage in pipeline.stages() {
        if matches!(stage.operation, Operation::Dct { .. }) {
            graph.check_room(8 * (stage.reads.len() as u64).pow(2))?;
        }
        let reads: Vec<Column> = stage.reads.iter().map(|name| columns[name.as_str()]).collect();
        let results = apply(&stage.operation, &reads, stage.writes.len()).ok_or_else(|| refusal(stage))?;
        columns.extend(stage.writes.iter().zip(results).map(|(field, result)| (&*field.name, result.conform(field))));
    }
    let cell = |feature: &Feature| {
        encode(columns[feature.column.as_str()], &feature.encoding).ok_or_else(|| {
            Error::new(format!(
                "ONNX cannot tell the values of {} apart. Leave it out, {OR_KEEP_IT}",
                quoted(feature.name())
            ))
        })
    };
    let cells: Vec<Tensor> = pipeline.features().iter().map(cell).collect::<Result<_>>()?;
    Ok(as_cells(Tensor::side_by_side(&cells).finite().clamp(-MAX_CELL, MAX_CELL)))
}

/// Learners read floats, and a tree's thresholds lie between those.
pub(super) fn as_cells(values: Tensor) -> Tensor {
    values.cast(Type::Float).finite().cast(Type::Double)
}

fn encode<'g>(column: Column<'g>, encoding: &Encoding) -> Option<Tensor<'g>> {
    Some(match encoding {
        Encoding::Number => column.numbers()?,
        Encoding::Shifted { origin, scale } => (column.numbers()? - *origin) * *scale,
        Encoding::Trend { origin } => (column.numbers()? - *origin) / DAY,
        Encoding::DatePart(part) => dates::part(column.numbers()?, *part),
        Encoding::Category { levels, pooled } => {
            column.places(&[&levels[..], pooled].concat())?.clamp(0.0, levels.len() as f64)
        }
    })
}

/// `None` if ONNX cannot do it, or cannot do it to such columns.
fn apply<'g>(operation: &Operation, reads: &[Column<'g>], writes: usize) -> Option<Vec<Column<'g>>> {
    let column = reads[0];
    let one = |values| vec![Column::of_numbers(values)];
    let each = |all: Tensor<'g>| (0..writes).map(|place| Column::of_numbers(all.column(place))).collect();
    let numbers = || reads.iter().map(|read| read.numbers()).collect::<Option<Vec<_>>>();
    let project = |means: &[f64], weights: &[f64]| {
        Some(each(Tensor::side_by_side(&numbers()?).filled(means).weighed(weights, &vec![0.0; writes])))
    };
    Some(match operation {
        Operation::Impute { value, also } => {
            let mut values = column.numbers()?.filled(*value);
            if let Some(also) = *also {
                values = column.compare("Equal", &[also])?.choose(*value, values);
            }
            vec![Column { values, ..column }]
        }
        Operation::ImputeLabel(label) => {
            let values = match column.texts() {
                Some(texts) => texts.equals("").choose(label.as_str(), texts),
                None => column.values.filled(label.parse::<f64>().ok()?),
            };
            vec![Column { values, ..column }]
        }
        Operation::Affine { origin, factor, base } => one((column.numbers()? - *origin) * *factor + *base),
        Operation::Binarize { threshold } => {
            let is_over = column.compare("Greater", &[*threshold])?.cast(Type::Double);
            one(column.values.is_missing().choose(f64::NAN, is_over))
        }
        Operation::Bucketize(cuts) => {
            let passed = column.compare("GreaterOrEqual", &[&[f64::NEG_INFINITY], &cuts[..]].concat())?;
            let place = passed.cast(Type::Double).sum() - 1.0;
            vec![Column::of_places(column.values.is_missing().choose(f64::NAN, place), &range_names(cuts))]
        }
        Operation::Index(labels) => one(column.places(labels)?),
        Operation::Label(labels) => {
            let number = column.numbers()?;
            let nearest = number.then("Floor").clamp(0.0, labels.len() as f64);
            vec![Column::of_places(nearest.equals(number).choose(number, f64::NAN), labels)]
        }
        // Numbers are matched with labels by their value.
        Operation::AsLabels | Operation::Copy => vec![column],
        Operation::OneHot(labels) => {
            let codes: Vec<f64> = (0..writes).map(|code| code as f64).collect();
            each(column.places(labels)?.equals(&codes[..]).cast(Type::Double))
        }
        Operation::Split(separator) => {
            let parts = column.texts()?.split(if separator == " " { "" } else { separator }, writes);
            (0..writes).map(|part| Column::of_texts(parts.column(part).trimmed())).collect()
        }
        Operation::Product => {
            let times = |a: Tensor<'g>, b: Tensor<'g>| a.equals(0.0).with("Or", b.equals(0.0)).choose(0.0, a * b);
            one(numbers()?.into_iter().reduce(times)?)
        }
        Operation::Normalize { power } => each(normalize(Tensor::side_by_side(&numbers()?), *power)),
        Operation::Dct { means, .. } => project(means, &matrix_of(operation, writes)?)?,
        Operation::Project { means, weights } => project(means, weights)?,
        _ => return None,
    })
}

fn normalize(values: Tensor, power: Option<f64>) -> Tensor {
    let sizes = values.then("Abs").filled(0.0);
    let largest = sizes.largest();
    let norm = power.map_or(largest, |p| largest * (sizes / largest).with("Pow", p).sum().with("Pow", p.recip()));
    values.equals(0.0).choose(0.0, values / norm)
}

/// The weights of a linear operation on so many columns, which are what it makes of the rows of the identity matrix.
fn matrix_of(operation: &Operation, width: usize) -> Option<Vec<f64>> {
    let unit = |place| kindling_table::Column::from_sparse("", width, vec![place], vec![1.0]);
    let results = operation.apply(&(0..width as u32).map(unit).collect::<Vec<_>>(), width).ok()?;
    Some((0..width).flat_map(|row| results.iter().map(move |result| result.number(row))).collect())
}

/// A model does not remember its steps, so one is known by its operation, or else by what it makes.
fn refusal(stage: &Stage) -> Error {
    let step = match stage.operation {
        Operation::PlainSql(_) | Operation::Sql { .. } => Some(Step::Sql(Default::default())),
        Operation::RemoveHtml => Some(Step::RemoveHtml(Default::default())),
        Operation::Rewrite(Rewrite { lemmas: true, .. }) => Some(Step::Lemmatize(Default::default())),
        Operation::Rewrite(Rewrite { corrects: true, .. }) => Some(Step::CorrectSpelling(Default::default())),
        Operation::Rewrite(_) => Some(Step::PartsOfSpeech(Default::default())),
        Operation::Embed(_) => Some(Step::DocumentVectors(Default::default())),
        Operation::ProjectTerms { .. } => Some(Step::Tokenize(Default::default())),
        Operation::Index(_) => Some(Step::StringIndex(Default::default())),
        Operation::OneHot(_) => Some(Step::OneHot(Default::default())),
        Operation::Split(_) => Some(Step::Split(Default::default())),
        _ => None,
    };
    let step = step.map_or("that makes ".to_owned() + &quoted(&stage.writes[0].name), |step| quoted(step.label()));
    let reads = list(stage.reads.iter().map(|name| quoted(name)));
    Error::new(format!(
        "ONNX cannot express the step {step} on {reads}. Remove the step, or put its result in your file, {OR_KEEP_IT}"
    ))
}
