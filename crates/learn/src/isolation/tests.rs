use kindling_numeric::random::seeded;
use ndarray::Array2;
use rand::RngExt;

use super::*;
use crate::{ColumnKind, SparseRows};

const SETTINGS: IsolationSettings =
    IsolationSettings { trees: 100, sample_size: 256, bootstrap: false, feature_share: 1.0, max_depth: None, seed: 1 };

fn dense(cells: Array2<f32>) -> Features {
    let kinds = vec![ColumnKind::Number; cells.ncols()];
    Features::dense(cells, kinds).unwrap()
}

/// Whole numbers from 0 to 9, but row 7 has 60 in column 2.
fn with_an_odd_row() -> Array2<f32> {
    let mut random = seeded(2);
    let mut cells = Array2::from_shape_simple_fn((200, 4), || random.random_range(0..10) as f32);
    cells[[7, 2]] = 60.0;
    cells
}

fn fit(data: &Features, settings: &IsolationSettings) -> Result<IsolationForest> {
    let feature_groups: Vec<_> = (0..data.columns() as u32).map(|column| vec![column]).collect();
    IsolationForest::fit(data, &feature_groups, settings, &mut |_| {})
}

fn oddest(scores: &[f32]) -> usize {
    (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap()
}

#[test]
fn the_odd_row_scores_highest_under_every_setting() {
    let data = dense(with_an_odd_row());
    for settings in [
        SETTINGS,
        IsolationSettings { bootstrap: true, ..SETTINGS },
        IsolationSettings { feature_share: 0.5, ..SETTINGS },
        IsolationSettings { max_depth: Some(2), ..SETTINGS },
        IsolationSettings { max_depth: Some(64), sample_size: 150, ..SETTINGS },
    ] {
        let forest = fit(&data, &settings).unwrap();
        assert!(forest.is_valid(4) && !forest.is_valid(3));
        assert!(forest.trees.iter().all(|tree| tree.depth <= settings.max_depth.unwrap_or(8)));
        assert_eq!(oddest(&forest.score(&data, &mut |_| {})), 7, "{settings:?}");
    }
}

#[test]
fn one_row_beside_three_alike_has_the_score_of_the_formula() {
    let data = dense(ndarray::array![[0.0, 5.0], [0.0, 5.0], [0.0, 5.0], [1e-45, 5.0]]);
    let scores = fit(&data, &SETTINGS).unwrap().score(&data, &mut |_| {});
    // c(3) = 1.2074 and c(4) = 1.8517.
    let wanted = [2.2074, 2.2074, 2.2074, 1.0].map(|length: f32| (-length / 1.8517).exp2());
    assert!(scores.iter().zip(wanted).all(|(score, wanted)| (score - wanted).abs() < 1e-4), "{scores:?}");
}

#[test]
fn the_blame_falls_on_the_odd_column_and_adds_up_to_the_score() {
    let data = dense(with_an_odd_row());
    let (forest, mut path_contributions) = (fit(&data, &SETTINGS).unwrap(), [0.0; 4]);
    forest.path_contributions(data.row(7), |column, part| path_contributions[column] += part);
    assert_eq!(oddest(&path_contributions), 2);
    let score = (path_contributions.iter().sum::<f32>() / forest.average_path_length - 1.0).exp2();
    assert!((score - forest.score(&data, &mut |_| {})[7]).abs() < 1e-4);
}

#[test]
fn sparse_rows_give_the_scores_of_dense_ones() {
    let cells = with_an_odd_row();
    let mut rows = SparseRows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
    for row in cells.rows() {
        for (column, &value) in (0..).zip(row).filter(|&(_, &value)| value != 0.0) {
            rows.columns.push(column);
            rows.values.push(value);
        }
        rows.starts.push(rows.values.len() as u32);
    }
    let sparse = Features::sparse(rows, vec![ColumnKind::Number; 4]).unwrap();
    let scores = |data: &Features| fit(data, &SETTINGS).unwrap().score(data, &mut |_| {});
    assert_eq!(scores(&sparse), scores(&dense(cells)));
}

#[test]
fn a_family_of_many_columns_does_not_drown_a_single_one() {
    let mut random = seeded(3);
    let mut cells = Array2::from_shape_simple_fn((200, 300), || random.random::<f32>());
    cells[[7, 0]] = 9.0;
    let data = dense(cells);
    let forest = IsolationForest::fit(&data, &[vec![0], (1..300).collect()], &SETTINGS, &mut |_| {}).unwrap();
    assert!(forest.score(&data, &mut |_| {})[7] > 0.75);
}

#[test]
fn extreme_and_missing_cells_score_but_one_row_or_rows_alike_are_refused() {
    let data = dense(ndarray::array![[f32::MAX], [f32::MIN], [f32::NAN], [0.0]]);
    assert!(fit(&data, &SETTINGS).unwrap().score(&data, &mut |_| {}).iter().all(|score| (0.0..1.0).contains(score)));
    assert!(fit(&dense(Array2::ones((1, 2))), &SETTINGS).is_err());
    assert!(fit(&dense(Array2::ones((9, 2))), &SETTINGS).is_err());
}
