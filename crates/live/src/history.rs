//! The windows that closed last, as much of each as the screen shows.

use std::collections::VecDeque;

use kindling_recipe::live::Panel;
use kindling_recipe::report::{Mark, Scale, Series};
use kindling_recipe::tasks::stream::{Measure, Stream};
use kindling_recipe::words::plural;
use kindling_stream::{ClosedWindow, Millis, MovingAverage, Totals, WindowShape, seconds};
use kindling_task_stream::counter::{WindowCounter, duration, measure_name, measured, rank};
use serde::{Deserialize, Serialize};

use super::panel::PanelText;

pub(super) const POINTS: usize = 90;
const CHARTED_KEYS: usize = 8;
/// A charted key keeps its line, and its colour, for as long as it stays among this many.
const KEPT_KEYS: usize = 30;
const SESSION_POINTS_IN_A_GAP: Millis = 5;

/// A window, or the sessions that ended in one stretch of time.
#[derive(Default, Serialize, Deserialize)]
struct WindowSummary {
    #[serde(rename = "end")]
    end: Millis,
    /// The largest first.
    #[serde(rename = "keys")]
    keys: Vec<(String, Totals)>,
    /// For each of the keys. Sessions have none.
    #[serde(rename = "figures")]
    figures: Vec<f64>,
    /// How many keys or sessions there were in all.
    #[serde(rename = "count")]
    count: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) struct History {
    #[serde(rename = "points")]
    points: VecDeque<WindowSummary>,
    #[serde(rename = "step")]
    step: Millis,
    /// `None` for sessions.
    #[serde(rename = "average")]
    average: Option<MovingAverage>,
    #[serde(rename = "charted")]
    charted: Vec<String>,
}

impl History {
    pub fn new(shape: WindowShape, settings: &Stream) -> Self {
        let (step, average) = match shape {
            WindowShape::Sliding { slide, .. } => (slide, Some(MovingAverage::new(settings.moving_average, slide))),
            WindowShape::Session { gap } => ((gap / SESSION_POINTS_IN_A_GAP).max(1), None),
        };
        Self { points: VecDeque::new(), step, average, charted: Vec::new() }
    }

    pub fn step(&self) -> Millis {
        self.step
    }

    pub fn add(&mut self, ClosedWindow { start, end, mut keys }: ClosedWindow, settings: &Stream) {
        let (measure, count) = (settings.measure, keys.len());
        let Some(average) = &mut self.average else {
            let point = self.point_at((end.div_euclid(self.step) + 1) * self.step);
            point.count += 1;
            point.keys.extend(keys);
            return rank(&mut point.keys, measure, CHARTED_KEYS);
        };
        rank(&mut keys, measure, if settings.moving_average > 1 { usize::MAX } else { KEPT_KEYS });
        let averaged = |(key, totals): &(String, Totals)| {
            average.next(start, key, measured(totals, measure), measure != Measure::Mean)
        };
        let mut figures: Vec<f64> = keys.iter().map(averaged).collect();
        figures.truncate(KEPT_KEYS);
        keys.truncate(KEPT_KEYS);
        let lines = shown(settings).min(CHARTED_KEYS);
        for (key, _) in keys.iter().take(lines) {
            if self.charted.contains(key) {
                continue;
            }
            let has_fallen = |charted: &&mut String| keys.iter().all(|(key, _)| key != *charted);
            if self.charted.len() < lines {
                self.charted.push(key.clone());
            } else if let Some(fallen) = self.charted.iter_mut().find(has_fallen) {
                fallen.clone_from(key);
            }
        }
        *self.point_at(end) = WindowSummary { end, keys, figures, count };
    }

    /// Empty windows get points too, so that a line falls to zero between events.
    fn point_at(&mut self, end: Millis) -> &mut WindowSummary {
        let after_last = self.points.back().map_or(end, |last| last.end + self.step);
        let mut next = after_last.max(end - (POINTS as Millis - 1) * self.step);
        while next <= end {
            self.points.push_back(WindowSummary { end: next, ..WindowSummary::default() });
            next += self.step;
        }
        self.points.drain(..self.points.len().saturating_sub(POINTS));
        let last = self.points.len() - 1;
        &mut self.points[last]
    }

    pub fn panels(&self, counter: &WindowCounter, settings: &Stream) -> Vec<Panel> {
        let name = measure_name(settings);
        let empty = &format!("A window is shown once it has closed, {} after its end.", duration(counter.lateness));
        let by_key = settings.key.as_ref().map(|key| format!(", by {}", key.0)).unwrap_or_default();
        // More sessions may yet join the last point.
        let whole = self.points.range(..self.points.len().saturating_sub(usize::from(self.average.is_none())));
        let line = |name: &str, figure: &dyn Fn(&WindowSummary) -> f64| {
            Series::new(name, Mark::Line, whole.clone().map(|point| [seconds(point.end), figure(point)]))
        };
        let line_of_key = |key: &String| {
            line(key, &|point| match point.keys.iter().position(|(own, _)| own == key) {
                Some(place) => point.figures[place],
                None if point.count <= KEPT_KEYS && settings.measure != Measure::Mean => 0.0,
                None => f64::NAN,
            })
        };
        let (title, series, top) = match self.average {
            Some(_) => (
                format!("{name} in each window{by_key}"),
                self.charted.iter().map(line_of_key).collect(),
                "Top of the last window",
            ),
            None => {
                let ended = vec![line("sessions", &|point| point.count as f64)];
                (format!("Sessions that ended, every {}", duration(self.step)), ended, "Largest of the last sessions")
            }
        };
        let text = PanelText { key: "windows", title: &title, caption: &caption(counter, settings), empty };
        let mut panels = vec![text.plot(series, Scale::Linear)];
        if settings.key.is_some() {
            let keys = whole.last().into_iter().flat_map(|point| &point.keys).take(shown(settings));
            let figures = keys.map(|(key, totals)| (key.clone(), measured(totals, settings.measure)));
            let text = PanelText { key: "top", title: top, caption: &format!("{name}{by_key}."), empty };
            panels.push(text.bars(figures.filter(|(_, figure)| figure.is_finite()).collect(), Scale::Linear));
        }
        panels
    }
}

fn caption(counter: &WindowCounter, settings: &Stream) -> String {
    let point = match (counter.shape, settings.moving_average) {
        (WindowShape::Session { gap }, _) => return format!("A session ends after {} of silence.", duration(gap)),
        (WindowShape::Sliding { length, .. }, 1) => format!("covers the {} before it", duration(length)),
        (WindowShape::Sliding { .. }, windows) => format!("is the average of {}", plural(windows as usize, "window")),
    };
    format!("Each point {point}. It is drawn {} later, so that late events still count.", duration(counter.lateness))
}

fn shown(settings: &Stream) -> usize {
    settings.top.map_or(CHARTED_KEYS, |top| top as usize)
}
