//! Where in a JSON file the table is. A first pass keeps only an outline of the outer values.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;
use kindling_recipe::Result;
use kindling_table::Cell;
use kindling_table::limits::MAX_COLUMNS;

use super::scanner::{Kind, Scanner};

/// How deep in wrapping objects a list of records is looked for.
const DEEPEST_WRAPPER: usize = 4;
/// The most lists to choose from.
const MAX_LISTS: usize = 200;

#[derive(Debug, PartialEq)]
pub(super) enum Shape {
    /// JSON Lines, or a single record.
    Values,
    /// One list of rows, or several in turn.
    List,
    /// Lists of rows inside an object, the longest first.
    Wrapped(Vec<Wrapped>),
    /// `{"x": [1, 2]}`, or `{"x": {"0": 1, "1": 2}}` as pandas writes it.
    Columns,
    /// `{"anna": {"x": 1}, "ben": {"x": 2}}`.
    KeyedRecords,
}

#[derive(Debug, PartialEq)]
pub(super) struct Wrapped {
    pub path: Vec<String>,
    rows: usize,
    /// From a list named "columns" beside it.
    pub names: Vec<String>,
}

/// What the members of the outermost object have in common.
#[derive(Default)]
struct Survey {
    lists: Vec<Wrapped>,
    members: usize,
    first: Option<Outline>,
    /// How many are like the first one in kind and length, in their first name, and in all their names.
    same_length: usize,
    same_first_name: usize,
    same_names: usize,
}

#[derive(Clone)]
struct Outline {
    kind: Kind,
    length: usize,
    first_name: Option<String>,
    names_hash: u64,
}

pub(super) fn find(scanner: &mut Scanner) -> Result<Shape> {
    if scanner.kind()? == Kind::List {
        scanner.enter()?;
        if !scanner.next_item()? || scanner.kind()? != Kind::Plain {
            return Ok(Shape::List);
        }
        scanner.skip()?;
        while scanner.next_item()? {
            scanner.skip()?;
        }
        return Ok(if scanner.next_kind()?.is_some() { Shape::Values } else { Shape::List });
    }
    let mut survey = Survey::default();
    survey.outline(scanner, &mut Vec::new())?;
    Ok(if scanner.next_kind()?.is_some() { Shape::Values } else { survey.shape() })
}

impl Survey {
    fn shape(mut self) -> Shape {
        let Some(first) = self.first else { return Shape::Values };
        let is_numbered = first.first_name.as_ref().is_some_and(|name| name.parse::<i64>().is_ok());
        let only_tables = self.lists.iter().filter(|list| list.path.len() == 1).count() == self.members;
        let has_names = self.lists.iter().any(|list| !list.names.is_empty());
        self.lists.sort_by_key(|list| std::cmp::Reverse(list.rows));
        match first.kind {
            Kind::List if self.same_length == self.members && !only_tables && !has_names => Shape::Columns,
            Kind::Object if self.same_names == self.members && is_numbered => Shape::Columns,
            Kind::Object if self.same_first_name > (self.members / 2).max(1) => Shape::KeyedRecords,
            _ if self.lists.is_empty() => Shape::Values,
            _ => Shape::Wrapped(self.lists),
        }
    }

    fn outline(&mut self, scanner: &mut Scanner, path: &mut Vec<String>) -> Result<Outline> {
        let kind = scanner.kind()?;
        let mut outline = Outline { kind, length: 0, first_name: None, names_hash: 0 };
        match kind {
            Kind::List => {
                let mut holds_rows = false;
                scanner.enter()?;
                while scanner.next_item()? {
                    holds_rows |= scanner.kind()? != Kind::Plain;
                    outline.length += 1;
                    scanner.skip()?;
                }
                if holds_rows && self.lists.len() < MAX_LISTS {
                    self.lists.push(Wrapped { path: path.clone(), rows: outline.length, names: Vec::new() });
                }
            }
            Kind::Object if path.len() < DEEPEST_WRAPPER => self.outline_members(scanner, path, &mut outline)?,
            _ => scanner.skip()?,
        }
        Ok(outline)
    }

    fn outline_members(&mut self, scanner: &mut Scanner, path: &mut Vec<String>, object: &mut Outline) -> Result<()> {
        let (lists_before, mut names) = (self.lists.len(), Vec::new());
        let mut hash = FixedState::default().build_hasher();
        scanner.enter()?;
        while let Some(name) = scanner.next_name()? {
            name.hash(&mut hash);
            object.first_name.get_or_insert_with(|| name.to_owned());
            path.push(name.to_owned());
            let member = if name == "columns" && scanner.kind()? == Kind::List {
                let length;
                (names, length) = column_names(scanner)?;
                Outline { kind: Kind::List, length, first_name: None, names_hash: 0 }
            } else {
                self.outline(scanner, path)?
            };
            path.pop();
            if path.is_empty() {
                self.compare(member);
            }
        }
        let beside = self.lists[lists_before..].iter_mut().filter(|list| list.path.len() == path.len() + 1);
        beside.for_each(|list| list.names.clone_from(&names));
        object.names_hash = hash.finish();
        Ok(())
    }

    fn compare(&mut self, member: Outline) {
        let first = self.first.get_or_insert_with(|| member.clone());
        self.members += 1;
        if member.kind == first.kind {
            self.same_length += usize::from(member.length == first.length);
            self.same_first_name += usize::from(member.first_name == first.first_name);
            self.same_names += usize::from(member.names_hash == first.names_hash);
        }
    }
}

/// The names in a list, if it holds nothing else, and its length.
fn column_names(scanner: &mut Scanner) -> Result<(Vec<String>, usize)> {
    let (mut names, mut length) = (Vec::new(), 0);
    scanner.enter()?;
    while scanner.next_item()? {
        length += 1;
        let is_plain = scanner.kind()? == Kind::Plain;
        match scanner.cell()? {
            Cell::Text(name) if is_plain && length <= MAX_COLUMNS => names.push(name.to_owned()),
            _ => {}
        }
    }
    Ok((if names.len() == length { names } else { Vec::new() }, length))
}
