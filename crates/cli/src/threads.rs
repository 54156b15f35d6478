//! Drives a recipe's plan on threads, as the page does on workers.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Instant;

use kindling_engine::{Outcome, Plan, Study, Workbench};
use kindling_recipe::progress::Progress;
use kindling_recipe::{Result, bail};
use serde_json::{Value, json};

use crate::progress::Bar;

/// Each thread holds a fold's features, so memory sets a limit before the cores do.
const MAX_THREADS_UNASKED: usize = 8;
const MAX_THREADS: usize = 256;

enum Event {
    Share(f64),
    /// With the seconds that it took.
    Done(Result<Vec<u8>>, f64),
}

/// Also gives each job's label and time. The threads are not joined, so that a failure ends the command without
/// waiting for their jobs.
pub fn drive(mut plan: Plan, study: &Study, threads: Option<NonZeroUsize>) -> Result<(Outcome, Vec<Value>)> {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS_UNASKED);
    let threads = threads.map_or(cores, usize::from).min(MAX_THREADS);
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

    let bar = Bar::new("Running");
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
            Err(_) => bail!("The run stopped before it was done."),
        }
        bar.show(Progress::Share(plan.done() + running.values().map(|(share, done)| share * done).sum::<f64>()));
    }
}
