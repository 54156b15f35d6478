//! Gaussian mixtures by expectation-maximisation (Dempster, Laird and Rubin, 1977), started from k-means.

mod moments;

use kindling_numeric::linalg::{add_times, dot, invert_lower};
use kindling_numeric::packed;
use kindling_recipe::tasks::cluster::Covariance;
use kindling_recipe::words::count;
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use self::moments::{Moments, flat_columns};
use super::{Centres, Clustering, Fit, Observer, Rule, Run};
use crate::fitted::within_memory;
use crate::layer::Terms;
use crate::{Row, Rows};

/// Covariances are full up to this many columns unless the settings say otherwise, and never beyond the second number.
const FULL_WIDTHS: [usize; 2] = [50, 300];
/// A run has settled when a row's log-likelihood gains less than this on average.
const TOLERANCE: f64 = 1e-4;
/// A row counts for nothing in a group in which it is less likely than this.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Mixture {
    #[serde(rename = "gaussians")]
    pub gaussians: Vec<Gaussian>,
    /// The columns in which some group has no spread but what the smoothing gives it.
    #[serde(rename = "flat")]
    pub flat: Vec<u32>,
}

/// With a covariance LLᵀ, the vector L⁻¹(x - mean) is standard normal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Gaussian {
    /// The logarithm of its weight times its density at the mean.
    #[serde(rename = "log_peak")]
    pub log_peak: f64,
    /// L⁻¹ column by column, or only its diagonal.
    #[serde(rename = "whitener", with = "packed")]
    pub whitener: Vec<f64>,
    /// -L⁻¹ mean.
    #[serde(rename = "offset", with = "packed")]
    pub offset: Vec<f64>,
}

impl Run<'_> {
    pub(super) fn mix(&mut self, rows: Rows, k: usize, observe: Observer) -> Result<Fit> {
        let (width, size) = (rows.features().columns(), rows.len() as f64);
        let full = match self.settings.covariance {
            Covariance::Automatic => width <= FULL_WIDTHS[0],
            chosen => chosen == Covariance::Full,
        };
        ensure!(
            !full || width <= FULL_WIDTHS[1],
            "Full covariances take up to {} columns, and there are {}. Set “Covariance” to diagonal, or add a PCA step.",
            count(FULL_WIDTHS[1]),
            count(width)
        );
        within_memory("So many groups", 24 * k as u64 * width as u64 * if full { width as u64 } else { 1 })?;
        let (start, mut groups) = self.k_means(rows, k, &mut |_, _| {});
        let empty = vec![Moments::new(width, full); start.clustering.centres.count()];
        let (mut moments, mut overall) = (empty.clone(), Moments::new(width, false));
        for (row, &group) in rows.iter().zip(&groups) {
            moments[group as usize].add(row, 1.0);
            overall.add(row, 1.0);
        }
        let variances: Vec<f64> = (0..width).map(|column| overall.covariance(column, column).max(1e-30)).collect();
        let ridges: Vec<f64> = variances.iter().map(|variance| self.settings.regularization * variance).collect();

        let (mut iterations, mut before) = (0, f64::MIN);
        loop {
            let means = moments.iter().flat_map(|group| (0..width).map(|column| group.mean(column) as f32));
            let (centres, mixture) = (Centres::new(width, means.collect()), Mixture::new(&moments, &ridges, size));
            let (mut judge, mut likelihood) = (Judge::new(&mixture), 0.0);
            moments.clone_from(&empty);
            for (row, group) in rows.iter().zip(&mut groups) {
                likelihood += judge.weigh(row);
                *group = judge.likeliest().0;
                let shares = moments.iter_mut().zip(&judge.chances).filter(|(_, chance)| **chance > NEGLIGIBLE);
                shares.for_each(|(group, &chance)| group.add(row, chance));
            }
            observe(&centres, &groups);
            let settled = (likelihood - before).abs() < TOLERANCE * size;
            if settled || iterations == self.settings.iterations {
                let mixture = Mixture { flat: flat_columns(&moments, &variances), ..mixture };
                let each = 1 + width + if full { width * (width + 1) / 2 } else { width };
                let loss = (each as f64 * moments.len() as f64 - 1.0) * libm::log(size) - 2.0 * likelihood;
                return Ok(Fit {
                    clustering: Clustering { centres, rule: Rule::Mixture(mixture) },
                    loss,
                    iterations,
                    settled,
                });
            }
            (iterations, before) = (iterations + 1, likelihood);
        }
    }
}

impl Mixture {
    fn new(moments: &[Moments], ridges: &[f64], rows: f64) -> Self {
        let width = ridges.len();
        let gaussian = |group: &Moments| {
            let lower = group.factor(ridges);
            let pivots = group.pivots(&lower);
            let log_spread: f64 = pivots.iter().map(|pivot| libm::log(pivot * std::f64::consts::TAU.sqrt())).sum();
            let whitener =
                if group.is_full() { invert_lower(&lower, width) } else { pivots.iter().map(|p| p.recip()).collect() };
            let mut offset = vec![0.0; width];
            (0..width).for_each(|column| whiten(&whitener, column, -group.mean(column), &mut offset));
            Gaussian { log_peak: libm::log(group.weight / rows) - log_spread, whitener, offset }
        };
        Self { gaussians: moments.iter().map(gaussian).collect(), flat: Vec::new() }
    }

    pub(super) fn chances(&self, row: Row) -> Vec<f64> {
        let mut judge = Judge::new(self);
        judge.weigh(row);
        judge.chances
    }

    /// Each row's likeliest group, with its probability.
    pub(super) fn likeliest(&self, rows: Rows) -> impl Iterator<Item = (u32, f32)> {
        let mut judge = Judge::new(self);
        rows.iter().map(move |row| {
            judge.weigh(row);
            judge.likeliest()
        })
    }

    pub(super) fn is_sound(&self, groups: usize, width: usize) -> bool {
        let is_sound = |Gaussian { log_peak, whitener, offset }: &Gaussian| {
            let has_shape = whitener.len() == width || Some(whitener.len()) == width.checked_mul(width);
            has_shape && offset.len() == width && whitener.iter().chain(offset).chain([log_peak]).all(|n| n.is_finite())
        };
        self.gaussians.len() == groups && self.gaussians.iter().all(is_sound)
    }
}

/// Adds one cell's part of L⁻¹x.
#[inline]
fn whiten(whitener: &[f64], column: usize, cell: f64, sums: &mut [f64]) {
    let width = sums.len();
    if whitener.len() == width {
        sums[column] += cell * whitener[column];
    } else if cell != 0.0 {
        add_times(&mut sums[column..], &whitener[column * width + column..][..width - column], cell);
    }
}

/// Room for working out how likely each group is, row after row.
struct Judge<'a> {
    gaussians: &'a [Gaussian],
    /// For each group, the squared length of its offset: how far out a row of zeros lies.
    at_zero: Vec<f64>,
    whitened: Vec<f64>,
    chances: Vec<f64>,
}

impl<'a> Judge<'a> {
    fn new(Mixture { gaussians, .. }: &'a Mixture) -> Self {
        let at_zero = gaussians.iter().map(|gaussian| dot(&gaussian.offset, &gaussian.offset)).collect();
        Self { gaussians, at_zero, whitened: Vec::new(), chances: vec![0.0; gaussians.len()] }
    }

    /// Sets the chances, and gives the row's log-likelihood.
    fn weigh(&mut self, row: Row) -> f64 {
        for ((gaussian, at_zero), chance) in self.gaussians.iter().zip(&self.at_zero).zip(&mut self.chances) {
            let Gaussian { log_peak, whitener, offset } = gaussian;
            let mut square = *at_zero;
            if whitener.len() == offset.len() {
                row.for_each(|column, cell| {
                    let step = f64::from(cell) * whitener[column];
                    square += step * (step + 2.0 * offset[column]);
                });
            } else {
                self.whitened.clone_from(offset);
                row.for_each(|column, cell| whiten(whitener, column, cell.into(), &mut self.whitened));
                square = dot(&self.whitened, &self.whitened);
            }
            *chance = (log_peak - square / 2.0).max(f64::MIN);
        }
        let peak = self.chances.iter().copied().fold(f64::MIN, f64::max);
        self.chances.iter_mut().for_each(|chance| *chance = libm::exp(*chance - peak));
        let total: f64 = self.chances.iter().sum();
        self.chances.iter_mut().for_each(|chance| *chance /= total);
        peak + libm::log(total)
    }

    fn likeliest(&self) -> (u32, f32) {
        let likeliest = (0..).zip(&self.chances).max_by(|a, b| a.1.total_cmp(b.1));
        likeliest.map_or((0, 0.0), |(group, &chance)| (group, chance as f32))
    }
}
