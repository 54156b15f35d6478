//! Forecasting on evenly spaced numbers. No dates, no column names, no browser.

mod arima;
mod backtest;
mod ets;
mod fourier;
mod gaps;
mod intervals;
mod methods;
mod minimise;
pub mod numbers;
mod outlook;
mod parts;
mod seasons;
mod stl;
#[cfg(test)]
mod tests;
mod trees;

pub use backtest::{Calendar, Exam, MIN_STEPS, Rescale, Trial};
pub use gaps::fill;
pub use intervals::Step;
pub use outlook::{Outlook, Score};
pub use parts::Parts;
pub use seasons::Rhythm;
