//! The topics of a document under fixed topics, by zero-order collapsed variational Bayes (Asuncion et al., 2009).
//! It draws nothing, so a text always has the same mix.

use kindling_numeric::kernels::{add_scaled, dot};

use super::{Lda, passages};

const MAX_PASSES: usize = 20;
/// A pass that moves no topic's share by more than this is the last.
const TOLERANCE: f32 = 0.004;

pub struct TopicInference<'a> {
    model: &'a Lda,
    scales: Vec<f32>,
    /// For each word of a passage and each topic: the word's probability in it, and the topic's responsibility for it.
    probabilities: Vec<f32>,
    responsibilities: Vec<f32>,
    /// For each topic: its alpha plus the responsibilities in it, now and before this pass.
    gamma: Vec<f32>,
    previous_gamma: Vec<f32>,
    mix: Vec<f32>,
}

impl<'a> TopicInference<'a> {
    pub(super) fn new(model: &'a Lda) -> Self {
        let scales = model.scales().iter().map(|&scale| scale as f32).collect();
        let (probabilities, responsibilities, gamma, previous_gamma) = Default::default();
        Self { model, scales, probabilities, responsibilities, gamma, previous_gamma, mix: vec![0.0; model.topics()] }
    }

    /// Each topic's share of the document's words. They are all 0 if it has none.
    pub fn mix(&mut self, document: &[u32]) -> &[f32] {
        self.mix.fill(0.0);
        for passage in passages(document) {
            self.infer(passage);
            for responsibilities in self.responsibilities.chunks(self.mix.len()) {
                add_scaled(&mut self.mix, responsibilities, 1.0 / document.len() as f32);
            }
        }
        &self.mix
    }

    /// For each word of the document, the probability that it came from this topic.
    pub fn responsibilities_of(&mut self, topic: usize, document: &[u32]) -> Vec<f32> {
        let mut found = Vec::with_capacity(document.len());
        for passage in passages(document) {
            self.infer(passage);
            found.extend(self.responsibilities.iter().skip(topic).step_by(self.mix.len()));
        }
        found
    }

    fn infer(&mut self, passage: &[u32]) {
        let Self { model, scales, probabilities, responsibilities, gamma, previous_gamma, .. } = self;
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
        responsibilities.clear();
        responsibilities.resize(probabilities.len(), 0.0);
        gamma.clone_from(&model.alphas);
        for (responsibilities, probabilities) in responsibilities.chunks_mut(topics).zip(probabilities.chunks(topics)) {
            update_responsibilities(responsibilities, probabilities, &model.alphas);
            add_scaled(gamma, responsibilities, 1.0);
        }
        for _ in 0..MAX_PASSES {
            previous_gamma.clone_from(gamma);
            for (responsibilities, probabilities) in
                responsibilities.chunks_mut(topics).zip(probabilities.chunks(topics))
            {
                for ((gamma, responsibility), &alpha) in gamma.iter_mut().zip(&*responsibilities).zip(&model.alphas) {
                    // Rounding must not take it below alpha.
                    *gamma = if *gamma - responsibility > alpha { *gamma - responsibility } else { alpha };
                }
                update_responsibilities(responsibilities, probabilities, gamma);
                add_scaled(gamma, responsibilities, 1.0);
            }
            let slack = TOLERANCE * passage.len() as f32;
            if gamma.iter().zip(&*previous_gamma).all(|(now, before)| (now - before).abs() < slack) {
                break;
            }
        }
    }
}

#[inline]
fn update_responsibilities(responsibilities: &mut [f32], probabilities: &[f32], gamma: &[f32]) {
    let scale = 1.0 / dot(probabilities, gamma);
    for ((responsibility, probability), gamma) in responsibilities.iter_mut().zip(probabilities).zip(gamma) {
        *responsibility = probability * gamma * scale;
    }
}
