use super::Mutator;

/// Those at which a width or a limit ends.
const EDGES: &[u64] =
    &[0, 1, 2, 3, 7, 64, 127, 128, 255, 256, 32_767, 65_535, 65_536, 1 << 24, (1 << 31) - 1, 1 << 31, (1 << 32) - 1];
const LONG_EDGES: &[u64] = &[1 << 32, 1 << 53, (1 << 63) - 1, 1 << 63, u64::MAX];

#[rustfmt::skip]
pub(super) const WORDS: &[&str] = &[
    "", "\"", "'", "\n", "\r", ",", ";", "\t", " ", "#", "=", "\0", "-", "+", ":", ".", "/", "%", "(", ")", "[", "]", "{", "}",
    "<", ">", "&", "\\", "\\u", "\u{feff}", "é", "€", "😀", "İ", "\u{a0}", "\u{202e}", "e308", "e-400", "NaN", "inf", "NA",
    "-1", "-2", "T", "Z", " PM", "+23:59", "0000-01-01", "9999-12-31", "29/02/1900", "Total", "null", "ZZZZZZZZ1",
];

impl Mutator<'_> {
    pub fn bytes(&mut self, bytes: &mut Vec<u8>) {
        let size = bytes.len();
        if self.is_guided && size > 0 && self.one_in(3) {
            bytes.resize(size + 64, 0);
            let size = libfuzzer_sys::fuzzer_mutate(bytes, size, size + 64);
            return bytes.truncate(size);
        }
        let start = self.below(size + 1);
        let end = size.min(start + self.pick(&[0, 1, 1, 2, 4, 8, 40]));
        // In a binary format, whatever moves the bytes that follow is soon noticed.
        let is_binary = str::from_utf8(bytes).is_err();
        let kinds = if is_binary && !self.one_in(5) { 4 } else { 10 };
        match self.below(kinds) {
            0 if start < size => bytes[start] ^= 1 << self.below(8),
            1 if start < size => bytes[start] = self.below(256) as u8,
            2 if start < size => bytes[start] = bytes[start].wrapping_add(self.pick(&[1, 2, 4, 252, 254, 255])),
            3 if is_binary => {
                let width = self.pick(&[1, 2, 4, 4, 8]);
                let mut number = self.edge().to_le_bytes();
                if self.one_in(4) {
                    number[..width].reverse();
                }
                bytes[start..].iter_mut().zip(&number[..width]).for_each(|(old, new)| *old = *new);
            }
            3 | 4 => {
                let start = (start..size).find(|&at| bytes[at].is_ascii_digit()).unwrap_or(start);
                let end = (start..size).find(|&at| !bytes[at].is_ascii_digit()).unwrap_or(size);
                bytes.splice(start..end, self.edge().to_string().into_bytes());
            }
            5 => drop(bytes.drain(start..if self.one_in(8) { size } else { end })),
            6 => {
                let (copies, at) = (bytes[start..end].repeat(self.pick(&[1, 1, 3, 300])), self.below(size));
                let at = self.pick(&[start, at]);
                bytes.splice(at..at, copies);
            }
            _ => drop(bytes.splice(start..end, self.pick(WORDS).bytes())),
        }
    }

    pub fn edge(&mut self) -> u64 {
        let edges = self.pick(&[EDGES, EDGES, EDGES, LONG_EDGES]);
        self.pick(edges)
    }
}
