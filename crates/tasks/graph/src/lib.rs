//! Explore a network: one round of independent measures, and a last job that lays it out and describes it.

mod attributes;
mod drawing;
mod figures;
mod measures;
mod model;
mod predictions;
mod report;
mod source;
mod suggest;
mod tables;
#[cfg(test)]
mod tests;
mod tools;
mod warnings;

use kindling_features::checks::check_memory;
use kindling_graph::Graph;
use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::report::Block;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::graph::{GraphSettings, RowKind};
use kindling_recipe::words::plural;
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::items::{ItemTable, Items};

use self::attributes::Attributes;
use self::measures::{Job, JobResult, Measures};
use self::model::{GraphModel, NamedGraph};
use self::source::{EdgeList, GraphSource, Provenance};

pub const RUNNER: Runner = Runner::of::<GraphAnalysis>(ModelKind::of::<GraphModel>());

/// Over the graph, the measures and the result files.
const BYTES_AN_EDGE: u64 = 80;
const BYTES_A_NODE: u64 = 600;

#[derive(Default)]
pub(crate) struct GraphAnalysis {
    settings: GraphSettings,
    jobs: Vec<Job>,
    network: NamedGraph,
    attributes: Attributes,
    provenance: Provenance,
}

impl Analysis for GraphAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let (settings, rows): (GraphSettings, _) = (study.recipe.settings()?, study.table.rows());
        GraphSource::choose(&study.table, &settings)?;
        study.second.iter().try_for_each(|table| attributes::named(table, &settings).map(drop))?;
        check_room(0, rows)?;
        let jobs = Job::all(rows, study.second.is_some()).into_iter().map(Job::info).collect();
        Ok(Outline { rounds: vec![jobs], conclusion: JobInfo::new("Drawing the network", 6.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        Self::new(&study.table, study.second.as_ref(), study.recipe.settings()?)
    }

    fn work(&mut self, _: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        Ok(self.measure(self.jobs[job], watch))
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, watch: Watcher) -> Result<Outcome> {
        // No job follows, so the network can move into the model without a copy.
        let run = std::mem::take(self);
        let measures = Measures::new(&run, results.into_iter().flatten().collect());
        let nodes = tables::nodes(&run, &measures)?;
        let picture = drawing::draw(&run, &measures, &nodes, watch);
        let outcome = Outcome::new(report::write(&run, &measures, picture));
        tables::add(outcome, &run, &measures, nodes)?.with_model(GraphModel::new(run, measures))
    }
}

impl GraphAnalysis {
    fn new(table: &Table, nodes: Option<&Table>, settings: GraphSettings) -> Result<Self> {
        let EdgeList { mut ids, edges, names, words, mut provenance } =
            GraphSource::choose(table, &settings)?.read(&settings)?;
        check_room(ids.len(), edges.ends.len())?;
        let attributes =
            nodes.map(|nodes| Attributes::read(nodes, &mut ids, &settings)).transpose()?.unwrap_or_default();
        check_room(ids.len(), edges.ends.len())?;
        let graph = Graph::new(ids.len(), &edges);
        provenance.repeats = edges.ends.len() - graph.edges();
        let listing = attributes.names.as_ref().or(names.as_ref());
        let listing = listing.map(|table| ItemTable { table, id: &table.columns()[0], name: &table.columns()[1] });
        let items = Items::new(ids, listing.as_ref());
        let jobs = Job::all(table.rows(), nodes.is_some());
        Ok(Self { settings, jobs, network: NamedGraph::new(items, graph, words), attributes, provenance })
    }

    fn seed(&self) -> u64 {
        self.settings.seed.into()
    }
}

fn check_room(nodes: usize, edges: usize) -> Result<()> {
    let what = || format!("A network of {}", if nodes > 0 { plural(nodes, "node") } else { plural(edges, "row") });
    check_memory(nodes as u64 * BYTES_A_NODE + edges as u64 * BYTES_AN_EDGE, what)
}

/// The topics of a table of `topic`, `word` and `weight`, linked by the words that they share.
pub fn topic_picture(words: &Table) -> Result<Block> {
    let run = GraphAnalysis::new(words, None, GraphSettings { rows: RowKind::Topics, ..GraphSettings::default() })?;
    let measures = Measures::new(&run, run.jobs.iter().map(|&job| run.measure(job, &mut |_| {})).collect());
    let picture = drawing::draw(&run, &measures, &tables::nodes(&run, &measures)?, &mut |_| {});
    let caption = "Topics are linked by the top words that they share. For its tables and paths, open Words, press Keep \
                   as a table, and choose Explore a network.";
    Ok(Block { title: "Topics that share words".into(), caption: caption.into(), ..picture })
}
