//! What the network is like, in words and figures.

mod guesses;
mod warnings;

use std::collections::BTreeMap;

use kindling_graph::structure::clustering;
use kindling_recipe::report::{
    Axis, Bars, Block, Figure, Heading, Mark, Plot, Report, Scale, Section, Series, TextTable,
};
use kindling_recipe::tasks::graph::Rows;
use kindling_recipe::words::{count, list, number, percent, plural, quoted};
use serde_json::json;

use super::Exploring;
use super::measures::Measures;
use crate::patterns::{share, stat};

pub(super) const MISSING_LINKS: &str = "Missing links";
const MOST_BARS: usize = 10;
const MOST_COMMUNITIES: usize = 50;
/// Paths with more steps than this are drawn as a line.
const MOST_STEP_BARS: usize = 15;

pub(super) fn write(run: &Exploring, measures: &Measures, picture: Block) -> Report {
    let Measures { paths, communities, structure, .. } = measures;
    let (graph, plain) = (&run.network.graph, run.network.undirected());
    let triangles = structure.triangles.iter().map(|&own| u64::from(own)).sum::<u64>() / 3;
    let shares = plain.each().map(|node| clustering(plain.degree(node), structure.triangles[node as usize]));
    let clustering = shares.sum::<f64>() / graph.nodes() as f64;
    let density = graph.arcs() as f64 / (graph.nodes() as f64 * (graph.nodes() - 1) as f64);
    let mut metrics = [
        ("nodes", json!(graph.nodes())),
        ("edges", json!(graph.edges())),
        ("density", json!(density)),
        ("components", json!(structure.weak.count())),
        ("strong_components", json!(structure.strong.as_ref().unwrap_or(&structure.weak).count())),
        ("triangles", json!(triangles)),
        ("clustering", json!(clustering)),
        ("communities", json!(communities.leiden.count())),
        ("modularity", json!(communities.modularity[0])),
        ("propagation_modularity", json!(communities.modularity[1])),
        ("mean_path", json!(paths.mean)),
        ("diameter", json!(paths.longest)),
        ("sampled", json!(paths.sampled.is_some())),
        ("katz_alpha", json!(measures.ranks.alpha)),
    ]
    .map(|(key, value)| (key.to_owned(), value))
    .into();

    let unit = if graph.has_lengths() { "length" } else { "steps" };
    let mut stats = vec![
        stat("Components", count(structure.weak.count()), "Parts with no edge between them."),
        stat("Density", share(density), "Of all pairs of nodes, those with an edge."),
        stat("Triangles", number(triangles as f64), "Three nodes that are all linked."),
        stat("Clustering", percent(clustering), "How often two neighbours of a node are linked."),
        stat(&measures.marked("Mean path"), number(paths.mean), &format!("The {unit} from one node to another.")),
        stat(&measures.marked("Diameter"), number(paths.longest), "The longest of the shortest paths."),
    ];
    if let Some(strong) = &structure.strong {
        stats.insert(
            1,
            stat("Strong components", count(strong.count()), "Parts in which every node reaches every other."),
        );
    }
    let mut warnings = warnings::all(run, measures);
    let tabs = [
        ("Network", vec![picture, Block::new("", "", Figure::Stats(stats)).wide()]),
        ("Central nodes", central(run, measures)),
        ("Communities", community_blocks(run, measures)),
        (MISSING_LINKS, vec![guesses::links(measures, &mut metrics)]),
        ("Labels", guesses::labels(run, measures, &mut metrics, &mut warnings)),
    ];
    let tabs = tabs.into_iter().filter(|(_, blocks)| !blocks.is_empty());
    let (nodes, edges) = (plural(graph.nodes(), "node"), plural(graph.edges(), "edge"));
    Report {
        verdict: format!("{nodes} and {edges}, in {}", plural(communities.leiden.count(), "community")),
        detail: detail(run, measures),
        metrics,
        warnings,
        sections: tabs.map(|(title, blocks)| Section { title: title.into(), blocks }).collect(),
    }
}

fn detail(run: &Exploring, measures: &Measures) -> String {
    let (graph, hub, parts) = (&run.network.graph, measures.by_degree[0], &measures.structure.weak);
    let (name, degree) = (quoted(run.network.items.name(hub)), run.network.undirected().degree(hub));
    let mut sentences = vec![run.account.meaning.clone(), format!("{name} has most neighbours: {}.", count(degree))];
    if parts.count() > 1 {
        let largest = percent(f64::from(parts.sizes[0]) / graph.nodes() as f64);
        sentences.push(format!(
            "There are {} separate parts, and the largest has {largest} of the nodes.",
            count(parts.count())
        ));
    }
    if run.account.repeats > 0 && run.settings.rows == Rows::Edges {
        let merged = match (graph.has_lengths(), graph.has_strengths()) {
            (true, _) => "keeping the shortest",
            (_, true) => "adding up the weights",
            _ => "to count once",
        };
        sentences.push(format!("Merged {}, {merged}.", plural(run.account.repeats, "repeated edge")));
    }
    sentences.join(" ").trim_start().into()
}

fn central(run: &Exploring, measures: &Measures) -> Vec<Block> {
    let (Measures { paths, ranks, .. }, plain) = (measures, run.network.undirected());
    let degrees: Vec<f64> = plain.each().map(|node| plain.degree(node) as f64).collect();
    let rankings = [
        ("Degree".into(), "How many neighbours it has.", &degrees),
        ("PageRank".into(), "How much of its time a random walk spends there.", &ranks.pagerank),
        (measures.marked("Betweenness"), "The share of the shortest paths that pass through it.", &paths.betweenness),
        (measures.marked("Closeness"), "One over its mean distance from the others.", &paths.closeness),
        ("Eigenvector".into(), "High if its neighbours are central too.", &ranks.eigenvector),
        ("Katz".into(), "The walks that end there, with short ones counting more.", &ranks.katz),
    ];
    let block = |(title, caption, values): (String, &str, &Vec<f64>)| {
        let mut top: Vec<(u32, f64)> = Vec::new();
        for (node, &value) in (0..).zip(values) {
            top.insert(top.partition_point(|other| other.1 >= value), (node, value));
            top.truncate(MOST_BARS);
        }
        let bars = top.into_iter().map(|(node, value)| (run.network.items.name(node).into(), value)).collect();
        Block::new(title, caption, Figure::Bars(Bars { bars, scale: Scale::Linear }))
    };
    let mut blocks: Vec<_> = rankings.into_iter().filter(|ranking| !ranking.2.is_empty()).map(block).collect();

    let mut by_degree = BTreeMap::new();
    plain.each().for_each(|node| *by_degree.entry(plain.degree(node)).or_insert(0) += 1_usize);
    by_degree.remove(&0);
    let points = by_degree.into_iter().map(|(degree, nodes)| [degree as f64, nodes as f64]);
    let (x, y) = (Axis::new("Neighbours", Scale::Log), Axis::new("Nodes", Scale::Log));
    let plot = Figure::Plot(Plot { x, y, series: vec![Series::new("Nodes", Mark::Dots, points)] });
    blocks.push(Block::new("Degrees", "How many nodes have each number of neighbours.", plot));
    let caption = "How far apart the pairs of nodes are that have a path.";
    blocks.extend(steps(&paths.by_steps).map(|figure| Block::new(measures.marked("Shortest paths"), caption, figure)));
    blocks
}

fn steps(by_steps: &[f64]) -> Option<Figure> {
    let all: f64 = by_steps.iter().sum();
    let shares = (1_usize..).zip(by_steps).map(|(steps, paths)| (steps, paths / all));
    Some(match by_steps.len() {
        0 => return None,
        1..=MOST_STEP_BARS => Figure::Bars(Bars {
            bars: shares.map(|(steps, share)| (plural(steps, "step"), share)).collect(),
            scale: Scale::Share,
        }),
        longest => {
            let points = shares.step_by(longest.div_ceil(500)).map(|(steps, share)| [steps as f64, share]);
            let (x, y) = (Axis::new("Steps", Scale::Linear), Axis::new("Pairs", Scale::Share));
            Figure::Plot(Plot { x, y, series: vec![Series::new("Pairs", Mark::Line, points)] })
        }
    })
}

fn community_blocks(run: &Exploring, measures: &Measures) -> Vec<Block> {
    let (found, plain) = (&measures.communities, run.network.undirected());
    let (hubs, groups) = (measures.hubs(MOST_COMMUNITIES, 3), &found.leiden.groups);
    let mut ends = vec![[0.0; 2]; hubs.len()];
    for (node, &group) in plain.each().zip(groups) {
        if let Some([inside, all]) = ends.get_mut(group as usize) {
            *inside += plain.neighbours(node).iter().filter(|&&other| groups[other as usize] == group).count() as f64;
            *all += plain.degree(node) as f64;
        }
    }
    let row = |(group, hubs): (usize, &Vec<u32>)| {
        let ([inside, all], size) = (ends[group], found.leiden.sizes[group] as usize);
        let names = list(hubs.iter().map(|&node| run.network.items.name(node).into()));
        vec![(group + 1).to_string(), count(size), percent(inside / f64::max(all, 1.0)), names].into()
    };
    let headings = vec![
        Heading::text("Community"),
        Heading::number("Nodes", ""),
        Heading::number("Within", "Of its nodes' edges, the share that stay within it."),
        Heading::text("Best connected"),
    ];
    let members = TextTable { headings, rows: hubs.iter().enumerate().map(row).collect() };

    let methods =
        [("Leiden", &found.leiden), ("Label propagation", &found.propagation)].into_iter().zip(found.modularity);
    let rows =
        methods.map(|((name, found), merit)| vec![name.into(), count(found.count()), format!("{merit:.3}")].into());
    let headings = vec![Heading::text("Method"), Heading::number("Communities", ""), Heading::number("Modularity", "")];
    let caption = "Modularity is near 0 for groups drawn at random, and from about 0.3 they are clear.";
    vec![
        Block::new("The largest communities", "Found by the Leiden method.", Figure::Table(members)).wide(),
        Block::new("Two methods", caption, Figure::Table(TextTable { headings, rows: rows.collect() })).wide(),
    ]
}
