//! All that word2vec draws at random: which words to skip, how far a window reaches, and the negative samples.

use std::ops::Range;

use kindling_numeric::random::Random;
use rand::Rng;

use super::EmbeddingHyperparameters;
use super::kernel::{GROUP, SampleGroup};

pub(super) struct ContextSampler {
    /// For each word, the chance that it is kept, out of 2³².
    keep: Vec<u32>,
    /// Walker's alias table: a word stands with the first number's chance, out of 2³², or else gives way to the second.
    noise: Vec<(u32, u32)>,
    window: u32,
    negatives: usize,
}

impl ContextSampler {
    pub(super) fn new(counts: &[u32], hyperparameters: &EmbeddingHyperparameters) -> Self {
        let threshold = hyperparameters.subsample * counts.iter().map(|&count| f64::from(count)).sum::<f64>();
        let keep = |&count: &u32| {
            let rarity = threshold / f64::from(count);
            if threshold > 0.0 { chance(rarity.sqrt() + rarity) } else { u32::MAX }
        };
        let three_quarters = |&count: &u32| (f64::from(count) * f64::from(count).sqrt()).sqrt();
        Self {
            keep: counts.iter().map(keep).collect(),
            noise: alias_table(counts.iter().map(three_quarters).collect()),
            window: hyperparameters.window,
            negatives: hyperparameters.negatives as usize,
        }
    }

    /// Drops common words, the commoner the likelier.
    pub(super) fn subsample(&self, words: &[u32], random: &mut Random, kept: &mut Vec<u32>) {
        kept.clear();
        kept.extend(words.iter().filter(|&&word| random.next_u32() <= self.keep[word as usize]));
    }

    /// The places around one, and itself. The reach varies, so that near words count more.
    #[inline]
    pub(super) fn window(&self, place: usize, words: usize, random: &mut Random) -> Range<usize> {
        let reach = 1 + below(self.window, random.next_u32());
        place.saturating_sub(reach)..words.min(place + reach + 1)
    }

    /// How many groups hold a word and its negative samples.
    #[inline]
    pub(super) fn groups(&self) -> usize {
        (self.negatives + 1).div_ceil(GROUP)
    }

    /// The first group starts with the word itself. A spare row stands in for a draw that is not needed, or that is
    /// in the group already.
    #[inline]
    pub(super) fn targets(&self, word: u32, group: usize, random: &mut Random) -> SampleGroup {
        let spare = self.noise.len();
        let rows = std::array::from_fn(|place| spare + place);
        let mut targets = SampleGroup { rows, labels: [0.0; GROUP], weights: [0.0; GROUP] };
        if group == 0 {
            (targets.rows[0], targets.labels[0], targets.weights[0]) = (word as usize, 1.0, 1.0);
        }
        for place in usize::from(group == 0)..GROUP.min(self.negatives + 1 - group * GROUP) {
            let drawn = self.draw(random);
            if drawn != word as usize && targets.rows.iter().all(|&row| row != drawn) {
                (targets.rows[place], targets.weights[place]) = (drawn, 1.0);
            }
        }
        targets
    }

    #[inline]
    fn draw(&self, random: &mut Random) -> usize {
        let bits = random.next_u64();
        let word = below(self.noise.len() as u32, (bits >> 32) as u32);
        let (stands, other) = self.noise[word];
        std::hint::select_unpredictable(bits as u32 <= stands, word, other as usize)
    }
}

fn chance(share: f64) -> u32 {
    (share * f64::from(u32::MAX)) as u32
}

#[inline]
fn below(limit: u32, bits: u32) -> usize {
    ((u64::from(limit) * u64::from(bits)) >> 32) as usize
}

fn alias_table(mut weights: Vec<f64>) -> Vec<(u32, u32)> {
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    weights.iter_mut().for_each(|weight| *weight /= mean);
    let words = 0..weights.len() as u32;
    let mut table: Vec<_> = words.clone().map(|word| (u32::MAX, word)).collect();
    let (mut light, mut heavy): (Vec<u32>, Vec<u32>) = words.partition(|&word| weights[word as usize] < 1.0);
    while let (Some(word), Some(&donor)) = (light.pop(), heavy.last()) {
        table[word as usize] = (chance(weights[word as usize]), donor);
        weights[donor as usize] -= 1.0 - weights[word as usize];
        if weights[donor as usize] < 1.0 {
            light.extend(heavy.pop());
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use kindling_recipe::tasks::embed::EmbedSettings;

    use super::*;

    fn sampler(counts: &[u32], negatives: u32, subsample: f64) -> ContextSampler {
        let settings = EmbedSettings { negatives, subsample: Some(subsample), ..EmbedSettings::default() };
        ContextSampler::new(counts, &EmbeddingHyperparameters::new(&settings, 100))
    }

    #[test]
    fn noise_follows_the_counts_to_the_power_of_three_quarters() {
        let (sampler, mut random, mut drawn) = (sampler(&[256, 81, 16, 1], 5, 0.0), seeded(1), [0.0; 4]);
        (0..100_000).for_each(|_| drawn[sampler.draw(&mut random)] += 1e-3);
        assert!(drawn.iter().zip([64.0, 27.0, 8.0, 1.0]).all(|(got, wanted): (_, f64)| (got - wanted).abs() < 0.5));
    }

    #[test]
    fn common_words_are_thinned_and_rare_ones_kept() {
        let mut kept = Vec::new();
        sampler(&[10_000, 10], 5, 0.01).subsample(&[0, 1].repeat(10_000), &mut seeded(1), &mut kept);
        let count = |word| kept.iter().filter(|&&other| other == word).count();
        assert!((1000..1200).contains(&count(0)) && count(1) == 10_000, "{} and {}", count(0), count(1));
    }

    #[test]
    fn groups_hold_the_word_once_and_as_many_negatives_as_asked() {
        for negatives in 1..20 {
            let (sampler, mut random) = (sampler(&vec![1; 50_000], negatives, 0.0), seeded(1));
            let groups: Vec<_> = (0..sampler.groups()).map(|group| sampler.targets(7, group, &mut random)).collect();
            assert_eq!(groups.iter().flat_map(|group| group.weights).sum::<f32>(), negatives as f32 + 1.0);
            assert_eq!(groups.iter().flat_map(|group| group.labels).sum::<f32>(), 1.0);
        }
    }
}
