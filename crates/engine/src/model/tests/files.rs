use ciborium::Value;
use kindling_learn::random::{Random, seeded};
use kindling_recipe::steps::Step;
use rand::RngExt;

use super::*;
use crate::features::tests::example;
use crate::model::file::{body_of, header_for};

fn refusal(file: &[u8]) -> String {
    Model::from_bytes(file).unwrap_err().message
}

#[test]
fn a_loaded_model_is_the_one_that_was_saved() {
    let model = classifier();
    let file = model.to_bytes().unwrap();
    let loaded = Model::from_bytes(&file).unwrap();
    assert_eq!((loaded.card(), loaded.to_bytes().unwrap()), (model.card(), file));
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let file = classifier().to_bytes().unwrap();
    for at in 1..file.len() {
        assert!(refusal(&file[..at]).contains("cut short"), "cut at {at}");
        let mut changed = file.clone();
        changed[at] ^= 1;
        assert!(Model::from_bytes(&changed).is_err(), "changed at {at}");
    }
    assert!(refusal(&[&file[..], b"\n"].concat()).contains("damaged"));
}

#[test]
fn other_files_are_told_apart() {
    assert!(refusal(b"").contains("is empty"));
    assert!(refusal(b"age,pay\n1,2\n").contains("not a Kindling model"));
    let mut newer = classifier().to_bytes().unwrap();
    newer[16] = 2;
    assert!(refusal(&newer).contains("newer Kindling: its format is version 2"));
    let nested = [0x81; 100_000];
    let endless = [0x9b, 0x7f, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
    for body in [&nested[..], &endless] {
        assert!(refusal(&[&header_for(body), body].concat()).contains("not a model"));
    }
}

/// Changes one value, somewhere below this one.
fn disturb(value: &mut Value, random: &mut Random) {
    let mut below = |count: usize| random.random_range(0..count as u32) as usize;
    let choice = below(4);
    match value {
        Value::Map(entries) if !entries.is_empty() => {
            let entry = below(entries.len());
            disturb(&mut entries[entry].1, random);
        }
        Value::Array(items) if !items.is_empty() => match (choice, below(items.len())) {
            (0, item) if below(2) == 0 => drop(items.remove(item)),
            (0, item) => items.push(items[item].clone()),
            (_, item) => disturb(&mut items[item], random),
        },
        Value::Bytes(bytes) => bytes.truncate(bytes.len().saturating_sub(8 * choice)),
        Value::Integer(_) => *value = [0, 1, 7, u32::MAX][choice].into(),
        Value::Float(_) => *value = [f64::NAN, f64::INFINITY, f64::MIN, 0.0][choice].into(),
        Value::Text(_) => *value = ["", "pay", "date", "category"][choice].into(),
        Value::Bool(switch) => *switch ^= true,
        _ => *value = 0.5.into(),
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
            let pipeline = changed.as_map_mut().unwrap().iter_mut().find(|(key, _)| key.as_text() == Some("pipeline"));
            match pipeline.filter(|_| round % 3 > 0) {
                Some((_, pipeline)) => disturb(pipeline, &mut random),
                None => disturb(&mut changed, &mut random),
            }
            let mut body = Vec::new();
            ciborium::into_writer(&changed, &mut body).unwrap();
            match Model::from_bytes(&[header_for(&body), body].concat()) {
                Ok(model) => {
                    let _ = (model.card(), model.try_row(&[]), model.score(&without(&rows, &["class"])));
                    opened += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(opened > 500 && refused > 500, "{opened} opened and {refused} were refused");
}
