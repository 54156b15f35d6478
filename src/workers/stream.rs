//! The worker of the Stream screen.

use kindling_recipe::Result;
use kindling_recipe::live::{Command, Frame};
use kindling_recipe::messages::Request;
use web_sys::Blob;

use super::{Model, Resource, Table, expect_reply, stream_worker};
use crate::figures::Drawing;

/// The frame that answers a command, and the file that comes with it.
pub async fn ask_stream(
    command: Command,
    table: Option<Table>,
    model: Option<Model>,
    file: Option<Blob>,
) -> Result<(Frame<Drawing>, Option<Blob>)> {
    let table = match table {
        Some(table) => Some(table.copy().await?),
        None => None,
    };
    let inputs = [table.as_deref(), model.as_ref().map(|model| &*model.resource)];
    let needs: Vec<_> = inputs.into_iter().flatten().collect();
    let [table, model] = inputs.map(|input| input.map(Resource::handle));
    let mut answer =
        stream_worker().ask_with(&needs, Request::Stream { command, table, model }, file.as_ref(), None).await?;
    Ok((*expect_reply!(answer.reply, Frame)?, answer.blobs.pop()))
}

pub fn stop_stream() {
    stream_worker().stop();
}
