//! Which nodes of an undirected graph are likely to be linked, going by the neighbours that they share
//! (Liben-Nowell and Kleinberg, 2007).

use kindling_numeric::metrics::Ranking;
use kindling_numeric::random::{Random, seeded};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::{Graph, SparseAccumulator};

/// Common neighbours, Jaccard and Adamic-Adar.
pub type LinkScores = [f64; 3];

/// How long a node's list is when hidden edges are looked for in it.
pub const LISTED: usize = 10;
const MIN_HIDDEN: usize = 5;
const MAX_HIDDEN: usize = 5000;
/// In visits to a neighbour's neighbour.
const MAX_WORK: usize = 60_000_000;

/// `adamic_adar` is the sum over the shared neighbours.
fn scores_from(graph: &Graph, [a, b]: [u32; 2], shared: f64, adamic_adar: f64) -> LinkScores {
    [shared, shared / ((graph.degree(a) + graph.degree(b)) as f64 - shared).max(1.0), adamic_adar]
}

fn adamic_adar(graph: &Graph, node: u32) -> f64 {
    1.0 / libm::log(graph.degree(node).max(2) as f64)
}

pub fn shared(graph: &Graph, [a, b]: [u32; 2]) -> impl Iterator<Item = u32> {
    let (fewer, more) = if graph.degree(a) <= graph.degree(b) { (a, b) } else { (b, a) };
    graph.neighbours(fewer).iter().copied().filter(move |&node| graph.links(more, node))
}

pub fn scores(graph: &Graph, pair: [u32; 2]) -> LinkScores {
    let (count, sum) =
        shared(graph, pair).fold((0.0, 0.0), |(count, sum), node| (count + 1.0, sum + adamic_adar(graph, node)));
    scores_from(graph, pair, count, sum)
}

/// Finds the nodes that are two steps from a node.
pub struct TwoHopSearch<'a> {
    graph: &'a Graph,
    shared: SparseAccumulator,
    adamic_adar: SparseAccumulator,
    work: usize,
}

impl<'a> TwoHopSearch<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            shared: SparseAccumulator::new(graph.nodes()),
            adamic_adar: SparseAccumulator::new(graph.nodes()),
            work: 0,
        }
    }

    pub fn candidates(&mut self, node: u32) -> Vec<(u32, LinkScores)> {
        let (graph, mut found) = (self.graph, Vec::new());
        for &between in graph.neighbours(node) {
            let adamic_adar = adamic_adar(graph, between);
            for &other in graph.neighbours(between) {
                self.shared.add(other, 1.0);
                self.adamic_adar.add(other, adamic_adar);
            }
            self.work += graph.degree(between);
        }
        self.adamic_adar.drain(|other, adamic_adar| {
            if other != node && !graph.links(node, other) {
                found.push((other, scores_from(graph, [node, other], self.shared.get(other), adamic_adar)));
            }
        });
        self.shared.drain(|_, _| {});
        found
    }
}

/// Keeps the best by one of the scores, the best first.
pub fn keep_best<T: Ord>(found: &mut Vec<(T, LinkScores)>, method: usize, limit: usize) {
    let order =
        |a: &(T, LinkScores), b: &(T, LinkScores)| b.1[method].total_cmp(&a.1[method]).then_with(|| a.0.cmp(&b.0));
    if found.len() > limit {
        found.select_nth_unstable_by(limit, order);
        found.truncate(limit);
    }
    found.sort_unstable_by(order);
}

/// The likeliest missing links, and how many nodes were searched for them: in a large graph, those of highest degree.
pub fn likeliest(graph: &Graph, method: usize, limit: usize) -> (Vec<([u32; 2], LinkScores)>, usize) {
    let (mut search, mut nodes) = (TwoHopSearch::new(graph), Vec::from_iter(graph.each()));
    nodes.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
    let (mut best, mut floor, mut is_searched) = (Vec::new(), 0.0, vec![false; graph.nodes()]);
    let mut searched = 0;
    while searched < nodes.len() && search.work < MAX_WORK {
        let node = nodes[searched];
        let found = search.candidates(node).into_iter();
        let new = found.filter(|(other, scores)| !is_searched[*other as usize] && scores[method] > floor);
        best.extend(new.map(|(other, scores)| ([node, other], scores)));
        if best.len() > 2 * limit {
            keep_best(&mut best, method, limit);
            floor = best.last().map_or(0.0, |(_, scores)| scores[method]);
        }
        (is_searched[node as usize], searched) = (true, searched + 1);
    }
    keep_best(&mut best, method, limit);
    (best, searched)
}

/// How well each method finds edges that were hidden from it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkValidation {
    pub hidden: usize,
    /// Against as many random pairs without an edge.
    pub auc: LinkScores,
    /// The share that are among the [`LISTED`] best candidates of one of their ends, chosen at random.
    pub listed: LinkScores,
}

impl LinkValidation {
    /// Hides a tenth of the edges. `None` if there are too few of them, or hardly a pair without one.
    pub fn new(graph: &Graph, seed: u64) -> Option<Self> {
        let mut random = seeded(seed);
        let hidden = random_edges(graph, (graph.edges() / 10).min(MAX_HIDDEN), &mut random);
        let mut any = || random.random_range(graph.each());
        let pairs = (0..hidden.len() * 50).map(|_| [any(), any()]);
        let strangers: Vec<_> = pairs.filter(|&[a, b]| a != b && !graph.links(a, b)).take(hidden.len()).collect();
        if strangers.len() < MIN_HIDDEN {
            return None;
        }
        let mut gone: Vec<_> = hidden.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        gone.sort_unstable();
        let rest = graph.filtered(&|from, to| gone.binary_search(&[from, to]).is_err());

        let pairs = hidden.iter().map(|&pair| (pair, true)).chain(strangers.iter().map(|&pair| (pair, false)));
        let scored: Vec<_> = pairs.map(|(pair, is_edge)| (scores(&rest, pair), is_edge)).collect();
        let auc = std::array::from_fn(|method| {
            Ranking::new(scored.iter().map(|(scores, is_edge)| (scores[method], *is_edge)), None).auc().unwrap_or(0.5)
        });
        Some(Self { hidden: hidden.len(), auc, listed: share_listed(&rest, &hidden) })
    }

    pub fn best(&self) -> usize {
        let merit = |method: usize| self.listed[method] + self.auc[method];
        (0..3).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or_default()
    }
}

/// In random order, and each turned a random way.
fn random_edges(graph: &Graph, count: usize, random: &mut Random) -> Vec<[u32; 2]> {
    let mut chosen = Vec::with_capacity(count);
    for (([a, b], _), seen) in graph.each_edge().zip(0_u32..) {
        let (place, edge) = (random.random_range(0..=seen) as usize, if random.random() { [a, b] } else { [b, a] });
        if chosen.len() < count {
            chosen.push(edge);
            chosen.swap(place, seen as usize);
        } else if place < count {
            chosen[place] = edge;
        }
    }
    chosen
}

fn share_listed(graph: &Graph, hidden: &[[u32; 2]]) -> LinkScores {
    let (mut search, mut hits, mut tried) = (TwoHopSearch::new(graph), [0.0; 3], 0);
    while tried < hidden.len() && search.work < MAX_WORK {
        let [node, wanted] = hidden[tried];
        let found = search.candidates(node);
        if let Some((_, own)) = found.iter().find(|(other, _)| *other == wanted) {
            for (method, hits) in hits.iter_mut().enumerate() {
                let ahead = found.iter().filter(|(_, scores)| scores[method] > own[method]).count();
                let tied = found.iter().filter(|(_, scores)| scores[method] == own[method]).count();
                *hits += (LISTED.saturating_sub(ahead) as f64 / tied as f64).min(1.0);
            }
        }
        tried += 1;
    }
    hits.map(|hits| hits / tried as f64)
}
