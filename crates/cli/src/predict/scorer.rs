//! Scores the pieces of a long file in turn, and writes their predictions as one table.

use std::collections::{BTreeMap, HashSet};

use kindling::{Model, Predictions, Report, Result, Table};
use kindling_recipe::words::{count, list, number, plural};

use crate::output::{note, print, tell, warn};

/// The scores that can be put together from those of the pieces. Each is a mean once it is raised to its power.
const MEANS: [(&str, &str, f64); 4] =
    [("accuracy", "accuracy", 1.0), ("log_loss", "log loss", 1.0), ("mae", "MAE", 1.0), ("rmse", "RMSE", 2.0)];

pub struct Scorer<'a> {
    model: &'a Model,
    target: String,
    rows: usize,
    /// Of the rows, how many have an answer to check.
    answers: usize,
    sums: BTreeMap<&'static str, f64>,
    said: HashSet<String>,
    is_unread: bool,
}

impl<'a> Scorer<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (rows, answers, sums, said, is_unread) = Default::default();
        Self { model, target: model.0.card().target, rows, answers, sums, said, is_unread }
    }

    /// False once nothing reads the output any more.
    pub fn add(&mut self, table: &Table) -> Result<bool> {
        let place = format!("Rows {} to {}", count(self.rows + 1), count(self.rows + table.rows()));
        for remark in table.notes() {
            self.once(remark, || note(remark));
        }
        for doubt in table.doubts() {
            self.once(&doubt.replace(|sign: char| sign.is_ascii_digit() || sign == ',', ""), || warn(doubt));
        }
        if self.is_unread || table.rows() == 0 {
            return Ok(!self.is_unread);
        }
        let Predictions { table: predictions, report, .. } =
            self.model.predict(table).map_err(|error| error.within(&place))?;
        for warning in &report.warnings {
            self.once(&warning.title, || warn(format_args!("{place}: {}", warning.message)));
        }
        self.add_scores(table, &report);
        print(|out| {
            let written = if self.rows == 0 {
                predictions.write_csv(out)
            } else {
                kindling_io::append_csv(&predictions.columns, out)
            };
            self.is_unread = written.is_err();
            written
        })?;
        self.rows += table.rows();
        Ok(!self.is_unread)
    }

    pub fn finish(self) {
        let score = |(key, label, power): (&str, &str, f64)| {
            Some(format!("{label} {}", number((self.sums.get(key)? / self.answers as f64).powf(1.0 / power))))
        };
        if self.answers > 0 && !self.is_unread {
            tell(format_args!("Over {}: {}.", plural(self.answers, "row"), list(MEANS.into_iter().filter_map(score))));
        }
    }

    /// A thousand pieces must not say the same a thousand times.
    fn once(&mut self, what: &str, say: impl FnOnce()) {
        if self.said.insert(what.into()) {
            say();
        }
    }

    fn add_scores(&mut self, table: &Table, report: &Report) {
        let answers = table.rows() - table.columns.column(&self.target).map_or(0, |column| column.missing());
        let mut is_scored = false;
        for (key, _, power) in MEANS {
            let Some(score) = report.metrics.get(key).and_then(|score| score.as_f64()) else { continue };
            *self.sums.entry(key).or_default() += score.powf(power) * answers as f64;
            is_scored = true;
        }
        self.answers += if is_scored { answers } else { 0 };
    }
}
