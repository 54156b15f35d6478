//! The type of a column that nobody has given one.

use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, plural, quoted};
use kindling_time::{Count, DAY, HOUR, is_compact_date, parse_count, parse_iso};

use super::clues::{Named, are_measured, are_numbered_parts};
use super::remarks::{Remark, set_type};
use super::scan::{Attempt, Scan, ScanCounts, Subject, Tolerance, clocks};
use super::{Draft, TypeInference};
use crate::column::{Cells, Numbers, Unit};
use crate::values::CellKind;

const NO_MISFIT: Tolerance = Tolerance::AtMost(0);

impl TypeInference<'_> {
    pub(super) fn infer(&mut self, name: &str, column: Subject, named: Named) -> Draft {
        let options = self.context.options;
        if column.cells.is_blank() {
            return Draft::Done(Cells::Numbers(Numbers::from_floats(vec![f64::NAN; column.cells.len()])));
        }
        let first = column.cells.first_value().unwrap_or_default();
        // An ISO date is written back as it was, so nothing that was declared is lost.
        if column.cells.is_declared_text && parse_iso(first.as_bytes()).is_none() {
            let looks_numeric = CellKind::of(first) == CellKind::Number;
            self.remarks.add(name, looks_numeric.then_some(Remark::DeclaredText).into_iter().collect());
            return self.labels(name, column.cells, None, false);
        }
        if let Some(dates) = self.digits_as_dates(name, first, column, named) {
            return dates;
        }
        let mut numbers = Attempt::new(column, options.decimal, Tolerance::WhileFew);
        let Scan { cells, counts } = &numbers.best;
        let values = if let Some(Cells::Numbers(values)) = cells { Some(values) } else { None };
        let has_codes = counts.has_codes || values.is_some_and(|values| are_numbered_parts(values, named));
        if values.is_some_and(|values| !has_codes && are_numbers(values, counts, named)) {
            let count = parse_count(first, None).map(|(_, count)| count);
            let count =
                count.filter(|count| named.time && matches!(count, Count::SpreadsheetDays | Count::Since1970(_)));
            self.remarks.add(name, count.map(Remark::MayBeCounted).into_iter().collect());
            return Draft::Numbers(numbers);
        }
        (numbers.best.cells, numbers.rival) = (None, None);
        let dates = Attempt::new(column, options.date_order, Tolerance::WhileFew);
        if dates.is_clean() && !dates.best.counts.seem_days {
            return Draft::Dates(dates);
        }
        let is_compact = named.time && !named.code && has_codes && matches!(first.len(), 4 | 6);
        let unit = is_compact.then_some(Unit::CompactClock);
        if let Some(clocks) = clocks::scan(Subject { unit, ..column }, NO_MISFIT) {
            return Draft::Clocks(clocks);
        }
        if has_codes {
            self.remarks.add(name, numbers.is_clean().then_some(Remark::Codes).into_iter().collect());
        } else {
            self.doubt_near_miss(name, &numbers, ColumnType::Number);
        }
        self.doubt_near_miss(name, &dates, ColumnType::Date);
        drop(dates);
        self.labels(name, column.cells, None, has_codes)
    }

    /// 20240330, 202403 and 1711800000 are numbers too, so every cell must fit, and something must speak for dates.
    fn digits_as_dates(&self, name: &str, first: &str, column: Subject, named: Named) -> Option<Draft> {
        let is_compact = is_compact_date(first.as_bytes());
        let count = parse_count(first, named.period).map(|(_, count)| count).filter(|&count| named.may_count(count));
        if !is_compact && count.is_none() {
            return None;
        }
        let attempt =
            Attempt::new(Subject { takes_counts: !is_compact, ..column }, self.context.options.date_order, NO_MISFIT);
        let Scan { cells: Some(Cells::Dates(dates)), counts } = &attempt.best else { return None };
        let are_dates = match count.filter(|_| !is_compact) {
            Some(count) => {
                counts.remarks.iter().all(|remark| !matches!(remark, Remark::Counted(other) if *other != count))
                    && named.does_count(count, &dates.seconds)
            }
            None if first.len() == 8 => counts.fits >= 3 || name.to_lowercase().contains("dat"),
            // A day with a serial number after it would be in that day's first minutes.
            None => {
                named.time
                    || (!named.code && counts.fits >= 3 && dates.seconds.iter().any(|time| time.rem_euclid(DAY) > HOUR))
            }
        };
        are_dates.then_some(Draft::Dates(attempt))
    }

    /// The cells are kept as they were written, and the person is told what stood in the way of a type.
    fn doubt_near_miss<C>(&mut self, name: &str, attempt: &Attempt<C>, kind: ColumnType) {
        let ScanCounts { fits, misfits, first_misfit: Some((row, text)), witness, .. } = &attempt.best.counts else {
            return;
        };
        let (answer, kind) = (set_type("Treat those as missing", &[name], kind), kind.key());
        let (name, row, text) = (quoted(name), count(self.context.rows_before + row), quoted(text));
        if let Some(witness) = witness.as_deref().filter(|_| attempt.is_mixed) {
            self.remarks.doubt(format!(
                "Column {name} is not read as {kind}s, because it spells them in two ways: {}, but {text} in row {row}. \
                 Correct the file, or set the column's type to {kind} to treat the rarer spelling as missing.",
                quoted(witness)
            ), [answer]);
        } else if *fits >= 2 * misfits {
            self.remarks.doubt(format!(
                "Column {name} is mostly {kind}s, but is not read as {kind}s because of {}, such as {text} in row {row}. \
                 Set the column's type to {kind} to treat those as missing.",
                plural(*misfits, "other cell")
            ), [answer]);
        }
    }
}

/// Whether whatever is no plain number is an exception, and not one label among others.
fn are_numbers(values: &Numbers, counts: &ScanCounts, named: Named) -> bool {
    let are_rare = |cells: usize| 100 * cells <= counts.fits;
    let are_exceptions = |cells: usize| cells == 0 || (!named.code && (are_rare(cells) || are_measured(values)));
    counts.fits > counts.bounds && counts.misfits_are_stray_words() && are_exceptions(counts.misfits + counts.bounds)
}
