//! Mark up text: each job takes a run of rows through the ready-made English models and writes its part of the tables.

mod counts;
mod marked;
mod model;
mod pages;
mod report;
mod source;
mod suggest;
mod summary;
mod tables;
#[cfg(test)]
mod tests;
mod tools;

use kindling_annotate::Annotator;
use kindling_features::annotator;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::words::count;
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use serde::{Deserialize, Serialize};

use self::counts::Counts;
use self::model::AnnotateModel;
use self::source::AnnotateSource;
use self::tables::CsvChunks;

pub const RUNNER: Runner = Runner::of::<AnnotateAnalysis>(ModelKind::of::<AnnotateModel>());

pub(crate) struct AnnotateAnalysis {
    source: AnnotateSource,
    annotator: Annotator,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct JobResult {
    chunks: CsvChunks,
    counts: Counts,
}

impl Analysis for AnnotateAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let source = AnnotateSource::new(study)?;
        let job = |rows: &std::ops::Range<usize>| {
            JobInfo::new(format!("Marking up rows {} to {}", count(rows.start + 1), count(rows.end)), 1.0)
        };
        let conclusion = JobInfo::new("Writing the tables", 0.15 * source.batches.len() as f64);
        Ok(Outline { rounds: vec![source.batches.iter().map(job).collect()], conclusion })
    }

    fn prepare(study: &Study) -> Result<Self> {
        Ok(Self { source: AnnotateSource::new(study)?, annotator: annotator()? })
    }

    fn work(&mut self, _: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        let (rows, mut result) = (self.source.batches[job].clone(), JobResult::default());
        for row in rows.clone() {
            let text = self.source.text.text(row).unwrap_or_default();
            let document = self.annotator.read(&text, self.source.calendar(row));
            result.chunks.add(row, &document, row < self.source.listed_rows);
            result.counts.add(row, &document);
            if row.is_multiple_of(64) {
                watch(Progress::Share((row - rows.start) as f64 / rows.len() as f64));
            }
        }
        Ok(result)
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, _: Watcher) -> Result<Outcome> {
        let (mut chunks, mut counts) = (Vec::new(), Counts::default());
        for result in results.into_iter().flatten() {
            chunks.push(result.chunks);
            counts.merge(result.counts);
        }
        let outcome = Outcome::new(report::report(&self.source, &counts));
        CsvChunks::add_all_to(chunks, outcome)?.with_model(AnnotateModel::new(&self.source))
    }
}
