//! Work that may take long. Each piece has a worker of the pool to itself, and dropping its future stops it.

use std::collections::BTreeMap;

use kindling_recipe::export::Format;
use kindling_recipe::messages::{FileEntry, Request};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::{Recipe, Result};
use leptos::prelude::ArcRwSignal;
use web_sys::Blob;

use super::connection::OnProgress;
use super::pool::Lease;
use super::resource::share_into;
use super::{Model, Resource, Study, Table, WorkerReply, expect_reply};
use crate::figures::Report;

async fn ask(
    needs: &[&Resource],
    request: Request,
    blob: Option<&Blob>,
    on_progress: Option<OnProgress>,
) -> Result<WorkerReply> {
    let lease = Lease::acquire(1);
    lease.0[0].ask_with(needs, request, blob, on_progress).await
}

pub async fn query(sql: String, tables: Vec<(String, Table)>) -> Result<Table> {
    let mut copies = Vec::new();
    for (_, table) in &tables {
        copies.push(table.copy().await?);
    }
    let tables = tables.into_iter().zip(&copies).map(|((name, _), copy)| (name, copy.handle())).collect();
    let needs: Vec<_> = copies.iter().map(AsRef::as_ref).collect();
    Ok(Table::from_snapshot(ask(&needs, Request::Query { sql, tables }, None, None).await?.blob()?))
}

/// A run's report as HTML. The model's tools add their charts, from the run's table and its result tables.
pub async fn printable_report(
    report: &Blob,
    recipe: Recipe,
    table: Option<Table>,
    model: Option<Model>,
    results: BTreeMap<String, Table>,
) -> Result<Blob> {
    let table = match table {
        Some(table) => Some(table.copy().await?),
        None => None,
    };
    let (mut needs, mut outputs) = (Vec::from_iter(table.as_deref()), Vec::new());
    if let Some(model) = &model {
        needs.push(&model.resource);
        for (file, table) in
            model.card().await?.tools.iter().filter_map(|tool| results.get_key_value(tool.needs_output.as_ref()?))
        {
            needs.push(&table.resource);
            outputs.push((file.clone(), table.id()));
        }
    }
    let (table, model) = (table.as_deref().map(Resource::handle), model.as_ref().map(Model::id));
    ask(&needs, Request::Report { recipe: Box::new(recipe), table, model, outputs }, Some(report), None).await?.blob()
}

/// From a block as JSON, its CSV or its SVG.
pub async fn render(block: Blob, as_csv: bool) -> Result<Blob> {
    ask(&[], Request::Render { as_csv }, Some(&block), None).await?.blob()
}

/// For a task that leaves no model.
pub async fn export(study: Study, format: Format) -> Result<Blob> {
    let study = study.for_pool().await?;
    ask(&study.needs(), Request::Export { from: study.handle(), format }, None, None).await?.blob()
}

impl Model {
    pub async fn export(&self, format: Format) -> Result<Blob> {
        ask(&[&self.resource], Request::Export { from: self.id(), format }, None, None).await?.blob()
    }

    /// The predictions beside the files' own columns, and what there is to say about them.
    pub async fn score(
        &self,
        files: Vec<FileEntry>,
        blob: &Blob,
        options: ReadOptions,
        share_done: ArcRwSignal<f64>,
    ) -> Result<(Table, Report)> {
        let request = Request::Score { model: self.id(), files, options };
        let answer = ask(&[&self.resource], request, Some(blob), Some(share_into(share_done))).await?;
        let report = expect_reply!(&answer.reply, Scored)?.as_ref().clone();
        Ok((Table::from_snapshot(answer.blob()?), report))
    }
}
