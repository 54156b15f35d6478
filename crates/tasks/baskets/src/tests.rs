use kindling_io::{Bytes, read, read_like};
use kindling_recipe::Result;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::report::{Action, Figure};
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tools::Form;
use kindling_runtime::{Study, ToolInputs};
use kindling_table::Table;
use kindling_task_common::patterns::should_be_read_as_lists;
use kindling_testing::{TestRun, cells, check_model, lists, run_with, study, table};
use serde_json::{Value, json};

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const SHOP: &str = "oat milk,bread,jam\nbread\ntea,oat milk\njam,bread,tea,eggs\neggs,jam,bread,jam\noat milk,tea\n";

fn mine(table: &Table, mut keys: Value) -> TestRun {
    keys["task"] = "baskets".into();
    run(&study(table, keys)).unwrap()
}

/// Each itemset with its count, in one order whatever the items' codes.
fn counted(outcome: &TestRun) -> Vec<(Vec<String>, String)> {
    let itemsets = outcome.table("itemsets.csv");
    let sets = cells(&itemsets, "items").into_iter().map(|json| serde_json::from_str::<Vec<String>>(&json).unwrap());
    let mut counted: Vec<_> = sets.zip(cells(&itemsets, "count")).collect();
    counted.iter_mut().for_each(|(items, _)| items.sort());
    counted.sort();
    counted
}

fn order_lines() -> String {
    let lines =
        SHOP.lines().enumerate().flat_map(|(order, line)| line.split(',').map(move |item| format!("{order},{item}\n")));
    "order_id,product\n".to_owned() + &lines.collect::<String>()
}

#[test]
fn the_textbook_example_has_its_itemsets_rules_and_tree() {
    let baskets = lists("a c d f g i m p\na b c f l m o\nb f h j o\nb c k s p\na c e f l m n p\n");
    let results =
        |itemsets: &str| mine(&baskets, json!({"min_support": 0.6, "min_confidence": 0.7, "itemsets": itemsets}));
    let outcome = results("all");
    assert_eq!([outcome.metric("itemsets"), outcome.metric("rules")], [18.0, 30.0]);
    assert_eq!(cells(&results("closed").table("itemsets.csv"), "itemset"), ["c", "f", "b", "c + p", "c + f + a + m"]);
    assert_eq!(cells(&results("maximal").table("itemsets.csv"), "itemset"), ["b", "c + p", "c + f + a + m"]);
    let Figure::Hierarchy(root) = outcome.figure("FP-tree") else { panic!() };
    let branches: Vec<_> = root.children.iter().map(|node| (node.label.as_str(), node.detail.as_str())).collect();
    assert_eq!(branches, [("c", "4 baskets"), ("f", "1 basket")]);
}

#[test]
fn every_layout_is_suggested_and_gives_the_same_counts() {
    let items = ["oat milk", "bread", "jam", "tea", "eggs"];
    let each = |header: &str, row: &dyn Fn(&str) -> String| {
        format!("{header}\n{}\n", SHOP.lines().map(row).collect::<Vec<_>>().join("\n"))
    };
    let flags = |no: &str, yes: &str| {
        each(&items.join(","), &|line| items.map(|item| if line.contains(item) { yes } else { no }).join(","))
    };
    let wanted = counted(&mine(&table(SHOP), json!({"min_support": 0.3})));
    assert!(wanted.contains(&(vec!["bread".into(), "jam".into()], "3".into())));
    for text in [
        order_lines(),
        flags("0", "1"),
        flags("False", "True"),
        each("Item 1,Item 2,Item 3,Item 4", &|line| line.to_owned() + &",".repeat(3 - line.matches(',').count())),
        each("day,bought", &|line| format!("2024-01-02,\"{line}\"")),
    ] {
        let Suggestion { fit, mut values } = crate::suggest_baskets(&table(&text));
        assert!(fit >= 0.5, "{text}");
        values.insert("min_support".into(), 0.3.into());
        assert_eq!(counted(&mine(&table(&text), json!(values))), wanted, "{text}");
    }
    let values = mine(&table("size,colour\nbig,red\nbig,red\nsmall,blue\n"), json!({"min_support": 0.5}));
    assert_eq!(cells(&values.table("itemsets.csv"), "itemset")[2], "size = big + colour = red");
}

#[test]
fn lines_that_look_like_a_table_are_still_baskets_but_a_table_of_flags_is_not() {
    let recipe = study(&table(SHOP), json!({"task": "baskets"})).recipe;
    let is_reread = |text: &str| {
        should_be_read_as_lists(&recipe, || {
            read(&[&Bytes::new("a.txt", text)], &ReadOptions::default(), &mut |_| {}).ok()
        })
    };
    let texts = ["tea,jam\negg,milk\negg,milk\n", "i1,i2\ni3,i1\ni3,i4\n", "tea,jam\n1,0\n0,1\n"];
    assert_eq!(texts.map(is_reread), [true, true, false]);
}

#[test]
fn too_many_results_are_cut_and_the_remedy_fits() {
    let graded: String =
        (1..=12).map(|size| (0..size).map(|item| format!("i{item} ")).collect::<String>() + "\n").collect();
    for (text, key) in
        [(graded.as_str(), "support of 0."), (&"a b c d e f g h i j k l\n".repeat(3), "maximum length of")]
    {
        let keys = json!({"min_support": 0.01, "max_results": 200});
        let outcome = mine(&lists(text), keys.clone());
        let warning = &outcome.report.warnings[0];
        assert!(warning.code == "truncated" && warning.message.contains(key), "{warning:?}");
        assert!(outcome.metric("itemsets").max(outcome.metric("rules")) <= 200.0);
        let (Action::Amend(changes), mut keys) = (warning.remedy.clone().unwrap().action, keys) else { panic!() };
        changes.into_iter().for_each(|(key, value)| keys[key] = value);
        let again = mine(&lists(text), keys);
        assert!(!again.warns("truncated") && again.metric("rules") > 0.0);
    }
}

#[test]
fn a_support_is_chosen_that_gives_rules() {
    let text: String = (0..600).map(|row| format!("a{0} b{0} c{1}\n", row % 60, row % 7)).collect();
    let outcome = mine(&lists(&text), json!({}));
    assert_eq!([outcome.metric("min_support"), outcome.metric("rules")], [0.01, 120.0]);
}

#[test]
fn a_run_without_rules_says_what_to_do_and_bad_columns_are_named() {
    let outcome = mine(&table(SHOP), json!({"min_support": 1}));
    assert!(
        outcome.warns("no_rules")
            && outcome
                .outputs
                .iter()
                .all(|(_, data)| matches!(data, kindling_runtime::OutputData::File(csv) if !csv.is_empty()))
    );
    let lines = table(&(order_lines() + "9,\n"));
    assert!(mine(&lines, json!({"basket": "order_id", "item": "product"})).warns("rows_left_out"));
    for (keys, words) in [
        (json!({"task": "baskets", "basket": "order_id"}), "under “Item”"),
        (json!({"task": "baskets", "basket": "product", "item": "product"}), "two different columns"),
        (json!({"task": "baskets", "item": "products"}), "Did you mean “product”?"),
    ] {
        let message = run(&study(&lines, keys)).unwrap_err().message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_model_offers_by_name_for_order_lines_or_lists() {
    let keys = json!({"task": "baskets", "basket": "order_id", "item": "product", "names": "n", "min_support": 0.3});
    let mut study = study(&table(&order_lines()), keys);
    study.second = Some(table("id,name\nbread,Rye loaf\njam,Plum jam\n"));
    let outcome = run(&study).unwrap();
    assert_eq!(outcome.report.verdict, "100% of baskets with “eggs” also have “Plum jam”");
    check_model("baskets", &study, &outcome);

    let model = outcome.open_model();
    let score = |text: &str| {
        let (options, expected) = (model.read_options(ReadOptions::default()), model.expected());
        model.score(&read_like(&[&Bytes::new("a.csv", text)], &options, &expected, &mut |_| {}).unwrap().0)
    };
    let (scored, _) = score("oat milk\nPlum jam,rice\nrice\n").unwrap();
    assert_eq!(cells(&scored, "prediction"), ["tea", "Rye loaf", "Rye loaf"]);
    assert_eq!(cells(&scored, "because"), ["oat milk", "Plum jam", ""]);
    let (scored, _) = score("product,order_id\njam,1\noat milk,2\nbread,1\n").unwrap();
    assert_eq!(cells(&scored, "prediction_id"), ["eggs", "tea", "eggs"]);
    assert!(score("invoice,sku\n1,4\n").unwrap_err().message.contains("“order_id” and “product”"));

    let tool = &model.card().tools[0];
    assert_eq!(model.ask(&tool.key, &Form::of(tool), ToolInputs::default()).unwrap().headline, "Offer Plum jam");
}
