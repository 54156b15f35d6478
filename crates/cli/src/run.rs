//! `kindling run`: a recipe, from its file to a folder of results.

use std::fs;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use kindling::bindings::{cannot_write, write_file};
use kindling::{Outcome, Result, Run};
use kindling_recipe::ensure;
use serde_json::json;

use crate::files::{self, MODEL_FILE};
use crate::output::{print, tell, warn};
use crate::progress::Bar;
use crate::recipe_file::RecipeFile;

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
    let mut run = given.read()?;
    let reading = start.elapsed().as_secs_f64();
    if let Some(threads) = threads {
        run = run.with_threads(threads);
    }
    // A faulty recipe leaves no folder behind.
    run.plan()?;
    fs::create_dir_all(&out).map_err(|error| cannot_write(&out, &error))?;
    let outcome = start_until_interrupted(&run)?;

    // The reader's doubts have been shown already.
    let warnings = outcome.report.warnings.iter().filter(|warning| warning.code != "reading");
    warnings.for_each(|warning| warn(format_args!("{} {}", warning.title, warning.message)));
    let jobs: Vec<_> =
        outcome.timings.iter().map(|(label, seconds)| json!({"label": label, "seconds": seconds})).collect();
    let (page, times) = (outcome.to_html()?, json!({"reading": reading, "jobs": jobs}).to_string());
    let report = serde_json::to_vec(&outcome.report).map_err(|error| kindling::Error::new(error.to_string()))?;
    let own = [
        (MODEL_FILE, outcome.model_file.as_deref()),
        ("timings.json", timings.then_some(times.as_bytes())),
        ("report.html", Some(page.as_bytes())),
        ("report.json", Some(&report)),
    ];
    let own: Vec<_> = own.into_iter().filter_map(|(name, content)| Some((name, content?))).collect();
    let names: Vec<_> = outcome.files().chain(own.iter().map(|(name, _)| *name)).collect();
    check_not_inputs(&names, &out, given.tables().chain([recipe]))?;
    outcome.files().try_for_each(|name| write_file(&out.join(name), |file| outcome.write_file(name, file)))?;
    own.iter().try_for_each(|(name, content)| write_file(&out.join(name), |file| file.write_all(content)))?;
    tell(format_args!("Wrote {} in “{}”.", names.join(", "), out.display()));
    print(|out| writeln!(out, "{}. {}", outcome.report.verdict, outcome.report.detail))?;
    // A script must not take the best so far for the recipe's result.
    ensure!(!INTERRUPTED.load(Relaxed), "The run was stopped before its end.");
    Ok(())
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The first Ctrl-C keeps the best so far, and the second ends the command.
fn start_until_interrupted(run: &Run) -> Result<Outcome> {
    let _ = ctrlc::set_handler(|| match INTERRUPTED.swap(true, Relaxed) {
        false => tell("\nStopping, to keep the best so far. Press Ctrl-C again to keep nothing."),
        true => std::process::exit(1),
    });
    let bar = Bar::new("Running");
    run.start_with_progress(|share| {
        bar.show(share);
        if INTERRUPTED.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}

/// A result may have the name of an input, as with a network's edges.csv, and must not take its place.
fn check_not_inputs(names: &[&str], folder: &Path, inputs: impl Iterator<Item = PathBuf>) -> Result<()> {
    let inputs: Vec<_> = inputs.filter_map(|input| input.canonicalize().ok()).collect();
    for path in names.iter().map(|name| folder.join(name)) {
        ensure!(
            !path.canonicalize().is_ok_and(|path| inputs.contains(&path)),
            "A result would replace “{}”, which this run reads. Choose another folder with --out.",
            path.display()
        );
    }
    Ok(())
}
