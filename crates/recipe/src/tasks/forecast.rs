//! Forecasting a value from its own past.

use super::About;
use crate::settings::{ColumnName, Settings};

pub const ABOUT: About = About {
    title: "Forecast",
    methods: "Smoothing, ARIMA, boosted trees",
    help: "Carries a value on into the future from its trend and seasons, and says how far off that may be.",
    how_it_works: "The rows are put on even steps of time. Five methods then forecast from several earlier dates, \
                   each time knowing only what came before. Those that came closest make the forecast together, and \
                   their misses set the width of its bands.",
    takes_features: false,
    trains: true,
    reads_lists: false,
    exports: &[],
    bytes_a_row: 0,
    asks: &["time", "value", "key", "horizon"],
    settings: ForecastSettings::declared,
};

crate::choices! {
    StepLength {
        Second = "second" "Every second",
        Minute = "minute" "Every minute",
        QuarterHour = "quarter_hour" "Every 15 minutes",
        Hour = "hour" "Hourly",
        Day = "day" "Daily",
        Workday = "workday" "Monday to Friday",
        Week = "week" "Weekly",
        Month = "month" "Monthly",
        Quarter = "quarter" "Quarterly",
        Year = "year" "Yearly",
    }
    Total {
        Sum = "sum" "Add them up",
        Mean = "mean" "Take their average",
        Last = "last" "Take the last",
        Count = "count" "Count the rows",
    }
    Fill {
        Linear = "linear" "A straight line",
        Previous = "previous" "The previous value",
        Spline = "spline" "A smooth curve (spline)",
        Zero = "zero" "Zero",
    }
    ForecastMethod {
        Naive = "seasonal_naive" "Seasonal naive",
        Smoothing = "exponential_smoothing" "Exponential smoothing",
        Arima = "arima" "ARIMA",
        Decomposition = "decomposition" "Decomposition",
        Trees = "boosted_trees" "Boosted trees",
    }
    Transform {
        None = "none" "The values as they are",
        Log = "log" "Their logarithms",
    }
}

crate::settings! {
    ForecastSettings {
        /// A column of dates, years or step numbers. If not set, the likeliest one.
        "Time" time: Option<ColumnName> = None;
        /// The numbers to forecast. If not set, the likeliest column; if there is none, rows are counted.
        "Value" value: Option<ColumnName> = None;
        /// Each of its values, such as a shop, gets a forecast of its own.
        "One series for each" key: Option<ColumnName> = None;
        /// How many days, months or other steps to forecast. If not set, about a season.
        "Steps ahead" horizon: Option<u32> = None, 1 to 5000;
        /// The length of a step. If not set, it is found from the times.
        "Frequency" frequency: Option<StepLength> = None;
        /// How they become one value. If not set, they are added up, but readings taken at different times are averaged.
        "Rows in the same step" total: Option<Total> = None;
        /// What a step without a value gets. If not set, a straight line, or zero where rows are events that are added up.
        "Fill gaps with" fill: Option<Fill> = None;
        /// Treats values that are far from the trend and seasons as gaps.
        "Leave out outliers" drop_outliers: bool = false;
        /// Their lengths in steps, such as 7, 365.25. If not set, they are found.
        "Seasons" seasons: Vec<f64> = Vec::new(), 2 to 10_080;
        /// How the forecast is made. If not set, all methods are compared.
        "Method" method: Option<ForecastMethod> = None;
        /// Averages the methods that did well, which is usually safer than the best one alone.
        "Combine methods" combine: bool = true;
        /// Logarithms suit swings that grow with the level. If not set, the backtests decide.
        "Scale" transform: Option<Transform> = None;
    }
}
