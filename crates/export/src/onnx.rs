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
use kindling_runtime::{Answering, ModelView, SavedModel};

use self::graph::{Graph, Type};
use self::tensor::Tensor;

/// Ends the advice of a refusal.
const OR_KEEP_IT: &str = "and train again. Or score files in Kindling itself.";

/// The file has an input for each column that the model reads, and the output `prediction`.
pub fn onnx(model: &SavedModel) -> Result<Vec<u8>> {
    let Some(ModelView { pipeline, summaries, answering }) = model.view() else {
        bail!(
            "ONNX cannot express a model of “{}”. It takes those that predict a column, find groups or see the shape. \
             Save this one as a Kindling model instead.",
            model.card().task.about().title
        );
    };
    let graph = Graph::new(model.expected().rules);
    let cells = || steps::features(&graph, pipeline, summaries);
    match answering {
        Answering::Predict { past, fitted, classes, positive, threshold } => {
            ensure!(
                past.is_empty(),
                "ONNX takes each row by itself, so it cannot express the steps for lags, differences and rolling means, \
                 which make {}. Remove them, or put their results in your file, {OR_KEEP_IT}",
                list(past.names().map(|name| quoted(name)))
            );
            answer(learners::predict(cells()?, fitted, &pipeline.kinds())?, classes, positive, threshold)
        }
        Answering::Cluster { space, clustering, cosine, names, places } => {
            groups::assign(learners::terms(cells()?, &space.view()), clustering, cosine, &names, places)
        }
        Answering::Project { space, components } => {
            let origin: Vec<f64> = components.rebuild(&[]).into_iter().map(f64::from).collect();
            let places = (learners::terms(cells()?, &space.view()) - &origin[..]).along(components.directions());
            graph.output("prediction", places.cast(Type::Float), Type::Float, Some(components.count()))
        }
    }?;
    graph.finish(&model.card().learner)
}

fn answer(outputs: Tensor, classes: &[String], positive: usize, threshold: f64) -> Result<()> {
    let class = match classes.len() {
        0 => return outputs.graph.output("prediction", outputs.cast(Type::Float), Type::Float, None),
        2 => outputs.column(positive).at_least(threshold).choose(positive as f64, (1 - positive) as f64),
        _ => outputs.place_of_largest(),
    };
    name_classes(class, Some(outputs), classes)
}

/// The outputs of a model whose answer is a place among `names`.
fn name_classes(class: Tensor, probabilities: Option<Tensor>, names: &[String]) -> Result<()> {
    let graph = class.graph;
    graph.note("classes", &serde_json::Value::from(names).to_string());
    graph.output("prediction", class.pick(graph.texts(names)), Type::Text, None)?;
    probabilities
        .map_or(Ok(()), |all| graph.output("probabilities", all.cast(Type::Float), Type::Float, Some(names.len())))
}
