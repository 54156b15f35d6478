//! One series' forecast and backtests, drawn.

use kindling_recipe::report::{
    Axis, Block, Figure, Heading, Mark, Plot, Scale, Series, Stat, TextRow, TextTable, Tone,
};
use kindling_recipe::tasks::forecast::{ForecastMethod, Transform};
use kindling_recipe::words::{list, number, percent, plural};
use kindling_series::MethodScore;
use kindling_series::numbers::mean;

use super::model::{ForecastModel, SeriesForecast};

/// The most steps of the past that the forecast's chart can be zoomed out to.
const MAX_SHOWN: usize = 3000;

/// One series of a model.
#[derive(Clone, Copy)]
pub(super) struct SeriesView<'a> {
    pub model: &'a ForecastModel,
    pub series: &'a SeriesForecast,
}

impl SeriesForecast {
    /// "ARIMA and Boosted trees".
    pub(super) fn methods(&self) -> String {
        list(self.used().map(|score| score.method.label().into()))
    }

    pub(super) fn used(&self) -> impl Iterator<Item = &MethodScore> {
        self.forecast.scores.iter().filter(|score| score.weight > 0.0)
    }

    pub(super) fn naive_mae(&self) -> f64 {
        self.forecast.scores.iter().find(|score| score.method == ForecastMethod::Naive).map_or(0.0, |score| score.mae)
    }

    /// How many steps ahead the backtests went.
    pub(super) fn tested_steps(&self) -> usize {
        self.forecast.backtests.first().map_or(0, |(_, forecast)| forecast.len())
    }
}

impl SeriesView<'_> {
    /// The values, of which the first is at this place of the past.
    pub(super) fn points(&self, from: usize, values: impl IntoIterator<Item = f64>) -> Vec<[f64; 2]> {
        let steps = self.series.history.first + from as i64..;
        steps.zip(values).map(|(step, value)| [self.model.grid.place(step), value]).collect()
    }

    pub(super) fn plot(&self, y: Axis, series: Vec<Series>) -> Figure {
        Figure::Plot(Plot { x: self.model.grid.axis(&self.model.time), y, series })
    }

    pub(super) fn value_axis(&self) -> Axis {
        Axis::new(&self.model.value, Scale::Linear)
    }

    fn past(&self, limit: usize) -> Series {
        let values = &self.series.history.values;
        let from = values.len().saturating_sub(limit);
        Series::new("Past", Mark::Line, self.points(from, values[from..].iter().copied()))
    }

    /// The last `past` steps, and the first `ahead` to come.
    pub(super) fn fan(&self, past: usize, ahead: usize) -> Figure {
        let (history, steps) = (&self.series.history, &self.series.forecast.steps[..ahead]);
        let placed = || (history.end()..).map(|step| self.model.grid.place(step)).zip(steps);
        let band = |name, low: usize| Series::band(name, placed().map(|(x, step)| [x, step[low], step[4 - low]]));
        let forecast = Series::new("Forecast", Mark::Line, placed().map(|(x, step)| [x, step[2]]));
        self.plot(self.value_axis(), vec![self.past(past), forecast, band("80% band", 1), band("95% band", 0)])
    }

    pub(super) fn forecast(&self) -> Vec<Block> {
        let Self { model: ForecastModel { grid, horizon, .. }, series } = *self;
        let (forecast, end) = (&series.forecast, series.history.end());
        let stat = |ahead: usize| {
            let [_, low, middle, high, _] = forecast.steps[ahead].map(number);
            Stat::new(grid.spell(end + ahead as i64), middle, format!("Probably {low} to {high}."))
        };
        let mut stats = vec![stat(0)];
        stats.extend((*horizon > 1).then(|| stat(horizon - 1)));
        let help = format!("In backtests. The naive forecast is off by {}.", number(series.naive_mae()));
        stats.push(Stat::new("Usual error", number(forecast.mae), help));
        let caption = "Four values in five should fall in the darker band, and 19 in 20 in the lighter.";
        vec![
            Block::new(format!("The next {}", grid.span(*horizon)), caption, self.fan(MAX_SHOWN, *horizon)).wide(),
            Block::new("In numbers", "", Figure::Stats(stats)).wide(),
        ]
    }

    pub(super) fn backtests(&self) -> Vec<Block> {
        let (forecast, values) = (&self.series.forecast, &self.series.history.values);
        let Some(&(earliest, _)) = forecast.backtests.first() else { return vec![self.leaderboard()] };
        let ahead = self.series.tested_steps();
        // Backtests overlap, so only those that do not are drawn.
        let (mut lines, mut free) = (Vec::new(), usize::MAX);
        for (origin, path) in forecast.backtests.iter().rev() {
            if origin + ahead <= free {
                let mark = if ahead > 1 { Mark::Line } else { Mark::Dots };
                lines.push(Series::new("Backtests", mark, self.points(*origin, path.iter().copied())));
                free = *origin;
            }
        }
        lines.push(self.past((values.len() - earliest + ahead).min(4 * MAX_SHOWN)));
        let error_at = |step: usize| {
            let tests = forecast.backtests.iter().filter(|(origin, _)| !self.series.history.is_filled(origin + step));
            let errors: Vec<f64> =
                tests.filter_map(|(origin, own)| Some((own.get(step)? - values.get(origin + step)?).abs())).collect();
            [(step + 1) as f64, if errors.is_empty() { f64::NAN } else { mean(&errors) }]
        };
        let by_step = Plot {
            x: Axis::new("Steps ahead", Scale::Linear),
            y: Axis::new("Average error", Scale::Linear),
            series: vec![Series::new("Error", Mark::Stems, (0..ahead).map(error_at))],
        };
        let held = ["80%", "95%"]
            .into_iter()
            .zip(forecast.coverage)
            .map(|(band, share)| Stat::new(format!("In the {band} band"), percent(share), format!("Ideally {band}.")));
        let drawn = self.plot(self.value_axis(), lines);
        vec![
            self.leaderboard(),
            Block::new(
                "Do the bands hold?",
                "Each backtest is judged by bands set from the others.",
                Figure::Stats(held.collect()),
            )
            .wide(),
            Block::new("Backtests and what happened", "Each knew only the values before it.", drawn).wide(),
            Block::new("Error by distance", "How far off the backtests were.", Figure::Plot(by_step)),
        ]
    }

    fn leaderboard(&self) -> Block {
        let forecast = &self.series.forecast;
        let is_combined = self.series.used().count() > 1;
        let row = |score: &MethodScore| TextRow {
            cells: vec![
                score.method.label().into(),
                number(score.mae),
                number(score.rmse),
                percent(score.weight),
                score.spec.clone(),
            ],
            tone: if score.weight == 0.0 {
                Tone::Muted
            } else if is_combined {
                Tone::Plain
            } else {
                Tone::Best
            },
        };
        let combined = is_combined.then(|| TextRow {
            cells: vec![
                "Combined".into(),
                number(forecast.mae),
                number(forecast.rmse),
                String::new(),
                "weighted average".into(),
            ],
            tone: Tone::Best,
        });
        let headings = vec![
            Heading::text("Method"),
            Heading::number("Error", "The mean absolute error (MAE)."),
            Heading::number("RMSE", "The root mean squared error, in which large misses count more."),
            Heading::number("Weight", "Its share in the forecast."),
            Heading::text("Form"),
        ];
        let scale = match (forecast.transform, forecast.other_scale_mae.map(number)) {
            (Transform::Log, Some(other)) => format!(" Logarithms helped: without them the error was {other}."),
            (Transform::Log, None) => " The methods worked on logarithms.".into(),
            (Transform::None, Some(other)) => format!(" Logarithms did not help: with them the error was {other}."),
            (Transform::None, None) => String::new(),
        };
        let (tests, ahead) =
            (plural(forecast.backtests.len(), "backtest"), self.model.grid.span(self.series.tested_steps()));
        let table = TextTable { headings, rows: combined.into_iter().chain(forecast.scores.iter().map(row)).collect() };
        Block::new("Leaderboard", format!("From {tests} of {ahead}.{scale}"), Figure::Table(table))
    }
}
