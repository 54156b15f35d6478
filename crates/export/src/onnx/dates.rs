//! Dates, which ONNX has no type for: from ISO text to seconds, and from those to the calendar.
//!
//! Years start in March here, so that a leap day comes last (Hinnant's civil calendar algorithms).

use kindling_features::dates::DatePart;
use kindling_table::Rules;
use kindling_time::{DAY, HOUR, Instant, MINUTE};

use super::graph::Type;
use super::tensor::Tensor;

const ISO: &str = r"\d{4}-(0[1-9]|1[0-2])-\d\d([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?ZONE)?";
/// From 1 March of the year 0 to 1 January 1970.
const DAYS_TO_1970: f64 = 719_468.0;
const DAYS_IN_400_YEARS: f64 = 146_097.0;

/// As its own clock showed it. A day that its month does not have is missing, and so is the one that means "no end".
pub(super) fn seconds<'g>(text: Tensor<'g>, name: &str) -> Tensor<'g> {
    let complaint = format!("“{name}” needs dates such as 2024-03-30 or 2024-03-30T14:05:00");
    // A model that converts its times to UTC takes no others here.
    let zone = if text.graph.rules() == Rules::First { "Z?" } else { r"(Z|[+-]\d\d:?\d\d)?" };
    let by_space = text.spelt_as(&ISO.replace("ZONE", zone), &complaint).split(" ", 2);
    let by_letter = by_space.column(0).split("T", 2);
    let time = by_letter.column(1).with("StringConcat", by_space.column(1));
    let time = ["Z", "+", "-"].into_iter().fold(time, |time, sign| time.split(sign, 2).column(0));
    let fields = Tensor::side_by_side(&[by_letter.column(0).split("-", 3), time.split(":", 3)]);
    let fields = text.graph.texts(&["0".into()]).with("StringConcat", fields).cast(Type::Double);
    let [year, month, day, hour, minute, second] = std::array::from_fn(|place| fields.column(place));

    let year = month.above(2.0).choose(year, year - 1.0);
    let days = days_before_year(year) + days_before_month((month + 9.0).modulo(12.0)) + day - (DAYS_TO_1970 + 1.0);
    let seconds = days * DAY + hour * HOUR + minute * MINUTE + second;
    let seconds = seconds.at_least(Instant::NO_END).choose(f64::NAN, seconds);
    month_and_day(days).1.equals(day).choose(seconds, f64::NAN)
}

pub(super) fn part(seconds: Tensor, part: DatePart) -> Tensor {
    match part {
        DatePart::Month => month_and_day(seconds.quotient(DAY)).0,
        DatePart::Day => month_and_day(seconds.quotient(DAY)).1,
        // 1970 began on a Thursday.
        DatePart::Weekday => (seconds.quotient(DAY) + 3.0).modulo(7.0),
        DatePart::Hour => seconds.quotient(HOUR).modulo(24.0),
    }
}

/// From days since 1970: the month, with January as 0, and the day, from 1.
fn month_and_day(days: Tensor) -> (Tensor, Tensor) {
    let day = (days + DAYS_TO_1970).modulo(DAYS_IN_400_YEARS);
    let leap_days = day.quotient(1460.0) - day.quotient(36_524.0) + day.quotient(DAYS_IN_400_YEARS - 1.0);
    let day_of_year = day - days_before_year((day - leap_days).quotient(365.0));
    let month = (day_of_year * 5.0 + 2.0).quotient(153.0);
    ((month + 2.0).modulo(12.0), day_of_year - days_before_month(month) + 1.0)
}

fn days_before_year(year: Tensor) -> Tensor {
    year * 365.0 + year.quotient(4.0) - year.quotient(100.0) + year.quotient(400.0)
}

/// March is 0.
fn days_before_month(month: Tensor) -> Tensor {
    (month * 153.0 + 2.0).quotient(5.0)
}
