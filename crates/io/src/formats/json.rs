//! JSON and JSON Lines. Nested objects are flattened with dots, and lists stay JSON.

mod scanner;
mod shape;

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{ReadOptions, Reading};
use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::check_shape;
use kindling_table::{Cell, Table};

use self::scanner::{Kind, Scanner};
use self::shape::{Shape, Wrapped};
use super::fields::Fields;
use super::utf8::Utf8;
use crate::grid::Grid;
use crate::read::Input;
use crate::request::ReadRequest;

/// Whether a file starts as a table in JSON does. Many a log starts with a bracket too.
pub(super) fn recognises(start: &str) -> bool {
    let signs: Vec<u8> = start.bytes().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
    matches!(signs[..], [b'{', b'"', _] | [b'[', b'{', b'"'] | [b'[', b'[', b'"' | b'-' | b'0'..=b'9'])
}

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let shape = shape::find(&mut Scanner::new(Utf8::new(file, request, &mut |_| {})?))?;
    let chosen = if let Shape::Wrapped(lists) = &shape { Some(choose(lists, request, reading)?) } else { None };
    let names = chosen.map_or(&[][..], |list| &list.names);
    let header_row = if names.is_empty() { request.options.header_row } else { Some(1) };
    let request = ReadRequest { options: &ReadOptions { header_row, ..request.options.clone() }, ..request };

    let scanner = Scanner::new(Utf8::new(file, request, watch)?);
    let mut rows = Rows { scanner, request, names, count: 0, fields: Fields::default(), grid: None };
    reading.summary = match (&shape, chosen) {
        (_, Some(list)) => {
            rows.wrapped(list)?;
            format!("Read as JSON, from the list {}", quoted(&list.path.join(".")))
        }
        (Shape::Columns, _) => rows.columns().map(|()| "Read as JSON with a member for each column".into())?,
        (Shape::KeyedRecords, _) => rows.keyed_records().map(|()| "Read as JSON with a member for each row".into())?,
        (Shape::List, _) => rows.each_value(Rows::list).map(|()| "Read as a JSON list of rows".into())?,
        _ => rows.each_value(Rows::row).map(|()| "Read as JSON with a row for each value".into())?,
    };
    rows.scanner.input.tell(reading);
    let Rows { count, fields, grid, .. } = { rows };
    match grid {
        Some(grid) => grid.finish(reading, watch),
        None => fields.finish(count, request, reading, watch),
    }
}

/// The lists of one file are chosen among as sheets are.
fn choose<'a>(lists: &'a [Wrapped], request: ReadRequest, reading: &mut Reading) -> Result<&'a Wrapped> {
    reading.sheets = lists.iter().map(|list| list.path.join(".")).collect();
    let all = words::list(reading.sheets.iter().map(|name| quoted(name)));
    let place = match &request.options.sheet {
        Some(wanted) => reading.sheets.iter().position(|name| name == wanted).ok_or_else(|| {
            Error::unreadable(format!("It has no list of rows named {}. It has {all}.", quoted(wanted)))
        })?,
        None => {
            let note = || format!("It has the lists {all}, and the longest is read. Set the sheet to read another.");
            reading.notes.extend((lists.len() > 1).then(note));
            0
        }
    };
    reading.used.sheet = Some(reading.sheets[place].clone());
    Ok(&lists[place])
}

struct Rows<'a, 'input> {
    scanner: Scanner<'input>,
    request: ReadRequest<'a>,
    /// For rows that are lists, if the file names their columns elsewhere.
    names: &'a [String],
    count: usize,
    fields: Fields,
    /// Takes the place of `fields` if the first row is a list.
    grid: Option<Grid<'a>>,
}

impl Rows<'_, '_> {
    fn wants_more(&self) -> bool {
        self.grid.as_ref().map_or(self.count < self.request.max_rows(), Grid::wants_more)
    }

    fn each_value(&mut self, read: fn(&mut Self) -> Result<()>) -> Result<()> {
        while self.wants_more() && self.scanner.next_kind()?.is_some() {
            read(self)?;
        }
        Ok(())
    }

    fn list(&mut self) -> Result<()> {
        if self.scanner.kind()? != Kind::List {
            return Err(self.scanner.mistake("there is more after the end of the list"));
        }
        self.scanner.enter()?;
        while self.wants_more() && self.scanner.next_item()? {
            self.row()?;
        }
        Ok(())
    }

    fn wrapped(&mut self, list: &Wrapped) -> Result<()> {
        for step in &list.path {
            self.scanner.enter()?;
            while self.scanner.next_name()?.is_some_and(|name| name != step) {
                self.scanner.skip()?;
            }
        }
        self.list()
    }

    fn columns(&mut self) -> Result<()> {
        self.scanner.enter()?;
        while let Some(name) = self.scanner.next_name()? {
            let (mut name, kind) = (name.to_owned(), self.scanner.kind()?);
            self.count = 0;
            self.scanner.enter()?;
            while self.scanner.advance(kind)? {
                if self.wants_more() {
                    self.value(&mut name)?;
                    self.count += 1;
                } else {
                    self.scanner.skip()?;
                }
            }
        }
        Ok(())
    }

    fn keyed_records(&mut self) -> Result<()> {
        self.scanner.enter()?;
        while self.wants_more()
            && let Some(key) = self.scanner.next_name()?
        {
            self.fields.set("_key", self.count, Cell::Text(key))?;
            self.record()?;
            self.count += 1;
        }
        Ok(())
    }

    fn row(&mut self) -> Result<()> {
        let kind = self.scanner.kind()?;
        if self.count == 0 && kind == Kind::List {
            let names: Vec<_> = self.names.iter().map(|name| Cell::Text(name)).collect();
            let grid = self.grid.insert(Grid::new(self.request));
            if !names.is_empty() {
                self.count += 1;
                grid.push(self.count, &names)?;
            }
        }
        if let Some(grid) = &mut self.grid {
            let cells = cells(&mut self.scanner)?;
            let cells: Vec<_> =
                cells.iter().map(|(text, number)| number.map_or(Cell::Text(text), Cell::Number)).collect();
            grid.push(self.count + 1, &cells)?;
        } else {
            self.record()?;
        }
        self.count += 1;
        Ok(())
    }

    fn record(&mut self) -> Result<()> {
        let mut name = if self.scanner.kind()? == Kind::Object { "" } else { "value" }.to_owned();
        self.value(&mut name)
    }

    /// Reads into the column `name`, or for an object into the columns that start with it.
    fn value(&mut self, name: &mut String) -> Result<()> {
        if self.scanner.kind()? != Kind::Object {
            return self.fields.set(name, self.count, self.scanner.cell()?);
        }
        let outer = name.len();
        self.scanner.enter()?;
        while let Some(inner) = self.scanner.next_name()? {
            name.extend([if outer > 0 { "." } else { "" }, inner]);
            self.value(name)?;
            name.truncate(outer);
        }
        Ok(())
    }
}

/// The text or the number of each item of a row that is a list.
fn cells(scanner: &mut Scanner) -> Result<Vec<(String, Option<f64>)>> {
    if scanner.kind()? != Kind::List {
        return Err(scanner.mistake("the rows before are lists, but this one is not"));
    }
    let mut cells = Vec::new();
    scanner.enter()?;
    while scanner.next_item()? {
        cells.push(match scanner.cell()? {
            Cell::Number(number) => (String::new(), Some(number)),
            other => (other.to_text(), None),
        });
        check_shape(1, cells.len())?;
    }
    Ok(cells)
}
