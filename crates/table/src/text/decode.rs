//! From bytes in any encoding to text.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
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
    encoding: Option<&'static Encoding>,
    decoder: Option<Decoder>,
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
            encoding,
            decoder: None,
            is_started: false,
            has_mark: false,
            guess: None,
            damaged: None,
        })
    }

    /// Appends the text of about `size` more bytes. False once the file has ended.
    pub fn fill(&mut self, text: &mut String, size: usize) -> Result<bool> {
        let mut has_more = self.read(size)?;
        if !std::mem::replace(&mut self.is_started, true) {
            let marked = Encoding::for_bom(&self.bytes);
            self.has_mark = marked.is_some();
            self.encoding = self.encoding.or(marked.map(|(encoding, _)| encoding)).or(unmarked_utf16(&self.bytes));
            self.bytes.drain(..marked.map_or(0, |(_, length)| length));
        }
        let is_guess = self.encoding.is_none() && !self.bytes.is_ascii();
        if is_guess {
            has_more = has_more && self.read(EVIDENCE)?;
            self.encoding = Some(guess(&self.bytes, has_more));
        }
        let (start, encoding) = (text.len(), self.encoding());
        if encoding == UTF_8 {
            self.decode_utf8(text, has_more);
        } else {
            let decoder = self.decoder.get_or_insert_with(|| encoding.new_decoder_without_bom_handling());
            text.reserve(decoder.max_utf8_buffer_length(self.bytes.len()).unwrap_or_default());
            let (_, _, replaced) = decoder.decode_to_string(&self.bytes, text, !has_more);
            self.bytes.clear();
            if replaced && self.damaged.is_none() {
                self.damaged = word_with(&text[start..], |c| c == char::REPLACEMENT_CHARACTER);
            }
            if is_guess {
                self.guess = word_with(&text[start..], |c| !c.is_ascii());
            }
        }
        if !has_more {
            // Old programs end a file with Ctrl-Z, or pad it with zeros.
            text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        }
        Ok(has_more)
    }

    /// Bytes that are not UTF-8 were most likely added by a Western Windows program.
    fn decode_utf8(&mut self, text: &mut String, has_more: bool) {
        // The last character may be cut in two, so it waits for the next piece.
        let last_start = self.bytes.iter().rev().take(3).position(|&byte| byte >= 0xc0).filter(|_| has_more);
        let end = self.bytes.len() - last_start.map_or(0, |back| back + 1);
        match str::from_utf8(&self.bytes[..end]) {
            Ok(valid) => text.push_str(valid),
            Err(error) => {
                let first = text.len() + error.valid_up_to();
                for chunk in self.bytes[..end].utf8_chunks() {
                    text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
                }
                let word = text[..first].trim_end_matches(char::is_alphanumeric).len();
                self.damaged = self.damaged.take().or(word_with(&text[word..], |c| !c.is_ascii()));
            }
        }
        self.bytes.drain(..end);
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
        self.encoding.unwrap_or(UTF_8)
    }

    /// Whether the file starts with a byte-order mark.
    pub fn has_mark(&self) -> bool {
        self.has_mark
    }

    pub fn doubt(&self) -> Option<String> {
        let name = encoding_name(self.encoding());
        let damaged = self.damaged.as_deref().map(quoted).map(|word| {
            let fate = if self.encoding() == UTF_8 { "read as Windows-1252" } else { "shown as �" };
            format!("Some bytes are not valid {name}, and are {fate}. If {word} looks wrong, set another encoding.")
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

/// In UTF-16, every other byte of digits, separators and Latin letters is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_lopsided = |many: usize, few: usize| many > start.len() / 8 && few <= many / 10;
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| is_lopsided(zeros(high), zeros(1 - high)))
        .map(|found| found.0)
}

fn guess(bytes: &[u8], has_more: bool) -> &'static Encoding {
    let first = Encoding::ascii_valid_up_to(bytes).saturating_sub(100);
    let (is_cut, bytes) =
        (has_more || bytes.len() > first + EVIDENCE, &bytes[first..bytes.len().min(first + EVIDENCE)]);
    match str::from_utf8(bytes) {
        Err(error) if error.error_len().is_some() || !is_cut => {}
        _ => return UTF_8,
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid > 3 * invalid {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, !is_cut);
    let found = detector.guess(None, Utf8Detection::Deny);
    // Where they agree so far, the commonest code page is the better bet for the rest of the file.
    let decoded = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;
    if decoded(found) == decoded(WINDOWS_1252) { WINDOWS_1252 } else { found }
}

/// The first word that has such a character.
fn word_with(text: &str, is_wanted: impl Fn(char) -> bool) -> Option<String> {
    let mut words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
    words.find(|word| word.contains(&is_wanted)).map(|word| word.chars().take(40).collect())
}

/// Text has next to no control characters.
pub(crate) fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(8192)];
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 0xe..=0x1a)).count();
    controls * 50 > start.len()
}
