//! What the network is like, in words and figures.

use kindling_graph::structure::clustering;
use kindling_recipe::report::{Block, Figure, Report, Section, Stat};
use kindling_recipe::tasks::graph::RowKind;
use kindling_recipe::words::{count, number, percent, plural, quoted};
use kindling_task_common::patterns::share;
use serde_json::json;

use super::measures::Measures;
use super::{GraphAnalysis, figures, predictions, warnings};

pub(super) const MISSING_LINKS: &str = "Missing links";

pub(super) fn write(run: &GraphAnalysis, measures: &Measures, picture: Block) -> Report {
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
        ("katz_alpha", json!(measures.centralities.alpha)),
    ]
    .map(|(key, value)| (key.to_owned(), value))
    .into();

    let unit = if graph.has_lengths() { "length" } else { "steps" };
    let mut stats = vec![
        Stat::new("Components", count(structure.weak.count()), "Parts with no edge between them."),
        Stat::new("Density", share(density), "Of all pairs of nodes, those with an edge."),
        Stat::new("Triangles", number(triangles as f64), "Three nodes that are all linked."),
        Stat::new("Clustering", percent(clustering), "How often two neighbours of a node are linked."),
        Stat::new(measures.marked("Mean path"), number(paths.mean), format!("The {unit} from one node to another.")),
        Stat::new(measures.marked("Diameter"), number(paths.longest), "The longest of the shortest paths."),
    ];
    if let Some(strong) = &structure.strong {
        stats.insert(
            1,
            Stat::new("Strong components", count(strong.count()), "Parts in which every node reaches every other."),
        );
    }
    let mut warnings = warnings::all(run, measures);
    let tabs = [
        ("Network", vec![picture, Block::new("In numbers", "", Figure::Stats(stats)).wide()]),
        ("Central nodes", figures::central(run, measures)),
        ("Communities", figures::communities(run, measures)),
        (MISSING_LINKS, vec![predictions::links(measures, &mut metrics)]),
        ("Labels", predictions::labels(run, measures, &mut metrics, &mut warnings)),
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

fn detail(run: &GraphAnalysis, measures: &Measures) -> String {
    let (graph, hub, parts) = (&run.network.graph, measures.by_degree[0], &measures.structure.weak);
    let (name, degree) = (quoted(run.network.items.name(hub)), run.network.undirected().degree(hub));
    let mut sentences = vec![run.provenance.meaning.clone(), format!("{name} has most neighbours: {}.", count(degree))];
    if parts.count() > 1 {
        let largest = percent(f64::from(parts.sizes[0]) / graph.nodes() as f64);
        sentences.push(format!(
            "There are {} separate parts, and the largest has {largest} of the nodes.",
            count(parts.count())
        ));
    }
    if run.provenance.repeats > 0 && run.settings.rows == RowKind::Edges {
        let merged = match (graph.has_lengths(), graph.has_strengths()) {
            (true, _) => "keeping the shortest",
            (_, true) => "adding up the weights",
            _ => "to count once",
        };
        sentences.push(format!("Merged {}, {merged}.", plural(run.provenance.repeats, "repeated edge")));
    }
    sentences.join(" ").trim_start().into()
}
