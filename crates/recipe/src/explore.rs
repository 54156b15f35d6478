//! Questions about a table, and the grid's view of it.

use serde::{Deserialize, Serialize};

/// The order and choice of rows in the grid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub sort: Option<Sort>,
    pub filters: Vec<Filter>,
}

/// Missing cells come last either way.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub column: usize,
    pub test: Test,
    /// As typed; it is read as the column's type.
    pub value: String,
}

crate::choices! {
    Test {
        Is = "is" "is",
        IsNot = "is_not" "is not",
        Contains = "contains" "contains",
        AtLeast = "at_least" "is at least",
        AtMost = "at_most" "is at most",
        Missing = "missing" "is missing",
        Present = "present" "is not missing",
    }
    Correlation {
        Pearson = "pearson" "Pearson (straight lines)",
        Spearman = "spearman" "Spearman (any steady rise or fall)",
    }
    ChartKind {
        Bars = "bars" "Bars",
        Lines = "lines" "Line",
        Scatter = "scatter" "Scatter",
    }
}

/// The cells that the grid has on screen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// How many rows pass the filters.
    pub total: usize,
    pub first_row: usize,
    pub first_column: usize,
    /// One for each column of the window.
    pub glances: Vec<Glance>,
    pub rows: Vec<WindowRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowRow {
    /// Its place in the table, from 1.
    pub number: usize,
    /// `None` is missing. Long text is cut short.
    pub cells: Vec<Option<String>>,
}

/// The small histogram over a column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Glance {
    /// Up to twelve ranges or commonest values, with their counts.
    pub bars: Vec<(String, usize)>,
    /// "1 to 72", "3 values", "27% yes".
    pub caption: String,
}

/// Each is answered with blocks. Columns go by their place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// Statistics, histogram with density, and top values.
    Column(usize),
    Correlations(Correlation),
    /// A scatter, box plots or a cross-tab, as the two types call for.
    Pair {
        x: usize,
        y: usize,
    },
    /// The rows as they are, for a query's result.
    Chart {
        kind: ChartKind,
        x: usize,
        y: usize,
    },
}

/// What a query can call beside SQLite's own functions: how each is written, and what it gives.
pub const SQL_FUNCTIONS: &[(&str, &str)] = &[
    ("to_number(value)", "The number that text spells, such as 1,204.50 or yes. Other text is missing."),
    ("to_date(value)", "The day that text spells, such as 31 Jan 2024. Other text is missing."),
    ("text REGEXP pattern", "Whether a regular expression matches anywhere in the text."),
    ("regexp_extract(text, pattern)", "The first match, or its first bracketed group. A third value picks the group."),
    ("regexp_extract_all(text, pattern)", "The same for every match, as a list."),
    ("regexp_replace(text, pattern, replacement)", "Replaces every match. $1 in the replacement is the first group."),
    ("regexp_split(text, pattern)", "The pieces between the matches, as a list."),
    ("split(text, separator)", "The pieces between the separators, as a list."),
    ("list_length(list)", "How many items a list has."),
    ("list_element(list, place)", "One item: 1 is the first, and -1 the last."),
    ("list_contains(list, value)", "Whether the value is in the list."),
    ("list_join(list, separator)", "The items as one text."),
    ("list_distinct(list)", "The list without repeats."),
    ("list_sort(list)", "The list in rising order."),
    ("collect_list(value)", "The values of a group, as a list."),
    ("json_each(list)", "After FROM, a row for each item: SELECT value FROM films, json_each(split(genres, '|'))."),
    ("median(x)", "The middle value of a group."),
    ("percentile(x, percent)", "The value that this percentage of a group, from 0 to 100, is below."),
    ("stddev(x)", "The standard deviation of a group, as a sample."),
    ("variance(x)", "The variance of a group, as a sample."),
    ("sqrt(x)", "The square root."),
    ("pow(x, y)", "x to the power of y."),
    ("exp(x)", "e to the power of x."),
    ("ln(x)", "The natural logarithm."),
    ("log10(x)", "The logarithm to base 10. There are also log2(x) and log(base, x)."),
    ("log1p(x)", "The natural logarithm of 1 + x, for counts that may be 0."),
    ("floor(x)", "Rounds down."),
    ("ceil(x)", "Rounds up."),
    ("trunc(x)", "Rounds towards zero."),
    ("mod(x, y)", "The remainder of x divided by y, with its fraction."),
    ("sin(x)", "The sine of x radians. There are also cos, tan, asin, acos, atan, atan2, sinh, cosh and tanh."),
    ("radians(x)", "Degrees as radians. degrees(x) goes back."),
    ("pi()", "3.14159…"),
];
