//! Operators, by SQLite's precedence.

use kindling_recipe::Result;

use super::conversions::Comparison;
use super::{Expression, Meaning, Rewriter, unquoted};

/// From the loosest. An operator's place here is its level.
const OPERATORS: [&str; 10] = [
    "or",
    "and",
    // The level of NOT before a value.
    "not",
    "= == <> != is in between like glob regexp match isnull notnull not",
    "< <= > >=",
    "& | << >>",
    "+ -",
    "* / %",
    "|| -> ->>",
    "collate",
];
const NOT: usize = 2;

impl Rewriter<'_> {
    pub(super) fn list(&mut self) -> Result<Vec<Expression>> {
        let mut list = Vec::new();
        while !self.sees(")") && (list.is_empty() || self.eat(",")) {
            list.push(self.expression(0)?);
        }
        Ok(list)
    }

    pub(super) fn condition(&mut self) -> Result<()> {
        let condition = self.expression(0)?;
        self.as_number(condition)
    }

    /// With the operators from this level up.
    pub(super) fn expression(&mut self, loosest: usize) -> Result<Expression> {
        self.deeper(|this| {
            let first = this.at;
            let mut left = this.operand().map(|meaning| this.since(first, meaning))?;
            while let Some(level) = (loosest..OPERATORS.len()).rfind(|&level| this.sees(OPERATORS[level])) {
                left = this.operation(left, level).map(|meaning| this.since(first, meaning))?;
            }
            Ok(left)
        })
    }

    fn operation(&mut self, left: Expression, level: usize) -> Result<Meaning> {
        self.eat("not");
        let (place, operator) = (self.at, self.name());
        match operator.as_str() {
            "isnull" | "notnull" | "null" => {}
            "collate" => {
                self.at += 1;
                return Ok(left.meaning);
            }
            "in" => {
                let values = self.set()?;
                self.compare(&[&[left], &values[..]].concat(), Comparison::Equality)?;
            }
            "between" => {
                let low = self.expression(level)?;
                self.eat("and");
                let high = self.expression(level + 1)?;
                self.compare(&[left, low, high], Comparison::Order)?;
            }
            "like" | "glob" | "regexp" | "match" => {
                self.expression(level + 1)?;
                if self.eat("escape") {
                    self.expression(level + 1)?;
                }
            }
            _ => {
                while operator == "is" && self.eat("not distinct from") {}
                let right = self.expression(level + 1)?;
                match operator.as_str() {
                    "||" => return Ok(Meaning::ComputedText),
                    "->" | "->>" => return Ok(Meaning::Unknown),
                    "is" if self.is_true_or_false(right) => self.as_number(left)?,
                    "=" | "==" | "<>" | "!=" | "is" => self.compare(&[left, right], Comparison::Equality)?,
                    "<" | "<=" | ">" | ">=" => self.compare(&[left, right], Comparison::Order)?,
                    "+" | "-" if left.meaning.is_date() || right.meaning.is_date() => {
                        return self.date_arithmetic(left, place, right);
                    }
                    _ => {
                        self.as_number(left)?;
                        self.as_number(right)?;
                    }
                }
            }
        }
        Ok(Meaning::Number)
    }

    /// What follows IN.
    fn set(&mut self) -> Result<Vec<Expression>> {
        if self.sees_subquery() {
            return Ok(vec![Expression { is_set: true, ..self.expression(OPERATORS.len())? }]);
        }
        if !self.eat("(") {
            // A table, or a function that gives one.
            return self.operand().map(|_| Vec::new());
        }
        let values = self.list()?;
        self.close();
        Ok(values)
    }

    fn operand(&mut self) -> Result<Meaning> {
        let token = self.token(self.at);
        if self.sees_subquery() {
            let fields = self.subquery(None)?;
            return Ok(if let [only] = &fields[..] { only.meaning } else { Meaning::Unknown });
        }
        if self.eat("(") {
            let values = self.list()?;
            self.close();
            return Ok(if let [only] = values[..] { only.meaning } else { Meaning::Unknown });
        }
        if self.eat("+") {
            return Ok(self.expression(OPERATORS.len())?.meaning);
        }
        if self.eat("not - ~") {
            let operand = self.expression(if token.len() > 1 { NOT + 1 } else { OPERATORS.len() })?;
            return self.as_number(operand).map(|()| Meaning::Number);
        }
        if self.eat("exists") {
            return self.subquery(None).map(|_| Meaning::Number);
        }
        if self.eat("case") {
            return self.case();
        }
        if self.token(self.at + 1) == "(" {
            return self.call();
        }
        let (mut table, mut name) = (None, self.name());
        while self.eat(".") {
            table = Some(std::mem::replace(&mut name, self.name()));
        }
        Ok(match token.as_bytes() {
            [b'\'', ..] if table.is_none() => Meaning::of_iso_date(&unquoted(token)).unwrap_or(Meaning::ComputedText),
            [b'0'..=b'9' | b'.', ..] => Meaning::Number,
            _ if token.eq_ignore_ascii_case("null") => Meaning::Null,
            _ => self.meaning_of(table.as_deref(), &name).unwrap_or(match name.as_str() {
                "true" | "false" | "rowid" => Meaning::Number,
                "current_date" => Meaning::Day,
                "current_timestamp" => Meaning::Time,
                _ => Meaning::Unknown,
            }),
        })
    }

    fn case(&mut self) -> Result<Meaning> {
        let mut compared = if self.sees("when") { Vec::new() } else { vec![self.expression(0)?] };
        let mut meaning = Meaning::Null;
        while self.eat("when") {
            if compared.is_empty() {
                self.condition()?;
            } else {
                compared.push(self.expression(0)?);
            }
            while self.eat("then else") {
                meaning = meaning.or(self.expression(0)?.meaning);
            }
        }
        self.eat("end");
        self.compare(&compared, Comparison::Equality).map(|()| meaning)
    }
}
