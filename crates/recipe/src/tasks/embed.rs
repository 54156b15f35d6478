//! Word and document vectors.

use super::About;
use crate::settings::{ColumnName, Settings, TableName};

pub const ABOUT: About = About {
    title: "Explore words",
    methods: "word2vec, doc2vec",
    help: "Learns from a column of text which words, and which documents, are alike in meaning.",
    how_it_works: "Each word gets a list of numbers, its vector, which is tuned until it can guess the words around \
                   it. Words that are used alike end up close together. The more text, the better it works.",
    takes_features: false,
    trains: true,
    reads_lists: false,
    exports: &[],
    bytes_a_row: 0,
    asks: &["text", "method"],
    settings: EmbedSettings::declared,
};

crate::choices! {
    VectorMethod {
        SkipGram = "skip_gram" "Skip-gram (word2vec): best for words",
        Cbow = "cbow" "CBOW (word2vec): fastest",
        Dbow = "dbow" "DBOW (doc2vec): best for documents",
        Dm = "dm" "DM (doc2vec)",
    }
}

crate::settings! {
    EmbedSettings {
        /// The column of texts. If not set, the likeliest one.
        "Text" text: Option<ColumnName> = None;
        /// With word2vec, a document's vector is the average of its words'. With doc2vec it is learnt too.
        "Method" method: VectorMethod = VectorMethod::SkipGram, when imported is "false";
        /// Learns nothing, and takes the vectors from a word2vec or GloVe file.
        "Use ready-made vectors" imported: bool = false;
        /// The table with the words and their numbers, if it is not this one.
        "Vectors from" vectors: Option<TableName> = None, when imported is "true";
        /// How many numbers a vector has.
        "Dimensions" dimensions: u32 = 100, 2 to 1000, when imported is "false";
        /// How many words on each side count as near.
        "Window" window: u32 = 5, 1 to 50, when imported is "false";
        /// How often the text is read. If not set, from 5 for much text to 50 for little.
        "Passes" passes: Option<u32> = None, 1 to 1000, when imported is "false";
        /// Rarer words get no vector. If not set, from 5 for much text to 1 for little.
        "Least count" min_count: Option<u32> = None, 1 to 1_000_000, when imported is "false";
        /// Only this many of the commonest words get a vector.
        "Most words" most_words: u32 = 100_000, 2 to 5_000_000;
        /// How many random words each true one is told from.
        "Negative samples" negatives: u32 = 5, 1 to 50, when imported is "false";
        /// Words with more than this share of the text are often skipped; 0 skips none. If not set, 0.0001, or more for little text.
        "Subsampling" subsample: Option<f64> = None, 0 to 1, when imported is "false";
        /// The size of the first steps. If not set, 0.025, or 0.05 for CBOW and DM.
        "Learning rate" learning_rate: Option<f64> = None, 0.0001 to 0.5, when imported is "false";
        /// The same seed gives the same vectors.
        "Seed" seed: u32 = 0;
    }
}
