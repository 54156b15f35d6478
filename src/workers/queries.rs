//! The quick questions that the keeper answers, each as a typed call.

use std::ops::Range;

use kindling_recipe::explore::{Question, View, Window};
use kindling_recipe::messages::{Request, StepPreview};
use kindling_recipe::model::{Advice, Trial};
use kindling_recipe::tasks::Suggestions;
use kindling_recipe::tools::{self, Form, Pick};
use kindling_recipe::{Recipe, Result, Task};
use web_sys::Blob;

use super::{Answer, Model, Study, Table, expect_reply, keeper};
use crate::figures::Drawing;

/// Which of the files that came together make one table.
pub async fn group_files(names: Vec<String>) -> Result<Vec<Vec<usize>>> {
    expect_reply!(keeper().ask(&[], Request::Group(names)).await?.reply, Groups)
}

/// Why a study cannot start, if it cannot.
pub async fn check(study: Study) -> Result<()> {
    let study = study.for_keeper();
    keeper().ask(&study.needs(), Request::Check(study.handle())).await.map(drop)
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
}
