//! Known answers. The numbers are those of scikit-learn 1.9 and SciPy under Spark ML's conventions: deviations with
//! n - 1, quantiles by `inverted_cdf`, the DCT with `norm="ortho"`, PCA applied without centring, and chi-squared tests
//! on the cross-tab (`chi2_contingency` without correction).

use std::f32::consts::FRAC_1_SQRT_2;

use super::*;

fn measurements() -> Table {
    table([
        numbers("a", &[1.0, 2.0, 4.0, 4.0, 9.0, 10.0]),
        numbers("b", &[0.0, 5.0, 0.0, 1.0, 3.0, 0.0]),
        numbers("c", &[-2.0, 0.5, 3.0, 7.0, -1.0, 0.0]),
    ])
}

/// Checks the last features, on dense and on sparse columns.
#[track_caller]
fn assert_ends_with(step: Value, expected: &[[f32; 6]]) {
    for table in [measurements(), table(measurements().columns().iter().map(sparse))] {
        let features = transform(&fit(json!([step]), &table), &table);
        for (column, expected) in (features.columns() - expected.len()..).zip(expected) {
            let found: Vec<f32> = features.all().iter().map(|row| row.get(column)).collect();
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2e-5), "{step}: {found:?}");
        }
    }
}

#[test]
fn scalers() {
    let scaled =
        [[0.0, 2.411214, 0.0, 0.482243, 1.446728, 0.0], [-0.609286, 0.152322, 0.913929, 2.132502, -0.304643, 0.0]];
    assert_ends_with(json!({"type": "standard_scale"}), &scaled);
    let centred = [[-0.99009, -0.228482, 0.533125, 1.751698, -0.685447, -0.380804]];
    assert_ends_with(json!({"type": "standard_scale", "center": true}), &centred);
    let stretched = [[-1.0, 3.0, -1.0, -0.2, 1.4, -1.0], [-1.0, 0.111111, 1.222222, 3.0, -0.555556, -0.111111]];
    assert_ends_with(json!({"type": "min_max_scale", "min": -1, "max": 3}), &stretched);
    assert_ends_with(json!({"type": "max_abs_scale"}), &[[-0.285714, 0.071429, 0.428571, 1.0, -0.142857, 0.0]]);
}

#[test]
fn a_constant_column_scales_as_in_spark() {
    let constant = table([numbers("a", &[0.1, 0.1, 0.1])]);
    assert_eq!(described(&fit(json!([{"type": "standard_scale"}]), &constant), &constant), ["0|0|0"]);
    assert_eq!(described(&fit(json!([{"type": "min_max_scale"}]), &constant), &constant), ["0.5|0.5|0.5"]);
}

#[test]
fn normaliser() {
    assert_ends_with(
        json!({"type": "normalize", "p": 1}),
        &[[-0.666667, 0.066667, 0.428571, 0.583333, -0.076923, 0.0]],
    );
    assert_ends_with(json!({"type": "normalize"}), &[[-0.894427, 0.09245, 0.6, 0.86164, -0.104828, 0.0]]);
    assert_ends_with(json!({"type": "normalize", "p": 3}), &[[-0.9615, 0.097923, 0.666972, 0.943796, -0.109724, 0.0]]);
    assert_ends_with(json!({"type": "normalize", "by_largest": true}), &[[-1.0, 0.1, 0.75, 1.0, -0.111111, 0.0]]);
}

#[test]
fn binariser_and_weights() {
    assert_ends_with(json!({"type": "binarize", "threshold": 0.5}), &[[0.0, 0.0, 1.0, 1.0, 0.0, 0.0]]);
    assert_ends_with(json!({"type": "binarize", "threshold": -1}), &[[0.0, 1.0, 1.0, 1.0, 0.0, 1.0]]);
    let weighted = [[0.0, 10.0, 0.0, 2.0, 6.0, 0.0], [2.0, -0.5, -3.0, -7.0, 1.0, 0.0]];
    assert_ends_with(json!({"type": "elementwise_product", "columns": ["c", "b"], "weights": [-1, 2]}), &weighted);
}

#[test]
fn cosine_transform() {
    let waves = [
        [-0.57735, 4.330127, 4.041452, 6.928203, 6.350853, 5.773503],
        [2.12132, 1.06066, FRAC_1_SQRT_2, -2.12132, 7.071068, 7.071068],
        [-0.408248, -3.061862, 2.857738, 3.674235, 0.816497, 4.082483],
    ];
    assert_ends_with(json!({"type": "dct"}), &waves);
    let points = [
        [2.210343, 0.746452, -0.140089, -3.406075, 6.012649, 5.773503],
        [-0.239146, -2.176709, 3.534146, 4.460032, 2.666584, 5.773503],
    ];
    assert_ends_with(json!({"type": "dct", "inverse": true}), &points);
}

#[test]
fn components() {
    let principal = [
        [1.694386, 1.464149, 2.52712, 0.944349, 8.569148, 9.215815],
        [-1.442809, 0.241909, 4.215312, 7.655208, 1.873747, 3.729269],
    ];
    assert_ends_with(json!({"type": "pca"}), &principal);
    let singular = [
        [0.60492, 3.042555, 4.384487, 5.304748, 9.098159, 9.621577],
        [-2.14305, -0.032352, 2.250863, 6.151749, -2.665219, -1.752204],
    ];
    assert_ends_with(json!({"type": "svd"}), &singular);
}

#[test]
fn polynomial_expansion() {
    let rows = table([numbers("a", &[1.0, 2.0]), numbers("c", &[-2.0, 0.5])]);
    let pipeline = fit(json!([{"type": "polynomial", "degree": 3}]), &rows);
    assert_eq!(names(&pipeline), ["a", "c", "a²", "a × c", "c²", "a³", "a² × c", "a × c²", "c³"]);
    let expected = ["1|2", "-2|0.5", "1|4", "-2|1", "4|0.25", "1|8", "-2|2", "4|0.5", "-8|0.125"];
    assert_eq!(described(&pipeline, &rows), expected);
}

#[test]
fn interaction_has_a_product_for_each_label() {
    let rows = table([labels("city", "Oslo|Rome|Oslo"), numbers("pay", &[2.0, 3.0, MISSING])]);
    let pipeline = fit(json!([{"type": "interaction", "keep_originals": false}]), &rows);
    assert_eq!(names(&pipeline), ["(city = Oslo) × pay", "(city = Rome) × pay"]);
    assert_eq!(described(&pipeline, &rows), ["2|0|missing", "0|3|0"]);
}

#[test]
fn ranges_include_their_start() {
    let ranges = |step| described(&fit(json!([step]), &measurements()), &measurements());
    let own = ranges(json!({"type": "bucketize", "splits": [2, 9]}));
    assert_eq!(own[0], "under 2|2 to under 9|2 to under 9|2 to under 9|9 or more|9 or more");
    let quartiles = ranges(json!({"type": "quantile_discretize", "buckets": 4}));
    assert_eq!(quartiles[2], "under -1|0 to under 3|3 or more|3 or more|-1 to under 0|0 to under 3");
}

#[test]
fn imputer() {
    let rows = table([numbers("a", &[8.0, 1.0, 1.0, 2.0, 8.0, 10.0, MISSING]), labels("b", "x|y|y|z|z|y|")]);
    let last_row = |step| described(&fit(json!([step]), &rows), &rows.take(&[6]));
    assert_eq!(last_row(json!({"type": "impute"})), ["5", "y"]);
    assert_eq!(last_row(json!({"type": "impute", "strategy": "median"})), ["2", "y"]);
    assert_eq!(last_row(json!({"type": "impute", "strategy": "mode"})), ["1", "y"]);
    let without_ten = fit(json!([{"type": "impute", "missing_value": 10}]), &rows);
    assert_eq!(described(&without_ten, &rows)[0], "8|1|1|2|8|4|4");
}

#[test]
fn indexers() {
    let rows = table([labels("x", "d|b|c|d|d|c|a")]);
    let indexed = |order| described(&fit(json!([{"type": "string_index", "order": order}]), &rows), &rows);
    assert_eq!(indexed("commonest_first"), ["0|3|1|0|0|1|2"]);
    assert_eq!(indexed("rarest_first"), ["3|1|2|3|3|2|0"]);
    assert_eq!(indexed("alphabetical"), ["3|1|2|3|3|2|0"]);
    assert_eq!(indexed("reverse_alphabetical"), ["0|2|1|0|0|1|3"]);
    let there_and_back = fit(json!([{"type": "string_index"}, {"type": "index_to_string"}]), &rows);
    assert_eq!(described(&there_and_back, &rows), ["d|b|c|d|d|c|a"]);

    let named = fit(json!([{"type": "index_to_string", "columns": ["b"], "labels": "no, yes"}]), &measurements());
    assert_eq!(described(&named, &measurements())[1], "no|missing|no|yes|missing|no");
    let few = fit(json!([{"type": "vector_index", "max_categories": 4}]), &measurements());
    assert_eq!(few.features().iter().map(|feature| feature.levels().len()).collect::<Vec<_>>(), [0, 4, 0]);
}

#[test]
fn one_hot_leaves_out_the_rarest() {
    let rows = table([labels("city", "Rome|Oslo|Oslo|Bern|Rome|Oslo")]);
    let pipeline = fit(json!([{"type": "one_hot"}]), &rows);
    assert_eq!(names(&pipeline), ["city = Oslo", "city = Rome"]);
    assert_eq!(described(&pipeline, &table([labels("city", "rome|Bern|Lima||Oslo")])), ["0|0|0|0|1", "1|0|0|0|0"]);
    assert_eq!(names(&fit(json!([{"type": "one_hot", "drop_last": false}]), &rows)).len(), 3);
}

#[test]
fn chi_squared_rules() {
    let column = |name, cell: fn(u32) -> u32| numbers(name, &(0..60).map(|row| cell(row).into()).collect::<Vec<_>>());
    // Their p-values are 1, 0.0885, 0.00105 and 4.3e-18.
    let columns = [
        column("none", |row| row % 2),
        column("weak", |row| if row < 21 { (row % 3 == 1).into() } else { row % 2 }),
        column("fair", |row| if row < 30 { (row % 3 == 0).into() } else { row % 2 }),
        column("strong", |row| (row + u32::from(row % 10 == 0)) % 3),
        column("class", |row| row % 3),
    ];
    for rows in [table(columns.clone()), table(columns.iter().map(sparse))] {
        let kept = |rule, significance| {
            let step =
                json!({"type": "chi_squared", "rule": rule, "top": 1, "share": 0.7, "significance": significance});
            names(&fit(json!([step]), &rows)).join(" ")
        };
        assert_eq!([kept("top", 0.0), kept("share", 0.0)], ["strong", "fair strong"]);
        assert_eq!([kept("fpr", 0.088), kept("fpr", 0.089)], ["fair strong", "weak fair strong"]);
        assert_eq!([kept("fdr", 0.0021), kept("fdr", 0.00211)], ["strong", "fair strong"]);
        assert_eq!([kept("fwe", 0.0042), kept("fwe", 0.00421)], ["strong", "fair strong"]);
    }
}

#[test]
fn split_types_its_parts() {
    let rows = table([typed("seat", ColumnType::Id, "B-12-far-left|A-7|C--x"), numbers("n", &[1.0, 2.0, 3.0])]);
    let pipeline = fit(json!([{"type": "split", "columns": ["seat"], "separator": "-", "parts": 3}]), &rows);
    assert_eq!(names(&pipeline), ["seat (part 1)", "seat (part 2)", "seat (part 3)", "n"]);
    assert_eq!(described(&pipeline, &rows)[..3], ["B|A|C", "12|7|missing", "far-left|missing|x"]);
    assert!(pipeline.features()[1].levels().is_empty());

    let names = table([labels("name", " Ann   Lee|Bo")]);
    assert_eq!(described(&fit(json!([{"type": "split"}]), &names), &names), ["Ann|Bo", "Lee|missing"]);
}
