//! JSON a token at a time. A general parser would round long integers, and refuse the NaN that Python writes.

use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::Cell;
use kindling_table::limits::{LONG_DIGITS, MAX_DEPTH, check_length};

use crate::formats::utf8::Utf8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Object,
    List,
    /// Text, a number, true, false or null.
    Plain,
}

pub(super) struct Scanner<'a> {
    pub input: Utf8<'a>,
    line: usize,
    /// The bracket that will close each list or object that is open.
    closers: Vec<u8>,
    /// Whether the innermost one has had no item yet.
    at_start: bool,
    /// The last text or number as the file has it.
    token: Vec<u8>,
    text: String,
}

impl<'a> Scanner<'a> {
    pub fn new(input: Utf8<'a>) -> Self {
        Self { input, line: 1, closers: Vec::new(), at_start: false, token: Vec::new(), text: String::new() }
    }

    /// What the next value is, or `None` at the end of the file.
    pub fn next_kind(&mut self) -> Result<Option<Kind>> {
        Ok(self.peek()?.map(|byte| match byte {
            b'{' => Kind::Object,
            b'[' => Kind::List,
            _ => Kind::Plain,
        }))
    }

    pub fn kind(&mut self) -> Result<Kind> {
        self.next_kind()?.ok_or_else(|| self.cut_off())
    }

    /// Steps into the list or object that is next.
    pub fn enter(&mut self) -> Result<()> {
        if self.closers.len() == MAX_DEPTH {
            return Err(self.mistake(&format!("lists and objects are nested more than {MAX_DEPTH} deep")));
        }
        let closer = if self.kind()? == Kind::List { b']' } else { b'}' };
        self.closers.push(closer);
        self.at_start = true;
        self.input.advance(1);
        Ok(())
    }

    /// Moves to the next item of a list, or steps out of the list if it has no more.
    pub fn next_item(&mut self) -> Result<bool> {
        let at_start = std::mem::take(&mut self.at_start);
        let closer = self.closers.last().copied();
        if !at_start && self.peek()? != closer {
            self.expect(b',', "a comma or a closing bracket is missing")?;
        }
        let ends = self.peek()? == closer;
        if ends {
            self.input.advance(1);
            self.closers.pop();
        }
        Ok(!ends)
    }

    /// Moves to the next value of an object and gives its name, or steps out of the object if it has no more.
    pub fn next_name(&mut self) -> Result<Option<&str>> {
        if !self.next_item()? {
            return Ok(None);
        }
        self.expect(b'"', "a name in double quotes is missing")?;
        self.string()?;
        self.expect(b':', "a colon is missing")?;
        Ok(Some(&self.text))
    }

    /// The next value. A list or object is given as JSON without spaces.
    pub fn cell(&mut self) -> Result<Cell<'_>> {
        if self.kind()? == Kind::Plain {
            return self.plain();
        }
        let mut copy = Vec::new();
        self.copy(&mut copy)?;
        self.text = String::from_utf8_lossy(&copy).into_owned();
        Ok(Cell::Text(&self.text))
    }

    pub fn skip(&mut self) -> Result<()> {
        let kind = self.kind()?;
        if kind == Kind::Plain {
            return self.plain().map(drop);
        }
        self.enter()?;
        while self.advance(kind)? {
            self.skip()?;
        }
        Ok(())
    }

    /// Moves to the next value of a list or an object.
    pub fn advance(&mut self, within: Kind) -> Result<bool> {
        if within == Kind::List { self.next_item() } else { Ok(self.next_name()?.is_some()) }
    }

    fn copy(&mut self, out: &mut Vec<u8>) -> Result<()> {
        check_length(out.len())?;
        let kind = self.kind()?;
        if kind == Kind::Plain {
            let is_missing = self.plain()? == Cell::Empty;
            out.extend(if is_missing { b"null" } else { &self.token[..] });
            return Ok(());
        }
        let [open, close] = *if kind == Kind::List { b"[]" } else { b"{}" };
        out.push(open);
        self.enter()?;
        while self.advance(kind)? {
            if kind == Kind::Object {
                out.extend(self.token.iter().chain(b":"));
            }
            self.copy(out)?;
            out.push(b',');
        }
        out.pop_if(|last| *last == b',');
        out.push(close);
        Ok(())
    }

    fn plain(&mut self) -> Result<Cell<'_>> {
        if self.peek()? == Some(b'"') {
            self.input.advance(1);
            self.string()?;
            return Ok(Cell::Text(&self.text));
        }
        self.token.clear();
        self.input.take_until(&mut self.token, |bytes| {
            bytes.iter().position(|byte| b",]}[{\"".contains(byte) || byte.is_ascii_whitespace())
        })?;
        let word = str::from_utf8(&self.token).unwrap_or_default();
        let digits = word.strip_prefix('-').unwrap_or(word);
        match word {
            "null" | "NaN" | "Infinity" | "-Infinity" => Ok(Cell::Empty),
            "true" | "false" => Ok(Cell::Text(word)),
            _ if digits.len() >= LONG_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Cell::Text(word))
            }
            _ if digits.starts_with(|c: char| c.is_ascii_digit())
                && let Ok(number) = word.parse() =>
            {
                Ok(Cell::Number(number))
            }
            "" => Err(self.mistake("a value is missing")),
            _ => Err(self.mistake(&format!("{} is not a number, nor text in double quotes", quoted(word)))),
        }
    }

    /// Reads on from an opening quotation mark.
    fn string(&mut self) -> Result<()> {
        self.token.clear();
        self.token.push(b'"');
        let mut has_escapes = false;
        loop {
            self.input.take_until(&mut self.token, |bytes| memchr::memchr2(b'"', b'\\', bytes))?;
            if self.take_one()? == b'"' {
                break;
            }
            has_escapes = true;
            self.take_one()?;
        }
        let inside = &self.token[1..self.token.len() - 1];
        self.line += memchr::memchr_iter(b'\n', inside).count();
        match has_escapes.then(|| serde_json::from_slice(&self.token)) {
            Some(Ok(unescaped)) => self.text = unescaped,
            // With a broken escape, such as half an emoji, the text is kept as it is written.
            _ => String::from_utf8_lossy(inside).as_ref().clone_into(&mut self.text),
        }
        Ok(())
    }

    fn take_one(&mut self) -> Result<u8> {
        let byte = self.input.ahead()?.first().copied().ok_or_else(|| self.cut_off())?;
        self.input.advance(1);
        self.token.push(byte);
        Ok(byte)
    }

    /// The next byte that is not a space.
    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.input.ahead()?.first().copied() {
                Some(byte) if byte.is_ascii_whitespace() => self.line += usize::from(byte == b'\n'),
                other => return Ok(other),
            }
            self.input.advance(1);
        }
    }

    fn expect(&mut self, wanted: u8, otherwise: &str) -> Result<()> {
        match self.peek()? {
            Some(byte) if byte == wanted => self.input.advance(1),
            Some(_) => return Err(self.mistake(otherwise)),
            None => return Err(self.cut_off()),
        }
        Ok(())
    }

    fn cut_off(&self) -> Error {
        self.mistake("it ends too soon, so it may have been cut off")
    }

    pub fn mistake(&self, what: &str) -> Error {
        Error::unreadable(format!("Its JSON cannot be read on line {}: {what}.", words::count(self.line)))
    }
}
