use kindling_time::{DateStyle, Instant, Offset};

/// Instants, each with the zone that it was written in.
#[derive(Clone, Debug)]
pub(crate) struct Dates {
    /// Since 1970 in UTC. NaN is missing.
    pub seconds: Vec<f64>,
    /// In seconds. Rows past its end are in UTC, so most columns have none.
    pub offsets: Vec<i32>,
    pub style: DateStyle,
}

impl Dates {
    /// To be pushed to, and then [`finished`](Self::finished).
    pub fn new() -> Self {
        Self { seconds: Vec::new(), offsets: Vec::new(), style: DateStyle::Day }
    }

    #[inline(always)]
    pub fn push(&mut self, instant: Option<Instant>) {
        if let Some(offset) = instant.and_then(Instant::offset) {
            self.style = DateStyle::Zoned;
            if offset != Offset::UTC {
                self.offsets.resize(self.seconds.len(), 0);
                self.offsets.push(offset.seconds());
            }
        }
        self.seconds.push(instant.map_or(f64::NAN, Instant::seconds));
    }

    pub fn finished(self) -> Self {
        Self { style: DateStyle::fitting(&self.seconds, self.style == DateStyle::Zoned), ..self }
    }

    #[inline]
    pub fn offset(&self, row: usize) -> i32 {
        self.offsets.get(row).copied().unwrap_or(0)
    }

    #[inline]
    pub fn instant(&self, row: usize) -> Option<Instant> {
        let offset = (self.style == DateStyle::Zoned).then(|| Offset::from_seconds(self.offset(row)).ok()).flatten();
        Some(Instant::from_seconds(self.seconds[row])?.with_offset(offset))
    }

    pub fn take(&self, rows: &[u32]) -> Self {
        let rows = rows.iter().map(|&row| row as usize);
        let offsets =
            if self.offsets.is_empty() { Vec::new() } else { rows.clone().map(|row| self.offset(row)).collect() };
        Self { seconds: rows.map(|row| self.seconds[row]).collect(), offsets, style: self.style }
    }
}
