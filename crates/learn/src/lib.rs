//! Learning algorithms on arrays. No files, no column names, no browser.

pub mod metrics;
