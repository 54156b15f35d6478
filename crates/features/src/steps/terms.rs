//! Steps for numbers, applied to the terms of a text. Each text's terms are taken by themselves.

use kindling_learn::decompose::{Centring, Components};
use kindling_learn::{ColumnKind, Features};
use kindling_recipe::Result;
use kindling_recipe::steps::{ComponentSettings, NormalizeSettings};
use kindling_recipe::tasks::reduce::SvdSolver;

use super::StepBuilder;
use crate::reading::TextPipeline;
use crate::stage::Operation;

/// Components are made of the commonest terms, since each term costs a weight in every component.
const MAX_PROJECTED: u32 = 20_000;

/// Runs one half of a step on the chosen texts, and the other on the rest.
pub(super) fn apart<S>(
    draft: &mut StepBuilder,
    settings: &S,
    for_texts: fn(&mut StepBuilder, &S) -> Result<()>,
    for_numbers: fn(&mut StepBuilder, &S) -> Result<()>,
) -> Result<()> {
    let all = draft.chosen.clone();
    let (texts, numbers) = all.iter().cloned().partition(|slot| slot.is_text());
    for (chosen, half) in [(texts, for_texts), (numbers, for_numbers)] {
        draft.chosen = chosen;
        if !draft.chosen.is_empty() {
            half(draft, settings)?;
        }
    }
    draft.chosen = all;
    Ok(())
}

pub(super) fn normalize(draft: &mut StepBuilder, settings: &NormalizeSettings) -> Result<()> {
    let task = draft.before.training.task;
    draft.read_each(settings.keep_originals.then_some("normalised"), |texts| {
        let mut vectorizer = texts.vectorizer(task)?;
        vectorizer.norm = Some(if settings.by_largest { f64::INFINITY } else { settings.p });
        Ok(TextPipeline::Counted(vectorizer.into()))
    })
}

pub(super) fn pca(draft: &mut StepBuilder, settings: &ComponentSettings) -> Result<()> {
    project(draft, settings, Centring::Mean)
}

/// Latent semantic analysis (Deerwester and others, 1990).
pub(super) fn svd(draft: &mut StepBuilder, settings: &ComponentSettings) -> Result<()> {
    project(draft, settings, Centring::Zero)
}

fn project(draft: &mut StepBuilder, settings: &ComponentSettings, origin: Centring) -> Result<()> {
    let before = draft.before;
    for slot in draft.chosen.clone() {
        before.with_texts(&slot, |texts| {
            let mut vectorizer = Box::new(texts.vectorizer(before.training.task)?);
            vectorizer.retain(|id| id < MAX_PROJECTED);
            let cells =
                Features::sparse(vectorizer.transform(texts.iter()), vec![ColumnKind::Number; vectorizer.len()])?;
            let (count, seed) = (settings.components as usize, before.training.seed);
            let found = Components::fit(cells.all(), origin, count, SvdSolver::Automatic, seed, &mut |_| {})?;
            let of_term = |term| found.directions().map(move |direction| direction[term]);
            let weights = (0..vectorizer.len()).flat_map(of_term).collect();
            let (reads, stem) = ([texts.column.clone()], format!("{} component", slot.field.name));
            draft.add_series(&reads, Operation::ProjectTerms { vectorizer, weights }, &stem, found.count());
            Ok(())
        })?;
    }
    draft.retire_originals(settings.keep_originals);
    Ok(())
}
