//! What holds for all steps, and how they combine.

use kindling_recipe::Catalogue;
use kindling_recipe::steps::Step;

use super::*;

fn cells(features: &Features, row: usize) -> Vec<Option<f32>> {
    (0..features.columns()).map(|column| Some(features.row(row).get(column)).filter(|cell| !cell.is_nan())).collect()
}

#[test]
fn a_row_gets_the_same_features_alone_sparse_or_after_saving() {
    let rows = people(60, 1);
    let thin = |column: &Column| if column.kind() == ColumnType::Number { sparse(column) } else { column.clone() };
    let thinned = table(rows.columns().iter().map(thin));
    for entry in Step::entries() {
        let pipeline = fit_on(&example(entry.key), &rows, &every_row(40)).unwrap();
        let mut saved = Vec::new();
        ciborium::into_writer(&pipeline, &mut saved).unwrap();
        let loaded: Pipeline = ciborium::from_reader(&saved[..]).unwrap();
        loaded.validate().unwrap();
        let (together, from_sparse) = (transform(&pipeline, &rows), transform(&pipeline, &thinned));
        for row in 0..rows.rows() {
            let alone = transform(&loaded, &rows.take(&[row as u32]));
            assert_eq!(cells(&alone, 0), cells(&together, row), "{}, row {row}", entry.key);
            assert_eq!(cells(&from_sparse, row), cells(&together, row), "{}, sparse row {row}", entry.key);
        }
    }
}

#[test]
fn awkward_columns_give_a_valid_pipeline_or_a_message() {
    let rows = people(12, 2);
    let with = |values: [f64; 3]| {
        let cycled: Vec<f64> = values.into_iter().cycle().take(12).collect();
        let replace = |c: &Column| if c.kind() == ColumnType::Number { numbers(c.name(), &cycled) } else { c.clone() };
        table(rows.columns().iter().map(replace))
    };
    let extremes = [f64::MAX, f64::MIN, f64::MIN_POSITIVE];
    for awkward in [with([MISSING; 3]), with([0.0; 3]), with(extremes), with([f64::MAX; 3]), rows.take(&[3])] {
        for entry in Step::entries() {
            match fit_on(&example(entry.key), &awkward, &every_row(awkward.rows())) {
                Ok(pipeline) => {
                    pipeline.validate().unwrap_or_else(|error| panic!("{}: {error}", entry.key));
                    assert_eq!(transform(&pipeline, &rows).rows(), 12);
                    assert_eq!(pipeline.transform(&rows, &[]).unwrap().rows(), 0);
                }
                Err(error) => assert!(error.message.starts_with("No column is left"), "{}: {error}", entry.key),
            }
        }
    }
}

#[test]
fn a_pipeline_branches_and_names_earlier_results() {
    let steps = json!([
        {"type": "polynomial", "columns": ["age"]},
        {"type": "standard_scale", "columns": ["age²"]},
        {"type": "quantile_discretize", "columns": ["pay"], "keep_originals": true},
        {"type": "one_hot", "columns": ["city"], "drop_last": false},
        {"type": "interaction", "columns": ["city = Oslo", "pay"]},
        {"type": "assemble", "columns": ["age²", "pay (range)", "(city = Oslo) × pay"]},
    ]);
    let pipeline = fit(steps, &people(50, 1));
    assert_eq!(names(&pipeline), ["age² (scaled)", "pay (range)", "(city = Oslo) × pay"]);
    assert_eq!(pipeline.inputs().iter().map(|input| &input.name).collect::<Vec<_>>(), ["age", "pay", "city"]);
    assert_eq!(pipeline.origins(), [vec![0], vec![1], vec![1, 2]]);
}

#[test]
fn a_new_column_never_hides_another() {
    let rows = table([numbers("a", &[2.0, 3.0]), numbers("a²", &[7.0, 8.0])]);
    let pipeline = fit(json!([{"type": "polynomial", "columns": ["a"]}]), &rows);
    assert_eq!(names(&pipeline), ["a", "a² (2)", "a²"]);
    assert_eq!(described(&pipeline, &rows), ["2|3", "4|9", "7|8"]);
}

#[test]
fn mistakes_are_named() {
    for (step, expected) in [
        (json!({"type": "pca", "columns": ["pai"]}), "There is no column “pai” at this step. Did you mean “pay”?"),
        (json!({"type": "pca", "columns": ["city"]}), "or counted text, but the type of “city” is category"),
        (json!({"type": "one_hot", "columns": ["class"]}), "“class” is the column to predict"),
        (json!({"type": "impute", "columns": ["age", "age"]}), "“age” is chosen twice"),
        (json!({"type": "bucketize", "splits": [3, 3]}), "larger than the one before"),
        (json!({"type": "elementwise_product", "weights": [1, 2]}), "2 numbers to multiply by, but 3 columns"),
        (json!({"type": "min_max_scale", "min": 1}), "“From” must be less than “To”"),
        (json!({"type": "index_to_string"}), "give its labels"),
        (json!({"type": "split", "separator": "/"}), "There is no “/” in “city” and “seat”"),
        (json!({"type": "interaction", "columns": ["age"]}), "at least two columns"),
    ] {
        let message = refusal(json!([{"type": "impute"}, step]), &people(20, 1));
        assert!(message.starts_with("Step 2, ") && message.contains(expected), "{message}");
    }
}

#[test]
fn an_explosion_of_columns_is_refused_with_its_size() {
    let wide = table((0..784).map(|n| numbers(&format!("p{n}"), &[0.0, 1.0])));
    assert!(refusal(json!([{"type": "polynomial"}]), &wide).contains("It would make 307,720 columns"));
    let codes = (0..200).map(|n| n.to_string()).collect::<Vec<_>>().join("|");
    let pair = table([labels("a", &codes), labels("b", &codes)]);
    assert!(refusal(json!([{"type": "interaction"}]), &pair).contains("It would make 40,000 columns"));
}
