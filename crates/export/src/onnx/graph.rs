//! An ONNX file in the making. The field numbers are those of `onnx.proto`.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use kindling_recipe::words::{bytes, quoted};
use kindling_recipe::{Result, ensure};

use super::proto::Message;
use super::tensor::Tensor;

const IR_VERSION: u64 = 9;
/// Version 20 is the first that can cut text apart.
const OPERATOR_SETS: [(&str, u64); 2] = [("", 20), (ML, 3)];
const ML: &str = "ai.onnx.ml";
const ML_OPERATORS: [&str; 2] = ["LabelEncoder", "TreeEnsembleRegressor"];
/// Writing takes a few times as much memory, and the format itself ends at 2 GB.
const LARGEST_FILE: u64 = 400_000_000;

#[derive(Clone, Copy)]
pub(super) enum Type {
    Float = 1,
    Integer = 7,
    Text = 8,
    Double = 11,
}

pub(super) enum Attribute<'a> {
    Float(f32),
    Integer(usize),
    Text(&'a str),
    Floats(&'a [f32]),
    Integers(&'a [u32]),
    Texts(&'a [&'a str]),
}

/// Tensors share it, so that formulas can be written with operators.
#[derive(Default)]
pub(super) struct Graph(RefCell<Draft>);

#[derive(Default)]
struct Draft {
    model: Message,
    graph: Message,
    /// By a tensor's id.
    names: Vec<String>,
    inputs: HashSet<String>,
    /// The ids of single numbers, by their bits.
    scalars: HashMap<u64, usize>,
}

impl Graph {
    /// A column. Every input must be declared before any other tensor is made, so that none takes its name.
    pub(super) fn input(&self, name: &str, kind: Type) -> Tensor<'_> {
        let mut draft = self.0.borrow_mut();
        draft.graph.bytes(11, declaration(name, kind, Some(1)));
        draft.inputs.insert(name.into());
        draft.names.push(name.into());
        Tensor { graph: self, id: draft.names.len() - 1 }
    }

    /// Without a width, a tensor of one column becomes a plain list.
    pub(super) fn output(&self, name: &str, tensor: Tensor, kind: Type, width: Option<usize>) -> Result<()> {
        ensure!(
            !self.0.borrow().inputs.contains(name),
            "The model reads a column named {}, and ONNX needs that name for its answer. Rename the column or leave it \
             out, and train again.",
            quoted(name)
        );
        let tensor = if width.is_some() { tensor } else { self.node("Squeeze", &[tensor, self.integers(&[1])], &[]) };
        let draft = &mut *self.0.borrow_mut();
        draft.graph.bytes(1, Message::default().bytes(1, &draft.names[tensor.id]).bytes(2, name).bytes(4, "Identity"));
        draft.graph.bytes(12, declaration(name, kind, width));
        Ok(())
    }

    /// An entry of the file's metadata.
    pub(super) fn note(&self, key: &str, value: &str) {
        self.0.borrow_mut().model.bytes(14, Message::default().bytes(1, key).bytes(2, value));
    }

    pub(super) fn node(&self, operator: &str, inputs: &[Tensor], attributes: &[(&str, Attribute)]) -> Tensor<'_> {
        self.named_node("", operator, inputs, attributes)
    }

    /// A runtime shows the name if the node fails. Gives the node's first output.
    pub(super) fn named_node(
        &self,
        name: &str,
        operator: &str,
        inputs: &[Tensor],
        attributes: &[(&str, Attribute)],
    ) -> Tensor<'_> {
        let (mut draft, mut node) = (self.0.borrow_mut(), Message::default());
        let id = draft.names.len();
        for input in inputs {
            node.bytes(1, &draft.names[input.id]);
        }
        node.bytes(2, draft.new_name());
        if operator == "StringSplit" {
            // It must also give the numbers of parts.
            node.bytes(2, draft.new_name());
        }
        node.bytes(3, name).bytes(4, operator).bytes(7, if ML_OPERATORS.contains(&operator) { ML } else { "" });
        for (key, value) in attributes {
            node.bytes(5, value.encode(key));
        }
        draft.graph.bytes(1, node);
        Tensor { graph: self, id }
    }

    pub(super) fn scalar(&self, value: f64) -> Tensor<'_> {
        let known = self.0.borrow().scalars.get(&value.to_bits()).copied();
        let id = known.unwrap_or_else(|| self.doubles(&[], &[value]).id);
        self.0.borrow_mut().scalars.insert(value.to_bits(), id);
        Tensor { graph: self, id }
    }

    pub(super) fn doubles(&self, shape: &[usize], values: &[f64]) -> Tensor<'_> {
        self.numbers(Type::Double, shape, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub(super) fn integers(&self, values: &[usize]) -> Tensor<'_> {
        let raw = values.iter().flat_map(|&value| (value as u64).to_le_bytes()).collect();
        self.numbers(Type::Integer, &[values.len()], raw)
    }

    pub(super) fn texts(&self, values: &[String]) -> Tensor<'_> {
        let mut cells = Message::default();
        for value in values {
            cells.bytes(6, value);
        }
        self.constant(Type::Text, &[values.len()], &mut cells)
    }

    fn numbers(&self, kind: Type, shape: &[usize], raw: Vec<u8>) -> Tensor<'_> {
        self.constant(kind, shape, Message::default().bytes(9, raw))
    }

    fn constant(&self, kind: Type, shape: &[usize], cells: &mut Message) -> Tensor<'_> {
        let mut draft = self.0.borrow_mut();
        for &size in shape {
            cells.number(1, size as u64);
        }
        cells.number(2, kind as u64).bytes(8, draft.new_name());
        draft.graph.bytes(5, cells);
        Tensor { graph: self, id: draft.names.len() - 1 }
    }

    /// Refuses before this many more bytes are gathered.
    pub(super) fn check_room(&self, more: u64) -> Result<()> {
        ensure!(
            self.0.borrow().graph.len() as u64 + more <= LARGEST_FILE,
            "The ONNX file would be larger than {}. Train a smaller model, such as one with fewer or shallower trees.",
            bytes(LARGEST_FILE)
        );
        Ok(())
    }

    pub(super) fn finish(self, learner: &str) -> Result<Vec<u8>> {
        self.check_room(0)?;
        let Draft { mut model, mut graph, .. } = self.0.into_inner();
        model.number(1, IR_VERSION).bytes(2, "Kindling").bytes(3, env!("CARGO_PKG_VERSION"));
        for (domain, version) in OPERATOR_SETS {
            model.bytes(8, Message::default().bytes(1, domain).number(2, version));
        }
        model.bytes(7, graph.bytes(2, learner));
        Ok(model.into_bytes())
    }
}

impl Draft {
    fn new_name(&mut self) -> &str {
        let (id, mut name) = (self.names.len(), format!("_{}", self.names.len()));
        while self.inputs.contains(&name) {
            name.push('_');
        }
        self.names.push(name);
        &self.names[id]
    }
}

impl Attribute<'_> {
    fn encode(&self, name: &str) -> Message {
        let mut message = Message::default();
        let (message_so_far, kind) = match *self {
            Self::Float(value) => (message.float(2, value), 1),
            Self::Integer(value) => (message.number(3, value as u64), 2),
            Self::Text(value) => (message.bytes(4, value), 3),
            Self::Floats(values) => {
                (message.bytes(7, values.iter().flat_map(|v| v.to_le_bytes()).collect::<Vec<_>>()), 6)
            }
            Self::Integers(values) => (message.packed(8, values), 7),
            Self::Texts(values) => (values.iter().fold(&mut message, |message, value| message.bytes(9, value)), 8),
        };
        message_so_far.bytes(1, name).number(20, kind);
        message
    }
}

/// A tensor with any number of rows.
fn declaration(name: &str, kind: Type, width: Option<usize>) -> Message {
    let (mut shape, mut declaration) = (Message::default(), Message::default());
    shape.bytes(1, Message::default().bytes(2, "N"));
    if let Some(width) = width {
        shape.bytes(1, Message::default().number(1, width as u64));
    }
    let mut tensor = Message::default();
    tensor.number(1, kind as u64).bytes(2, shape);
    declaration.bytes(1, name).bytes(2, Message::default().bytes(1, tensor));
    declaration
}
