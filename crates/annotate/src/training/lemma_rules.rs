//! Learns what each ending does, and remembers the words for which that goes wrong.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use super::corpus::GoldSentence;
use crate::PosTag;
use crate::lemmas::{LONGEST_ENDING, Lemmatiser, WHOLE};
use crate::lexicon::Lexicon;
use crate::words::lower;

/// An ending's edit must hold for this many different words.
const MIN_WORDS: u32 = 2;
const EDITS_AN_ENDING: usize = 3;

/// Irregular forms that the treebank lacks or may lack, each with its lemma.
const IRREGULAR: [(PosTag, &str); 2] = [
    (
        PosTag::Verb,
        "arose:arise awoke:awake bent:bend bit:bite bled:bleed blew:blow bore:bear bred:breed burnt:burn clung:cling \
         crept:creep dealt:deal drank:drink dreamt:dream drew:draw drunk:drink dug:dig dwelt:dwell fled:flee flung:fling \
         forbade:forbid forgave:forgive froze:freeze hid:hide knelt:kneel leapt:leap lent:lend lit:light rang:ring \
         ridden:ride rung:ring sang:sing sank:sink shone:shine shook:shake shrank:shrink slain:slay slid:slide \
         spat:spit sped:speed spelt:spell sprang:spring spun:spin stank:stink stole:steal strove:strive stung:sting \
         sung:sing sunk:sink swam:swim swept:sweep swore:swear sworn:swear swum:swim swung:swing tore:tear \
         undertook:undertake wept:weep withdrew:withdraw woke:wake woken:wake wore:wear wove:weave",
    ),
    (
        PosTag::Noun,
        "cacti:cactus calves:calf crises:crisis criteria:criterion elves:elf fungi:fungus geese:goose halves:half \
         hypotheses:hypothesis indices:index knives:knife leaves:leaf lice:louse loaves:loaf matrices:matrix mice:mouse \
         oxen:ox phenomena:phenomenon shelves:shelf stimuli:stimulus teeth:tooth theses:thesis thieves:thief wolves:wolf",
    ),
];

/// The bytes to cut, and what to add.
fn edit<'a>(form: &str, lemma: &'a str) -> (usize, &'a str) {
    let shared: usize = form.chars().zip(lemma.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    (form.len() - shared, &lemma[shared..])
}

/// The lines that [`Lemmatiser::parse`] reads.
pub(super) fn learn(sentences: &[GoldSentence], lexicon: &Lexicon) -> String {
    let mut seen = BTreeMap::<(usize, String), BTreeMap<String, u32>>::new();
    let words = sentences.iter().flat_map(|gold| &gold.words).filter(|word| word.lemma != "_");
    // Mending typos is the spell checker's job, but "nt" is "not".
    let words = words.filter(|word| word.correction.is_none() || word.form.len() <= 2);
    let pairs = |(tag, pairs): (PosTag, &'static str)| {
        pairs.split(' ').filter_map(move |pair| Some((tag, pair.split_once(':')?)))
    };
    for (tag, (form, lemma)) in
        words.map(|word| (word.tag, (&*word.form, &*word.lemma))).chain(IRREGULAR.into_iter().flat_map(pairs))
    {
        *seen.entry((tag as usize, lower(form))).or_default().entry(lower(lemma)).or_default() += 1;
    }
    let usual = seen
        .iter()
        .filter_map(|((tag, form), lemmas)| Some((*tag, &**form, &**lemmas.iter().max_by_key(|own| own.1)?.0)));
    let usual: Vec<(usize, &str, &str)> = usual.collect();

    let mut endings = BTreeMap::<(usize, &str), BTreeMap<(usize, &str), u32>>::new();
    // A name that is not known is best left as it is.
    for &(tag, form, lemma) in
        usual.iter().filter(|own| own.0 != PosTag::Name as usize && own.1.bytes().all(|b| b.is_ascii_lowercase()))
    {
        let edit = edit(form, lemma);
        for length in edit.0.max(1)..=LONGEST_ENDING.min(form.len() - 1) {
            *endings.entry((tag, &form[form.len() - length..])).or_default().entry(edit).or_default() += 1;
        }
    }
    let mut lines = String::new();
    for ((tag, ending), edits) in endings {
        let mut edits: Vec<_> = edits.into_iter().filter(|&(_, words)| words >= MIN_WORDS).collect();
        edits.sort_by_key(|&(_, words)| Reverse(words));
        for ((cut, add), _) in edits.into_iter().take(EDITS_AN_ENDING) {
            let _ = writeln!(lines, "{tag}\t{ending}\t{cut}\t{add}");
        }
    }

    let by_ending = Lemmatiser::parse(lines.clone().leak());
    let guess = |form, tag: usize| Some(lower(&by_ending.as_ref()?.lemma(form, PosTag::ALL[tag], lexicon)));
    for (tag, form, lemma) in usual.into_iter().filter(|&(tag, form, lemma)| guess(form, tag).as_deref() != Some(lemma))
    {
        let (cut, add) = edit(form, lemma);
        let _ = writeln!(lines, "{tag}\t{WHOLE}{form}\t{cut}\t{add}");
    }
    lines
}
