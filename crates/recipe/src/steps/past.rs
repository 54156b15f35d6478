//! The steps that look at earlier rows.

use crate::settings::ColumnName;

/// Declares settings that end with the columns that order and group the rows.
macro_rules! looking_back {
    ($($name:ident { $($fields:tt)* })+) => {$(
        crate::settings! {
            $name {
                $($fields)*
                /// What orders the rows. If not set, the first column of dates, or else the file's order.
                "Time" time: Option<ColumnName> = None;
                /// Only earlier rows with the same value here count, such as those of the same shop.
                "Within each" key: Option<ColumnName> = None;
            }
        }
    )+};
}

looking_back! {
    LagSettings {
        /// A column is made for each: 1, 7 gives the last value and the seventh last.
        "Steps back" steps: Vec<u32> = vec![1], 1 to 10_000;
    }

    DifferenceSettings {
        /// Over how many steps the change is measured. A column is made for each.
        "Steps" steps: Vec<u32> = vec![1], 1 to 10_000;
    }

    RollingMeanSettings {
        /// How many earlier values are averaged. A column is made for each.
        "Steps" steps: Vec<u32> = vec![7], 1 to 1000;
    }
}
