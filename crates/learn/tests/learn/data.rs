//! The views that learners read, and the checks that they share.

use kindling_learn::{ColumnKind, Dataset, Features, Fitted, SparseRows, Targets};
use ndarray::{Array2, arr2, s};

use crate::problem::{Problem, assert_near};

const NUMBERS: [ColumnKind; 2] = [ColumnKind::Number; 2];

fn three_rows() -> Features {
    Features::dense(Array2::zeros((3, 2)), NUMBERS.to_vec()).unwrap()
}

#[test]
fn any_layout_of_an_array_gives_the_same_rows() {
    let cells = arr2(&[[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]);
    let transposed = arr2(&[[3.0], [4.0]]).reversed_axes();
    for cells in [cells.clone().slice_move(s![1..2, ..]), cells.slice_move(s![1..;-2, ..]) - 2.0, transposed] {
        let features = Features::dense(cells, NUMBERS.to_vec()).unwrap();
        assert_eq!((features.stored(), features.row(0).stored().collect()), (2, vec![(0, 3.0), (1, 4.0)]));
    }
}

#[test]
fn infinite_cells_become_missing() {
    let problem = Problem::single(ColumnKind::Number, 1, [(f32::NEG_INFINITY, 0.0)]);
    assert!(problem.dense().row(0).get(0).is_nan() && problem.sparse().row(0).get(0).is_nan());
}

#[test]
fn malformed_features_are_refused() {
    assert!(Features::dense(Array2::zeros((1, 3)), NUMBERS.to_vec()).is_err());
    for code in [-1.0, 0.5, 2.0] {
        assert!(Features::dense(arr2(&[[code]]), vec![ColumnKind::Category { levels: 2 }]).is_err());
    }
    let sparse = |starts: &[u32], columns: &[u32]| {
        let cells = SparseRows { starts: starts.to_vec(), columns: columns.to_vec(), values: vec![1.0; 2] };
        Features::sparse(cells, NUMBERS.to_vec())
    };
    assert_eq!(sparse(&[0, 0, 2], &[0, 1]).unwrap().rows(), 2);
    for starts in [&[][..], &[1, 2], &[0, 1], &[0, 3, 2], &[0, 2, 1, 2]] {
        assert!(sparse(starts, &[0, 1]).is_err(), "{starts:?}");
    }
    for columns in [&[1, 0][..], &[1, 1], &[0, 2], &[0]] {
        assert!(sparse(&[0, 2], columns).is_err(), "{columns:?}");
    }
}

#[test]
fn the_baseline_is_the_weighted_prior_or_mean() {
    let features = three_rows();
    let baseline = |targets| {
        let data = Dataset::new(&features, targets).unwrap().weighted(&[1.0, 3.0, 0.0]).unwrap();
        Fitted::baseline(&data).unwrap().predict(features.select(&[0])).unwrap()
    };
    assert_near(&baseline(Targets::Classes { labels: &[0, 2, 1], count: 3 }), &[0.25, 0.0, 0.75], 0.0);
    assert_near(&baseline(Targets::Numbers(&[2.0, 6.0, f64::NAN])), &[5.0], 0.0);
}

#[test]
fn unusable_answers_and_weights_are_named() {
    let features = three_rows();
    let refusal = |targets, weights| {
        let data = Dataset::new(&features, targets).and_then(|data| data.weighted(weights));
        data.and_then(|data| Fitted::baseline(&data)).unwrap_err().message
    };
    let (zeros, ones) = (Targets::Numbers(&[0.0; 3]), &[1.0; 3][..]);
    for (message, part) in [
        (refusal(Targets::Numbers(&[0.0]), ones), "3 rows but 1 answer"),
        (refusal(zeros, &[1.0]), "3 rows but 1 weight"),
        (refusal(zeros, &[1.0, -1.0, 1.0]), "Row 2 has the weight -1"),
        (refusal(zeros, &[1.0, 1.0, f64::NAN]), "Row 3 has the weight NaN"),
        (refusal(zeros, &[0.0; 3]), "Every row has the weight 0"),
        (refusal(Targets::Numbers(&[0.0, f64::INFINITY, 0.0]), ones), "row 2 is missing or too large"),
        (refusal(Targets::Classes { labels: &[0, 1, 2], count: 2 }, ones), "row 3 is not a known class"),
        (refusal(Targets::Classes { labels: &[0; 3], count: 1 }, ones), "at least two"),
        (Fitted::baseline(&Dataset::new(&features, zeros).unwrap().subset(&[])).unwrap_err().message, "no rows"),
    ] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn folds_score_each_row_once_and_spread_the_classes() {
    let problem = Problem::single(ColumnKind::Number, 2, (0..50).map(|row| (0.0, f64::from(row < 10))));
    let features = problem.dense();
    let data = problem.dataset(&features);
    let mut scored = Vec::new();
    for (fitted, held_out) in data.folds(5, 1) {
        assert!(fitted.len() == 40 && fitted.iter().all(|row| !held_out.contains(row)));
        assert_eq!(data.subset(&held_out).prior(), [0.8, 0.2]);
        scored.extend(held_out);
    }
    scored.sort_unstable();
    assert_eq!(scored, data.indices());
    assert_ne!(data.folds(5, 1), data.folds(5, 2));
    assert_eq!([1, 3].map(|rows| data.subset(&scored[..rows]).folds(5, 1).len()), [0, 3]);
}
