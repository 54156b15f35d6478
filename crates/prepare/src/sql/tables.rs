//! Tables shown to SQLite as virtual tables, so that no cell is copied.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_int};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use kindling_recipe::read::ColumnType;
use kindling_recipe::words;
use kindling_table::{Column, Table, readable};
use rusqlite::types::ValueRef;
use rusqlite::vtab::{Context, Filters, IndexConstraintOp, IndexInfo, Module, VTab, VTabConnection, VTabCursor};
use rusqlite::{Connection, Error, Result, ffi};

use super::lookup::{Lookup, rows_for_each_value};
use super::meaning::Meaning;
use super::text::quoted_name;
use super::{LONG_WHOLE, MAX_COLUMNS, distinct_names};

/// Costs nothing unless a query names the table.
pub(super) fn expose(connection: &Connection, name: &str, table: &Table) -> Result<()> {
    const MODULE: Module<Exposed> = Module::eponymous_only_module();
    connection.create_module(name, &MODULE, Some(AssertUnwindSafe(table.clone())))
}

/// The SQL type of times of day and durations. They are text, as SQLite's own functions take them.
pub(super) const CLOCK_TYPE: &str = "CLOCK_TEXT";

/// The SQL type of a column. It sets how values compare, and carries the type through to the result.
pub(super) fn declared_type(kind: ColumnType) -> &'static str {
    match kind {
        ColumnType::Number => "NUMERIC",
        ColumnType::Category => "CATEGORY_TEXT",
        ColumnType::Text => "LONG_TEXT",
        ColumnType::Date => "DATE_TEXT",
        ColumnType::Id => "ID_TEXT",
    }
}

/// Lends a cell as SQLite sees it.
pub(super) fn with_value<T>(column: &Column, row: usize, then: impl FnOnce(ValueRef) -> T) -> T {
    if column.kind() != ColumnType::Number || column.holds_clocks() {
        return then(readable(column, row).as_deref().map_or(ValueRef::Null, |text| ValueRef::Text(text.as_bytes())));
    }
    then(number_value(column.number(row)))
}

/// Whole numbers are integers, so that they join text as "7" and not "7.0".
pub(super) fn number_value(number: f64) -> ValueRef<'static> {
    match number {
        _ if !number.is_finite() => ValueRef::Null,
        _ if number.fract() == 0.0 && number.abs() < LONG_WHOLE => ValueRef::Integer(number as i64),
        _ => ValueRef::Real(number),
    }
}

#[repr(C)]
struct Exposed {
    base: ffi::sqlite3_vtab,
    table: Table,
    /// Each set of columns that SQLite has thought of looking rows up by. Its place is the plan's number.
    keys: RefCell<Vec<Key>>,
}

struct Key {
    columns: Vec<usize>,
    lookup: Option<Arc<Lookup>>,
}

const SCAN: c_int = -1;
/// Marks a plan that compares with IS, by which NULL equals NULL.
const NULLS_MATCH: &CStr = c"is";

// SAFETY: the only pointers are in `base`, which belongs to SQLite and moves with its connection.
unsafe impl Send for Exposed {}

// SAFETY: the struct is `repr(C)` and starts with `sqlite3_vtab`.
unsafe impl VTab for Exposed {
    type Aux = AssertUnwindSafe<Table>;
    type Cursor<'a> = Cursor<'a>;

    fn connect(
        _: &mut VTabConnection,
        table: Option<&Self::Aux>,
        name: &str,
        _: &str,
        _: &str,
        _: &[&str],
    ) -> Result<(Cow<'static, CStr>, Self)> {
        let table = table.ok_or(Error::InvalidQuery)?.0.clone();
        let columns = table.columns();
        if columns.len() > MAX_COLUMNS {
            let (name, count, most) = (words::quoted(name), words::count(columns.len()), words::count(MAX_COLUMNS));
            return Err(Error::ModuleError(format!("{name} has {count} columns, and SQL takes at most {most}")));
        }
        let declare = |(name, column): (String, &Column)| {
            let has_zones = column.kind() == ColumnType::Date && Meaning::of(column) == Meaning::ZonedTime;
            let collation = if has_zones || column.holds_clocks() { " COLLATE instant" } else { "" };
            let declared = if column.holds_clocks() { CLOCK_TYPE } else { declared_type(column.kind()) };
            format!("{} {declared}{collation}", quoted_name(&name))
        };
        let declared: Vec<_> =
            distinct_names(columns.iter().map(Column::name)).into_iter().zip(columns).map(declare).collect();
        let schema = CString::new(format!("CREATE TABLE x({})", declared.join(",")))?;
        Ok((schema.into(), Self { base: ffi::sqlite3_vtab::default(), table, keys: RefCell::default() }))
    }

    /// SQLite builds no index of its own on a virtual table, so every equality is offered a lookup.
    fn best_index(&self, info: &mut IndexInfo) -> Result<bool> {
        let (mut columns, mut nulls_match) = (Vec::new(), false);
        for (constraint, mut usage) in info.constraints_and_usages() {
            if constraint.is_usable()
                && matches!(
                    constraint.operator(),
                    IndexConstraintOp::SQLITE_INDEX_CONSTRAINT_EQ | IndexConstraintOp::SQLITE_INDEX_CONSTRAINT_IS
                )
                && let Ok(column) = usize::try_from(constraint.column())
            {
                columns.push(column);
                nulls_match |= constraint.operator() == IndexConstraintOp::SQLITE_INDEX_CONSTRAINT_IS;
                usage.set_argv_index(columns.len() as c_int);
            }
        }
        if nulls_match {
            info.set_idx_cstr(NULLS_MATCH);
        }
        let all = self.table.rows().max(1) as f64;
        let shares = columns.iter().map(|&column| rows_for_each_value(&self.table.columns()[column]) / all);
        let rows = all * shares.product::<f64>();
        info.set_estimated_rows(rows.ceil() as i64);
        info.set_estimated_cost(rows + 1.0);
        info.set_idx_num(if columns.is_empty() { SCAN } else { self.plan_number(columns) });
        Ok(true)
    }

    fn open(&self) -> Result<Cursor<'_>> {
        Ok(Cursor { base: ffi::sqlite3_vtab_cursor::default(), exposed: self, lookup: None, row: 0 })
    }
}

impl Exposed {
    fn plan_number(&self, columns: Vec<usize>) -> c_int {
        let mut keys = self.keys.borrow_mut();
        let known = keys.iter().position(|key| key.columns == columns);
        known.unwrap_or_else(|| {
            keys.push(Key { columns, lookup: None });
            keys.len() - 1
        }) as c_int
    }

    fn lookup(&self, plan: usize) -> Arc<Lookup> {
        let Key { columns, lookup } = &mut self.keys.borrow_mut()[plan];
        let build = || {
            let columns: Vec<_> = columns.iter().map(|&column| &self.table.columns()[column]).collect();
            Arc::new(Lookup::new(&columns, self.table.rows()))
        };
        lookup.get_or_insert_with(build).clone()
    }
}

#[repr(C)]
struct Cursor<'a> {
    base: ffi::sqlite3_vtab_cursor,
    exposed: &'a Exposed,
    lookup: Option<Arc<Lookup>>,
    row: usize,
}

// SAFETY: the struct is `repr(C)` and starts with `sqlite3_vtab_cursor`.
unsafe impl VTabCursor for Cursor<'_> {
    fn filter(&mut self, plan: c_int, mark: Option<&CStr>, values: &Filters) -> Result<()> {
        // Otherwise each missing key would be tried against every other.
        if mark != Some(NULLS_MATCH) && values.iter().any(|value| value == ValueRef::Null) {
            self.row = self.exposed.table.rows();
            return Ok(());
        }
        self.lookup = (plan != SCAN).then(|| self.exposed.lookup(plan as usize));
        self.row = self.lookup.as_ref().map_or(0, |lookup| lookup.first(values.iter()));
        Ok(())
    }

    fn next(&mut self) -> Result<()> {
        self.row = self.lookup.as_ref().map_or(self.row + 1, |lookup| lookup.next(self.row));
        Ok(())
    }

    fn eof(&self) -> bool {
        self.row >= self.exposed.table.rows()
    }

    fn column(&self, result: &mut Context, column: c_int) -> Result<()> {
        with_value(&self.exposed.table.columns()[column as usize], self.row, |value| result.set_result(value))
    }

    fn rowid(&self) -> Result<i64> {
        Ok(self.row as i64 + 1)
    }
}
