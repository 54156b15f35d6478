use kindling_numeric::random::seeded;
use kindling_recipe::report::Figure;
use kindling_recipe::tools::{Answer, Form};
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const SUBJECTS: [[&str; 6]; 3] = [
    ["apple", "pear", "plum", "cherry", "grape", "melon"],
    ["hammer", "saw", "drill", "chisel", "wrench", "pliers"],
    ["violin", "cello", "flute", "oboe", "harp", "piano"],
];
const ROYALS: &str =
    "5 3\nman 1.0 0.0 0.0\nwoman 0.0 1.0 0.0\nking 1.0 0.0 1.0\nqueen 0.0 1.0 1.0\nex-king 0.5 0.0 2.0\n";

/// The rows take the subjects in turn.
fn notes() -> Table {
    let mut random = seeded(1);
    let mut note = |row: usize| [(); 12].map(|()| SUBJECTS[row % 3][random.random_range(0..6u32) as usize]).join(" ");
    table(&(0..150).fold("subject,note\n".to_owned(), |csv, row| format!("{csv}s{},{}\n", row % 3, note(row))))
}

fn vector_file(content: &[u8]) -> Table {
    let file = kindling_io::Bytes::new("vectors.txt", content);
    kindling_io::read(&[&file], &Default::default(), &mut |_| {}).unwrap().0
}

fn embed(table: &Table, mut keys: Value) -> Study {
    (keys["task"], keys["dimensions"]) = ("embed".into(), 10.into());
    study(table, keys)
}

fn ask(outcome: &TestRun, tool: &str, fields: &[(&str, &str)], sources: ToolInputs) -> Answer {
    let texts = fields.iter().map(|&(key, text)| (key.into(), text.into())).collect();
    outcome.open_model().ask(tool, &Form { texts, ..Form::default() }, sources).unwrap()
}

fn ask_words(outcome: &TestRun, tool: &str, words: &str) -> Answer {
    ask(outcome, tool, &[("words", words)], ToolInputs::default())
}

#[test]
fn every_method_gives_a_model_that_finds_words_and_documents() {
    for method in ["skip_gram", "cbow", "dbow", "dm"] {
        let study = embed(&notes(), json!({"method": method, "passes": 20}));
        let outcome = run(&study).unwrap();
        assert_eq!((outcome.metric("words"), outcome.metric("tokens")), (18.0, 1800.0));
        assert!(SUBJECTS[0].contains(&&*ask_words(&outcome, "nearest", " Apple ").headline), "{method}");
        assert_eq!(ask_words(&outcome, "odd", "harp, drill oboe, flute").headline, "drill", "{method}");

        let vectors = outcome.table("documents.csv");
        let scored = outcome.open_model().score(&study.table.take(&[7])).unwrap().0;
        assert_eq!(scored.columns()[3].number(0), vectors.columns()[3].number(7));
        let sources = ToolInputs { table: Some(&study.table), output: Some(&vectors) };
        for fields in [&[("words", "saw and drill")][..], &[("words", "plum"), ("row", "2")]] {
            let Figure::Passages(found) = &ask(&outcome, "documents", fields, sources).blocks[0].figure else {
                panic!()
            };
            let words = found.iter().flat_map(|passage| &passage.pieces).flat_map(|piece| piece.0.split_whitespace());
            assert!(found.len() >= 8 && words.into_iter().all(|word| SUBJECTS[1].contains(&word)), "{method}");
        }
        if ["skip_gram", "dm"].contains(&method) {
            check_model(&format!("embed-{method}"), &study, &outcome);
        }
    }
}

#[test]
fn exported_vectors_come_back_with_the_same_neighbours() {
    let learnt = run(&embed(&notes(), json!({}))).unwrap();
    let (_, data) = learnt.outputs.iter().find(|(output, _)| output.file == "vectors.txt").unwrap();
    let kindling_runtime::OutputData::File(text) = data else { panic!("vectors.txt is no table") };
    let file = vector_file(text);
    assert_eq!(EmbedAnalysis::suggest(&file).fit, 1.0);
    let study = embed(&file, json!({}));
    let imported = run(&study).unwrap();
    assert_eq!(ask_words(&imported, "nearest", "harp"), ask_words(&learnt, "nearest", "harp"));
    check_model("embed-imported", &study, &imported);
}

#[test]
fn sums_the_map_and_unknown_words() {
    let outcome = run(&embed(&vector_file(ROYALS.as_bytes()), json!({}))).unwrap();
    for sum in ["king - man + woman", "King-man+woman", "-man +woman ex-king", "woman − man + king"] {
        assert_eq!(ask_words(&outcome, "sum", sum).headline, "queen", "{sum}");
    }
    for tool in ["nearest", "sum", "odd", "map", "vector"] {
        assert_eq!(ask_words(&outcome, tool, "quen").detail, "“quen” has no vector. Did you mean “queen”?");
    }
    let Figure::Map(map) = &ask_words(&outcome, "map", "king").blocks[0].figure else { panic!() };
    let ([left, bottom, right, top], [x, y]) = (map.view.unwrap(), map.landmarks[0].trail[0]);
    assert!(map.landmarks[0].name == "king" && (left..right).contains(&x) && (bottom..top).contains(&y));
}

#[test]
fn ready_made_vectors_serve_another_table() {
    let texts = table("id,text\n1,The queen\n2,No such word\n");
    let mut study = embed(&texts, json!({"text": "text", "vectors": "royals.txt", "most_words": 4}));
    study.second = Some(vector_file(ROYALS.as_bytes()));
    let outcome = run(&study).unwrap();
    let found: Vec<_> = outcome.table("documents.csv").columns().iter().map(Column::numbers).collect();
    let part = (0.5f64.sqrt() * 1e4).round() / 1e4;
    assert_eq!(found, [[0.0, 0.0], [part, 0.0], [part, 0.0]]);
    assert!(outcome.warns("empty_documents") && outcome.warns("truncated"));
}

#[test]
fn tiny_mixed_and_empty_documents_are_handled() {
    let mixed = table("id,text\n1,the cat sat\n2,\n3,我喜欢这部电影\n4,मुझे यह फ़िल्म पसंद है\n5,!!!\n");
    for rows in [mixed, table("id,text\n1,a b\n")] {
        for method in ["skip_gram", "cbow", "dbow", "dm"] {
            let outcome = run(&embed(&rows, json!({"text": "text", "method": method}))).unwrap();
            assert_eq!((outcome.warns("little_text"), outcome.warns("empty_documents")), (true, rows.rows() > 1));
            assert_eq!(outcome.open_model().card().tools.len(), 6);
        }
    }
}

#[test]
fn bad_input_names_what_to_change() {
    let numbers = table("a,b,c\n1,2,\n3,4,\n");
    for (rows, keys, wanted) in [
        (notes(), json!({"min_count": 1000}), "Lower “Least count”"),
        (notes(), json!({"text": "notes"}), "Did you mean “note”?"),
        (notes(), json!({"imported": true}), "turn off “Use ready-made vectors”"),
        (numbers.clone(), json!({}), "Choose one under “Text”"),
        (numbers.clone(), json!({"text": "a"}), "“a” holds numbers"),
        (numbers, json!({"text": "c"}), "too few words in “c”"),
    ] {
        let message = run(&embed(&rows, keys)).unwrap_err().message;
        assert!(message.contains(wanted), "{message}");
    }
}
