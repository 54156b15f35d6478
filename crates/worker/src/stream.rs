//! Passes the Stream screen's commands to the running stream.

use kindling_live::StreamInputs;
use kindling_recipe::Result;
use kindling_recipe::live::Command;
use kindling_recipe::messages::{Handle, Reply};
use web_sys::Blob;

use crate::blobs;
use crate::resources::Resources;

pub fn answer(
    held: &mut Resources,
    command: Command,
    [table, model]: [Option<Handle>; 2],
    blob: Option<Blob>,
) -> Result<(Reply, Vec<Blob>)> {
    let table = table.map(|table| held.tables.get(table)).transpose()?.map(|held| &held.table.columns);
    let model = model.map(|model| held.models.get(model)).transpose()?.map(|model| &model.0);
    let (frame, file) =
        held.stream.answer(command, StreamInputs { table, model }, blob.map(blobs::to_bytes).transpose()?)?;
    Ok((Reply::Frame(Box::new(frame)), file.iter().map(|file| blobs::from_bytes(file)).collect::<Result<_>>()?))
}
