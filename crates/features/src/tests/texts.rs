//! The steps for text.

use kindling_recipe::Recipe;
use kindling_recipe::report::Figure;

use super::*;
use crate::preview;

const REVIEWS: &str = "The <b>films</b> were moving|A dull film, and the actors were dull||It is a film that moves us";

fn reviews() -> Table {
    table([
        typed("review", ColumnType::Text, REVIEWS),
        numbers("stars", &[5.0, 1.0, 0.0, 4.0]),
        labels("class", "a|b|b|a"),
    ])
}

fn fit_text(steps: Value, task: Task, table: &Table) -> Result<Pipeline> {
    let (inputs, rows) = (["review".into(), "stars".into()], every_row(table.rows()));
    Pipeline::fit(&parts(steps), &TrainingRows { table, inputs: &inputs, rows: &rows, target: "class", task, seed: 1 })
}

/// The cells of one row that are not 0: "“dull” 2, stars 1".
fn cells(steps: Value, task: Task, row: u32) -> String {
    let pipeline = fit_text(steps, task, &reviews()).unwrap();
    pipeline.validate().unwrap();
    let (features, names) = (pipeline.transform(&reviews(), &[row]).unwrap(), names(&pipeline));
    let cell = |(column, value): (usize, f32)| {
        format!("{} {}", names[column].replace(" in review", ""), (value * 100.0).round() / 100.0)
    };
    let mut cells: Vec<String> = features.row(0).stored().filter(|&(_, value)| value != 0.0).map(cell).collect();
    cells.sort();
    cells.join(", ")
}

#[test]
fn a_text_without_steps_is_tf_idf_of_words_and_pairs() {
    // In two of four texts, 1 + ln(5/3); in one, 1 + ln(5/2); then all are divided by their length.
    let expected = "stars 5, “films were” 0.4, “films” 0.4, “moving” 0.4, “the films” 0.4, “the” 0.32, \
                    “were moving” 0.4, “were” 0.32";
    assert_eq!(cells(json!([]), Task::Classify, 0), expected);
    assert_eq!(cells(json!([]), Task::Classify, 2), "");
}

#[test]
fn steps_apply_in_order() {
    let steps = json!([{"type": "remove_html"}, {"type": "tokenize"}, {"type": "stop_words"}, {"type": "stem"},
        {"type": "count_vectorize"}]);
    assert_eq!(cells(steps.clone(), Task::Classify, 0), "stars 5, “film” 1, “move” 1");
    assert_eq!(cells(steps, Task::Classify, 1), "stars 1, “actor” 1, “dull” 2, “film” 1");
    let steps = json!([{"type": "stop_words"}, {"type": "idf"}, {"type": "normalize", "columns": ["review"], "p": 1}]);
    assert_eq!(cells(steps, Task::Classify, 1), "stars 1, “actors” 0.28, “dull” 0.56, “film” 0.16");
}

#[test]
fn a_text_can_be_read_in_two_ways() {
    let steps = json!([{"type": "ngrams", "n": 4, "keep_originals": true}, {"type": "count_vectorize"}]);
    let expected = "stars 5, “films” 1, “moving” 1, “the films were moving” (n-grams) 1, “the” 1, “were” 1";
    assert_eq!(cells(steps, Task::Classify, 0), expected);
}

#[test]
fn terms_can_be_selected_and_projected() {
    let steps = json!([{"type": "stem"}, {"type": "count_vectorize"}, {"type": "chi_squared", "top": 1, "columns": ["review"]}]);
    assert_eq!(cells(steps, Task::Classify, 3), "stars 4, “move” 1");
    // With as many components as texts that have words, each text keeps its length, which is 1.
    let steps = json!([{"type": "svd", "columns": ["review"], "components": 3}]);
    let pipeline = fit_text(steps, Task::Classify, &reviews()).unwrap();
    assert_eq!(names(&pipeline), ["review component 1", "review component 2", "review component 3", "stars"]);
    let features = transform(&pipeline, &reviews());
    assert!((features.row(1).stored().take(3).map(|(_, value)| value * value).sum::<f32>() - 1.0).abs() < 1e-4);
}

#[test]
fn steps_for_other_columns_pass_text_over() {
    let steps = json!([{"type": "impute"}, {"type": "pca", "components": 1}, {"type": "chi_squared"}]);
    assert!(cells(steps, Task::Classify, 0).contains("“moving” 0.4"));
}

#[test]
fn mistakes_name_the_setting_to_change() {
    for (steps, expected) in [
        (json!([{"type": "filter_words", "shortest": 20}]), "leave no words of “review”. Loosen “Shortest”"),
        (json!([{"type": "count_vectorize", "min_documents": 3}]), "lower “Fewest texts”"),
        (json!([{"type": "idf", "min_documents": 3}]), "Lower “Fewest texts”"),
        (json!([{"type": "hashing_tf"}, {"type": "stem"}]), "already been counted. Move this step up"),
        (json!([{"type": "stem"}, {"type": "remove_html"}]), "already been cut into words"),
        (json!([{"type": "regex_tokenize", "pattern": "[a"}]), "“[a” is not a regular expression"),
        (json!([{"type": "ngrams", "shortest": 3}]), "“Shortest” must not be more than “Length”"),
        (json!([{"type": "stem", "columns": ["stars"]}]), "It needs columns of text"),
    ] {
        let message = fit_text(steps, Task::Classify, &reviews()).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_text_without_words_is_passed_over_beside_other_columns() {
    let rows = table([typed("review", ColumnType::Text, "? !|- -"), numbers("stars", &[1.0, 2.0])]);
    assert_eq!(names(&fit_text(json!([]), Task::Classify, &rows).unwrap()), ["stars"]);
    let alone = fit_text(json!([{"type": "assemble", "columns": ["review"]}]), Task::Classify, &rows);
    assert_eq!(alone.unwrap_err().message, "“review” has no words. Leave it out.");
}

#[test]
fn a_preview_follows_one_text_and_shows_the_vocabulary() {
    let steps = parts(json!([{"type": "stop_words"}, {"type": "stem"}, {"type": "count_vectorize"}]));
    let recipe = Recipe { features: steps, ..Recipe::new(Task::Classify, "", "class") };
    let shown = |step| {
        let words = |figure| match figure {
            Figure::Passages(passages) => passages[0].pieces[0].0.clone(),
            Figure::Table(table) => table.rows[0].cells.join(" "),
            _ => String::new(),
        };
        preview(&recipe, &reviews(), step).unwrap().into_iter().map(|block| words(block.figure)).collect::<Vec<_>>()
    };
    assert_eq!(shown(0), ["The <b>films</b> were moving", "films · moving"]);
    assert_eq!(shown(2), ["film · move", "film 1", "film 3 3"]);
}
