//! Brings the values that meet in a sum or a comparison to one kind.

use kindling_recipe::read::DecimalMark;
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result, ensure};
use kindling_time::{DAY, DateStyle, Frequency, Instant, Period, WEEK, parse_period};

use super::{Expression, Meaning, Rewriter, unquoted};
use crate::sql::functions::dates;
use crate::sql::meaning::number;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Equality,
    Order,
}

impl Rewriter<'_> {
    /// The text or digits, if it is only those.
    fn literal(&self, value: Expression) -> Option<String> {
        let token = self.token(value.first);
        let is_literal = value.first == value.last && token.starts_with(|c: char| c == '\'' || c.is_ascii_digit());
        is_literal.then(|| unquoted(token))
    }

    pub(super) fn is_true_or_false(&self, value: Expression) -> bool {
        value.first == value.last && self.is_at(value.first, "true false")
    }

    /// For where only a number or a truth value will do. A stray word is missing, and other text is an error.
    pub(super) fn as_number(&mut self, value: Expression) -> Result<()> {
        let source = self.source(value);
        ensure!(
            !value.meaning.is_date(),
            "{} is a date, not a number. Subtract two dates for the days between them, or take a part of one, as in \
             strftime('%Y', {source}).",
            quoted(source)
        );
        match value.meaning {
            Meaning::Truth | Meaning::Numerals(_) | Meaning::Clock => self.convert(value, "number_or_null("),
            Meaning::Text | Meaning::ComputedText => self.convert(value, "number_or_error("),
            _ => {}
        }
        Ok(())
    }

    fn convert(&mut self, value: Expression, function: &str) {
        let spelling = match value.meaning {
            Meaning::Numerals(mark) => mark.unwrap_or(DecimalMark::Point).key(),
            _ => "any",
        };
        self.wrap(value, function, &format!(", '{spelling}')"));
    }

    /// The first value is compared with each of the others.
    pub(super) fn compare(&mut self, values: &[Expression], comparison: Comparison) -> Result<()> {
        let is_order = comparison == Comparison::Order;
        let any = |test: &dyn Fn(Expression) -> bool| values.iter().any(|&value| test(value));
        let has = |meaning| any(&|value| value.meaning == meaning);
        let is_blank = |value: Expression| value.meaning == Meaning::Null || self.literal(value).as_deref() == Some("");
        if values.iter().skip(1).all(|&value| is_blank(value)) {
            return Ok(());
        }
        if any(&|value| value.meaning.is_date() && (is_order || self.literal(value).is_none())) {
            let values: Vec<_> = values.iter().copied().filter(|&value| !is_blank(value)).collect();
            return self.compare_dates(&values, comparison);
        }
        if has(Meaning::Clock) {
            let texts = values.iter().filter(|value| value.meaning.is_text());
            texts.for_each(|&value| self.convert(value, "number_or_text("));
            return Ok(());
        }
        if is_order {
            let is_word = |value| self.literal(value).is_some_and(|text| number(&text, DecimalMark::Point).is_none());
            let has_numerals = any(&|value| matches!(value.meaning, Meaning::Numerals(_)));
            if has(Meaning::Number) || (has_numerals && !any(&is_word)) {
                values.iter().try_for_each(|&value| self.as_number(value))?;
            }
            return Ok(());
        }
        // SQLite compares `a.key = b.key` rightly by itself, and only then can a join look it up.
        if has(Meaning::Numerals(None))
            && values.iter().all(|&value| self.token(value.first + 1) == "." && self.is_name(value))
        {
            return Ok(());
        }
        // A column of codes stays as it is: 501 is not '00501'.
        let are_truths = any(&|value| self.is_true_or_false(value))
            || (has(Meaning::Truth) && !has(Meaning::Text) && !has(Meaning::Unknown));
        if are_truths || (has(Meaning::Number) && !has(Meaning::Text)) {
            for &value in values.iter().filter(|value| value.meaning.is_text()) {
                // The N that substr() cuts from a name is not 0.
                let is_cut = value.meaning == Meaning::ComputedText && !are_truths && self.literal(value).is_none();
                let meaning = if is_cut { Meaning::Numerals(None) } else { value.meaning };
                self.convert(Expression { meaning, ..value }, "number_or_text(");
            }
        }
        Ok(())
    }

    /// A day, a month or a year stands for all of it, so a time within it is neither before nor after it.
    fn compare_dates(&mut self, values: &[Expression], comparison: Comparison) -> Result<()> {
        let (mut literals, mut others) = (Vec::new(), Vec::new());
        for &value in values {
            if let Some(text) = self.literal(value) {
                literals.push((value, period(&text)?));
                continue;
            }
            ensure!(
                value.meaning != Meaning::Number,
                "A date cannot be compared with the number {}. Put a date in single quotes, as in '2024-01-31', or \
                 subtract two dates for the days between them.",
                quoted(self.source(value))
            );
            others.push(value);
        }
        let has_days = others.iter().any(|value| value.meaning == Meaning::Day);
        for &value in &others {
            if value.meaning.is_text() {
                self.wrap(value, "date_or_error(", ")");
            }
            if has_days && !matches!(value.meaning, Meaning::Day | Meaning::Unknown) {
                self.wrap(value, "to_date(", ")");
            } else if value.meaning == Meaning::ZonedTime && comparison == Comparison::Order && literals.is_empty() {
                self.wrap(value, "(", ") COLLATE instant");
            }
        }
        // Days compare rightly as text, which is faster, and which a lookup can use.
        let are_days = has_days && literals.iter().all(|&(_, (_, length))| length == DAY);
        if literals.is_empty() || are_days {
            for (value, (start, _)) in literals {
                self.tokens[value.first].rewritten = format!("'{}'", dates::written(start, DateStyle::Day));
            }
            return Ok(());
        }
        let in_utc = literals.iter().any(|(_, (start, _))| start.offset().is_some());
        let mut rest = format!(", {}", u8::from(in_utc));
        for (value, (start, length)) in literals {
            let start = dates::seconds(start, in_utc);
            self.tokens[value.first].rewritten = format!("({start})");
            if length > 0.0 {
                rest += &format!(", {start}, {}", start + length);
            }
        }
        others.into_iter().for_each(|value| self.wrap(value, "date_seconds(", &format!("{rest})")));
        Ok(())
    }

    /// `sign` is the place of the + or - between them.
    pub(super) fn date_arithmetic(&mut self, left: Expression, sign: usize, right: Expression) -> Result<Meaning> {
        let (date, other) = if left.meaning.is_date() { (left, right) } else { (right, left) };
        let is_count = matches!(other.meaning, Meaning::Number | Meaning::Truth | Meaning::Numerals(_));
        let is_minus = self.token(sign) == "-";
        if is_count {
            self.as_number(other)?;
        }
        if is_minus && is_count && !left.meaning.is_date() {
            self.as_number(right)?;
        }
        self.tokens[sign].rewritten = ",".into();
        self.wrap(Expression { last: right.last, ..left }, if is_minus { "date_minus(" } else { "date_plus(" }, ")");
        Ok(match other.meaning {
            Meaning::Clock if date.meaning == Meaning::Day => Meaning::Time,
            Meaning::Clock => date.meaning,
            _ if is_count || !is_minus => date.meaning,
            meaning if meaning.is_date() => Meaning::Number,
            _ => Meaning::Unknown,
        })
    }
}

/// The start of what a date in a query names, and its length in seconds: none if it has a time.
fn period(text: &str) -> Result<(Instant, f64)> {
    let text = text.trim();
    if text.len() == "202401".len() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return period(&format!("{}-{}", &text[..4], &text[4..]));
    }
    let year = text.parse().ok().filter(|_| text.len() == 4).and_then(|year| Instant::from_date(year, 1, 1));
    let date = year.or(dates::parse(text).map_err(|cause| Error::new(format!("{cause}.")))?);
    let named = parse_period(text).filter(|period| period.style == DateStyle::Day && !period.may_be_day);
    let start = date.or(named.map(|period| period.start)).ok_or_else(|| {
        Error::new(format!(
            "{} is compared with a date, but is not one. Write a date as '2024-01-31', today as date('now'), and a \
             missing one as IS NULL.",
            quoted(text)
        ))
    })?;
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let fields = numbers.count() + usize::from(text.contains(char::is_alphabetic));
    let frequency = match fields {
        _ if date.is_none() && text.contains(['q', 'Q']) => Frequency::QUARTERS,
        _ if date.is_none() && text.contains(['h', 'H']) => Frequency::months(6),
        3 if date.is_none() && text.contains(['w', 'W']) => return Ok((start, WEEK)),
        _ if date.is_none() && text.contains(['m', 'M']) => Frequency::MONTHS,
        _ if text.contains(':') || start.seconds() % DAY != 0.0 => return Ok((start, 0.0)),
        _ if year.is_some() => Frequency::YEARS,
        2 => Frequency::MONTHS,
        _ => Frequency::DAYS,
    };
    let period = frequency.period_at(start.seconds());
    Ok((start, Period { index: period.index + 1, ..period }.seconds() - start.seconds()))
}
