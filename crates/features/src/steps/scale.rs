//! Steps that keep a column what it is: they fill its gaps, or stretch it.

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::{
    ElementwiseProductSettings, FillWith, ImputeSettings, MaxAbsScaleSettings, MinMaxScaleSettings, NormalizeSettings,
    StandardScaleSettings,
};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, ensure};
use kindling_table::Column;

use super::StepBuilder;
use crate::cells::{ValueCounts, is_measured, map_cells, mean, range, stored, stored_count};
use crate::labels;
use crate::stage::Operation;

/// A column with nothing in it is left as it is.
pub(super) fn impute(draft: &mut StepBuilder, settings: &ImputeSettings) -> Result<()> {
    let rows = draft.before.frame.rows();
    draft.change_each("filled", settings.keep_originals, |column| {
        let operation = if is_measured(column.kind()) {
            let also = settings.missing_value.filter(|_| column.kind() == ColumnType::Number);
            let known =
                map_cells(column, also != Some(0.0), |_, value| if Some(value) == also { f64::NAN } else { value });
            typical(&known, settings.strategy).map(|value| Operation::Impute { value, also })
        } else {
            labels::counted(column, rows).into_iter().next().map(|(label, _)| Operation::ImputeLabel(label))
        };
        Ok(operation.map(|operation| (operation, column.kind())))
    })
}

fn typical(column: &Column, strategy: FillWith) -> Option<f64> {
    match strategy {
        FillWith::Mean => (column.missing() < column.len()).then(|| mean(column)),
        FillWith::Median => ValueCounts::of(column).quantile(1, 2),
        // Of equally common values, the smallest.
        FillWith::Mode => {
            ValueCounts::of(column).0.into_iter().rev().max_by_key(|&(_, rows)| rows).map(|(value, _)| value)
        }
    }
}

pub(super) fn standard(draft: &mut StepBuilder, settings: &StandardScaleSettings) -> Result<()> {
    draft.change_each("scaled", settings.keep_originals, |column| {
        let origin = if settings.center { mean(column) } else { 0.0 };
        let factor = if settings.scale { reciprocal(deviation(column)).unwrap_or(0.0) } else { 1.0 };
        Ok(affine(origin, factor, 0.0))
    })
}

/// The sample's standard deviation, with n - 1.
fn deviation(column: &Column) -> f64 {
    let Some((low, high)) = range(column).filter(|(low, high)| low < high) else { return 0.0 };
    // In units of the range, so that no square overflows.
    let (mean, unit) = (mean(column), high - low);
    let square = |value: f64| ((value - mean) / unit) * ((value - mean) / unit);
    let held: f64 = stored(column).filter(|(_, value)| !value.is_nan()).map(|(_, value)| square(value)).sum();
    let zeros = (column.len() - stored_count(column)) as f64 * square(0.0);
    unit * ((held + zeros) / (column.len() - column.missing() - 1) as f64).sqrt()
}

pub(super) fn min_max(draft: &mut StepBuilder, settings: &MinMaxScaleSettings) -> Result<()> {
    let MinMaxScaleSettings { min, max, keep_originals } = *settings;
    ensure!(min < max, "“From” must be less than “To”.");
    draft.change_each("scaled", keep_originals, |column| {
        let (low, high) = range(column).unwrap_or_default();
        Ok(match reciprocal(high - low) {
            Some(factor) => affine(low, factor * (max - min), min),
            None => affine(0.0, 0.0, min.midpoint(max)),
        })
    })
}

pub(super) fn max_abs(draft: &mut StepBuilder, settings: &MaxAbsScaleSettings) -> Result<()> {
    draft.change_each("scaled", settings.keep_originals, |column| {
        let factor = range(column).and_then(|(low, high)| reciprocal(high.max(-low)));
        Ok(affine(0.0, factor.unwrap_or(1.0), 0.0))
    })
}

pub(super) fn weigh(draft: &mut StepBuilder, settings: &ElementwiseProductSettings) -> Result<()> {
    let (given, needed) = (settings.weights.len(), draft.chosen.len());
    ensure!(
        given == 1 || given == needed,
        "It has {} to multiply by, but {}. Give one for each column, or one for them all.",
        plural(given, "number"),
        plural(needed, "column")
    );
    let mut weights = settings.weights.iter().cycle();
    draft.change_each("weighted", settings.keep_originals, |_| Ok(weights.next().and_then(|&w| affine(0.0, w, 0.0))))
}

pub(super) fn normalize(draft: &mut StepBuilder, settings: &NormalizeSettings) -> Result<()> {
    let chosen = draft.chosen.clone();
    let change = |slot| draft.change(&slot, "normalised", ColumnType::Number, settings.keep_originals);
    let writes = chosen.into_iter().map(change).collect();
    draft.push(&draft.columns()?, Operation::Normalize { power: (!settings.by_largest).then_some(settings.p) }, writes);
    Ok(())
}

fn affine(origin: f64, factor: f64, base: f64) -> Option<(Operation, ColumnType)> {
    Some((Operation::Affine { origin, factor, base }, ColumnType::Number))
}

fn reciprocal(value: f64) -> Option<f64> {
    Some(1.0 / value).filter(|reciprocal| reciprocal.is_finite())
}
