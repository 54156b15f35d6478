use super::*;

fn plain(table: &Table) -> Pipeline {
    fit(json!([]), table)
}

#[test]
fn labels_match_whatever_their_case_and_spaces() {
    let pipeline = plain(&table([labels("city", "Rome|Oslo|Oslo")]));
    assert_eq!(described(&pipeline, &table([labels("city", "ROME| oslo |Lima|")])), ["Rome|Oslo|missing|missing"]);
}

#[test]
fn only_training_rows_are_looked_at() {
    let rows = table([labels("city", "Rome|Oslo|Lima"), numbers("a", &[1.0, 3.0, 900.0])]);
    let pipeline = fit_on(&parts(json!([{"type": "min_max_scale"}])), &rows, &[0, 1]).unwrap();
    assert_eq!(described(&pipeline, &rows), ["Rome|Oslo|missing", "0|1|449.5"]);
}

#[test]
fn rare_labels_are_pooled_and_unseen_ones_are_not() {
    let cells: Vec<String> = (0..300).chain(0..290).chain(0..10).map(|n| format!("v{n}")).collect();
    let pipeline = plain(&table([labels("code", &cells.join("|"))]));
    assert_eq!(pipeline.features()[0].levels().len(), 251);
    assert_eq!(described(&pipeline, &table([labels("code", "v3|v299|v300")])), ["v3|(a rare value)|missing"]);
}

#[test]
fn dates_give_the_parts_that_vary() {
    let days = table([typed("day", ColumnType::Date, "2024-02-29|2024-03-04||1969-12-31")]);
    let pipeline = plain(&days);
    assert_eq!(names(&pipeline), ["day", "day (month)", "day (day of the month)", "day (weekday)"]);
    let parts = described(&pipeline, &days);
    assert_eq!(parts[0], "2024-02-29|2024-03-04|missing|1969-12-31");
    assert_eq!(parts[1..], ["February|March|missing|December", "29|4|missing|31", "Thursday|Monday|missing|Wednesday"]);
    let hours = table([typed("at", ColumnType::Date, "2024-02-29T07:30:00|2024-02-29T23:00:00")]);
    assert_eq!(names(&plain(&hours)), ["at", "at (hour)"]);
}

#[test]
fn huge_tiny_and_offset_numbers_stay_apart() {
    for values in [[1e300, 2e300, 3e300], [1e-300, 2e-300, 3e-300], [1e12, 1e12 + 1.0, 1e12 + 2.0], [1.0, 2.0, 1e300]] {
        let rows = table([numbers("a", &values)]);
        let cells: Vec<f32> = transform(&plain(&rows), &rows).all().iter().map(|row| row.get(0)).collect();
        assert!(cells.is_sorted_by(|a, b| a < b) && cells.iter().all(|cell| (cell * cell).is_finite()), "{cells:?}");
    }
    let places = table([numbers("latitude", &[59.913868, 59.913869, 59.913871])]);
    assert_eq!(described(&plain(&places), &places), ["59.913868|59.913869|59.913871"]);
}

#[test]
fn sparse_columns_stay_sparse_unless_they_are_shifted() {
    let word = |n: u32| Column::from_sparse(format!("w{n}"), 50, vec![n, n + 9], vec![-1.0, f64::from(n + 1)]);
    let rows = table((0..40).map(word));
    for step in ["standard_scale", "max_abs_scale", "normalize", "binarize", "polynomial", "impute"] {
        let features = transform(&fit(json!([{"type": step}]), &rows), &rows);
        assert!(features.is_sparse() && features.stored() <= 200, "{step}");
    }
    assert!(!transform(&fit(json!([{"type": "min_max_scale"}]), &rows), &rows).is_sparse());

    let features = plain(&rows).transform(&rows, &[12, 3, 12]).unwrap();
    let stored: Vec<Vec<_>> = features.all().iter().map(|row| row.stored().collect()).collect();
    assert_eq!(stored, [vec![(3, 4.0), (12, -1.0)], vec![(3, -1.0)], vec![(3, 4.0), (12, -1.0)]]);
}

#[test]
fn batches_join_up() {
    let count: Vec<f64> = (0..40_000).map(f64::from).collect();
    let empty = (0..4).map(|n| Column::from_sparse(format!("z{n}"), count.len(), vec![], vec![]));
    for rows in [table([numbers("n", &count)]), table([numbers("n", &count)].into_iter().chain(empty))] {
        let pipeline = fit(json!([{"type": "elementwise_product", "weights": [2]}]), &rows);
        assert!(pipeline.batch_rows() < count.len() / 2);
        let features = transform(&pipeline, &rows);
        assert!(features.all().iter().map(|row| f64::from(row.get(0)) / 2.0).eq(count.iter().copied()));
    }
}
