use kindling_recipe::report::Figure;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::{Recipe, Result};
use kindling_runtime::{Study, ToolInputs};
use kindling_table::Table;
use kindling_testing::{TestRun, cells, check_model, lists, run_with, study, table};
use serde_json::{Value, json};

use super::suggest::suggest;
use super::topic_picture;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

/// Two triangles with a bridge from c to d.
const BRIDGE: &str = "source,target,weight\na,b,1\nb,c,1\nc,a,5\nc,d,2\nd,e,1\ne,f,1\nf,d,1\n";
const TOPICS: &str =
    "topic,word,weight\n1,rain,.5\n1,field,.3\n1,water,.2\n2,goal,.5\n2,field,.3\n2,water,.1\n3,tax,.9\n";

fn network(data: &Table, mut keys: Value) -> Study {
    keys["task"] = "graph".into();
    study(data, keys)
}

fn explore(text: &str, keys: Value) -> TestRun {
    run(&network(&table(text), keys)).unwrap()
}

fn refusal(text: &str, keys: Value) -> String {
    run(&network(&table(text), keys)).unwrap_err().message
}

fn with_nodes(text: &str, nodes: &str, keys: Value) -> kindling_recipe::Result<TestRun> {
    run(&Study { second: Some(table(nodes)), ..network(&table(text), keys) })
}

fn of_node(outcome: &TestRun, node: &str, column: &str) -> String {
    let nodes = outcome.table("nodes.csv");
    cells(&nodes, column).swap_remove(cells(&nodes, "node").iter().position(|id| id == node).unwrap())
}

fn ask(outcome: &TestRun, tool: &str, picks: &[(&str, &str)]) -> Answer {
    let pick = |&(field, key): &(&str, &str)| (field.into(), vec![Pick { key: key.into(), ..Pick::default() }]);
    let form = Form { picks: picks.iter().map(pick).collect(), ..Form::default() };
    outcome.open_model().ask(tool, &form, ToolInputs::default()).unwrap()
}

/// Rings of 25 in which each node is linked to the next four, and each ring to the one before.
fn rings(count: usize) -> String {
    let within = (0..count * 25).flat_map(|a| (1..5).map(move |step| (a, a / 25 * 25 + (a + step) % 25)));
    let edges = within.chain((1..count).map(|ring| (ring * 25, ring * 25 - 13)));
    edges.fold("from,to\n".into(), |text: String, (a, b)| text + &format!("{a},{b}\n"))
}

#[test]
fn a_small_network_has_its_known_measures() {
    let outcome = explore(BRIDGE, json!({}));
    assert_eq!(outcome.report.verdict, "6 nodes and 7 edges, in 2 communities");
    assert_eq!(["components", "triangles", "diameter"].map(|key| outcome.metric(key)), [1.0, 2.0, 3.0]);
    let found = ["degree", "betweenness", "closeness", "clustering"].map(|column| of_node(&outcome, "c", column));
    assert_eq!(found, ["3", "0.6", "0.7142857", "0.3333333"]);
    let edges = outcome.table("edges.csv");
    let bridge = ["source", "target", "weight", "source_community", "target_community"]
        .map(|name| cells(&edges, name).remove(3));
    assert_eq!(bridge, ["c", "d", "2", "1", "2"]);
    assert!(outcome.report.warnings.is_empty());
}

#[test]
fn a_recipe_keeps_its_target_as_a_setting() {
    let recipe = network(&table(BRIDGE), json!({"source": "target", "target": "source"})).recipe;
    assert_eq!((recipe.target.as_str(), &recipe.options["target"]), ("", &json!("source")));
    assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap(), recipe);
}

#[test]
fn lengths_and_directions_change_the_paths() {
    let way = |keys, from, to| ask(&explore(BRIDGE, keys), "path", &[("from", from), ("to", to)]);
    assert_eq!(way(json!({"weight": "weight"}), "a", "d").headline, "2 steps");
    let by_length = way(json!({"weight": "weight", "weight_kind": "length"}), "a", "d");
    assert_eq!([by_length.headline, by_length.detail], ["3 steps", "Its length is 4."]);
    assert!(way(json!({"directed": true}), "d", "a").detail.contains("against an edge's direction"));
    assert_eq!(explore(BRIDGE, json!({"directed": true})).metric("strong_components"), 2.0);
}

#[test]
fn loops_repeats_gaps_and_separate_parts_are_told() {
    let outcome = explore("source,target\na,b\nb,a\nc,c\nd,\ne,f\n", json!({}));
    assert_eq!(["nodes", "edges", "components"].map(|key| outcome.metric(key)), [6.0, 2.0, 4.0]);
    assert!(outcome.report.warnings[0].message.contains("1 row with an end missing and 1 row from a node to itself"));
    assert!(outcome.report.detail.contains("4 separate parts") && outcome.report.detail.contains("1 repeated edge"));
    assert_eq!(ask(&outcome, "path", &[("from", "a"), ("to", "e")]).headline, "No path");
    assert_eq!(explore("source,target\na,b\n", json!({})).metric("communities"), 1.0);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let weighted = |weight: &str| format!("source,target,w\na,b,1\nb,c,{weight}\n");
    assert!(refusal(&weighted("-2"), json!({"weight": "w"})).contains("-2 in row 2, and a weight cannot be negative"));
    assert!(refusal(&weighted("0"), json!({"weight": "w", "weight_kind": "length"})).contains("above zero"));
    assert!(refusal(BRIDGE, json!({"weight": "source"})).contains("holds no numbers"));
    assert!(refusal(BRIDGE, json!({"source": "source", "target": "source"})).contains("two different columns"));
    assert!(refusal("source,target\na,a\nb,b\n", json!({})).contains("2 rows from a node to itself"));
    assert!(with_nodes(BRIDGE, "node,label\nx,red\n", json!({})).unwrap_err().message.contains("none of the nodes"));
}

#[test]
fn a_centrality_that_does_not_converge_is_left_empty_with_its_cause() {
    let chain = explore("source,target\na,b\nb,c\n", json!({"directed": true}));
    assert!(chain.report.warnings[0].message.contains("without a cycle"));
    assert!(of_node(&chain, "c", "eigenvector").is_empty() && !of_node(&chain, "c", "katz").is_empty());
    assert!(explore(BRIDGE, json!({"katz_alpha": 0.5})).report.warnings[0].message.contains("must be below 0.4142"));
    assert_eq!(explore(BRIDGE, json!({"iterations": 1})).report.warnings.len(), 3);
}

#[test]
fn a_large_network_is_split_into_jobs_and_what_is_sampled_or_cut_says_so() {
    let exact = explore(&rings(64), json!({}));
    assert!(exact.metric("diameter") > 64.0 && !exact.warns("sampled"));
    assert!(exact.metric("modularity") > 0.95 && exact.metric("adamic_adar_auc") > 0.95);
    assert!(matches!(exact.figure("The network"), Figure::Graph(graph) if graph.starts_from_communities));

    let sampled = explore(&rings(4), json!({"path_sources": 10, "listed_edges": 7}));
    assert!(sampled.warns("sampled") && sampled.warns("truncated"));
    assert!(matches!(sampled.figure("Betweenness (sampled)"), Figure::Bars(_)));
    assert_eq!(sampled.table("edges.csv").rows(), 7);
}

#[test]
fn a_table_of_nodes_gives_names_labels_and_attributes() {
    let nodes = "name,id,label,degree\nAnn,a,red,BA\nFay,f,blue,MA\nZed,z,red,\n";
    let outcome = with_nodes(BRIDGE, nodes, json!({})).unwrap();
    assert_eq!(["b", "e"].map(|node| of_node(&outcome, node, "label")), ["red", "blue"]);
    assert_eq!(
        ["name", "known_label", "degree_given"].map(|column| of_node(&outcome, "a", column)),
        ["Ann", "red", "BA"]
    );
    assert_eq!(cells(&outcome.table("edges.csv"), "source_name")[0], "Ann");
    assert_eq!(with_nodes(BRIDGE, nodes, json!({"unlinked_nodes": true})).unwrap().metric("nodes"), 7.0);
}

#[test]
fn spread_labels_are_scored_on_hidden_ones() {
    let labelled = |label: fn(usize) -> usize| {
        let nodes =
            (0..200).fold("node,label\n".into(), |text: String, node| text + &format!("{node},{}\n", label(node)));
        with_nodes(&rings(8), &nodes, json!({})).unwrap()
    };
    assert_eq!(labelled(|node| node / 25).metric("label_accuracy"), 1.0);
    assert!(labelled(|node| node % 5).warns("no_better_than_baseline"));
}

#[test]
fn topics_are_linked_by_an_edge_for_each_shared_word() {
    let outcome = explore(TOPICS, json!({"rows": "topics", "weight": "weight"}));
    assert_eq!(cells(&outcome.table("edges.csv"), "word"), ["field", "water"]);
    assert_eq!(["name", "strength"].map(|column| of_node(&outcome, "2", column)), ["2: goal, field, water", "2"]);
    assert!(
        matches!(topic_picture(&table(TOPICS)).unwrap().figure, Figure::Graph(graph) if graph.nodes.words == ["field, water"])
    );
    assert!(refusal(TOPICS, json!({"rows": "topics", "top_words": 1})).contains("Raise “Words of a topic”"));
}

#[test]
fn items_are_linked_by_the_baskets_that_they_share() {
    let baskets = lists("tea,milk,milk\ntea,milk,jam\nsalt\n");
    let edges = run(&network(&baskets, json!({"rows": "together"}))).unwrap().table("edges.csv");
    assert_eq!(cells(&edges, "weight"), ["2", "1", "1"]);
    let log = "order,item\n1,tea\n1,milk\n2,tea\n2,milk\n2,jam\n";
    let keys = |least| json!({"rows": "together", "basket": "order", "item": "item", "min_count": least});
    assert!(explore(log, keys(2)).report.detail.contains("at least 2 baskets, which leaves out 1 item"));
    assert!(refusal(log, keys(3)).contains("more than 2 baskets"));
}

#[test]
fn each_source_is_recognised() {
    let values = |text| json!(suggest(&table(text)).values);
    assert_eq!(values(BRIDGE), json!({"source": "source", "target": "target", "weight": "weight"}));
    assert_eq!(values(TOPICS), json!({"rows": "topics", "topic": "topic", "word": "word", "weight": "weight"}));
    assert_eq!(
        values("order,item\n1,tea\n1,jam\n2,tea\n2,jam\n"),
        json!({"rows": "together", "basket": "order", "item": "item"})
    );
    assert!(suggest(&table("age,pay\n31,2000\n45,3100\n52,2800\n")).fit < 0.5);
}

#[test]
fn the_model_scores_pairs_and_suggests_links() {
    let study = network(&table(BRIDGE), json!({"weight": "weight", "directed": true}));
    let outcome = run(&study).unwrap();
    check_model("graph", &study, &outcome);
    let (scored, report) = outcome.open_model().score(&table("source,target\na,d\na,b\na,zz\n")).unwrap();
    assert_eq!([cells(&scored, "common_neighbours"), cells(&scored, "linked")], [["1", "1", "0"], ["no", "yes", ""]]);
    assert_eq!(report.warnings[0].code, "unknown_nodes");
    assert_eq!(ask(&outcome, "links", &[("node", "a")]).headline, "d");
    assert_eq!(ask(&outcome, "neighbours", &[("node", "c")]).headline, "3 neighbours");
}
