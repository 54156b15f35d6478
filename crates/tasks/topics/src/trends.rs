//! The topics' shares over time.

use kindling_features::cells::range;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Figure, Mark, Plot, Scale, Series};
use kindling_table::Column;
use kindling_time::YEAR;
use serde::{Deserialize, Serialize};

/// The time is cut into equal spans: as many as leave about this many texts in each, within these bounds.
const TEXTS_A_SPAN: usize = 100;
const SPANS: (usize, usize) = (6, 50);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Trends {
    #[serde(rename = "column")]
    column: String,
    /// Whether the times are seconds since 1970. Otherwise they are plain numbers.
    #[serde(rename = "is_date")]
    is_date: bool,
    /// For each span that has texts: their mean time, and their mean mix.
    #[serde(rename = "points")]
    points: Vec<(f64, Vec<f32>)>,
}

pub(super) struct Timeline<'a> {
    dates: &'a Column,
    first: f64,
    length: f64,
    /// For each span: its texts, and the sums of their times and of their mixes.
    spans: Vec<(f64, f64, Vec<f64>)>,
}

impl<'a> Timeline<'a> {
    pub(super) fn new(dates: &'a Column, topics: usize) -> Option<Self> {
        let (first, last) = range(dates)?;
        let spans = vec![(0.0, 0.0, vec![0.0; topics]); (dates.len() / TEXTS_A_SPAN).clamp(SPANS.0, SPANS.1)];
        (last - first).is_normal().then_some(Self { dates, first, length: last - first, spans })
    }

    pub(super) fn add(&mut self, row: usize, mix: &[f32]) {
        let progress = (self.dates.number(row) - self.first) / self.length;
        if !progress.is_nan() {
            let place = ((progress * self.spans.len() as f64) as usize).min(self.spans.len() - 1);
            let (texts, times, sums) = &mut self.spans[place];
            (*texts, *times) = (*texts + 1.0, *times + progress);
            sums.iter_mut().zip(mix).for_each(|(sum, &share)| *sum += f64::from(share));
        }
    }

    /// `None` unless there are two times to compare.
    pub(super) fn finish(self) -> Option<Trends> {
        let is_year =
            self.dates.kind() == ColumnType::Number && self.first >= 1000.0 && self.first + self.length < 3000.0;
        let time = |time: f64| if is_year { (time + 0.5 - 1970.0) * YEAR } else { time };
        let point = |(texts, times, sums): &(f64, f64, Vec<f64>)| {
            (time(self.first + self.length * (times / texts)), sums.iter().map(|sum| (sum / texts) as f32).collect())
        };
        let points: Vec<_> = self.spans.iter().filter(|(texts, ..)| *texts > 0.0).map(point).collect();
        let (column, is_date) = (self.dates.name().into(), is_year || self.dates.kind() == ColumnType::Date);
        (points.len() > 1).then_some(Trends { column, is_date, points })
    }
}

impl Trends {
    pub(super) fn is_valid(&self, topics: usize) -> bool {
        self.points.iter().all(|(_, mix)| mix.len() == topics)
    }

    pub(super) fn plot<'a>(&self, topics: impl IntoIterator<Item = (usize, &'a String)>) -> Figure {
        let line = |(topic, name): (usize, _)| {
            Series::new(name, Mark::Line, self.points.iter().map(|(time, mix)| [*time, mix[topic].into()]))
        };
        let x = Axis::new(&self.column, if self.is_date { Scale::Time } else { Scale::Linear });
        let series = topics.into_iter().map(line).collect();
        Figure::Plot(Plot { x, y: Axis::new("Share of a text", Scale::Share), series })
    }

    /// The topic's share in the last third of the spans, less that in the first.
    pub(super) fn change(&self, topic: usize) -> f64 {
        let third = self.points.len().div_ceil(3);
        let pairs = self.points.iter().zip(self.points.iter().rev()).take(third);
        pairs.map(|(early, late)| f64::from(late.1[topic] - early.1[topic]) / third as f64).sum()
    }
}
