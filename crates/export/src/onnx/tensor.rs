//! Formulas on the values in a graph. Each method adds nodes.

use std::ops::{Add, Div, Mul, Sub};

use super::graph::{Attribute, Graph, Type};

const ACROSS: (&str, Attribute) = ("axis", Attribute::Integer(1));

/// Unless it is said otherwise, a matrix of doubles with a row for each of the table's. NaN is a missing cell.
#[derive(Clone, Copy)]
pub(super) struct Tensor<'g> {
    pub graph: &'g Graph,
    pub id: usize,
}

/// A tensor, or a constant: one value for all cells, or one for each column.
pub(super) trait Operand<'g> {
    fn within(self, graph: &'g Graph) -> Tensor<'g>;
}

impl<'g> Operand<'g> for Tensor<'g> {
    fn within(self, _: &'g Graph) -> Self {
        self
    }
}

impl<'g> Operand<'g> for f64 {
    fn within(self, graph: &'g Graph) -> Tensor<'g> {
        graph.scalar(self)
    }
}

impl<'g> Operand<'g> for &[f64] {
    fn within(self, graph: &'g Graph) -> Tensor<'g> {
        graph.doubles(&[self.len()], self)
    }
}

impl<'g> Operand<'g> for &str {
    fn within(self, graph: &'g Graph) -> Tensor<'g> {
        graph.texts(&[self.into()])
    }
}

/// ONNX's operators have the names of Rust's traits.
macro_rules! arithmetic {
    ($($operator:ident $method:ident),+) => {$(
        impl<'g, T: Operand<'g>> $operator<T> for Tensor<'g> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.with(stringify!($operator), other)
            }
        }
    )+};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<'g> Tensor<'g> {
    /// There is at least one part.
    pub(super) fn side_by_side(parts: &[Self]) -> Self {
        parts[0].graph.node("Concat", parts, &[ACROSS])
    }

    pub(super) fn then(self, operator: &str) -> Self {
        self.graph.node(operator, &[self], &[])
    }

    pub(super) fn with(self, operator: &str, other: impl Operand<'g>) -> Self {
        self.graph.node(operator, &[self, other.within(self.graph)], &[])
    }

    pub(super) fn cast(self, to: Type) -> Self {
        self.graph.node("Cast", &[self], &[("to", Attribute::Integer(to as usize))])
    }

    pub(super) fn equals(self, other: impl Operand<'g>) -> Self {
        self.with("Equal", other)
    }

    pub(super) fn above(self, other: impl Operand<'g>) -> Self {
        self.with("Greater", other)
    }

    pub(super) fn at_least(self, other: impl Operand<'g>) -> Self {
        self.with("GreaterOrEqual", other)
    }

    pub(super) fn is_missing(self) -> Self {
        self.then("IsNaN")
    }

    /// Of truth values.
    pub(super) fn choose(self, yes: impl Operand<'g>, no: impl Operand<'g>) -> Self {
        self.graph.node("Where", &[self, yes.within(self.graph), no.within(self.graph)], &[])
    }

    pub(super) fn filled(self, with: impl Operand<'g>) -> Self {
        self.is_missing().choose(with, self)
    }

    /// An infinite cell becomes missing.
    pub(super) fn finite(self) -> Self {
        self + self.with("Sub", self)
    }

    /// A missing cell stays missing, which ONNX's `Clip` does not promise.
    pub(super) fn clamp(self, low: f64, high: f64) -> Self {
        self.above(high).choose(high, self.with("Less", low).choose(low, self))
    }

    /// Rounds down.
    pub(super) fn quotient(self, divisor: f64) -> Self {
        (self / divisor).then("Floor")
    }

    pub(super) fn modulo(self, divisor: f64) -> Self {
        self - self.quotient(divisor) * divisor
    }

    pub(super) fn columns(self, places: &[usize]) -> Self {
        self.graph.node("Gather", &[self, self.graph.integers(places)], &[ACROSS])
    }

    pub(super) fn column(self, place: usize) -> Self {
        self.columns(&[place])
    }

    /// For each cell, the entry of a list that it is the place of.
    pub(super) fn pick(self, list: Self) -> Self {
        list.with("Gather", self.cast(Type::Integer))
    }

    /// The same list in every row.
    pub(super) fn repeat(self, list: impl Operand<'g>) -> Self {
        list.within(self.graph).with("Expand", self.column(0).then("Shape"))
    }

    /// Of each row.
    pub(super) fn sum(self) -> Self {
        self.with("ReduceSum", self.graph.integers(&[1]))
    }

    pub(super) fn largest(self) -> Self {
        self.with("ReduceMax", self.graph.integers(&[1]))
    }

    /// The first, if several are equal.
    pub(super) fn place_of_largest(self) -> Self {
        self.graph.node("ArgMax", &[self], &[ACROSS]).cast(Type::Double)
    }

    pub(super) fn softmax(self) -> Self {
        self.graph.node("Softmax", &[self], &[ACROSS])
    }

    /// `weights` has, for each column, its weight in each output.
    pub(super) fn weighed(self, weights: &[f64], biases: &[f64]) -> Self {
        let weights = self.graph.doubles(&[weights.len() / biases.len(), biases.len()], weights);
        self.graph.node("Gemm", &[self, weights, biases.within(self.graph)], &[])
    }

    /// Each row's dot product with each of some vectors.
    pub(super) fn along<'v>(self, vectors: impl Iterator<Item = &'v [f32]>) -> Self {
        self.graph.node("Gemm", &[self, self.matrix(vectors)], &[("transB", Attribute::Integer(1))])
    }

    /// A constant with these rows, of which there is at least one.
    pub(super) fn matrix<'v>(self, rows: impl Iterator<Item = &'v [f32]>) -> Self {
        let rows: Vec<&[f32]> = rows.collect();
        let cells: Vec<f64> = rows.concat().into_iter().map(f64::from).collect();
        self.graph.doubles(&[rows.len(), rows[0].len()], &cells)
    }

    /// The cells of text that fit a pattern. Those without a digit become empty, and any other stops the runtime with
    /// the complaint: taken for missing, a whole column in another spelling would give wrong answers unnoticed.
    pub(super) fn spelt_as(self, pattern: &str, complaint: &str) -> Self {
        let graph = self.graph;
        let matches = |pattern| graph.node("RegexFullMatch", &[self], &[("pattern", Attribute::Text(pattern))]);
        let fits = matches(pattern);
        let fault = fits.with("Or", matches(r"\D*")).then("Not").cast(Type::Integer);
        fits.choose(self, graph.named_node(complaint, "Gather", &["".within(graph), fault], &[]))
    }

    /// A column of text as exactly so many columns, the last with the rest. An empty separator is any run of spaces.
    pub(super) fn split(self, separator: &str, parts: usize) -> Self {
        let how = [("delimiter", Attribute::Text(separator)), ("maxsplit", Attribute::Integer(parts - 1))];
        // It is only as wide as the row with the most parts.
        let found = self.graph.node("Flatten", &[self.graph.node("StringSplit", &[self], &how)], &[ACROSS]);
        let blanks = self.repeat(self.graph.texts(&vec![String::new(); parts]));
        Self::side_by_side(&[found, blanks]).columns(&Vec::from_iter(0..parts))
    }

    pub(super) fn trimmed(self) -> Self {
        self.split("", 1)
    }
}
