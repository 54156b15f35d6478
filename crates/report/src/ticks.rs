//! Where an axis starts and ends, and the round values that it names.

use kindling_recipe::report::Scale;
use kindling_recipe::words::count;
use kindling_time::{DAY, Frequency, HOUR, Instant, Period, date_text};

use crate::svg::share_of;

const MAX_TICKS: usize = 40;
const MONTH: f64 = 30.44 * DAY;
/// In seconds, up to two weeks.
const CLOCK_STEPS: [f64; 14] = [
    1.0,
    5.0,
    15.0,
    60.0,
    300.0,
    900.0,
    HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
    DAY,
    2.0 * DAY,
    7.0 * DAY,
    14.0 * DAY,
];

type Ticks = Vec<(f64, String)>;

pub(crate) struct Ruler {
    ends: [f64; 2],
    is_log: bool,
    pub ticks: Ticks,
}

impl Ruler {
    /// One that spans `extent` in about `steps` steps.
    pub fn new(scale: &Scale, extent: [f64; 2], steps: usize) -> Self {
        let ([low, high], steps) = (extent, steps.max(1) as f64);
        let even = |(ends, ticks)| Self { ends, is_log: false, ticks };
        match scale {
            Scale::Labels(labels) => {
                let ticks = labels.iter().enumerate().map(|(place, label)| (place as f64, label.clone()));
                even(([-0.5, labels.len() as f64 - 0.5], ticks.collect()))
            }
            Scale::Time => even((extent, times(extent, (high - low) / steps))),
            Scale::Log if low > 0.0 => {
                let ends = [libm::log10(low).floor(), libm::log10(high).ceil()];
                let powers = multiples(ends, ((ends[1] - ends[0]) / steps).ceil().max(1.0));
                let tick = |power| (libm::exp10(power), spell(libm::exp10(power), libm::exp10(power)));
                Self { ends, is_log: true, ticks: powers.into_iter().map(tick).collect() }
            }
            _ => even(numbers(extent, steps, *scale == Scale::Share)),
        }
    }

    /// From 0 at its start to 1 at its end.
    pub fn along(&self, value: f64) -> f64 {
        share_of(if self.is_log { libm::log10(value) } else { value }, self.ends).clamp(0.0, 1.0)
    }
}

fn numbers([low, high]: [f64; 2], steps: f64, is_share: bool) -> ([f64; 2], Ticks) {
    let size = low.abs().max(high.abs());
    let margin = if high - low > size * 1e-12 {
        0.0
    } else if size > 0.0 {
        size / 10.0
    } else {
        1.0
    };
    let [low, high] =
        if is_share && margin > 0.0 { [low.min(0.0), high.max(1.0)] } else { [low - margin, high + margin] };
    let step = round_step(high / steps - low / steps);
    // A value that overshoots a tick by a rounding error does not get a step of its own.
    let ends = [(low / step + 1e-6).floor() * step, (high / step - 1e-6).ceil() * step];
    let label = |value: f64| if is_share { spell(value * 100.0, step * 100.0) + "%" } else { spell(value, step) };
    (ends, multiples(ends, step).into_iter().map(|value| (value, label(value))).collect())
}

/// The nearest of 1, 2 and 5 times a power of ten.
fn round_step(rough: f64) -> f64 {
    let power = libm::exp10(libm::log10(rough).floor());
    power
        * [(1.5, 1.0), (3.0, 2.0), (7.0, 5.0)].iter().find(|(below, _)| rough / power < *below).map_or(10.0, |at| at.1)
}

fn multiples([low, high]: [f64; 2], step: f64) -> Vec<f64> {
    let first = (low / step - 1e-6).ceil();
    (0..MAX_TICKS).map(|at| (first + at as f64) * step).take_while(|&value| value <= high + step * 1e-6).collect()
}

/// With as many digits as tell it from the next tick.
fn spell(value: f64, step: f64) -> String {
    let digits = |step: f64| (-libm::log10(step) - 1e-6).ceil().clamp(0.0, 12.0) as usize;
    let (size, sign) = (value.abs(), if value < 0.0 { "-" } else { "" });
    match size {
        0.0 => "0".into(),
        _ if !(1e-4..1e15).contains(&size) => {
            format!("{value:.*e}", digits(step / libm::exp10((libm::log10(size) + 1e-9).floor())))
        }
        1e9.. if step >= 1e8 => format!("{:.*}B", digits(step / 1e9), value / 1e9),
        1e6.. if step >= 1e5 => format!("{:.*}M", digits(step / 1e6), value / 1e6),
        1e4..1e6 if step >= 1e4 => format!("{:.0}K", value / 1e3),
        // A page's wasm counts in 32 bits.
        1e3..4e9 if step >= 1.0 => format!("{sign}{}", count(size.round() as usize)),
        _ => format!("{value:.*}", digits(step)),
    }
}

fn times(extent: [f64; 2], rough: f64) -> Ticks {
    let Some(&step) = CLOCK_STEPS.iter().find(|&&step| step >= rough) else {
        return months(extent, rough / MONTH);
    };
    let label = |seconds: f64| {
        let text = date_text(seconds);
        match text.split_once('T') {
            Some((_, clock)) if step < 60.0 => clock.into(),
            Some((_, clock)) => clock.chars().take("12:00".len()).collect(),
            None => text,
        }
    };
    multiples(extent, step).into_iter().map(|seconds| (seconds, label(seconds))).collect()
}

/// The first days of months, or of years.
fn months([low, high]: [f64; 2], rough: f64) -> Ticks {
    let years = round_step(rough / 12.0).clamp(1.0, 2000.0) as u32;
    let step = [1, 2, 3, 6].into_iter().find(|&step| f64::from(step) >= rough).unwrap_or(12 * years);
    let frequency = Frequency::months(step);
    let starts =
        (frequency.period_at(low).index..).take(MAX_TICKS).filter_map(|index| Period { frequency, index }.instant());
    let tick = |start: Instant| {
        let (year, month) = (start.civil().year(), start.civil().month());
        (start.seconds(), if step < 12 { format!("{year}-{month:02}") } else { year.to_string() })
    };
    starts.filter(|start| (low..=high).contains(&start.seconds())).map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, extent: [f64; 2]) -> String {
        Ruler::new(&scale, extent, 4).ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_cover_the_values() {
        assert_eq!(labels(Scale::Linear, [0.13, 0.87]), "0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(labels(Scale::Linear, [-1200.0, 2600.0]), "-2,000 -1,000 0 1,000 2,000 3,000");
        assert_eq!(labels(Scale::Linear, [0.0, 1.9e6]), "0 500K 1.0M 1.5M 2.0M");
        assert_eq!(labels(Scale::Share, [0.0, 1.0]), "0% 20% 40% 60% 80% 100%");
        assert_eq!(labels(Scale::Log, [2e-5, 0.03]), "1e-5 0.0001 0.001 0.01 0.1");
        assert_eq!(labels(Scale::Linear, [5.0, 5.0]), "4.4 4.6 4.8 5.0 5.2 5.4 5.6");
    }

    #[test]
    fn times_fall_on_the_calendar() {
        let new_year = 1_704_067_200.0;
        assert_eq!(labels(Scale::Time, [new_year, new_year + DAY]), "2024-01-01 06:00 12:00 18:00 2024-01-02");
        assert_eq!(labels(Scale::Time, [new_year + DAY, new_year + 330.0 * DAY]), "2024-04 2024-07 2024-10");
        assert_eq!(labels(Scale::Time, [-3e8, 9e8]), "1970 1980 1990");
    }
}
