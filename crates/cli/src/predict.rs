//! `kindling predict`. A long file is read twice, a piece at a time: to settle how it is spelt, and to score it.

mod scorer;
mod survey;

use std::path::PathBuf;

use kindling_engine::Model;
use kindling_recipe::Result;
use kindling_recipe::read::Reading;
use kindling_table::{Pieces, Table};

use self::scorer::Scorer;
use self::survey::Survey;
use crate::files;
use crate::flags::ReadFlags;
use crate::input::Input;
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
    let model = Model::from_bytes(&files::read(&path)?).map_err(|error| error.within(path.display()))?;
    let (options, expected) = model.reading(arguments.read.options());
    let input = Input::open(&arguments.file)?;
    if arguments.whole || !model.scores_rows_alone() {
        return score_at_once(&model, input.read(&options, &expected, None)?);
    }

    let mut survey = Survey::new(&expected);
    let look = |table, reading| {
        survey.add(&table, &reading);
        Ok(true)
    };
    let (rest, reading) = input.read(&options, &expected, Some(&Pieces::new(PIECE_BYTES, look)))?;
    if survey.is_empty() {
        return score_at_once(&model, (rest, reading));
    }
    survey.add(&{ rest }, &reading);
    let (options, expected) = survey.conclude(options);

    let mut scorer = Scorer::new(&model);
    let score = |table, reading| scorer.add(&table, &reading);
    let (rest, reading) = input.read(&options, &expected, Some(&Pieces::new(PIECE_BYTES, score)))?;
    scorer.add(&rest, &reading)?;
    scorer.finish();
    Ok(())
}

fn score_at_once(model: &Model, (table, reading): (Table, Reading)) -> Result<()> {
    reading.doubts.iter().for_each(warn);
    let (predictions, report) = model.score(&table)?;
    // They say if a row was left out, after which the predictions no longer line up with the file's lines.
    reading.notes.iter().for_each(note);
    report.warnings.iter().for_each(|warning| warn(&warning.message));
    if !report.metrics.is_empty() {
        tell(format_args!("{}. {}", report.verdict, report.detail));
    }
    print_table(&predictions)
}
