//! The quick questions that the main worker answers, each as a typed call.

use std::ops::Range;

use kindling_recipe::explore::{Question, View, Window};
use kindling_recipe::messages::{Request, StepPreview};
use kindling_recipe::model::{Advice, Trial};
use kindling_recipe::tasks::Suggestions;
use kindling_recipe::tools::{self, Form, Pick};
use kindling_recipe::{Recipe, Result, Task};
use web_sys::Blob;

use super::{Model, Study, Table, WorkerReply, expect_reply, main_worker};
use crate::figures::Drawing;

/// Which of the files that came together make one table.
pub async fn group_files(names: Vec<String>) -> Result<Vec<Vec<usize>>> {
    expect_reply!(main_worker().ask(&[], Request::Group(names)).await?.reply, Groups)
}

/// Why a study cannot start, if it cannot.
pub async fn check(study: Study) -> Result<()> {
    let study = study.for_main_worker();
    main_worker().ask(&study.needs(), Request::Check(study.handle())).await.map(drop)
}

impl Table {
    async fn ask(&self, request: Request) -> Result<WorkerReply> {
        main_worker().ask(&[&self.resource], request).await
    }

    pub async fn window(self, view: View, rows: Range<usize>, columns: Range<usize>) -> Result<Window> {
        expect_reply!(self.ask(Request::Window { table: self.id(), view, rows, columns }).await?.reply, Window)
    }

    pub async fn answer(self, question: Question) -> Result<Vec<Drawing>> {
        expect_reply!(self.ask(Request::Ask { table: self.id(), question }).await?.reply, Blocks)
    }

    pub async fn advise(self, target: Option<String>, task: Option<Task>) -> Result<Advice> {
        expect_reply!(self.ask(Request::Advise { table: self.id(), target, task }).await?.reply, Advice)
    }

    pub async fn suggest(self) -> Result<Suggestions> {
        expect_reply!(self.ask(Request::Suggest(self.id())).await?.reply, Suggestions)
    }

    /// Its columns, and then those of a table with the same rows.
    pub async fn beside(&self, other: &Self) -> Result<Self> {
        let request = Request::Beside { table: self.id(), added: other.id() };
        Ok(Self::from_snapshot(main_worker().ask(&[&self.resource, &other.resource], request).await?.blob()?))
    }

    pub async fn preview(self, recipe: Recipe, step: usize) -> Result<StepPreview<Drawing>> {
        let request = Request::Preview { table: self.id(), recipe: Box::new(recipe), step };
        expect_reply!(self.ask(request).await?.reply, Preview)
    }

    pub async fn csv(&self, view: View, for_spreadsheet: bool) -> Result<Blob> {
        self.ask(Request::Csv { table: self.id(), view, for_spreadsheet }).await?.blob()
    }
}

impl Model {
    pub async fn try_row(self, row: Vec<(String, String)>) -> Result<Trial> {
        let request = Request::Try { model: self.id(), row };
        expect_reply!(main_worker().ask(&[&self.resource], request).await?.reply, Trial)
    }

    pub async fn ask(
        self,
        tool: String,
        form: Form,
        table: Option<Table>,
        output: Option<Table>,
    ) -> Result<tools::Answer<Drawing>> {
        let needs: Vec<_> =
            table.iter().chain(&output).map(|table| &*table.resource).chain([&*self.resource]).collect();
        let [table, output] = [&table, &output].map(|table| table.as_ref().map(Table::id));
        let request = Request::Use { model: self.id(), tool, form, table, output };
        expect_reply!(main_worker().ask(&needs, request).await?.reply, Answer).map(|answer| *answer)
    }

    pub async fn find(self, field: String, typed: String) -> Result<Vec<Pick>> {
        let request = Request::Find { model: self.id(), field, typed };
        expect_reply!(main_worker().ask(&[&self.resource], request).await?.reply, Picks)
    }

    /// The file of this model with another threshold.
    pub async fn with_threshold(&self, threshold: f64) -> Result<Blob> {
        main_worker().ask(&[&self.resource], Request::SetThreshold { model: self.id(), threshold }).await?.blob()
    }
}
