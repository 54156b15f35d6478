//! What the page asks of tables and models, each as a typed call.

use std::collections::BTreeMap;
use std::ops::Range;

use kindling_recipe::explore::{Question, View, Window};
use kindling_recipe::export::Format;
use kindling_recipe::messages::{FileEntry, Request, StepPreview};
use kindling_recipe::model::{Advice, Trial};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::tasks::Suggestions;
use kindling_recipe::tools::{self, Form, Pick};
use kindling_recipe::{Recipe, Result, Task};
use leptos::prelude::ArcRwSignal;
use web_sys::Blob;

use super::held::share_into;
use super::{Answer, Model, Table, errands, expect_reply, keeper};
use crate::figures::{Drawing, Report};

/// Which of the files that came together make one table.
pub async fn group_files(names: Vec<String>) -> Result<Vec<Vec<usize>>> {
    expect_reply!(keeper().ask(&[], Request::Group(names)).await?.reply, Groups)
}

pub async fn query(sql: String, tables: Vec<(String, Table)>) -> Result<Table> {
    let mut copies = Vec::new();
    for (_, table) in &tables {
        copies.push(table.copy().await?);
    }
    let tables = tables.into_iter().zip(&copies).map(|((name, _), copy)| (name, copy.handle())).collect();
    let needs: Vec<_> = copies.iter().map(AsRef::as_ref).collect();
    let answer = errands().ask(&needs, Request::Query { sql, tables }).await;
    errands().release();
    Ok(Table::from_snapshot(answer?.blob()?))
}

/// A run's report as HTML. The model's tools add their charts, from the run's table and its result tables.
pub async fn printable_report(
    report: &Blob,
    recipe: Recipe,
    table: Option<Table>,
    model: Option<Model>,
    results: BTreeMap<String, Table>,
) -> Result<Blob> {
    let (mut needs, mut outputs) = (Vec::from_iter(table.as_ref().map(|table| &*table.held)), Vec::new());
    if let Some(model) = &model {
        needs.push(&model.held);
        for (file, table) in
            model.card().await?.tools.iter().filter_map(|tool| results.get_key_value(tool.needs_output.as_ref()?))
        {
            needs.push(&table.held);
            outputs.push((file.clone(), table.id()));
        }
    }
    let (table, model) = (table.as_ref().map(Table::id), model.as_ref().map(|model| model.held.handle()));
    let request = Request::Report { recipe: Box::new(recipe), table, model, outputs };
    keeper().ask_with(&needs, request, Some(report), None).await?.blob()
}

/// From a block as JSON, its CSV or its SVG.
pub async fn render(block: Blob, as_csv: bool) -> Result<Blob> {
    keeper().ask_with(&[], Request::Render { as_csv }, Some(&block), None).await?.blob()
}

impl Table {
    async fn ask(&self, request: Request) -> Result<Answer> {
        keeper().ask(&[&self.held], request).await
    }

    pub async fn window(self, view: View, rows: Range<usize>, columns: Range<usize>) -> Result<Window> {
        expect_reply!(self.ask(Request::Window { table: self.held.handle(), view, rows, columns }).await?.reply, Window)
    }

    pub async fn answer(self, question: Question) -> Result<Vec<Drawing>> {
        expect_reply!(self.ask(Request::Ask { table: self.held.handle(), question }).await?.reply, Blocks)
    }

    pub async fn advise(self, target: Option<String>, task: Option<Task>) -> Result<Advice> {
        expect_reply!(self.ask(Request::Advise { table: self.held.handle(), target, task }).await?.reply, Advice)
    }

    pub async fn suggest(self) -> Result<Suggestions> {
        expect_reply!(self.ask(Request::Suggest(self.id())).await?.reply, Suggestions)
    }

    /// Its columns, and then those of a table with the same rows.
    pub async fn beside(&self, other: &Self) -> Result<Self> {
        let request = Request::Beside { table: self.id(), added: other.id() };
        Ok(Self::from_snapshot(keeper().ask(&[&self.held, &other.held], request).await?.blob()?))
    }

    pub async fn preview(self, recipe: Recipe, step: usize) -> Result<StepPreview<Drawing>> {
        let request = Request::Preview { table: self.held.handle(), recipe: Box::new(recipe), step };
        expect_reply!(self.ask(request).await?.reply, Preview)
    }

    pub async fn csv(&self, view: View, for_spreadsheet: bool) -> Result<Blob> {
        self.ask(Request::Csv { table: self.held.handle(), view, for_spreadsheet }).await?.blob()
    }
}

impl Model {
    pub async fn try_row(self, row: Vec<(String, String)>) -> Result<Trial> {
        let request = Request::Try { model: self.held.handle(), row };
        expect_reply!(keeper().ask(&[&self.held], request).await?.reply, Trial)
    }

    pub async fn ask(
        self,
        tool: String,
        form: Form,
        table: Option<Table>,
        output: Option<Table>,
    ) -> Result<tools::Answer<Drawing>> {
        let needs: Vec<_> = table.iter().chain(&output).map(|table| &*table.held).chain([&*self.held]).collect();
        let [table, output] = [&table, &output].map(|table| table.as_ref().map(Table::id));
        let request = Request::Use { model: self.held.handle(), tool, form, table, output };
        expect_reply!(keeper().ask(&needs, request).await?.reply, Answer).map(|answer| *answer)
    }

    pub async fn find(self, field: String, typed: String) -> Result<Vec<Pick>> {
        let request = Request::Find { model: self.held.handle(), field, typed };
        expect_reply!(keeper().ask(&[&self.held], request).await?.reply, Picks)
    }

    /// The file of this model with another threshold.
    pub async fn with_threshold(&self, threshold: f64) -> Result<Blob> {
        keeper().ask(&[&self.held], Request::SetThreshold { model: self.held.handle(), threshold }).await?.blob()
    }

    pub async fn export(&self, format: Format) -> Result<Blob> {
        keeper().ask(&[&self.held], Request::Export { from: self.held.handle(), format }).await?.blob()
    }

    /// The predictions beside the files' own columns, and what there is to say about them.
    pub async fn score(
        &self,
        files: Vec<FileEntry>,
        blob: &Blob,
        options: ReadOptions,
        share_done: ArcRwSignal<f64>,
    ) -> Result<(Table, Report)> {
        let request = Request::Score { model: self.held.handle(), files, options };
        let answer = errands().ask_with(&[&self.held], request, Some(blob), Some(share_into(share_done))).await;
        errands().release();
        let answer = answer?;
        let report = expect_reply!(&answer.reply, Scored)?.as_ref().clone();
        Ok((Table::from_snapshot(answer.blob()?), report))
    }
}
