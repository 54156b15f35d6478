//! Choosing ARIMA's orders: differences by tests, and the rest step by step (Hyndman and Khandakar, 2008).

use super::{Arima, LagPolynomial};
use crate::minimise::least_squares;
use crate::numbers::{aicc, autocorrelation, centred_mean, differences, mean, minus, profile, variance};
use crate::numbers::{without_line, without_profile};

/// p, q, P, Q, and 1 for a constant.
type Orders = [usize; 5];

const MAX_OF_A_KIND: usize = 5;
const MAX_TERMS: usize = 6;
const MAX_TRIED: usize = 40;
/// From this share of what varies around the trend, a season is differenced.
const STRONG_SEASON: f64 = 0.64;
/// The KPSS statistic that a level series passes 5% of the time.
const KPSS_CRITICAL_VALUE: f64 = 0.463;
/// Keeps the factors off the unit circle.
const MAX_PARTIAL: f64 = 0.995;

struct OrderSearch {
    lags: Vec<usize>,
    period: usize,
    differenced: Vec<f64>,
}

impl Arima {
    /// A `period` of 1 means no season.
    pub(crate) fn fit(values: &[f64], period: usize) -> Self {
        let search = OrderSearch::new(values, period);
        let seasonal = usize::from(period > 1);
        let constant = usize::from(search.lags.len() < 2);
        let is_allowed = |&[p, q, big_p, big_q, own]: &Orders| {
            let has_constant = if search.lags.is_empty() { own == 1 } else { own <= constant };
            p.max(q) <= MAX_OF_A_KIND
                && big_p.max(big_q) <= seasonal
                && p + q + big_p + big_q <= MAX_TERMS
                && has_constant
        };
        let mut tried = vec![[0, 0, 0, 0, constant]];
        let (mut best, mut lowest) = search.fit(tried[0]);
        let mut waiting =
            vec![[2, 2, 0, seasonal, constant], [1, 0, seasonal, 0, constant], [0, 1, 0, seasonal, constant]];
        waiting.splice(0..0, neighbours(tried[0]).into_iter().filter(|orders| orders[4] != constant));
        let (mut leader, mut explored) = (tried[0], None);
        while tried.len() < MAX_TRIED {
            // The starts are all tried. After them, the search moves on from the first neighbour that is better.
            if explored != Some(leader) && (waiting.is_empty() || explored.is_some()) {
                (waiting, explored) = (neighbours(leader), Some(leader));
            }
            let Some(orders) = waiting.pop() else { break };
            if is_allowed(&orders) && !tried.contains(&orders) {
                tried.push(orders);
                let (model, criterion) = search.fit(orders);
                if criterion < lowest {
                    (best, lowest, leader) = (model, criterion, orders);
                }
            }
        }
        best
    }
}

/// The simpler ones come last.
fn neighbours(orders: Orders) -> Vec<Orders> {
    let moves: [&[usize]; 7] = [&[0, 1], &[2, 3], &[0], &[1], &[2], &[3], &[4]];
    let moved = |(places, by): (&[usize], isize)| {
        let mut moved = orders;
        for &place in places {
            moved[place] = moved[place].checked_add_signed(by)?;
        }
        Some(moved)
    };
    [1, -1].into_iter().flat_map(|by| moves.map(|places| (places, by))).filter_map(moved).collect()
}

impl OrderSearch {
    fn new(values: &[f64], period: usize) -> Self {
        let (mut lags, mut differenced) = (Vec::new(), values.to_vec());
        if period > 1 && season_strength(values, period) > STRONG_SEASON {
            lags.push(period);
            differenced = differences(values, period);
        }
        while lags.len() < 2 && differenced.len() > 4 && kpss(&differenced) > KPSS_CRITICAL_VALUE {
            lags.push(1);
            differenced = differences(&differenced, 1);
        }
        Self { lags, period, differenced }
    }

    /// The model and its AICc.
    fn fit(&self, [p, q, big_p, big_q, constant]: Orders) -> (Arima, f64) {
        let centre = (if constant == 1 { mean(&self.differenced) } else { 0.0 }, 0.0);
        let centred = without_line(&self.differenced, centre);
        let model_at = |point: &[f64]| {
            let mut partials = point.iter().map(|free| MAX_PARTIAL * free / (1.0 + free * free).sqrt());
            let mut factor = |stride, order| LagPolynomial::from_partials(stride, partials.by_ref().take(order));
            let autoregressive = vec![factor(1, p), factor(self.period, big_p)];
            let moving_average = vec![factor(1, q), factor(self.period, big_q)];
            Arima { lags: Vec::new(), centre, autoregressive, moving_average, variance: 0.0, spec: String::new() }
        };
        let (terms, count) = (p + q + big_p + big_q, centred.len());
        let (point, squared_error) = least_squares(vec![0.0; terms], &|point| {
            let mut innovations = centred.clone();
            model_at(point).residuals(&mut innovations);
            innovations
        });

        let d = self.lags.iter().filter(|&&lag| lag == 1).count();
        let mut form = format!("({p},{d},{q})");
        if self.period > 1 {
            form += &format!("({big_p},{},{big_q})[{}]", self.lags.len() - d, self.period);
        }
        if constant == 1 && !self.lags.is_empty() {
            form += " with drift";
        }
        let variance = squared_error / count.saturating_sub(terms + constant).max(1) as f64;
        let model = Arima { lags: self.lags.clone(), variance, spec: form, ..model_at(&point) };
        (model, aicc(squared_error, count, terms + constant))
    }
}

fn season_strength(values: &[f64], period: usize) -> f64 {
    let detrended = minus(values, &centred_mean(values, period));
    1.0 - variance(&without_profile(&detrended, &profile(values, period))) / variance(&detrended)
}

/// The statistic of Kwiatkowski, Phillips, Schmidt and Shin (1992): large if the series has no fixed level.
fn kpss(values: &[f64]) -> f64 {
    let (count, level) = (values.len() as f64, mean(values));
    let lags = (3.0 * count.sqrt() / 13.0) as usize;
    let acf = autocorrelation(values, lags).into_iter().enumerate().skip(1);
    let memory: f64 = acf.map(|(lag, acf)| 2.0 * acf * (1.0 - lag as f64 / (lags + 1) as f64)).sum();
    let (_, strayed) = values.iter().fold((0.0, 0.0), |(sum, squares): (f64, f64), value| {
        let sum = sum + value - level;
        (sum, squares + sum * sum)
    });
    strayed / (count * count * (variance(values) * (1.0 + memory) + 1e-18))
}
