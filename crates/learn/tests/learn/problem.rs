//! Small simulated problems, and short ways to fit them.

use kindling_learn::{ColumnKind, Dataset, Features, Fitted, SparseRows, Targets};
use kindling_numeric::random::seeded;
use kindling_recipe::learners::Learner;
use kindling_recipe::{Catalogue, Part, Task};
use ndarray::{Array2, Axis};
use rand::RngExt;
use serde_json::Value;

#[derive(Clone)]
pub struct Problem {
    pub cells: Array2<f32>,
    pub kinds: Vec<ColumnKind>,
    /// 1 for numbers.
    pub outputs: usize,
    labels: Vec<u32>,
    numbers: Vec<f64>,
}

impl Problem {
    /// The answers are classes if there is more than one output.
    pub fn new(cells: Array2<f32>, kinds: Vec<ColumnKind>, outputs: usize, numbers: Vec<f64>) -> Self {
        Self { cells, kinds, outputs, labels: numbers.iter().map(|&number| number as u32).collect(), numbers }
    }

    /// One column, with the answer for each of its cells.
    pub fn single(kind: ColumnKind, outputs: usize, rows: impl IntoIterator<Item = (f32, f64)>) -> Self {
        let (cells, numbers): (Vec<f32>, _) = rows.into_iter().unzip();
        Self::new(Array2::from_shape_vec((cells.len(), 1), cells).unwrap(), vec![kind], outputs, numbers)
    }

    /// The answer rises with a number, a count and a category. A fourth column is noise, and a fifth is mostly zeros.
    /// Some cells are missing.
    pub fn easy(rows: usize, outputs: usize, seed: u64) -> Self {
        let mut random = seeded(seed);
        let (mut cells, mut numbers) = (Vec::new(), Vec::new());
        for _ in 0..rows {
            let [number, noise, error] = [(); 3].map(|()| random.random_range(-1.0..1.0f32));
            let [count, level] = [3, 4].map(|end| random.random_range(0..end) as f32);
            let rare = if random.random_ratio(1, 40) { 1.0 + noise.abs() } else { 0.0 };
            let signal = 2.0 * number + 0.5 * (count - 1.0) + if level % 2.0 == 1.0 { 0.5 } else { -0.5 };
            let signal = f64::from(signal + rare + 0.2 * error);
            let class = ((signal + 2.0) / 4.0 * outputs as f64).floor().clamp(0.0, outputs as f64 - 1.0);
            numbers.push(if outputs == 1 { 100.0 + 10.0 * signal } else { class });
            let row =
                [number, count, level, noise].map(|cell| if random.random_ratio(1, 30) { f32::NAN } else { cell });
            cells.extend(row.into_iter().chain([rare]));
        }
        let mut kinds = vec![ColumnKind::Number; 5];
        kinds[2] = ColumnKind::Category { levels: 4 };
        Self::new(Array2::from_shape_vec((rows, 5), cells).unwrap(), kinds, outputs, numbers)
    }

    pub fn answers(&self) -> &[f64] {
        &self.numbers
    }

    pub fn with_answers(&self, outputs: usize, change: impl Fn(f64) -> f64) -> Self {
        Self::new(self.cells.clone(), self.kinds.clone(), outputs, self.numbers.iter().copied().map(change).collect())
    }

    pub fn take(&self, rows: &[u32]) -> Self {
        let rows: Vec<usize> = rows.iter().map(|&row| row as usize).collect();
        let numbers = rows.iter().map(|&row| self.numbers[row]).collect();
        Self::new(self.cells.select(Axis(0), &rows), self.kinds.clone(), self.outputs, numbers)
    }

    pub fn dense(&self) -> Features {
        Features::dense(self.cells.clone(), self.kinds.clone()).unwrap()
    }

    pub fn sparse(&self) -> Features {
        let mut cells = SparseRows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for row in self.cells.rows() {
            for (column, &value) in (0..).zip(row).filter(|&(_, &value)| value != 0.0) {
                cells.columns.push(column);
                cells.values.push(value);
            }
            cells.starts.push(cells.values.len() as u32);
        }
        Features::sparse(cells, self.kinds.clone()).unwrap()
    }

    pub fn dataset<'a>(&'a self, features: &'a Features) -> Dataset<'a> {
        let classes = Targets::Classes { labels: &self.labels, count: self.outputs };
        Dataset::new(features, if self.outputs == 1 { Targets::Numbers(&self.numbers) } else { classes }).unwrap()
    }

    pub fn fit(&self, learner: &Learner) -> Fitted {
        fit(learner, &self.dataset(&self.dense()))
    }

    pub fn predicted_by(&self, fitted: &Fitted) -> Array2<f64> {
        fitted.predict(self.dense().all()).unwrap()
    }

    /// The mean squared error, which for classes is the Brier score.
    pub fn error_of(&self, fitted: &Fitted) -> f64 {
        let truth = |(row, output): (usize, usize)| match self.outputs {
            1 => self.numbers[row],
            _ => f64::from(self.labels[row] as usize == output),
        };
        let predictions = self.predicted_by(fitted);
        let squares = predictions.indexed_iter().map(|(place, prediction)| (prediction - truth(place)).powi(2));
        squares.sum::<f64>() / self.numbers.len() as f64
    }

    /// The error as a share of that of a baseline that knows these very rows.
    pub fn relative_error_of(&self, fitted: &Fitted) -> f64 {
        self.error_of(fitted) / self.error_of(&Fitted::baseline(&self.dataset(&self.dense())).unwrap())
    }
}

/// From a model as a recipe spells it.
pub fn learner(part: Value) -> Learner {
    Learner::from_part(&Part::from_value(&part).unwrap()).unwrap()
}

pub fn fit(learner: &Learner, data: &Dataset) -> Fitted {
    Fitted::fit(learner, data, 7, &mut |_| {}).unwrap()
}

/// Checks every learner, with its defaults, on each of numbers, two classes and three that it suits.
pub fn for_each_learner(mut check: impl FnMut(&Learner, usize)) {
    for entry in Learner::entries() {
        for (task, outputs) in [(Task::Regress, 1), (Task::Classify, 2), (Task::Classify, 3)] {
            if entry.suits(task) {
                // Shown only if the test fails, where the last line names the culprit.
                println!("{} with {outputs} outputs", entry.key);
                check(&Learner::from_part(&Part::new(entry.key)).unwrap(), outputs);
            }
        }
    }
}

pub fn save(fitted: &Fitted) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(fitted, &mut bytes).unwrap();
    bytes
}

#[track_caller]
pub fn assert_near<'a>(
    found: impl IntoIterator<Item = &'a f64>,
    wanted: impl IntoIterator<Item = &'a f64>,
    within: f64,
) {
    let (found, wanted): (Vec<_>, Vec<_>) = (found.into_iter().collect(), wanted.into_iter().collect());
    assert_eq!(found.len(), wanted.len());
    for (place, (found, wanted)) in found.into_iter().zip(wanted).enumerate() {
        assert!((found - wanted).abs() <= within * wanted.abs().max(1.0), "at {place}: {found}, not {wanted}");
    }
}
