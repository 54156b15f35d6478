//! A column as times of day or durations, which become seconds.

use kindling_time::{ClockFields, DAY, parse_clock};

use super::{Scan, ScanCounts, Subject, Tolerance};
use crate::column::{Cells, Numbers, Unit};
use crate::typing::remarks::Remark;

/// `None` unless most of the cells are such times.
pub(in crate::typing) fn scan(column: Subject, tolerance: Tolerance) -> Option<Scan> {
    let expected = column.unit.filter(|unit| unit.is_clock());
    let (mut counts, mut seconds) = (ScanCounts::default(), Vec::new());
    let (mut with_two, mut with_one, mut has_fraction, mut has_short_hour, mut passes_a_day) =
        (0, 0, false, false, false);
    let is_finished = column.cells.all(|cell| {
        let text = cell.text().trim();
        let clock = parse(text, expected);
        if let Some((value, fields)) = clock {
            counts.fits += 1;
            with_two += usize::from(fields == ClockFields::Two);
            with_one += usize::from(fields == ClockFields::One);
            has_fraction |= fields == ClockFields::MinutesFirst;
            has_short_hour |= fields == ClockFields::Clear && text.find(':') == Some(1) && !text.contains(['m', 'M']);
            passes_a_day |= fields == ClockFields::Two && value > DAY;
        }
        seconds.push(clock.map_or(f64::NAN, |(value, _)| value));
        clock.is_some() || counts.pass_over(seconds.len() - 1, text, tolerance)
    });
    if !is_finished || counts.fits <= counts.misfits || (with_one == counts.fits && expected.is_none()) {
        return None;
    }
    // A stopwatch leaves out an hour that is 0, and a clock its seconds.
    let is_stopwatch = has_fraction || ((1..counts.fits).contains(&with_two) && (has_short_hour || passes_a_day));
    let unit = match expected {
        Some(unit) => unit,
        None if is_stopwatch => return scan(Subject { unit: Some(Unit::Stopwatch), ..column }, tolerance),
        None if with_two == counts.fits => Unit::HoursAndMinutes,
        None => Unit::Clock,
    };
    counts.remark(Remark::Clocks);
    if with_two > 0 {
        counts.remark(Remark::TwoFields(if unit == Unit::Stopwatch {
            "minutes and seconds"
        } else {
            "hours and minutes"
        }));
    }
    Some(Scan { cells: Some(Cells::Numbers(Numbers { unit: Some(unit), ..Numbers::from_floats(seconds) })), counts })
}

/// One cell of a column that has this unit.
pub(in crate::typing) fn parse(text: &str, unit: Option<Unit>) -> Option<(f64, ClockFields)> {
    if unit == Some(Unit::CompactClock) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        // A spreadsheet takes the zeros off 0930.
        let digits = text.parse::<u32>().ok().filter(|_| text.len() <= 6)? * if text.len() <= 4 { 100 } else { 1 };
        let [hour, minute, second] = [digits / 10_000, digits / 100 % 100, digits % 100];
        let seconds = f64::from(hour * 3600 + minute * 60 + second);
        return (seconds <= DAY && minute < 60 && second < 60).then_some((seconds, ClockFields::Clear));
    }
    let (seconds, fields) = parse_clock(text)?;
    Some((if fields == ClockFields::Two && unit == Some(Unit::Stopwatch) { seconds / 60.0 } else { seconds }, fields))
}
