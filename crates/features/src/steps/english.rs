//! Steps that rewrite English text.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;

use super::StepBuilder;
use crate::Rewrite;
use crate::reading::TextPipeline;
use crate::stage::{Operation, Stage};

/// Such steps in a row add up to one rewrite of the text as it was before the first, so their order does not matter.
pub(super) fn rewrite(draft: &mut StepBuilder, how: &str, add: impl Fn(&mut Rewrite)) -> Result<()> {
    for slot in draft.chosen.clone() {
        let words = draft.before.with_texts(&slot, |texts| texts.reading.map(|_| texts.tokenizer()).transpose())?;
        let name = &slot.field.name;
        let last = draft.before.stages.iter().rev().find(|stage| stage.writes.iter().any(|field| field.name == *name));
        let (reads, mut rewrite) = match last {
            Some(Stage { reads, operation: Operation::Rewrite(rewrite), .. }) => (reads.clone(), rewrite.clone()),
            _ => {
                let original = draft.add_hidden(&format!("{name} (original)"), slot.field.kind);
                let reads = vec![original.name.clone()];
                draft.push_stage(
                    Stage { reads: vec![name.clone()], operation: Operation::Copy, writes: vec![original] },
                    false,
                );
                (reads, Rewrite::default())
            }
        };
        add(&mut rewrite);
        let field = draft.change(&slot, how, ColumnType::Text, false);
        draft.push_stage(Stage { reads, operation: Operation::Rewrite(rewrite), writes: vec![field.clone()] }, false);
        // Steps on words only describe how the text is read, so they hold for the new text too.
        if let Some(words) = words {
            draft.set_reading(&super::Slot { field, ..slot }, TextPipeline::Words(words), None);
        }
    }
    Ok(())
}
