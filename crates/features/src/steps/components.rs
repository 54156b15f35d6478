//! Steps that describe a row by other axes than its columns. A missing cell counts as its column's mean.

use kindling_learn::decompose::{Centring, Components};
use kindling_recipe::Result;
use kindling_recipe::steps::{ComponentSettings, DctSettings};
use kindling_recipe::tasks::reduce::SvdSolver;
use kindling_table::Column;

use super::StepBuilder;
use crate::cells::{mean, range};
use crate::stage::Operation;
use crate::{Feature, matrix};

pub(super) fn dct(draft: &mut StepBuilder, settings: &DctSettings) -> Result<()> {
    let columns = draft.columns()?;
    let operation = Operation::Dct { inverse: settings.inverse, means: columns.iter().map(mean).collect() };
    draft.add_series(&columns, operation, if settings.inverse { "point" } else { "wave" }, columns.len());
    draft.retire_originals(settings.keep_originals);
    Ok(())
}

pub(super) fn pca(draft: &mut StepBuilder, settings: &ComponentSettings) -> Result<()> {
    project(draft, settings, Centring::Mean)
}

pub(super) fn svd(draft: &mut StepBuilder, settings: &ComponentSettings) -> Result<()> {
    project(draft, settings, Centring::Zero)
}

fn project(draft: &mut StepBuilder, settings: &ComponentSettings, origin: Centring) -> Result<()> {
    let (columns, frame) = (draft.columns()?, &draft.before.frame);
    let features = fit_for_f32(&columns, origin);
    let cells = match columns.iter().any(|column| column.nonzeros().is_some()) {
        true => matrix::sparse(&features, [Ok(frame)])?,
        false => matrix::dense(&features, [Ok(frame)], frame.rows().len())?,
    };
    let (count, seed) = (settings.components as usize, draft.before.training.seed);
    let found = Components::fit(cells.all(), origin, count, SvdSolver::Automatic, seed, &mut |_| {})?;
    let of_column = |column| found.directions().map(move |direction| f64::from(direction[column]));
    let weights = (0..columns.len()).flat_map(of_column).collect();
    let operation = Operation::Project { means: columns.iter().map(mean).collect(), weights };
    draft.add_series(&columns, operation, "component", found.count());
    draft.retire_originals(settings.keep_originals);
    Ok(())
}

/// One scale for all columns turns no direction, and neither does a shift of a column that will be centred.
fn fit_for_f32(columns: &[Column], origin: Centring) -> Vec<Feature> {
    let shift_and_size = |column: &Column| {
        let (low, high) = range(column).unwrap_or_default();
        if origin == Centring::Mean && column.nonzeros().is_none() { (low, high - low) } else { (0.0, high.max(-low)) }
    };
    let measures: Vec<(f64, f64)> = columns.iter().map(shift_and_size).collect();
    let largest = measures.iter().map(|&(_, size)| size).fold(0.0, f64::max);
    let scale = libm::scalbn(1.0, -libm::ilogb(largest).clamp(-1000, 1000));
    columns.iter().zip(measures).map(|(column, (shift, _))| Feature::shifted(column, shift, scale)).collect()
}
