//! The number formats of an xls workbook's cells, which the library does not tell ([MS-XLS] 2.4).

use std::collections::HashMap;

use super::number_format::NumberFormat;

const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const SHORT_NUMBERS: u16 = 0x00bd;
const FORMULA: u16 = 0x0006;

#[derive(Default)]
pub(super) struct XlsFormats {
    by_id: HashMap<u16, Option<NumberFormat>>,
    by_style: Vec<Option<NumberFormat>>,
    /// By sheet, row and column.
    by_cell: HashMap<(usize, u32, u32), NumberFormat>,
}

impl XlsFormats {
    /// Takes each record in turn. Those of the workbook's own settings have no sheet.
    pub fn take(&mut self, sheet: Option<usize>, kind: u16, data: &[u8]) -> Option<()> {
        let word = |at: usize| Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?));
        match (kind, sheet) {
            (FORMAT, None) => drop(self.by_id.insert(word(0)?, NumberFormat::of(&code(data.get(2..)?)?))),
            (STYLE, None) => {
                let id = word(2)?;
                self.by_style.push(self.by_id.get(&id).copied().unwrap_or(NumberFormat::built_in(id.into())));
            }
            (NUMBER | SHORT_NUMBER | SHORT_NUMBERS | FORMULA, Some(sheet)) => {
                let (row, first) = (u32::from(word(0)?), u32::from(word(2)?));
                let cells = if kind == SHORT_NUMBERS { data.len().saturating_sub(6) / 6 } else { 1 };
                for (column, cell) in (first..).zip(0..cells) {
                    let format = self.by_style.get(usize::from(word(4 + 6 * cell)?)).copied().flatten();
                    self.by_cell.extend(format.map(|format| ((sheet, row, column), format)));
                }
            }
            _ => {}
        }
        Some(())
    }

    pub fn at(&self, sheet: usize, (row, column): (u32, u32)) -> Option<NumberFormat> {
        self.by_cell.get(&(sheet, row, column)).copied()
    }
}

/// A text after its length. Before Excel 97 the length took one byte, and no byte said how wide the letters are.
fn code(data: &[u8]) -> Option<String> {
    let narrow = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    match data {
        [_, 0, 0, letters @ ..] => Some(narrow(letters)),
        [_, 0, 1, letters @ ..] => {
            let units: Vec<u16> = letters.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
            Some(String::from_utf16_lossy(&units))
        }
        _ => data.get(1..).map(narrow),
    }
}
