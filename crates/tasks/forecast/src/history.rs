//! From a table's rows to series that have one value for each step.

use std::collections::BTreeMap;

use kindling_numeric::packed;
use kindling_recipe::tasks::forecast::{Fill, ForecastSettings, Total, Transform};
use kindling_recipe::words::{count, number, plural, quoted};
use kindling_recipe::{Result, ensure};
use kindling_series::numbers::quantile;
use kindling_series::{MIN_STEPS, Seasonality, SeriesComponents, fill};
use serde::{Deserialize, Serialize};

use super::cleaning::CleaningLog;
use super::frequency::{MAX_STEPS, Times};
use super::grid::Grid;
use super::source::ForecastSource;
use super::totals::{Buckets, Observation, is_clock_change, total};

const MAX_STEPS_IN_ALL: f64 = 1e6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct History {
    /// Empty if there is only one series, or if the key is missing.
    #[serde(rename = "key")]
    pub key: String,
    /// The number of its first step.
    #[serde(rename = "first")]
    pub first: i64,
    #[serde(rename = "values", with = "packed")]
    pub values: Vec<f64>,
    /// The places of the values that were filled in, rising.
    #[serde(rename = "filled", with = "packed")]
    pub filled: Vec<u32>,
}

pub(super) struct Histories {
    pub grid: Grid,
    pub total: Total,
    pub fill: Fill,
    pub cleaning: CleaningLog,
    /// The largest first. There is at least one.
    pub all: Vec<History>,
}

impl History {
    pub(super) fn seasonality(&self, grid: &Grid, settings: &ForecastSettings) -> Seasonality {
        match &settings.seasons[..] {
            [] => Seasonality::find(&self.values, &grid.likely_seasons()),
            given => Seasonality::given(&self.values, given),
        }
    }

    /// The number of the first step to come.
    pub(super) fn end(&self) -> i64 {
        self.first + self.values.len() as i64
    }

    pub(super) fn is_filled(&self, place: usize) -> bool {
        self.filled.binary_search(&(place as u32)).is_ok()
    }

    pub(super) fn is_constant(&self) -> bool {
        self.values.iter().all(|value| *value == self.values[0])
    }

    fn new(key: &str, first: i64, gappy: &[f64], how: Fill) -> Self {
        let filled = (0..).zip(gappy).filter(|(_, value)| value.is_nan() && how != Fill::Zero).map(|(place, _)| place);
        // A spline may swing below zero where no value does.
        let floor = if gappy.iter().any(|value| *value < 0.0) { f64::MIN } else { 0.0 };
        let values = fill(gappy, how).into_iter().map(|value| value.max(floor)).collect();
        Self { key: key.into(), first, values, filled: filled.collect() }
    }
}

impl Histories {
    pub(super) fn gather(source: &ForecastSource, settings: &ForecastSettings) -> Result<Self> {
        let mut cleaning = CleaningLog::default();
        let mut by_key = read(source, &mut cleaning);
        let distinct = |observations: &Vec<Observation>| {
            observations.chunk_by(|a, b| a[0] == b[0]).map(|same| same[0][0]).collect()
        };
        let times = Times { clock: source.clock, each: by_key.values().map(distinct).collect() };
        check_length(times.each.iter().map(Vec::len).max().unwrap_or(0), "different time", source)?;
        let grid;
        (grid, cleaning.was_even) = times.grid(settings.frequency);

        by_key.values_mut().for_each(|observations| observations.retain(|reading| !reading[1].is_nan()));
        let series: Vec<(&String, Buckets)> =
            by_key.iter().map(|(key, rows)| (key, Buckets::new(rows, &grid))).collect();
        let longest = series.iter().map(|(_, steps)| steps).max_by_key(|steps| steps.0.len());
        check_length(longest.map_or(0, |steps| steps.0.len()), "known step", source)?;
        let total = match settings.total {
            _ if source.value.is_none() => Total::Count,
            None if longest.is_some_and(Buckets::hold_measurements) => Total::Mean,
            given => given.unwrap_or(Total::Sum),
        };
        let are_events = total == Total::Count || (total == Total::Sum && longest.is_some_and(Buckets::hold_events));
        let fill = settings.fill.unwrap_or(if are_events { Fill::Zero } else { Fill::Linear });

        // If no row means nothing happened, that also holds after a key's last row.
        let last = series.iter().filter_map(|(_, steps)| Some(steps.0.last()?.0)).max().filter(|_| fill == Fill::Zero);
        let ends = |steps: &Buckets| Some((steps.0.first()?.0, last.unwrap_or(steps.0.last()?.0)));
        check_room(series.iter().filter_map(|(_, steps)| ends(steps)), &grid)?;
        let adds_up = matches!(total, Total::Sum | Total::Count);
        let ragged = longest.filter(|_| adds_up).and_then(|steps| {
            let ([at_start, at_end], (first, last)) = (steps.ragged_ends(&grid), ends(steps)?);
            Some([at_start.then_some(first), at_end.then_some(last)])
        });
        let ragged = ragged.unwrap_or_default();
        cleaning.ragged = ragged.iter().flatten().count();

        let mut histories = Self { grid, total, fill, cleaning, all: Vec::new() };
        for (key, steps) in &series {
            let whole = |(first, last)| {
                (first + i64::from(ragged[0] == Some(first)), last - i64::from(ragged[1] == Some(last)))
            };
            histories.add(key, steps, ends(steps).map_or((0, -1), whole), settings);
        }
        ensure!(!histories.all.is_empty(), "The series is too short: a forecast needs {MIN_STEPS} whole steps.");
        let size = |history: &History| history.values.iter().map(|value| value.abs()).sum::<f64>();
        let mut sized: Vec<(f64, History)> = histories.all.drain(..).map(|own| (size(&own), own)).collect();
        sized.sort_by(|a, b| b.0.total_cmp(&a.0));
        histories.all.extend(sized.into_iter().map(|(_, history)| history));
        let lowest = histories.all.iter().flat_map(|own| &own.values).fold(f64::MAX, |low, value| value.min(low));
        ensure!(
            settings.transform != Some(Transform::Log) || lowest > 0.0,
            "Logarithms need values above zero, and {} goes down to {}. Set “Scale” to automatic.",
            quoted(source.value_name()),
            number(lowest)
        );
        Ok(histories)
    }

    pub(super) fn longest(&self) -> usize {
        self.all.iter().map(|history| history.values.len()).max().unwrap_or(0)
    }

    fn add(&mut self, key: &str, steps: &Buckets, (first, last): (i64, i64), settings: &ForecastSettings) {
        let mut values = vec![f64::NAN; (last + 1 - first).max(0) as usize];
        let (usual_rows, cleaning) = (steps.usual_rows(), &mut self.cleaning);
        let has_clock_changes = matches!(self.total, Total::Sum | Total::Count) && !steps.hold_events();
        for &(step, rows) in steps.0.iter().filter(|(step, _)| (first..=last).contains(step)) {
            let came_twice = has_clock_changes && is_clock_change(rows, usual_rows, &self.grid);
            cleaning.clock_changes += usize::from(came_twice);
            cleaning.shared += usize::from(rows.len() > 1 && !came_twice);
            values[(step - first) as usize] = total(rows, self.total) / if came_twice { 2.0 } else { 1.0 };
        }
        let gaps = values.iter().filter(|value| value.is_nan()).count();
        if values.len() - if self.fill == Fill::Zero { 0 } else { gaps } < MIN_STEPS {
            return cleaning.too_short.push(key.into());
        }
        cleaning.gaps += gaps;
        let mut history = History::new(key, first, &values, self.fill);
        if settings.drop_outliers {
            let outliers = SeriesComponents::of(&history.values, &history.seasonality(&self.grid, settings)).outliers();
            cleaning.outliers += outliers.len();
            let mut gappy = history.values;
            outliers
                .into_iter()
                .chain(history.filled.iter().map(|&at| at as usize))
                .for_each(|at| gappy[at] = f64::NAN);
            history = History::new(key, first, &gappy, if self.fill == Fill::Zero { Fill::Linear } else { self.fill });
        }
        self.all.push(history);
    }
}

/// Each key's rows in time order, without those whose time is missing or far from all others.
fn read(source: &ForecastSource, cleaning: &mut CleaningLog) -> BTreeMap<String, Vec<Observation>> {
    let mut times = source.time.numbers();
    times.retain(|time| !time.is_nan());
    let trimmed = (1.5 / times.len() as f64).max(0.01);
    let [early, late] = [trimmed, 1.0 - trimmed].map(|share| quantile(times.clone(), share));
    let margin = if late > early && times.len() >= 4 * MIN_STEPS { 2.0 * (late - early) } else { f64::INFINITY };
    cleaning.without_time = source.time.missing();

    let mut by_key = BTreeMap::<String, Vec<Observation>>::new();
    for row in (0..source.time.len()).filter(|&row| !source.time.is_missing(row)) {
        let reading = [source.time.number(row), source.value.as_ref().map_or(1.0, |value| value.number(row))];
        let key = source.key.as_ref().and_then(|key| key.text(row)).unwrap_or_default();
        match by_key.get_mut(&*key) {
            _ if reading[0] < early - margin || reading[0] > late + margin => cleaning.stray_times += 1,
            Some(observations) => observations.push(reading),
            None => drop(by_key.insert(key.into(), vec![reading])),
        }
    }
    for observations in by_key.values_mut().filter(|observations| !observations.is_sorted_by_key(|reading| reading[0]))
    {
        observations.sort_by(|a, b| a[0].total_cmp(&b[0]));
        cleaning.was_unsorted = true;
    }
    by_key
}

fn check_length(longest: usize, what: &str, source: &ForecastSource) -> Result<()> {
    let subject = match &source.key {
        Some(key) => format!("Every series of {} is too short: the longest", quoted(key.name())),
        None => "The series is too short: it".into(),
    };
    ensure!(longest >= MIN_STEPS, "{subject} has {}, and a forecast needs {MIN_STEPS}.", plural(longest, what));
    Ok(())
}

fn check_room(ends: impl Iterator<Item = (i64, i64)>, grid: &Grid) -> Result<()> {
    let lengths = ends.map(|(first, last)| (last - first + 1) as f64);
    let (longest, all) = lengths.fold((0.0, 0.0), |(longest, all), steps| (steps.max(longest), all + steps));
    ensure!(
        longest <= MAX_STEPS as f64 && all <= MAX_STEPS_IN_ALL,
        "A value for each {} makes {} steps. The limit is {} in a series and {} in all. Choose a lower “Frequency”.",
        grid.each(),
        number(all),
        count(MAX_STEPS),
        number(MAX_STEPS_IN_ALL)
    );
    Ok(())
}
