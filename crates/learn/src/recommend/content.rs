//! Items by the words that describe them.

use kindling_numeric::kernels::{add_scaled, dot};

use super::csr::CsrMatrix;
use super::factors::Factors;

/// An item with this much feedback has a vector that is fully trusted.
const ENOUGH_FEEDBACK: u32 = 20;
const WORD_PENALTY: f32 = 1.0;
const SWEEPS: usize = 10;

/// TF-IDF at length 1, from each item's words as numbers below `vocabulary`.
pub fn tf_idf<'a>(documents: impl Iterator<Item = &'a [u32]>, vocabulary: usize) -> CsrMatrix {
    let mut counts = CsrMatrix::new(vocabulary, 0);
    for document in documents {
        let mut words = document.to_vec();
        words.sort_unstable();
        counts.push(words.chunk_by(u32::eq).map(|same| (same[0], 1.0 + libm::logf(same.len() as f32))));
    }
    let rarity = |&items: &u32| libm::logf((1 + counts.rows()) as f32 / (1 + items) as f32) + 1.0;
    let rarities: Vec<f32> = counts.column_counts(|_| true).iter().map(rarity).collect();
    let mut weights = CsrMatrix::new(vocabulary, counts.values().len());
    for item in 0..counts.rows() {
        let weighed = counts.entries(item).map(|(word, count)| (word, count * rarities[word as usize]));
        let length = weighed.clone().map(|(_, weight)| weight * weight).sum::<f32>().sqrt();
        weights.push(weighed.map(|(word, weight)| (word, weight / length)));
    }
    weights
}

/// The cosine of each item's words with the weighted sum of the words of some items (Rocchio's profile).
pub fn content_similarity(words: &CsrMatrix, items: impl IntoIterator<Item = (u32, f32)>) -> Vec<f32> {
    let mut profile = vec![0.0; words.width()];
    for (item, liking) in items {
        words.entries(item as usize).for_each(|(word, weight)| profile[word as usize] += liking * weight);
    }
    let length = dot(&profile, &profile).sqrt().max(1e-12);
    let product = |item| words.entries(item).map(|(word, weight)| weight * profile[word as usize]).sum::<f32>();
    (0..words.rows()).map(|item| product(item) / length).collect()
}

/// Learns a linear map from words to vectors on the items that have feedback, and applies it to the described items
/// that have none (Gantner and others, 2010). It is a ridge regression, solved a word at a time. The first
/// `non_negative` numbers of a new vector stop at zero.
pub(super) fn infer_rows(vectors: &mut Factors, words: &CsrMatrix, counts: &[u32], non_negative: usize) {
    let trust = |item: usize| counts[item].min(ENOUGH_FEEDBACK) as f32 / ENOUGH_FEEDBACK as f32;
    let new: Vec<usize> =
        (0..counts.len()).filter(|&item| counts[item] == 0 && words.entries(item).len() > 0).collect();
    if new.is_empty() || counts.iter().all(|&count| count == 0) {
        return;
    }
    let (mean, by_word) = (vectors.mean(trust), words.transposed());
    let mut errors = vectors.clone();
    (0..counts.len() as u32).for_each(|item| add_scaled(errors.row_mut(item), &mean, -1.0));
    let mut step = vec![0.0; mean.len()];
    let mut map = Factors::repeat(&step, by_word.rows());
    for word in (0..SWEEPS).flat_map(|_| 0..by_word.rows()) {
        step.fill(0.0);
        add_scaled(&mut step, map.row(word as u32), -WORD_PENALTY);
        let mut curvature = WORD_PENALTY;
        for (item, weight) in by_word.entries(word) {
            add_scaled(&mut step, errors.row(item), trust(item as usize) * weight);
            curvature += trust(item as usize) * weight * weight;
        }
        add_scaled(map.row_mut(word as u32), &step, 1.0 / curvature);
        by_word.entries(word).for_each(|(item, weight)| add_scaled(errors.row_mut(item), &step, -weight / curvature));
    }
    for item in new {
        let vector = vectors.row_mut(item as u32);
        vector.copy_from_slice(&mean);
        words.entries(item).for_each(|(word, weight)| add_scaled(vector, map.row(word), weight));
        vector[..non_negative].iter_mut().for_each(|value| *value = value.max(0.0));
    }
}
