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
