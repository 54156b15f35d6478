use kindling_engine::{Model, Study};
use kindling_recipe::report::Report;
use kindling_recipe::{Output, Result};
use kindling_table::Bytes;

/// A run's report as HTML, with the charts that its model's tools draw.
pub fn printable_report(
    mut report: Report,
    Study { recipe, table, .. }: &Study,
    model: Option<&[u8]>,
    outputs: &[(Output, Vec<u8>)],
) -> Result<String> {
    let output = |file: &str| {
        let (output, content) = outputs.iter().find(|(output, _)| output.file == file)?;
        Some(kindling_table::read(&[&Bytes::new(file, content.clone())], output.read.as_ref()?, &mut |_| {}).ok()?.0)
    };
    // A predictor has no such tools, and a large one takes a while to open.
    if let Some(model) = model.filter(|_| !recipe.task.predicts()) {
        Model::from_bytes(model)?.add_answers(&mut report, Some(table), &output);
    }
    Ok(kindling_report::html(&report, recipe, Some(table)))
}
