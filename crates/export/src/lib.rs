//! A run in a form that other programs take.

mod onnx;
mod spark;

use kindling_recipe::export::Format;
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, Task, bail, ensure};
use kindling_runtime::{Origin, SavedModel};

pub use self::onnx::onnx;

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

pub fn model(model: &SavedModel, format: Format) -> Result<Vec<u8>> {
    let card = model.card();
    check(format, card.task)?;
    match (format, model.origin()) {
        (Format::Onnx, _) => onnx(model),
        (Format::Pyspark, Some(origin)) => spark::script(origin, card.threshold),
        (Format::Pyspark, None) => {
            bail!("This model does not hold its recipe, which a Spark script needs. Train it again.")
        }
    }
}

/// For a task that leaves no model.
pub fn origin(origin: &Origin, format: Format) -> Result<Vec<u8>> {
    check(format, origin.recipe.task)?;
    spark::script(origin, None)
}
