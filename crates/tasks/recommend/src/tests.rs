use std::collections::HashSet;
use std::fmt::Write;

use kindling_numeric::random::seeded;
use kindling_recipe::report::Figure;
use kindling_recipe::tools::{Form, Pick};
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

/// Users like the items whose number leaves the same remainder by 3 as theirs. Ratings can only be learnt from dislikes
/// too, so they also rate many of the others.
fn ratings() -> String {
    choices(0.4)
}

/// They choose two thirds of the items that they like, and this share of the others.
fn choices(disliked: f64) -> String {
    let (mut csv, mut random) = (String::from("user,item,stars,time\n"), seeded(5));
    for (user, item) in (0..60).flat_map(|user| (0..45).map(move |item| (user, item))) {
        let is_liked = user % 3 == item % 3;
        if random.random_bool(if is_liked { 0.65 } else { disliked }) {
            let stars = random.random_range(1..=2) + if is_liked { 3 } else { 0 };
            writeln!(csv, "u{user},{item},{stars},{}", random.random_range(0..1000) + 2000 * u32::from(user >= 55))
                .unwrap();
        }
    }
    csv
}

/// Nobody has the last three.
fn films() -> Table {
    let line =
        |item: usize| format!("{item},Film {item},{}\n", ["space robots", "love letters", "desert cowboys"][item % 3]);
    table(&("id,title,description\n".to_owned() + &(0..48).map(line).collect::<String>()))
}

fn asked(csv: &str, more: Value) -> Study {
    let mut keys = json!({"task": "recommend", "user": "user", "item": "item", "rank": [4]});
    more.as_object().unwrap().iter().for_each(|(key, value)| keys[key] = value.clone());
    let second = keys.get("names").map(|_| films());
    Study { second, ..study(&table(csv), keys) }
}

fn texts(table: &Table, column: &str) -> Vec<String> {
    (0..table.rows()).map(|row| table.column(column).unwrap().text(row).unwrap().into()).collect()
}

fn taste(id: &str) -> u32 {
    id.trim_start_matches(|letter: char| !letter.is_numeric()).parse::<u32>().unwrap() % 3
}

/// The share of the rows of rank 1 in which two columns have the same taste.
fn agreement(table: &Table, columns: [&str; 2]) -> f64 {
    let [a, b] = columns.map(|column| texts(table, column));
    let firsts: Vec<usize> =
        (0..table.rows()).filter(|&row| table.column("rank").unwrap().number(row) == 1.0).collect();
    firsts.iter().filter(|&&row| taste(&a[row]) == taste(&b[row])).count() as f64 / firsts.len() as f64
}

fn predictions(outcome: &TestRun, csv: &str) -> Table {
    outcome.open_model().score(&table(csv)).unwrap().0
}

#[test]
fn tastes_are_found_in_ratings() {
    let study = asked(&ratings(), json!({"rating": "stars", "names": "films.csv", "top": 5}));
    let outcome = run(&study).unwrap();
    assert!(outcome.metric("rmse") < 0.6 * outcome.metric("baseline_rmse"), "{:?}", outcome.report.metrics);
    assert!(outcome.metric("ndcg_at_10") > 2.0 * outcome.metric("popularity_ndcg_at_10"));
    assert_eq!(outcome.report.warnings, []);
    assert!(matches!(outcome.figure("Tastes"), Figure::BarSets(tastes) if tastes.len() == 3));

    let pairs = |table: &Table| texts(table, "user").into_iter().zip(texts(table, "item")).collect::<HashSet<_>>();
    for (file, rows) in [("recommendations.csv", 60 * 5), ("top_users.csv", 48 * 5), ("new_items.csv", 60 * 3)] {
        let lists = outcome.table(file);
        assert_eq!((lists.rows(), pairs(&lists).len()), (rows, rows), "{file}");
        assert!(pairs(&lists).is_disjoint(&pairs(&study.table)), "{file}");
        assert!(agreement(&lists, ["user", "item_name"]) > 0.95, "{file}");
    }
    assert!(agreement(&outcome.table("similar_items.csv"), ["item", "similar_name"]) > 0.95);

    let scored =
        predictions(&outcome, "user,item\nu0,45\nu0,46\nnobody,0\nu0,nothing\n,\nx,y\n").columns()[0].numbers();
    assert!(
        scored[0] > 3.5 && scored[1] < 2.5 && scored[2..].iter().all(|rating| (2.5..4.2).contains(rating)),
        "{scored:?}"
    );
    check_model("recommend", &study, &outcome);
}

#[test]
fn a_visitor_gets_items_of_their_taste_with_reasons() {
    let model = run(&asked(&ratings(), json!({"rating": "stars", "names": "films.csv"}))).unwrap().open_model();
    let pick = |(key, rating): (&str, f64)| Pick { key: key.into(), label: String::new(), rating: Some(rating) };
    for order in OrderBy::ALL {
        let picks = [("liked".into(), [("4", 5.0), ("7", 5.0), ("3", 1.0)].map(pick).into())].into();
        let form = Form { picks, texts: [("order_by".into(), order.key().into())].into() };
        let blocks = model.ask("rate", &form, ToolInputs::default()).unwrap().blocks;
        let [Figure::Passages(usual), Figure::Passages(new)] = [&blocks[0].figure, &blocks[1].figure] else { panic!() };
        assert_eq!(new[0].pieces[0].0, "Film 46");
        for passage in &usual[..3] {
            let name = &*passage.pieces[0].0;
            assert!(taste(name) == 1 && !["Film 4", "Film 7"].contains(&name), "{passage:?}");
            assert!(["4", "7"].iter().any(|id| passage.title == format!("Because you liked “Film {id}”")));
        }
    }
}

#[test]
fn every_way_of_learning_finds_the_tastes() {
    for more in [
        json!({}),
        json!({"non_negative": true}),
        json!({"rating": "stars", "rating_kind": "amounts"}),
        json!({"rating": "stars", "order_by": "rating", "non_negative": true}),
        json!({"names": "films.csv", "order_by": "description"}),
    ] {
        let csv = if more["order_by"] == "rating" { ratings() } else { choices(0.1) };
        let outcome = run(&asked(&csv, more.clone())).unwrap();
        let lists = outcome.table("recommendations.csv");
        assert!(agreement(&lists, ["user", "item"]) > 0.8 && !outcome.warns("no_better_than_baseline"), "{more}");
        assert_eq!(texts(&predictions(&outcome, "user\nu0\nnobody\n"), "prediction")[0], texts(&lists, "item")[0]);
    }
}

#[test]
fn the_search_drops_a_penalty_that_erases_everything() {
    let outcome =
        run(&asked(&ratings(), json!({"rating": "stars", "regularization": [5000, 3], "alpha": [2]}))).unwrap();
    for model in ["ratings_model", "tastes_model"] {
        assert_eq!(outcome.report.metrics[model]["regularization"], 3.0);
    }
}

#[test]
fn a_split_by_time_hides_the_latest_rows() {
    let more =
        json!({"rating": "stars", "time": "time", "split": "time", "test_share": 0.12, "for_users": ["u3", "who"]});
    let outcome = run(&asked(&ratings(), more)).unwrap();
    assert!(outcome.metric("known_rmse") < 0.7 * outcome.metric("rmse") && outcome.warns("mostly_unknown"));
    assert!(outcome.warns("unknown_id") && texts(&outcome.table("recommendations.csv"), "user") == ["u3"; 10]);
}

#[test]
fn the_latest_of_repeated_ratings_counts_and_repeated_choices_add_up() {
    let csv = "user,item,stars,time\na,x,1,9\na,x,5,2\na,y,2,1\nb,x,3,1\nb,x,4,1\nb,x,2,1\nb,,4,1\nc,y,,1\nc,x,4,1\n";
    let read = |more| RecommendAnalysis::prepare(&asked(csv, more)).unwrap().data;
    let rated = read(json!({"rating": "stars", "time": "time"}));
    assert_eq!((rated.lists.values(), rated.repeated, rated.incomplete), (&[1.0, 2.0, 2.0, 4.0][..], 3, 2));
    assert_eq!(read(json!({})).lists.values(), [libm::log2f(3.0), 1.0, 2.0, 1.0, 1.0]);
    let outcome = run(&asked(csv, json!({"rating": "stars"}))).unwrap();
    assert!(outcome.warns("repeated_ratings") && outcome.warns("rows_left_out"));
}

#[test]
fn odd_tables_and_extreme_settings_give_a_model() {
    let tiny = "user,item,stars\na,x,3\na,y,3\nb,x,3\n";
    let wild = "user,item,stars\na,x,-1e11\na,y,1e-9\nb,x,1e11\nb,z,0\nc,y,7\nc,z,7\n";
    for csv in [tiny, wild, &ratings()] {
        for more in [
            json!({"rating": "stars", "split": "time", "rank": []}),
            json!({"rating": "stars", "rating_kind": "amounts", "alpha": [1000], "regularization": [0.001], "rank": [40]}),
            json!({"rating": "stars", "alpha": [0], "regularization": [100_000], "rank": [1], "non_negative": true}),
        ] {
            let outcome = run(&asked(csv, more)).unwrap();
            assert_eq!(predictions(&outcome, csv).columns()[0].missing(), 0);
        }
    }
}

#[test]
fn unusable_tables_are_refused_in_plain_words() {
    let usual = "user,item,stars,note\na,x,1,k\na,y,2,k\nb,x,3,k\n";
    for (csv, more, wanted) in [
        (usual, json!({"item": null}), "Choose the columns for User"),
        (usual, json!({"item": "user"}), "both “user”"),
        (usual, json!({"rating": "note"}), "“note” does not hold numbers"),
        (usual, json!({"user": "note"}), "“note” has only one value"),
        (usual, json!({"order_by": "description"}), "Description column"),
        (usual, json!({"names": "films.csv"}), "none of the items"),
        (usual, json!({"rank": (1..30).collect::<Vec<u32>>()}), "more than 100 combinations"),
        ("user,item\n1,5\n2,5\n3,6\n", json!({}), "only one item"),
        ("user,item,stars\na,x,1\nb,y,1e300\n", json!({"rating": "stars"}), "row 2 is too large"),
    ] {
        let error = run(&asked(csv, more)).unwrap_err();
        assert!(error.message.contains(wanted), "{error}");
    }
}

#[test]
fn columns_are_suggested_by_their_names() {
    let suggested = |csv: &str| {
        let Suggestion { fit, values } = RecommendAnalysis::suggest(&table(csv));
        (fit, json!(values))
    };
    let rated = json!({"user": "userId", "item": "movieId", "rating": "rating", "time": "timestamp"});
    assert_eq!(suggested("timestamp,movieId,userId,rating\n5,1,1,4.5\n6,2,1,3\n7,1,2,1\n"), (0.95, rated));
    let played = json!({"user": "listener", "item": "song", "rating": "plays", "rating_kind": "amounts"});
    assert_eq!(suggested("listener,song,plays\na,x,4\na,y,30\nb,x,1\n"), (0.75, played));
    assert_eq!(suggested("customer,product,pay\n1,x,4.5\n2,x,3.1\n3,y,1.2\n").0, 0.0);
}
