//! Counts terms in bounded memory.

use std::cmp::Reverse;

use super::grams::TermExtractor;
use crate::VocabularyLimits;
use crate::corpus::TermCount;
use crate::words::{ByFingerprint, Strings};

/// Past this many distinct terms, the rarest so far are forgotten. It fills a table of 100 MB.
const MAX_TERMS: usize = 3_500_000;

#[derive(Clone, Copy, Default)]
struct Entry {
    frequency: TermCount,
    /// A place in the names. Most terms are too rare to need one.
    name: u32,
}

pub(super) struct TermCounter {
    limits: VocabularyLimits,
    entries: ByFingerprint<Entry>,
    /// The first is empty, and stands for none.
    names: Strings,
    pub documents: u32,
}

impl TermCounter {
    pub(super) fn new(limits: VocabularyLimits) -> Self {
        Self { limits, entries: ByFingerprint::default(), names: [""].into_iter().collect(), documents: 0 }
    }

    pub(super) fn count(&mut self, text: &TermExtractor) {
        for (place, &key) in text.keys.iter().enumerate() {
            if self.entries.len() >= MAX_TERMS {
                self.prune_rarest(MAX_TERMS / 2);
            }
            let entry = self.entries.entry(key).or_default();
            entry.frequency.add(self.documents);
            if entry.name == 0 && entry.frequency.documents >= self.limits.min_documents {
                entry.name = self.names.push(&text.spell(place));
            }
        }
        self.documents += 1;
    }

    fn prune_rarest(&mut self, max_kept: usize) {
        let mut counts: Vec<u32> = self.entries.values().map(|entry| entry.frequency.count).collect();
        let too_rare = *counts.select_nth_unstable_by_key(max_kept, |&count| Reverse(count)).1;
        let old = std::mem::replace(&mut self.names, [""].into_iter().collect());
        // Refilled, because a table that is thinned in place would still grow.
        let kept: Vec<_> = self.entries.drain().filter(|(_, entry)| entry.frequency.count > too_rare).collect();
        for (key, entry) in kept {
            let name = if entry.name == 0 { 0 } else { self.names.push(old.get(entry.name)) };
            self.entries.insert(key, Entry { name, ..entry });
        }
    }

    /// The key, name and counts of each term within the limits, by falling count.
    pub(super) fn finish(self) -> (Vec<u64>, Strings, Vec<TermCount>) {
        let Self { limits, entries, names, documents } = self;
        let mut kept: Vec<(u64, Entry)> =
            entries.into_iter().filter(|(_, entry)| limits.allows(&entry.frequency, documents as usize)).collect();
        kept.sort_unstable_by_key(|(key, entry)| (Reverse(entry.frequency.count), *key));
        kept.truncate(limits.max_words);
        let names = kept.iter().map(|(_, entry)| names.get(entry.name)).collect();
        let (keys, frequencies) = kept.into_iter().map(|(key, entry)| (key, entry.frequency)).unzip();
        (keys, names, frequencies)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Tokenizer;
    use crate::terms::{Analyzer, NgramRange};

    #[test]
    fn a_full_census_forgets_only_the_rarest() {
        let analyzer = Analyzer { tokenizer: Tokenizer::default(), grams: NgramRange::up_to(1), buckets: None };
        let (mut counter, mut extractor) =
            (TermCounter::new(VocabularyLimits::default()), TermExtractor::new(&analyzer, true));
        extractor.extract("a b b c c c d");
        counter.count(&extractor);
        counter.prune_rarest(2);
        assert_eq!(counter.finish().1.iter().collect::<Vec<_>>(), ["c", "b"]);
    }
}
