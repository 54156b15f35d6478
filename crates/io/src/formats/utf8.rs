//! A text file in any encoding, as a stream of UTF-8.

use std::io::Read;

use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::Reading;
use kindling_table::limits::check_length;

use crate::read::Input;
use crate::request::ReadRequest;
use crate::text::Decoded;

pub(super) struct Utf8<'a> {
    decoded: Decoded<Box<dyn Read + 'a>>,
    text: String,
    at: usize,
    has_more: bool,
}

impl<'a> Utf8<'a> {
    pub fn new(file: &'a Input, request: ReadRequest, watch: Watcher<'a>) -> Result<Self> {
        let decoded = Decoded::new(file.stream(watch)?, request.options.encoding.as_deref())?;
        Ok(Self { decoded, text: String::new(), at: 0, has_more: true })
    }

    /// The next bytes; none only at the end of the file.
    #[inline]
    pub fn ahead(&mut self) -> Result<&[u8]> {
        while self.at == self.text.len() && self.has_more {
            self.text.clear();
            self.at = 0;
            self.has_more = self.decoded.fill(&mut self.text, 1 << 18)?;
        }
        Ok(&self.text.as_bytes()[self.at..])
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// Adds to `out` as far as the place that `end` finds, or the end of the file.
    pub fn take_until(&mut self, out: &mut Vec<u8>, end: impl Fn(&[u8]) -> Option<usize>) -> Result<()> {
        loop {
            let ahead = self.ahead()?;
            let found = end(ahead);
            let length = found.unwrap_or(ahead.len());
            out.extend_from_slice(&ahead[..length]);
            self.advance(length);
            check_length(out.len())?;
            if found.is_some() || length == 0 {
                return Ok(());
            }
        }
    }

    pub fn tell(&self, reading: &mut Reading) {
        self.decoded.tell(reading);
    }
}
