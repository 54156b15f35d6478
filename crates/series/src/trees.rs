//! Boosted trees that predict the next step from the last ones and the calendar, and are fed their own answers.

use kindling_learn::{ColumnKind, Dataset, Features, Fitted, Targets};
use kindling_recipe::Result;
use kindling_recipe::learners::{BoostedTreesSettings, Learner};
use ndarray::Array2;

use crate::backtest::CalendarFeatures;
use crate::methods::{ForecastPath, Forecaster};
use crate::numbers::mean;
use crate::seasonality::Seasonality;

const MIN_ROWS: usize = 30;
const ROWS: (usize, usize) = (1000, 4000);
const RECENT_LAGS: [usize; 4] = [1, 2, 3, 4];

struct LagFeatures<'a> {
    /// Trees cannot go beyond what they have seen, so all is measured from the mean of this many last steps.
    window: usize,
    periods: Vec<usize>,
    cycle: Option<usize>,
    calendar: &'a [CalendarFeatures],
}

pub(crate) struct Trees<'a> {
    lag_features: LagFeatures<'a>,
    fitted: Fitted,
}

impl LagFeatures<'_> {
    /// Appends the features of the step after `past`, and gives the level that they are measured from.
    fn describe(&self, past: &[f64], cells: &mut Vec<f32>) -> f64 {
        let now = past.len();
        let mean_before = |back: usize, steps: usize| {
            now.checked_sub(back + steps).map_or(f64::NAN, |from| mean(&past[from..from + steps]))
        };
        let (level, lag) = (mean_before(0, self.window), |back: usize| mean_before(back - 1, 1));
        let mut push = |value: f64| cells.push(value as f32);
        RECENT_LAGS.into_iter().for_each(|back| push(lag(back) - level));
        push(lag(1) - lag(2));
        push(mean_before(0, self.window.div_ceil(3)) - level);
        push(level - mean_before(self.window, self.window));
        push(level);
        for &period in &self.periods {
            let then = lag(period) - mean_before(period, self.window);
            push(then);
            push(lag(1) - level + lag(period) - lag(period + 1));
            push((now % period) as f64);
        }
        if let Some(cycle) = self.cycle {
            (1..=4).for_each(|quarters| push(mean_before(cycle * quarters / 4, self.window) - level));
        }
        cells.extend(self.calendar.get(now).into_iter().flatten());
        level
    }
}

fn features(cells: Vec<f32>, rows: usize) -> Result<Features> {
    let columns = cells.len() / rows;
    Features::dense(
        Array2::from_shape_vec((rows, columns), cells).unwrap_or_default(),
        vec![ColumnKind::Number; columns],
    )
}

impl<'a> Trees<'a> {
    /// `None` if there are too few values. The calendar is empty, or covers every step that will be asked for.
    pub(crate) fn fit(values: &[f64], seasonality: &Seasonality, calendar: &'a [CalendarFeatures]) -> Option<Self> {
        let periods = seasonality.periods();
        let window = periods.first().copied().unwrap_or(6).min(168);
        let lag_features =
            LagFeatures { window, periods, cycle: seasonality.cycle.map(|cycle| cycle as usize), calendar };
        let limit = (4 * seasonality.longest_season()).clamp(ROWS.0, ROWS.1);
        let steps = values.len().saturating_sub(limit).max(window)..values.len();
        if steps.len() < MIN_ROWS {
            return None;
        }
        let mut cells = Vec::new();
        let targets: Vec<f64> =
            steps.map(|now| values[now] - lag_features.describe(&values[..now], &mut cells)).collect();
        let features = features(cells, targets.len()).ok()?;
        let (trees, learning_rate) = (Some(50), Some(0.15));
        let settings = BoostedTreesSettings { trees, learning_rate, leaves: 10, bins: 48, ..Default::default() };
        let data = Dataset::new(&features, Targets::Numbers(&targets)).ok()?;
        let fitted = Fitted::fit(&Learner::BoostedTrees(settings), &data, 0, &mut |_| {}).ok()?;
        Some(Self { lag_features, fitted })
    }
}

impl Forecaster for Trees<'_> {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let mut series = values.to_vec();
        for _ in 0..steps {
            let mut cells = Vec::new();
            let level = self.lag_features.describe(&series, &mut cells);
            let change = features(cells, 1).and_then(|row| self.fitted.predict(row.all()));
            series.push(level + change.map_or(f64::NAN, |change| change[[0, 0]]));
        }
        ForecastPath { point: series.split_off(values.len()), deviation: Vec::new() }
    }

    fn spec(&self) -> String {
        if self.lag_features.calendar.is_empty() { "on lags" } else { "on lags and the calendar" }.into()
    }
}
