//! From a table to baskets or paths of item codes.

use std::borrow::Cow;

use foldhash::HashMap;
use kindling_learn::patterns::{Lists, SequenceDatabase};
use kindling_recipe::Result;
use kindling_recipe::report::Warning;
use kindling_recipe::words::{list, plural, quoted};
use kindling_table::{Column, ItemSeparator, Table};

use super::shapes::is_yes;
use super::{EventLog, RecordLayout};
use crate::items::Ids;

/// Where records go, item by item.
pub trait RecordSink: Default {
    fn add(&mut self, item: u32);
    fn close_step(&mut self);
    fn close(&mut self);
}

/// A basket has no steps.
impl RecordSink for Lists {
    fn add(&mut self, item: u32) {
        self.add(item);
    }

    fn close_step(&mut self) {}

    fn close(&mut self) {
        self.close();
    }
}

impl RecordSink for SequenceDatabase {
    fn add(&mut self, item: u32) {
        self.add(item);
    }

    fn close_step(&mut self) {
        self.close_step();
    }

    fn close(&mut self) {
        self.close();
    }
}

pub struct Records<G> {
    pub ids: Ids,
    pub all: G,
    /// Of a log: each row's record, or [`Ids::NONE`] if it lacks a cell.
    of_rows: Option<Vec<u32>>,
}

impl<G> Records<G> {
    pub fn of_row(&self, row: usize) -> Option<usize> {
        self.of_rows.as_ref().map_or(Some(row), |records| (records[row] != Ids::NONE).then_some(records[row] as usize))
    }

    pub fn skipped_rows(&self, layout: &RecordLayout) -> Option<Warning> {
        let skipped = self.of_rows.as_ref()?.iter().filter(|&&record| record == Ids::NONE).count();
        (skipped > 0).then(|| {
            Warning::new(
                "rows_left_out",
                format!("Left out: {}.", plural(skipped, "row")),
                format!("A row needs all of {}.", list(layout.columns().into_iter().map(|name| quoted(name)))),
            )
        })
    }
}

impl RecordLayout {
    /// `has_long_names` says that items may have spaces in them, even in a table without a comma.
    pub fn read<G: RecordSink>(&self, table: &Table, has_long_names: bool) -> Result<Records<G>> {
        let columns = self.columns().into_iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>()?;
        let (mut all, mut of_rows) = (G::default(), None);
        let ids = match self {
            Self::Lists(_) => read_lists(columns[0], has_long_names, &mut all),
            Self::Log(log) => read_log(log, &columns, &mut all, of_rows.insert(vec![Ids::NONE; table.rows()])),
            Self::Flags(names) => {
                let held = |(column, item)| rows_with(column).into_iter().map(move |row| (row, item));
                read_pairs(columns.iter().copied().zip(0..).flat_map(held).collect(), table.rows(), &mut all);
                names.iter().cloned().collect()
            }
            Self::Cells(_) => read_cells(&columns, table.rows(), |_, cell| cell.trim().into(), &mut all),
            Self::Values(_) => read_cells(&columns, table.rows(), |name, cell| format!("{name} = {cell}"), &mut all),
        };
        Ok(Records { ids, all, of_rows })
    }
}

/// What stands between the items of these lists, and whether they are SPMF.
pub fn spelling(cells: &[Cow<str>], has_long_names: bool) -> (ItemSeparator, bool) {
    let between = match ItemSeparator::of(cells.iter().map(AsRef::as_ref)) {
        ItemSeparator::Spaces if has_long_names => ItemSeparator::COMMAS,
        between => between,
    };
    // SPMF ends each step with -1, and the sequence with -2.
    let first = cells.iter().find(|cell| !cell.is_empty()).map_or(Vec::new(), |cell| between.split(cell));
    (between, matches!(first[..], [.., "-1" | "-2"]))
}

fn read_lists(column: &Column, has_long_names: bool, all: &mut impl RecordSink) -> Ids {
    let cells: Vec<Cow<str>> = (0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect();
    let (between, is_spmf) = spelling(&cells, has_long_names);
    let (mut codes, mut ids) = (HashMap::default(), Vec::new());
    for cell in &cells {
        between.each(cell, |item| match item {
            "" => {}
            "-1" | "-2" if is_spmf => all.close_step(),
            _ => {
                all.add(*codes.entry(item).or_insert_with(|| {
                    ids.push(item.replace("\"\"", "\""));
                    ids.len() as u32 - 1
                }));
                if !is_spmf {
                    all.close_step();
                }
            }
        });
        all.close();
    }
    ids.into_iter().collect()
}

/// `columns` are the owner, the item and perhaps the time. Events at one time make one step.
fn read_log(log: &EventLog, columns: &[&Column], all: &mut impl RecordSink, of_rows: &mut [u32]) -> Ids {
    let ((owners, owner_codes), (ids, items)) = (Ids::read(columns[0]), Ids::read(columns[1]));
    let time = |row: u32| columns.get(2).map_or(f64::from(row), |times| times.number(row as usize));
    let is_whole =
        |&(owner, row): &(u32, u32)| owner != Ids::NONE && items[row as usize] != Ids::NONE && !time(row).is_nan();
    let by_owner = Lists::grouped(owners.len(), owner_codes.iter().copied().zip(0..).filter(is_whole));
    let (mut events, mut record) = (Vec::new(), 0);
    for rows in by_owner.iter() {
        events.clear();
        events.extend(rows.iter().map(|&row| (time(row), row as usize)));
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        for visit in events.chunk_by(|a, b| log.gap.is_none_or(|gap| b.0 - a.0 <= gap)) {
            for step in visit.chunk_by(|a, b| a.0 == b.0) {
                step.iter().for_each(|&(_, row)| all.add(items[row]));
                all.close_step();
            }
            visit.iter().for_each(|&(_, row)| of_rows[row] = record);
            all.close();
            record += 1;
        }
    }
    ids
}

/// Those with a yes, or a number above zero.
fn rows_with(column: &Column) -> Vec<u32> {
    let rows = 0..column.len() as u32;
    if let Some(categories) = column.categories() {
        let are_yes: Vec<bool> = categories.levels().iter().map(|level| is_yes(level)).collect();
        return rows.filter(|&row| categories.code(row as usize).is_some_and(|code| are_yes[code as usize])).collect();
    }
    let is_held = |row: &u32| column.number(*row as usize) > 0.0;
    match column.nonzeros() {
        Some(nonzeros) => nonzeros.rows.iter().copied().filter(is_held).collect(),
        None => rows.filter(is_held).collect(),
    }
}

/// `spell` makes an item of a column's name and a cell.
fn read_cells(columns: &[&Column], rows: usize, spell: fn(&str, &str) -> String, all: &mut impl RecordSink) -> Ids {
    let (mut codes, mut ids, mut pairs) = (HashMap::default(), Vec::new(), Vec::new());
    for column in columns {
        let (own, own_codes) = Ids::read(column);
        let mut code = |cell| {
            *codes.entry(spell(column.name(), cell)).or_insert_with_key(|id| {
                ids.push(id.clone());
                ids.len() as u32 - 1
            })
        };
        let items: Vec<u32> = own.iter().map(&mut code).collect();
        pairs.extend((0..).zip(own_codes).filter_map(|(row, own)| Some((row, *items.get(own as usize)?))));
    }
    read_pairs(pairs, rows, all);
    ids.into_iter().collect()
}

/// Each is a row and an item.
fn read_pairs(pairs: Vec<(u32, u32)>, rows: usize, all: &mut impl RecordSink) {
    for items in Lists::grouped(rows, pairs.iter().copied()).iter() {
        for &item in items {
            all.add(item);
            all.close_step();
        }
        all.close();
    }
}
