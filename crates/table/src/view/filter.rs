//! Which rows pass a filter. A missing cell passes only "is missing" and "is not".

use std::cmp::Ordering;

use kindling_recipe::explore::Test;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, bail, ensure};
use kindling_time::Frequency;

use super::{natural_key, readable, without_noise};
use crate::{Column, Expected};

pub(super) fn keep(rows: &mut Vec<u32>, column: &Column, test: Test, typed: &str) -> Result<()> {
    let typed = typed.trim();
    if matches!(test, Test::Missing | Test::Present) {
        rows.retain(|&row| column.is_missing(row as usize) == (test == Test::Missing));
        return Ok(());
    }
    ensure!(!typed.is_empty(), "The filter on {} needs a value.", quoted(column.name()));
    let if_missing = test == Test::IsNot;
    if test != Test::Contains && matches!(column.kind(), ColumnType::Number | ColumnType::Date) {
        let compare = comparison(column, typed)?;
        rows.retain(|&row| compare(row as usize).map_or(if_missing, |order| passes(test, order)));
    } else if let Some(categories) = column.categories() {
        let mut text_passes = text_test(test, typed);
        let levels: Vec<bool> = categories.levels().iter().map(|level| text_passes(level)).collect();
        rows.retain(|&row| categories.code(row as usize).map_or(if_missing, |code| levels[code as usize]));
    } else {
        let mut text_passes = text_test(test, typed);
        rows.retain(|&row| readable(column, row as usize).map_or(if_missing, |text| text_passes(&text)));
    }
    Ok(())
}

/// `order` is how the cell compares with the typed value.
fn passes(test: Test, order: Ordering) -> bool {
    match test {
        Test::AtLeast => order.is_ge(),
        Test::AtMost => order.is_le(),
        _ => order.is_eq() != (test == Test::IsNot),
    }
}

/// Letter case never matters.
fn text_test(test: Test, typed: &str) -> impl FnMut(&str) -> bool {
    let (small, key) = (typed.to_lowercase(), natural_key(typed));
    move |text| match test {
        Test::Contains => text.to_lowercase().contains(&small),
        Test::AtLeast | Test::AtMost => passes(test, natural_key(text).cmp(&key)),
        _ => passes(test, text.to_lowercase().cmp(&small)),
    }
}

/// A date without a time equals any moment of its day, one without a zone is compared with each cell's own clock, and a
/// number equals what the grid shows for it.
fn comparison(column: &Column, typed: &str) -> Result<impl Fn(usize) -> Option<Ordering>> {
    let is_date = column.kind() == ColumnType::Date;
    let units = column.unit().map(|unit| (String::new(), unit)).into_iter().collect();
    let parsed = Column::parsed("", column.kind(), [typed].iter(), &Expected { units, ..Expected::default() });
    let has_zone = parsed.instant(0).is_some_and(|instant| instant.offset().is_some());
    let Some(wanted) = Some(parsed.number(0)).filter(|wanted| !wanted.is_nan()) else {
        let (noun, example) = if is_date { ("date", "2024-12-31") } else { ("number", "1234.5") };
        bail!(
            "{} is not a {noun}, and {} holds {noun}s. Write it like {example}.",
            quoted(typed),
            quoted(column.name())
        );
    };
    let day = (is_date && !typed.contains(':')).then(|| Frequency::DAYS.period_at(wanted));
    Ok(move |row| {
        let value = if has_zone { column.number(row) } else { column.local_number(row) };
        let is_near = !is_date && value != wanted && (value - wanted).abs() <= 1e-6 * wanted.abs();
        let as_shown = || without_noise(&column.text(row)?, value).parse().ok();
        let same = day.is_some_and(|day| !value.is_nan() && Frequency::DAYS.period_at(value) == day)
            || (is_near && as_shown() == Some(wanted));
        if same { Some(Ordering::Equal) } else { value.partial_cmp(&wanted) }
    })
}
