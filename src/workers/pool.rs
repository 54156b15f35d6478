//! The pool: workers that are leased for one run, query, scoring or export.

use std::cell::RefCell;

use gloo::utils::window;
use kindling_recipe::Task;
use kindling_recipe::read::{ColumnType, TableInfo};

use super::supervisor::{LARGE_MEMORY_BYTES, Supervisor};

const MAX_WORKERS: usize = 8;
/// What a run's workers may take in all. Each has its own copy of the data, so large tables get fewer workers.
const RUN_MEMORY_BYTES: f64 = 1.2e9;
/// A cell as a feature, and as much again for the learner.
const WORKING_BYTES_A_CELL: f64 = 8.0;
/// What a table takes beyond this is its text, whose terms and their learner take many times as much.
const STORED_BYTES_A_CELL: f64 = 8.0;
const TEXT_GROWTH: f64 = 9.0;

thread_local!(pub(super) static POOL: RefCell<Vec<Supervisor>> = RefCell::default());

/// Workers that nobody else is given. Dropping it ends their work.
pub(super) struct Lease(pub Vec<Supervisor>);

impl Lease {
    /// They start at once, so that they are ready when their first request is.
    pub fn acquire(count: usize) -> Self {
        let leased = POOL.with_borrow_mut(|pool| {
            let mut leased: Vec<_> = pool.iter().filter(|worker| !worker.is_shared()).take(count).cloned().collect();
            while leased.len() < count {
                pool.push(Supervisor::default());
                leased.extend(pool.last().cloned());
            }
            leased
        });
        leased.iter().for_each(Supervisor::start);
        Self(leased)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.iter().fold(LARGE_MEMORY_BYTES, |allowance, worker| allowance - worker.release(allowance));
    }
}

/// How many workers a run on this table gets.
pub(super) fn worker_count(task: Task, table: &TableInfo, table_bytes: f64) -> usize {
    let (rows, cells) = (table.rows as f64, table.rows as f64 * table.columns.len() as f64);
    let has_text = table.columns.iter().any(|column| column.kind == ColumnType::Text);
    let text_bytes = if has_text { (table_bytes - cells * STORED_BYTES_A_CELL).max(0.0) } else { 0.0 };
    let working_bytes =
        cells * WORKING_BYTES_A_CELL + text_bytes * TEXT_GROWTH + rows * f64::from(task.about().bytes_a_row);
    let affordable = RUN_MEMORY_BYTES / (table_bytes + working_bytes);
    (window().navigator().hardware_concurrency() as usize).min(affordable as usize).clamp(1, MAX_WORKERS)
}
