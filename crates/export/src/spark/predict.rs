//! Classification and regression: score on held-out rows, then learn from all.

use kindling_recipe::learners::Learner;
use kindling_recipe::options::{Options, Validation};
use kindling_recipe::words::list;
use kindling_recipe::{Catalogue, Part, Result, Task, bail};

use super::Script;
use super::features::Features;
use super::learners::{Classes, Estimator, estimator};
use super::python::text;

const CLASS_SCORES: &str = r#"metrics["accuracy"] = MulticlassClassificationEvaluator(metricName="accuracy"{weight}).evaluate(scored)
if len(classes) == 2:
    metrics["auc"] = BinaryClassificationEvaluator(numBins=10000{weight}).evaluate(scored)"#;
const NUMBER_SCORES: &str = r#"for name in ["rmse", "mae", "r2"]:
    metrics[name] = RegressionEvaluator(metricName=name{weight}).evaluate(scored)"#;

pub(super) fn write(script: &mut Script, threshold: Option<f64>) -> Result<&'static str> {
    let recipe = &script.origin.recipe;
    let (options, classifies) = (recipe.options()?, recipe.task == Task::Classify);
    let Some(winner) = recipe.models.first() else {
        bail!("This model does not say which learner won. Train it again.")
    };
    if recipe.models.len() > 1 {
        let label = |model: &Part| Learner::entry(&model.kind).map(|entry| entry.label.to_owned());
        let (all, first) = (list(recipe.models.iter().flat_map(label)), label(winner)?);
        script.note(format!("The run's model is an average of {all}. Only the heaviest is trained: {first}."));
    }
    answers(script, &options, classifies);
    let mut features = Features::new(script)?;
    let learner = estimator(&mut features, winner)?;
    features.finish(learner.ending)?;

    fit(script, &learner, &options, threshold.filter(|&threshold| threshold != 0.5));
    split(script)?;
    let weight = if options.weight.is_some() { ", weightCol=\"weight\"" } else { "" };
    script.code("scored = fit(train).transform(test).cache()");
    script.code("metrics = {\"rows\": data.count(), \"scored_rows\": scored.count()}");
    script.code(&if classifies { CLASS_SCORES } else { NUMBER_SCORES }.replace("{weight}", weight));
    script.code("fit(data).write().overwrite().save(f\"{OUTPUT}/model\")");
    Ok("model (a PipelineModel)")
}

/// Leaves the rows to learn from in `data`, with their `label`.
fn answers(script: &mut Script, options: &Options, classifies: bool) {
    let target = &script.origin.recipe.target;
    let answer = if classifies { "answer" } else { "label" };
    match classifies {
        true => script.source.add_labels(target, answer),
        false => script.source.add("number", target, answer),
    }
    script.code(&format!("data = data.dropna(subset=[\"{answer}\"])"));
    if let Some(weight) = &options.weight {
        script.source.add("number", &weight.0, "weight");
        script.code("data = data.where(F.col(\"weight\") > 0)");
    }
    if options.drop_duplicates {
        script.code(
            r#"data = data.dropDuplicates([name for name in data.columns if name not in ("weight", "group", "moment")])"#,
        );
    }
    if !classifies {
        return script.code("data = data.cache()");
    }
    if options.min_class_rows > 1 {
        script.code(&format!(
            "data = data.join(data.groupBy(\"answer\").count().where(F.col(\"count\") >= {}), \"answer\", \"semi\")",
            options.min_class_rows
        ));
    }
    if options.spread_labels {
        script.note("Labels are not spread: rows without one are left out.");
    }
    script.note("Classes that differ only in letter case stay apart.");
    script.code(
        r#"labeller = StringIndexer(inputCol="answer", outputCol="label", stringOrderType="alphabetAsc").fit(data)
data, classes = labeller.transform(data).cache(), labeller.labels"#,
    );
}

/// Writes the function `fit`.
fn fit(script: &mut Script, learner: &Estimator, options: &Options, threshold: Option<f64>) {
    let classifies = script.origin.recipe.task == Task::Classify;
    let (balances, mut lines) = (classifies && options.class_weights, Vec::new());
    let is_weighted = options.weight.is_some() || balances;
    if is_weighted && !learner.takes_weights {
        script.note("This learner takes no weights in Spark, so every row counts the same.");
    }
    if balances {
        if options.weight.is_none() {
            lines.push("rows = rows.withColumn(\"weight\", F.lit(1.0))".into());
        }
        lines.push("totals = dict(rows.groupBy(\"label\").sum(\"weight\").collect())".into());
        lines.push(
            "factors = [F.lit(sum(totals.values()) / len(totals) / totals.get(at, 1)) for at in range(len(classes))]"
                .into(),
        );
        lines.push(
            "rows = rows.withColumn(\"weight\", F.col(\"weight\") * F.array(factors)[F.col(\"label\").cast(\"int\")])"
                .into(),
        );
    }
    let (column, weight) =
        if is_weighted && learner.takes_weights { (", \"weight\"", ", weightCol=\"weight\"") } else { ("", "") };
    lines.push("prepared = Pipeline(stages=stages).fit(rows)".into());
    lines.push(format!("points = prepared.transform(rows).select(\"features\", \"label\"{column}).cache()"));
    lines.extend((!learner.setup.is_empty()).then(|| learner.setup.into()));
    lines.push(format!("learner = {}{weight})", learner.call));
    match (threshold, &script.origin.detail::<String>("positive")) {
        (Some(threshold), Some(positive)) if learner.has_probabilities => lines.push(format!(
            "learner.setThresholds([{threshold:?} if name == {} else 1 - {threshold:?} for name in classes])",
            text(positive)
        )),
        (Some(_), _) => script.note("The threshold is not used, as this learner gives no probabilities in Spark."),
        _ => {}
    }
    let against_the_rest = format!("learner = OneVsRest(classifier=learner{weight})");
    match learner.classes {
        Classes::Two if classifies => {
            script.note(
                "With more than two classes, each gets a model against the rest, and there are no probabilities.",
            );
            lines.extend(["if len(classes) > 2:".into(), format!("    {against_the_rest}")]);
        }
        Classes::OneVsRest => lines.push(against_the_rest),
        _ => {}
    }
    if classifies {
        lines.push("naming = IndexToString(inputCol=\"prediction\", outputCol=\"predicted\", labels=classes)".into());
    }
    let naming = if classifies { ", naming" } else { "" };
    lines.push(format!("return PipelineModel([*prepared.stages, learner.fit(points){naming}])"));
    script.code(&format!("\n\ndef fit(rows):\n    {}\n\n", lines.join("\n    ")));
}

/// Makes `train` and `test`.
fn split(script: &mut Script) -> Result<()> {
    let recipe = &script.origin.recipe;
    let (mut share, mut how) = (0.2, "at random");
    let is_held = match recipe.validation.as_ref().map(Validation::from_part).transpose()? {
        Some(Validation::Grouped(grouped)) => grouped.column.map(|column| {
            script.source.add_labels(&column.0, "group");
            how = "by group";
            format!("F.pmod(F.hash(\"group\", F.lit({})), F.lit(5)) == 0", recipe.seed())
        }),
        Some(Validation::TimeOrdered(ordered)) => {
            match ordered.column {
                Some(column) => script.source.add_measure(&column.0, "moment"),
                None => script.source.add_expression("F.monotonically_increasing_id()", "moment"),
            }
            how = "the latest";
            script.code("moment = F.coalesce(F.col(\"moment\").cast(\"double\"), F.lit(-float(\"inf\")))");
            Some("moment > data.agg(F.percentile_approx(moment, 0.8)).first()[0]".into())
        }
        Some(Validation::HoldOut(held)) => {
            share = held.share;
            None
        }
        _ => None,
    };
    script
        .note(format!("It is scored once, on {} of the rows of INPUT, {how}.", kindling_recipe::words::percent(share)));
    script.code(&match is_held {
        Some(is_held) => {
            format!("is_held_out = {is_held}\ntrain, test = data.where(~is_held_out), data.where(is_held_out)")
        }
        None => format!("train, test = data.randomSplit([1 - {share:?}, {share:?}], seed={})", recipe.seed()),
    });
    Ok(())
}
