//! Forecast: put the rows on even steps, test each method on each series, and combine those that did well.

mod cleaning;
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
mod tools;
mod totals;
mod warnings;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::forecast::{ForecastMethod, ForecastSettings};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Error, Result, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_series::{Backtest, Backtester, Forecast};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

use self::history::{Histories, History};
use self::model::ForecastModel;
use self::source::ForecastSource;

pub const RUNNER: Runner = Runner::of::<ForecastAnalysis>(ModelKind::of::<ForecastModel>());

/// Up to this many series, each method is a job. Beyond, each job takes some series through all the methods.
const FEW_SERIES: usize = 3;
const MAX_JOBS: usize = 32;
const MAX_FORECAST_ROWS: usize = 250_000;

pub(crate) struct ForecastAnalysis {
    settings: ForecastSettings,
    source: ForecastSource,
    expected: Expected,
    histories: Histories,
    horizon: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult {
    /// One method's, for each series.
    Backtests(Vec<Vec<Backtest>>),
    Forecasts(Vec<Forecast>),
}

impl Analysis for ForecastAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings = study.recipe.settings()?;
        let series = ForecastSource::new(&study.table, &settings)?.keys;
        let round: Vec<JobInfo> = match batches(series) {
            Some(jobs) => {
                (1..=jobs).map(|job| JobInfo::new(format!("Forecasting, part {job} of {jobs}"), 1.0)).collect()
            }
            None => {
                methods(&settings).map(|method| JobInfo::new(format!("Testing: {}", method.label()), 1.0)).collect()
            }
        };
        let conclusion = JobInfo::new("Finding trends and seasons", round.len() as f64 / 10.0);
        Ok(Outline { rounds: vec![round], conclusion })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: ForecastSettings = study.recipe.settings()?;
        let source = ForecastSource::new(&study.table, &settings)?;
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

    fn work(&mut self, _: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        let all = &self.histories.all;
        let Some(jobs) = batches(self.source.keys) else {
            let method = methods(&self.settings).skip(job).take(1);
            return Ok(JobResult::Backtests(
                all.iter().map(|own| self.backtests(&self.backtester(own), method.clone())).collect(),
            ));
        };
        let own = &all[all.len() * job / jobs..all.len() * (job + 1) / jobs];
        let forecast = |(done, history)| {
            watch(Progress::Share(done as f64 / own.len() as f64));
            let backtester = self.backtester(history);
            self.forecast(&backtester, &self.backtests(&backtester, methods(&self.settings)))
        };
        own.iter().enumerate().map(forecast).collect::<Result<_>>().map(JobResult::Forecasts)
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, _: Watcher) -> Result<Outcome> {
        let (mut forecasts, mut backtests) = (Vec::new(), vec![Vec::new(); self.histories.all.len()]);
        for result in results.into_iter().flatten() {
            match result {
                JobResult::Forecasts(some) => forecasts.extend(some),
                JobResult::Backtests(each) => backtests.iter_mut().zip(each).for_each(|(all, own)| all.extend(own)),
            }
        }
        for (history, backtests) in self.histories.all.iter().zip(&backtests).skip(forecasts.len()) {
            forecasts.push(self.forecast(&self.backtester(history), backtests)?);
        }
        report::conclude(self, forecasts)
    }
}

impl ForecastAnalysis {
    fn backtester<'a>(&self, history: &'a History) -> Backtester<'a> {
        // Try it can look further ahead than was asked for.
        let (grid, horizon, reach) = (&self.histories.grid, self.horizon, 2 * self.horizon);
        let steps = (history.first..).take(history.values.len() + reach);
        Backtester {
            values: &history.values,
            filled: &history.filled,
            seasonality: history.seasonality(grid, &self.settings),
            calendar: steps.map_while(|step| grid.calendar(step)).collect(),
            horizon,
            max_horizon: reach,
        }
    }

    fn backtests(&self, backtester: &Backtester, methods: impl Iterator<Item = ForecastMethod>) -> Vec<Backtest> {
        let transforms = backtester.transforms(self.settings.transform);
        methods
            .flat_map(|method| transforms.iter().filter_map(move |&scale| backtester.backtest(method, scale)))
            .collect()
    }

    fn forecast(&self, backtester: &Backtester, backtests: &[Backtest]) -> Result<Forecast> {
        let forecast = backtester.select(backtests, self.settings.method, self.settings.combine);
        forecast.ok_or_else(|| Error::new(format!("No method can follow {}.", quoted(self.source.value_name()))))
    }
}

fn batches(series: usize) -> Option<usize> {
    (series > FEW_SERIES).then_some(series.min(MAX_JOBS))
}

/// The naive method is always tested, as the one to beat.
fn methods(settings: &ForecastSettings) -> impl Iterator<Item = ForecastMethod> + Clone {
    let is_wanted =
        |method: &ForecastMethod| *method == ForecastMethod::Naive || settings.method.is_none_or(|own| own == *method);
    ForecastMethod::ALL.iter().copied().filter(is_wanted)
}
