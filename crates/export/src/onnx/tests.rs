//! What can be told without a runtime. `tests/exports/test_onnx.py` compares the predictions in onnxruntime.

use kindling::bindings::runner;
use kindling_runtime::SavedModel;
use kindling_testing::{run_with, study, table};
use serde_json::{Value, json};

use super::columns::spellings;
use super::graph::Graph;
use super::inputs::floats_suffice;
use super::onnx;
use super::proto::Message;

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

/// The delimited fields of a message that have this number.
fn fields(mut message: &[u8], number: u64) -> Vec<&[u8]> {
    let varint = |bytes: &mut &[u8]| {
        let length = 1 + bytes.iter().position(|&byte| byte < 0x80).unwrap();
        bytes.split_off(..length).unwrap().iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f))
    };
    let mut found = Vec::new();
    while !message.is_empty() {
        let (key, value) = (varint(&mut message), varint(&mut message));
        if key & 7 == 2 {
            let content = message.split_off(..value as usize).unwrap();
            found.extend((key >> 3 == number).then_some(content));
        }
    }
    found
}

/// The inputs and the outputs of a model's file, each as "name: type".
fn signature(model: &SavedModel) -> [Vec<String>; 2] {
    let file = onnx(model).unwrap();
    let describe = |declared: &[u8]| {
        let kind = match fields(fields(declared, 2)[0], 1)[0][1] {
            1 => "float",
            8 => "string",
            11 => "double",
            other => panic!("type {other}"),
        };
        format!("{}: {kind}", str::from_utf8(fields(declared, 1)[0]).unwrap())
    };
    [11, 12].map(|number| fields(fields(&file, 7)[0], number).into_iter().map(describe).collect())
}

#[test]
fn messages_have_the_wire_format() {
    let mut message = Message::default();
    message.number(1, 150).bytes(2, "ab").float(3, 1.0).packed(20, &[3, 270]);
    assert_eq!(message.into_bytes(), [8, 150, 1, 18, 2, 97, 98, 29, 0, 0, 128, 63, 162, 1, 3, 3, 142, 2]);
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
    let file = onnx(&classifier("_9", json!([]))).unwrap();
    let graph = fields(&file, 7)[0];
    let named = |(parts, name)| fields(graph, parts).into_iter().flat_map(move |part| fields(part, name));
    let mut names: Vec<&[u8]> = [(11, 1), (5, 8), (1, 2)].into_iter().flat_map(named).collect();
    names.sort_unstable();
    assert!(names.contains(&&b"_9_"[..]) && names.is_sorted_by(|a, b| a < b));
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
    let known = spellings(&["new yORK".into(), "Fuß".into()]);
    let of = |place| known.iter().filter(|known| *known.1 == place).map(|known| known.0.as_str()).collect::<Vec<_>>();
    assert_eq!(of(0.0), ["NEW YORK", "New York", "New york", "new yORK", "new york"]);
    // To the engine, FUSS is another label.
    assert_eq!(of(1.0), ["Fuß", "fuß"]);
}
