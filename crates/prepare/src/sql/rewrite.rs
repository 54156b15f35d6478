//! Rewrites a query by what its columns mean: `price > 100` becomes `number_or_null(price, 'point') > 100`.
//!
//! SQLite has accepted the query already, so this only follows its shape. It changes tokens where they stand, and what
//! it does not change reaches SQLite as it was typed.

mod calls;
mod conversions;
mod expressions;
mod selects;

use kindling_recipe::{Result, ensure};

use super::meaning::Meaning;
use super::text::{is_blank, pieces};

/// Of brackets and the like, so that the stack holds.
const MAX_DEPTH: usize = 200;

/// A column that a query can name.
#[derive(Clone)]
pub(super) struct Field {
    table: String,
    name: String,
    meaning: Meaning,
    /// Whether `*` gives it.
    is_listed: bool,
}

impl Field {
    pub(super) fn new(name: &str, meaning: Meaning) -> Self {
        Self { table: String::new(), name: name.to_ascii_lowercase(), meaning, is_listed: true }
    }
}

/// `fields_of` gives the columns of the table with a name.
pub(super) fn rewrite(sql: &str, fields_of: &dyn Fn(&str) -> Vec<Field>) -> Result<String> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    for text in pieces(sql) {
        if !is_blank(text) {
            tokens.push(Token { start, text, rewritten: text.into() });
        }
        start += text.len();
    }
    let mut rewriter = Rewriter { sql, tokens, at: 0, depth: 0, fields_of, steps: Vec::new(), scopes: Vec::new() };
    rewriter.select(None)?;
    let (mut rewritten, mut copied) = (String::new(), 0);
    for token in &rewriter.tokens {
        let space = if token.rewritten == token.text { "" } else { " " };
        rewritten.extend([&sql[copied..token.start], space, &token.rewritten, space]);
        copied = token.start + token.text.len();
    }
    Ok(rewritten)
}

struct Token<'a> {
    start: usize,
    text: &'a str,
    rewritten: String,
}

/// The tokens from `first` to `last`.
#[derive(Clone, Copy)]
struct Expression {
    first: usize,
    last: usize,
    meaning: Meaning,
    /// It is the subquery after IN, and stands for each of its rows.
    is_set: bool,
}

struct Rewriter<'a> {
    sql: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
    fields_of: &'a dyn Fn(&str) -> Vec<Field>,
    /// What WITH has named.
    steps: Vec<(String, Vec<Field>)>,
    /// The columns of each SELECT that is open, from the outermost.
    scopes: Vec<Vec<Field>>,
}

impl<'a> Rewriter<'a> {
    /// Empty past the end.
    fn token(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    /// `words` has spaces between them.
    fn is_at(&self, at: usize, words: &str) -> bool {
        words.split(' ').any(|word| word.eq_ignore_ascii_case(self.token(at)))
    }

    fn sees(&self, words: &str) -> bool {
        self.is_at(self.at, words)
    }

    fn eat(&mut self, words: &str) -> bool {
        let found = self.sees(words);
        self.at += usize::from(found);
        found
    }

    /// Takes the next token as a name.
    fn name(&mut self) -> String {
        self.at += 1;
        unquoted(self.token(self.at - 1)).to_ascii_lowercase()
    }

    /// The first token from here, outside any inner brackets, that is one of these words or ends the brackets.
    fn find(&self, words: &str) -> usize {
        let mut depth = 0;
        let mut ends = |at: &usize| {
            let ends = depth == 0 && (self.token(*at) == ")" || self.is_at(*at, words));
            depth += i32::from(self.token(*at) == "(") - i32::from(self.token(*at) == ")");
            ends
        };
        (self.at..self.tokens.len()).find(&mut ends).unwrap_or(self.tokens.len())
    }

    /// Goes past the end of the brackets that are open.
    fn close(&mut self) {
        self.at = self.find(")") + 1;
    }

    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        ensure!(self.depth < MAX_DEPTH, "The query is nested too deeply. WITH can name its steps.");
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// All that was read since `first`.
    fn since(&self, first: usize, meaning: Meaning) -> Expression {
        let end = self.tokens.len() - 1;
        Expression { first: first.min(end), last: (self.at - 1).max(first).min(end), meaning, is_set: false }
    }

    /// Whether it is a single token, perhaps after its table's name.
    fn is_name(&self, Expression { first, last, .. }: Expression) -> bool {
        (first + 1..=last).step_by(2).all(|at| self.token(at) == ".")
    }

    /// As it was typed.
    fn source(&self, Expression { first, last, .. }: Expression) -> &'a str {
        &self.sql[self.tokens[first].start..self.tokens[last].start + self.tokens[last].text.len()]
    }

    fn wrap(&mut self, expression: Expression, before: &str, after: &str) {
        let (before, after) = match expression.is_set {
            true => ("(WITH each_row(x) AS ".into(), format!(" SELECT {before}x{after} FROM each_row)")),
            false => (before.to_owned(), after.to_owned()),
        };
        self.tokens[expression.first].rewritten.insert_str(0, &before);
        self.tokens[expression.last].rewritten.push_str(&after);
    }
}

fn unquoted(token: &str) -> String {
    match token.as_bytes() {
        [b'[', .., b']'] => token[1..token.len() - 1].into(),
        [first @ (b'"' | b'\'' | b'`'), .., last] if first == last => {
            token[1..token.len() - 1].replace(&token[..1].repeat(2), &token[..1])
        }
        _ => token.into(),
    }
}
