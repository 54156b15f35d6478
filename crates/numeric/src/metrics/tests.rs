//! The long decimals are scikit-learn's answers.

use ndarray::{Array2, array};

use super::*;

const LABELS: [u32; 10] = [0, 1, 1, 0, 1, 0, 0, 1, 1, 0];
const SCORES: [f64; 10] = [0.1, 0.4, 0.35, 0.4, 0.8, 0.2, 0.7, 0.7, 0.9, 0.05];
const WEIGHTS: [f64; 10] = [1.0, 2.0, 1.0, 0.5, 1.0, 3.0, 1.0, 1.0, 2.0, 1.0];

#[track_caller]
fn assert_near<const N: usize>(found: [Option<f64>; N], wanted: [f64; N]) {
    let near = found.iter().zip(wanted).all(|(found, wanted)| found.is_some_and(|found| (found - wanted).abs() < 1e-9));
    assert!(near, "{found:?} is not {wanted:?}");
}

fn two_columns(scores: &[f64]) -> Array2<f64> {
    Array2::from_shape_fn((scores.len(), 2), |(row, class)| if class == 1 { scores[row] } else { 1.0 - scores[row] })
}

fn ranking(weights: Weights) -> Ranking {
    Ranking::of_class(&LABELS, two_columns(&SCORES).view(), 1, weights)
}

#[test]
fn two_classes_with_ties() {
    let probabilities = two_columns(&SCORES);
    let measures = |weights| {
        [
            auc(&LABELS, probabilities.view(), weights),
            ranking(weights).average_precision(),
            log_loss(&LABELS, probabilities.view(), weights),
            accuracy(&LABELS, &likeliest(probabilities.view()), weights),
        ]
    };
    assert_near(measures(None), [0.84, 0.8261904762, 0.4745887657, 0.7]);
    assert_near(measures(Some(&WEIGHTS)), [0.9010989011, 0.8890756303, 0.4413639404, 0.7037037037]);
    let (best, f1) = ranking(None).best_f1().unwrap();
    assert_near([Some(best.threshold), Some(f1)], [0.35, 0.8333333333]);
}

#[test]
fn three_classes_with_weights() {
    let labels = [0, 1, 2, 2, 1, 0, 2];
    let weights = Some(&[1.0, 2.0, 1.0, 3.0, 1.0, 0.5, 1.0][..]);
    let given =
        array![[7., 2., 1.], [3., 4., 3.], [2., 5., 3.], [1., 1., 8.], [5., 3., 2.], [3., 3., 4.], [2., 2., 6.]] / 10.0;
    let measures = [auc(&labels, given.view(), weights), log_loss(&labels, given.view(), weights)];
    assert_near(measures, [0.8991228070, 0.6715204943]);
    let confusion = Confusion::new(&labels, &likeliest(given.view()), 3, weights);
    assert_eq!(confusion.counts(), array![[1.0, 0.0, 0.5], [1.0, 2.0, 0.0], [0.0, 1.0, 4.0]]);
    let all = confusion.weighted();
    assert_near([all.precision, all.recall, all.f1], [0.7573099415, 0.7368421053, 0.7439651761]);
    assert_near([confusion.by_class()[0].false_positive_rate], [1.0 / 8.0]);
}

#[test]
fn numbers_with_weights() {
    let (actual, predicted, weights) = ([3.0, -0.5, 2.0, 7.0], [2.5, 0.0, 2.0, 8.0], [1.0, 2.0, 3.0, 0.5]);
    let measures = [mse, rmse, mae, r2].map(|measure| measure(&actual, &predicted, Some(&weights)));
    assert_near(measures, [0.1923076923, 0.1923076923_f64.sqrt(), 0.3076923077, 0.9512743628]);
}

#[test]
fn curves_of_a_small_ranking() {
    let rows = [(0.9, true), (0.6, true), (0.6, false), (0.2, false)];
    let ranking = Ranking::new(rows, None);
    assert_eq!(ranking.roc(), [[0.0, 0.0], [0.0, 0.5], [0.5, 1.0], [1.0, 1.0]]);
    assert_eq!(ranking.precision_recall(), [[0.5, 1.0], [1.0, 2.0 / 3.0], [1.0, 0.5]]);
    assert_eq!(ranking.lift(), [[0.25, 2.0], [0.75, 4.0 / 3.0], [1.0, 1.0]]);
    let counts = [0.2, 0.5, 0.9, 0.95].map(|at| ranking.at(at)).map(|at| [at.threshold, at.caught, at.false_alarms]);
    assert_eq!(counts, [[0.2, 2.0, 2.0], [0.5, 2.0, 1.0], [0.9, 1.0, 0.0], [0.95, 0.0, 0.0]]);
    let bins: Vec<_> = calibration(rows, None, 4).iter().map(|bin| [bin.predicted, bin.observed, bin.weight]).collect();
    assert_eq!(bins, [[0.2, 0.0, 1.0], [0.6, 0.5, 2.0], [0.9, 1.0, 1.0]]);
}

#[test]
fn thinning_keeps_the_ends_and_the_best_point() {
    let whole = Ranking::new((0..5000).map(|row| (f64::from(row), row * 7919 % 5000 < row)), None);
    let thin = whole.thinned(100);
    assert!((90..=103).contains(&thin.lift().len()));
    assert_eq!(
        (thin.best_f1(), thin.positives(), thin.negatives()),
        (whole.best_f1(), whole.positives(), whole.negatives())
    );
    assert!((thin.auc().unwrap() - whole.auc().unwrap()).abs() < 1e-3);
}

#[test]
fn what_is_undefined_is_none() {
    assert_eq!(accuracy(&[], &[], None), None);
    assert_eq!(accuracy(&[1], &[1], Some(&[0.0])), None);
    assert_eq!(auc(&[1, 1], two_columns(&[0.2, 0.7]).view(), None), None);
    assert_eq!(auc(&[0, 1], two_columns(&[0.2, f64::NAN]).view(), None), None);
    assert_eq!(log_loss(&[0, 1], two_columns(&[0.2, f64::NAN]).view(), None), None);
    assert_eq!(r2(&[0.1; 3], &[0.0; 3], None), None);
    assert_eq!(mse(&[1.0], &[f64::INFINITY], None), None);
    let no_positives = Ranking::new([(0.3, false)], None);
    assert!(no_positives.best_f1().is_none() && no_positives.roc().is_empty() && no_positives.lift().is_empty());
    let never_predicted = Confusion::new(&[0, 1], &[0, 0], 2, None);
    assert_eq!((never_predicted.by_class()[1].precision, never_predicted.weighted().precision), (None, Some(0.25)));
}

#[test]
fn a_certain_mistake_costs_a_finite_amount() {
    assert_near([log_loss(&[1], two_columns(&[0.0]).view(), None)], [34.5387763949]);
}
