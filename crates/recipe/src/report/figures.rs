use serde::{Deserialize, Serialize};

use super::{Graph, Map, MarkedText, Network, Passage};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    Stats(Vec<Stat>),
    Table(TextTable),
    Plot(Plot),
    Bars(Bars),
    Histogram(Histogram),
    Boxes(Boxes),
    Matrix(Matrix),
    Tree(TreeNode),
    Images(Images),
    Threshold(ThresholdCurve),
    /// Small bar charts side by side.
    BarSets(Vec<BarSet>),
    /// A tree with any number of branches, none of them a yes or a no.
    Hierarchy(TreeNode),
    Marked(Vec<MarkedText>),
    Map(Box<Map>),
    Graph(Box<Graph>),
    Network(Network),
    /// A network without cycles, drawn as bands from left to right. The nodes' weights play no part.
    Flow(Network),
    Passages(Vec<Passage>),
}

/// One large number with its name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stat {
    pub label: String,
    pub value: String,
    /// One line on what it means.
    pub help: String,
}

impl Stat {
    pub fn new(label: impl Into<String>, value: impl Into<String>, help: impl Into<String>) -> Self {
        Self { label: label.into(), value: value.into(), help: help.into() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TextTable {
    pub headings: Vec<Heading>,
    pub rows: Vec<TextRow>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub label: String,
    pub help: String,
    /// Aligned to the right.
    pub numeric: bool,
}

impl Heading {
    pub fn text(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn number(label: impl Into<String>, help: impl Into<String>) -> Self {
        Self { label: label.into(), help: help.into(), numeric: true }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TextRow {
    pub cells: Vec<String>,
    pub tone: Tone,
}

impl From<Vec<String>> for TextRow {
    fn from(cells: Vec<String>) -> Self {
        Self { cells, tone: Tone::Plain }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    #[default]
    Plain,
    Best,
    Muted,
}

/// Lines and points on two axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
}

impl Axis {
    pub fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    #[default]
    Linear,
    Log,
    /// Values from 0 to 1, shown as percentages.
    Share,
    /// Seconds since 1970, in UTC.
    Time,
    /// A value is a place in this list.
    Labels(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub mark: Mark,
    pub points: Vec<[f64; 2]>,
}

impl Series {
    /// Points that are not finite are dropped.
    pub fn new(name: impl Into<String>, mark: Mark, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let points = points.into_iter().filter(|[x, y]| x.is_finite() && y.is_finite()).collect();
        Self { name: name.into(), mark, points }
    }

    /// Something that happened at `x`, such as a drift.
    pub fn event(name: impl Into<String>, x: f64) -> Self {
        Self::new(name, Mark::Event, [[x, 0.0]])
    }

    /// From places along the x-axis, each with the band's lower and upper end.
    pub fn band(name: impl Into<String>, spans: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let spans = spans.into_iter().filter(|span| span.iter().all(|value| value.is_finite()));
        Self::new(name, Mark::Band, spans.flat_map(|[x, low, high]| [[x, low], [x, high]]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Line,
    Dots,
    /// A dashed grey line to compare with, such as chance.
    Guide,
    /// A range around the plot's last line, which is then drawn as a forecast. The points come in pairs.
    Band,
    /// Thin bars from zero.
    Stems,
    /// A dashed line from top to bottom at each point's x, with the series' name beside it. The y plays no part.
    Event,
}

/// Labelled horizontal bars, from the top down. They may be negative.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bars {
    pub bars: Vec<(String, f64)>,
    pub scale: Scale,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BarSet {
    pub title: String,
    /// "12% of the words".
    pub detail: String,
    pub bars: Bars,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub x: Axis,
    /// One more than there are counts.
    pub edges: Vec<f64>,
    pub counts: Vec<f64>,
    /// A smooth curve on the scale of the counts, or nothing.
    pub density: Vec<[f64; 2]>,
    /// The bars from here on stand out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Boxes {
    pub value: Axis,
    /// Each with the values of [`Self::PARTS`].
    pub groups: Vec<(String, [f64; 5])>,
}

impl Boxes {
    pub const PARTS: [&str; 5] = ["Lower whisker", "Lower quartile", "Median", "Upper quartile", "Upper whisker"];
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix {
    pub row_title: String,
    pub column_title: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Row by row; `None` where there is no value.
    pub values: Vec<Vec<Option<f64>>>,
    /// From -1 to 1, in two colours. Otherwise they are counts.
    pub signed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TreeNode {
    /// The question of a split, or the answer of a leaf.
    pub label: String,
    /// "120 rows".
    pub detail: String,
    /// None for a leaf; otherwise the branch for yes, then the branch for no.
    pub children: Vec<TreeNode>,
}

/// Square grey pictures.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Images {
    pub side: usize,
    /// A caption, and the pixels row by row from 0 (background) to 255 (full ink).
    pub images: Vec<(String, Vec<u8>)>,
}

/// What each threshold would do on the scored rows, for the slider.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ThresholdCurve {
    pub positive: String,
    pub negative: String,
    pub positives: f64,
    pub negatives: f64,
    /// By rising threshold.
    pub points: Vec<ThresholdPoint>,
    /// The threshold of the point with the best F1.
    pub best: f64,
}

/// These are not finite where there is nothing to divide by.
impl ThresholdCurve {
    pub fn recall(&self, point: &ThresholdPoint) -> f64 {
        point.caught / self.positives
    }

    pub fn false_alarm_rate(&self, point: &ThresholdPoint) -> f64 {
        point.false_alarms / self.negatives
    }

    pub fn precision(&self, point: &ThresholdPoint) -> f64 {
        point.caught / (point.caught + point.false_alarms)
    }

    pub fn f1(&self, point: &ThresholdPoint) -> f64 {
        2.0 * point.caught / (point.caught + point.false_alarms + self.positives)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ThresholdPoint {
    pub threshold: f64,
    /// Positive rows with at least this probability.
    pub caught: f64,
    /// Negative rows with at least this probability.
    pub false_alarms: f64,
}
