//! Gaussian mixtures by expectation-maximisation (Dempster, Laird and Rubin, 1977), started from k-means.

mod moments;

use kindling_numeric::linalg::{add_times, dot, invert_lower};
use kindling_numeric::packed;
use kindling_recipe::tasks::cluster::Covariance;
use kindling_recipe::words::count;
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use self::moments::{GaussianMoments, singular_columns};
use super::{AssignmentRule, Centroids, ClusterFit, Clustering, Observer, Run};
use crate::fitted::within_memory;
use crate::layer::Terms;
use crate::{Row, Rows};

/// Covariances are full up to this many columns unless the settings say otherwise, and never beyond the second number.
const FULL_WIDTHS: [usize; 2] = [50, 300];
/// A run has converged when a row's log-likelihood gains less than this on average.
const TOLERANCE: f64 = 1e-4;
/// A row counts for nothing in a cluster in which it is less likely than this.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Mixture {
    #[serde(rename = "gaussians")]
    pub gaussians: Vec<Gaussian>,
    /// The columns in which some cluster has no spread but what the smoothing gives it.
    #[serde(rename = "flat")]
    pub singular: Vec<u32>,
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
    pub(super) fn mix(&mut self, rows: Rows, k: usize, observe: Observer) -> Result<ClusterFit> {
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
        let (start, mut clusters) = self.k_means(rows, k, &mut |_, _| {});
        let empty = vec![GaussianMoments::new(width, full); start.clustering.centroids.count()];
        let (mut moments, mut overall) = (empty.clone(), GaussianMoments::new(width, false));
        for (row, &cluster) in rows.iter().zip(&clusters) {
            moments[cluster as usize].add(row, 1.0);
            overall.add(row, 1.0);
        }
        let variances: Vec<f64> = (0..width).map(|column| overall.covariance(column, column).max(1e-30)).collect();
        let ridges: Vec<f64> = variances.iter().map(|variance| self.settings.regularization * variance).collect();

        let (mut iterations, mut before) = (0, f64::MIN);
        loop {
            let means = moments.iter().flat_map(|cluster| (0..width).map(|column| cluster.mean(column) as f32));
            let (centroids, mixture) = (Centroids::new(width, means.collect()), Mixture::new(&moments, &ridges, size));
            let (mut e_step, mut likelihood) = (EStep::new(&mixture), 0.0);
            moments.clone_from(&empty);
            for (row, cluster) in rows.iter().zip(&mut clusters) {
                likelihood += e_step.weigh(row);
                *cluster = e_step.likeliest().0;
                let shares =
                    moments.iter_mut().zip(&e_step.probabilities).filter(|(_, probability)| **probability > NEGLIGIBLE);
                shares.for_each(|(cluster, &probability)| cluster.add(row, probability));
            }
            observe(&centroids, &clusters);
            let converged = (likelihood - before).abs() < TOLERANCE * size;
            if converged || iterations == self.settings.iterations {
                let mixture = Mixture { singular: singular_columns(&moments, &variances), ..mixture };
                let each = 1 + width + if full { width * (width + 1) / 2 } else { width };
                let loss = (each as f64 * moments.len() as f64 - 1.0) * libm::log(size) - 2.0 * likelihood;
                return Ok(ClusterFit {
                    clustering: Clustering { centroids, rule: AssignmentRule::Mixture(mixture) },
                    loss,
                    iterations,
                    converged,
                });
            }
            (iterations, before) = (iterations + 1, likelihood);
        }
    }
}

impl Mixture {
    fn new(moments: &[GaussianMoments], ridges: &[f64], rows: f64) -> Self {
        let width = ridges.len();
        let gaussian = |cluster: &GaussianMoments| {
            let lower = cluster.factor(ridges);
            let pivots = cluster.pivots(&lower);
            let log_spread: f64 = pivots.iter().map(|pivot| libm::log(pivot * std::f64::consts::TAU.sqrt())).sum();
            let whitener = if cluster.is_full() {
                invert_lower(&lower, width)
            } else {
                pivots.iter().map(|p| p.recip()).collect()
            };
            let mut offset = vec![0.0; width];
            (0..width).for_each(|column| whiten(&whitener, column, -cluster.mean(column), &mut offset));
            Gaussian { log_peak: libm::log(cluster.weight / rows) - log_spread, whitener, offset }
        };
        Self { gaussians: moments.iter().map(gaussian).collect(), singular: Vec::new() }
    }

    pub(super) fn probabilities(&self, row: Row) -> Vec<f64> {
        let mut e_step = EStep::new(self);
        e_step.weigh(row);
        e_step.probabilities
    }

    /// Each row's likeliest cluster, with its probability.
    pub(super) fn likeliest(&self, rows: Rows) -> impl Iterator<Item = (u32, f32)> {
        let mut e_step = EStep::new(self);
        rows.iter().map(move |row| {
            e_step.weigh(row);
            e_step.likeliest()
        })
    }

    pub(super) fn is_valid(&self, clusters: usize, width: usize) -> bool {
        let is_valid = |Gaussian { log_peak, whitener, offset }: &Gaussian| {
            let has_shape = whitener.len() == width || Some(whitener.len()) == width.checked_mul(width);
            has_shape && offset.len() == width && whitener.iter().chain(offset).chain([log_peak]).all(|n| n.is_finite())
        };
        self.gaussians.len() == clusters && self.gaussians.iter().all(is_valid)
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

/// Room for working out how likely each cluster is, row after row.
struct EStep<'a> {
    gaussians: &'a [Gaussian],
    /// For each cluster, the squared length of its offset: how far out a row of zeros lies.
    at_zero: Vec<f64>,
    whitened: Vec<f64>,
    probabilities: Vec<f64>,
}

impl<'a> EStep<'a> {
    fn new(Mixture { gaussians, .. }: &'a Mixture) -> Self {
        let at_zero = gaussians.iter().map(|gaussian| dot(&gaussian.offset, &gaussian.offset)).collect();
        Self { gaussians, at_zero, whitened: Vec::new(), probabilities: vec![0.0; gaussians.len()] }
    }

    /// Sets the probabilities, and gives the row's log-likelihood.
    fn weigh(&mut self, row: Row) -> f64 {
        for ((gaussian, at_zero), probability) in self.gaussians.iter().zip(&self.at_zero).zip(&mut self.probabilities)
        {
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
            *probability = (log_peak - square / 2.0).max(f64::MIN);
        }
        let peak = self.probabilities.iter().copied().fold(f64::MIN, f64::max);
        self.probabilities.iter_mut().for_each(|probability| *probability = libm::exp(*probability - peak));
        let total: f64 = self.probabilities.iter().sum();
        self.probabilities.iter_mut().for_each(|probability| *probability /= total);
        peak + libm::log(total)
    }

    fn likeliest(&self) -> (u32, f32) {
        let likeliest = (0..).zip(&self.probabilities).max_by(|a, b| a.1.total_cmp(b.1));
        likeliest.map_or((0, 0.0), |(cluster, &probability)| (cluster, probability as f32))
    }
}
