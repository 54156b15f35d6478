//! `kindling run`: drives a recipe's plan on threads, as the page does on workers.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Instant;
use std::{fs, thread};

use kindling_engine::{Outcome, Plan, Study, Workbench, should_be_read_as_lists};
use kindling_recipe::progress::Progress;
use kindling_recipe::read::{Format, ReadOptions, Reading};
use kindling_recipe::report::Warning;
use kindling_recipe::{Error, Recipe, Result, bail};
use kindling_table::{Expected, Table};
use serde_json::{Value, json};

use crate::input::{cannot_open, read_table, read_table_like, read_without_warnings};
use crate::output::{print, warn};
use crate::printed::printable_report;
use crate::progress::Bar;

#[derive(clap::Args)]
pub struct Arguments {
    /// A JSON file that says what to do, and from which data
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

/// Each thread holds a fold's features, so memory sets a limit before the cores do.
const MOST_THREADS_UNASKED: usize = 8;
const MOST_THREADS: usize = 256;
/// Enough to tell a file's layout.
const FIRST_ROWS: u32 = 2000;

pub fn run(Arguments { recipe, out, threads, timings }: Arguments) -> Result<()> {
    let start = Instant::now();
    let (study, doubts) = read_study(&recipe)?;
    let reading = start.elapsed().as_secs_f64();
    let plan = Plan::new(&study)?;
    fs::create_dir_all(&out).map_err(|error| cannot_write(&out, &error))?;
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
    let model = model.map(|model| ("model.kindling".into(), model));
    let timings =
        timings.then(|| ("timings.json".into(), json!({"reading": reading, "jobs": jobs}).to_string().into()));
    let reports = [("report.html".into(), page), ("report.json".into(), json)];
    for (name, content) in outputs.chain(model).chain(timings).chain(reports) {
        let path = out.join(name);
        fs::write(&path, content).map_err(|error| cannot_write(&path, &error))?;
    }
    print(|out| writeln!(out, "{}. {}", report.verdict, report.detail))
}

/// With the reader's doubts about its tables.
pub fn read_study(path: &Path) -> Result<(Study, Vec<String>)> {
    let recipe = Recipe::from_json(&fs::read_to_string(path).map_err(|error| cannot_open(path, &error))?)?;
    // "-" is standard input, wherever the recipe is.
    let beside = |name: &str| if name == "-" { name.into() } else { path.with_file_name("").join(name) };
    let (table, reading) = read_data(&beside(&recipe.data), &recipe)?;
    let study = Study::new(recipe, table, reading);
    let read_second = |name| match study.recipe.task.predicts() {
        true => read_table_like(&beside(name), &ReadOptions::default(), &study.expected()),
        false => read_table(&beside(name), &ReadOptions::default()),
    };
    let (second, second_reading) = study.recipe.second_table().map(read_second).transpose()?.unzip();
    let doubts = [study.reading.doubts.clone(), second_reading.unwrap_or_default().doubts].concat();
    Ok((Study { second, ..study }, doubts))
}

fn read_data(path: &Path, recipe: &Recipe) -> Result<(Table, Reading)> {
    let mut options = recipe.read.clone();
    let first_rows = ReadOptions { max_rows: Some(FIRST_ROWS), ..options.clone() };
    // A pipe cannot be read twice.
    let look = || path.is_file().then(|| read_without_warnings(path, &first_rows, &Expected::default()).ok())?;
    if !path.is_dir() && should_be_read_as_lists(recipe, look) {
        options.format = Some(Format::Items);
    }
    read_table(path, &options)
}

enum Event {
    Share(f64),
    /// With the seconds that it took.
    Done(Result<Vec<u8>>, f64),
}

/// Also gives each job's label and time. The threads are not joined, so that a failure ends the command without
/// waiting for their jobs.
pub fn drive(mut plan: Plan, study: &Study, threads: Option<NonZeroUsize>) -> Result<(Outcome, Vec<Value>)> {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS_UNASKED);
    let threads = threads.map_or(cores, usize::from).min(MOST_THREADS);
    let (offer, jobs) = mpsc::channel::<(u32, Vec<u8>)>();
    let (tell, events) = mpsc::channel();
    let jobs = Arc::new(Mutex::new(jobs));
    for _ in 0..threads {
        let (mut workbench, jobs, tell) = (Workbench::new(study.clone()), Arc::clone(&jobs), tell.clone());
        thread::spawn(move || {
            while let Some((id, job)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
                let (start, mut told) = (Instant::now(), 0.0);
                let outcome = workbench.run(&job, &mut |progress| match progress {
                    Progress::Share(share) if share > told + 0.01 => {
                        told = share;
                        let _ = tell.send((id, Event::Share(share)));
                    }
                    _ => {}
                });
                let _ = tell.send((id, Event::Done(outcome, start.elapsed().as_secs_f64())));
            }
        });
    }
    drop(tell);

    let bar = Bar::new("Training");
    // For each job that is not done: its share of the whole, and how much of it is done.
    let mut running = BTreeMap::new();
    let mut timings = Vec::new();
    loop {
        for (ticket, job) in plan.next_jobs() {
            running.insert(ticket.id, (ticket.share, 0.0));
            timings.push(json!({"label": ticket.label}));
            let _ = offer.send((ticket.id, job));
        }
        if let Some(result) = plan.finish() {
            return Ok((result, timings));
        }
        match events.recv() {
            Ok((id, Event::Share(share))) => drop(running.entry(id).and_modify(|job| job.1 = share)),
            Ok((id, Event::Done(outcome, seconds))) => {
                timings[id as usize]["seconds"] = seconds.into();
                running.remove(&id);
                plan.accept(id, outcome)?;
            }
            Err(_) => bail!("Training stopped before it was done."),
        }
        bar.show(Progress::Share(plan.done() + running.values().map(|(share, done)| share * done).sum::<f64>()));
    }
}

pub fn cannot_write(path: &Path, error: &std::io::Error) -> Error {
    Error::new(format!("“{}” could not be written: {error}.", path.display()))
}
