//! What functions and casts take and give.

use kindling_recipe::Result;

use super::{Expression, Meaning, Rewriter};
use crate::sql::functions::is_maths;

impl Rewriter<'_> {
    pub(super) fn call(&mut self) -> Result<Meaning> {
        let (first, name) = (self.at, self.name());
        self.eat("(");
        if name == "cast" {
            return self.cast(first);
        }
        self.eat("distinct all *");
        let arguments = self.list()?;
        self.order_by(&[])?;
        self.close();
        if self.sees("filter") && self.token(self.at + 1) == "(" {
            // With its bracket and WHERE.
            self.at += 3;
            self.condition()?;
            self.close();
        }
        if self.eat("over") {
            self.window()?;
        }
        self.apply(&name, &arguments, self.since(first, Meaning::Unknown))
    }

    fn apply(&mut self, name: &str, arguments: &[Expression], call: Expression) -> Result<Meaning> {
        let is = |names: &str| names.split(' ').any(|known| known == name);
        let any_of = |values: &[Expression]| values.iter().fold(Meaning::Null, |all, value| all.or(value.meaning));
        Ok(match arguments {
            [date, ..] if is("avg median percentile") && date.meaning.is_date() => {
                self.wrap(*date, "julianday(", ")");
                let is_day = date.meaning == Meaning::Day;
                self.wrap(call, if is_day { "date(" } else { "datetime(" }, ")");
                if is_day { Meaning::Day } else { Meaning::Time }
            }
            _ if is("sum total avg median percentile stddev variance abs round sign") || is_maths(name) => {
                arguments.iter().try_for_each(|&argument| self.as_number(argument))?;
                Meaning::Number
            }
            _ if is("min max") && matches!(any_of(arguments), Meaning::Numerals(_)) => {
                arguments.iter().try_for_each(|&argument| self.as_number(argument))?;
                Meaning::Number
            }
            _ if is("min max coalesce ifnull") => any_of(arguments),
            [value, ..] if is("nullif first_value last_value nth_value lag lead") => value.meaning,
            [condition, choices @ ..] if is("iif if") && choices.len() <= 2 => {
                self.as_number(*condition)?;
                any_of(choices)
            }
            [format, date, ..] if is("strftime") => {
                self.respell_date(*date, self.source(*format).contains("%s"));
                self.restore_seconds(arguments);
                Meaning::ComputedText
            }
            _ if is("date datetime time julianday unixepoch") => {
                arguments.iter().take(1).for_each(|&date| self.respell_date(date, is("julianday unixepoch")));
                self.restore_seconds(arguments);
                match name {
                    "date" => Meaning::Day,
                    "datetime" => Meaning::Time,
                    "time" => Meaning::ComputedText,
                    _ => Meaning::Number,
                }
            }
            _ if is("to_date") => Meaning::Day,
            _ if is("count length instr to_number list_length row_number rank dense_rank ntile") => Meaning::Number,
            _ if is("lower upper trim ltrim rtrim substr substring replace printf format concat regexp_extract") => {
                Meaning::ComputedText
            }
            _ => Meaning::Unknown,
        })
    }

    /// A column of seconds since 1970 is read as dates, but a query may still say what it was.
    fn restore_seconds(&mut self, arguments: &[Expression]) {
        for pair in arguments.windows(2).filter(|pair| pair[0].meaning.is_date()) {
            if self.source(pair[1]).eq_ignore_ascii_case("'unixepoch'") {
                self.wrap(pair[0], "unixepoch(", ", 'subsec')");
            }
        }
    }

    /// For SQLite's date functions, which know one spelling, and turn a local time to UTC.
    fn respell_date(&mut self, date: Expression, keeps_zone: bool) {
        if date.meaning.is_text() || (date.meaning == Meaning::ZonedTime && !keeps_zone) {
            self.wrap(date, "date_or_text(", if keeps_zone { ", 1)" } else { ", 0)" });
        }
    }

    /// SQLite takes every type that it does not know, such as DATE, for a number.
    fn cast(&mut self, first: usize) -> Result<Meaning> {
        let value = self.expression(0)?;
        self.eat("as");
        let (place, name) = (self.at, self.name());
        self.close();
        let (function, meaning) = match name.as_str() {
            "date" => ("to_date(", Meaning::Day),
            "datetime" | "timestamp" | "timestamptz" if value.meaning == Meaning::ZonedTime => ("(", value.meaning),
            "datetime" | "timestamp" | "timestamptz" => ("date_or_error(", Meaning::Time),
            "time" => {
                self.respell_date(value, false);
                ("time(", Meaning::ComputedText)
            }
            "string" => ("(", Meaning::ComputedText),
            "bool" | "boolean" => {
                self.as_number(value)?;
                self.wrap(value, "(", ") <> 0");
                self.wrap(self.since(first, Meaning::Number), "(", ")");
                return Ok(Meaning::Number);
            }
            "blob" => return Ok(Meaning::Unknown),
            _ if ["char", "text", "clob"].iter().any(|text| name.contains(text)) => return Ok(Meaning::ComputedText),
            _ => {
                match value.meaning {
                    // What is no number is left to SQLite, which takes its first digits.
                    Meaning::Text | Meaning::ComputedText => self.wrap(value, "number_or_text(", ", 'point')"),
                    _ => self.as_number(value)?,
                }
                return Ok(Meaning::Number);
            }
        };
        self.wrap(value, function, ")");
        if let Some(token) = self.tokens.get_mut(place) {
            token.rewritten = "TEXT".into();
        }
        Ok(meaning)
    }
}
