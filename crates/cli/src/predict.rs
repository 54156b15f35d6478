//! `kindling predict`. A long file is read twice, a piece at a time: to settle how it is spelt, and to score it.

mod scorer;
mod survey;

use std::path::PathBuf;

use kindling::{Model, Predictions, Result, Table};
use kindling_io::Pieces;

use self::scorer::Scorer;
use self::survey::Survey;
use crate::files::{self, read_in_pieces};
use crate::flags::ReadFlags;
use crate::output::{note, print_table, tell, warn};

/// About how much of a file is in memory at a time.
const PIECE_BYTES: usize = 16_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// A .kindling file from the page or from `kindling run`, or the folder of a run
    model: PathBuf,
    /// The rows to predict, or - for standard input. Columns are matched by name
    file: PathBuf,
    /// Hold all of a long file in memory, to get the scores and warnings of all its rows together
    #[arg(long)]
    whole: bool,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let path = files::model_at(arguments.model);
    let model = files::open_model(&path, &files::read(&path)?)?;
    let mut input = arguments.read.input(&arguments.file)?.for_model(&model);
    if arguments.whole || !model.0.scores_rows_alone() {
        return score_at_once(&model, &read_in_pieces(&input, None)?);
    }

    let mut survey = Survey::new(model.0.expected());
    let look = |table, reading| {
        survey.add(&(table, reading).into());
        Ok(true)
    };
    let rest = read_in_pieces(&input, Some(&Pieces::new(PIECE_BYTES, look)))?;
    if survey.is_empty() {
        return score_at_once(&model, &rest);
    }
    survey.add(&{ rest });
    survey.conclude(&mut input);

    let mut scorer = Scorer::new(&model);
    let score = |table, reading| scorer.add(&(table, reading).into());
    let rest = read_in_pieces(&input, Some(&Pieces::new(PIECE_BYTES, score)))?;
    scorer.add(&rest)?;
    scorer.finish();
    Ok(())
}

fn score_at_once(model: &Model, table: &Table) -> Result<()> {
    table.doubts().iter().for_each(warn);
    let Predictions { table: predictions, report, .. } = model.predict(table)?;
    // They say if a row was left out, after which the predictions no longer line up with the file's lines.
    table.notes().iter().for_each(note);
    report.warnings.iter().for_each(|warning| warn(&warning.message));
    if !report.metrics.is_empty() {
        tell(format_args!("{}. {}", report.verdict, report.detail));
    }
    print_table(&predictions)
}
