use kindling_recipe::Result;
use kindling_recipe::report::Figure;
use kindling_recipe::tools::Form;
use kindling_runtime::{Study, ToolInputs};
use kindling_table::Table;
use kindling_testing::{TestRun, cells, check_model, lists, run_with, study, table};
use serde_json::{Value, json};

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const LOG: &str = "user,time,page\n\
    ann,2024-05-01 10:20,cart\nann,2024-05-01 10:00,home\nann,2024-05-01 10:50,pay\n\
    bo,2024-05-01 10:00,home\nbo,2024-05-01 10:01,cart\nbo,2024-05-01 10:32,home\nbo,2024-05-01 10:33,help\nbo,,pay\n";

fn mine(table: &Table, mut keys: Value) -> TestRun {
    keys["task"] = "sequences".into();
    run(&study(table, keys)).unwrap()
}

fn count_of(outcome: &TestRun, path: &str) -> Option<String> {
    let paths = outcome.table("sequences.csv");
    cells(&paths, "path").iter().position(|found| found == path).map(|row| cells(&paths, "count")[row].clone())
}

#[test]
fn the_textbook_example_has_its_patterns() {
    let spmf = table(
        "1 -1 1 2 3 -1 1 3 -1 4 -1 3 6 -1 -2\n1 4 -1 3 -1 2 3 -1 1 5 -1 -2\n\
         5 6 -1 1 2 -1 4 6 -1 3 -1 2 -1 -2\n5 -1 7 -1 1 6 -1 3 -1 2 -1 3 -1 -2\n",
    );
    let outcome = mine(&spmf, json!({"min_support": 0.5}));
    assert_eq!((outcome.metric("patterns"), count_of(&outcome, "1 → 2 + 3 → 1")), (53.0, Some("2".into())));
    assert!(cells(&outcome.table("sequences.csv"), "sequence").contains(&r#"[["1"],["2","3"],["1"]]"#.into()));
}

#[test]
fn a_log_is_suggested_ordered_and_cut_at_pauses() {
    let suggestion = crate::suggest::suggest(&table(LOG));
    assert_eq!(suggestion.fit, 1.0);
    let mut keys = json!(suggestion.values);
    keys["min_support"] = 0.into();
    let outcome = mine(&table(LOG), keys.clone());
    assert!(outcome.warns("rows_left_out"));
    assert_eq!(outcome.metric("visits"), 3.0);
    assert_eq!(["home → cart → pay", "cart → help"].map(|path| count_of(&outcome, path)), [Some("1".into()), None]);
    let Figure::Matrix(matrix) = outcome.figure("Transitions") else { panic!() };
    assert_eq!((&matrix.rows[1][..], &matrix.columns[1][..], matrix.values[1][1]), ("home", "cart", Some(67.0)));
    let Figure::Flow(flow) = outcome.figure("The commonest paths") else { panic!() };
    assert_eq!(flow.links.iter().map(|link| link.weight).collect::<Vec<_>>(), [2.0, 1.0, 1.0]);
    keys["gap_minutes"] = 0.into();
    assert_eq!(mine(&table(LOG), keys).metric("visits"), 2.0);
}

#[test]
fn whole_days_are_steps_of_one_visit_and_milliseconds_are_understood() {
    let keys = json!({"user": "user", "time": "time", "item": "page", "min_support": 1});
    let days =
        mine(&table("user,time,page\nann,2024-05-01,tea\nann,2024-05-01,jam\nann,2024-06-01,egg\n"), keys.clone());
    assert!(count_of(&days, "tea + jam → egg").is_some());
    let milliseconds = table("user,time,page\nann,1700000000001,a\nann,1700000060000,b\nann,1700009000000,a\n");
    assert_eq!(mine(&milliseconds, keys).metric("visits"), 2.0);
}

#[test]
fn one_very_long_visit_counts_once_and_repeats_can_be_merged() {
    let long: String = (0..15_000).map(|click| ["a ", "a ", "b ", "c "][click % 4]).collect();
    let visits = lists(&format!("{long}\na a b\nc\n"));
    assert_eq!(count_of(&mine(&visits, json!({"min_support": 0.5})), "a → a → b"), Some("2".into()));
    assert_eq!(count_of(&mine(&visits, json!({"min_support": 0.5, "merge_repeats": true})), "a → a → b"), None);
    assert!(mine(&visits, json!({"min_support": 0.1, "max_length": 100, "max_results": 500})).warns("truncated"));
}

#[test]
fn columns_that_cannot_work_are_named() {
    for (mut keys, words) in [
        (json!({"user": "user", "time": "page", "item": "page"}), "“page” holds neither times nor numbers"),
        (json!({"time": "time", "item": "page"}), "choose the columns “User or visit”"),
    ] {
        keys["task"] = "sequences".into();
        let message = run(&study(&table(LOG), keys)).unwrap_err().message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_next_item_depends_on_the_whole_path() {
    let visits = lists(&("home > search > cart\n".repeat(6) + &"advert > search > help\n".repeat(4) + "home > rare\n"));
    let study = study(&visits, json!({"task": "sequences", "min_support": 0.2}));
    let outcome = run(&study).unwrap();
    check_model("sequences", &study, &outcome);

    let model = outcome.open_model();
    let (scored, _) = model.score(&lists("home search\nadvert search\nnew search\nnew\n")).unwrap();
    assert_eq!(cells(&scored, "prediction"), ["cart", "help", "cart", "home"]);
    assert_eq!(cells(&scored, "frequent"), ["yes", "yes", "no", "no"]);

    let ask = |tool: usize| {
        let tool = &model.card().tools[tool];
        model.ask(&tool.key, &Form::of(tool), ToolInputs::default()).unwrap()
    };
    assert!(ask(0).detail.contains("is frequent"));
    assert_eq!(ask(1).detail, "2 frequent paths of 3 items.");
}
