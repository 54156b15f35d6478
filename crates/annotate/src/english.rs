//! The models and word lists, which `english/english.bin` holds. A browser fetches that file; other builds embed it.

use std::io::Read;
use std::sync::OnceLock;

use flate2::read::GzDecoder;

use crate::PosTag;
use crate::labels::NAME_LABELS;
use crate::lemmas::Lemmatiser;
use crate::lexicon::Lexicon;
use crate::sequence_tagger::SequenceTagger;
use crate::spelling::SpellChecker;

type Fetch = fn(&str) -> Result<Vec<u8>, String>;

static FETCH: OnceLock<Fetch> = OnceLock::new();
static LOADED: OnceLock<English> = OnceLock::new();

pub struct English {
    pub(crate) lexicon: Lexicon,
    pub(crate) spell_checker: SpellChecker,
    pub(crate) lemmatiser: Lemmatiser,
    pub(crate) tagger: SequenceTagger,
    pub(crate) entity_tagger: SequenceTagger,
}

impl English {
    /// Says how a browser gets a file of the site by its path.
    pub fn fetch_with(fetch: Fetch) {
        FETCH.get_or_init(|| fetch);
    }

    /// Loads it on the first call. A failure gives its cause, and the next call tries again.
    pub fn get() -> Result<&'static Self, String> {
        if let Some(english) = LOADED.get() {
            return Ok(english);
        }
        #[cfg(target_family = "wasm")]
        let file = &FETCH.get().ok_or("nothing fetches it")?("english/english.bin")?;
        #[cfg(not(target_family = "wasm"))]
        let file = include_bytes!("../english/english.bin");
        let english = Self::parse(file).ok_or("the file is damaged")?;
        Ok(LOADED.get_or_init(|| english))
    }

    /// Five parts, each after its length, all gzipped. What it unpacks is kept for good, as the words point into it.
    pub(crate) fn parse(file: &[u8]) -> Option<Self> {
        let mut unpacked = Vec::new();
        GzDecoder::new(file).read_to_end(&mut unpacked).ok()?;
        let mut rest: &'static [u8] = unpacked.leak();
        let mut part = || {
            let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
            rest.split_off(..length as usize)
        };
        let lexicon = Lexicon::parse(str::from_utf8(part()?).ok()?, part()?);
        Some(Self {
            spell_checker: SpellChecker::new(&lexicon),
            lexicon,
            lemmatiser: Lemmatiser::parse(str::from_utf8(part()?).ok()?)?,
            tagger: SequenceTagger::parse(part()?, PosTag::ALL.len())?,
            entity_tagger: SequenceTagger::parse(part()?, NAME_LABELS)?,
        })
    }
}
