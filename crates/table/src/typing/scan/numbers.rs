//! A column as numbers, under one decimal mark.

use std::ops::ControlFlow;

use kindling_recipe::read::DecimalMark;

use super::{Convention, Scan, ScanCounts, Subject, Tolerance};
use crate::column::{Cells, Numbers, Unit};
use crate::typing::Rules;
use crate::typing::builder::Raw;
use crate::typing::remarks::Remark;
use crate::values::{Number, is_dash, parse_plain, parse_short};

/// How Excel pads the zero of an accounting format that has no currency sign.
const PADDED_DASH: &[u8] = b" -   ";

struct NumberScan<'a> {
    column: Subject<'a>,
    mark: DecimalMark,
    tolerance: Tolerance,
    counts: ScanCounts,
    with_unit: usize,
    is_accounting: bool,
}

impl Convention for DecimalMark {
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    fn scan(self, column: Subject, tolerance: Tolerance) -> Scan {
        let is_accounting = column.unit == Some(Unit::Accounting);
        let mut scan =
            NumberScan { column, mark: self, tolerance, counts: ScanCounts::default(), with_unit: 0, is_accounting };
        let (rows, mark) = (column.cells.len(), byte_of(self));
        let mut numbers = Numbers::with_capacity(rows);
        let is_finished = column.cells.all(|cell| {
            let short =
                cell.short.filter(|_| !cell.is_exact).and_then(|bytes| parse_short(bytes, cell.bytes.len(), mark));
            let number = match short {
                Some(Number::Decimal { places, .. }) if places == 0 || scan.counts.witness.is_some() => short,
                _ if cell.bytes.is_empty() => None,
                _ => match scan.read(cell, numbers.len()) {
                    ControlFlow::Continue(number) => number,
                    ControlFlow::Break(()) => return false,
                },
            };
            scan.counts.fits += usize::from(number.is_some());
            numbers.push(number, rows);
            true
        });
        let NumberScan { mut counts, with_unit, is_accounting, .. } = scan;
        // What a dash means is known only now.
        let is_lost_dash = |remark: &Remark| matches!(remark, Remark::Missing(marker) if is_dash(marker));
        let is_accounting = is_accounting && column.rules != Rules::First;
        if is_finished && is_accounting && counts.remarks.iter().any(is_lost_dash) {
            return self.scan(Subject { unit: Some(Unit::Accounting), ..column }, tolerance);
        }
        let units = counts.remarks.iter().filter(|remark| matches!(remark, Remark::Unit(_))).count();
        let is_percent = counts.remarks.contains(&Remark::Unit("%"));
        if units > 1 || (is_percent && with_unit < counts.fits) {
            counts.remark(Remark::MixedUnits);
        }
        numbers.unit = if is_percent { Some(Unit::Percent) } else { is_accounting.then_some(Unit::Accounting) };
        Scan { cells: is_finished.then_some(Cells::Numbers(numbers)), counts }
    }
}

impl NumberScan<'_> {
    /// A cell in any spelling. It breaks when it is time to give up.
    #[inline(never)]
    fn read(&mut self, cell: Raw, row: usize) -> ControlFlow<(), Option<Number>> {
        let mark = if cell.is_exact { DecimalMark::Point } else { self.mark };
        let mut number = parse_plain(cell.bytes, byte_of(mark));
        let mut is_whole = matches!(number, Some(Number::Decimal { places: 0, .. }));
        self.counts.has_codes |= matches!(number, Some(Number::Float(_))) && !cell.is_exact && is_code(cell.bytes);
        if number.is_none() {
            let text = cell.text().trim();
            self.is_accounting |= cell.bytes == PADDED_DASH;
            number = parse_plain(text.as_bytes(), byte_of(mark)).or_else(|| self.read_spelt(text, mark));
            is_whole = number.is_none();
            if number.is_none() && !self.counts.pass_over(row, text, self.tolerance) {
                return ControlFlow::Break(());
            }
        }
        let has_mark = || cell.bytes.iter().any(|byte| b".,".contains(byte));
        if self.counts.witness.is_none() && !is_whole && !cell.is_exact && has_mark() {
            self.counts.witness = Some(cell.text().trim().to_owned());
        }
        ControlFlow::Continue(number)
    }

    fn read_spelt(&mut self, text: &str, mark: DecimalMark) -> Option<Number> {
        if self.column.unit == Some(Unit::Accounting) && is_dash(text) {
            self.with_unit += 1;
            self.counts.remark(Remark::DashIsZero);
            return parse_plain(b"0", b'.');
        }
        let spelt = self.column.rules.parse_number(text, mark)?;
        self.counts.has_codes |= spelt.is_code;
        self.is_accounting |= spelt.is_accounting;
        if let Some(unit) = spelt.unit {
            self.with_unit += 1;
            self.counts.remark(Remark::Unit(unit));
        }
        if spelt.is_accounting && spelt.number.value() == 0.0 {
            self.counts.remark(Remark::DashIsZero);
        }
        if spelt.is_bound && self.counts.bounds == 0 {
            self.counts.remark(Remark::Bounds(text.into()));
        }
        self.counts.bounds += usize::from(spelt.is_bound);
        Some(spelt.number)
    }
}

/// Programs write 1.2E+04 and people 1e5, but 12E3 and 12e3 are parts or rooms.
fn is_code(float: &[u8]) -> bool {
    float.iter().all(u8::is_ascii_alphanumeric) && !matches!(float, [b'1'..=b'9', b'e', ..])
}

fn byte_of(mark: DecimalMark) -> u8 {
    if mark == DecimalMark::Point { b'.' } else { b',' }
}
