//! From bytes in any encoding to text.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8};
use kindling_recipe::read::Reading;
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result};

use crate::read::failure;

/// How many bytes a code page is guessed from.
const EVIDENCE: usize = 1 << 16;

/// Every code page agrees on ASCII, so the choice waits for the first byte that is not. No file is read twice.
pub(crate) struct Decoded<R> {
    input: R,
    bytes: Vec<u8>,
    is_chosen: bool,
    decoder: Decoder,
    is_started: bool,
    has_mark: bool,
    /// A word as the guessed code page spells it.
    guess: Option<String>,
    /// A word with bytes that are not valid.
    damaged: Option<String>,
}

impl<R: Read> Decoded<R> {
    pub fn new(input: R, label: Option<&str>) -> Result<Self> {
        let find = |label: &str| {
            let label = label.to_lowercase().replace("-sig", "").replace("latin-", "latin").replace("cp932", "ms932");
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                let examples = "utf-8, utf-16le, windows-1252, gbk or shift_jis";
                Error::unreadable(format!("There is no encoding {}. Try {examples}.", quoted(&label)))
            })
        };
        let encoding = label.map(find).transpose()?;
        Ok(Self {
            input,
            bytes: Vec::new(),
            is_chosen: encoding.is_some(),
            decoder: encoding.unwrap_or(UTF_8).new_decoder_without_bom_handling(),
            is_started: false,
            has_mark: false,
            guess: None,
            damaged: None,
        })
    }

    /// Appends the text of about `size` more bytes. False once the file has ended.
    pub fn fill(&mut self, text: &mut String, size: usize) -> Result<bool> {
        let mut has_more = self.read(size)?;
        let mut found = None;
        if !std::mem::replace(&mut self.is_started, true)
            && let Some((encoding, length)) = Encoding::for_bom(&self.bytes)
        {
            (found, self.has_mark) = (Some(encoding), true);
            self.bytes.drain(..length);
        }
        let is_guess = !self.is_chosen && found.is_none() && !self.bytes.is_ascii();
        if is_guess {
            has_more = has_more && self.read(EVIDENCE)?;
            found = Some(guess(&self.bytes, has_more));
        }
        if let Some(encoding) = found.filter(|_| !self.is_chosen) {
            (self.decoder, self.is_chosen) = (encoding.new_decoder_without_bom_handling(), true);
        }

        let start = text.len();
        text.reserve(self.decoder.max_utf8_buffer_length(self.bytes.len()).unwrap_or_default());
        let (_, _, replaced) = self.decoder.decode_to_string(&self.bytes, text, !has_more);
        self.bytes.clear();
        if replaced && self.damaged.is_none() {
            self.damaged = word_with(&text[start..], |c| c == char::REPLACEMENT_CHARACTER);
        }
        if is_guess && self.encoding() != UTF_8 {
            self.guess = word_with(&text[start..], |c| !c.is_ascii());
        }
        if !has_more {
            // Old programs end a file with Ctrl-Z, or pad it with zeros.
            text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        }
        Ok(has_more)
    }

    fn read(&mut self, size: usize) -> Result<bool> {
        let start = self.bytes.len();
        self.bytes.resize(start + size, 0);
        let mut end = start;
        // Not `read_to_end`, which begins with tiny reads: each read of a `Blob` is slow.
        while end < self.bytes.len() {
            match self.input.read(&mut self.bytes[end..]).map_err(failure)? {
                0 => break,
                count => end += count,
            }
        }
        self.bytes.truncate(end);
        Ok(end == start + size)
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.encoding()
    }

    /// Whether the file starts with a byte-order mark.
    pub fn has_mark(&self) -> bool {
        self.has_mark
    }

    pub fn doubt(&self) -> Option<String> {
        let name = encoding_name(self.encoding());
        let damaged = self.damaged.as_deref().map(quoted).map(|word| {
            format!("Some bytes are not valid {name}, and are shown as �. If {word} looks wrong, set another encoding.")
        });
        damaged.or(self.guess.as_deref().map(quoted).map(|word| {
            format!("The file does not say its encoding, and is read as {name}. If {word} looks wrong, set another encoding.")
        }))
    }

    pub fn tell(&self, reading: &mut Reading) {
        reading.used.encoding = Some(self.encoding().name().to_lowercase());
        reading.doubts.extend(self.doubt());
    }
}

pub(crate) fn encoding_name(encoding: &'static Encoding) -> String {
    encoding.name().replace("windows", "Windows")
}

fn guess(bytes: &[u8], has_more: bool) -> &'static Encoding {
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + EVIDENCE);
    let (evidence, is_cut) = (&bytes[..end], has_more || end < bytes.len());
    // The detector would say so too, but it takes far longer, which a folder of many documents would feel.
    if str::from_utf8(evidence).err().is_none_or(|error| is_cut && error.error_len().is_none()) {
        return UTF_8;
    }
    // A code page would garble all that is right in such a file.
    let valid = evidence.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if valid > 3 * evidence.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence, !is_cut);
    detector.guess(None, Utf8Detection::Deny)
}

/// The first word that has such a character.
fn word_with(text: &str, is_wanted: impl Fn(char) -> bool) -> Option<String> {
    let mut words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
    words.find(|word| word.contains(&is_wanted)).map(|word| word.chars().take(40).collect())
}

/// Text has next to no control characters.
pub(crate) fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(8192)];
    // Hive puts the byte 1 between cells.
    let controls = start.iter().filter(|byte| matches!(byte, 0 | 2..=8 | 0xe..=0x1a)).count();
    controls * 50 > start.len()
}
