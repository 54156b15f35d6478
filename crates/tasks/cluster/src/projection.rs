//! The two dimensions in which the clusters are drawn.

use kindling_features::cells::{every_row, sample};
use kindling_features::checks::ensure_valid;
use kindling_learn::decompose::{Centring, Components};
use kindling_learn::{ColumnKind, Features, Rows};
use kindling_recipe::Result;
use kindling_recipe::report::{Colours, Map};
use kindling_recipe::tasks::reduce::SvdSolver;
use kindling_recipe::words::percent;
use kindling_task_common::unlabelled::{EncodedTable, PointEncoder};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

const SAMPLE_ROWS: usize = 2000;
/// With more coordinates than this, the randomised solver finds two directions sooner.
const WIDE: usize = 128;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Projection {
    /// One or two columns of numbers are drawn as they are.
    #[serde(rename = "own")]
    Own,
    #[serde(rename = "principal")]
    Principal(Components),
}

impl Projection {
    pub(super) fn fit(EncodedTable { encoder, points, .. }: &EncodedTable, cosine: bool) -> Result<Self> {
        if encoder.width() <= 2 && !cosine && encoder.terms().iter().all(|term| term.level.is_none()) {
            return Ok(Self::Own);
        }
        let sampled = sample(&every_row(points.rows()), SAMPLE_ROWS);
        let solver = if encoder.width() > WIDE { SvdSolver::Randomized } else { SvdSolver::Exact };
        Components::fit(points.select(&sampled), Centring::Mean, 2, solver, 0, &mut |_| {}).map(Self::Principal)
    }

    pub(super) fn place(&self, encoder: &PointEncoder, rows: Rows) -> Vec<[f32; 2]> {
        let pair = |values: &[f32]| [values[0], values.get(1).copied().unwrap_or(0.0)];
        match self {
            Self::Principal(components) => components.project(rows).chunks(components.count()).map(pair).collect(),
            Self::Own => {
                let terms = encoder.terms();
                let place = |row: kindling_learn::Row| {
                    let values = encoder.values(&(0..terms.len()).map(|axis| row.get(axis)).collect::<Vec<_>>());
                    let narrow = |value: f64| value.clamp(f32::MIN.into(), f32::MAX.into()) as f32;
                    pair(&terms.iter().map(|term| narrow(values[term.feature])).collect::<Vec<_>>())
                };
                rows.iter().map(place).collect()
            }
        }
    }

    pub(super) fn place_centroids<'a>(
        &self,
        encoder: &PointEncoder,
        centroids: impl Iterator<Item = &'a [f32]>,
    ) -> Vec<[f32; 2]> {
        let (cells, width): (Vec<f32>, _) = (centroids.flatten().copied().collect(), encoder.width());
        let cells =
            Array2::from_shape_fn((cells.len() / width, width), |(centroid, axis)| cells[centroid * width + axis]);
        let centroids = Features::dense(cells, vec![ColumnKind::Number; width]);
        centroids.map(|centroids| self.place(encoder, centroids.all())).unwrap_or_default()
    }

    /// These rows of the table at these places, coloured by their clusters.
    pub(super) fn map(&self, encoder: &PointEncoder, rows: &[u32], places: &[[f32; 2]], colours: Colours) -> Map {
        let axes = match self {
            Self::Own => {
                let mut names = encoder.terms().into_iter().map(|term| term.name);
                [(); 2].map(|()| names.next().unwrap_or_default())
            }
            Self::Principal(_) => Default::default(),
        };
        let [x, y] = [0, 1].map(|axis| places.iter().map(|place| place[axis]).collect());
        Map { axes, x, y, colours: Some(colours), rows: rows.iter().map(|&row| row as f32).collect(), ..Map::default() }
    }

    /// How far to trust the drawing, as a sentence with a space before it, or nothing.
    pub(super) fn caveat(&self) -> String {
        let Self::Principal(components) = self else { return String::new() };
        let shown = percent(components.shares().iter().sum());
        format!(" This flat view shows {shown} of the variation, so groups may seem to overlap more than they do.")
    }

    pub(super) fn validate(&self, width: usize) -> Result<()> {
        match self {
            Self::Own => ensure_valid(width <= 2),
            Self::Principal(components) => components.validate(width),
        }
    }
}
