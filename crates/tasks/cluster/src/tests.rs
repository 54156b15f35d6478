use kindling_numeric::random::seeded;
use kindling_recipe::report::{Action, Figure};
use kindling_recipe::tools::Form;
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

/// 30 young and single, 20 rich and married, and 10 old, with a gap and a constant column.
fn people() -> Table {
    let mut random = seeded(1);
    let mut text = String::from("age,income,status,country\n");
    for row in 0..60 {
        let (age, income, status) = match row % 6 {
            0..3 => (25, 30_000, "single"),
            3..5 => (45, 90_000, "married"),
            _ => (75, 20_000, "widowed"),
        };
        let income = if row == 7 { String::new() } else { (income + random.random_range(0..2000)).to_string() };
        text += &format!("{},{income},{status},Peru\n", age + random.random_range(0..4));
    }
    table(&text)
}

fn cluster(table: &Table, mut keys: Value) -> Result<TestRun> {
    keys["task"] = "cluster".into();
    run(&study(table, keys))
}

fn texts(table: &Table, column: &str) -> Vec<String> {
    (0..table.rows()).map(|row| table.column(column).unwrap().text(row).unwrap().into()).collect()
}

fn ask(
    outcome: &TestRun,
    table: &Table,
    tool: &str,
    fields: &[(&str, &str)],
) -> Result<kindling_recipe::tools::Answer> {
    let form = Form { texts: fields.iter().map(|&(key, text)| (key.into(), text.into())).collect(), ..Form::default() };
    outcome.open_model().ask(tool, &form, ToolInputs { table: Some(table), output: None })
}

#[test]
fn the_number_is_suggested_and_each_cluster_described_in_its_own_units() {
    let outcome = cluster(&people(), json!({"task": "cluster"})).unwrap();
    assert_eq!(outcome.report.metrics["sizes"], json!([30, 20, 10]));
    assert!(outcome.metric("silhouette") > 0.9 && outcome.warns("column_left_out") && outcome.warns("missing_values"));
    let described = texts(&outcome.table("groups.csv"), "description");
    assert!(described[1].contains("income well above average (9") && described[1].contains("status always “married”"));
    assert!(described[0].contains("age well below average (26."), "{described:?}");
    let Figure::Plot(elbow) = outcome.figure("The elbow") else { panic!() };
    assert!(elbow.series[0].points.len() == 10 && elbow.series[0].points[2][1] < elbow.series[0].points[0][1] / 50.0);
    let Figure::Table(typical) = outcome.figure("Typical rows") else { panic!() };
    assert!(typical.rows.len() == 15 && typical.rows.iter().all(|row| row.cells[1] != "8"));
}

#[test]
fn each_method_saves_a_model_that_agrees_with_its_run() {
    let people = people();
    for (method, distance) in [("k_means", "euclidean"), ("bisecting", "cosine"), ("gaussian_mixture", "euclidean")] {
        let study = study(&people, json!({"task": "cluster", "k": 3, "method": method, "distance": distance}));
        let outcome = run(&study).unwrap();
        let found = texts(&outcome.table("clusters.csv"), "cluster");
        assert_eq!(found[..6], ["Group 1", "Group 1", "Group 1", "Group 2", "Group 2", "Group 3"], "{method}");
        assert_eq!(texts(&outcome.open_model().score(&people).unwrap().0, "prediction"), found);
        let tried = ask(&outcome, &people, "row", &[("age", "80"), ("income", ""), ("status", "widowed")]).unwrap();
        assert!(tried.headline.starts_with("Group 3"));
        check_model(&format!("cluster_{method}"), &study, &outcome);
    }
}

#[test]
fn bisecting_gives_its_tree() {
    let outcome = cluster(&people(), json!({"k": 3, "method": "bisecting"})).unwrap();
    let Figure::Hierarchy(root) = outcome.figure("How the groups were split") else { panic!() };
    let inner = root.children.iter().find(|child| child.label == "Cut 2").unwrap();
    assert_eq!((root.detail.as_str(), root.children.len(), inner.children.len()), ("60 rows", 2, 2));
}

#[test]
fn names_are_typed_and_then_show_everywhere() {
    let people = people();
    let outcome = cluster(&people, json!({"k": 3})).unwrap();
    assert!(ask(&outcome, &people, "names", &[]).unwrap().remedy.is_none());
    assert!(ask(&outcome, &people, "names", &[("0", "group 2")]).unwrap_err().message.contains("Two groups are named"));
    let remedy = ask(&outcome, &people, "names", &[("0", " Young "), ("2", "")]).unwrap().remedy.unwrap();
    let Action::Amend(changes) = remedy.action else { panic!() };
    let named = cluster(&people, json!({"k": 3, "names": changes["names"]})).unwrap();
    assert_eq!(texts(&named.table("groups.csv"), "cluster"), ["Young", "Group 2", "Group 3"]);
    assert_eq!(texts(&named.open_model().score(&people).unwrap().0, "prediction")[0], "Young");
}

#[test]
fn the_last_step_has_the_centroids_at_the_clusters_averages() {
    let points = table("x,y\n1,10\n3,10\n2,16\n20,40\n22,44\n");
    let outcome = cluster(&points, json!({"k": 2})).unwrap();
    let Figure::Map(map) = ask(&outcome, &points, "steps", &[("step", "99")]).unwrap().blocks.remove(0).figure else {
        panic!()
    };
    let ends =
        |name: &str| map.landmarks.iter().find(|mark| mark.name == name).unwrap().trail.last().unwrap().map(f32::round);
    assert_eq!(
        (ends("Group 1"), ends("Group 2"), &map.axes),
        ([2.0, 12.0], [21.0, 42.0], &["x", "y"].map(String::from))
    );
    assert!(ask(&outcome, &points.take(&[0, 1]), "steps", &[]).unwrap_err().message.contains("has changed"));
}

#[test]
fn text_stays_sparse_beside_numbers_and_gives_the_telling_words() {
    let line = |row: usize| {
        let words = ["parcel arrived late and broken", "lovely soup and friendly waiter"][row % 2];
        format!("{},The {words} said guest{row} of town{row} in street{row}\n", 1 + row % 2 * 3 + row % 3)
    };
    let reviews = table(&format!("stars,review\n{}", (0..41).map(line).collect::<String>()));
    let study = study(&reviews, json!({"task": "cluster", "k": 2}));
    let points = ClusterAnalysis::prepare(&study).unwrap().encoded.points;
    assert!(points.is_sparse() && points.all().iter().flat_map(|row| row.stored()).all(|(_, cell)| cell.abs() < 2.0));
    let described = texts(&run(&study).unwrap().table("groups.csv"), "description");
    assert!(described[0].contains("stars well below average") && described[0].contains("“parcel”"), "{described:?}");
    assert!(described[1].contains("“soup”") && !described[1].contains("guest"), "{described:?}");
}

#[test]
fn bad_input_is_named() {
    let cases = [
        ("a,b\n1,2\n", json!({}), "has 1 row"),
        ("a,b\n1,2\n3,4\n", json!({"k": 3}), "only 2 rows"),
        ("a,b\n1,2\n3,4\n1,2\n3,4\n", json!({"k": 3}), "only 2 different rows"),
        ("a,b\n1,2\n1,2\n", json!({}), "the same value in every row"),
        ("a,b\n1,2\n1,2\n", json!({"columns": ["a"]}), "All rows are the same in “a”"),
        ("a\n1\n2\n5\n", json!({"distance": "cosine", "standardize": false}), "point the same way"),
    ];
    for (text, keys, cause) in cases {
        let message = cluster(&table(text), keys).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn awkward_tables_give_finite_answers() {
    let tables = [
        "a,b\n1,2\n3,4\n",
        "a,b\n1e300,1e-300\n-1e300,3e-300\n5,\n7e299,2e-300\n",
        "a,b\nx,\ny,\nx,1\n,1\n",
        "day,n\n2024-01-01,1\n2024-06-01,1\n2025-01-01,1\n2025-01-02,1\n",
        "a,b\n0,0\n0,0\n0,1\n1,0\n0,0\n",
    ];
    for text in tables {
        for (method, standardize) in
            ClusterMethod::ALL.iter().flat_map(|method| [(method.key(), true), (method.key(), false)])
        {
            let keys =
                json!({"method": method, "standardize": standardize, "silhouette": "squared", "start": "k_means||"});
            let outcome = cluster(&table(text), keys).unwrap_or_else(|error| panic!("{text} {method}: {error}"));
            assert!(outcome.table("clusters.csv").columns().iter().all(|column| column.missing() == 0), "{text}");
            assert!(outcome.metric("silhouette").is_finite() && outcome.metric("within_squares").is_finite());
        }
    }
}

#[test]
fn a_singular_covariance_and_an_early_stop_are_warned_of() {
    let rows: String = (0..40).map(|row| format!("{}.5,{}.5\n", row * row % 37, row * row % 37)).collect();
    let twins = table(&format!("a,twin\n{rows}"));
    let mixed = cluster(&twins, json!({"k": 2, "method": "gaussian_mixture", "iterations": 1})).unwrap();
    assert!(mixed.warns("singular_covariance") && mixed.warns("truncated"));
}
