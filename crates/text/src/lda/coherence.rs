//! Whether a topic's words belong together, by their normalised pointwise mutual information (Lau et al., 2014).

use super::{Lda, passages};

const TOP: usize = 10;

impl Lda {
    /// For each topic, the mean over the pairs of its ten likeliest words: from -1 (they never share a passage)
    /// through 0 (as often as by chance) to 1 (always).
    pub fn coherence(&self, documents: &[&[u32]]) -> Vec<f64> {
        let tops = self.top_words(TOP);
        let mut places = vec![Vec::new(); self.words()];
        for (topic, top) in tops.iter().enumerate() {
            top.iter().enumerate().for_each(|(rank, &(word, _))| places[word as usize].push((topic, rank)));
        }
        // The passages that hold each pair of a topic's words. A word's own are on the diagonal.
        let mut together = vec![[[0_u32; TOP]; TOP]; tops.len()];
        let (mut found, mut all) = (Vec::new(), 0.0);
        for passage in documents.iter().flat_map(|document| passages(document)) {
            all += 1.0;
            found.clear();
            passage.iter().for_each(|&word| found.extend_from_slice(&places[word as usize]));
            found.sort_unstable();
            found.dedup();
            for of_topic in found.chunk_by(|a, b| a.0 == b.0) {
                for &(topic, a) in of_topic {
                    of_topic.iter().for_each(|&(_, b)| together[topic][a][b] += 1);
                }
            }
        }
        let mean = |(together, top): (&[[u32; TOP]; TOP], &Vec<_>)| {
            let pairs = (0..top.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            let score = |(a, b): (usize, usize)| npmi([together[a][a], together[b][b], together[a][b]], all);
            pairs.clone().map(score).sum::<f64>() / pairs.count().max(1) as f64
        };
        together.iter().zip(&tops).map(mean).collect()
    }
}

/// From how often two things occur, and how often together, among `all` chances (Bouma, 2009).
pub(crate) fn npmi(counts: [u32; 3], all: f64) -> f64 {
    match counts.map(|count| f64::from(count) / all) {
        [_, _, 0.0] => -1.0,
        [_, _, 1.0] => 0.0,
        [a, b, both] => libm::log(both / (a * b)) / -libm::log(both),
    }
}
