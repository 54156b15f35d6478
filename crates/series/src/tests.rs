use std::f64::consts::TAU;

use kindling_numeric::random::seeded;
use kindling_recipe::tasks::forecast::{Fill, ForecastMethod, Transform};
use rand::RngExt;

use crate::arima::Arima;
use crate::ets::Ets;
use crate::methods::Forecaster;
use crate::numbers::{autocorrelation, mean, minus, rolling_mean};
use crate::{Backtest, Backtester, Forecast, MIN_STEPS, Seasonality, SeriesComponents, fill};

/// Nearly normal, with a variance of 1.
fn noise(steps: usize, seed: u64) -> Vec<f64> {
    let mut random = seeded(seed);
    (0..steps).map(|_| (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0).collect()
}

/// Each value is `keeps` of the last, and noise.
fn ar1_process(steps: usize, keeps: f64, seed: u64) -> Vec<f64> {
    let mut values = noise(steps, seed);
    (1..steps).for_each(|at| values[at] += keeps * values[at - 1]);
    values
}

fn wave(at: usize, season: f64) -> f64 {
    libm::sin(TAU * at as f64 / season)
}

fn with_noise(steps: usize, seed: u64, value: impl Fn(usize, f64) -> f64) -> Vec<f64> {
    noise(steps, seed).into_iter().enumerate().map(|(at, noise)| value(at, noise)).collect()
}

fn backtester<'a>(values: &'a [f64], likely: &[f64], horizon: usize) -> Backtester<'a> {
    Backtester {
        values,
        filled: &[],
        seasonality: Seasonality::find(values, likely),
        calendar: Vec::new(),
        horizon,
        max_horizon: horizon,
    }
}

fn forecast(values: &[f64], likely: &[f64], horizon: usize) -> Forecast {
    let backtester = backtester(values, likely, horizon);
    let pairs = backtester
        .transforms(None)
        .into_iter()
        .flat_map(|scale| ForecastMethod::ALL.iter().map(move |&own| (own, scale)));
    let trials: Vec<Backtest> = pairs.filter_map(|(method, scale)| backtester.backtest(method, scale)).collect();
    backtester.select(&trials, None, true).unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    mean(&minus(a, b).into_iter().map(f64::abs).collect::<Vec<_>>())
}

#[test]
fn sums_have_their_known_answers() {
    assert_eq!(rolling_mean(&[1.0, 2.0, 6.0, 4.0], 2), [1.5, 4.0, 5.0]);
    assert_eq!(autocorrelation(&[1.0, 2.0, 3.0, 4.0, 5.0], 2), [1.0, 0.4, -0.1]);
}

#[test]
fn gaps_are_filled_in_each_way() {
    let gappy = [f64::NAN, 0.0, f64::NAN, 4.0, f64::NAN, 0.0];
    assert_eq!(fill(&gappy, Fill::Linear), [0.0, 0.0, 2.0, 4.0, 2.0, 0.0]);
    assert_eq!(fill(&gappy, Fill::Previous), [0.0, 0.0, 0.0, 4.0, 4.0, 0.0]);
    assert_eq!(fill(&gappy, Fill::Zero), [0.0, 0.0, 0.0, 4.0, 0.0, 0.0]);
    assert_eq!(fill(&gappy, Fill::Spline), [0.0, 0.0, 2.75, 4.0, 2.75, 0.0]);
}

#[test]
fn seasons_and_cycles_are_found_where_they_are_and_seldom_elsewhere() {
    let daily = with_noise(1200, 1, |at, noise| wave(at, 7.0) + wave(at, 365.25) + noise);
    assert_eq!(Seasonality::find(&daily, &[7.0, 365.25]), Seasonality { seasons: vec![7.0, 365.25], cycle: None });
    let unnamed = with_noise(200, 2, |at, noise| at as f64 + 5.0 * f64::from(at % 9 == 0) + noise);
    assert_eq!(Seasonality::find(&unnamed, &[]).seasons, [9.0]);
    let slow = Seasonality::find(&with_noise(900, 3, |at, noise| 3.0 * wave(at, 100.0) + noise), &[12.0]);
    assert!(slow.seasons.is_empty() && (slow.cycle.unwrap() - 100.0).abs() < 5.0, "{slow:?}");
    for keeps in [0.0, 1.0] {
        let is_fooled =
            |&seed: &u64| Seasonality::find(&ar1_process(120, keeps, seed), &[12.0]) != Seasonality::default();
        assert!((0..100).filter(is_fooled).count() <= 6);
    }
}

#[test]
fn the_parts_are_those_that_were_put_in() {
    let mut values =
        with_noise(840, 4, |at, noise| at as f64 / 50.0 + 3.0 * wave(at, 24.0) + 2.0 * wave(at, 168.0) + noise / 5.0);
    values[400] += 9.0;
    let parts = SeriesComponents::of(&values, &Seasonality::given(&values, &[168.0, 24.0]));
    let each = |part: &dyn Fn(usize) -> f64| (0..840).map(part).collect::<Vec<_>>();
    assert!(distance(&parts.trend, &each(&|at| at as f64 / 50.0)) < 0.15);
    assert!(distance(&parts.seasons[0], &each(&|at| 3.0 * wave(at, 24.0))) < 0.15);
    assert!(distance(&parts.seasons[1], &each(&|at| 2.0 * wave(at, 168.0))) < 0.2);
    let sum = each(&|at| parts.trend[at] + parts.seasons[0][at] + parts.seasons[1][at] + parts.remainder[at]);
    assert!(distance(&sum, &values) < 1e-12);
    assert_eq!(parts.outliers(), [400]);
}

#[test]
fn arima_and_smoothing_recover_a_process_and_its_spread() {
    let mut values = ar1_process(1000, 0.5, 5);
    values[999] = 4.0;
    let path = Arima::fit(&values, 1).forecast(&values, 3);
    assert!(distance(&path.point, &[2.0, 1.0, 0.5]) < 0.3, "{path:?}");
    assert!(distance(&path.deviation, &[1.0, 1.118, 1.146]) < 0.07, "{path:?}");
    let walk = ar1_process(1000, 1.0, 6);
    for path in [Arima::fit(&walk, 1).forecast(&walk, 9), Ets::fit(&walk, 1).forecast(&walk, 9)] {
        assert!((path.point[0] - walk[999]).abs() < 0.3 && (path.deviation[8] - 3.0).abs() < 0.5, "{path:?}");
    }
}

#[test]
fn every_method_but_the_naive_one_carries_on_a_trend_and_a_season() {
    for season in [12.0, 52.1775] {
        let signal = |at: usize| 50.0 + at as f64 / 10.0 + 8.0 * wave(at, season);
        let values = with_noise(400, 7, |at, noise| signal(at) + noise / 2.0);
        let (backtester, future) = (backtester(&values, &[season], 12), (400..412).map(signal).collect::<Vec<_>>());
        for &method in ForecastMethod::ALL {
            let error =
                distance(&backtester.backtest(method, Transform::None).unwrap().paths.pop().unwrap().point, &future);
            assert_eq!(error < 0.8, method != ForecastMethod::Naive, "{method:?}, season {season}: {error}");
        }
    }
}

#[test]
fn a_backtest_knows_nothing_after_its_origin() {
    let values = with_noise(150, 8, |at, noise| 20.0 + 4.0 * wave(at, 12.0) + noise);
    let honest = backtester(&values, &[12.0], 6);
    let (origins, _) = honest.origins();
    let changed: Vec<f64> = (0..150).map(|at| if at < origins[5] { values[at] } else { 2.0 * values[at] }).collect();
    let other = Backtester { values: &changed, ..backtester(&values, &[12.0], 6) };
    for &method in ForecastMethod::ALL {
        let [a, b] = [&honest, &other].map(|backtester| backtester.backtest(method, Transform::None).unwrap().paths);
        assert!((0..=5).all(|test| distance(&a[test].point, &b[test].point) < 1e-3), "{method:?}");
        assert!(distance(&a[9].point, &b[9].point) > 0.1, "{method:?}");
    }
    let filled = [origins[5] as u32 - 1];
    assert!(!Backtester { filled: &filled, ..honest }.origins().0.contains(&origins[5]));
}

#[test]
fn logarithms_are_used_where_swings_grow_with_the_level() {
    let growing = with_noise(120, 9, |at, noise| libm::exp(at as f64 / 40.0 + 0.3 * wave(at, 12.0) + noise / 30.0));
    assert_eq!(forecast(&growing, &[12.0], 12).transform, Transform::Log);
    let steady = with_noise(120, 9, |at, noise| 10.0 + at as f64 + 6.0 * wave(at, 12.0) + noise);
    assert_eq!(forecast(&steady, &[12.0], 12).transform, Transform::None);
}

#[test]
fn bands_hold_about_their_share_of_what_comes() {
    let (mut inside, mut total) = ([0.0; 2], 0.0);
    for seed in 0..90 {
        let rest = ar1_process(106, [0.0, 0.7, 1.0][seed as usize % 3], seed);
        let values: Vec<f64> = rest.iter().enumerate().map(|(at, rest)| rest + 3.0 * wave(at, 12.0)).collect();
        for (step, value) in forecast(&values[..100], &[12.0], 6).steps.iter().zip(&values[100..]) {
            inside[0] += f64::from((step[1]..=step[3]).contains(value));
            inside[1] += f64::from((step[0]..=step[4]).contains(value));
            total += 1.0;
        }
    }
    let [narrow, wide] = inside.map(|inside| inside / total);
    assert!((0.74..0.88).contains(&narrow) && (0.91..0.99).contains(&wide), "{narrow}, {wide}");
}

#[test]
fn awkward_series_get_finite_bands_in_order() {
    let shapes: [fn(usize, f64) -> f64; 7] = [
        |_, _| 5.0,
        |_, _| 0.0,
        |at, _| at as f64,
        |at, _| (at % 2) as f64,
        |_, noise| noise * 1e99,
        |_, noise| libm::exp(noise * 60.0),
        |_, noise| f64::from(noise > 1.5),
    ];
    for (place, shape) in shapes.into_iter().enumerate() {
        for steps in (MIN_STEPS..12).chain([24, 25, 27, 90]) {
            for likely in [&[][..], &[2.0], &[4.0, 12.0]] {
                let forecast = forecast(&with_noise(steps, 1, shape), likely, 30);
                let is_valid = |step: &[f64; 5]| step.is_sorted() && step.iter().all(|value| value.is_finite());
                assert!(
                    forecast.steps.iter().all(is_valid) && forecast.rmse.is_finite(),
                    "shape {place}, {steps} steps"
                );
            }
        }
    }
    let line: Vec<f64> = (0..20).map(f64::from).collect();
    assert!((forecast(&line, &[], 5).steps[4][2] - 24.0).abs() < 1e-6);
    assert_eq!(forecast(&[5.0; 20], &[], 1).steps, [[5.0; 5]]);
}
