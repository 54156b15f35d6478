//! Trying a whole column as numbers or as dates, under one convention.

use std::ops::ControlFlow;

use kindling_recipe::read::{DateOrder, DecimalMark};
use kindling_time::{DateStyle, is_compact_date, parse_count, parse_date, parse_iso};

use super::ColumnBuilder;
use super::builder::Raw;
use super::remarks::Remark;
use crate::column::{Cells, Numbers};
use crate::values::{CellKind, Number, is_missing_value, parse_number, parse_plain, parse_short};

/// One of the two ways to spell a kind of value.
pub(super) trait Convention: Copy + PartialEq {
    const BOTH: [Self; 2];

    /// Gives up once more than `tolerance` cells do not fit.
    fn scan(self, column: &ColumnBuilder, tolerance: Tolerance) -> Scan;
}

#[derive(Clone, Copy)]
pub(super) enum Tolerance {
    AtMost(usize),
    /// While the misfits are few beside the cells that fit.
    WhileFew,
}

#[derive(Default)]
pub(super) struct ScanCounts {
    pub fits: usize,
    pub misfits: usize,
    /// With its row, from 1.
    pub first_misfit: Option<(usize, String)>,
    /// The first cell that the other convention would not read the same.
    pub witness: Option<String>,
    /// Some cell has leading zeros or is too long for a number.
    pub has_codes: bool,
    pub remarks: Vec<Remark>,
}

pub(super) struct Scan {
    /// `None` if it gave up.
    pub cells: Option<Cells>,
    pub counts: ScanCounts,
}

impl ScanCounts {
    fn remark(&mut self, remark: Remark) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// Counts a cell that is no value. False when it is time to give up.
    fn pass_over(&mut self, row: usize, text: &str, tolerance: Tolerance) -> bool {
        if is_missing_value(text) {
            self.remark(Remark::Missing(text.to_owned()));
        } else if !text.is_empty() {
            self.misfits += 1;
            self.first_misfit.get_or_insert_with(|| (row + 1, text.to_owned()));
        }
        self.misfits
            <= match tolerance {
                Tolerance::AtMost(most) => most,
                Tolerance::WhileFew => 10 + self.fits / 2,
            }
    }

    /// A cell in any spelling. It breaks when it is time to give up.
    #[inline(never)]
    fn read_number(
        &mut self,
        cell: Raw,
        mark: DecimalMark,
        (row, tolerance): (usize, Tolerance),
        with_unit: &mut usize,
    ) -> ControlFlow<(), Option<Number>> {
        let mut number = parse_plain(cell.bytes, if cell.is_exact { b'.' } else { byte_of(mark) });
        let mut is_whole = matches!(number, Some(Number::Decimal { places: 0, .. }));
        if number.is_none() {
            let text = cell.text().trim();
            number = parse_plain(text.as_bytes(), byte_of(mark)).or_else(|| {
                let spelt = parse_number(text, mark)?;
                self.has_codes |= spelt.is_code;
                if let Some(unit) = spelt.unit {
                    *with_unit += 1;
                    self.remark(Remark::Unit(unit));
                }
                Some(spelt.number)
            });
            is_whole = number.is_none();
            if number.is_none() && !self.pass_over(row, text, tolerance) {
                return ControlFlow::Break(());
            }
        }
        if self.witness.is_none() && !is_whole && !cell.is_exact && cell.bytes.iter().any(|byte| b".,".contains(byte)) {
            self.witness = Some(cell.text().trim().to_owned());
        }
        ControlFlow::Continue(number)
    }
}

fn byte_of(mark: DecimalMark) -> u8 {
    if mark == DecimalMark::Point { b'.' } else { b',' }
}

impl Convention for DecimalMark {
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    fn scan(self, column: &ColumnBuilder, tolerance: Tolerance) -> Scan {
        let mut counts = ScanCounts::default();
        let mut numbers = Numbers::with_capacity(column.len());
        let mark = byte_of(self);
        let mut with_unit = 0;
        let is_finished = column.all(|cell| {
            let short =
                cell.short.filter(|_| !cell.is_exact).and_then(|bytes| parse_short(bytes, cell.bytes.len(), mark));
            let number = match short {
                Some(Number::Decimal { places, .. }) if places == 0 || counts.witness.is_some() => short,
                _ if cell.bytes.is_empty() => None,
                _ => match counts.read_number(cell, self, (numbers.len(), tolerance), &mut with_unit) {
                    ControlFlow::Continue(number) => number,
                    ControlFlow::Break(()) => return false,
                },
            };
            counts.fits += usize::from(number.is_some());
            numbers.push(number, column.len());
            true
        });
        let units = counts.remarks.iter().filter(|remark| matches!(remark, Remark::Unit(_))).count();
        if units > 1 || (with_unit < counts.fits && counts.remarks.contains(&Remark::Unit("%"))) {
            counts.remark(Remark::MixedUnits);
        }
        Scan { cells: is_finished.then_some(Cells::Numbers(numbers)), counts }
    }
}

impl Convention for DateOrder {
    const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    fn scan(self, column: &ColumnBuilder, tolerance: Tolerance) -> Scan {
        let mut counts = ScanCounts::default();
        let mut seconds = Vec::new();
        let mut zoned = 0;
        let is_finished = column.all(|cell| {
            let (row, text) = (seconds.len(), || cell.text().trim());
            let is_asked = matches!(tolerance, Tolerance::AtMost(usize::MAX));
            let date = parse_iso(cell.bytes).or_else(|| parse_date(text(), self)).or_else(|| {
                let (date, counted) = parse_count(text()).filter(|_| is_asked)?;
                counts.remark(Remark::Counted(counted));
                Some(date)
            });
            match date {
                Some(date) => {
                    counts.fits += 1;
                    zoned += usize::from(date.instant.offset().is_some());
                    if date.needs_order && counts.witness.is_none() {
                        counts.witness = Some(text().to_owned());
                    }
                    if date.short_year {
                        counts.remark(Remark::ShortYears);
                    }
                    if counts.fits == 1 && is_compact_date(cell.bytes) {
                        counts.remark(Remark::CompactDates);
                    }
                }
                None if counts.pass_over(row, text(), tolerance) => {}
                None => return false,
            }
            // Only now is it likely to be a column of dates.
            if row == 100 {
                seconds.reserve_exact(column.len() - row);
            }
            seconds.push(date.map_or(f64::NAN, |date| date.instant.seconds()));
            true
        });
        if zoned > 0 {
            counts.remark(Remark::Zones);
        }
        let style = DateStyle::fitting(&seconds, zoned > 0);
        Scan { cells: is_finished.then_some(Cells::Dates { seconds, style }), counts }
    }
}

/// A column under both conventions.
pub(super) struct Attempt<C> {
    /// The convention that fits best, or the first if the column cannot tell.
    pub convention: C,
    pub best: Scan,
    /// The other convention's result, if it fits as well and differs.
    pub rival: Option<Scan>,
    /// Each convention reads cells that the other cannot.
    pub is_mixed: bool,
}

impl<C: Convention> Attempt<C> {
    pub fn new(column: &ColumnBuilder, given: Option<C>, tolerance: Tolerance) -> Self {
        let convention = given.unwrap_or(C::BOTH[0]);
        let best = convention.scan(column, tolerance);
        if given.is_some() || (best.counts.misfits == 0 && best.counts.witness.is_none()) {
            return Self { convention, best, rival: None, is_mixed: false };
        }
        let other = C::BOTH[1]
            .scan(column, if best.cells.is_some() { Tolerance::AtMost(best.counts.misfits) } else { tolerance });
        let fits_other =
            |scan: &Scan| scan.counts.first_misfit.as_ref().is_some_and(|(_, text)| CellKind::of(text).is_value());
        let is_mixed = [&best, &other].iter().all(|scan| scan.counts.witness.is_some() && fits_other(scan));
        let cost = |scan: &Scan| if scan.cells.is_some() { scan.counts.misfits } else { usize::MAX };
        if cost(&other) < cost(&best) {
            return Self { convention: C::BOTH[1], best: other, rival: None, is_mixed };
        }
        let rival = (cost(&other) == cost(&best) && best.counts.witness.is_some()).then_some(other);
        Self { convention, best, rival, is_mixed }
    }

    /// The convention that this column proves.
    pub fn proof(&self) -> Option<C> {
        (self.rival.is_none() && self.best.counts.witness.is_some()).then_some(self.convention)
    }

    pub fn is_clean(&self) -> bool {
        self.best.counts.misfits == 0 && self.best.counts.fits > 0
    }
}
