//! A model's feature steps and learner as one ONNX graph. All arithmetic is in doubles, as in the engine.

mod bayes;
mod columns;
mod dates;
mod graph;
mod groups;
mod inputs;
mod learners;
mod proto;
mod steps;
mod tensor;
#[cfg(test)]
mod tests;
mod trees;

use kindling_recipe::words::{list, quoted};
use kindling_recipe::{Result, bail, ensure};

use self::graph::{Graph, Type};
use self::tensor::Tensor;
use crate::Model;
use crate::predictor::Predictor;
use crate::reduce::Reducer;
use crate::unlabelled::Encoder;

/// Ends the advice of a refusal.
const OR_KEEP_IT: &str = "and train again. Or score files in Kindling itself.";

/// The file has an input for each column that the model reads, and the output `prediction`.
pub fn onnx(model: &Model) -> Result<Vec<u8>> {
    let graph = Graph::default();
    if let Ok(predictor) = model.predictor() {
        predict(&graph, predictor)?;
    } else if let Some(grouper) = model.grouper() {
        groups::assign(points(&graph, &grouper.encoder)?, grouper)?;
    } else if let Some(reducer) = model.reducer() {
        project(&graph, reducer)?;
    } else {
        bail!(
            "ONNX cannot express a model of “{}”. It takes those that predict a column, find groups or see the shape. \
             Save this one as a Kindling model instead.",
            model.card().task.about().title
        );
    }
    graph.finish(&model.card().learner)
}

fn predict(graph: &Graph, model: &Predictor) -> Result<()> {
    ensure!(
        model.past.is_empty(),
        "ONNX takes each row by itself, so it cannot express the steps for lags, differences and rolling means, which \
         make {}. Remove them, or put their results in your file, {OR_KEEP_IT}",
        list(model.past.names().map(|name| quoted(name)))
    );
    let cells = steps::features(graph, &model.pipeline, &model.summaries)?;
    let outputs = learners::predict(cells, &model.fitted, &model.pipeline.kinds())?;
    let Some(classes) = model.classes() else {
        return graph.output("prediction", outputs.cast(Type::Float), Type::Float, None);
    };
    let class = match classes.binary() {
        Some(positive) => {
            let is_positive = outputs.column(positive).at_least(classes.threshold.unwrap_or(0.5));
            is_positive.choose(positive as f64, (1 - positive) as f64)
        }
        None => outputs.place_of_largest(),
    };
    name_classes(class, Some(outputs), &classes.names)
}

/// The outputs of a model whose answer is a place among `names`.
fn name_classes(class: Tensor, probabilities: Option<Tensor>, names: &[String]) -> Result<()> {
    let graph = class.graph;
    graph.note("classes", &serde_json::Value::from(names).to_string());
    graph.output("prediction", class.pick(graph.texts(names)), Type::Text, None)?;
    probabilities
        .map_or(Ok(()), |all| graph.output("probabilities", all.cast(Type::Float), Type::Float, Some(names.len())))
}

fn project(graph: &Graph, model: &Reducer) -> Result<()> {
    let components = &model.components;
    let origin: Vec<f64> = components.rebuild(&[]).into_iter().map(f64::from).collect();
    let places = (points(graph, &model.encoder)? - &origin[..]).along(components.directions());
    graph.output("prediction", places.cast(Type::Float), Type::Float, Some(components.count()))
}

fn points<'g>(graph: &'g Graph, encoder: &Encoder) -> Result<Tensor<'g>> {
    let cells = steps::features(graph, &encoder.pipeline, &encoder.summaries)?;
    Ok(learners::terms(cells, &encoder.space.view()))
}
