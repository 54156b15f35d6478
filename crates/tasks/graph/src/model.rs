//! A saved network.

use std::sync::OnceLock;

use kindling_features::checks::ensure_valid;
use kindling_graph::{Graph, links};
use kindling_numeric::packed;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::items::{Ids, Items};
use serde::{Deserialize, Serialize};

use super::measures::{LINK_METHODS, Measures};
use super::{GraphAnalysis, tools};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct NamedGraph {
    #[serde(rename = "items")]
    pub items: Items,
    #[serde(rename = "graph")]
    pub graph: Graph,
    /// Rising pairs of nodes with the words that link them, or nothing.
    #[serde(rename = "words")]
    words: Vec<([u32; 2], String)>,
    #[serde(skip)]
    undirected: OnceLock<Graph>,
}

impl NamedGraph {
    pub(super) fn new(items: Items, graph: Graph, words: Vec<([u32; 2], String)>) -> Self {
        Self { items, graph, words, undirected: OnceLock::new() }
    }

    pub(super) fn undirected(&self) -> &Graph {
        match self.graph.is_directed() {
            true => self.undirected.get_or_init(|| self.graph.undirected().into_owned()),
            false => &self.graph,
        }
    }

    pub(super) fn words(&self, [a, b]: [u32; 2]) -> Option<&str> {
        let found = self.words.binary_search_by_key(&[a.min(b), a.max(b)], |(pair, _)| *pair);
        found.ok().map(|place| self.words[place].1.as_str())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GraphModel {
    #[serde(rename = "network")]
    pub(super) network: NamedGraph,
    #[serde(rename = "communities", with = "packed")]
    pub(super) communities: Vec<u32>,
    /// The place among [`LINK_METHODS`] of the one that found hidden edges best.
    #[serde(rename = "method")]
    pub(super) method: usize,
    /// What the tools open with: a hub, and a node far from it.
    #[serde(rename = "examples")]
    pub(super) examples: [u32; 2],
    #[serde(rename = "end_columns")]
    end_columns: [String; 2],
    #[serde(rename = "rows")]
    rows: usize,
}

impl GraphModel {
    pub(super) fn new(GraphAnalysis { network, provenance, .. }: GraphAnalysis, measures: Measures) -> Self {
        let hub = measures.by_degree.iter().copied().find(|&node| network.graph.degree(node) > 0).unwrap_or_default();
        let far = network.graph.reach(vec![hub]).0.pop().unwrap_or(hub);
        Self {
            network,
            communities: measures.communities.leiden.groups,
            method: measures.links.method,
            examples: [hub, far],
            end_columns: provenance.end_columns.unwrap_or(["source", "target"].map(String::from)),
            rows: provenance.given,
        }
    }
}

impl Stored for GraphModel {
    const KIND: &'static str = "network";
}

impl TaskModel for GraphModel {
    fn validate(&self) -> Result<()> {
        let nodes = self.network.items.len();
        self.network.items.validate()?;
        ensure_valid(self.network.graph.is_valid(nodes) && self.communities.len() == nodes)?;
        ensure_valid(self.method < LINK_METHODS.len() && self.examples.iter().all(|&node| (node as usize) < nodes))
    }

    fn card(&self) -> ModelCard {
        let [from, to] = self.end_columns.each_ref().map(|name| quoted(name));
        let scoring = format!(
            "It needs pairs of nodes, in the columns {from} and {to}. Each pair gets a score of how likely an edge is, \
             by {}.",
            LINK_METHODS[self.method][0]
        );
        ModelCard::new(Task::Graph, "Network", self.rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        Expected { types: self.end_columns.clone().map(|name| (name, ColumnType::Id)).into(), ..Expected::default() }
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let NamedGraph { items, graph, .. } = &self.network;
        let [from, to] =
            self.end_columns.each_ref().map(|name| table.column(name).map(|ends| items.ids.codes_in(ends)));
        let known = |(from, to): (u32, u32)| (from != Ids::NONE && to != Ids::NONE).then_some([from, to]);
        let pairs: Vec<_> = from?.into_iter().zip(to?).map(known).collect();
        let score =
            |pair: &Option<[u32; 2]>| pair.map_or([0.0; 3], |pair| links::scores(self.network.undirected(), pair));
        let scores: Vec<_> = pairs.iter().map(score).collect();
        let column = |name, method: usize| Column::from_numbers(name, scores.iter().map(|own| own[method]).collect());
        let linked = pairs.iter().map(|pair| pair.map(|[from, to]| if graph.links(from, to) { "yes" } else { "no" }));
        let mut columns =
            vec![column("prediction", self.method), Column::from_texts("linked", ColumnType::Category, linked)];
        columns.extend(LINK_METHODS.iter().enumerate().map(|(method, [_, key])| column(key, method)));

        let unknown = pairs.iter().filter(|pair| pair.is_none()).count();
        let message =
            format!("In {}, a node is missing or not in the network. Such a pair scores 0.", plural(unknown, "row"));
        let report = Report {
            verdict: format!("Scored {} of {}", count(pairs.len() - unknown), plural(pairs.len(), "pair")),
            warnings: Vec::from_iter(
                (unknown > 0).then(|| Warning::new("unknown_nodes", "Some nodes are new.", message)),
            ),
            ..Report::default()
        };
        Ok((Table::new(columns)?, report))
    }

    fn ask(&self, tool: &str, form: &Form, _: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form)
    }

    fn find(&self, _: &str, typed: &str) -> Vec<Pick> {
        self.network.items.find(typed, |node| self.network.undirected().degree(node) as u32)
    }
}
