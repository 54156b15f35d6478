//! Excel's workbooks: xlsx a cell at a time, and the older xls.

use calamine::{
    DataRef, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Style, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError,
};
use kindling_recipe::Result;
use kindling_table::limits::SHRUNK;
use kindling_table::{Cell, Rules};
use kindling_time::{DAY, HOUR, Instant, MINUTE, clock_text};

use super::grid::{SparseGrid, too_large};
use super::marks::{self, Merge};
use super::number_format::NumberFormat;
use super::{Workbook, locked, no_sheet};
use crate::{ReadSeek, damaged};

/// The library lays out every sheet of an xls in full as it opens. Empty cells count, so fuzzing shrinks this less.
const MAX_XLS_CELLS: usize = 20_000_000 / SHRUNK.isqrt();

pub(super) fn read_xlsx(
    mut file: impl ReadSeek,
    wanted: Option<&str>,
    most_rows: usize,
    rules: Rules,
) -> Result<Workbook> {
    let explain = |error| if matches!(error, XlsxError::Password) { locked() } else { damaged(error) };
    let mut workbook = Xlsx::new(&mut file).map_err(explain)?;
    let mut found = first_filled(workbook.sheets_metadata().to_vec(), wanted, most_rows, |name, grid| {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(explain)?;
        let formats: Vec<_> = cells.styles().iter().map(format_of).collect();
        while !grid.is_full()
            && let Some((cell, style)) = cells.next_cell_with_style_id().map_err(explain)?
        {
            set(grid, cell.get_position(), cell.get_value(), formats.get(style).copied().flatten(), rules)?;
        }
        Ok(())
    })?;
    drop(workbook);
    found.grid.marks = marks::of_xlsx(file, &found.sheet)?;
    Ok(found)
}

pub(super) fn read_xls(
    mut file: impl ReadSeek,
    wanted: Option<&str>,
    most_rows: usize,
    rules: Rules,
) -> Result<Workbook> {
    let (marks, formats) = super::records::check(&mut file)?;
    file.rewind().map_err(damaged)?;
    let explain = |error| match error {
        XlsError::Password => locked(),
        XlsError::CellLimitExceeded { .. } => too_large(),
        other => damaged(other),
    };
    let mut options = XlsOptions::default();
    options.max_cells = MAX_XLS_CELLS;
    let mut workbook = Xls::new_with_options(file, options).map_err(explain)?;
    let mut found = first_filled(workbook.sheets_metadata().to_vec(), wanted, most_rows, |name, grid| {
        let range = workbook.worksheet_range(name).map_err(explain)?;
        let sheet = workbook.sheets_metadata().iter().position(|sheet| sheet.name == name).unwrap_or_default();
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !grid.is_full() {
                let place = (top + row as u32, left + column as u32);
                set(grid, place, &borrowed(value), formats.at(sheet, place), rules)?;
            }
        }
        Ok(())
    })?;
    let place = workbook.sheets_metadata().iter().position(|sheet| sheet.name == found.sheet);
    found.grid.marks = place.and_then(|place| marks.into_iter().nth(place)).unwrap_or_default();
    let merge = |area: &Dimensions| Merge { row: area.start.0, column: area.start.1, last_row: area.end.0 };
    found.grid.marks.merges =
        workbook.merge_cells_by_sheet_name(&found.sheet).map_err(explain)?.iter().map(merge).collect();
    Ok(found)
}

/// The sheet that is wanted, or else the first that has cells; hidden ones come last.
fn first_filled(
    mut sheets: Vec<Sheet>,
    wanted: Option<&str>,
    most_rows: usize,
    mut fill: impl FnMut(&str, &mut SparseGrid) -> Result<()>,
) -> Result<Workbook> {
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let sheets: Vec<_> = sheets.into_iter().map(|sheet| sheet.name).collect();
    for name in sheets.iter().filter(|name| wanted.is_none_or(|wanted| wanted == *name)) {
        let mut grid = SparseGrid::new(most_rows);
        fill(name, &mut grid)?;
        if !grid.is_empty() {
            return Ok(Workbook { sheet: name.clone(), sheets, grid });
        }
    }
    Err(no_sheet(wanted, &sheets))
}

fn borrowed(value: &calamine::Data) -> DataRef<'_> {
    use calamine::Data;
    match value {
        Data::Int(whole) => DataRef::Int(*whole),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::Bool(holds) => DataRef::Bool(*holds),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

fn format_of(style: &Style) -> Option<NumberFormat> {
    let format = style.number_format.as_ref()?;
    NumberFormat::of(&format.format_code).or_else(|| NumberFormat::built_in(format.format_id?))
}

fn set(
    grid: &mut SparseGrid,
    (row, column): (u32, u32),
    value: &DataRef,
    format: Option<NumberFormat>,
    rules: Rules,
) -> Result<()> {
    let number = match value {
        _ if rules == Rules::First => None,
        DataRef::Int(whole) => Some(*whole as f64),
        DataRef::Float(number) => Some(*number),
        DataRef::DateTime(moment) => Some(moment.as_f64()),
        _ => None,
    };
    let mut clock = String::new();
    if let Some(cell) = format.zip(number).and_then(|(format, number)| format.cell(number, &mut clock)) {
        return grid.set(row, column, cell);
    }
    let cell = match value {
        DataRef::Int(whole) => Cell::Number(*whole as f64),
        DataRef::Float(number) => Cell::Number(*number),
        DataRef::String(text) | DataRef::DurationIso(text) => Cell::Text(text),
        DataRef::SharedString(text) => Cell::Text(text),
        DataRef::Bool(holds) => Cell::Text(if *holds { "true" } else { "false" }),
        DataRef::DateTimeIso(text) => super::iso_date(text),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            clock = clock_text((time.as_f64() * DAY).round());
            Cell::Text(&clock)
        }
        DataRef::DateTime(moment) => seconds(moment).map_or(Cell::Number(moment.as_f64()), Cell::date),
        DataRef::Error(_) => {
            grid.errors += 1;
            Cell::Empty
        }
        DataRef::Empty => Cell::Empty,
    };
    grid.set(row, column, cell)
}

/// `None` for a number that is only formatted as a date: past the year 9999, or Excel's 29 February 1900.
fn seconds(moment: &ExcelDateTime) -> Option<f64> {
    const PAST_9999: f64 = 2_958_466.0;
    let (year, month, day, hour, minute, second, milli) =
        (moment.as_f64() < PAST_9999).then(|| moment.to_ymd_hms_milli())?;
    let midnight = Instant::from_date(year.into(), month.into(), day.into())?.seconds();
    Some(midnight + f64::from(hour) * HOUR + f64::from(minute) * MINUTE + f64::from(second) + f64::from(milli) / 1e3)
}
