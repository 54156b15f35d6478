//! The worker of the Stream screen.

use kindling_recipe::Result;
use kindling_recipe::messages::Request;
use web_sys::Blob;

use super::{Model, Table, expect_reply, stream_worker};

/// The frame that answers a command, and the file that comes with it.
pub async fn ask_stream(
    command: String,
    table: Option<Table>,
    model: Option<Model>,
    file: Option<Blob>,
) -> Result<(String, Option<Blob>)> {
    let table = match table {
        Some(table) => Some(table.copy().await?),
        None => None,
    };
    let supplies = [table, model.map(|model| model.resource)];
    let needs: Vec<_> = supplies.iter().flatten().map(AsRef::as_ref).collect();
    let [table, model] = supplies.each_ref().map(|resource| resource.as_ref().map(|resource| resource.handle()));
    let mut answer =
        stream_worker().ask_with(&needs, Request::Stream { command, table, model }, file.as_ref(), None).await?;
    Ok((expect_reply!(answer.reply, Frame)?, answer.blobs.pop()))
}

pub fn stop_stream() {
    stream_worker().stop();
}
