//! Forecast: put the rows on even steps, test each method on each series, and combine those that did well.

mod figures;
mod frequency;
mod grid;
mod history;
mod model;
mod patterns;
mod report;
mod source;
mod suggest;
mod tables;
#[cfg(test)]
mod tests;
mod tidying;
mod tools;
mod totals;
mod warnings;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::forecast::{ForecastSettings, Method};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Error, Result, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_series::{Exam, Outlook, Trial};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

use self::history::{Histories, History};
use self::model::Forecaster;
use self::source::Source;

pub const RUNNER: Runner = Runner::of::<Forecasting>(ModelKind::of::<Forecaster>());

/// Up to this many series, each method is a job. Beyond, each job takes some series through all the methods.
const FEW_SERIES: usize = 3;
const MAX_JOBS: usize = 32;
const MAX_FORECAST_ROWS: usize = 250_000;

pub(crate) struct Forecasting {
    settings: ForecastSettings,
    source: Source,
    expected: Expected,
    histories: Histories,
    horizon: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Finding {
    /// One method's, for each series.
    Trials(Vec<Vec<Trial>>),
    Outlooks(Vec<Outlook>),
}

impl Analysis for Forecasting {
    type JobResult = Finding;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings = study.recipe.settings()?;
        let series = Source::new(&study.table, &settings)?.keys;
        let errands: Vec<JobInfo> = match batches(series) {
            Some(jobs) => {
                (1..=jobs).map(|job| JobInfo::new(format!("Forecasting, part {job} of {jobs}"), 1.0)).collect()
            }
            None => {
                methods(&settings).map(|method| JobInfo::new(format!("Testing: {}", method.label()), 1.0)).collect()
            }
        };
        let conclusion = JobInfo::new("Finding trends and seasons", errands.len() as f64 / 10.0);
        Ok(Outline { rounds: vec![errands], conclusion })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: ForecastSettings = study.recipe.settings()?;
        let source = Source::new(&study.table, &settings)?;
        let histories = Histories::gather(&source, &settings)?;
        let usual = histories.grid.usual_horizon().min(histories.longest() / 3);
        let (horizon, series) = (settings.horizon.map_or(usual, |steps| steps as usize), histories.all.len());
        ensure!(
            horizon * series <= MAX_FORECAST_ROWS,
            "{} series of {} each are too many: the limit is {} steps in all. Lower “Steps ahead”.",
            count(series),
            plural(horizon, "step"),
            count(MAX_FORECAST_ROWS)
        );
        Ok(Self { settings, source, expected: study.expected(), histories, horizon })
    }

    fn work(&mut self, _: Vec<Vec<Finding>>, job: usize, watch: Watcher) -> Result<Finding> {
        let all = &self.histories.all;
        let Some(jobs) = batches(self.source.keys) else {
            let method = methods(&self.settings).skip(job).take(1);
            return Ok(Finding::Trials(all.iter().map(|own| self.trials(&self.exam(own), method.clone())).collect()));
        };
        let own = &all[all.len() * job / jobs..all.len() * (job + 1) / jobs];
        let outlook = |(done, history)| {
            watch(Progress::Share(done as f64 / own.len() as f64));
            let exam = self.exam(history);
            self.outlook(&exam, &self.trials(&exam, methods(&self.settings)))
        };
        own.iter().enumerate().map(outlook).collect::<Result<_>>().map(Finding::Outlooks)
    }

    fn conclude(&mut self, findings: Vec<Vec<Finding>>, _: Watcher) -> Result<Outcome> {
        let (mut outlooks, mut trials) = (Vec::new(), vec![Vec::new(); self.histories.all.len()]);
        for finding in findings.into_iter().flatten() {
            match finding {
                Finding::Outlooks(some) => outlooks.extend(some),
                Finding::Trials(each) => trials.iter_mut().zip(each).for_each(|(all, own)| all.extend(own)),
            }
        }
        for (history, trials) in self.histories.all.iter().zip(&trials).skip(outlooks.len()) {
            outlooks.push(self.outlook(&self.exam(history), trials)?);
        }
        report::conclude(self, outlooks)
    }
}

impl Forecasting {
    fn exam<'a>(&self, history: &'a History) -> Exam<'a> {
        // Try it can look further ahead than was asked for.
        let (grid, horizon, reach) = (&self.histories.grid, self.horizon, 2 * self.horizon);
        let steps = (history.first..).take(history.values.len() + reach);
        Exam {
            values: &history.values,
            filled: &history.filled,
            rhythm: history.rhythm(grid, &self.settings),
            calendar: steps.map_while(|step| grid.calendar(step)).collect(),
            horizon,
            reach,
        }
    }

    fn trials(&self, exam: &Exam, methods: impl Iterator<Item = Method>) -> Vec<Trial> {
        let transforms = exam.transforms(self.settings.transform);
        methods.flat_map(|method| transforms.iter().filter_map(move |&scale| exam.attempt(method, scale))).collect()
    }

    fn outlook(&self, exam: &Exam, trials: &[Trial]) -> Result<Outlook> {
        let outlook = exam.conclude(trials, self.settings.method, self.settings.combine);
        outlook.ok_or_else(|| Error::new(format!("No method can follow {}.", quoted(self.source.value_name()))))
    }
}

fn batches(series: usize) -> Option<usize> {
    (series > FEW_SERIES).then_some(series.min(MAX_JOBS))
}

/// The naive method is always tested, as the one to beat.
fn methods(settings: &ForecastSettings) -> impl Iterator<Item = Method> + Clone {
    let is_wanted = |method: &Method| *method == Method::Naive || settings.method.is_none_or(|own| own == *method);
    Method::ALL.iter().copied().filter(is_wanted)
}
