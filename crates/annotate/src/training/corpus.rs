//! Reads the treebank (CoNLL-U) and the names that are marked on its sentences (IOB2).

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;

use super::Result;
use crate::labels::Name;
use crate::{EntityKind, PosTag};

pub(super) struct GoldWord {
    pub form: String,
    pub lemma: String,
    pub tag: PosTag,
    /// What a misspelt word should have been.
    pub correction: Option<String>,
}

#[derive(Default)]
pub(super) struct GoldSentence {
    pub text: String,
    pub words: Vec<GoldWord>,
    pub names: Vec<Name>,
}

impl GoldSentence {
    /// For a model's labels: a name must hold a proper noun, and an address is none.
    pub(super) fn drop_doubtful_names(&mut self) {
        let is_address = |word: &GoldWord| word.form.len() > 1 && word.form.contains(['@', '/']);
        self.names.retain(|(own, _)| {
            let words = &self.words[own.clone()];
            words.iter().any(|word| word.tag == PosTag::Name) && !words.iter().any(is_address)
        });
    }
}

/// Gzipped or not.
pub(super) fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut text = String::new();
    match path.extension().is_some_and(|extension| extension == "gz") {
        true => drop(GzDecoder::new(&bytes[..]).read_to_string(&mut text)?),
        // SCOWL's own release is in Latin-1.
        false => {
            text = String::from_utf8(bytes).unwrap_or_else(|e| e.as_bytes().iter().map(|&b| char::from(b)).collect())
        }
    }
    Ok(text)
}

/// The cells of a sentence's words, without comments and the lines of contractions.
fn rows(sentence: &str) -> impl Iterator<Item = Vec<&str>> {
    sentence.lines().map(|line| line.split('\t').collect::<Vec<_>>()).filter(|cells| cells[0].parse::<u32>().is_ok())
}

pub(super) fn treebank(data: &Path, part: &str) -> Result<Vec<GoldSentence>> {
    let word = |cells: Vec<&str>| -> Result<GoldWord> {
        let [_, form, lemma, tag, .., notes] = cells[..] else { return Err("A word has too few cells.".into()) };
        let tag = *PosTag::ALL.iter().find(|known| known.key() == tag).ok_or(format!("Unknown tag {tag}"))?;
        let correction = notes.split('|').find_map(|note| note.strip_prefix("CorrectForm=")).map(String::from);
        Ok(GoldWord { form: form.into(), lemma: lemma.into(), tag, correction })
    };
    let sentence = |lines: &str| {
        let text = lines.lines().find_map(|line| line.strip_prefix("# text = ")).unwrap_or_default().into();
        Ok(GoldSentence { text, words: rows(lines).map(word).collect::<Result<_>>()?, names: Vec::new() })
    };
    read(&data.join(format!("ud-english-ewt/en_ewt-ud-{part}.conllu.gz")))?.trim().split("\n\n").map(sentence).collect()
}

/// A part of the treebank with the names that Universal NER's annotators marked.
pub(super) fn with_names(data: &Path, part: &str) -> Result<Vec<GoldSentence>> {
    let mut sentences = treebank(data, part)?;
    add_names(&mut sentences, &data.join(format!("uner-english-ewt/en_ewt-ud-{part}.iob2.gz")))?;
    Ok(sentences)
}

/// The two releases differ in order, and cut a few sentences differently, so all is matched by its letters.
pub(super) fn add_names(sentences: &mut [GoldSentence], path: &Path) -> Result<()> {
    let file = read(path)?;
    let letters = |lines| rows(lines).flat_map(|cells| cells[1].split_whitespace()).collect::<String>();
    let marked: HashMap<String, &str> = file.trim().split("\n\n").map(|lines| (letters(lines), lines)).collect();
    for gold in sentences {
        let letters: String = gold.words.iter().flat_map(|word| word.form.split_whitespace()).collect();
        let lines = marked.get(&letters).ok_or_else(|| format!("{} lacks “{}”.", path.display(), gold.text))?;
        let (spans, rows) = (letter_spans(gold.words.iter().map(|word| &*word.form)), rows(lines).collect::<Vec<_>>());
        let mut is_open = false;
        for (cells, [start, end]) in rows.iter().zip(letter_spans(rows.iter().map(|cells| cells[1]))) {
            let own = spans.partition_point(|span| span[1] <= start)..spans.partition_point(|span| span[0] < end);
            let label = cells.get(2).and_then(|label| label.split_once('-')).filter(|_| !own.is_empty());
            let kind = label.and_then(|(_, kind)| ["PER", "LOC", "ORG"].iter().position(|known| *known == kind));
            match (kind, gold.names.last_mut()) {
                (Some(_), Some((tokens, _))) if is_open && cells[2].starts_with('I') => tokens.end = own.end,
                (Some(kind), _) => gold.names.push((own, EntityKind::ALL[kind])),
                (None, _) => {}
            }
            is_open = kind.is_some();
        }
    }
    Ok(())
}

/// Where each word starts and ends, counting no spaces.
pub(super) fn letter_spans<'a>(words: impl Iterator<Item = &'a str>) -> Vec<[usize; 2]> {
    let mut end = 0;
    let span = |word: &str| {
        let start = end;
        end += word.chars().filter(|c| !c.is_whitespace()).count();
        [start, end]
    };
    words.map(span).collect()
}
