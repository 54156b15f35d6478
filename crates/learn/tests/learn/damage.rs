//! A saved model may have been tampered with. It is refused or it works; it never panics.

use ciborium::Value;
use kindling_learn::Fitted;
use kindling_numeric::random::{Random, seeded};
use rand::RngExt;

use crate::problem::{Problem, for_each_learner, save};

const TRIALS: usize = 150;

/// Whether the bytes were accepted as a model.
fn load_and_use(bytes: &[u8], problem: &Problem) -> bool {
    let Ok(fitted) = ciborium::from_reader::<Fitted, _>(bytes) else { return false };
    if fitted.validate(&problem.kinds, problem.outputs).is_err() {
        return false;
    }
    for features in [problem.dense(), problem.sparse()] {
        if let Ok(predictions) = fitted.predict(features.all()) {
            assert_eq!(predictions.dim(), (features.rows(), problem.outputs));
        }
        fitted.contributions(&features, 0);
    }
    fitted.coefficients();
    fitted.tree_outline(usize::MAX);
    true
}

fn place(len: usize, random: &mut Random) -> usize {
    random.random_range(0..len as u32) as usize
}

/// Changes one field and leaves the encoding sound, which reaches checks that damaged bytes seldom do.
fn tamper(value: &mut Value, random: &mut Random) {
    match value {
        Value::Map(fields) if !fields.is_empty() => {
            // Most often the learner itself, which is the last field of what wraps it.
            let is_wrapper = fields.last().is_some_and(|(name, _)| name.as_text() == Some("model"));
            let field =
                if is_wrapper && random.random_ratio(9, 10) { fields.len() - 1 } else { place(fields.len(), random) };
            tamper(&mut fields[field].1, random);
        }
        Value::Array(items) if !items.is_empty() => {
            let item = place(items.len(), random);
            match random.random_range(0..8u32) {
                0 => items.truncate(item),
                1 => items.push(items[item].clone()),
                _ => tamper(&mut items[item], random),
            }
        }
        Value::Bytes(bytes) if !bytes.is_empty() => {
            let byte = place(bytes.len(), random);
            match random.random_range(0..4u32) {
                0 => bytes.truncate(byte / 8 * 8),
                1 => bytes.extend([0; 8]),
                _ => bytes[byte] = random.random(),
            }
        }
        Value::Integer(_) => *value = [0, 1, 2, 5, 300, u32::MAX.into(), u64::MAX][place(7, random)].into(),
        Value::Float(number) => *number = [0.0, -1.0, f64::MAX, f64::INFINITY, f64::NAN][place(5, random)],
        Value::Bool(switch) => *switch = !*switch,
        _ => {}
    }
}

#[test]
fn a_damaged_model_never_panics() {
    for_each_learner(|learner, outputs| {
        let (problem, mut random) = (Problem::easy(40, outputs, 1), seeded(3));
        let saved = save(&problem.fit(learner));
        let fields: Value = ciborium::from_reader(&saved[..]).unwrap();
        assert!(load_and_use(&saved, &problem));
        for _ in 0..TRIALS {
            assert!(!load_and_use(&saved[..place(saved.len(), &mut random)], &problem));

            let mut bytes = saved.clone();
            bytes[place(saved.len(), &mut random)] = random.random();
            load_and_use(&bytes, &problem);

            let mut fields = fields.clone();
            tamper(&mut fields, &mut random);
            bytes.clear();
            ciborium::into_writer(&fields, &mut bytes).unwrap();
            load_and_use(&bytes, &problem);
        }
    });
}
