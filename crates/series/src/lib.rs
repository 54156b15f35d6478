//! Forecasting on evenly spaced numbers. No dates, no column names, no browser.

mod arima;
mod backtest;
mod components;
mod ets;
mod forecast;
mod fourier;
mod gaps;
mod intervals;
mod methods;
mod minimise;
pub mod numbers;
mod seasonality;
mod stl;
#[cfg(test)]
mod tests;
mod trees;

pub use backtest::{Backtest, Backtester, CalendarFeatures, MIN_STEPS, Rescale};
pub use components::SeriesComponents;
pub use forecast::{Forecast, MethodScore};
pub use gaps::fill;
pub use intervals::ForecastStep;
pub use seasonality::Seasonality;
