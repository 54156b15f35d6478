//! One series' trend, seasons, cycle, remainder, autocorrelation and outliers, drawn.

use kindling_recipe::report::{Axis, Block, Figure, Heading, Mark, Plot, Scale, Series, TextTable};
use kindling_recipe::tasks::forecast::Transform;
use kindling_recipe::words::{number, percent, plural};
use kindling_series::numbers::{autocorrelation, rolling_mean};
use kindling_series::{Rescale, SeriesComponents};

use super::figures::SeriesView;

const MAX_POINTS: usize = 1500;
const ROUNDS_SHOWN: usize = 3;
const MAX_LISTED: usize = 20;

impl SeriesView<'_> {
    pub(super) fn patterns(&self, parts: &SeriesComponents) -> Vec<Block> {
        let (grid, forecast) = (&self.model.grid, &self.series.forecast);
        let share = |part: &[f64]| percent(parts.strength(part));
        let mut blocks = vec![self.trend(parts)];
        for (season, &length) in parts.seasons.iter().zip(&forecast.seasonality.seasons) {
            let from = season.len().saturating_sub(ROUNDS_SHOWN * length as usize);
            let caption = format!("What it adds to the trend, lately. Strength: {}.", share(season));
            blocks.push(Block::new(grid.season_name(length), caption, self.effect(from, season)));
        }
        if let (Some(cycle), Some(length)) = (&parts.cycle, forecast.seasonality.cycle) {
            let caption =
                format!("It comes round about every {}. Strength: {}.", grid.span(length as usize), share(cycle));
            blocks.push(Block::new("Longer cycle", caption, self.effect(0, cycle)));
        }
        blocks.push(Block::new(
            "Remainder",
            "What the trend and seasons do not explain.",
            self.effect(0, &parts.remainder),
        ));
        blocks.extend([self.autocorrelation(parts), self.rolling_means()]);
        blocks.extend(self.outliers(parts));
        blocks
    }

    /// Of a long line, the lowest and the highest point of each stretch.
    fn line(&self, name: &str, from: usize, values: &[f64]) -> Series {
        let points = self.points(from, values.iter().copied());
        let extremes = |stretch: &[[f64; 2]]| {
            let by_height = |a: &usize, b: &usize| stretch[*a][1].total_cmp(&stretch[*b][1]);
            let ends = [(0..stretch.len()).min_by(by_height), (0..stretch.len()).max_by(by_height)];
            (0..stretch.len()).filter(|&at| ends.contains(&Some(at))).map(|at| stretch[at]).collect::<Vec<_>>()
        };
        Series::new(name, Mark::Line, points.chunks((2 * points.len()).div_ceil(MAX_POINTS).max(1)).flat_map(extremes))
    }

    /// A part from this place on. One of logarithms is a share of the level.
    fn effect(&self, from: usize, part: &[f64]) -> Figure {
        let (axis, values): (_, Vec<f64>) = match self.series.forecast.transform {
            Transform::Log => {
                (Axis::new("Change", Scale::Share), part[from..].iter().map(|&log| libm::expm1(log)).collect())
            }
            Transform::None => (self.value_axis(), part[from..].to_vec()),
        };
        self.plot(axis, vec![self.line("Effect", from, &values)])
    }

    fn trend(&self, parts: &SeriesComponents) -> Block {
        let (history, transform) = (&self.series.history, self.series.forecast.transform);
        let trend: Vec<f64> = parts.trend.iter().map(|&level| transform.undo(level)).collect();
        let mut series = vec![self.line("Trend", 0, &trend), self.line("Past", 0, &history.values)];
        let filled = history.filled.iter().map(|&at| at as usize).collect();
        for (name, places) in [("Outliers", parts.outliers()), ("Filled in", filled)] {
            let dots = places.iter().step_by(places.len().div_ceil(MAX_POINTS).max(1));
            let dots = dots.flat_map(|&at| self.points(at, [history.values[at]]));
            series.extend((!places.is_empty()).then(|| Series::new(name, Mark::Dots, dots)));
        }
        let seasons = if parts.seasons.is_empty() { " No season was found." } else { "" };
        let caption = format!("It went from {} to {}.{seasons}", number(trend[0]), number(trend[trend.len() - 1]));
        Block::new("Trend", caption, self.plot(self.value_axis(), series)).wide()
    }

    fn autocorrelation(&self, parts: &SeriesComponents) -> Block {
        let (values, seasonality) = (&self.series.history.values, &self.series.forecast.seasonality);
        let repeats = seasonality.cycle.or(seasonality.seasons.first().copied()).unwrap_or(10.0);
        let lags = (3 * repeats as usize).clamp(20, 400).min(values.len() / 2);
        // A trend would hide all else.
        let scaled = self.series.forecast.transform.of_all(values);
        let swings: Vec<f64> = scaled.iter().zip(&parts.trend).map(|(value, trend)| value - trend).collect();
        let stems = (0..).zip(autocorrelation(&swings, lags)).skip(1).map(|(lag, alike): (u32, _)| [lag.into(), alike]);
        let mut series = vec![Series::new("Autocorrelation", Mark::Stems, stems)];
        let chance = 1.96 / (values.len() as f64).sqrt();
        series.extend([chance, -chance].map(|y| Series::new("Chance", Mark::Guide, [[1.0, y], [lags as f64, y]])));
        let plot =
            Plot { x: Axis::new("Steps apart", Scale::Linear), y: Axis::new("Correlation", Scale::Linear), series };
        let caption = "How alike values are, apart from the trend. Between the dashed lines it may be chance.";
        Block::new("Autocorrelation", caption, Figure::Plot(plot))
    }

    fn rolling_means(&self) -> Block {
        let (values, seasonality) = (&self.series.history.values, &self.series.forecast.seasonality);
        let long = seasonality.longest_season().max(if seasonality.seasons.is_empty() {
            (values.len() / 10).clamp(3, 200)
        } else {
            1
        });
        let short =
            if let [shortest, _, ..] = seasonality.seasons[..] { shortest.round() as usize } else { long.div_ceil(4) };
        let from = values.len().saturating_sub(10 * long);
        let line = |window: usize| {
            self.line(&self.model.grid.span(window), from + window - 1, &rolling_mean(&values[from..], window))
        };
        let plot = self.plot(self.value_axis(), [long, short].map(line).into());
        Block::new("Rolling means", "The average of the steps up to each.", plot)
    }

    fn outliers(&self, parts: &SeriesComponents) -> Option<Block> {
        let (history, transform) = (&self.series.history, self.series.forecast.transform);
        let mut places = Some(parts.outliers()).filter(|places| !places.is_empty())?;
        let caption = format!("{} far from the trend and seasons, the farthest first.", plural(places.len(), "value"));
        places.sort_by(|&a, &b| parts.remainder[b].abs().total_cmp(&parts.remainder[a].abs()));
        let row = |&at: &usize| {
            let expected = transform.undo(transform.of(history.values[at]) - parts.remainder[at]);
            vec![self.model.grid.spell(history.first + at as i64), number(history.values[at]), number(expected)].into()
        };
        let headings = vec![
            Heading::text(&self.model.time),
            Heading::number(&self.model.value, ""),
            Heading::number("Expected", "By the trend and seasons."),
        ];
        let rows = places.iter().take(MAX_LISTED).map(row).collect();
        Some(Block::new("Outliers", caption, Figure::Table(TextTable { headings, rows })))
    }
}
