//! The texts that show each topic best.

use kindling_text::Corpus;

const MAX_EXAMPLES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Example {
    pub row: usize,
    pub share: f32,
    score: f32,
}

pub(super) struct TypicalTexts<'a> {
    corpus: &'a Corpus,
    /// For each topic, the best first.
    pub examples: Vec<Vec<Example>>,
}

impl<'a> TypicalTexts<'a> {
    pub(super) fn new(corpus: &'a Corpus, topics: usize) -> Self {
        Self { corpus, examples: vec![Vec::new(); topics] }
    }

    pub(super) fn offer(&mut self, row: usize, topic: usize, share: f32) {
        // A text of two words is easily all on one topic, so one shorter than usual counts for less.
        let (terms, usual) = (self.corpus.document(row), self.corpus.tokens().len() as f32 / self.corpus.len() as f32);
        let score = share * terms.len() as f32 / (terms.len() as f32 + usual / 2.0);
        let best = &mut self.examples[topic];
        let place = best.partition_point(|other| other.score >= score);
        if place < MAX_EXAMPLES && best.iter().all(|other| self.corpus.document(other.row) != terms) {
            best.insert(place, Example { row, share, score });
            best.truncate(MAX_EXAMPLES);
        }
    }
}
