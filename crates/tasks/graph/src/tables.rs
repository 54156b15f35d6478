//! The nodes, the edges and the missing links as tables.

use kindling_features::checks::check_memory;
use kindling_graph::structure::{Partition, clustering, in_degrees};
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, plural};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};
use kindling_task_common::items::{Ids, Items};
use kindling_task_common::patterns::with_list;

use super::GraphAnalysis;
use super::measures::{LINK_METHODS, Measures};
use super::report::MISSING_LINKS;

/// Of the table of edges, and of the table of nodes: how many other columns come along.
pub(super) const MAX_GIVEN_COLUMNS: usize = 30;
/// As a column, as text, and on its way to the page.
const BYTES_A_CELL: u64 = 36;

/// With seven significant digits, which halves the files.
fn rounded(value: f64) -> f64 {
    if !(1e-15..1e6).contains(&value) {
        return value;
    }
    let scale = libm::pow(10.0, 6.0 - libm::log10(value).floor());
    (value * scale).round() / scale
}

fn groups(name: &str, partition: &Partition) -> Column {
    let numbers: Vec<String> = (1..=partition.count()).map(|number| number.to_string()).collect();
    Column::from_texts(
        name,
        ColumnType::Category,
        partition.groups.iter().map(|&group| Some(&*numbers[group as usize])),
    )
}

fn id_column(name: &str, items: &Items, nodes: &[u32]) -> Column {
    Column::from_texts(name, ColumnType::Id, nodes.iter().map(|&node| Some(items.ids.id(node))))
}

fn name_column(name: &str, items: &Items, nodes: &[u32]) -> Option<Column> {
    items
        .has_names()
        .then(|| Column::from_texts(name, ColumnType::Id, nodes.iter().map(|&node| Some(items.name(node)))))
}

/// Renames a column whose name is taken. SQL does not tell capitals apart.
fn append(columns: &mut Vec<Column>, column: &Column) {
    let mut name = column.name().to_owned();
    while columns.iter().any(|other| other.name().eq_ignore_ascii_case(&name)) {
        name.push_str("_given");
    }
    columns.push(column.renamed(name));
}

pub(super) fn nodes(run: &GraphAnalysis, measures: &Measures) -> Result<Table> {
    let Measures { paths, centralities, communities, structure, .. } = measures;
    let (items, graph, plain) = (&run.network.items, &run.network.graph, run.network.undirected());
    let all: Vec<u32> = graph.each().collect();
    let each = |name: &str, of: &dyn Fn(u32) -> f64| {
        Column::from_numbers(name, graph.each().map(|node| rounded(of(node))).collect())
    };
    let listed =
        |name: &str, values: &[f64]| each(name, &|node| values.get(node as usize).copied().unwrap_or(f64::NAN));
    let labels = |name: &str, classes: &Ids, codes: &[u32]| {
        let label =
            |node: u32| codes.get(node as usize).filter(|&&code| code != Ids::NONE).map(|&code| classes.id(code));
        Column::from_texts(name, ColumnType::Category, graph.each().map(label))
    };

    let mut columns = vec![id_column("node", items, &all)];
    columns.extend(name_column("name", items, &all));
    columns.push(groups("community", &communities.leiden));
    columns.push(each("degree", &|node| plain.degree(node) as f64));
    if graph.is_directed() {
        let incoming = in_degrees(graph);
        columns.push(each("in_degree", &|node| incoming[node as usize].into()));
        columns.push(each("out_degree", &|node| graph.degree(node) as f64));
    }
    columns.extend(plain.has_strengths().then(|| listed("strength", &plain.strengths())));
    columns.extend([
        listed("pagerank", &centralities.pagerank),
        listed("betweenness", &paths.betweenness),
        listed("closeness", &paths.closeness),
        listed("eigenvector", &centralities.eigenvector),
        listed("katz", &centralities.katz),
        each("triangles", &|node| structure.triangles[node as usize].into()),
        each("clustering", &|node| clustering(plain.degree(node), structure.triangles[node as usize])),
        groups("component", &structure.weak),
    ]);
    columns.extend(structure.strong.iter().map(|strong| groups("strong_component", strong)));
    columns.push(groups("propagation_community", &communities.propagation));
    match run.attributes.labels.as_ref().zip(measures.labels.as_ref()) {
        Some((given, found)) => columns.extend([
            labels("label", &given.classes, &found.spread.labels),
            labels("known_label", &given.classes, &given.known),
            each("label_confidence", &|node| (f64::from(found.spread.confidence[node as usize]) * 1e3).round() / 1e3),
        ]),
        None => columns.push(labels("label", &Ids::default(), &[])),
    }
    run.attributes.columns.iter().for_each(|column| append(&mut columns, column));
    Table::new(columns)
}

fn edges(run: &GraphAnalysis, nodes: &Table) -> Result<Table> {
    let (listed, attributes) = (&run.provenance.listed, &nodes.columns()[1..]);
    let cells = listed.len() as u64 * (2 * attributes.len() + run.provenance.columns.len()) as u64;
    check_memory(cells * BYTES_A_CELL, || format!("Listing {} (“Most edges listed”)", plural(listed.len(), "edge")))?;
    let ends =
        [("source", 0), ("target", 1)].map(|(name, end)| (name, Vec::from_iter(listed.iter().map(|edge| edge[end]))));
    let mut columns: Vec<_> = ends.iter().map(|(name, ends)| id_column(name, &run.network.items, ends)).collect();
    run.provenance.columns.iter().for_each(|column| append(&mut columns, column));
    for attribute in attributes.iter().filter(|column| column.missing() < column.len()) {
        for (name, ends) in &ends {
            append(&mut columns, &attribute.take(ends).renamed(format!("{name}_{}", attribute.name())));
        }
    }
    Table::new(columns)
}

fn missing_links(items: &Items, measures: &Measures) -> Vec<Column> {
    let (links, mut columns) = (&measures.links.likeliest, Vec::new());
    for (name, end) in [("source", 0), ("target", 1)] {
        let nodes: Vec<u32> = links.iter().map(|(pair, _)| pair[end]).collect();
        columns.push(id_column(name, items, &nodes));
        columns.extend(name_column(&format!("{name}_name"), items, &nodes));
    }
    for (method, [_, key]) in LINK_METHODS.iter().enumerate() {
        columns.push(Column::from_numbers(key, links.iter().map(|(_, scores)| rounded(scores[method])).collect()));
    }
    columns
}

pub(super) fn add(outcome: Outcome, run: &GraphAnalysis, measures: &Measures, nodes: Table) -> Result<Outcome> {
    let sampled = measures.paths.sampled.map(|_| " Betweenness and closeness are sampled.").unwrap_or_default();
    let of_nodes = format!("Each node with its measures.{sampled}");
    let mut of_links = format!("The likeliest first, by {}.", LINK_METHODS[measures.links.method][0]);
    if measures.links.searched < nodes.rows() {
        of_links += &format!(" Only the {} nodes with most neighbours were searched.", count(measures.links.searched));
    }
    let of_edges = "Each edge with what is known of both its ends. Keep it as a table for SQL or to predict from.";
    let edges = edges(run, &nodes)?;
    Ok(with_list(outcome, ["links.csv", MISSING_LINKS, &of_links], missing_links(&run.network.items, measures))?
        .with_table(["nodes.csv", "Nodes", &of_nodes], nodes)
        .with_table(["edges.csv", "Edges", of_edges], edges))
}
