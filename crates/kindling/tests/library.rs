use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use kindling::{ErrorKind, ExportFormat, Input, Model, Part, Recipe, Run, Table, Task, bindings};

fn table(text: impl Into<String>) -> Table {
    Input::from_bytes("data.csv", text.into()).read().unwrap()
}

fn customers() -> Table {
    kindling::read("examples/customers.csv").unwrap()
}

fn linear(target: &str) -> Recipe {
    Recipe::regress(target).with_model(Part::new("linear").with("penalty", 0))
}

#[test]
fn any_number_of_threads_gives_one_result_and_progress_never_falls() {
    let [one, three] = [1, 3].map(|threads| {
        let run = Run::new(&Recipe::classify("left").with("budget", "quick"), &customers()).unwrap();
        let mut shares = Vec::new();
        let outcome = run.with_threads(NonZeroUsize::new(threads).unwrap()).start_with_progress(|share| {
            shares.push(share);
            ControlFlow::Continue(())
        });
        assert!(shares.is_sorted() && shares[0] == 0.0 && shares[shares.len() - 1] > 0.999, "{shares:?}");
        outcome.unwrap()
    });
    assert_eq!((&one.report, one.model().unwrap().to_bytes()), (&three.report, three.model().unwrap().to_bytes()));
}

#[test]
fn a_file_that_was_read_alone_is_scored_by_the_conventions_of_the_model() {
    let row = |n: u32| {
        format!("{:02}/{:02}/2024;{},5;{}\n", 1 + n * 5 % 28, 1 + n % 12, n * 37 % 2000, n * 37 % 2000 + 100 * (n % 12))
    };
    let trained = table(format!("day;price;y\n{}", (0..120).map(row).collect::<String>()));
    let model = kindling::run(&linear("y"), &trained).unwrap().model().unwrap();
    let predict = |text: &str| model.predict(&table(text)).unwrap().table.numbers("prediction").unwrap();
    assert_eq!(predict("day,price\n02/11/2024,1.250\n"), predict("day,price\n2024-11-02,1250\n"));
}

#[test]
fn baskets_that_look_like_a_table_are_read_as_baskets() {
    let baskets = table("tea,jam\ntea,bun\ntea,jam\nbun,jam\n");
    let outcome = kindling::run(&Recipe::of(Task::Baskets).with("min_support", 0.5), &baskets).unwrap();
    assert_eq!(outcome.table("itemsets.csv").unwrap().numbers("count").unwrap(), [3.0, 3.0, 2.0, 2.0]);
}

#[test]
fn each_failure_has_its_kind() {
    let run = |recipe: Recipe| kindling::run(&recipe, &customers());
    let model = run(linear("spend")).unwrap().model().unwrap();
    let odd_rows = run(Recipe::of(Task::Anomalies)).unwrap().model().unwrap();
    let stopped = Run::new(&linear("spend"), &customers()).unwrap().start_with_progress(|_| ControlFlow::Break(()));
    for (error, kind) in [
        (Model::open("nowhere.kindling").unwrap_err(), ErrorKind::Io),
        (model.save("nowhere/model.kindling").unwrap_err(), ErrorKind::Io),
        (Input::from_bytes("a.xlsx", b"PK\x03\x04 cut short".as_slice()).read().unwrap_err(), ErrorKind::Unreadable),
        (Recipe::from_json("{").unwrap_err(), ErrorKind::InvalidRecipe),
        (run(linear("spend").with("bugdet", "quick")).unwrap_err(), ErrorKind::InvalidRecipe),
        (Model::open("examples/new.csv").unwrap_err(), ErrorKind::InvalidModel),
        (run(linear("spent")).unwrap_err(), ErrorKind::MissingColumn),
        (model.predict(&table("months\n3\n")).unwrap_err(), ErrorKind::MissingColumn),
        (odd_rows.export(ExportFormat::Onnx).unwrap_err(), ErrorKind::Unsupported),
        (stopped.unwrap_err(), ErrorKind::Stopped),
    ] {
        assert_eq!(error.kind, kind, "{error}");
    }
}

#[test]
fn a_model_holds_its_recipe_with_what_was_chosen() {
    let file = kindling::run(&Recipe::of(Task::Cluster), &customers()).unwrap().model().unwrap().to_bytes().unwrap();
    assert!(Model::from_bytes(&file).unwrap().recipe().unwrap().options["k"].as_u64() > Some(1));
}

#[test]
fn the_task_that_a_table_is_made_for_comes_first() {
    let months: String =
        (0..72).map(|n| format!("{}-{:02},{}.5\n", 2015 + n / 12, n % 12 + 1, 100 + n + n % 12 * 3)).collect();
    for (text, task) in [
        ("text\n\"It rained, so we stayed in.\"\n".into(), Task::Annotate),
        ("1 -1 1 2 3 -1 1 3 -1 4 -1 3 6 -1 -2\n1 4 -1 3 -1 2 3 -1 1 5 -1 -2\n".into(), Task::Sequences),
        (format!("when,sales\n{months}"), Task::Forecast),
    ] {
        assert_eq!(bindings::suggest(&table(text).columns).tasks[0].0, task);
    }
}

#[test]
fn topics_that_share_words_are_drawn_as_a_network() {
    let texts = ["river water field fish boat", "wheat field water farm barn"].repeat(40).join("\n");
    let recipe = Recipe::of(Task::Topics).with("text", "text").with("k", 2);
    let report = kindling::run(&recipe, &table(format!("text\n{texts}\n"))).unwrap().report;
    let tabs: Vec<_> = report.sections.iter().map(|section| &*section.title).collect();
    assert_eq!(tabs, ["Topics", "Typical texts", "Network", "Quality"]);
}
