//! Time zones: how far a place's clocks are from UTC, over time.

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone, TimeZoneDatabase};

use crate::parse::parse_zone;
use crate::{DAY, Instant, WEEK};

#[derive(Clone, Debug)]
pub struct Zone(Offsets);

#[derive(Clone, Debug)]
enum Offsets {
    Named(TimeZone),
    /// At least one, each with the second that it holds from. The first holds before that too.
    Listed(Vec<(f64, Offset)>),
}

impl Zone {
    /// "Europe/Berlin", "+08:00" or "UTC".
    pub fn named(name: &str) -> Option<Self> {
        Some(Self(match parse_zone(name.trim()) {
            Some((Some(offset), "")) => Offsets::Listed(vec![(0.0, offset)]),
            _ => Offsets::Named(TimeZoneDatabase::bundled().get(name.trim()).ok()?),
        }))
    }

    /// The zone that these were written in. `None` if they have none, or if they come from several: no place changes
    /// its clocks twice in a week.
    pub fn of(instants: impl Iterator<Item = Instant>) -> Option<Self> {
        let mut changes: Vec<_> = instants.filter_map(|instant| Some((instant.seconds(), instant.offset()?))).collect();
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        changes.dedup_by_key(|change| change.1);
        let is_one_place = changes.get(1..)?.windows(2).all(|pair| pair[1].0 - pair[0].0 >= WEEK);
        is_one_place.then_some(Self(Offsets::Listed(changes)))
    }

    pub fn has_one_offset(&self) -> bool {
        matches!(&self.0, Offsets::Listed(changes) if changes.len() == 1)
    }

    /// In whole minutes, as ISO 8601 can write no other.
    pub fn offset_at(&self, seconds: f64) -> Offset {
        match &self.0 {
            Offsets::Named(zone) => {
                let timestamp = Timestamp::from_second(seconds.floor() as i64).unwrap_or(Timestamp::MAX);
                Offset::from_seconds(zone.to_offset(timestamp).seconds() / 60 * 60).unwrap_or(Offset::UTC)
            }
            Offsets::Listed(changes) => changes[changes.partition_point(|change| change.0 <= seconds).max(1) - 1].1,
        }
    }

    /// From seconds since 1970 in UTC.
    pub fn instant(&self, seconds: f64) -> Option<Instant> {
        Some(Instant::from_seconds(seconds)?.with_offset(Some(self.offset_at(seconds))))
    }

    /// When its clocks show these seconds since 1970: the first time if they do so twice, and after the change if they
    /// skip them.
    pub fn instant_showing(&self, local: f64) -> Option<Instant> {
        let offset = |seconds: f64| f64::from(self.offset_at(seconds).seconds());
        let [before, after] = [-DAY, DAY].map(|away| local - offset(local + away));
        let shows = |seconds: f64| (seconds + offset(seconds) - local).abs() < 1.0;
        self.instant(if shows(before) || !shows(after) { before } else { after })
    }
}
