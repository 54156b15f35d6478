use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use kindling_recipe::settings::Values;
use kindling_runtime::{JobRunner, Plan, Study};

use crate::tasks::runner;
use crate::{ExportFormat, Input, Outcome, Recipe, Result, Table, Warning, threads};

/// A recipe with its tables, ready to start. Its result is the same on any number of threads.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// use std::ops::ControlFlow;
/// use std::time::{Duration, Instant};
///
/// use kindling::{Recipe, Run};
///
/// let customers = kindling::read("examples/customers.csv")?;
/// let deadline = Instant::now() + Duration::from_secs(600);
/// let outcome = Run::new(&Recipe::regress("spend"), &customers)?.start_with_progress(|share| {
///     eprint!("\r{:.0}%", 100.0 * share);
///     if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
/// })?;
/// assert!(outcome.report.metrics["r2"].as_f64() > Some(0.8));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Run {
    study: Study,
    threads: Option<NonZeroUsize>,
    /// The reader's, about its tables.
    doubts: Vec<String>,
}

impl Run {
    /// The table stands for the recipe's `data`. If it came from a file that the recipe takes otherwise, such as a
    /// basket on each line, the file is read again.
    pub fn new(recipe: &Recipe, table: &Table) -> Result<Self> {
        let Table { columns, reading, .. } = table.as_read_for(|input| input.for_recipe(recipe))?;
        Ok(Self { doubts: reading.doubts.clone(), study: Study::new(recipe.clone(), columns, reading), threads: None })
    }

    /// The other table that the recipe names: to test on, or to take names from.
    pub fn with_second_table(mut self, table: &Table) -> Result<Self> {
        let Table { columns, reading, .. } = table.as_read_for(|input| self.second_input(input))?;
        self.study.second = Some(columns);
        self.doubts.extend(reading.doubts);
        Ok(self)
    }

    /// How many jobs run at once. Left out, it is one for each core, and at most 8.
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Runs to the end.
    pub fn start(&self) -> Result<Outcome> {
        self.start_with_progress(|_| ControlFlow::Continue(()))
    }

    /// Runs while it tells the share that is done, from 0 to 1, several times a second.
    ///
    /// `Break` asks it to stop. It then hands back what it has, such as the best model so far, with the warning
    /// `stopped`. If it has nothing yet, the error is [`Stopped`](crate::ErrorKind::Stopped).
    pub fn start_with_progress(&self, mut tell: impl FnMut(f64) -> ControlFlow<()>) -> Result<Outcome> {
        let (mut outcome, timings) = threads::drive(self, self.threads, &mut tell)?;
        let warn = |doubt| Warning::new("reading", "Check how the file was read.", doubt);
        outcome.report.warnings.extend(self.doubts.iter().map(warn));
        Ok(Outcome::new(outcome, self.study.clone(), timings))
    }

    /// Exports its model, which it trains first. A task without one, as `stream` is, need not run.
    pub fn export(&self, format: ExportFormat) -> Result<Vec<u8>> {
        kindling_export::check(format, self.study.recipe.task)?;
        match runner(self.study.recipe.task).model {
            Some(_) => self.start()?.model()?.export(format),
            None => self.export_without_model(format),
        }
    }
}

/// For a binding that has its own workers.
#[doc(hidden)]
impl Run {
    pub fn plan(&self) -> Result<Plan> {
        Plan::new(runner(self.study.recipe.task), &self.study)
    }

    pub fn job_runner(&self) -> JobRunner {
        JobRunner::new(runner(self.study.recipe.task), self.study.clone())
    }

    pub fn export_without_model(&self, format: ExportFormat) -> Result<Vec<u8>> {
        kindling_export::origin(&self.plan()?.origin(&Values::new())?, format)
    }

    /// A table to test on is read as the first was.
    pub fn second_input(&self, mut input: Input) -> Input {
        if self.study.recipe.task.predicts() {
            input.expected = self.study.expected();
        }
        input
    }
}
