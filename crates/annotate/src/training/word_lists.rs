//! Merges the dictionary, the sentiment lexicon, the word classes and the treebank's counts into one list.

use std::collections::BTreeMap;

use super::corpus::{GoldSentence, read};
use super::{Result, TrainingData};
use crate::lexicon::LexiconEntry;
use crate::words::lower;

/// American and British spelling, up to the size that spell checkers use.
const SPELLINGS: [&str; 5] = ["english", "american", "british", "british_z", "variant_1"];
const SORTS: [&str; 4] = ["words", "upper", "proper-names", "abbreviations"];
const LEVELS: [u8; 7] = [10, 20, 35, 40, 50, 55, 60];

/// The two parts that [`Lexicon::parse`](crate::lexicon::Lexicon::parse) reads.
pub(super) fn merge(sources: &TrainingData, treebank: &[GoldSentence]) -> Result<(String, Vec<u8>)> {
    let mut entries = BTreeMap::<String, LexiconEntry>::new();
    for level in LEVELS.into_iter().rev() {
        let names = SPELLINGS.iter().flat_map(|spelling| SORTS.map(|sort| format!("{spelling}-{sort}.{level}")));
        for path in names.map(|name| sources.scowl.join(name)).filter(|path| path.exists()) {
            for word in read(&path)?.lines().filter(|word| !word.contains('\'')) {
                let entry = entries.entry(lower(word)).or_default();
                *if word.contains(char::is_uppercase) { &mut entry.name_level } else { &mut entry.level } = level;
            }
        }
    }
    if entries.is_empty() {
        return Err(format!("{} holds none of SCOWL's lists.", sources.scowl.display()).into());
    }

    let mut counts = BTreeMap::<String, u32>::new();
    treebank.iter().flat_map(|gold| &gold.words).for_each(|word| *counts.entry(lower(&word.form)).or_default() += 1);
    for (word, entry) in &mut entries {
        entry.frequency = counts.get(word).map_or(0, |count| count.ilog2() as u8 + 1);
    }

    for line in read(sources.vader_lexicon)?.lines() {
        let [word, valence, ..] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        // The slang in digits and single letters is far more often just that.
        if word.len() > 1 && !word.contains(' ') && !word.bytes().all(|byte| byte.is_ascii_digit()) {
            entries.entry(lower(word)).or_default().valence = (valence.parse::<f32>()? * 10.0).round() as i8;
        }
    }

    for line in read(sources.classes)?.lines().rev() {
        let [word, fine, coarse] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let case = usize::from(word.starts_with(char::is_uppercase));
        entries.entry(lower(word)).or_default().classes[case] = [fine.parse()?, coarse.parse()?];
    }

    let bytes = |&LexiconEntry { level, name_level, frequency, valence, classes: [[a, b], [c, d]] }| {
        [level, name_level, frequency, valence.cast_unsigned(), a, b, c, d]
    };
    Ok((entries.keys().map(String::as_str).collect::<Vec<_>>().join("\n"), entries.values().flat_map(bytes).collect()))
}
