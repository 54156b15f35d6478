//! What was done to the rows, counted and in words.

use kindling_recipe::tasks::forecast::{Fill, Total};
use kindling_recipe::words::plural;

use super::history::Histories;

#[derive(Default)]
pub(super) struct CleaningLog {
    pub was_even: bool,
    pub was_unsorted: bool,
    /// Rows.
    pub without_time: usize,
    pub stray_times: usize,
    /// Steps.
    pub shared: usize,
    pub clock_changes: usize,
    pub ragged: usize,
    pub gaps: usize,
    pub outliers: usize,
    /// Keys.
    pub too_short: Vec<String>,
}

/// Headings with a sentence each. The first is always about the frequency.
pub(super) fn sentences(histories: &Histories) -> Vec<(&'static str, String)> {
    let Histories { grid, cleaning, .. } = histories;
    let frequency = match cleaning.was_even {
        true => format!("The rows come every {}.", grid.each()),
        false => format!("The rows were resampled to a value for each {}.", grid.each()),
    };
    let total = match histories.total {
        Total::Sum => "added up",
        Total::Mean => "averaged",
        Total::Last => "reduced to the last",
        Total::Count => "counted",
    };
    let fill = match histories.fill {
        Fill::Linear => "along a straight line",
        Fill::Previous => "with the previous value",
        Fill::Spline => "along a smooth curve",
        Fill::Zero => "with zero",
    };
    let CleaningLog { without_time, stray_times, shared, clock_changes, ragged, gaps, outliers, .. } = *cleaning;
    let (rows, steps) = (|rows| plural(rows, "row"), |steps| plural(steps, "step"));
    let notes = [
        (1, "Frequency", frequency),
        (shared, "Repeated times", format!("In {}, several rows were {total}.", steps(shared))),
        (gaps, "Gaps", format!("Filled {} {fill}.", plural(gaps, "empty step"))),
        (cleaning.was_unsorted.into(), "Order", "The rows were put in time order.".into()),
        (
            clock_changes,
            "Clock changes",
            format!("Averaged {} that came twice as clocks went back.", steps(clock_changes)),
        ),
        (ragged, "Ends", format!("Left out {} at the ends, which the rows cover only in part.", steps(ragged))),
        (without_time, "Missing times", format!("Left out {} without a time.", rows(without_time))),
        (stray_times, "Stray times", format!("Left out {} with a time far from all others.", rows(stray_times))),
        (outliers, "Outliers", format!("Treated {} as missing.", plural(outliers, "outlier"))),
    ];
    notes.into_iter().filter(|note| note.0 > 0).map(|(_, heading, sentence)| (heading, sentence)).collect()
}
