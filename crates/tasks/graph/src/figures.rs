//! The central nodes, the paths and the communities, in charts and tables.

use std::collections::BTreeMap;

use kindling_recipe::report::{Axis, Bars, Block, Figure, Heading, Mark, Plot, Scale, Series, TextTable};
use kindling_recipe::words::{count, list, percent, plural};

use super::GraphAnalysis;
use super::measures::Measures;

const MAX_BARS: usize = 10;
const MAX_COMMUNITIES: usize = 50;
/// Paths with more steps than this are drawn as a line.
const MAX_STEP_BARS: usize = 15;

pub(super) fn central(run: &GraphAnalysis, measures: &Measures) -> Vec<Block> {
    let (Measures { paths, centralities, .. }, plain) = (measures, run.network.undirected());
    let degrees: Vec<f64> = plain.each().map(|node| plain.degree(node) as f64).collect();
    let rankings = [
        ("Degree".into(), "How many neighbours it has.", &degrees),
        ("PageRank".into(), "How much of its time a random walk spends there.", &centralities.pagerank),
        (measures.marked("Betweenness"), "The share of the shortest paths that pass through it.", &paths.betweenness),
        (measures.marked("Closeness"), "One over its mean distance from the others.", &paths.closeness),
        ("Eigenvector".into(), "High if its neighbours are central too.", &centralities.eigenvector),
        ("Katz".into(), "The walks that end there, with short ones counting more.", &centralities.katz),
    ];
    let block = |(title, caption, values): (String, &str, &Vec<f64>)| {
        let mut top: Vec<(u32, f64)> = Vec::new();
        for (node, &value) in (0..).zip(values) {
            top.insert(top.partition_point(|other| other.1 >= value), (node, value));
            top.truncate(MAX_BARS);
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
        1..=MAX_STEP_BARS => Figure::Bars(Bars {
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

pub(super) fn communities(run: &GraphAnalysis, measures: &Measures) -> Vec<Block> {
    let (found, plain) = (&measures.communities, run.network.undirected());
    let (hubs, groups) = (measures.hubs(MAX_COMMUNITIES, 3), &found.leiden.groups);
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
    let headings = vec![
        Heading::text("Method"),
        Heading::number("Communities", ""),
        Heading::number("Modularity", "How many more of the edges stay within communities than would by chance."),
    ];
    let caption = "Modularity is near 0 for groups drawn at random, and from about 0.3 they are clear.";
    vec![
        Block::new("The largest communities", "Found by the Leiden method.", Figure::Table(members)).wide(),
        Block::new("Two methods", caption, Figure::Table(TextTable { headings, rows: rows.collect() })).wide(),
    ]
}
