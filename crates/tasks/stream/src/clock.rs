//! The clock that windows are cut by, so that a day is a local day and a week starts on Monday.

use kindling_recipe::tasks::stream::{Stream, WindowKind};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, bail};
use kindling_stream::{Millis, millis, seconds};
use kindling_table::Table;
use kindling_time::{DAY, HOUR, Instant, WEEK, Zone};

use super::events::{named, time_in};

/// Windows start at the multiples of their slide on this clock. By default it is UTC.
#[derive(Clone, Default)]
pub(super) struct WindowClock {
    zone: Option<Zone>,
    /// Long windows follow the zone's changes, so a day may have 23 hours. Short ones keep their length, and no event is
    /// late because the clocks went back.
    follows_changes: bool,
    /// How far it is ahead of the zone's clock if it follows that, and otherwise of UTC.
    ahead: Millis,
}

impl WindowClock {
    pub fn new(table: &Table, settings: &Stream) -> Result<Self> {
        let column = named(table, &settings.time)?;
        let zone = match settings.time_zone.as_deref().filter(|name| !name.trim().is_empty()) {
            Some(name) => match Zone::named(name) {
                None => bail!("{} is not a time zone. Write one like Europe/Berlin or +08:00.", quoted(name)),
                found => found,
            },
            None => column
                .filter(|column| column.has_offsets())
                .and_then(|column| Zone::of((0..column.len()).filter_map(|row| column.instant(row)))),
        };
        let slide =
            settings.slide_seconds.or(settings.window_seconds).filter(|_| settings.windows == WindowKind::Fixed);
        let follows_changes = slide > Some(HOUR) && zone.as_ref().is_some_and(|zone| !zone.has_one_offset());
        let first = column.and_then(|column| (0..column.len()).find_map(|row| time_in(column, row))).unwrap_or(0);
        let offset = zone.as_ref().filter(|_| !follows_changes).map_or(0, |zone| offset(zone, first));
        // 1970 began on a Thursday.
        let since_monday = if slide.is_some_and(|slide| slide % WEEK == 0.0) { millis(3.0 * DAY) } else { 0 };
        Ok(Self { zone, follows_changes, ahead: offset + since_monday })
    }

    /// What it shows at a time in UTC.
    pub fn reading(&self, time: Millis) -> Millis {
        time + self.ahead + self.zone.as_ref().filter(|_| self.follows_changes).map_or(0, |zone| offset(zone, time))
    }

    /// When it shows this, in its zone.
    pub fn instant(&self, reading: Millis) -> Option<Instant> {
        let time = seconds(reading - self.ahead);
        match &self.zone {
            Some(zone) if self.follows_changes => zone.instant_showing(time),
            Some(zone) => zone.instant(time),
            None => Instant::from_seconds(time),
        }
    }

    /// What its zone's clock shows then, in seconds since 1970.
    pub fn local(&self, reading: Millis) -> f64 {
        self.instant(reading).map_or(f64::NAN, Instant::local_seconds)
    }

    /// How far it is ahead of UTC, unless that changes.
    pub fn steady_lead(&self) -> Option<Millis> {
        (!self.follows_changes).then_some(self.ahead)
    }
}

fn offset(zone: &Zone, time: Millis) -> Millis {
    Millis::from(zone.offset_at(seconds(time)).seconds()) * 1000
}
