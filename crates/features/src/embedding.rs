//! From a column of text to vectors, for the task and for the feature step.

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::embed::EmbedSettings;
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Result, bail};
use kindling_table::Column;
use kindling_text::vectors::{Embedding, EmbeddingHyperparameters};
use kindling_text::{Corpus, Tokenizer, VocabularyLimits};

use crate::checks::check_memory;

/// With its space. It holds roughly for most scripts.
const BYTES_PER_WORD: u64 = 6;
/// Each number of a word is held for training, in the model and as text, and each of these is copied once.
const BYTES_PER_NUMBER: u64 = 36;

pub fn from_text(text: &Column, tokenizer: Tokenizer, settings: &EmbedSettings, watch: Watcher) -> Result<Embedding> {
    let texts = || (0..text.len()).filter_map(|row| text.text(row));
    let hyperparameters =
        EmbeddingHyperparameters::new(settings, texts().map(|text| text.len() as u64).sum::<u64>() / BYTES_PER_WORD);
    let limits = VocabularyLimits {
        min_count: hyperparameters.min_count,
        max_words: settings.most_words as usize,
        ..VocabularyLimits::default()
    };
    let (corpus, vocabulary) = Corpus::read(texts(), &tokenizer, limits)?;
    let name = quoted(text.name());
    match hyperparameters.min_count {
        _ if vocabulary.len() > 1 => {}
        least @ 2.. if texts().next().is_some() => {
            let often = plural(least as usize, "time");
            bail!("Fewer than two words occur at least {often} in {name}. Lower “Least count”, or use more text.");
        }
        _ => bail!("There are too few words in {name} to learn from. Choose another column of text."),
    }
    let (dimensions, documents) =
        (settings.dimensions as usize, corpus.len() * usize::from(hyperparameters.learns_documents()));
    let needed = (vocabulary.len() as u64 * BYTES_PER_NUMBER + documents as u64 * 4) * dimensions as u64;
    check_memory(needed, || {
        let (words, numbers) = (plural(vocabulary.len(), "word"), plural(dimensions, "number"));
        format!("Unless “Dimensions” is lowered or “Least count” raised, {words} with {numbers} each")
    })?;
    Embedding::train((corpus, vocabulary), tokenizer, hyperparameters, dimensions, watch)
}

/// For each dimension, its value in each of the first rows. Four decimals are more than a vector of length 1 can tell.
pub fn document_vectors(embedding: &Embedding, text: &Column, rows: usize, watch: Watcher) -> Vec<Column> {
    let (mut embedder, mut columns) = (embedding.embedder(), vec![vec![0.0; rows]; embedding.dimensions()]);
    for row in 0..rows {
        for (column, &cell) in columns.iter_mut().zip(embedder.embed(&text.text(row).unwrap_or_default())) {
            column[row] = (f64::from(cell) * 1e4).round() / 1e4;
        }
        if row % 64 == 0 {
            watch(Progress::Share(row as f64 / rows as f64));
        }
    }
    (1..).zip(columns).map(|(place, cells): (u32, _)| Column::from_numbers(format!("vector_{place}"), cells)).collect()
}
