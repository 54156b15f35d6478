//! What a sheet says about its cells beside their values. An xlsx's is read here: the library gives only merges.

use std::io::{BufRead, BufReader};
use std::ops::Range;

use kindling_recipe::Result;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::attribute;
use super::grid::{MAX_CELLS, too_large};
use crate::{ReadSeek, damaged};

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Marks {
    pub merges: Vec<Merge>,
    pub hidden_rows: Spans,
    pub hidden_columns: Spans,
    /// The rows and columns of formulas that no program has calculated.
    pub uncalculated: Vec<(u32, u32)>,
}

/// A cell that is merged with those below it, as far as `last_row`.
pub(super) struct Merge {
    pub row: u32,
    pub column: u32,
    pub last_row: u32,
}

/// Runs of rows or of columns, in rising order.
#[derive(Default)]
pub(super) struct Spans(Vec<Range<u32>>);

impl Spans {
    pub fn push(&mut self, span: Range<u32>) {
        match self.0.last_mut() {
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ => self.0.push(span),
        }
    }

    pub fn contains(&self, place: u32) -> bool {
        self.0.get(self.0.partition_point(|span| span.end <= place)).is_some_and(|span| span.contains(&place))
    }
}

pub(super) fn of_xlsx(file: impl ReadSeek, sheet: &str) -> Result<Marks> {
    let mut zip = ZipArchive::new(file).map_err(damaged)?;
    let (mut id, mut awaits_calculation, mut target) = (None, false, None);
    each_tag(&mut zip, "workbook.xml", |tag| {
        match tag.local_name().as_ref() {
            "sheet" if attribute(tag, "name")?.as_deref() == Some(sheet) => {
                let found = tag.attributes().flatten().find(|found| found.key.local_name().as_ref() == "id");
                id = found.map(|found| found.value.to_string());
            }
            "calcPr" => awaits_calculation = is_set(tag, "fullCalcOnLoad")?,
            _ => {}
        }
        Ok(())
    })?;
    each_tag(&mut zip, "workbook.xml.rels", |tag| {
        if id.is_some() && attribute(tag, "Id")?.as_deref() == id.as_deref() {
            target = attribute(tag, "Target")?.map(String::from);
        }
        Ok(())
    })?;
    match target.and_then(|target| find(&zip, &target)) {
        Some(index) => of_sheet(BufReader::new(zip.by_index(index).map_err(damaged)?), awaits_calculation),
        None => Ok(Marks::default()),
    }
}

/// The part whose path ends so, in any letter case.
fn find(zip: &ZipArchive<impl ReadSeek>, path: &str) -> Option<usize> {
    let end = format!("/{}", path.trim_start_matches(['/', '.']).to_lowercase());
    let ends_so = |name: &str| format!("/{}", name.replace('\\', "/").to_lowercase()).ends_with(&end);
    (0..zip.len()).find(|&index| zip.name_for_index(index).is_some_and(|name| name.is_ok_and(|name| ends_so(&name))))
}

fn each_tag(
    zip: &mut ZipArchive<impl ReadSeek>,
    path: &str,
    mut visit: impl FnMut(&BytesStart) -> Result<()>,
) -> Result<()> {
    let Some(index) = find(zip, path) else { return Ok(()) };
    let (mut xml, mut buffer) = (reader(BufReader::new(zip.by_index(index).map_err(damaged)?)), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(&tag)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn reader<R: BufRead>(content: R) -> Reader<R> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().check_end_names = false;
    xml
}

/// A library that writes formulas saves no result, or else 0 and a request to calculate them when the file is opened.
fn of_sheet(content: impl BufRead, awaits_calculation: bool) -> Result<Marks> {
    let (mut xml, mut buffer, mut marks) = (reader(content), Vec::new(), Marks::default());
    // The last cell's tag is parsed only if it has a formula.
    let (mut cell, mut next_row) = (String::new(), 0_u32);
    let (mut has_formula, mut in_result, mut is_calculated) = (false, false, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                in_result = false;
                match tag.local_name().as_ref() {
                    "c" => {
                        has_formula = false;
                        cell.replace_range(.., &tag);
                    }
                    "f" if !is_calculated => {
                        let tag = BytesStart::from_content(cell.as_str(), cell.find(' ').unwrap_or(cell.len()));
                        // A formula may well give an empty text.
                        is_calculated = !awaits_calculation && attribute(&tag, "t")?.as_deref() == Some("str");
                        marks.uncalculated.extend(attribute(&tag, "r")?.and_then(|name| position(&name)));
                        has_formula = true;
                    }
                    "v" => in_result = has_formula,
                    "row" => {
                        next_row = number(&tag, "r")?.unwrap_or(next_row.saturating_add(1));
                        if is_set(&tag, "hidden")? {
                            marks.hidden_rows.push(next_row.saturating_sub(1)..next_row);
                        }
                    }
                    "col" if is_set(&tag, "hidden")? => {
                        let (first, last) = (number(&tag, "min")?.unwrap_or(0), number(&tag, "max")?.unwrap_or(0));
                        marks.hidden_columns.push(first.saturating_sub(1)..last);
                    }
                    "mergeCell" => marks.merges.extend(attribute(&tag, "ref")?.and_then(|area| merge(&area))),
                    _ => {}
                }
                if marks.merges.len() + marks.uncalculated.len() > MAX_CELLS {
                    return Err(too_large());
                }
            }
            Event::Text(result) if in_result => is_calculated |= !(awaits_calculation && &*result == "0"),
            Event::End(_) => in_result = false,
            Event::Eof => break,
            _ => {}
        }
    }
    if is_calculated {
        marks.uncalculated.clear();
    }
    Ok(marks)
}

fn is_set(tag: &BytesStart, name: &str) -> Result<bool> {
    Ok(matches!(attribute(tag, name)?.as_deref(), Some("1" | "true")))
}

fn number(tag: &BytesStart, name: &str) -> Result<Option<u32>> {
    Ok(attribute(tag, name)?.and_then(|number| number.parse().ok()))
}

/// From "A2:A4".
fn merge(area: &str) -> Option<Merge> {
    let (first, last) = area.split_once(':')?;
    let ((row, column), (last_row, _)) = (position(first)?, position(last)?);
    Some(Merge { row, column, last_row })
}

/// The row and column of "C2".
fn position(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|sign: char| sign.is_ascii_digit())?);
    let push = |column: u32, letter: char| column.checked_mul(26)?.checked_add(letter.to_digit(36)? - 9);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, letters.chars().try_fold(0, push)?.checked_sub(1)?))
}
