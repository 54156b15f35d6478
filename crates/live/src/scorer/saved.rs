//! A saved model's answers to a micro-batch.

use kindling_recipe::read::ColumnType;
use kindling_recipe::{Result, Task};
use kindling_runtime::SavedModel;
use kindling_table::Table;
use kindling_task_sequences::SequenceModel;

use super::AcceptedEvent;
use crate::learner::Prediction;
use crate::paths::UserPaths;

pub(super) fn answers(
    model: &SavedModel,
    batch: &Table,
    seen: &[AcceptedEvent],
    paths: Option<&UserPaths>,
) -> Result<Vec<Prediction>> {
    if let Some((model, paths)) = model.downcast().zip(paths) {
        return Ok(seen.iter().map(|seen| next_item(model, paths, &seen.before)).collect());
    }
    let (scores, task) = (model.score(batch)?.0, model.card().task);
    let named = |name: &str| scores.position(name).map(|place| &scores.columns()[place]);
    let Some(column) = named("prediction").or(scores.columns().first()) else { return Ok(Vec::new()) };
    let oddness = named("score").filter(|_| task == Task::Anomalies);
    let answer = |&AcceptedEvent { row, .. }: &AcceptedEvent| match (column.text(row), oddness) {
        (None, _) => Prediction::Nothing,
        (Some(verdict), Some(score)) => {
            Prediction::Oddness { score: score.number(row), times_usual: None, is_odd: verdict == "odd" }
        }
        _ if column.kind() == ColumnType::Number => Prediction::Number(column.number(row)),
        (Some(class), _) => {
            let probability = named(&format!("probability_{class}")).map(|column| column.number(row));
            Prediction::Class(class.into(), probability)
        }
    };
    Ok(seen.iter().map(answer).collect())
}

/// From the user's path so far, which no single row holds.
fn next_item(model: &SequenceModel, paths: &UserPaths, before: &[u32]) -> Prediction {
    let codes: Vec<u32> = before.iter().map(|&item| model.saved.code(paths.name(item))).collect();
    let next = model.next_step(codes.chunks(1).collect()).next;
    next.map_or(Prediction::Nothing, |item| Prediction::Class(model.saved.items.ids.id(item).into(), None))
}
