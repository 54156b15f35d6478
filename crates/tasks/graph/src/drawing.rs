//! The network as a figure: its nodes, or the best connected of them, and its communities.

use kindling_features::cells::distinct;
use kindling_graph::layout::{self, Position};
use kindling_graph::{Edges, Graph, NONE};
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{self, Block, Colours, Figure, Floats, GraphLayer};
use kindling_recipe::words::{count, plural};
use kindling_table::{Column, Table};

use super::GraphAnalysis;
use super::measures::Measures;

const MAX_NODES: usize = 10_000;
const MAX_LINKS: usize = 150_000;
const MAX_COMMUNITIES: usize = 150;
const MAX_COMMUNITY_LINKS: usize = 400;
/// Each community that is drawn has at least this many of its members drawn.
const HUBS_A_COMMUNITY: usize = 20;
const MAX_GROUPS: usize = 60;
const FROM_COMMUNITIES_PAST: usize = 1500;
/// How much of the picture the communities' circles cover.
const COVER: f32 = 0.16;

pub(super) fn draw(run: &GraphAnalysis, measures: &Measures, table: &Table, watch: Watcher) -> Block {
    let (network, graph) = (&run.network, &run.network.graph);
    let hubs = measures.hubs(MAX_COMMUNITIES, HUBS_A_COMMUNITY);
    let drawn = choose(&measures.by_degree, hubs.concat());
    let mut spots = vec![NONE; graph.nodes()];
    drawn.iter().zip(0..).for_each(|(&node, spot)| spots[node as usize] = spot);
    let between = || {
        let moved = graph.each_edge().map(|(ends, weight)| (ends.map(|end| spots[end as usize]), weight));
        moved.filter(|(ends, _)| !ends.contains(&NONE))
    };
    let (ends, weights) = between().step_by(between().count().div_ceil(MAX_LINKS).max(1)).unzip();
    let edges = Edges { ends, weights: if graph.has_strengths() { weights } else { Vec::new() }, ..Edges::default() };

    let groups: Vec<u32> = drawn.iter().map(|&node| measures.communities.leiden.groups[node as usize]).collect();
    let places = layout::force_layout(&Graph::new(drawn.len(), &edges), &groups, run.seed(), watch);
    let name = |(hubs, number): (&Vec<u32>, u32)| format!("{number}: around {}", network.items.name(hubs[0]));
    let names: Vec<String> = hubs.iter().zip(1..).map(name).collect();
    let others = table.columns().iter().filter(|column| column.name() != "community");
    let others = others.filter_map(|column| measure(&column.take(&drawn), measures));
    let words = edges.ends.iter().map_while(|ends| network.words(ends.map(|spot| drawn[spot as usize])));
    let nodes = GraphLayer {
        names: drawn.iter().map(|&node| network.items.name(node).into()).collect(),
        measures: [by_community(&names, &groups)].into_iter().chain(others).collect(),
        directed: graph.is_directed(),
        words: words.map(String::from).collect(),
        ..layer(&places, &edges)
    };
    let communities = communities(network.undirected(), measures, names, &groups, &places);
    let starts_from_communities = graph.nodes() > FROM_COMMUNITIES_PAST && hubs.len() > 1;

    let mut caption = "Click a node for its neighbours. Drag to move, and double-click to zoom.".to_owned();
    if drawn.len() < graph.nodes() || edges.ends.len() < graph.edges() {
        let (nodes, edges) = (count(drawn.len()), plural(edges.ends.len(), "edge"));
        caption += &format!(" It has the {nodes} best connected nodes and {edges} between them; Try it knows all.");
    }
    let figure = report::Graph { nodes, communities, starts_from_communities };
    Block::new("The network", caption, Figure::Graph(Box::new(figure))).wide()
}

/// The hubs and as many of the first nodes as have room, in the order given.
fn choose(nodes: &[u32], mut hubs: Vec<u32>) -> Vec<u32> {
    let mut room = MAX_NODES - hubs.len();
    hubs.sort_unstable();
    let mut takes_room = || room.checked_sub(1).map(|left| room = left).is_some();
    nodes.iter().copied().filter(|node| hubs.binary_search(node).is_ok() || takes_room()).collect()
}

fn layer(places: &[Position], edges: &Edges) -> GraphLayer {
    let heaviest = edges.weights.iter().copied().fold(0.0, f64::max);
    let differ = edges.weights.iter().any(|&weight| weight < heaviest);
    GraphLayer {
        x: places.iter().map(|place| place[0]).collect(),
        y: places.iter().map(|place| place[1]).collect(),
        links: edges.ends.iter().flatten().map(|&end| end as f32).collect(),
        widths: edges.weights.iter().filter(|_| differ).map(|weight| (weight / heaviest).sqrt() as f32).collect(),
        ..GraphLayer::default()
    }
}

fn by_community(names: &[String], groups: &[u32]) -> Colours {
    let value = |&group: &u32| if (group as usize) < names.len() { group as f32 } else { f32::NAN };
    Colours { label: "Community".into(), groups: names.to_vec(), values: groups.iter().map(value).collect() }
}

/// A column of the table of nodes, if it can be shown as sizes or colours.
fn measure(column: &Column, measures: &Measures) -> Option<Colours> {
    let (groups, values): (_, Floats) = match column.categories() {
        _ if distinct(column, 2) < 2 => return None,
        Some(categories) if categories.levels().len() <= MAX_GROUPS => (
            categories.levels().to_vec(),
            categories.codes().map(|code| code.map_or(f32::NAN, |code| code as f32)).collect(),
        ),
        None if column.kind() == ColumnType::Number => {
            (Vec::new(), column.numbers().iter().map(|&value| value as f32).collect())
        }
        _ => return None,
    };
    let label = match column.name() {
        "pagerank" => "PageRank".into(),
        "betweenness" => measures.marked("Betweenness"),
        "closeness" => measures.marked("Closeness"),
        name => {
            name.chars().take(1).flat_map(char::to_uppercase).chain(name.replace('_', " ").chars().skip(1)).collect()
        }
    };
    Some(Colours { label, groups, values })
}

/// A circle for each of the named communities, where its members lie.
fn communities(
    graph: &Graph,
    measures: &Measures,
    names: Vec<String>,
    groups: &[u32],
    places: &[Position],
) -> GraphLayer {
    let (leiden, shown) = (&measures.communities.leiden, names.len());
    let sizes = || leiden.sizes[..shown].iter().map(|&size| size as f32);
    let reach = |axis: usize| places.iter().map(|place| place[axis].abs()).fold(1.0, f32::max);
    let area_a_node = COVER * reach(0) * reach(1) / sizes().sum::<f32>();
    let radii: Vec<f32> = sizes().map(|size| (size * area_a_node).sqrt()).collect();
    let mut centres = layout::centres(groups, places);
    centres.truncate(shown);
    layout::separate(&mut centres, &Vec::from_iter(radii.iter().map(|radius| radius + 0.25 * radii[0])));

    let kept: Vec<u32> =
        leiden.groups.iter().map(|&group| if (group as usize) < shown { group } else { NONE }).collect();
    let mut links: Vec<_> = graph.merged(&kept, shown).each_edge().collect();
    links.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (ends, weights) = links.into_iter().take(MAX_COMMUNITY_LINKS).unzip();
    let members = Colours { label: "Nodes".into(), groups: Vec::new(), values: sizes().collect() };
    GraphLayer {
        measures: vec![by_community(&names, &Vec::from_iter(0..shown as u32)), members],
        names,
        radii: radii.into_iter().collect(),
        ..layer(&centres, &Edges { ends, weights, ..Edges::default() })
    }
}
