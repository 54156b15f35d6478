use kindling_features::{Pipeline, TrainingRows};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Figure;
use kindling_recipe::tools::Form;
use kindling_recipe::{Part, Result, Task};
use kindling_runtime::{Study, ToolInputs};
use kindling_table::{Column, Table};
use kindling_testing::{TestRun, cells, check_model, run_with, study, table};
use serde_json::{Value, json};

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const NOTES: &str = "sent,note\n\
    2024-03-01,\"😀 Sarah Johnson flew to London yesterday. She paid $1,200, and loved it!\"\n\
    2024-03-02,\n\
    2024-03-03,\"The \"\"hotel\"\" was terrible; I never recieved a key.\"\n\
    2024-03-04,The door is open.\n\
    2024-03-05,The cats were sleeping.\n";
const GERMAN: &str = "Das Paket kam leider viel zu spät und es war nicht mehr ganz.";

fn texts(texts: &[&str]) -> Table {
    Table::new(vec![Column::from_texts("note", ColumnType::Text, texts.iter().copied().map(Some))]).unwrap()
}

fn annotate(table: &Table) -> TestRun {
    run(&study(table, json!({"task": "annotate"}))).unwrap()
}

#[test]
fn the_tables_hold_what_was_found() {
    let study = study(&table(NOTES), json!({"task": "annotate", "text": "note", "date": "sent"}));
    let outcome = run(&study).unwrap();
    let (entities, rows) = (outcome.table("entities.csv"), outcome.table("rows.csv"));
    assert_eq!(cells(&entities, "entity"), ["Sarah Johnson", "London", "yesterday", "$1,200"]);
    assert_eq!(cells(&entities, "type"), ["person", "place", "date", "money"]);
    assert_eq!(cells(&entities, "value"), ["", "", "2024-02-29", "1200 USD"]);
    assert_eq!(cells(&entities, "sentence"), ["1", "1", "1", "2"]);
    assert_eq!(cells(&outcome.table("spelling.csv"), "suggestion"), ["received"]);
    assert_eq!(cells(&rows, "sentiment"), ["positive", "neutral", "negative", "neutral", "neutral"]);
    assert_eq!(cells(&rows, "corrected")[2], "The \"hotel\" was terrible; I never received a key.");
    assert_eq!(cells(&rows, "lemmas")[4], "the cat be sleep .");
    assert_eq!((outcome.metric("texts"), outcome.metric("sentences")), (4.0, 5.0));
    assert!(outcome.report.warnings.is_empty());
    check_model("annotate", &study, &outcome);
}

#[test]
fn offsets_count_characters_and_every_token_reads_back() {
    let notes = ["é😀 #1 'tis \"NA\", ? - =1; n/a | null\tok\r\nend", "<br>"];
    let outcome = annotate(&texts(&notes));
    for (file, column) in [("tokens.csv", "token"), ("sentences.csv", "text"), ("entities.csv", "entity")] {
        let table = outcome.table(file);
        let number = |name, row| table.column(name).unwrap().number(row) as usize;
        let cut = |row| notes[0].chars().take(number("end", row)).skip(number("start", row)).collect::<String>();
        assert_eq!(cells(&table, column), (0..table.rows().max(1)).map(cut).collect::<Vec<_>>(), "{file}");
    }
    assert_eq!(outcome.table("tokens.csv").rows() as f64, outcome.metric("tokens"));
}

#[test]
fn a_megabyte_without_a_full_stop_is_marked_up_and_can_be_read_to_its_end() {
    let long = "and so it goes on ".repeat(56_000) + "to London";
    let table = texts(&[&long, "The end."]);
    let outcome = annotate(&table);
    assert_eq!(outcome.metric("tokens"), 280_005.0);
    let read = |key: &str, value: String| {
        let form = Form { texts: [(key.into(), value)].into(), ..Form::default() };
        let answer = outcome.open_model().ask("read", &form, ToolInputs { table: Some(&table), output: None }).unwrap();
        let Figure::Marked(texts) = &answer.blocks[0].figure else { panic!("it is not marked up") };
        texts.iter().map(|text| text.title.clone()).collect::<Vec<_>>()
    };
    assert_eq!(read("words", "LONDON".into()), ["Row 1, continued"]);
    assert_eq!(read("page", super::pages::count(&table.columns()[0]).to_string()).last().unwrap(), "Row 2");
}

#[test]
fn another_language_gets_a_warning() {
    let outcome = annotate(&texts(&["It came on time and it was whole.", GERMAN]));
    let message = &outcome.report.warnings[0].message;
    assert!(outcome.warns("not_english") && message.contains("row 2") && message.contains("German"), "{message}");
    let steps = study(&texts(&[GERMAN]), json!({"task": "cluster", "features": [{"type": "lemmatize"}]}));
    assert!(kindling_features::language::warning_for_steps(&steps.recipe, &steps.table).is_some());
}

#[test]
fn bad_columns_are_named() {
    let refusal = |table: &Table, mut keys: Value| {
        keys["task"] = "annotate".into();
        run(&study(table, keys)).unwrap_err().message
    };
    assert!(refusal(&table("a,b\n1,2\n3,4\n"), json!({})).starts_with("No column seems to hold text"));
    assert!(refusal(&table(NOTES), json!({"text": "sent"})).starts_with("“sent” holds no words"));
    assert!(refusal(&table(NOTES), json!({"date": "note"})).starts_with("“note” holds no dates"));
    assert!(refusal(&texts(&[&"a".repeat(10_000_001)]), json!({"text": "note"})).contains("may have 10 MB"));
}

#[test]
fn a_pasted_text_suits_it_best() {}

#[test]
fn steps_add_up_in_any_order() {
    let table = texts(&["The children definately recieved two better books.", GERMAN]);
    let terms = |steps: Value, row: u32| {
        let mut steps: Vec<Part> = serde_json::from_value(steps).unwrap();
        steps.push(serde_json::from_value(json!({"type": "count_vectorize"})).unwrap());
        let inputs = ["note".into()];
        let training =
            TrainingRows { table: &table, inputs: &inputs, rows: &[0, 1], target: "", task: Task::Classify, seed: 1 };
        let pipeline = Pipeline::fit(&steps, &training).unwrap();
        pipeline.validate().unwrap();
        let features = pipeline.transform(&table, &[row]).unwrap();
        let name = |(term, _): (usize, f32)| pipeline.features()[term].name().split(['“', '”']).nth(1).unwrap();
        let mut terms: Vec<_> = features.row(0).stored().map(name).collect();
        terms.sort_unstable();
        terms.join(" ")
    };
    let [correct, lemmas, keep] = ["correct_spelling", "lemmatize", "parts_of_speech"].map(|key| json!({"type": key}));
    assert_eq!(terms(json!([correct]), 0), "better books children definitely received the two");
    assert_eq!(terms(json!([correct, lemmas, keep]), 0), "book child definitely good receive");
    assert_eq!(terms(json!([keep, {"type": "tokenize"}, lemmas, correct]), 0), "book child definitely good receive");
    assert_eq!(terms(json!([{"type": "parts_of_speech", "keep": "nouns"}]), 0), "books children");
    assert_eq!(terms(json!([correct, lemmas, keep]), 1), terms(json!([]), 1));
}
