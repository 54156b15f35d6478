//! What the miners read.

use std::iter::repeat;
use std::ops::Range;

use foldhash::HashMap;
use kindling_numeric::arrays::{Lists, count_holders};

/// Sequences of steps. A step is a set of items that happened at once: most often, one click.
#[derive(Clone, Debug, PartialEq)]
pub struct SequenceDatabase {
    /// Each in rising order, and never empty.
    pub(super) steps: Lists,
    /// The first step of each sequence, and then of the open one.
    starts: Vec<u32>,
}

impl Default for SequenceDatabase {
    fn default() -> Self {
        Self { steps: Lists::default(), starts: vec![0] }
    }
}

impl SequenceDatabase {
    /// Adds to the open step.
    #[inline]
    pub fn add(&mut self, item: u32) {
        self.steps.add(item);
    }

    /// An empty step is no step.
    #[inline]
    pub fn close_step(&mut self) {
        if self.steps.close_as_set() == 0 {
            self.steps.reopen();
        }
    }

    /// Ends the open step and the open sequence.
    pub fn close(&mut self) {
        self.close_step();
        self.starts.push(self.steps.len() as u32);
    }

    /// A sequence with one item in each step.
    pub fn push_path(&mut self, items: impl IntoIterator<Item = u32>) {
        items.into_iter().for_each(|item| self.steps.push([item]));
        self.close();
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn steps(&self, sequence: usize) -> impl ExactSizeIterator<Item = &[u32]> + DoubleEndedIterator + Clone {
        self.span(sequence).map(|step| self.steps.get(step))
    }

    /// Those of all its steps.
    pub fn items(&self, sequence: usize) -> &[u32] {
        self.steps.joined(self.span(sequence))
    }

    /// For each item up to the highest, how many sequences hold it.
    pub fn holders(&self) -> Vec<u32> {
        self.weighted_support_counts(repeat(1))
    }

    pub(super) fn weighted_support_counts(&self, weights: impl Iterator<Item = u32>) -> Vec<u32> {
        count_holders((0..self.len()).map(|sequence| self.items(sequence)).zip(weights), self.steps.kinds())
    }

    /// Each sequence once, and how often it occurs. Those with several items in a step are rare, and all stay.
    pub(super) fn distinct(&self) -> (Self, Vec<u32>) {
        let (mut distinct, mut copies, mut known) = (Self::default(), Vec::new(), HashMap::default());
        for sequence in 0..self.len() {
            let items = self.items(sequence);
            let is_path = items.len() == self.span(sequence).len();
            let place = if is_path { *known.entry(items).or_insert(copies.len()) } else { copies.len() };
            if place == copies.len() {
                self.steps(sequence).for_each(|step| distinct.steps.push(step.iter().copied()));
                distinct.close();
                copies.push(0);
            }
            copies[place] += 1;
        }
        (distinct, copies)
    }

    /// Without the steps that equal the one before.
    pub fn without_repeats(&self) -> Self {
        self.rebuilt(|item| item, |step, before| Some(step) != before)
    }

    pub fn recoded(&self, code: impl Fn(u32) -> u32) -> Self {
        self.rebuilt(code, |_, _| true)
    }

    fn rebuilt(&self, code: impl Fn(u32) -> u32, is_kept: impl Fn(&[u32], Option<&[u32]>) -> bool) -> Self {
        let mut rebuilt = Self::default();
        for sequence in 0..self.len() {
            let mut before = None;
            for step in self.steps(sequence).filter(|step| is_kept(step, before.replace(*step))) {
                step.iter().for_each(|&item| rebuilt.add(code(item)));
                rebuilt.close_step();
            }
            rebuilt.close();
        }
        rebuilt
    }

    #[inline]
    pub(super) fn span(&self, sequence: usize) -> Range<usize> {
        self.starts[sequence] as usize..self.starts[sequence + 1] as usize
    }
}
