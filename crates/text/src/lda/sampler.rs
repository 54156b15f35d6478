//! Collapsed Gibbs sampling (Griffiths and Steyvers, 2004): each word in turn draws its topic, given all the others.
//!
//! A topic's weight is (its words in the passage + alpha) / (all its words + beta's sum) × (its count of this word +
//! beta). The first two factors change for two topics a draw, so their quotient is kept. That leaves one product for
//! each four topics, and a draw without a branch.

use std::cmp::Reverse;

use kindling_numeric::random::{Random, seeded};
use rand::{Rng, RngExt};
use wide::{f32x4, i32x4};

use super::priors::SweepStatistics;
use super::{Lda, LdaSettings};

const LANES: usize = 4;
/// Where alpha starts when it is learnt.
const FIRST_ALPHA: f32 = 0.1;

pub(super) struct GibbsSampler {
    /// The topic of each word of each passage.
    assigned: Vec<u16>,
    /// A row for each word, padded to whole vectors: how often it is in each topic.
    counts: Vec<i32>,
    beta: f32,
    topic_counts: TopicCounts,
    topic_sampler: TopicSampler,
}

/// For each topic.
struct TopicCounts {
    alphas: Vec<f32>,
    in_passage: Vec<u16>,
    in_all: Vec<i32>,
    /// Padded with zeros, so that padding is never drawn.
    quotients: Vec<f32>,
    beta_sum: f32,
}

impl TopicCounts {
    #[inline(always)]
    fn shift(&mut self, topic: usize, in_passage: i16, in_all: i32) {
        let (here, all) = (self.in_passage[topic].wrapping_add_signed(in_passage), self.in_all[topic] + in_all);
        (self.in_passage[topic], self.in_all[topic]) = (here, all);
        self.quotients[topic] = (f32::from(here) + self.alphas[topic]) / (all as f32 + self.beta_sum);
    }
}

impl GibbsSampler {
    /// Gives each word a topic at random.
    pub(super) fn new<'a>(passages: impl Iterator<Item = &'a [u32]>, words: usize, settings: &LdaSettings) -> Self {
        let &LdaSettings { topics, beta, .. } = settings;
        let (stride, mut random) = (topics.next_multiple_of(LANES), seeded(settings.seed));
        let (mut counts, mut in_all) = (vec![0; words * stride], vec![0; topics]);
        let assign = |&word: &u32| {
            let topic = random.random_range(0..topics as u32) as usize;
            counts[word as usize * stride + topic] += 1;
            in_all[topic] += 1;
            topic as u16
        };
        let assigned = passages.flatten().map(assign).collect();
        let topic_counts = TopicCounts {
            alphas: vec![settings.alpha.unwrap_or(FIRST_ALPHA); topics],
            in_passage: vec![0; topics],
            in_all,
            quotients: vec![0.0; stride],
            beta_sum: beta * words as f32,
        };
        Self { assigned, counts, beta, topic_counts, topic_sampler: TopicSampler::new(topics, random) }
    }

    pub(super) fn alphas_mut(&mut self) -> &mut [f32] {
        &mut self.topic_counts.alphas
    }

    pub(super) fn sweep<'a>(
        &mut self,
        passages: impl Iterator<Item = &'a [u32]>,
        mut statistics: Option<&mut SweepStatistics>,
    ) {
        let Self { assigned, counts, beta, topic_counts, topic_sampler } = self;
        (0..topic_counts.alphas.len()).for_each(|topic| topic_counts.shift(topic, 0, 0));
        let (stride, alpha_sum) = (topic_counts.quotients.len(), topic_counts.alphas.iter().sum::<f32>());
        let mut ahead = &mut assigned[..];
        for passage in passages {
            let topics;
            (topics, ahead) = ahead.split_at_mut(passage.len());
            topics.iter().for_each(|&topic| topic_counts.shift(topic.into(), 1, 0));
            for (&word, topic) in passage.iter().zip(&mut *topics) {
                let counts = &mut counts[word as usize * stride..][..stride];
                counts[usize::from(*topic)] -= 1;
                topic_counts.shift(usize::from(*topic), -1, -1);
                let weight;
                (*topic, weight) = topic_sampler.draw(counts, *beta, &topic_counts.quotients);
                counts[usize::from(*topic)] += 1;
                topic_counts.shift(usize::from(*topic), 1, 1);
                if let Some(statistics) = &mut statistics {
                    statistics.add_word(weight / ((passage.len() - 1) as f32 + alpha_sum));
                }
            }
            if let Some(statistics) = &mut statistics {
                statistics.add_passage(&topic_counts.in_passage);
            }
            topics.iter().for_each(|&topic| topic_counts.shift(topic.into(), -1, 0));
        }
    }

    pub(super) fn into_model(self) -> Lda {
        let TopicCounts { alphas, in_all, quotients, .. } = self.topic_counts;
        let mut order: Vec<usize> = (0..alphas.len()).collect();
        order.sort_by_key(|&topic| Reverse(in_all[topic]));
        let (mut starts, mut cells) = (vec![0], Vec::new());
        for counts in self.counts.chunks(quotients.len()) {
            let row = (0..).zip(&order).map(|(rank, &topic)| [rank, counts[topic] as u32]);
            cells.extend(row.filter(|&[_, count]| count > 0));
            starts.push(cells.len() as u32);
        }
        Lda { alphas: order.iter().map(|&topic| alphas[topic]).collect(), beta: self.beta, starts, cells }
    }
}

/// Draws a topic by weight. The weights are lined up lane by lane, so each lane keeps a running sum of its own, and
/// the drawn topic's place in that line is the number of sums that the random point has passed.
struct TopicSampler {
    sums: Vec<f32x4>,
    /// By place in the line. Where rounding lands on padding, or past the end, the last topic is drawn.
    topic_at: Vec<u16>,
    random: Random,
}

impl TopicSampler {
    fn new(topics: usize, random: Random) -> Self {
        let vectors = topics.div_ceil(LANES);
        let winner = |place: usize| (place % vectors * LANES + place / vectors).min(topics - 1) as u16;
        let topic_at = (0..vectors * LANES).map(winner).chain([topics as u16 - 1]).collect();
        Self { sums: vec![f32x4::ZERO; vectors], topic_at, random }
    }

    /// With the sum of the weights.
    #[inline(always)]
    fn draw(&mut self, counts: &[i32], beta: f32, quotients: &[f32]) -> (u16, f32) {
        let share = (self.random.next_u32() >> 8) as f32 / (1 << 24) as f32;
        let (beta, mut running) = (f32x4::splat(beta), f32x4::ZERO);
        let sums = &mut self.sums[..];
        let (counts, quotients) = (&counts.as_chunks().0[..sums.len()], &quotients.as_chunks().0[..sums.len()]);
        for at in 0..sums.len() {
            running += (f32x4::from_i32x4(i32x4::from_array(counts[at])) + beta) * f32x4::from_array(quotients[at]);
            sums[at] = running;
        }
        let [a, b, c, d] = running.to_array();
        let total = (a + b) + (c + d);
        let point = f32x4::splat(share * total) - f32x4::from_array([0.0, a, a + b, a + b + c]);
        // A true comparison is -1.
        let mut passed = i32x4::ZERO;
        for sum in sums {
            passed -= sum.simd_le(point).to_bits().cast_signed();
        }
        (self.topic_at[passed.reduce_add() as usize], total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn topics_are_drawn_in_proportion_to_their_weights() {
        for topics in [1_usize, 2, 4, 7, 13] {
            let stride = topics.next_multiple_of(LANES);
            let counts: Vec<i32> = (0..stride as i32).map(|topic| topic % 3).collect();
            let quotients: Vec<f32> = (1..=stride).map(|n| if n <= topics { n as f32 } else { 0.0 }).collect();
            let (mut topic_sampler, mut won) = (TopicSampler::new(topics, seeded(1)), vec![0.0; topics]);
            for _ in 0..40_000 {
                let (topic, total) = topic_sampler.draw(&counts, 0.5, &quotients);
                won[usize::from(topic)] += total / 40_000.0;
            }
            let total: f32 = won.iter().sum();
            for (topic, won) in won.iter().enumerate() {
                let weight = (counts[topic] as f32 + 0.5) * quotients[topic];
                assert!((won - weight).abs() < 0.01 * total, "topic {topic} of {topics}: {won} for {weight}");
            }
        }
    }
}
