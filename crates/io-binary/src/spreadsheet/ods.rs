//! OpenDocument spreadsheets, read as a stream. The library for Excel would lay out every empty cell of every sheet.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::BufRead;

use kindling_recipe::Result;
use kindling_table::limits::check_length;
use kindling_table::{Cell, Rules};
use kindling_time::{clock_text, parse_duration};
use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use super::grid::{SparseGrid, outside};
use super::marks::Merge;
use super::{Workbook, attribute, iso_date, no_sheet};
use crate::damaged;

/// `content` is the workbook's content.xml.
pub(super) fn read(content: impl BufRead, wanted: Option<&str>, most_rows: usize, rules: Rules) -> Result<Workbook> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut sheets) = (Vec::new(), Vec::new());
    let (mut style, mut hiding_styles) = (String::new(), BTreeSet::new());
    let mut found: Option<(bool, String, SparseGrid)> = None;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.name().as_ref() {
                "style:style" => style = attribute(&tag, "style:name")?.unwrap_or_default().into_owned(),
                "style:table-properties" if attribute(&tag, "table:display")?.as_deref() == Some("false") => {
                    hiding_styles.insert(std::mem::take(&mut style));
                }
                "table:table" => {
                    let name = attribute(&tag, "table:name")?.unwrap_or_default().into_owned();
                    let is_hidden =
                        attribute(&tag, "table:style-name")?.is_some_and(|own| hiding_styles.contains(&*own));
                    let is_better = found.as_ref().is_none_or(|(was_hidden, ..)| *was_hidden && !is_hidden);
                    if is_better && wanted.is_none_or(|wanted| wanted == name) {
                        let grid = Sheet::new(most_rows, rules).read(&mut xml)?;
                        found = (!grid.is_empty()).then(|| (is_hidden, name.clone(), grid)).or(found);
                    }
                    sheets.push((is_hidden, name));
                }
                _ => {}
            },
            Event::Eof => break,
            _ => {}
        }
    }
    sheets.sort_by_key(|&(is_hidden, _)| is_hidden);
    let sheets: Vec<_> = sheets.into_iter().map(|(_, name)| name).collect();
    let (_, sheet, grid) = found.ok_or_else(|| no_sheet(wanted, &sheets))?;
    Ok(Workbook { sheet, sheets, grid })
}

struct Sheet {
    grid: SparseGrid,
    row: u32,
    column: u32,
    /// The filled cells of the row so far: first column, how often it is repeated, and value.
    filled: Vec<(u32, u32, Value)>,
    row_bytes: usize,
    rules: Rules,
}

enum Value {
    Number(f64),
    Percent(f64),
    Date(String),
    Text(String),
}

impl Sheet {
    fn new(most_rows: usize, rules: Rules) -> Self {
        Self { grid: SparseGrid::new(most_rows), row: 0, column: 0, filled: Vec::new(), row_bytes: 0, rules }
    }

    fn read(mut self, xml: &mut Reader<impl BufRead>) -> Result<SparseGrid> {
        let (mut buffer, mut repeats, mut described) = (Vec::new(), 1, 0_u32);
        while !self.grid.is_full() {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) => match tag.name().as_ref() {
                    "table:table-column" => {
                        let first = described;
                        described = first.saturating_add(count(&tag, "table:number-columns-repeated")?);
                        if is_hidden(&tag)? {
                            self.grid.marks.hidden_columns.push(first..described);
                        }
                    }
                    "table:table-row" => {
                        repeats = count(&tag, "table:number-rows-repeated")?;
                        if is_hidden(&tag)? {
                            self.grid.marks.hidden_rows.push(self.row..self.row.saturating_add(repeats));
                        }
                    }
                    "table:table-cell" | "table:covered-table-cell" => self.cell(&tag, xml)?,
                    _ => {}
                },
                Event::End(tag) if tag.name().as_ref() == "table:table-row" => self.end_row(repeats)?,
                Event::End(tag) if tag.name().as_ref() == "table:table" => break,
                Event::Eof => return Err(damaged("it ends inside a sheet")),
                _ => {}
            }
        }
        Ok(self.grid)
    }

    fn cell(&mut self, tag: &BytesStart, xml: &mut Reader<impl BufRead>) -> Result<()> {
        let (repeats, spanned) =
            (count(tag, "table:number-columns-repeated")?, count(tag, "table:number-rows-spanned")?);
        let shown = paragraphs(xml)?;
        self.row_bytes += shown.len();
        check_length(self.row_bytes)?;
        let given = |name| Ok(attribute(tag, name)?.map(Cow::into_owned));
        let value = match attribute(tag, "office:value-type")?.as_deref() {
            // What a merge hides is not part of the table.
            _ if tag.name().as_ref() == "table:covered-table-cell" => None,
            _ if attribute(tag, "calcext:value-type")?.as_deref() == Some("error") => {
                self.grid.errors += repeats as usize;
                None
            }
            Some(kind @ ("float" | "percentage" | "currency")) => {
                given("office:value")?.map(|number| match number.parse() {
                    Err(_) => Value::Text(number),
                    Ok(value) if self.rules == Rules::First => Value::Number(value),
                    Ok(share) if kind == "percentage" => Value::Percent(share),
                    Ok(_) if shown.starts_with('0') && shown.trim_start_matches('0') == number => Value::Text(shown),
                    Ok(value) => Value::Number(value),
                })
            }
            Some("date") => given("office:date-value")?.map(Value::Date),
            Some("time") => {
                let per_second = if self.rules == Rules::First { 1.0 } else { 1e3 };
                let seconds = given("office:time-value")?.and_then(|time| parse_duration(&time));
                Some(Value::Text(
                    seconds.map_or(shown, |seconds| clock_text((seconds * per_second).round() / per_second)),
                ))
            }
            Some("boolean") => given("office:boolean-value")?.map(Value::Text),
            _ => Some(given("office:string-value")?.unwrap_or(shown))
                .filter(|text| !text.trim().is_empty())
                .map(Value::Text),
        };
        if let Some(value) = value {
            if self.column.saturating_add(repeats) > u16::MAX.into() {
                return Err(outside());
            }
            self.filled.push((self.column, repeats, value));
            if spanned > 1 {
                self.grid.marks.merges.push(Merge {
                    row: self.row,
                    column: self.column,
                    last_row: self.row.saturating_add(spanned - 1),
                });
            }
        }
        self.column = self.column.saturating_add(repeats);
        Ok(())
    }

    fn end_row(&mut self, repeats: u32) -> Result<()> {
        let next = self.row.saturating_add(repeats);
        for row in self.row..next {
            if self.filled.is_empty() || self.grid.is_full() {
                break;
            }
            for (first, repeats, value) in &self.filled {
                let cell = match value {
                    Value::Number(number) => Cell::Number(*number),
                    Value::Percent(share) => Cell::Percent(*share),
                    Value::Date(text) => iso_date(text),
                    Value::Text(text) => Cell::Text(text),
                };
                (*first..first + repeats).try_for_each(|column| self.grid.set(row, column, cell))?;
            }
        }
        (self.row, self.column, self.row_bytes) = (next, 0, 0);
        self.filled.clear();
        Ok(())
    }
}

/// The text of a cell, read to its end tag. Comments and drawings are passed over.
fn paragraphs(xml: &mut Reader<impl BufRead>) -> Result<String> {
    let (mut buffer, mut text, mut depth, mut in_paragraph) = (Vec::new(), String::new(), 0_u32, false);
    loop {
        check_length(text.len())?;
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                depth += 1;
                match tag.name().as_ref() {
                    "text:p" if depth == 1 => {
                        in_paragraph = true;
                        text.push_str(if text.is_empty() { "" } else { "\n" });
                    }
                    "text:s" if in_paragraph => text.push_str(&" ".repeat(count(&tag, "text:c")?.min(1_000) as usize)),
                    "text:tab" if in_paragraph => text.push('\t'),
                    "text:line-break" if in_paragraph => text.push('\n'),
                    _ => {}
                }
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => {
                depth -= 1;
                in_paragraph &= depth > 0;
            }
            Event::Text(piece) if in_paragraph => text.push_str(&piece.xml10_content()),
            Event::GeneralRef(name) if in_paragraph => match name.resolve_char_ref().map_err(damaged)? {
                Some(letter) => text.push(letter),
                None => text.push_str(resolve_predefined_entity(&name).unwrap_or_default()),
            },
            Event::Eof => return Err(damaged("it ends inside a cell")),
            _ => {}
        }
    }
}

/// By hand, or by a filter.
fn is_hidden(tag: &BytesStart) -> Result<bool> {
    Ok(matches!(attribute(tag, "table:visibility")?.as_deref(), Some("collapse" | "filter")))
}

/// A number of repeats, which is 1 unless it is given.
fn count(tag: &BytesStart, name: &str) -> Result<u32> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.parse().map(|count: u32| count.max(1)).map_err(damaged))
}
