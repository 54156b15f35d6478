//! The iterations of a run, kept so that they can be watched. They hold clusters and centroids, but no row's cells.

use kindling_features::cells::{every_row, sample};
use kindling_learn::cluster::Centroids;
use kindling_numeric::packed;
use kindling_recipe::report::{Block, Figure, Landmark};
use kindling_recipe::tasks::cluster::ClusterMethod;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::Table;
use kindling_task_common::unlabelled::PointEncoder;
use serde::{Deserialize, Serialize};

use super::{ClusterModel, Projection};

const SHOWN_ROWS: usize = 1000;
/// After this many steps only the latest is kept, as little happens by then.
const EARLY_STEPS: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Iteration {
    #[serde(rename = "number")]
    number: u32,
    /// On the projection.
    #[serde(rename = "centres")]
    centroids: Vec<[f32; 2]>,
    /// Of the rows that are shown.
    #[serde(rename = "groups", with = "packed")]
    clusters: Vec<u16>,
}

impl Iteration {
    pub(super) fn is_valid(&self, k: usize) -> bool {
        self.centroids.len() <= k && self.clusters.iter().all(|&cluster| usize::from(cluster) < k)
    }
}

pub(super) struct Recorder<'a> {
    encoder: &'a PointEncoder,
    projection: &'a Projection,
    shown: Vec<u32>,
    pub steps: Vec<Iteration>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(encoder: &'a PointEncoder, projection: &'a Projection, rows: usize) -> Self {
        Self { encoder, projection, shown: shown_rows(rows), steps: Vec::new() }
    }

    pub(super) fn note(&mut self, centroids: &Centroids, clusters: &[u32]) {
        let number = self.steps.last().map_or(0, |last| last.number + 1);
        let clusters = self.shown.iter().map(|&row| clusters[row as usize] as u16).collect();
        self.steps.truncate(EARLY_STEPS + 1);
        self.steps.push(Iteration {
            number,
            centroids: self.projection.place_centroids(self.encoder, centroids.iter()),
            clusters,
        });
    }
}

fn shown_rows(rows: usize) -> Vec<u32> {
    sample(&every_row(rows), SHOWN_ROWS)
}

/// The centroids at the last of these steps, with the ways that they came.
pub(super) fn landmarks(model: &ClusterModel, steps: &[Iteration]) -> Vec<Landmark> {
    let landmark = |(found, &place): (usize, &u32)| {
        let trail: Vec<[f32; 2]> = steps.iter().filter_map(|step| step.centroids.get(found).copied()).collect();
        let name = model.clusters[place as usize].name.clone();
        (!trail.is_empty()).then_some(Landmark { name, group: Some(place), trail })
    };
    model.places.iter().enumerate().filter_map(landmark).collect()
}

pub(super) fn answer(model: &ClusterModel, form: &Form, table: Option<&Table>) -> Result<Answer> {
    let table = table.filter(|table| table.rows() == model.rows as usize);
    let Some(table) = table else { bail!("The table has changed since this run. Train again to watch it.") };
    let at = (form.number("step").unwrap_or(0.0) as usize).min(model.steps.len() - 1);
    let (step, shown) = (&model.steps[at], shown_rows(table.rows()));
    ensure!(step.clusters.len() == shown.len(), "The steps do not fit the table. Train again to watch them.");
    let places = model.projection.place(&model.encoder, model.points(table, &shown)?.all());
    let mut map =
        model.projection.map(&model.encoder, &shown, &places, model.colours(step.clusters.iter().map(|&g| g.into())));
    map.landmarks = landmarks(model, &model.steps[..=at]);

    let before = &model.steps[at.saturating_sub(1)];
    let changed = step.clusters.iter().zip(&before.clusters).filter(|(now, then)| now != then).count();
    let changed = format!("{} of the {} shown changed group.", count(changed), plural(shown.len(), "row"));
    let (headline, detail) = match (model.method, step.number) {
        (ClusterMethod::Bisecting, 0) => ("Start".into(), "All the rows are one group.".into()),
        (ClusterMethod::Bisecting, cut) => {
            (format!("Cut {cut}"), format!("The group with the most spread is cut in two. {changed}"))
        }
        (ClusterMethod::KMeans, 0) => {
            ("Start".into(), "The centres are dropped, and each row joins the nearest.".into())
        }
        (ClusterMethod::Mixture, 0) => ("Start".into(), "The groups of k-means are the first guess.".into()),
        (method, number) => {
            let how =
                if method == ClusterMethod::KMeans { "moves to the middle of" } else { "moves and reshapes to fit" };
            (
                format!("Iteration {number}"),
                format!("Each centre {how} its rows, and each row chooses again. {changed}"),
            )
        }
    };
    let caption =
        format!("The large marks are the centres, with the ways that they came.{}", model.projection.caveat());
    let blocks = vec![Block::new("The centres on their way", caption, Figure::Map(Box::new(map))).wide()];
    Ok(Answer { headline, detail, blocks, remedy: None })
}
