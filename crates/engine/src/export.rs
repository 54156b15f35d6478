//! A run in a form that other programs take.

mod onnx;
mod spark;

use kindling_recipe::export::Format;
use kindling_recipe::settings::Values;
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, Task, bail, ensure};

pub use self::onnx::onnx;
use crate::model::origin::Origin;
use crate::{Model, Plan, Study};

/// Refuses a task that the format does not have.
pub fn check(format: Format, task: Task) -> Result<()> {
    ensure!(
        format.suits(task),
        "The task {} ({}) cannot be exported as {}.",
        quoted(task.about().title),
        task.key(),
        quoted(format.label())
    );
    Ok(())
}

/// Whether the task's exports are made from its model. Otherwise they are made from its study.
pub fn needs_model(task: Task) -> bool {
    task != Task::Stream
}

pub fn model(model: &Model, format: Format) -> Result<Vec<u8>> {
    let card = model.card();
    check(format, card.task)?;
    match format {
        Format::Onnx => onnx(model),
        Format::Pyspark => match model.origin() {
            Some(origin) => spark::script(origin, card.threshold),
            None => bail!("This model does not hold its recipe, which a Spark script needs. Train it again."),
        },
    }
}

pub fn study(study: &Study, format: Format) -> Result<Vec<u8>> {
    check(format, study.recipe.task)?;
    ensure!(!needs_model(study.recipe.task), "This export is made from a model. Train one first.");
    Plan::new(study)?;
    spark::script(&Origin::of(study, &Values::new())?, None)
}
