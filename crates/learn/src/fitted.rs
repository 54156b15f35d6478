//! The one way in to every learner.

mod learner;

use kindling_recipe::learners::{self, Learner};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::words::{bytes, count, plural};
use kindling_recipe::{Catalogue, Result, Task, bail, ensure};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use self::learner::MEMORY_LIMIT;
pub use self::learner::{DataSize, ensure_valid};
pub(crate) use self::learner::{Fit, Predict, by_rows, within_memory};
use crate::baseline::Baseline;
use crate::bayes::NaiveBayes;
use crate::ensemble::{OneVsRest, Stack, StackMember};
use crate::linear::Linear;
use crate::neural::NeuralNet;
use crate::profile::LearnerProfile;
use crate::trees::Trees;
use crate::view::LearnerView;
use crate::{Coefficient, ColumnKind, Contributions, Dataset, Features, RoundLoss, Rows, TreeOutline};

/// Ties each variant of [`Learner`] to the type that implements [`Fit`] for it, and to its stored name.
macro_rules! learners {
    ($($key:literal => $variant:ident($fitted:ty),)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        enum Model { #[serde(rename = "baseline")] Baseline(Baseline), $(#[serde(rename = $key)] $variant(Box<$fitted>),)* }

        impl Model {
            fn fit(learner: &Learner, data: &Dataset, seed: u64, watch: Watcher) -> Result<Self> {
                Ok(match learner {
                    $(Learner::$variant(settings) => Self::$variant(Box::new(Fit::fit(data, settings, seed, watch)?)),)*
                })
            }

            fn memory(learner: &Learner, size: DataSize) -> u64 {
                match learner {
                    $(Learner::$variant(settings) => <$fitted>::memory(settings, size),)*
                }
            }

            fn profile(learner: &Learner) -> &dyn LearnerProfile {
                match learner {
                    $(Learner::$variant(settings) => settings,)*
                }
            }

            fn label(&self) -> &'static str {
                match self {
                    Self::Baseline(_) => "Baseline",
                    $(Self::$variant(_) => Learner::$variant(Default::default()).label(),)*
                }
            }

            fn predictor(&self) -> &dyn Predict {
                match self {
                    Self::Baseline(baseline) => baseline,
                    $(Self::$variant(fitted) => &**fitted,)*
                }
            }
        }
    };
}

learners! {
    "boosted_trees" => BoostedTrees(Trees<learners::BoostedTreesSettings>),
    "decision_tree" => DecisionTree(Trees<learners::DecisionTreeSettings>),
    "random_forest" => RandomForest(Trees<learners::RandomForestSettings>),
    "logistic" => Logistic(Linear<learners::LogisticSettings>),
    "linear" => Linear(Linear<learners::LinearSettings>),
    "linear_svm" => LinearSvm(Linear<learners::LinearSvmSettings>),
    "naive_bayes" => NaiveBayes(NaiveBayes),
    "neural_net" => NeuralNet(NeuralNet),
    "one_vs_rest" => OneVsRest(OneVsRest),
    "stack" => Stack(Stack),
}

/// A fitted learner. After loading one, call [`Fitted::validate`] before anything else.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fitted {
    #[serde(rename = "columns")]
    columns: u32,
    /// Each category column, with its number of levels.
    #[serde(rename = "categories")]
    categories: Vec<(u32, u32)>,
    #[serde(rename = "outputs")]
    outputs: u32,
    #[serde(rename = "model")]
    model: Model,
}

impl Fitted {
    pub fn fit(learner: &Learner, data: &Dataset, seed: u64, watch: Watcher) -> Result<Self> {
        let data = data.checked()?;
        if !Learner::entry(learner.key())?.suits(data.task()) {
            let what = if data.task() == Task::Classify { "classes" } else { "numbers" };
            bail!("{} cannot predict {what}. Choose another model.", learner.label());
        }
        within_memory(learner.label(), Self::memory(learner, DataSize::of(&data)))?;
        let model = Model::fit(learner, &data, seed, watch)?;
        watch(Progress::Share(1.0));
        Ok(Self::new(&data, model))
    }

    /// Predicts each class's share of the weight, or the weighted mean, for every row.
    pub fn baseline(data: &Dataset) -> Result<Self> {
        let data = data.checked()?;
        Ok(Self::new(&data, Model::Baseline(Baseline::fit(&data))))
    }

    /// The weighted average of models that were fitted to the same columns. One model alone is returned as it is.
    pub fn average(mut members: Vec<(Self, f64)>) -> Result<Self> {
        members.retain(|&(_, weight)| weight != 0.0);
        let Some((first, _)) = members.first() else { bail!("An average needs a model with a weight above 0.") };
        let (columns, categories, outputs) = (first.columns, first.categories.clone(), first.outputs);
        for (member, weight) in &members {
            ensure!(weight.is_finite() && *weight > 0.0, "A model's weight in an average cannot be {weight}.");
            let is_alike = (member.columns, &member.categories, member.outputs) == (columns, &categories, outputs);
            ensure!(is_alike, "Only models of the same columns and answers can be averaged.");
        }
        if members.len() == 1 {
            return Ok(members.remove(0).0);
        }
        Ok(Self { columns, categories, outputs, model: Model::Stack(Box::new(Stack::average(members))) })
    }

    fn new(data: &Dataset, model: Model) -> Self {
        let kinds = data.kinds();
        Self { columns: kinds.len() as u32, categories: categories(kinds), outputs: data.outputs() as u32, model }
    }

    /// Roughly the most bytes that fitting needs, beside the data.
    pub fn memory(learner: &Learner, size: DataSize) -> u64 {
        Model::memory(learner, size)
    }

    pub fn profile(learner: &Learner) -> &dyn LearnerProfile {
        Model::profile(learner)
    }

    /// For each row, the probability of each class, or the number.
    pub fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        self.check_columns(rows.features().kinds())?;
        rows.check()?;
        let needed = rows.len() as u64 * u64::from(self.outputs) * 8;
        ensure!(needed <= MEMORY_LIMIT / 2, "The predictions would take {}. Use fewer rows at a time.", bytes(needed));
        let predictions = self.model.predictor().predict(rows)?;
        ensure!(
            predictions.iter().all(|prediction| prediction.is_finite()),
            "The model cannot give an answer: a row has numbers far larger than any that it learnt from."
        );
        Ok(predictions)
    }

    /// Checks a loaded model against the columns that it will be given, and its number of classes (1 for a number).
    pub fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        ensure_valid(self.check_columns(kinds).is_ok() && outputs > 0 && self.outputs as usize == outputs)?;
        self.model.predictor().validate(kinds, outputs)
    }

    /// The settings that were left out and that fitting chose. Given back, they spare another search.
    pub fn chosen(&self) -> Values {
        self.model.predictor().chosen()
    }

    /// Why a row got its prediction. `None` if this learner cannot say, or the row is not one that it can predict.
    pub fn contributions(&self, features: &Features, row: usize) -> Option<Contributions> {
        let fits = row < features.rows() && self.check_columns(features.kinds()).is_ok();
        fits.then(|| self.model.predictor().contributions(features.row(row), features.kinds()))?
    }

    /// The loss round by round, for learners that work in rounds.
    pub fn history(&self) -> &[RoundLoss] {
        self.model.predictor().history()
    }

    pub fn coefficients(&self) -> Option<Vec<Coefficient>> {
        self.model.predictor().coefficients()
    }

    /// Up to `levels` questions deep, of the model's tree or the first of its trees.
    pub fn tree_outline(&self, levels: usize) -> Option<TreeOutline> {
        self.model.predictor().tree_outline(levels)
    }

    /// What it computes from the columns that it was [validated](Self::validate) against.
    pub fn view<'a>(&'a self, kinds: &'a [ColumnKind]) -> LearnerView<'a> {
        self.model.predictor().view(kinds)
    }

    /// The models that a stack or an average combines, to show side by side. Other models have none.
    pub fn members(&self) -> &[StackMember] {
        if let Model::Stack(stack) = &self.model { stack.members() } else { &[] }
    }

    /// The name of the learner that fitted it: "Boosted trees".
    pub fn label(&self) -> &'static str {
        self.model.label()
    }

    /// Its number of classes, or 1 for a number.
    pub fn outputs(&self) -> usize {
        self.outputs as usize
    }

    pub(crate) fn predictor(&self) -> &dyn Predict {
        self.model.predictor()
    }

    fn check_columns(&self, kinds: &[ColumnKind]) -> Result<()> {
        let (fitted, given) = (self.columns as usize, kinds.len());
        ensure!(fitted == given, "The model learnt from {}, but was given {}.", plural(fitted, "column"), count(given));
        ensure!(self.categories == categories(kinds), "The columns' categories are not those that the model learnt.");
        Ok(())
    }
}

fn categories(kinds: &[ColumnKind]) -> Vec<(u32, u32)> {
    let levels = |(column, kind): (u32, &ColumnKind)| match *kind {
        ColumnKind::Category { levels } => Some((column, levels)),
        ColumnKind::Number => None,
    };
    (0..).zip(kinds).filter_map(levels).collect()
}
