//! The saved model: it puts new rows into the clusters.

use kindling_features::checks::ensure_valid;
use kindling_learn::Features;
use kindling_learn::cluster::{Assignment, Clustering};
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Bars, Block, Colours, Figure, Report, Scale, Section};
use kindling_recipe::tasks::cluster::ClusterMethod;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, Task};
use kindling_runtime::{Answering, ModelView, Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::unlabelled::{PointEncoder, rounded};
use serde::{Deserialize, Serialize};

use super::{Iteration, Projection, tools};

/// The most clusters that a figure shows.
pub(super) const MAX_SHOWN: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ClusterModel {
    #[serde(rename = "method")]
    pub(super) method: ClusterMethod,
    #[serde(rename = "cosine")]
    pub cosine: bool,
    #[serde(rename = "rows")]
    pub(super) rows: u32,
    #[serde(rename = "encoder")]
    pub encoder: PointEncoder,
    #[serde(rename = "clustering")]
    pub clustering: Clustering,
    /// From the largest down.
    #[serde(rename = "groups")]
    pub clusters: Vec<ClusterDescription>,
    /// For each fitted cluster, its place among those.
    #[serde(rename = "places")]
    pub places: Vec<u32>,
    #[serde(rename = "plane")]
    pub(super) projection: Projection,
    #[serde(rename = "steps")]
    pub(super) steps: Vec<Iteration>,
    /// The largest number of clusters that was tried, or 0.
    #[serde(rename = "compared")]
    pub(super) compared: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ClusterDescription {
    #[serde(rename = "name")]
    pub name: String,
    /// "income well above average (82,000), mostly “married”".
    #[serde(rename = "description")]
    pub description: String,
}

impl ClusterModel {
    pub(super) fn points(&self, table: &Table, rows: &[u32]) -> Result<Features> {
        Ok(self.normalized(self.encoder.encode(table, rows)?))
    }

    fn normalized(&self, mut points: Features) -> Features {
        if self.cosine {
            points.normalize();
        }
        points
    }

    /// A fitted cluster, as the person knows it.
    pub(super) fn cluster(&self, found: u32) -> &ClusterDescription {
        &self.clusters[self.places[found as usize] as usize]
    }

    pub(super) fn distance(&self, square: f32) -> f64 {
        if self.cosine { f64::from(square) / 2.0 } else { f64::from(square).sqrt() }
    }

    pub(super) fn colours(&self, found: impl Iterator<Item = u32>) -> Colours {
        let clusters = self.clusters.iter().map(|cluster| cluster.name.clone()).collect();
        Colours {
            label: "Group".into(),
            groups: clusters,
            values: found.map(|at| self.places[at as usize] as f32).collect(),
        }
    }

    /// Each row's cluster in a column of this name, and how well it fits there.
    pub(super) fn tabulate(&self, name: &str, members: &[Assignment]) -> Result<Table> {
        let names = members.iter().map(|member| Some(self.cluster(member.cluster).name.as_str()));
        let (label, fits): (_, Vec<f64>) = match self.method {
            ClusterMethod::Mixture => {
                ("probability", members.iter().map(|member| rounded(member.probability.into())).collect())
            }
            _ => ("distance", members.iter().map(|member| rounded(self.distance(member.squared_distance))).collect()),
        };
        Table::new(vec![Column::from_texts(name, ColumnType::Category, names), Column::from_numbers(label, fits)])
    }

    /// In the order of `clusters`.
    pub(super) fn sizes(&self, members: &[Assignment]) -> Vec<usize> {
        let mut sizes = vec![0; self.clusters.len()];
        members.iter().for_each(|member| sizes[self.places[member.cluster as usize] as usize] += 1);
        sizes
    }

    pub(super) fn sizes_block(&self, sizes: &[usize]) -> Block {
        let bars =
            self.clusters.iter().zip(sizes).take(MAX_SHOWN).map(|(cluster, &rows)| (cluster.name.clone(), rows as f64));
        Block::new(
            "Sizes",
            "The rows in each group.",
            Figure::Bars(Bars { bars: bars.collect(), scale: Scale::Linear }),
        )
    }
}

impl Stored for ClusterModel {
    const KIND: &'static str = "grouper";
}

impl TaskModel for ClusterModel {
    fn view(&self) -> Option<ModelView<'_>> {
        let names = self.clusters.iter().map(|cluster| cluster.name.clone()).collect();
        let Self { encoder, clustering, cosine, places, .. } = self;
        Some(encoder.view(Answering::Cluster { space: &encoder.space, clustering, cosine: *cosine, names, places }))
    }

    fn validate(&self) -> Result<()> {
        self.encoder.validate()?;
        self.clustering.validate(self.encoder.width())?;
        self.projection.validate(self.encoder.width())?;
        let k = self.clustering.centroids().count();
        ensure_valid(
            self.clusters.len() == k && self.places.len() == k && self.places.iter().all(|&at| (at as usize) < k),
        )?;
        ensure_valid(!self.steps.is_empty() && self.steps.iter().all(|step| step.is_valid(k)))
    }

    fn card(&self) -> ModelCard {
        let fit =
            if self.method == ClusterMethod::Mixture { "how likely that is" } else { "its distance from the centre" };
        let scoring = format!("{} Each row gets its group, and {fit}.", self.encoder.needs());
        ModelCard::new(Task::Cluster, self.method.label(), self.rows as usize, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.encoder.expected()
    }

    fn scores_rows_alone(&self) -> bool {
        true
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let mut members = Vec::with_capacity(table.rows());
        let assign = |points: &Features| members.extend(self.clustering.assign(self.normalized(points.clone()).all()));
        let warnings = self.encoder.encode_all(table, assign)?;
        let sizes = self.sizes(&members);
        let used = sizes.iter().filter(|&&rows| rows > 0).count();
        let report = Report {
            verdict: format!("Put {} into {}", plural(table.rows(), "row"), plural(used, "group")),
            warnings,
            sections: vec![Section { title: "Groups".into(), blocks: vec![self.sizes_block(&sizes)] }],
            ..Report::default()
        };
        Ok((self.tabulate("prediction", &members)?, report))
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form, sources)
    }
}
