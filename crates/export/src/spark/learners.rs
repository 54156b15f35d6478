//! For each learner, the nearest one in Spark ML.

use kindling_features::MAX_TERMS;
use kindling_learn::DataSize;
use kindling_recipe::learners::{BoostedTreesSettings, Distribution, FeatureSubset, Impurity, Learner};
use kindling_recipe::words::count;
use kindling_recipe::{Catalogue, Part, Result, Task};

use super::features::{Ending, Features, Form};
use super::{CHECKPOINTS, Script};

const DEEPEST: u32 = 30;
/// Spark takes a job for each level of each boosted tree.
const MAX_TREES: u32 = 200;
const ONE_HOT: &str = "Trees get a column for each value of a category, and cannot ask about several values at once.";

/// Python that may use `points`, the rows to learn from, and `classes`.
pub(super) struct Estimator {
    /// Lines that come before it.
    pub setup: &'static str,
    /// The call, without its closing bracket.
    pub call: String,
    pub classes: Classes,
    pub has_probabilities: bool,
    pub takes_weights: bool,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Classes {
    Any,
    Two,
    OneVsRest,
}

pub(super) fn estimator(features: &mut Features, model: &Part) -> Result<Estimator> {
    let has_text = !features.learnt(&[Form::Text, Form::Words, Form::Terms, Form::Counts]).is_empty();
    let has_vectors = !features.learnt(&[Form::Vector]).is_empty();
    let script = &mut *features.script;
    let (classifies, rows, seed) =
        (script.origin.recipe.task == Task::Classify, script.origin.rows, script.origin.recipe.seed());
    let kind = if classifies { "Classifier" } else { "Regressor" };
    let unscaled = Ending { scale: false, centre: false, ranges: false, most_terms: DataSize::MAX_WORDS };
    let trees = |call| Estimator {
        setup: "",
        call,
        classes: Classes::Any,
        has_probabilities: true,
        takes_weights: true,
        ending: unscaled,
    };
    let linear = |class: &str, penalty: Option<f64>, l1_share: Option<f64>, scale: bool, rounds: u32| {
        let penalty = penalty.map_or("1 / points.count()".into(), |penalty| format!("{penalty:?}"));
        let (setup, unit) = match classifies {
            true => ("", ""),
            false => {
                ("spread = points.agg(F.stddev(\"label\")).first()[0]  # The penalty is in this unit.", " * spread")
            }
        };
        let l1 = l1_share.map_or(String::new(), |share| format!(", elasticNetParam={share:?}"));
        let call = format!("{class}(regParam={penalty}{unit}{l1}, maxIter={rounds}, standardization=False");
        Estimator { setup, ending: Ending { scale, centre: scale, most_terms: MAX_TERMS, ..unscaled }, ..trees(call) }
    };
    let impurity = |given| if classifies && given == Some(Impurity::Entropy) { ", impurity=\"entropy\"" } else { "" };
    let learner = Learner::from_part(model)?;
    if matches!(learner, Learner::Logistic(_) | Learner::Linear(_) | Learner::LinearSvm(_)) {
        script.note("The penalty is not chosen again. With far more rows, a smaller regParam may do better.");
    }
    Ok(match learner {
        Learner::Logistic(s) => linear("LogisticRegression", s.penalty, Some(s.l1_share), s.standardize, s.rounds),
        Learner::Linear(s) => linear("LinearRegression", s.penalty, Some(s.l1_share), s.standardize, s.rounds),
        Learner::LinearSvm(s) if classifies => {
            script.note("Spark's SVM has the plain hinge loss and no L1 penalty, and gives no probabilities.");
            let svm = linear("LinearSVC", s.penalty, None, s.standardize, s.rounds);
            Estimator { classes: Classes::Two, has_probabilities: false, ..svm }
        }
        Learner::LinearSvm(s) => {
            script.note("Spark has no SVM for numbers, so linear regression takes its place.");
            linear("LinearRegression", s.penalty, Some(s.l1_share), s.standardize, s.rounds)
        }
        Learner::BoostedTrees(settings) => {
            Estimator { classes: Classes::Two, ..trees(boosted(script, &settings, kind)) }
        }
        Learner::RandomForest(s) => {
            script.note(ONE_HOT);
            let subset = match s.feature_subset {
                None => "auto",
                Some(FeatureSubset::Third) => "onethird",
                Some(other) => other.key(),
            };
            // Left out, it grows with the data so that the model's size does not.
            let grown = format!("max(1, points.count() // {})", if classifies { 40_000 } else { 8000 });
            trees(format!(
                "RandomForest{kind}(numTrees={}, maxDepth={}, minInstancesPerNode={}, featureSubsetStrategy=\"{subset}\", \
                 subsamplingRate={:?}, bootstrap={}, maxBins={}{}, seed={seed}",
                s.trees,
                s.max_depth.min(DEEPEST),
                s.min_leaf_rows.map_or(grown, |rows| rows.to_string()),
                s.row_sample,
                super::python::switch(s.bootstrap),
                s.bins,
                impurity(s.impurity)
            ))
        }
        Learner::DecisionTree(s) => {
            script.note(ONE_HOT);
            script.note("Spark neither prunes nor smooths a tree. Unless the recipe sets their size, leaves are larger instead.");
            let leaf = s.min_leaf_rows.unwrap_or((rows.isqrt() / 4).max(1));
            let (depth, bins, impurity) = (s.max_depth.min(DEEPEST), s.bins, impurity(s.impurity));
            trees(format!(
                "DecisionTree{kind}(maxDepth={depth}, minInstancesPerNode={leaf}, maxBins={bins}{impurity}, seed={seed}"
            ))
        }
        Learner::NaiveBayes(s) => {
            let ranges = matches!(s.distribution, Distribution::Auto | Distribution::Bernoulli) && !has_vectors;
            let is_counted = ranges || s.distribution == Distribution::Multinomial;
            script.note(match (ranges, is_counted) {
                (true, _) => {
                    "Spark's naive Bayes has one distribution for all columns, so numbers are counted in ten ranges."
                }
                (_, true) => "Spark's naive Bayes takes the values of categories for counts too.",
                _ => "Spark's naive Bayes fits a bell curve to every column, to categories too.",
            });
            let distribution = if is_counted { "multinomial" } else { "gaussian" };
            let call = format!("NaiveBayes(modelType=\"{distribution}\", smoothing={:?}", s.smoothing);
            Estimator { ending: Ending { ranges, most_terms: MAX_TERMS, ..unscaled }, ..trees(call) }
        }
        Learner::NeuralNet(s) if classifies => {
            script.note("Spark's neural net has sigmoid units, learns by L-BFGS, and has no dropout, penalty or early stopping.");
            let layers: String = s.layers.iter().map(|units| format!("{units}, ")).collect();
            let call = format!("MultilayerPerceptronClassifier(layers=[width, {layers}len(classes)], seed={seed}");
            let ending = Ending { scale: true, centre: true, ..unscaled };
            Estimator { setup: "width = len(points.first().features)", takes_weights: false, ending, ..trees(call) }
        }
        Learner::NeuralNet(_) => {
            script.note("Spark has no neural net for numbers, so boosted trees take its place.");
            estimator(features, &Part::new("boosted_trees"))?
        }
        Learner::OneVsRest(s) => {
            let base = estimator(features, &s.base)?;
            // A net's outputs are set by the number of classes, so it takes them all at once.
            let classes = if base.takes_weights { Classes::OneVsRest } else { Classes::Any };
            Estimator { classes, has_probabilities: classes == Classes::Any, ..base }
        }
        Learner::Stack(s) => {
            let usual = if !has_text {
                "boosted_trees"
            } else if classifies {
                "logistic"
            } else {
                "linear"
            };
            let first = s.members.into_iter().next().unwrap_or_else(|| Part::new(usual));
            let label = Learner::entry(&first.kind)?.label;
            script.note(format!("Spark ML cannot stack models, so only the first member is trained: {label}."));
            estimator(features, &first)?
        }
    })
}

fn boosted(script: &mut Script, settings: &BoostedTreesSettings, kind: &str) -> String {
    script.code(CHECKPOINTS);
    script.note(ONE_HOT);
    script.note(
        "Spark's boosted trees grow level by level, so a depth stands for the number of leaves. They follow the \
         gradient alone, with no penalties, and draw columns for each question.",
    );
    let (wanted, rate) = (settings.trees.unwrap_or(100), settings.learning_rate.unwrap_or(0.1));
    let trees = wanted.min(MAX_TREES);
    if trees < wanted {
        let wanted = count(wanted as usize);
        script.note(format!("Spark boosts slowly, so it grows {trees} trees in place of {wanted}, with larger steps."));
    }
    // For numbers, Spark's gradient is twice the error.
    let unit = if kind == "Regressor" { 0.5 } else { 1.0 };
    let step = (rate * f64::from(wanted) / f64::from(trees)).min(rate.max(0.3)) * unit;
    let share = match settings.column_sample {
        ..1.0 => format!(", featureSubsetStrategy=\"{}\"", settings.column_sample),
        _ => String::new(),
    };
    format!(
        "GBT{kind}(maxIter={trees}, stepSize={:?}, maxDepth={}, minInstancesPerNode={}, subsamplingRate={:?}{share}, \
         maxBins={}, seed={}",
        kindling_recipe::words::rounded(step, 3),
        settings.leaves.next_power_of_two().ilog2().min(settings.max_depth),
        settings.min_leaf_rows.unwrap_or((script.origin.rows / 30).clamp(2, 20)),
        settings.row_sample,
        settings.bins,
        script.origin.recipe.seed()
    )
}
