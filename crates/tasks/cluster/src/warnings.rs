//! What went less than smoothly.

use kindling_learn::cluster::ClusterFit;
use kindling_recipe::report::{Remedy, Warning};
use kindling_recipe::words::{count, list, plural, quoted};
use serde_json::json;

use super::ClusterAnalysis;

pub(super) fn all(run: &ClusterAnalysis, fit: &ClusterFit, wanted: usize, sizes: &[usize]) -> Vec<Warning> {
    let own = [too_few(wanted, sizes), not_converged(run, fit), singular(run, fit)];
    own.into_iter().flatten().chain(run.encoded.warnings.iter().cloned()).collect()
}

fn too_few(wanted: usize, sizes: &[usize]) -> Option<Warning> {
    let found = sizes.iter().filter(|&&rows| rows > 0).count();
    let message = format!(
        "{} were asked for, but the rows fill only {}: they do not differ enough for more.",
        plural(wanted, "group"),
        count(found)
    );
    let remedy = Some(Remedy::amend(format!("Use {}", plural(found, "group")), [("k", json!(found))]));
    (found < wanted).then(|| Warning::new("empty_group", "Some groups stayed empty.", message).with_remedy(remedy))
}

fn not_converged(run: &ClusterAnalysis, fit: &ClusterFit) -> Option<Warning> {
    let (limit, ceiling) = (run.settings.iterations, 10_000);
    let message = format!("The centres were still moving after {}.", plural(limit as usize, "iteration"));
    let remedy = (limit < ceiling)
        .then(|| Remedy::amend("Allow more", [("iterations", json!((limit * 10).clamp(300, ceiling)))]));
    (!fit.converged).then(|| Warning::new("truncated", "It stopped early.", message).with_remedy(remedy))
}

/// That a cluster has one value of a category, or lacks a word or a pixel, is to be expected.
fn singular(run: &ClusterAnalysis, fit: &ClusterFit) -> Option<Warning> {
    let flat = fit.clustering.singular_columns();
    if flat.is_empty() || run.encoded.points.is_sparse() {
        return None;
    }
    let terms = run.encoded.encoder.terms();
    let numbers = flat.iter().map(|&axis| &terms[axis as usize]).filter(|term| term.level.is_none());
    let names = Some(list(numbers.map(|term| quoted(&term.name)))).filter(|names| !names.is_empty())?;
    let message = format!(
        "Within some group, {names} has one value or follows from other columns, so the group's covariance was \
         singular. A little spread was added. Leave such columns out if the groups follow them too closely."
    );
    Some(Warning::new("singular_covariance", "Some groups are flat.", message))
}
