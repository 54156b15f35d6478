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
use self::model::Marker;
use self::source::Source;
use self::tables::Sheets;

pub const RUNNER: Runner = Runner::of::<Annotating>(ModelKind::of::<Marker>());

pub(crate) struct Annotating {
    source: Source,
    annotator: Annotator,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Finding {
    sheets: Sheets,
    counts: Counts,
}

impl Analysis for Annotating {
    type JobResult = Finding;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let source = Source::new(study)?;
        let errand = |rows: &std::ops::Range<usize>| {
            JobInfo::new(format!("Marking up rows {} to {}", count(rows.start + 1), count(rows.end)), 1.0)
        };
        let conclusion = JobInfo::new("Writing the tables", 0.15 * source.batches.len() as f64);
        Ok(Outline { rounds: vec![source.batches.iter().map(errand).collect()], conclusion })
    }

    fn prepare(study: &Study) -> Result<Self> {
        Ok(Self { source: Source::new(study)?, annotator: annotator()? })
    }

    fn work(&mut self, _: Vec<Vec<Finding>>, job: usize, watch: Watcher) -> Result<Finding> {
        let (rows, mut finding) = (self.source.batches[job].clone(), Finding::default());
        for row in rows.clone() {
            let text = self.source.text.text(row).unwrap_or_default();
            let document = self.annotator.read(&text, self.source.calendar(row));
            finding.sheets.add(row, &document, row < self.source.listed_rows);
            finding.counts.add(row, &document);
            if row.is_multiple_of(64) {
                watch(Progress::Share((row - rows.start) as f64 / rows.len() as f64));
            }
        }
        Ok(finding)
    }

    fn conclude(&mut self, findings: Vec<Vec<Finding>>, _: Watcher) -> Result<Outcome> {
        let (mut sheets, mut counts) = (Vec::new(), Counts::default());
        for finding in findings.into_iter().flatten() {
            sheets.push(finding.sheets);
            counts.merge(finding.counts);
        }
        let outcome = Outcome::new(report::report(&self.source, &counts));
        Sheets::add_all_to(sheets, outcome)?.with_model(Marker::new(&self.source))
    }
}
