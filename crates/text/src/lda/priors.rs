//! What one sweep shows: how well the words are explained, and how much of each topic a passage tends to hold.

use super::LONGEST_PASSAGE;

const STEPS: usize = 5;
/// A topic that has emptied can still fill again, and one that is everywhere leaves the passage a say.
const ALPHAS: (f64, f64) = (1e-3, 10.0);

/// How many passages have each number of words.
type Histogram = Vec<u32>;

pub(super) struct SweepStatistics {
    lengths: Histogram,
    topics: Vec<Histogram>,
    words: f64,
    /// The words' probability is `product * exp(-log_loss)`, which spares most logarithms.
    product: f64,
    log_loss: f64,
}

impl SweepStatistics {
    pub(super) fn new(topics: usize) -> Self {
        let empty = vec![0; LONGEST_PASSAGE + 1];
        Self { topics: vec![empty.clone(); topics], lengths: empty, words: 0.0, product: 1.0, log_loss: 0.0 }
    }

    #[inline]
    pub(super) fn add_word(&mut self, probability: f32) {
        self.words += 1.0;
        self.product *= f64::from(probability);
        if self.product < 1e-200 {
            self.log_loss -= libm::log(std::mem::replace(&mut self.product, 1.0));
        }
    }

    pub(super) fn add_passage(&mut self, counts: &[u16]) {
        self.topics.iter_mut().zip(counts).for_each(|(histogram, &count)| histogram[usize::from(count)] += 1);
        self.lengths[usize::from(counts.iter().sum::<u16>())] += 1;
    }

    pub(super) fn loss(&self) -> f64 {
        (self.log_loss - libm::log(self.product)) / self.words
    }

    /// Minka's fixed point, on histograms as in Wallach (2008).
    pub(super) fn improve(&self, alphas: &mut [f32]) {
        for _ in 0..STEPS {
            let whole = digamma_gaps(&self.lengths, alphas.iter().sum());
            for (alpha, histogram) in alphas.iter_mut().zip(&self.topics) {
                let better = f64::from(*alpha) * digamma_gaps(histogram, *alpha) / whole;
                *alpha = better.clamp(ALPHAS.0, ALPHAS.1) as f32;
            }
        }
    }
}

/// The sum over the passages of digamma(words + prior) - digamma(prior).
fn digamma_gaps(histogram: &[u32], prior: f32) -> f64 {
    let (mut gap, mut sum) = (0.0, 0.0);
    for (before, &passages) in (0..).zip(&histogram[1..]) {
        gap += 1.0 / (f64::from(before) + f64::from(prior));
        sum += gap * f64::from(passages);
    }
    sum
}
