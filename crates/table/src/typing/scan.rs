//! Trying a whole column as numbers or as dates, under one convention.

pub(super) mod clocks;
mod dates;
mod numbers;

use kindling_time::Frequency;

use super::remarks::Remark;
use super::{ColumnBuilder, Rules};
use crate::column::{Cells, Unit};
use crate::values::{CellKind, is_missing_value};

/// More different words than this among numbers are labels, and no slips.
const MAX_STRAY_WORDS: usize = 5;

/// A column's cells, and what is known of them beforehand.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub cells: &'a ColumnBuilder,
    pub rules: Rules,
    pub unit: Option<Unit>,
    /// The periods that its name speaks of.
    pub period: Option<Frequency>,
    /// Whether a bare number can be a date.
    pub takes_counts: bool,
}

/// One of the two ways to spell a kind of value.
pub(super) trait Convention: Copy + PartialEq {
    const BOTH: [Self; 2];

    /// Gives up once more than `tolerance` cells do not fit.
    fn scan(self, column: Subject, tolerance: Tolerance) -> Scan;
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
    /// The first few different misfits.
    strays: Vec<String>,
    /// Some cell has leading zeros, is too long for a number, or is like 12E3.
    pub has_codes: bool,
    /// How many of the cells that fit are like "<0.6".
    pub bounds: usize,
    /// Its months, which are like "Jan-24", run as days would.
    pub seem_days: bool,
    pub remarks: Vec<Remark>,
}

pub(super) struct Scan {
    /// `None` if it gave up.
    pub cells: Option<Cells>,
    pub counts: ScanCounts,
}

impl ScanCounts {
    /// Whether the misfits are a few words such as "TBD". With a digit, one may be a code or a number misspelt.
    pub fn misfits_are_stray_words(&self) -> bool {
        4 * self.misfits <= self.fits
            && self.strays.len() <= MAX_STRAY_WORDS
            && !self.strays.iter().any(|stray| stray.contains(char::is_numeric))
    }

    pub fn remark(&mut self, remark: Remark) {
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
            if self.strays.len() <= MAX_STRAY_WORDS && !self.strays.iter().any(|stray| stray == text) {
                self.strays.push(text.to_owned());
            }
        }
        self.misfits
            <= match tolerance {
                Tolerance::AtMost(most) => most,
                Tolerance::WhileFew => 10 + self.fits / 2,
            }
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
    pub fn new(column: Subject, given: Option<C>, tolerance: Tolerance) -> Self {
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
