//! Turns text into document vectors, which are learnt from the training rows alone.

use kindling_recipe::Result;
use kindling_recipe::steps::DocumentVectorSettings;
use kindling_recipe::tasks::embed::EmbedSettings;

use super::StepBuilder;
use crate::embedding;
use crate::stage::Operation;

pub(super) fn document_vectors(draft: &mut StepBuilder, settings: &DocumentVectorSettings) -> Result<()> {
    let DocumentVectorSettings { method, dimensions, window, passes, min_count, keep_originals } = *settings;
    let seed = draft.before.training.seed as u32;
    let settings = EmbedSettings { method, dimensions, window, passes, min_count, seed, ..EmbedSettings::default() };
    let before = draft.before;
    for slot in draft.chosen.clone() {
        let (column, tokenizer) =
            (before.frame.column(&slot.field.name)?, before.with_texts(&slot, |texts| texts.tokenizer())?);
        let embedding = Box::new(embedding::from_text(&column, tokenizer, &settings, &mut |_| {})?);
        let stem = format!("{} vector", slot.field.name);
        draft.add_series(&[column], Operation::Embed(embedding), &stem, dimensions as usize);
    }
    draft.retire_originals(keep_originals);
    Ok(())
}
