//! The SQL step's formulas. They are what stands between SELECT and FROM, so they can neither drop nor reorder rows,
//! and a model file cannot hold a query that never ends.

use std::collections::HashSet;

use kindling_prepare::{Meaning, calculate};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, ensure};
use kindling_table::{Column, Table};

const EXAMPLE: &str = "price / area AS price_per_m2";
/// Words that reach past the row.
const REFUSED: [&str; 8] = ["select", "from", "with", "values", "over", "distinct", "random", "randomblob"];
const ROW_BY_ROW: &str = "A formula works on one row at a time, so that a new row gets the same answer by itself.";

pub struct Formula {
    select_list: String,
    /// What may be the names of columns, in lower case.
    names: HashSet<String>,
}

impl Formula {
    /// Spark's way of writing it, `SELECT *, a + b AS c FROM __THIS__`, is understood too.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.replace('\u{feff}', " ");
        let all = tokens(&text);
        let is = |token: &Token, word: &str| token.text.eq_ignore_ascii_case(word);
        let mut tokens = &all[..];
        loop {
            tokens = match tokens {
                [first, rest @ ..] if ["select", ","].iter().any(|word| is(first, word)) => rest,
                [star, rest @ ..] if is(star, "*") => rest,
                [rest @ .., last] if is(last, ";") => rest,
                [rest @ .., comma, star] if is(comma, ",") && is(star, "*") => rest,
                [rest @ .., from, table] if is(from, "from") && is(table, "__this__") => rest,
                _ => break,
            };
        }
        ensure!(!tokens.is_empty(), "It has no formula yet. Write one such as: {EXAMPLE}");
        let mut names = HashSet::new();
        for (place, token) in tokens.iter().enumerate() {
            let (before, after) = (place.checked_sub(1).map(|before| &tokens[before]), tokens.get(place + 1));
            ensure!(!["--", "/*", ";"].contains(&token.text), "A formula cannot have {} in it.", quoted(token.text));
            ensure!(
                !REFUSED.iter().any(|word| is(token, word)),
                "{ROW_BY_ROW} It cannot use {}; if that is a column, put it in double quotes.",
                token.text.to_uppercase()
            );
            let is_column = !before.is_some_and(|word| is(word, "as")) && !after.is_some_and(|sign| is(sign, "("));
            names.extend(token.name().filter(|_| is_column));
        }
        let last = &tokens[tokens.len() - 1];
        Ok(Self { select_list: text[tokens[0].start..last.start + last.text.len()].into(), names })
    }

    pub fn mentions(&self, column: &str) -> bool {
        self.names.contains(&column.to_ascii_lowercase())
    }

    /// A column for each formula. `meanings` are those that the columns had in training.
    pub fn run(&self, columns: &[Column], meanings: Option<&[Meaning]>) -> Result<Vec<Column>> {
        ensure!(!columns.is_empty(), "The formula uses none of the columns. Write one such as: {EXAMPLE}");
        let table = Table::new(columns.to_vec())?;
        let result = calculate(&self.select_list, &table, meanings)?;
        ensure!(result.rows() == table.rows(), "{ROW_BY_ROW} It cannot sum up rows, as avg() and count() do.");
        Ok(result.columns().to_vec())
    }
}

/// A word, a quoted stretch or a sign.
struct Token<'a> {
    start: usize,
    text: &'a str,
}

impl Token<'_> {
    fn name(&self) -> Option<String> {
        let name = match self.text.chars().next()? {
            quote @ ('"' | '`') => {
                let inside = self.text[1..].strip_suffix(quote)?;
                inside.replace(&format!("{quote}{quote}"), &quote.to_string())
            }
            '[' => self.text[1..].strip_suffix(']')?.into(),
            first if is_in_word(first) && !first.is_ascii_digit() => self.text.into(),
            _ => return None,
        };
        Some(name.to_ascii_lowercase())
    }
}

/// As SQLite has it.
fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$') || !character.is_ascii()
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut characters = text.char_indices().peekable();
    while let Some((start, first)) = characters.next() {
        match first {
            _ if first.is_ascii_whitespace() => continue,
            // Inside quotes, a doubled quote stands for one.
            '\'' | '"' | '`' => {
                while characters.any(|(_, c)| c == first) && characters.next_if(|&(_, c)| c == first).is_some() {}
            }
            '[' => _ = characters.any(|(_, c)| c == ']'),
            '-' | '/' => _ = characters.next_if(|&(_, c)| matches!((first, c), ('-', '-') | ('/', '*'))),
            _ => while is_in_word(first) && characters.next_if(|&(_, c)| is_in_word(c)).is_some() {},
        }
        tokens.push(Token { start, text: &text[start..characters.peek().map_or(text.len(), |&(end, _)| end)] });
    }
    tokens
}
