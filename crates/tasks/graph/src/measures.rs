//! The jobs of a run, and all that they find.

use kindling_graph::labels::{self, LabelPrediction};
use kindling_graph::links::{self, LinkScores, LinkValidation};
use kindling_graph::paths::{self, PathSums};
use kindling_graph::structure::{self, Partition};
use kindling_graph::{centrality, communities};
use kindling_numeric::packed;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_runtime::JobInfo;
use serde::{Deserialize, Serialize};

use super::GraphAnalysis;

/// The labels and keys of [`LinkScores`].
pub(super) const LINK_METHODS: [[&str; 2]; 3] =
    [["Common neighbours", "common_neighbours"], ["Jaccard", "jaccard"], ["Adamic-Adar", "adamic_adar"]];
const USUAL_LINK_METHOD: usize = 2;
const MAX_MISSING_LINKS: usize = 1000;
/// Arcs times iterations, within `ITERATIONS`.
const RANK_WORK: usize = 1_000_000_000;
const ITERATIONS: (usize, usize) = (150, 10_000);

#[derive(Clone, Copy)]
pub(super) enum Job {
    Paths { part: usize, parts: usize },
    Centralities,
    Communities,
    Links,
    Structure,
    Labels,
}

impl Job {
    pub(super) fn all(rows: usize, has_node_table: bool) -> Vec<Self> {
        // Each part brings sums for every node, and the largest tables get a single worker.
        let parts = match rows {
            ..2000 | 3_000_000.. => 1,
            2000..500_000 => 8,
            _ => 4,
        };
        let others = [Self::Communities, Self::Centralities, Self::Links, Self::Structure].into_iter();
        let paths = (0..parts).map(|part| Self::Paths { part, parts });
        others.chain(paths).chain(has_node_table.then_some(Self::Labels)).collect()
    }

    pub(super) fn info(self) -> JobInfo {
        match self {
            Self::Paths { part, parts } => {
                JobInfo::new(format!("Shortest paths, part {} of {parts}", part + 1), 6.0 / parts as f64)
            }
            Self::Centralities => JobInfo::new("PageRank, eigenvector and Katz centrality", 2.0),
            Self::Communities => JobInfo::new("Communities", 3.0),
            Self::Links => JobInfo::new("Missing links", 2.0),
            Self::Structure => JobInfo::new("Components and triangles", 1.0),
            Self::Labels => JobInfo::new("Spreading the labels", 1.0),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult {
    Paths(PathSums),
    Centralities(Centralities),
    Communities(Communities),
    Links(LinkPrediction),
    Structure(Structure),
    Labels(Option<NodeClassification>),
}

/// One that has not settled is empty.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Centralities {
    #[serde(with = "packed")]
    pub pagerank: Vec<f64>,
    #[serde(with = "packed")]
    pub eigenvector: Vec<f64>,
    #[serde(with = "packed")]
    pub katz: Vec<f64>,
    /// 0 for a graph without a cycle.
    pub eigenvalue: f64,
    pub alpha: f64,
    pub iterations: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Communities {
    pub leiden: Partition,
    pub propagation: Partition,
    /// Of the two.
    pub modularity: [f64; 2],
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct LinkPrediction {
    pub validation: Option<LinkValidation>,
    pub method: usize,
    pub likeliest: Vec<([u32; 2], LinkScores)>,
    /// How many nodes they were sought for.
    pub searched: usize,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Structure {
    pub weak: Partition,
    pub strong: Option<Partition>,
    #[serde(with = "packed")]
    pub triangles: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct NodeClassification {
    pub spread: LabelPrediction,
    /// Each hidden label, with the one found in its place.
    pub validation: Vec<[u32; 2]>,
}

impl GraphAnalysis {
    pub(super) fn measure(&self, job: Job, watch: Watcher) -> JobResult {
        let (graph, plain, seed) = (&self.network.graph, || self.network.undirected(), self.seed());
        match job {
            Job::Paths { part, parts } => {
                let sources = self.path_sources();
                let own = sources.chunks(sources.len().div_ceil(parts)).nth(part).unwrap_or_default();
                JobResult::Paths(PathSums::new(graph, own, watch))
            }
            Job::Centralities => JobResult::Centralities(self.centralities(watch)),
            Job::Communities => {
                let leiden = communities::leiden(plain(), self.settings.resolution, seed);
                watch(Progress::Share(0.7));
                let propagation = communities::label_propagation(plain(), seed);
                let modularity = [&leiden, &propagation].map(|found| communities::modularity(plain(), &found.groups));
                JobResult::Communities(Communities { leiden, propagation, modularity })
            }
            Job::Links => {
                let validation = LinkValidation::new(plain(), seed);
                watch(Progress::Share(0.5));
                let method = validation.as_ref().map_or(USUAL_LINK_METHOD, LinkValidation::best);
                let (likeliest, searched) = links::likeliest(plain(), method, MAX_MISSING_LINKS);
                JobResult::Links(LinkPrediction { validation, method, likeliest, searched })
            }
            Job::Structure => JobResult::Structure(Structure {
                weak: structure::components(plain()),
                strong: graph.is_directed().then(|| structure::components(graph)),
                triangles: structure::triangles(plain()),
            }),
            Job::Labels => JobResult::Labels(self.attributes.labels.as_ref().map(|given| NodeClassification {
                spread: labels::harmonic_function(plain(), &given.known, given.classes.len()),
                validation: labels::validate_on_held_out(plain(), &given.known, given.classes.len(), seed),
            })),
        }
    }

    fn path_sources(&self) -> Vec<u32> {
        paths::sources(&self.network.graph, self.settings.path_sources.map(|count| count as usize), self.seed())
    }

    fn centralities(&self, watch: Watcher) -> Centralities {
        let (graph, settings) = (&self.network.graph, &self.settings);
        let affordable = (RANK_WORK / (graph.arcs() + 4 * graph.nodes())).clamp(ITERATIONS.0, ITERATIONS.1);
        let iterations = settings.iterations.unwrap_or(affordable as u32);
        let pagerank = centrality::pagerank(graph, settings.damping, iterations).unwrap_or_default();
        watch(Progress::Share(0.3));
        let has_cycle = !graph.is_directed() || structure::components(graph).count() < graph.nodes();
        let (eigenvector, eigenvalue) =
            if has_cycle { centrality::eigenvector(graph, iterations) } else { (None, 0.0) };
        watch(Progress::Share(0.7));
        let alpha = settings.katz_alpha.unwrap_or_else(|| centrality::katz_alpha(graph, eigenvalue));
        let katz = centrality::katz(graph, alpha, iterations).unwrap_or_default();
        Centralities { pagerank, eigenvector: eigenvector.unwrap_or_default(), katz, eigenvalue, alpha, iterations }
    }
}

#[derive(Default)]
pub(super) struct Measures {
    pub paths: PathMeasures,
    pub centralities: Centralities,
    pub communities: Communities,
    pub links: LinkPrediction,
    pub structure: Structure,
    pub labels: Option<NodeClassification>,
    /// The nodes by falling number of neighbours.
    pub by_degree: Vec<u32>,
}

#[derive(Default)]
pub(super) struct PathMeasures {
    /// Empty if the paths were too many to count.
    pub betweenness: Vec<f64>,
    pub closeness: Vec<f64>,
    pub by_steps: Vec<f64>,
    pub mean: f64,
    pub longest: f64,
    /// How many nodes they start from, unless that is all.
    pub sampled: Option<usize>,
}

impl Measures {
    pub(super) fn new(run: &GraphAnalysis, results: Vec<JobResult>) -> Self {
        let (mut all, mut sums, plain) = (Self::default(), PathSums::default(), run.network.undirected());
        for result in results {
            match result {
                JobResult::Paths(more) => sums = sums.plus(more),
                JobResult::Centralities(centralities) => all.centralities = centralities,
                JobResult::Communities(communities) => all.communities = communities,
                JobResult::Links(links) => all.links = links,
                JobResult::Structure(structure) => all.structure = structure,
                JobResult::Labels(labels) => all.labels = labels,
            }
        }
        let sources = run.path_sources();
        all.paths = PathMeasures {
            betweenness: sums.betweenness(&sources).unwrap_or_default(),
            closeness: sums.closeness(&sources),
            mean: sums.mean(),
            longest: sums.longest,
            by_steps: sums.by_steps,
            sampled: Some(sources.len()).filter(|&count| count < plain.nodes()),
        };
        all.by_degree = plain.each().collect();
        all.by_degree.sort_by_key(|&node| std::cmp::Reverse(plain.degree(node)));
        all
    }

    /// Of each of the largest communities, its members with most neighbours.
    pub(super) fn hubs(&self, communities: usize, each: usize) -> Vec<Vec<u32>> {
        let leiden = &self.communities.leiden;
        let mut hubs = vec![Vec::new(); leiden.count().min(communities)];
        for &node in &self.by_degree {
            if let Some(hubs) = hubs.get_mut(leiden.groups[node as usize] as usize).filter(|hubs| hubs.len() < each) {
                hubs.push(node);
            }
        }
        hubs
    }

    /// The title of a measure that comes from paths.
    pub(super) fn marked(&self, title: &str) -> String {
        format!("{title}{}", if self.paths.sampled.is_some() { " (sampled)" } else { "" })
    }
}
