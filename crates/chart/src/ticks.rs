//! Where an axis starts and ends, and the round values that it names.

use kindling_recipe::report::Scale;
use kindling_recipe::words::{count, isolated, number};
use kindling_time::{DAY, Frequency, HOUR, Instant, MINUTE, Period, WEEK, YEAR, date_text};

const MAX_TICKS: usize = 40;
/// Units of time up to a week, each with the multiples of it that make good steps.
const CLOCK_STEPS: [(f64, &[u8]); 5] = [
    (1.0, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2]),
    (WEEK, &[1, 2]),
];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The lowest and the highest of the values that are finite, or two zeros.
pub fn extent(values: &mut dyn Iterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let [low, high] = values.filter(|value| value.is_finite()).fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    if low <= high { [low, high] } else { [0.0; 2] }
}

/// How far along its extent a value lies, from 0 to 1. Halves keep the widest extent finite.
pub(crate) fn share_of(value: f64, [low, high]: [f64; 2]) -> f64 {
    if high > low { (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0) } else { 0.5 }
}

/// One value of an axis in full, as a tooltip has it.
pub(crate) fn spell_value(scale: &Scale, value: f64) -> String {
    match scale {
        Scale::Labels(labels) => {
            labels.get(value.round() as usize).map(|name| isolated(name).into()).unwrap_or_default()
        }
        Scale::Share => number(value * 100.0) + "%",
        Scale::Time => date_text(value.round()).replace('T', " "),
        Scale::Linear | Scale::Log => number(value),
    }
}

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

fn times([low, high]: [f64; 2], rough: f64) -> Ticks {
    let mut steps = CLOCK_STEPS.iter().flat_map(|(unit, times)| times.iter().map(move |&n| unit * f64::from(n)));
    let frequency = steps.find(|&step| step >= rough).map(Frequency::even).unwrap_or_else(|| {
        let months = [1, 2, 3, 6].into_iter().find(|&months| f64::from(months) * YEAR / 12.0 >= rough);
        Frequency::months(months.unwrap_or(12 * round_step(rough / YEAR).clamp(1.0, 2000.0) as u32))
    });
    let starts =
        (frequency.period_at(low).index..).take(MAX_TICKS).filter_map(|index| Period { frequency, index }.instant());
    let (step, mut last_year) = (frequency.length(), None);
    let tick = |start: Instant| {
        let time = start.civil();
        let (year, month, day) = (time.year(), MONTHS[time.month() as usize - 1], time.day());
        let label = match start.seconds() % DAY == 0.0 {
            _ if step >= YEAR => year.to_string(),
            _ if step > 2.0 * WEEK => format!("{month} {year}"),
            true if step < DAY || last_year.replace(year) == Some(year) => format!("{day} {month}"),
            true => format!("{day} {month} {year}"),
            false if step >= MINUTE => format!("{:02}:{:02}", time.hour(), time.minute()),
            false => format!("{:02}:{:02}:{:02}", time.hour(), time.minute(), time.second()),
        };
        (start.seconds(), label)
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
        assert_eq!(labels(Scale::Time, [new_year, new_year + DAY]), "1 Jan 06:00 12:00 18:00 2 Jan");
        assert_eq!(labels(Scale::Time, [new_year + 52.0, new_year + 70.0]), "00:00:55 00:01:00 00:01:05 00:01:10");
        assert_eq!(labels(Scale::Time, [new_year - DAY, new_year + 2.0 * DAY]), "31 Dec 2023 1 Jan 2024 2 Jan 3 Jan");
        assert_eq!(labels(Scale::Time, [new_year + DAY, new_year + 330.0 * DAY]), "Apr 2024 Jul 2024 Oct 2024");
        assert_eq!(labels(Scale::Time, [-3e8, 9e8]), "1970 1980 1990");
    }
}
