use ciborium::Value;
use kindling_numeric::random::seeded;
use kindling_recipe::steps::Step;
use kindling_runtime::{body_of, header_for};
use kindling_testing::data::example;
use kindling_testing::disturb;

use super::*;

fn refusal(file: &[u8]) -> String {
    open(file).unwrap_err().message
}

#[test]
fn a_loaded_model_is_the_one_that_was_saved() {
    let model = classifier();
    let file = model.to_bytes().unwrap();
    let loaded = open(&file).unwrap();
    assert_eq!((loaded.card(), loaded.to_bytes().unwrap()), (model.card(), file));
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let file = classifier().to_bytes().unwrap();
    for at in 1..file.len() {
        assert!(refusal(&file[..at]).contains("cut short"), "cut at {at}");
        let mut changed = file.clone();
        changed[at] ^= 1;
        assert!(open(&changed).is_err(), "changed at {at}");
    }
    assert!(refusal(&[&file[..], b"\n"].concat()).contains("damaged"));
}

#[test]
fn a_threshold_without_two_classes_is_refused() {
    assert!(refusal(&Predictor { threshold: Some(0.5), ..regressor() }.to_bytes().unwrap()).contains("damaged"));
}

#[test]
fn other_files_are_told_apart() {
    assert!(refusal(b"").contains("is empty"));
    assert!(refusal(b"age,pay\n1,2\n").contains("not a Kindling model"));
    let mut newer = classifier().to_bytes().unwrap();
    newer[16] = 3;
    assert!(refusal(&newer).contains("newer Kindling: its format is version 3"));
    let nested = [0x81; 100_000];
    let endless = [0x9b, 0x7f, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
    for body in [&nested[..], &endless] {
        assert!(refusal(&[&header_for(body), body].concat()).contains("not a model"));
    }
}

#[test]
fn a_model_with_a_right_checksum_and_wrong_contents_never_panics() {
    let (rows, mut random) = (people(30, 1), seeded(1));
    let (mut opened, mut refused) = (0, 0);
    for entry in Step::entries() {
        let model = train(&rows, Task::Classify, &example(entry.key), &Part::new("logistic").with("penalty", 0.1));
        let whole: Value = ciborium::from_reader(body_of(&model.to_bytes().unwrap()).unwrap()).unwrap();
        for round in 0..150 {
            let mut changed = whole.clone();
            let predictor = &mut changed.as_map_mut().unwrap()[0].1;
            let pipeline =
                predictor.as_map_mut().unwrap().iter_mut().find(|(key, _)| key.as_text() == Some("pipeline"));
            match pipeline.filter(|_| round % 3 > 0) {
                Some((_, pipeline)) => disturb(pipeline, &mut random),
                None => disturb(&mut changed, &mut random),
            }
            let mut body = Vec::new();
            ciborium::into_writer(&changed, &mut body).unwrap();
            match open(&[header_for(&body), body].concat()) {
                Ok(model) => {
                    let _ = (model.card(), model.try_row(&[]), model.score(&without(&rows, &["class"])));
                    let _ = kindling_export::onnx(&model);
                    opened += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(opened > 500 && refused > 500, "{opened} opened and {refused} were refused");
}
