//! What can be told without a runtime. `tests/exports/test_onnx.py` compares the predictions in onnxruntime.

use kindling::bindings::runner;
use kindling_runtime::SavedModel;
use kindling_testing::{run_with, study, table};
use prost::Message;
use serde_json::{Value, json};

use super::columns::spellings;
use super::graph::Graph;
use super::inputs::floats_suffice;
use super::onnx;
use super::proto::{GraphProto, ModelProto, ValueInfoProto};

/// `odd` is the name of one of the columns of numbers.
fn train(odd: &str, keys: Value) -> SavedModel {
    let mut text = format!("age,city,day,moment,{odd},note,bought\n");
    for row in 0..80 {
        let (city, day) = (["Oslo", "Rome", ""][row % 3], 1 + row % 28);
        let (moment, bought) = (1_700_000_001 + 7 * (row % 13), ["no", "yes"][usize::from(row % 7 > 3)]);
        let note = format!("a few plain words on visit number {row} of the day");
        text += &format!("{}.5,{city},2024-03-{day:02},{moment},{},{note},{bought}\n", 20 + row % 7, row % 5);
    }
    let study = study(&table(&text), keys);
    run_with(runner(study.recipe.task), &study).unwrap().open_model()
}

fn classifier(odd: &str, features: Value) -> SavedModel {
    let models = json!([{"type": "decision_tree"}]);
    train(
        odd,
        json!({"task": "classify", "target": "bought", "ignore": ["note"], "features": features, "models": models}),
    )
}

fn graph_of(model: &SavedModel) -> GraphProto {
    ModelProto::decode(&onnx(model).unwrap()[..]).unwrap().graph
}

/// The inputs and the outputs of a model's file, each as "name: type".
fn signature(model: &SavedModel) -> [Vec<String>; 2] {
    let describe = |declared: &ValueInfoProto| {
        let kind = match declared.r#type.tensor_type.elem_type {
            1 => "float",
            8 => "string",
            11 => "double",
            other => panic!("type {other}"),
        };
        format!("{}: {kind}", declared.name)
    };
    let graph = graph_of(model);
    [graph.input, graph.output].map(|declared| declared.iter().map(describe).collect())
}

#[test]
fn each_raw_column_is_an_input_and_each_task_has_its_outputs() {
    let [inputs, outputs] = signature(&classifier("visits", json!([{"type": "one_hot"}, {"type": "polynomial"}])));
    assert_eq!(inputs, ["age: float", "city: string", "day: string", "moment: double", "visits: float"]);
    assert_eq!(outputs, ["prediction: string", "probabilities: float"]);

    let outputs = |keys| signature(&train("visits", keys))[1].join(", ");
    let linear = json!([{"type": "linear"}]);
    assert_eq!(
        outputs(json!({"task": "regress", "target": "age", "ignore": ["note"], "models": linear})),
        "prediction: float"
    );
    assert_eq!(outputs(json!({"task": "cluster", "ignore": ["note"], "k": 2})), "prediction: string, distance: float");
    assert_eq!(outputs(json!({"task": "reduce", "ignore": ["note"]})), "prediction: float");
}

#[test]
fn no_tensor_takes_the_name_of_a_column() {
    let graph = graph_of(&classifier("_9", json!([])));
    let mut names: Vec<String> = graph.node.into_iter().flat_map(|node| node.output).collect();
    names.extend(graph.input.into_iter().map(|input| input.name));
    names.extend(graph.initializer.into_iter().map(|tensor| tensor.name));
    names.sort_unstable();
    assert!(names.contains(&"_9_".into()) && names.is_sorted_by(|a, b| a < b));
}

#[test]
fn what_onnx_cannot_express_is_refused_by_name() {
    let refuses = |model: SavedModel, words: &str| {
        let message = onnx(&model).unwrap_err().message;
        assert!(message.contains(words), "{message}");
    };
    refuses(
        classifier("visits", json!([{"type": "sql", "formula": "age / visits AS pace"}])),
        "“Formula (SQL)” on “age”",
    );
    refuses(classifier("visits", json!([{"type": "one_hot", "columns": ["day"]}])), "(one-hot)” on “day”");
    refuses(classifier("visits", json!([{"type": "vector_index", "columns": ["moment"]}])), "the values of “moment");
    refuses(classifier("visits", json!([{"type": "lag", "columns": ["age"]}])), "the steps for lags");
    refuses(classifier("prediction", json!([])), "a column named “prediction”");
    refuses(
        train("visits", json!({"task": "classify", "target": "bought", "models": [{"type": "naive_bayes"}]})),
        "Leave out “note”",
    );
    refuses(train("visits", json!({"task": "anomalies", "ignore": ["note"]})), "a model of “Find odd rows”");
    assert!(Graph::default().check_room(1 << 31).unwrap_err().message.contains("larger than 400 MB"));
}

#[test]
fn only_numbers_that_a_float_would_blur_need_a_double() {
    for deciles in [&[][..], &[0.0], &[0.123_456_789, 0.987_654_321], &[98_001.25, 98_001.31], &[1e9 + 1.0, 2e9 + 1.0]]
    {
        assert!(floats_suffice(deciles), "{deciles:?}");
    }
    for deciles in [[1e9 + 1.0, 1e9 + 999.0], [47.612_345_6, 47.612_399_9], [1e-50, 2e-50], [1e50, 2e50]] {
        assert!(!floats_suffice(&deciles), "{deciles:?}");
    }
}

#[test]
fn a_label_is_known_in_its_usual_spellings() {
    let (codes, answers) = (spellings(&["a".into(), "007".into()]), spellings(&["no".into(), "yes".into()]));
    assert_eq!([codes["7"], codes["7.0"], answers["True"], answers["0"]], [1.0, 1.0, 1.0, 0.0]);
    let known = spellings(&["new yORK".into(), "Fuß".into()]);
    let of = |place| known.iter().filter(|known| *known.1 == place).map(|known| known.0.as_str()).collect::<Vec<_>>();
    assert_eq!(of(0.0), ["NEW YORK", "New York", "New york", "new yORK", "new york"]);
    // To the engine, FUSS is another label.
    assert_eq!(of(1.0), ["Fuß", "fuß"]);
}
