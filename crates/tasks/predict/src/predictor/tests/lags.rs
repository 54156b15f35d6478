use kindling_features::past::LagFeatures;
use kindling_features::{columns_before, preview};
use kindling_numeric::random::seeded;
use kindling_recipe::Result;
use kindling_recipe::report::Figure;
use kindling_runtime::Study;
use kindling_table::{Column, Expected, Table};
use kindling_testing::data::{MISSING, numbers};
use kindling_testing::{TestRun, cells, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

fn regression(rows: &Table, features: Value) -> Study {
    study(rows, json!({"task": "regress", "target": "y", "features": features, "models": [{"type": "linear"}]}))
}

fn extended(rows: &Table, features: Value) -> Table {
    LagFeatures::of(&regression(rows, features).recipe, rows).unwrap().extend(rows, &Expected::default()).unwrap()
}

/// Days of a walk whose steps are at most 1.
fn walk(days: usize) -> Table {
    let mut random = seeded(1);
    let walk = std::iter::successors(Some(50.0), |last| Some(last + random.random_range(-1.0..1.0)));
    let dates = Column::from_dates("day", (0..days).map(|day| 86_400.0 * (19_000 + day) as f64).collect());
    Table::new(vec![dates, Column::from_numbers("y", walk.take(days).collect())]).unwrap()
}

#[test]
fn each_step_has_its_known_answer() {
    let rows = table("t,shop,x,y\n3,a,9,40\n1,a,1,10\n2,b,7,5\n2,a,4,20\n4,a,16,80\n3,b,8,6\n");
    let step = |kind, steps| json!({"type": kind, "columns": ["x", "y"], "steps": [steps], "time": "t", "key": "shop"});
    let all = extended(&rows, json!([step("lag", 1), step("difference", 1), step("rolling_mean", 2)]));
    for (name, expected) in [
        ("y (1 before, by shop)", "20|||10|40|5"),
        ("x (change over 1, by shop)", "5|||3|7|1"),
        ("y (last change over 1, by shop)", "10||||20|"),
        ("y (mean of 2 before, by shop)", "15|||10|30|5"),
    ] {
        assert_eq!(cells(&all, name).join("|"), expected, "{name}");
    }
}

#[test]
fn no_step_sees_a_later_value_or_an_answer_of_its_own_moment() {
    for seed in 0..200 {
        let mut random = seeded(seed);
        let mut draw = |below: u32| -> Vec<f64> {
            let cell =
                |_| Some(f64::from(random.random_range(0..=below))).filter(|&cell| cell > 0.0).unwrap_or(MISSING);
            (0..40).map(cell).collect()
        };
        let (times, keys, x, y, other) = (draw(15), draw(2), draw(20), draw(20), draw(900));
        let (now, steps) = (f64::from(random.random_range(1..15)), random.random_range(1..5));
        let features = |x: &[f64], y: &[f64]| {
            let rows =
                Table::new(vec![numbers("t", &times), numbers("k", &keys), numbers("x", x), numbers("y", y)]).unwrap();
            let key = (seed % 2 == 0).then_some("k");
            let step =
                |kind| json!({"type": kind, "columns": ["x", "y"], "steps": [1, steps], "time": "t", "key": key});
            let recipe = regression(&rows, json!(["lag", "difference", "rolling_mean"].map(step))).recipe;
            // The memory holds the table's latest values, so it is a way to look ahead too.
            let past = LagFeatures::of(&recipe, &rows).unwrap().with_history(&rows).unwrap();
            let all = past.extend(&rows, &Expected::default()).unwrap();
            let of_row = |row| past.names().map(|name| all.column(name).unwrap().text(row).map(String::from)).collect();
            (0..40).map(of_row).collect::<Vec<Vec<_>>>()
        };
        let changed = |own: &[f64], from: f64| -> Vec<f64> {
            (0..40).map(|row| if times[row] < from { own[row] } else { other[row] }).collect()
        };
        let (before, after) = (features(&x, &y), features(&changed(&x, now + 1.0), &changed(&y, now)));
        assert!((0..40).filter(|&row| times[row] <= now).all(|row| before[row] == after[row]), "seed {seed}");
        assert!(now > 8.0 || before != after, "seed {seed}");
    }
}

#[test]
fn a_model_of_lags_is_scored_in_time_order_and_carries_on_from_its_training() {
    let (all, steps) = (walk(230), json!([{"type": "lag", "steps": [1, 2]}, {"type": "rolling_mean"}]));
    let days = |range: std::ops::Range<u32>| all.take(&range.collect::<Vec<_>>());
    let mut study = regression(&days(0..200), steps);
    study.recipe.ignore.push("day".into());
    let outcome = run(&study).unwrap();
    assert!(outcome.metric("rmse") < 0.8 && !outcome.warns("possible_leak"), "{:?}", outcome.report.metrics);
    assert!(outcome.report.detail.contains("came after those"), "{}", outcome.report.detail);

    let model = outcome.open_model();
    let score = |rows: &Table| {
        let (scored, report) = model.score(rows).unwrap();
        (scored.columns()[0].numbers(), report.warnings.iter().any(|warning| warning.code == "no_earlier_values"))
    };
    let whole = score(&all).0;
    assert_eq!(score(&days(200..230)), (whole[200..].to_vec(), false));
    assert!(score(&days(210..230)).1, "what was remembered is out of date");
    let (unanswered, warns) = score(&Table::new(vec![days(200..203).columns()[0].clone()]).unwrap());
    assert!(unanswered[0] == whole[200] && warns);

    let typed = model.card().inputs.into_iter().map(|input| (input.name, "48".into())).collect::<Vec<_>>();
    assert!(typed.iter().any(|(name, _)| name == "y (1 before)"));
    assert!((model.try_row(&typed).unwrap().answer.parse::<f64>().unwrap() - 48.0).abs() < 1.0);
    check_model("lags", &Study { table: days(200..230), ..study }, &outcome);
}

#[test]
fn steps_can_be_searched_previewed_and_built_on() {
    let rows = walk(120);
    let mut study = regression(&rows, json!([{"type": "lag", "search": {"steps": [[9], [1]]}}]));
    study.recipe.ignore.push("day".into());
    assert_eq!(run(&study).unwrap().open_model().card().inputs[0].name, "y (1 before)");

    let recipe = regression(&rows, json!([{"type": "lag"}, {"type": "standard_scale"}])).recipe;
    let names =
        |step| columns_before(&recipe, &rows, step).unwrap().into_iter().map(|column| column.name).collect::<Vec<_>>();
    assert_eq!([names(0), names(1)], [vec!["y"], vec!["day", "y (1 before)"]]);
    let Figure::Table(shown) = preview(&recipe, &rows, 0).unwrap().remove(0).figure else { panic!() };
    assert_eq!(shown.rows[3].cells[2], shown.rows[2].cells[1]);
}

#[test]
fn mistakes_are_named() {
    let rows = table("shop,x,y\na,1,2\nb,2,3\na,3,5\n");
    for (step, expected) in [
        (json!({"type": "lag", "columns": ["shop"]}), "It needs numbers, and “shop” has none"),
        (json!({"type": "lag", "time": "shop"}), "“shop” cannot put the rows in time order"),
        (json!({"type": "lag", "time": "y"}), "“y” is the column to predict"),
        (json!({"type": "rolling_mean", "steps": []}), "a number of steps"),
    ] {
        let message = LagFeatures::of(&regression(&rows, json!([step])).recipe, &rows).unwrap_err().message;
        assert!(message.starts_with("Step 1, ") && message.contains(expected), "{message}");
    }
}
