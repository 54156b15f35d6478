use super::About;
use crate::settings::{ColumnName, SecondColumn, Settings, TableName};

pub const ABOUT: About = About {
    title: "Explore a network",
    methods: "PageRank, communities, paths",
    help: "Draws who is linked to whom, and finds the central nodes, the communities and the missing links.",
    how_it_works: "A network is things (nodes) and the edges between them. A node is central if it has many edges, \
                   central neighbours, or a place on many shortest paths. A community has more edges within it than \
                   chance would give. Some edges and labels are hidden first, to see how well they can be found.",
    takes_features: false,
    trains: false,
    reads_lists: false,
    exports: &[],
    // An edge, and its share of the measures at five edges to a node.
    bytes_a_row: 110,
    asks: &["rows", "source", "target", "weight", "directed", "basket", "item", "topic", "word", "labels"],
    settings: GraphSettings::declared,
};

crate::choices! {
    RowKind {
        Edges = "edges" "Edges between two nodes",
        Together = "together" "Items that occur together",
        Topics = "topics" "Topics and their words",
    }
    WeightKind {
        Strength = "strength" "Strengths, such as calls",
        Length = "length" "Lengths, such as miles",
    }
}

crate::settings! {
    GraphSettings {
        /// What the network is made from.
        "The rows hold" rows: RowKind = RowKind::Edges;
        /// The node at one end.
        "From" source: Option<ColumnName> = None, when rows is "edges";
        /// The node at the other end.
        "To" target: Option<ColumnName> = None, when rows is "edges";
        /// How much each row counts.
        "Weight" weight: Option<ColumnName> = None, when rows is "edges" | "topics";
        /// An edge goes one way only.
        "Directed" directed: bool = false, when rows is "edges";
        /// Paths add up lengths, or else count steps. Strengths count in PageRank and communities.
        "The weights are" weight_kind: WeightKind = WeightKind::Strength, when rows is "edges";
        /// What the items share, such as an order. If not set, each row is a basket.
        "Basket" basket: Option<ColumnName> = None, when rows is "together";
        /// The items, which become the nodes.
        "Item" item: Option<ColumnName> = None, when rows is "together";
        /// Items are linked if they share this many baskets. If not set, enough to leave about 8 edges an item.
        "Least baskets shared" min_count: Option<u32> = None, 1 to 1_000_000_000, when rows is "together";
        /// The topics, which become the nodes.
        "Topic" topic: Option<ColumnName> = None, when rows is "topics";
        /// A word of two topics is an edge between them.
        "Word" word: Option<ColumnName> = None, when rows is "topics";
        /// How many of each topic's heaviest words count.
        "Words of a topic" top_words: u32 = 20, 1 to 1000, when rows is "topics";
        /// A second table, with names, known labels or anything else about the nodes.
        "Table of nodes" labels: Option<TableName> = None;
        /// Its column of node ids. If not set, it is found.
        "Id column" node_id: Option<SecondColumn> = None;
        /// Its column of names. If not set, it is found by its name.
        "Name column" node_name: Option<SecondColumn> = None;
        /// Its column of labels, which are spread to the nodes that have none. If not set, it is found.
        "Label column" node_label: Option<SecondColumn> = None;
        /// Adds the nodes that are only in the table of nodes.
        "Keep nodes without edges" unlinked_nodes: bool = false;
        /// Higher gives more and smaller communities.
        "Resolution" resolution: f64 = 1.0, 0.01 to 100;
        /// In PageRank, the chance of following an edge rather than jumping anywhere.
        "Damping" damping: f64 = 0.85, 0 to 0.999;
        /// In Katz centrality, what each further step is worth. If not set, 0.1, or less where that would not settle.
        "Katz alpha" katz_alpha: Option<f64> = None, 0 to 1000;
        /// How long a centrality may take to settle. If not set, 10,000, or down to 150 for a large network.
        "Most iterations" iterations: Option<u32> = None, 1 to 1_000_000;
        /// Betweenness and closeness are estimated from this many nodes. If not set, all, unless the network is large.
        "Sampled nodes" path_sources: Option<u32> = None, 2 to 100_000_000;
        /// The table of edges has no more rows than this. The measures use every edge.
        "Most edges listed" listed_edges: u32 = 200_000, 1 to 100_000_000;
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}
