//! The topics of a document under fixed topics, by zero-order collapsed variational Bayes (Asuncion et al., 2009).
//! It draws nothing, so a text always has the same mix.

use kindling_learn::kernels::{add_scaled, dot};

use super::{Lda, passages};

const MAX_PASSES: usize = 20;
/// A pass that moves no topic's share by more than this is the last.
const SETTLED: f32 = 0.004;

pub struct Mixer<'a> {
    model: &'a Lda,
    scales: Vec<f32>,
    /// For each word of a passage and each topic: the word's probability in it, and the belief that it came from it.
    probabilities: Vec<f32>,
    beliefs: Vec<f32>,
    /// For each topic: its alpha plus the beliefs in it, now and before this pass.
    pull: Vec<f32>,
    pull_before: Vec<f32>,
    mix: Vec<f32>,
}

impl<'a> Mixer<'a> {
    pub(super) fn new(model: &'a Lda) -> Self {
        let scales = model.scales().iter().map(|&scale| scale as f32).collect();
        let (probabilities, beliefs, pull, pull_before) = Default::default();
        Self { model, scales, probabilities, beliefs, pull, pull_before, mix: vec![0.0; model.topics()] }
    }

    /// Each topic's share of the document's words. They are all 0 if it has none.
    pub fn mix(&mut self, document: &[u32]) -> &[f32] {
        self.mix.fill(0.0);
        for passage in passages(document) {
            self.settle(passage);
            for beliefs in self.beliefs.chunks(self.mix.len()) {
                add_scaled(&mut self.mix, beliefs, 1.0 / document.len() as f32);
            }
        }
        &self.mix
    }

    /// For each word of the document, the probability that it came from this topic.
    pub fn beliefs_in(&mut self, topic: usize, document: &[u32]) -> Vec<f32> {
        let mut found = Vec::with_capacity(document.len());
        for passage in passages(document) {
            self.settle(passage);
            found.extend(self.beliefs.iter().skip(topic).step_by(self.mix.len()));
        }
        found
    }

    fn settle(&mut self, passage: &[u32]) {
        let Self { model, scales, probabilities, beliefs, pull, pull_before, .. } = self;
        let topics = scales.len();
        probabilities.clear();
        for &word in passage {
            let row = probabilities.len();
            probabilities.extend(scales.iter().map(|scale| model.beta * scale));
            for &[topic, count] in model.cells_of(word) {
                probabilities[row + topic as usize] += count as f32 * scales[topic as usize];
            }
        }
        // Each word starts as if it stood alone, so that the first has no more say than the last.
        beliefs.clear();
        beliefs.resize(probabilities.len(), 0.0);
        pull.clone_from(&model.alphas);
        for (beliefs, probabilities) in beliefs.chunks_mut(topics).zip(probabilities.chunks(topics)) {
            believe(beliefs, probabilities, &model.alphas);
            add_scaled(pull, beliefs, 1.0);
        }
        for _ in 0..MAX_PASSES {
            pull_before.clone_from(pull);
            for (beliefs, probabilities) in beliefs.chunks_mut(topics).zip(probabilities.chunks(topics)) {
                for ((pull, belief), &alpha) in pull.iter_mut().zip(&*beliefs).zip(&model.alphas) {
                    // Rounding must not take it below alpha.
                    *pull = if *pull - belief > alpha { *pull - belief } else { alpha };
                }
                believe(beliefs, probabilities, pull);
                add_scaled(pull, beliefs, 1.0);
            }
            let slack = SETTLED * passage.len() as f32;
            if pull.iter().zip(&*pull_before).all(|(now, before)| (now - before).abs() < slack) {
                break;
            }
        }
    }
}

#[inline]
fn believe(beliefs: &mut [f32], probabilities: &[f32], pull: &[f32]) {
    let scale = 1.0 / dot(probabilities, pull);
    for ((belief, probability), pull) in beliefs.iter_mut().zip(probabilities).zip(pull) {
        *belief = probability * pull * scale;
    }
}
