//! Statistics of a group or a window. Missing values are passed over.

use std::collections::VecDeque;

use kindling_table::statistics::{Moments, quantile};
use rusqlite::functions::{Aggregate, Context, WindowAggregate};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Result};

use super::{PURE, failure, number};

pub(super) fn register(connection: &Connection) -> Result<()> {
    let totals = [
        ("median", 1, Total::Percentile),
        ("percentile", 2, Total::Percentile),
        ("stddev", 1, Total::Deviation),
        ("variance", 1, Total::Variance),
    ];
    totals.into_iter().try_for_each(|(name, count, total)| connection.create_window_function(name, count, PURE, total))
}

#[derive(Clone, Copy, PartialEq)]
enum Total {
    Percentile,
    Deviation,
    Variance,
}

struct Group {
    /// In order of arrival, which is also the order in which they leave a window.
    values: VecDeque<f64>,
    share: f64,
    /// Kept until the values change: a window often holds the same rows for many results.
    answer: Option<Option<f64>>,
}

fn present(call: &Context) -> Result<Option<f64>> {
    if call.get_raw(0) == ValueRef::Null { Ok(None) } else { Ok(Some(number(call, 0)?).filter(|x| x.is_finite())) }
}

impl Total {
    fn of(self, group: &mut Group) -> Option<f64> {
        let values = group.values.make_contiguous();
        if self == Self::Percentile {
            let mut sorted = values.to_vec();
            sorted.sort_unstable_by(f64::total_cmp);
            return (!sorted.is_empty()).then(|| quantile(&sorted, group.share));
        }
        let deviation = Moments::of(values)?.deviation?;
        Some(if self == Self::Variance { deviation * deviation } else { deviation })
    }
}

impl Aggregate<Group, Option<f64>> for Total {
    fn init(&self, call: &mut Context) -> Result<Group> {
        let percent = if call.len() > 1 { number(call, 1)? } else { 50.0 };
        if !(0.0..=100.0).contains(&percent) {
            return Err(failure(format!("percentile() takes a percentage from 0 to 100, not {percent}")));
        }
        Ok(Group { values: VecDeque::new(), share: percent / 100.0, answer: None })
    }

    fn step(&self, call: &mut Context, group: &mut Group) -> Result<()> {
        if group.values.len() >= crate::sql::MAX_ROWS {
            let most = kindling_recipe::words::count(crate::sql::MAX_ROWS);
            return Err(failure(format!("a median, percentile or deviation takes at most {most} values")));
        }
        group.values.extend(present(call)?);
        group.answer = None;
        Ok(())
    }

    fn finalize(&self, _: &mut Context, mut group: Option<Group>) -> Result<Option<f64>> {
        self.value(group.as_mut())
    }
}

impl WindowAggregate<Group, Option<f64>> for Total {
    fn value(&self, group: Option<&mut Group>) -> Result<Option<f64>> {
        Ok(group.and_then(|group| {
            let answer = group.answer.unwrap_or_else(|| self.of(group));
            *group.answer.insert(answer)
        }))
    }

    fn inverse(&self, call: &mut Context, group: &mut Group) -> Result<()> {
        if present(call)?.is_some() {
            group.values.pop_front();
            group.answer = None;
        }
        Ok(())
    }
}
