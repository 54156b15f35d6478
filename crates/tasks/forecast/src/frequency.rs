//! Finding the steps that a table's times keep to, or the best ones to put them on.

use kindling_recipe::tasks::forecast::StepLength;
use kindling_recipe::words::rounded;
use kindling_series::MIN_STEPS;
use kindling_series::numbers::quantile;
use kindling_time::{DAY, Frequency, HOUR, Instant, MINUTE, WEEK, YEAR};

use super::grid::{Clock, Grid};

/// The longest series that is kept at its own pace, and the longest that uneven times are put on.
pub(super) const MAX_STEPS: usize = 200_000;
const MAX_RESAMPLED: usize = 5000;
const FULL_ENOUGH: f64 = 0.8;
/// A gap this near to one of these, as a share of it, is taken to be meant as that.
const TOLERANCE: f64 = 0.1;
const ROUND_SECONDS: [f64; 13] = [1.0, 5.0, 10.0, 30.0, 60.0, 300.0, 600.0, 900.0, 1800.0, HOUR, 6.0 * HOUR, DAY, WEEK];

/// Each series' different times, rising. One of them has at least two.
pub(super) struct Times {
    pub clock: Clock,
    pub each: Vec<Vec<f64>>,
}

impl Times {
    /// The grid, and whether the times keep to it by themselves.
    pub(super) fn grid(&self, asked: Option<StepLength>) -> (Grid, bool) {
        let (own, wanted) = (self.own_grid(), asked.map(|length| self.aligned(length)));
        match (own, wanted) {
            (Some(own), None) => (own, true),
            (Some(own), Some(wanted)) if own.length() == wanted.length() => (own, true),
            (_, Some(wanted)) => (wanted, false),
            (None, None) => (self.fullest_grid(), false),
        }
    }

    fn all(&self) -> impl Iterator<Item = f64> {
        self.each.iter().flatten().copied()
    }

    fn gaps(&self) -> Vec<f64> {
        self.each.iter().flat_map(|times| times.windows(2).map(|pair| pair[1] - pair[0])).collect()
    }

    fn last(&self) -> f64 {
        self.all().fold(f64::MIN, f64::max)
    }

    /// The share of the steps that have a time, the share of the times that have a step to themselves, and the steps
    /// of the longest series.
    fn fit(&self, grid: &Grid) -> (f64, f64, f64) {
        let (mut taken, mut total, mut longest) = (0.0, 0.0, 0.0_f64);
        for times in &self.each {
            let mut steps: Vec<i64> = times.iter().map(|&time| grid.step_of(time)).collect();
            steps.dedup();
            let span = (steps[steps.len() - 1] - steps[0] + 1) as f64;
            (taken, total, longest) = (taken + steps.len() as f64, total + span, longest.max(span));
        }
        (taken / total, taken / self.all().count() as f64, longest)
    }

    fn own_grid(&self) -> Option<Grid> {
        let (gaps, last) = (self.gaps(), self.last());
        let usual = quantile(gaps.clone(), 0.4);
        let is_near = |gap: f64, length: f64| (gap / length - 1.0).abs() <= TOLERANCE;
        let alike: Vec<f64> = gaps.iter().copied().filter(|&gap| is_near(gap, usual)).collect();
        let average = alike.iter().sum::<f64>() / alike.len() as f64;
        let centred = |origin, length: f64| Grid {
            clock: self.clock,
            frequency: Frequency::Even { origin, length },
            slack: length / 2.0,
        };
        let months = (average * 12.0 / YEAR).round();
        let is_four_weekly = alike.iter().all(|&gap| (gap / WEEK).fract() == 0.0) && alike.len() > 1;
        let grid = match ROUND_SECONDS.into_iter().find(|&round| is_near(average, round)) {
            // Rounded fractions, such as years in twelfths, are even only on average.
            _ if self.clock != Clock::Dates => centred(last, rounded(average, 9)),
            _ if months >= 1.0 && is_near(average, months * YEAR / 12.0) && !is_four_weekly => {
                self.months(months as u32)
            }
            Some(DAY) if self.skips_weekends() => self.aligned(StepLength::Workday),
            Some(DAY) => self.aligned(StepLength::Day),
            _ if average > 1.5 * DAY && is_near(average, (average / DAY).round() * DAY) => {
                centred(Frequency::DAYS.period_at(last + self.slack()).seconds(), (average / DAY).round() * DAY)
            }
            Some(round) if ((last / round).round() - last / round).abs() < TOLERANCE => centred(0.0, round),
            round => centred(last, round.unwrap_or(rounded(usual, 6))),
        };
        let (full, apart, longest) = self.fit(&grid);
        let keeps_pace = 2 * alike.len() >= gaps.len() && full >= 0.5 && apart >= 0.95;
        (keeps_pace && grid.frequency.is_valid() && longest <= MAX_STEPS as f64).then_some(grid)
    }

    fn skips_weekends(&self) -> bool {
        let slack = self.slack();
        self.all().count() >= 10
            && self.all().all(|time| !Instant::from_seconds(time + slack).is_some_and(Instant::is_weekend))
    }

    /// Midnights in London are an hour early in summer, when they are given in UTC.
    fn slack(&self) -> f64 {
        let is_at = |time: f64, hour: f64| time.rem_euclid(DAY) == hour * HOUR;
        let changes =
            self.all().all(|time| is_at(time, 0.0) || is_at(time, 23.0)) && self.all().any(|time| is_at(time, 0.0));
        if changes { HOUR } else { 0.0 }
    }

    /// On the day of the month that the times keep to. If they are all late in the month, that is its last.
    fn months(&self, every: u32) -> Grid {
        let slack = self.slack();
        let days = self.all().filter_map(|time| Some(Instant::from_seconds(time + slack)?.civil().day()));
        let day = match days.fold((31, 1), |(first, last), day| (day.min(first), day.max(last))) {
            (26.., 31) => 31,
            (28.., last) => last,
            (first, _) => first,
        };
        let phase = Frequency::MONTHS.period_at(self.last() + slack).index as u32 % every;
        Grid { clock: self.clock, frequency: Frequency::Months { every, phase, day }, slack }
    }

    /// Steps that start where the calendar's do. Weeks start on Monday.
    fn aligned(&self, length: StepLength) -> Grid {
        let frequency = match length {
            StepLength::Second => Frequency::even(1.0),
            StepLength::Minute => Frequency::even(MINUTE),
            StepLength::QuarterHour => Frequency::even(15.0 * MINUTE),
            StepLength::Hour => Frequency::even(HOUR),
            StepLength::Day => Frequency::DAYS,
            StepLength::Workday => Frequency::Workdays,
            StepLength::Week => Frequency::WEEKS,
            StepLength::Month => Frequency::MONTHS,
            StepLength::Quarter => Frequency::QUARTERS,
            StepLength::Year => Frequency::YEARS,
        };
        let grid = Grid { clock: self.clock, frequency, slack: 0.0 };
        Grid { slack: if grid.length() >= DAY { self.slack() } else { 0.0 }, ..grid }
    }

    /// Of the steps that are neither too few nor too many, the shortest of which most have a time, or else the fullest.
    fn fullest_grid(&self) -> Grid {
        let span = self.last() - self.all().fold(f64::MAX, f64::min);
        let choices: Vec<Grid> = match self.clock {
            Clock::Dates => {
                let suits = |&&own: &&StepLength| match own {
                    StepLength::Day => !self.skips_weekends(),
                    StepLength::Workday => self.skips_weekends(),
                    _ => true,
                };
                StepLength::ALL.iter().filter(suits).map(|&length| self.aligned(length)).collect()
            }
            clock => {
                let power = libm::exp10(libm::log10(span.clamp(1e-100, 1e100) / MAX_RESAMPLED as f64).floor());
                let lengths = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5].into_iter().flat_map(|ten| [ten, 2.0 * ten, 5.0 * ten]);
                let even = |length: f64| Frequency::even(rounded(length * power, 3));
                lengths.map(|length| Grid { clock, frequency: even(length), slack: length * power * 1e-9 }).collect()
            }
        };
        let usable = choices.iter().filter_map(|grid| {
            let (full, _, longest) = self.fit(grid);
            (longest <= MAX_RESAMPLED as f64 && (full * longest).round() >= MIN_STEPS as f64)
                .then_some((grid, full.min(FULL_ENOUGH)))
        });
        *usable.rev().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(&choices[choices.len() - 1], |(grid, _)| grid)
    }
}
