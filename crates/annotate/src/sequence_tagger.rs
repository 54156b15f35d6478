//! Gives each token of a sentence a label: a structured perceptron (Collins, 2002) with weights of one byte.

/// At least the number of labels, and a whole number of SIMD vectors.
pub(crate) const WIDTH: usize = 24;

/// One for each label.
pub(crate) type Scores = [i16; WIDTH];

/// A feature's hash with its weights. The hash 0 marks a free place.
type Slot = (u32, [i8; WIDTH]);

pub(crate) struct SequenceTagger {
    /// Open addressing, in a power of two that is at most two thirds full.
    slots: Vec<Slot>,
    /// What each label scores after each label and, last, at the start.
    transitions: Vec<Scores>,
}

impl SequenceTagger {
    /// Rows of a hash and a weight for each label. The first rows, one more than the labels, are `transitions`.
    pub(crate) fn parse(bytes: &[u8], labels: usize) -> Option<Self> {
        let mut rows = bytes.chunks_exact(4 + labels).map(|row| {
            let mut weights = [0; WIDTH];
            weights.iter_mut().zip(&row[4..]).for_each(|(weight, byte)| *weight = byte.cast_signed());
            (u32::from_le_bytes([row[0], row[1], row[2], row[3]]), weights)
        });
        let transitions: Vec<_> = rows.by_ref().take(labels + 1).map(|(_, weights)| weights.map(i16::from)).collect();
        let mut sequence_tagger =
            Self { slots: vec![(0, [0; WIDTH]); (rows.len() * 3 / 2 + 1).next_power_of_two()], transitions };
        for row in rows.filter(|row| row.0 != 0) {
            let place = sequence_tagger.place(row.0);
            sequence_tagger.slots[place] = row;
        }
        (sequence_tagger.transitions.len() > labels).then_some(sequence_tagger)
    }

    #[inline]
    fn place(&self, feature: u32) -> usize {
        let mask = self.slots.len() - 1;
        let mut place = feature as usize & mask;
        while self.slots[place].0 != feature && self.slots[place].0 != 0 {
            place = (place + 1) & mask;
        }
        place
    }

    pub(crate) fn score(&self, features: &[u32]) -> Scores {
        let mut scores: Scores = [0; WIDTH];
        for &feature in features {
            let weights = &self.slots[self.place(feature)].1;
            scores.iter_mut().zip(weights).for_each(|(score, &weight)| *score = score.wrapping_add(weight.into()));
        }
        scores
    }

    pub(crate) fn label(&self, scores: &mut [Scores], labels: &mut Vec<u8>) {
        viterbi(scores, &self.transitions, labels);
    }
}

/// Viterbi's algorithm. It works in `scores`, and subtracts the best at each token so that 16 bits are enough.
pub(crate) fn viterbi(scores: &mut [Scores], transitions: &[Scores], labels: &mut Vec<u8>) {
    let count = transitions.len() - 1;
    let mut arriving = transitions[count];
    for here in scores.iter_mut() {
        here.iter_mut().zip(arriving).for_each(|(score, more)| *score = score.wrapping_add(more));
        let top = here[..count].iter().copied().max().unwrap_or(0);
        arriving = [i16::MIN; WIDTH];
        for (score, next) in here.iter().zip(&transitions[..count]) {
            let behind = score.wrapping_sub(top);
            arriving.iter_mut().zip(next).for_each(|(best, step)| *best = behind.wrapping_add(*step).max(*best));
        }
    }
    labels.clear();
    for here in scores.iter().rev() {
        let step = |label: usize| labels.last().map_or(0, |&next| transitions[label][usize::from(next)]);
        let best = (0..count).max_by_key(|&label| here[label].wrapping_add(step(label)));
        labels.push(best.unwrap_or(0) as u8);
    }
    labels.reverse();
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn no_path_beats_the_best() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..50 {
            let mut draw = || [(); 4].map(|()| [(); WIDTH].map(|()| random.random_range(-99..99i16)));
            let (scores, transitions, mut found) = (draw(), draw(), Vec::new());
            let total = |path: &[u8]| {
                let before = |at: usize| if at == 0 { 3 } else { usize::from(path[at - 1]) };
                (0..4).map(|at| scores[at][path[at] as usize] + transitions[before(at)][path[at] as usize]).sum::<i16>()
            };
            viterbi(&mut scores.clone(), &transitions, &mut found);
            let best = (0..81).map(|path| total(&[path % 3, path / 3 % 3, path / 9 % 3, path / 27])).max();
            assert_eq!(Some(total(&found)), best);
        }
    }
}
