//! A whole table through the windows, keeping every result.

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::stream::{Measure, Stream};
use kindling_recipe::words::count;
use kindling_recipe::{Result, ensure};
use kindling_stream::{Arrival, ByKey, ClosedWindow, Millis, MovingAverage, Totals, WindowShape};
use kindling_table::Table;

use super::clock::WindowClock;
use super::counter::{Disposition, WindowCounter, measured, rank};
use super::events::Events;

const MAX_RESULTS: usize = 5_000_000;
const ROWS_BETWEEN_REPORTS: usize = 1 << 14;

/// One key's totals in one window.
pub(super) struct WindowRow {
    pub start: Millis,
    pub end: Millis,
    /// A place among the keys.
    pub key: u32,
    pub totals: Totals,
    /// The measure, averaged over as many windows as the settings say.
    pub figure: f64,
}

pub(super) struct LateEvent {
    pub row: u32,
    pub delay: Millis,
    pub arrival: Arrival,
}

pub(super) struct Replay {
    pub counter: WindowCounter,
    /// The windows' starts and ends are its readings.
    pub clock: WindowClock,
    /// In the order in which the windows closed.
    pub lines: Vec<WindowRow>,
    pub windows: usize,
    /// With their totals over all their lines.
    pub keys: ByKey<Totals>,
    pub late: Vec<LateEvent>,
    /// Rows, with what is wrong with each.
    pub rejected: Vec<(u32, String)>,
    average: Option<MovingAverage>,
}

impl Replay {
    pub fn of(table: &Table, settings: &Stream, watch: Watcher) -> Result<Self> {
        let clock = WindowClock::new(table, settings)?;
        let (events, counter) = (Events::new(table, settings, 0)?.on(clock.clone()), WindowCounter::new(settings)?);
        let average = match counter.shape {
            WindowShape::Sliding { slide, .. } if settings.moving_average > 1 => {
                Some(MovingAverage::new(settings.moving_average, slide))
            }
            _ => None,
        };
        let (lines, windows, keys, late, rejected) = Default::default();
        let (mut this, mut closed) =
            (Self { counter, clock, lines, windows, keys, late, rejected, average }, Vec::new());
        let order = settings.sort.then(|| events.by_time(table.rows()));
        for place in 0..table.rows() {
            let row = order.as_ref().map_or(place as u32, |order| order[place]);
            match this.counter.take(&events, row as usize, &mut closed) {
                Disposition::FilteredOut | Disposition::Arrived(_, Arrival::InTime) => {}
                Disposition::Rejected => this.rejected.push((row, events.fault(row as usize))),
                Disposition::Arrived(time, arrival) => {
                    this.late.push(LateEvent { row, delay: this.counter.delay(time), arrival })
                }
            }
            closed.drain(..).try_for_each(|window| this.keep(window, settings))?;
            if place.is_multiple_of(ROWS_BETWEEN_REPORTS) {
                watch(Progress::Share(place as f64 / table.rows() as f64));
            }
        }
        this.counter.windows.finish(&mut closed);
        closed.into_iter().try_for_each(|window| this.keep(window, settings))?;
        Ok(this)
    }

    fn keep(&mut self, ClosedWindow { start, end, mut keys }: ClosedWindow, settings: &Stream) -> Result<()> {
        let (measure, top) = (settings.measure, settings.top.map_or(usize::MAX, |top| top as usize));
        // A key that is not among the top still counts towards its average.
        rank(&mut keys, measure, if self.average.is_some() { usize::MAX } else { top });
        for (place, (key, totals)) in keys.into_iter().enumerate() {
            let mut figure = measured(&totals, measure);
            if let Some(average) = &mut self.average {
                figure = average.next(start, &key, figure, measure != Measure::Mean);
            }
            if place < top {
                let known = self.keys.entry(key);
                self.lines.push(WindowRow { start, end, key: known.index() as u32, totals, figure });
                known.or_default().add(totals);
            }
        }
        self.windows += 1;
        ensure!(
            self.lines.len() <= MAX_RESULTS,
            "The windows come to more than {} rows. Make “Window” or “Slide” longer, or set “Top keys”.",
            count(MAX_RESULTS)
        );
        Ok(())
    }
}
