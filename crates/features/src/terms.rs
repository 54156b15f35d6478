//! The features of a column of text. They are far too many to be columns, so they stay together as a block.

use kindling_learn::SparseRows;
use kindling_recipe::Result;
use kindling_recipe::words::{plural, quoted};
use kindling_text::terms::Vectorizer;
use serde::{Deserialize, Serialize};

use super::Feature;
use super::frame::WorkingFrame;
use crate::checks::check_memory;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TextFeatures {
    /// The column that it reads.
    #[serde(rename = "column")]
    pub column: String,
    #[serde(rename = "vectorizer")]
    pub vectorizer: Vectorizer,
}

impl TextFeatures {
    pub(super) fn features(&self) -> impl Iterator<Item = Feature> {
        let name = |id| format!("{} in {}", quoted(self.vectorizer.term(id)), self.column);
        (0..self.vectorizer.len() as u32).map(move |id| Feature::number(&self.column, name(id)))
    }

    /// How many cells its training rows hold.
    pub(super) fn held(&self) -> u64 {
        self.vectorizer.counts().map(|(_, texts)| u64::from(texts)).sum()
    }
}

/// Adds a frame's rows: the cells of its `first_column` other features, which are given, and then its terms.
pub(super) fn append(
    blocks: &[TextFeatures],
    frame: &WorkingFrame,
    others: &SparseRows,
    first_column: usize,
    out: &mut SparseRows,
) -> Result<()> {
    let readers = blocks.iter().map(|block| Ok((frame.view(&block.column)?, block.vectorizer.writer())));
    let mut readers = readers.collect::<Result<Vec<_>>>()?;
    for (place, ends) in others.starts.windows(2).enumerate() {
        let cells = ends[0] as usize..ends[1] as usize;
        out.columns.extend_from_slice(&others.columns[cells.clone()]);
        out.values.extend_from_slice(&others.values[cells]);
        let mut first = first_column;
        for (((column, rows), writer), block) in readers.iter_mut().zip(blocks) {
            writer.append(&column.text(rows[place] as usize).unwrap_or_default(), first as u32, out);
            first += block.vectorizer.len();
        }
        check_memory(out.values.len() as u64 * 16, || format!("The words of {}", plural(out.starts.len(), "text")))?;
        out.starts.push(out.values.len() as u32);
    }
    Ok(())
}
