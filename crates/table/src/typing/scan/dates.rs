//! A column as dates or periods, under one order of day and month.

use kindling_recipe::read::DateOrder;
use kindling_time::{
    DateStyle, Instant, ParsedDate, ParsedPeriod, is_compact_date, parse_count, parse_date, parse_iso, parse_period,
};

use super::{Convention, Scan, ScanCounts, Subject, Tolerance};
use crate::column::{Cells, Dates};
use crate::typing::Rules;
use crate::typing::remarks::Remark;

struct DateScan<'a> {
    column: Subject<'a>,
    order: DateOrder,
    /// Among split years, "2011-12" is no month.
    has_split_years: bool,
    counts: ScanCounts,
    /// The style of the first fiscal period, and how many have it.
    fiscal: Option<(DateStyle, usize)>,
    /// The last month that may be a day, and how often its name and its number have changed from row to row.
    last_month: Option<(i8, i16)>,
    changes: [usize; 2],
}

impl Convention for DateOrder {
    const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    fn scan(self, column: Subject, tolerance: Tolerance) -> Scan {
        scan(self, column, tolerance, false)
    }
}

fn scan(order: DateOrder, column: Subject, tolerance: Tolerance, has_split_years: bool) -> Scan {
    let (counts, fiscal, last_month, changes) = Default::default();
    let mut own = DateScan { column, order, has_split_years, counts, fiscal, last_month, changes };
    let mut dates = Dates::new();
    let is_finished = column.cells.all(|cell| {
        let row = dates.seconds.len();
        let date = parse_iso(cell.bytes).map(|date| date.instant).or_else(|| own.read(cell.text().trim()));
        if date.is_none() && !own.counts.pass_over(row, cell.text().trim(), tolerance) {
            return false;
        }
        own.counts.fits += usize::from(date.is_some());
        // Only now is it likely to be a column of dates.
        if row == 100 {
            dates.seconds.reserve_exact(column.cells.len() - row);
        }
        dates.push(date);
        true
    });
    let (DateScan { mut counts, fiscal, changes, .. }, mut dates) = (own, dates.finished());
    match fiscal {
        Some((style, cells)) if cells == counts.fits => dates.style = style,
        Some((DateStyle::SplitYear, _)) if is_finished && !has_split_years => {
            return scan(order, column, tolerance, true);
        }
        _ => {}
    }
    counts.seem_days = changes[1] > 2 * changes[0];
    if !dates.offsets.is_empty() && column.rules == Rules::First {
        dates.offsets = Vec::new();
        counts.remark(Remark::Utc);
    } else if !dates.offsets.is_empty() {
        counts.remark(Remark::Zones);
    }
    Scan { cells: is_finished.then_some(Cells::Dates(dates)), counts }
}

impl DateScan<'_> {
    #[inline(never)]
    fn read(&mut self, text: &str) -> Option<Instant> {
        if let Some(period) = self.has_split_years.then(|| parse_period(text)).flatten() {
            return Some(self.take_period(period));
        }
        if let Some(date) = parse_date(text, self.order) {
            return Some(self.take_date(date, text));
        }
        if let Some((instant, count)) =
            self.column.takes_counts.then(|| parse_count(text, self.column.period)).flatten()
        {
            self.counts.remark(Remark::Counted(count));
            return Some(instant);
        }
        parse_period(text).map(|period| self.take_period(period))
    }

    fn take_date(&mut self, date: ParsedDate, text: &str) -> Instant {
        if date.needs_order && self.counts.witness.is_none() {
            self.counts.witness = Some(text.to_owned());
        }
        if date.short_year {
            self.counts.remark(Remark::ShortYears);
        }
        if self.counts.fits == 0 && text.as_bytes().get(..8).is_some_and(is_compact_date) {
            self.counts.remark(if text.len() == 8 { Remark::CompactDates } else { Remark::CompactTimes });
        }
        date.instant
    }

    fn take_period(&mut self, ParsedPeriod { start, style, may_be_day }: ParsedPeriod) -> Instant {
        if style.is_fiscal() {
            let (first, cells) = self.fiscal.get_or_insert((style, 0));
            *cells += usize::from(*first == style);
        }
        self.counts.remark(if style.is_fiscal() { Remark::FiscalPeriods } else { Remark::Periods });
        if may_be_day {
            let (month, year) = (start.civil().month(), start.civil().year());
            let last = self.last_month.replace((month, year)).unwrap_or((month, year));
            self.changes =
                [self.changes[0] + usize::from(last.0 != month), self.changes[1] + usize::from(last.1 != year)];
        }
        start
    }
}
