//! Label spreading.

use kindling_learn::{ColumnKind, Features, SpreadLabel, spread_labels};
use kindling_numeric::random::seeded;
use ndarray::Array2;
use rand::RngExt;

use crate::problem::Problem;

/// Two rings, one inside the other. Odd rows are on the outer one.
fn rings(rows: usize) -> Problem {
    let mut random = seeded(1);
    let point = |row: usize| {
        let angle = std::f32::consts::TAU * row as f32 / rows as f32;
        let radius = (1 + 2 * (row % 2)) as f32 + random.random_range(-0.05..0.05);
        [radius * angle.cos(), radius * angle.sin()]
    };
    let cells = Array2::from_shape_vec((rows, 2), (0..rows).flat_map(point).collect()).unwrap();
    Problem::new(cells, vec![ColumnKind::Number; 2], 2, vec![0.0; rows])
}

fn spread(features: &Features, labels: &[Option<u32>], weights: Option<&[f64]>) -> Vec<Option<SpreadLabel>> {
    spread_labels(features.all(), labels, weights, 0, &mut |_| {}).unwrap()
}

#[test]
fn labels_follow_the_shape_of_the_data_whether_neighbours_are_exact_or_not() {
    for (rows, labelled_every) in [(200, 199), (16_000, 101)] {
        let truth = |row: usize| [7, 3][row % 2];
        let labels: Vec<_> = (0..rows).map(|row| (row % labelled_every == 0).then(|| truth(row))).collect();
        let found = spread(&rings(rows).dense(), &labels, None);
        let is_right = |&row: &usize| found[row].is_some_and(|one| one.label == truth(row) && one.confidence > 0.9);
        assert!((0..rows).filter(is_right).count() >= rows * 99 / 100);
        assert_eq!(found, spread(&rings(rows).sparse(), &labels, None));
    }
}

#[test]
fn a_row_that_no_label_reaches_gets_none() {
    let labels: Vec<_> = (0..200).map(|row| (row == 0).then_some(1)).collect();
    let found = spread(&rings(200).dense(), &labels, None);
    assert!(found.iter().enumerate().all(|(row, one)| one.is_some() == (row % 2 == 0)));
}

#[test]
fn a_heavier_row_sends_its_label_more_strongly() {
    let features = Problem::single(ColumnKind::Number, 2, [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)]).dense();
    let middle = spread(&features, &[Some(0), None, Some(1)], Some(&[1.0, 1.0, 3.0]))[1].unwrap();
    assert!(middle.label == 1 && (middle.confidence - 0.75).abs() < 1e-5);
}

#[test]
fn what_cannot_be_spread_is_refused() {
    let features = rings(2).dense();
    let refusal = |labels, weights| spread_labels(features.all(), labels, weights, 0, &mut |_| {}).unwrap_err().message;
    assert!(refusal(&[None, None], None).starts_with("No row has a label"));
    assert!(refusal(&[Some(0)], None).contains("do not match"));
    assert!(refusal(&[Some(0), None], Some(&[f64::NAN, 1.0])).starts_with("Row weights"));
}
