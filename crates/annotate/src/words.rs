//! All that follows from a token's spelling alone, worked out once for each distinct spelling.

use std::cell::OnceCell;

use foldhash::HashMap;

use crate::features::{hash, join};
use crate::lexicon::{Lexicon, LexiconEntry};
use crate::quantities::Cue;
use crate::sentiment::Modifier;
use crate::spelling::Suggestions;
use crate::{English, PosTag, Token};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Case {
    /// Or without letters.
    Lower,
    Capital,
    /// "NASA", "iPhone".
    Mixed,
    Upper,
}

pub(crate) struct Word {
    /// With straight apostrophes.
    pub lower: Box<str>,
    pub case: Case,
    pub entry: LexiconEntry,
    pub cue: Cue,
    pub modifier: Modifier,
    pub is_letters: bool,

    // Hashes, for the models.
    pub id: u32,
    pub shape: u32,
    pub beginning: u32,
    /// The last one to four bytes.
    pub endings: [u32; 4],
    /// How the dictionary has it, with how it is written here.
    pub listing: u32,
    pub fine: u32,
    pub coarse: u32,
    pub other_case: u32,

    /// For each part of speech that it has had.
    pub lemmas: Vec<(PosTag, Box<str>)>,
    pub stem: OnceCell<Box<str>>,
    suggestions: OnceCell<Suggestions>,
}

impl Word {
    fn new(spelling: &str, lexicon: &Lexicon) -> Self {
        let lower = lower(spelling);
        let (entry, case) = (lexicon.get(&lower), Case::of(spelling));
        let plain = |bytes: &[u8]| hash(bytes.iter().map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte }));
        let bytes = lower.as_bytes();
        let written = usize::from(case != Case::Lower);
        let own = if entry.classes[written][0] == 0 { 1 - written } else { written };
        let class = |case: usize, size: usize| u32::from(entry.classes[case][size]) * 2 + case as u32;
        let shape = shape(spelling);
        Self {
            case,
            entry,
            cue: Cue::of(&lower),
            modifier: Modifier::of(&lower),
            is_letters: spelling.chars().all(char::is_alphabetic),
            id: plain(bytes),
            shape,
            beginning: plain(&bytes[..bytes.len().min(3)]),
            endings: [1, 2, 3, 4].map(|length| plain(&bytes[bytes.len().saturating_sub(length)..])),
            listing: hash([entry.level.div_ceil(20), entry.name_level.div_ceil(45), case as u8]),
            fine: if entry.classes[own][0] == 0 { shape } else { class(own, 0) },
            coarse: if entry.classes[own][0] == 0 { shape } else { class(own, 1) },
            other_case: join(class(1 - own, 1), written as u32),
            lower: lower.into(),
            lemmas: Vec::new(),
            stem: OnceCell::new(),
            suggestions: OnceCell::new(),
        }
    }

    /// For a word that [is unknown](crate::spelling::is_unknown).
    pub(crate) fn suggested(&self, english: &English) -> &Suggestions {
        self.suggestions.get_or_init(|| english.spell_checker.suggest(self, &english.lexicon))
    }

    pub(crate) fn is_capital(&self) -> bool {
        self.case != Case::Lower
    }
}

impl Case {
    fn of(spelling: &str) -> Self {
        match spelling.chars().filter(|c| c.is_uppercase()).count() {
            0 => Self::Lower,
            1 if spelling.starts_with(char::is_uppercase) => Self::Capital,
            _ if spelling.contains(char::is_lowercase) => Self::Mixed,
            _ => Self::Upper,
        }
    }
}

pub(crate) fn lower(spelling: &str) -> String {
    match spelling.is_ascii() {
        true => spelling.to_ascii_lowercase(),
        false => spelling.replace(['’', '‘'], "'").replace(['“', '”'], "\"").to_lowercase(),
    }
}

pub(crate) fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// "McCoy's" is "XxXx'x".
fn shape(spelling: &str) -> u32 {
    let sort = |c: char| match c {
        _ if c.is_uppercase() => b'X',
        _ if c.is_alphabetic() => b'x',
        _ if c.is_numeric() => b'0',
        _ if c.is_ascii() => c as u8,
        _ => b'-',
    };
    let mut last = 0;
    hash(spelling.chars().map(sort).filter(|&sort| std::mem::replace(&mut last, sort) != sort).take(6))
}

/// The distinct spellings that were met. The first is the empty one, which stands beyond a sentence's ends.
pub(crate) struct WordCache {
    pub words: Vec<Word>,
    ids: HashMap<Box<str>, u32>,
}

impl WordCache {
    pub(crate) fn new(lexicon: &Lexicon) -> Self {
        Self { words: vec![Word::new("", lexicon)], ids: HashMap::default() }
    }

    pub(crate) fn id(&mut self, spelling: &str, lexicon: &Lexicon) -> u32 {
        if let Some(&id) = self.ids.get(spelling) {
            return id;
        }
        let id = self.words.len() as u32;
        self.words.push(Word::new(spelling, lexicon));
        self.ids.insert(spelling.into(), id);
        id
    }
}

/// Some tokens of a sentence. Any place may be asked for.
#[derive(Clone, Copy)]
pub(crate) struct TokenWindow<'a> {
    pub tokens: &'a [Token],
    pub words: &'a [Word],
}

impl<'a> TokenWindow<'a> {
    pub(crate) fn len(self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub(crate) fn word(self, at: usize) -> &'a Word {
        &self.words[self.tokens.get(at).map_or(0, |token| token.word as usize)]
    }

    pub(crate) fn lower(self, at: usize) -> &'a str {
        &self.word(at).lower
    }

    pub(crate) fn tag(self, at: usize) -> PosTag {
        self.tokens.get(at).map_or(PosTag::Punctuation, |token| token.tag)
    }

    /// Whether no space stands before this token.
    pub(crate) fn is_glued(self, at: usize) -> bool {
        let (before, token) = (self.tokens.get(at.wrapping_sub(1)), self.tokens.get(at));
        before.zip(token).is_some_and(|(before, token)| before.bytes.end == token.bytes.start)
    }
}
