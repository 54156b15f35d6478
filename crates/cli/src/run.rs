//! `kindling run`: a recipe, from its file to a folder of results.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use kindling_engine::{Outcome, Plan};
use kindling_recipe::report::Warning;
use kindling_recipe::{Error, Result, ensure};
use serde_json::json;

use crate::files::{self, MODEL_FILE};
use crate::output::{note, print, tell, warn};
use crate::printed::printable_report;
use crate::study::RecipeFile;
use crate::threads::drive;

#[derive(clap::Args)]
pub struct Arguments {
    /// A JSON file that says what to do, and from which data, or - for standard input
    recipe: PathBuf,
    /// The folder for report.html, report.json, model.kindling and the task's result files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How many jobs run at once; the result is the same for any number [default: one for each core, at most 8]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
    /// Also write timings.json: the seconds that reading and each job took
    #[arg(long)]
    timings: bool,
}

pub fn run(Arguments { recipe, out, threads, timings }: Arguments) -> Result<()> {
    let start = Instant::now();
    let given = RecipeFile::parse(&recipe, &files::read(&recipe)?)?;
    let (study, doubts) = given.read()?;
    let reading = start.elapsed().as_secs_f64();
    study.reading.notes.iter().for_each(note);
    let plan = Plan::new(&study)?;
    files::make_folder(&out)?;
    let (Outcome { mut report, model, outputs }, jobs) = drive(plan, &study, threads)?;

    report.warnings.iter().for_each(|warning| warn(format_args!("{} {}", warning.title, warning.message)));
    report.warnings.extend(doubts.into_iter().map(|message| Warning {
        code: "reading".into(),
        title: "Check how the file was read.".into(),
        message,
        remedy: None,
    }));
    let json = serde_json::to_vec(&report).map_err(|error| Error::new(error.to_string()))?;
    let page = printable_report(report.clone(), &study, model.as_deref(), &outputs)?.into_bytes();
    let outputs = outputs.into_iter().map(|(output, content)| (output.file, content));
    let model = model.map(|model| (MODEL_FILE.into(), model));
    let timings =
        timings.then(|| ("timings.json".into(), json!({"reading": reading, "jobs": jobs}).to_string().into()));
    let reports = [("report.html".into(), page), ("report.json".into(), json)];
    let results: Vec<_> = outputs.chain(model).chain(timings).chain(reports).collect();
    save(&results, &out, given.tables().chain([recipe]))?;
    print(|out| writeln!(out, "{}. {}", report.verdict, report.detail))
}

/// A result may have the name of an input, as with a network's edges.csv, and must not take its place.
fn save(results: &[(String, Vec<u8>)], folder: &Path, inputs: impl Iterator<Item = PathBuf>) -> Result<()> {
    let inputs: Vec<_> = inputs.filter_map(|input| input.canonicalize().ok()).collect();
    for (name, _) in results {
        let path = folder.join(name);
        ensure!(
            !path.canonicalize().is_ok_and(|path| inputs.contains(&path)),
            "A result would replace “{}”, which this run reads. Choose another folder with --out.",
            path.display()
        );
    }
    results.iter().try_for_each(|(name, content)| files::write(&folder.join(name), content))?;
    let names: Vec<_> = results.iter().map(|(name, _)| name.as_str()).collect();
    tell(format_args!("Wrote {} in “{}”.", names.join(", "), folder.display()));
    Ok(())
}
