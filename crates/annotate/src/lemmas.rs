//! A word's dictionary form: remembered if the treebank has the word, and otherwise by what its ending usually does.

use foldhash::HashMap;

use crate::PosTag;
use crate::lexicon::Lexicon;
use crate::words::{capitalised, lower};

pub(crate) const LONGEST_ENDING: usize = 5;
/// Stands before a whole word, where a rule otherwise names an ending.
pub(crate) const WHOLE: char = '^';

/// How many bytes to cut from a word's end, and what to put there.
type Edit = (usize, &'static str);

pub(crate) struct Lemmatiser {
    /// For each tag and ending, the commonest edits.
    rules: Vec<HashMap<&'static str, Vec<Edit>>>,
}

impl Lemmatiser {
    /// A line is a tag's number, an ending and an edit, with tabs between.
    pub(crate) fn parse(lines: &'static str) -> Option<Self> {
        let mut rules = vec![HashMap::<_, Vec<_>>::default(); PosTag::ALL.len()];
        for line in lines.lines() {
            let mut cells = line.split('\t');
            let edits = rules.get_mut(cells.next()?.parse::<usize>().ok()?)?.entry(cells.next()?).or_default();
            edits.push((cells.next()?.parse().ok()?, cells.next()?));
        }
        Some(Self { rules })
    }

    /// In lower case, but for names and the words that always have a capital.
    pub(crate) fn lemma(&self, spelling: &str, tag: PosTag, lexicon: &Lexicon) -> String {
        let word = lower(spelling);
        let lemma = self.lower_lemma(&word, tag, lexicon);
        match tag {
            PosTag::Name | PosTag::Other | PosTag::Symbol if word.starts_with(&lemma) => {
                spelling.chars().take(lemma.chars().count()).collect()
            }
            PosTag::Pronoun if lemma == "i" => "I".into(),
            PosTag::Name => capitalised(&lemma),
            PosTag::Adjective if lexicon.get(&lemma).level == 0 && lexicon.get(&lemma).name_level > 0 => {
                capitalised(&lemma)
            }
            _ => lemma,
        }
    }

    fn lower_lemma(&self, word: &str, tag: PosTag, lexicon: &Lexicon) -> String {
        let rules = &self.rules[tag as usize];
        let apply = |&(cut, add): &Edit| Some([word.get(..word.len().checked_sub(cut)?)?, add].concat());
        if let Some(lemma) = rules.get(&*format!("{WHOLE}{word}")).and_then(|edits| apply(&edits[0])) {
            return lemma;
        }
        let endings = (1..=LONGEST_ENDING).rev().filter_map(|length| word.get(word.len().checked_sub(length)?..));
        let guesses = endings.filter_map(|ending| rules.get(ending)).flatten().filter_map(apply);
        let mut guesses = guesses.filter(|guess| guess.len() > 1).peekable();
        let first = guesses.peek().cloned();
        let is_listed = |word: &str| lexicon.get(word).is_listed();
        match first {
            Some(first) if first == word || !is_listed(word) => first,
            _ => guesses.find(|guess| is_listed(guess)).unwrap_or_else(|| word.into()),
        }
    }
}
