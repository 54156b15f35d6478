//! Drives a plan on threads, as the page does on workers.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use kindling_recipe::progress::Progress;
use kindling_runtime::{JobRunner, Outcome};

use crate::{Error, Result, Run};

/// Each thread holds a fold's features, so memory sets a limit before the cores do.
const MAX_THREADS_UNASKED: usize = 8;
const MAX_THREADS: usize = 256;
const LONGEST_SILENCE: Duration = Duration::from_millis(100);

enum Event {
    Share(f64),
    /// With the seconds that it took.
    Done(Result<Vec<u8>>, f64),
}

/// The threads are not joined, so that a failure returns at once. Dropping this asks their jobs to stop.
struct StopSignal(Arc<AtomicBool>);

impl Drop for StopSignal {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Also gives each job's label and seconds.
pub(crate) fn drive(
    run: &Run,
    threads: Option<NonZeroUsize>,
    tell: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<(Outcome, Vec<(String, f64)>)> {
    let mut plan = run.plan()?;
    let cores = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS_UNASKED);
    let ((offer, jobs), (report, events)) = (mpsc::channel::<(u32, Vec<u8>)>(), mpsc::channel());
    let (jobs, stop) = (Arc::new(Mutex::new(jobs)), StopSignal(Arc::default()));
    for _ in 0..threads.map_or(cores, usize::from).min(MAX_THREADS) {
        let (mut runner, jobs, report, stop) = (run.job_runner(), jobs.clone(), report.clone(), stop.0.clone());
        thread::spawn(move || {
            while let Some((id, job)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
                work(&mut runner, &job, &stop, &|event| drop(report.send((id, event))));
            }
        });
    }

    // For each job that is not done: its share of the whole, and how much of it is done.
    let (mut running, mut timings, mut told) = (BTreeMap::new(), Vec::new(), 0.0_f64);
    loop {
        told = told.max(plan.done() + running.values().map(|(share, done)| share * done).sum::<f64>()).min(1.0);
        if tell(told).is_break() && !stop.0.swap(true, Relaxed) {
            plan.stop()?;
        }
        for (ticket, job) in plan.next_jobs() {
            running.insert(ticket.id, (ticket.share, 0.0));
            timings.push((ticket.label, 0.0));
            let _ = offer.send((ticket.id, job));
        }
        if let Some(outcome) = plan.finish()? {
            return Ok((outcome, timings));
        }
        match events.recv_timeout(LONGEST_SILENCE) {
            Ok((id, Event::Share(share))) => drop(running.entry(id).and_modify(|job| job.1 = share)),
            Ok((id, Event::Done(result, seconds))) => {
                timings[id as usize].1 = seconds;
                running.remove(&id);
                plan.accept(id, result)?;
            }
            Err(_) => {}
        }
    }
}

fn work(runner: &mut JobRunner, job: &[u8], stop: &AtomicBool, report: &dyn Fn(Event)) {
    let (start, mut told) = (Instant::now(), 0.0);
    let mut watch = |progress| {
        if let Progress::Share(share) = progress
            && share > told + 0.01
        {
            told = share;
            report(Event::Share(share));
        }
        if stop.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    // Otherwise the plan would wait for ever.
    let result = catch_unwind(AssertUnwindSafe(|| runner.run(job, &mut watch)));
    let result = result.unwrap_or_else(|_| Err(Error::new("Kindling has a fault. Please report it.")));
    report(Event::Done(result, start.elapsed().as_secs_f64()));
}
