use std::collections::HashSet;

use kindling_recipe::learners::Learner;
use kindling_recipe::options::{Options, Validation};
use kindling_recipe::settings::{Setting, Settings};
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Part, Recipe, Result};
use serde_json::{Value, json};

fn parse(more: Value) -> Result<Recipe> {
    let mut recipe = json!({"version": 1, "task": "classify", "data": "a.csv", "target": "y"});
    recipe.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    Recipe::from_json(&recipe.to_string())
}

#[track_caller]
fn assert_refused(more: Value, expected: &str) {
    let message = parse(more).unwrap_err().message;
    assert!(message.contains(expected), "{message}");
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    assert_refused(json!({"modles": []}), "unknown key “modles”. Did you mean “models”?");
    assert_refused(json!({"sede": 1}), "Did you mean “seed”?");
    assert_refused(json!({"read": {"seperator": ";"}}), "Did you mean “separator”?");
    assert_refused(json!({"models": [{"type": "randomforest"}]}), "Did you mean “random_forest”?");
    assert_refused(json!({"models": [{"type": "random_forest", "depth": 3}]}), "Did you mean “max_depth”?");
    assert_refused(
        json!({"features": [{"type": "onehot"}]}),
        "no feature step of type “onehot”. Did you mean “one_hot”?",
    );
    assert_refused(json!({"validation": {"type": "k_fold", "fold": 3}}), "Did you mean “folds”?");
}

#[test]
fn values_must_have_their_type_and_range() {
    for degree in [json!(0), json!(10), json!(2.5), json!("2"), json!([2])] {
        let step = json!({"type": "polynomial", "degree": degree});
        assert_refused(json!({"features": [step]}), "Degree (“degree”) must be a whole number from 1 to 9");
    }
    assert_refused(json!({"threshold": 1.5}), "a number from 0 to 1, but it is 1.5");
    assert_refused(json!({"features": [{"type": "impute", "strategy": "middle"}]}), "one of mean, median, mode");
    assert_refused(json!({"features": [{"type": "bucketize", "splits": [1, "2"]}]}), "a list of numbers");
    assert_refused(json!({"features": [{"type": "pca", "search": {"components": [2, 0]}}]}), "but it is 0");
    assert_refused(json!({"features": [{"type": "pca", "search": {"components": []}}]}), "no values to try");
    assert_refused(json!({"version": 2, "from_the_future": true}), "has version 2");
}

#[test]
fn a_slip_in_the_shape_gets_an_example() {
    assert_refused(json!({"task": "predict"}), "There is no task “predict”. The tasks are classify, regress,");
    assert_refused(json!({"version": "1"}), r#"needs "version": 1"#);
    assert_refused(json!({"ignore": "age"}), r#"“ignore” must be a list of columns, such as ["age"]"#);
    assert_refused(json!({"models": ["logistic"]}), r#"“models” must be a list, such as [{"type""#);
    assert_refused(json!({"features": {"type": "impute"}}), "“features” must be a list");
    assert_refused(json!({"validation": "k_fold"}), r#"written like {"type": "k_fold"}"#);
    let without_data = Recipe::from_json(r#"{"version": 1, "task": "cluster"}"#);
    assert!(without_data.unwrap_err().message.contains("needs “data”"));
}

#[test]
fn nested_models_are_checked() {
    let stack = |member| json!({"models": [{"type": "stack", "members": [{"type": "one_vs_rest", "base": member}]}]});
    assert!(parse(stack(json!({"type": "random_forest", "trees": 5}))).is_ok());
    assert_refused(stack(json!({"type": "random_forest", "trees": 0})), "Stack: One-vs-rest: Random forest: Trees");
    assert_refused(stack(json!("logistic")), "A model is written like");
}

#[test]
fn parts_must_suit_the_task() {
    assert_refused(json!({"models": [{"type": "linear"}]}), "is not for classification");
    assert_refused(json!({"task": "regress", "features": [{"type": "chi_squared"}]}), "is not for regression");
    assert_refused(json!({"models": [{"type": "logistic", "columns": ["a"]}]}), "only a feature step takes “columns”");
}

#[test]
fn a_recipe_reads_back_as_it_was_written() {
    let step = json!({"type": "pca", "columns": ["a"], "search": {"components": [1, 2]}, "keep_originals": true});
    let recipe =
        parse(json!({"seed": 7, "features": [step], "validation": {"type": "hold_out", "share": 0.3}})).unwrap();
    assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap(), recipe);
}

fn assert_well_declared(settings: &[Setting]) {
    for setting in settings {
        setting.check(&setting.default).unwrap();
        assert!(!["type", "columns"].contains(&setting.key), "{} is a key of every part", setting.key);
        assert!(!setting.label.is_empty() && setting.help.contains(' '), "{} needs a label and help", setting.key);
    }
}

/// Spelling out every default must give what leaving them out does.
fn assert_defaults_hold<C: Catalogue + PartialEq>() {
    let mut keys = HashSet::new();
    for entry in C::entries() {
        assert!(keys.insert(entry.key), "{} is declared twice", entry.key);
        assert_well_declared(&entry.settings);
        let bare = Part::new(entry.key);
        let full = entry.settings.iter().fold(bare.clone(), |part, s| part.with(s.key, s.default.clone()));
        assert!(C::from_part(&full).unwrap() == C::from_part(&bare).unwrap(), "{}", entry.key);
    }
}

#[test]
fn every_default_passes_its_own_check() {
    assert_well_declared(&Options::declared());
    assert_defaults_hold::<Learner>();
    assert_defaults_hold::<Step>();
    assert_defaults_hold::<Validation>();
}
