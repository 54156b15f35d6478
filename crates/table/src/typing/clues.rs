//! What a column's name and its values as a whole say, where its cells alone could mean two things.

use foldhash::HashSet;
use kindling_time::{Count, Frequency, Instant, YEAR};

use crate::column::Numbers;

const TIME_WORDS: &str = "time timestamp ts date datetime datum at epoch unix unixtime created updated modified";
const CODE_WORDS: &str =
    "id code key no nr sku zip zipcode postcode pin pincode version section user customer item node";
/// More different whole numbers than this are measured, and no grades.
const MAX_GRADES: usize = 30;

/// The words of a column's name in lower case: "customerID" and "Customer id" both end in "id".
pub fn name_words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for letter in name.chars() {
        if after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = letter.is_lowercase();
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// What a column's name says that it holds.
#[derive(Clone, Copy)]
pub(super) struct Named {
    pub time: bool,
    pub code: bool,
    pub period: Option<Frequency>,
}

impl Named {
    pub fn of(name: &str) -> Self {
        let words = name_words(name);
        let is_among = |word: &String, all: &str| all.split(' ').any(|known| known == word);
        let has = |all: &str| words.iter().any(|word| is_among(word, all));
        let periods = [
            ("week wk yearweek yyyyww kw woche semaine semana", Frequency::WEEKS),
            ("quarter qtr yearquarter quartal trimestre", Frequency::QUARTERS),
            ("month yearmonth yyyymm ym period monat periode mois mes", Frequency::MONTHS),
        ];
        let period = periods.into_iter().find(|(names, _)| has(names)).map(|(_, period)| period);
        let time = has(TIME_WORDS) || words.last().is_some_and(|word| word.ends_with("time") || word.ends_with("date"));
        Self { time, code: words.last().is_some_and(|word| is_among(word, CODE_WORDS)), period }
    }

    /// Whether bare numbers that count this are worth trying as dates.
    pub fn may_count(self, count: Count) -> bool {
        match count {
            Count::Years | Count::SpreadsheetDays => false,
            Count::Since1970(_) => self.time && !self.code,
            Count::Months => self.period.is_some() || self.time || !self.code,
            Count::Quarters | Count::Weeks => true,
        }
    }

    /// Whether they are dates, given the times that they would be.
    pub fn does_count(self, count: Count, seconds: &[f64]) -> bool {
        let years = || seconds.iter().filter(|time| !time.is_nan()).map(|time| 1970.0 + time / YEAR);
        match count {
            Count::Since1970(_) => years().all(|year| (1990.0..2040.0).contains(&year)),
            _ if self.period.is_some() || self.time => true,
            // Six digits may be anything, but seldom fill most of the months of over a year.
            _ => {
                let (first, last) =
                    years().fold((f64::MAX, f64::MIN), |(low, high), year| (low.min(year), high.max(year)));
                let months = years().map(f64::to_bits).collect::<HashSet<_>>().len();
                months > 12 && months as f64 >= 6.0 * (last - first)
            }
        }
    }
}

/// Whether numbers measure something, so that a word or a bound among them is an exception. Among grades, such as the
/// doors of a car, "more" is one more grade.
pub(super) fn are_measured(numbers: &Numbers) -> bool {
    let mut seen = HashSet::default();
    let mut values = (0..numbers.len()).map(|row| numbers.get(row)).filter(|value| !value.is_nan());
    values.any(|value| value.fract() != 0.0 || (seen.insert(value.to_bits()) && seen.len() > MAX_GRADES))
        || 2 * seen.len() > numbers.len() - numbers.missing()
}

/// Whether they are versions or sections, among which 1.10 comes after 1.9 and is not 1.1. Prices that are typed by hand
/// have both 1.5 and 1.50, and also 1.05.
pub(super) fn are_numbered_parts(numbers: &Numbers, named: Named) -> bool {
    if numbers.digits_with(1).next().is_none() {
        return false;
    }
    let mut round = HashSet::default();
    for digits in numbers.digits_with(2) {
        match digits % 100 {
            ..=-1 | 1..=9 if !named.code => return false,
            cents if cents % 10 == 0 => drop(round.insert(digits / 10)),
            _ => {}
        }
    }
    let twins = numbers.digits_with(1).take_while(|_| !round.is_empty()).filter(|digits| round.contains(digits));
    twins.map(|digits| digits % 10).max().is_some_and(|highest| named.code || (1..5).contains(&highest))
}

/// Whether these dates are all on one day of the month. Read in the other order, they would be the first days of one
/// month, which is likelier only if they lie in a single year and the name does not speak of months.
pub(super) fn are_monthly(seconds: &[f64], named: Named) -> Option<Certainty> {
    let mut dates = seconds.iter().filter_map(|&time| Some(Instant::from_seconds(time)?.civil()));
    let first = dates.next()?;
    let (mut months, mut has_years) = (1_u16 << first.month(), false);
    for date in dates {
        if date.day() != first.day() {
            return None;
        }
        (months, has_years) = (months | 1 << date.month(), has_years || date.year() != first.year());
    }
    match months.count_ones() {
        4.. if has_years && first.day() == 1 => Some(Certainty::Sure),
        2.. if has_years || named.period.is_some() => Some(Certainty::Likely),
        12 if first.day() == 1 => Some(Certainty::Likely),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Certainty {
    Likely,
    Sure,
}
