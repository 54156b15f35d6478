//! The clauses of a SELECT, and which columns each can name.

use kindling_recipe::Result;
use kindling_recipe::read::DecimalMark;

use super::{Expression, Field, Meaning, Rewriter, unquoted};
use crate::sql::text::quoted_name;

const COMPOUNDS: &str = "union intersect except";
const JOINS: &str = ", join natural left right full outer inner cross";
/// What may follow a column or a table, and is not its new name.
const FOLLOWERS: &str = ", ) ; from where group having window order limit union intersect except";
const JSON_COLUMNS: [&str; 8] = ["key", "value", "type", "atom", "id", "parent", "fullkey", "path"];

impl Rewriter<'_> {
    /// Whether a bracket opens a query here.
    pub(super) fn sees_subquery(&self) -> bool {
        self.sees("(") && self.is_at(self.at + 1, "select with values")
    }

    pub(super) fn subquery(&mut self, step: Option<(&str, &[String])>) -> Result<Vec<Field>> {
        self.at += 1;
        let fields = self.deeper(|this| this.select(step))?;
        self.close();
        Ok(fields)
    }

    /// Gives its columns. `step` is the name that WITH gives it, and the names of its columns.
    pub(super) fn select(&mut self, step: Option<(&str, &[String])>) -> Result<Vec<Field>> {
        let (steps, scopes) = (self.steps.len(), self.scopes.len());
        while self.eat("with ,") {
            self.eat("recursive");
            let (name, names) = (self.name(), self.names());
            while self.eat("as not materialized") {}
            let fields = self.subquery(Some((&name, &names)))?;
            self.steps.push((name, fields));
        }
        let mut fields = self.core()?;
        if let Some((name, names)) = step {
            fields.iter_mut().zip(names).for_each(|(field, name)| field.name.clone_from(name));
            self.steps.push((name.into(), fields.clone()));
        }
        while self.eat(COMPOUNDS) {
            self.eat("all");
            self.scopes.truncate(scopes);
            merge(&mut fields, &self.core()?);
        }
        self.order_by(&fields)?;
        self.steps.truncate(steps);
        self.scopes.truncate(scopes);
        Ok(fields)
    }

    /// One SELECT or VALUES. Its scope stays open, for ORDER BY.
    fn core(&mut self) -> Result<Vec<Field>> {
        self.scopes.push(Vec::new());
        if self.eat("values") {
            return self.values();
        }
        self.eat("select");
        self.eat("distinct all");
        // FROM says what the names before it mean.
        let list = self.at;
        self.at = self.find("from union intersect except");
        while self.sees("from") && self.is_at(self.at - 1, "distinct") {
            self.at += 1;
            self.at = self.find("from union intersect except");
        }
        let after_tables = if self.eat("from") { Some(self.tables().map(|()| self.at)?) } else { None };
        self.at = list;
        let mut fields = self.item()?;
        while self.eat(",") {
            fields.extend(self.item()?);
        }
        self.at = after_tables.unwrap_or(self.at);
        self.scope().extend(fields.iter().map(|field| Field::new(&field.name, field.meaning)));
        if self.eat("where") {
            self.condition()?;
        }
        if self.eat("group") && self.eat("by") {
            self.list()?;
        }
        if self.eat("having") {
            self.condition()?;
        }
        while self.eat("window ,") {
            // Its name, and AS.
            self.at += 2;
            self.window()?;
        }
        Ok(fields)
    }

    fn scope(&mut self) -> &mut Vec<Field> {
        self.scopes.last_mut().expect("a SELECT is open")
    }

    fn values(&mut self) -> Result<Vec<Field>> {
        let mut fields = Vec::new();
        while self.eat("(") {
            let field = |(value, n): (&Expression, usize)| Field::new(&format!("column{n}"), value.meaning);
            let row: Vec<_> = self.list()?.iter().zip(1..).map(field).collect();
            merge(&mut fields, &row);
            if fields.is_empty() {
                fields = row;
            }
            self.close();
            self.eat(",");
        }
        Ok(fields)
    }

    /// One of the things between SELECT and FROM.
    fn item(&mut self) -> Result<Vec<Field>> {
        let table = (self.token(self.at + 1) == "." && self.token(self.at + 2) == "*").then(|| self.name());
        self.eat(".");
        if self.eat("*") {
            let is_given = |field: &&Field| table.as_ref().map_or(field.is_listed, |table| field.table == *table);
            return Ok(self
                .scope()
                .iter()
                .filter(is_given)
                .map(|field| Field::new(&field.name, field.meaning))
                .collect());
        }
        let item = self.expression(0)?;
        let name = match self.alias(FOLLOWERS) {
            Some(alias) => alias,
            None if self.is_name(item) => unquoted(self.token(item.last)),
            None => {
                // SQLite names it by its text, and an outer query may use that name.
                let source = self.source(item);
                if self.tokens[item.first..=item.last].iter().any(|token| token.rewritten != token.text) {
                    self.wrap(item, "", &format!(" AS {}", quoted_name(source)));
                }
                source.into()
            }
        };
        Ok(vec![Field::new(&name, item.meaning)])
    }

    fn alias(&mut self, followers: &str) -> Option<String> {
        (self.eat("as") || !(self.sees(followers) || self.token(self.at).is_empty())).then(|| self.name())
    }

    /// In brackets, if there are any.
    fn names(&mut self) -> Vec<String> {
        let mut names = Vec::new();
        if self.sees("(") {
            while self.eat("( ,") {
                names.push(self.name());
            }
            self.close();
        }
        names
    }

    /// What follows FROM.
    fn tables(&mut self) -> Result<()> {
        let mut is_natural = false;
        loop {
            let before = self.scope().len();
            self.table()?;
            let shared = if self.eat("using") { self.names() } else { Vec::new() };
            let (earlier, added) = self.scope().split_at_mut(before);
            for field in added {
                let is_in_earlier = || earlier.iter().any(|other| other.name == field.name);
                field.is_listed &= !(shared.contains(&field.name) || (is_natural && is_in_earlier()));
            }
            if self.eat("on") {
                self.condition()?;
            }
            if !self.sees(JOINS) {
                return Ok(());
            }
            is_natural = self.sees("natural");
            while !self.eat(", join") && self.eat(JOINS) {}
        }
    }

    fn table(&mut self) -> Result<()> {
        let (before, mut name) = (self.scope().len(), None);
        let fields = if self.sees_subquery() {
            self.subquery(None)?
        } else if self.eat("(") {
            self.deeper(Self::tables)?;
            self.close();
            Vec::new()
        } else {
            let name = name.insert(self.name());
            if self.eat(".") {
                *name = self.name();
            }
            if self.eat("(") {
                self.list()?;
                self.close();
                JSON_COLUMNS.map(|name| Field::new(name, Meaning::Unknown)).into()
            } else {
                self.fields_named(name)
            }
        };
        self.scope().extend(fields);
        if let Some(name) = self.alias(&format!("{FOLLOWERS} {JOINS} on using not")).or(name) {
            self.scope()[before..].iter_mut().for_each(|field| field.table.clone_from(&name));
        }
        while self.eat("not indexed") {}
        Ok(())
    }

    fn fields_named(&self, table: &str) -> Vec<Field> {
        let step = self.steps.iter().rfind(|(name, _)| name == table);
        step.map_or_else(|| (self.fields_of)(table), |(_, fields)| fields.clone())
    }

    pub(super) fn meaning_of(&self, table: Option<&str>, name: &str) -> Option<Meaning> {
        let is_named = |field: &&Field| field.name == name && table.is_none_or(|table| field.table == table);
        self.scopes.iter().rev().flatten().find(is_named).map(|field| field.meaning)
    }

    /// What follows OVER.
    pub(super) fn window(&mut self) -> Result<()> {
        if !self.eat("(") {
            self.at += 1;
            return Ok(());
        }
        self.at = self.find("partition order");
        if self.eat("partition") && self.eat("by") {
            self.list()?;
        }
        self.order_by(&[])?;
        self.close();
        Ok(())
    }

    /// If it is there. A term may name or number one of `results`.
    pub(super) fn order_by(&mut self, results: &[Field]) -> Result<()> {
        if !self.eat("order") {
            return Ok(());
        }
        while self.eat("by ,") {
            let term = self.expression(0)?;
            let name = unquoted(self.source(term)).to_ascii_lowercase();
            let result =
                results.iter().zip(1..).find(|(field, place)| field.name == name || name.parse() == Ok(*place));
            while self.eat("asc desc nulls first last") {}
            match (result.map(|(field, _)| field.meaning), term.meaning) {
                (Some(Meaning::Numerals(mark)), _) => {
                    self.wrap(term, "", &format!(" COLLATE numerals_{}", mark.unwrap_or(DecimalMark::Point).key()));
                }
                (Some(Meaning::ZonedTime), _) => self.wrap(term, "", " COLLATE instant"),
                (Some(_), _) => {}
                (None, Meaning::Numerals(_)) => self.as_number(term)?,
                // So that RANGE 6 PRECEDING counts days.
                (None, meaning) if meaning == Meaning::ZonedTime || (meaning.is_date() && self.sees("range")) => {
                    self.wrap(term, "julianday(", ")");
                }
                (None, _) => {}
            }
        }
        Ok(())
    }
}

fn merge(fields: &mut [Field], others: &[Field]) {
    fields.iter_mut().zip(others).for_each(|(field, other)| field.meaning = field.meaning.or(other.meaning));
}
