//! An ONNX file in the making.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use kindling_recipe::words::{bytes, quoted};
use kindling_recipe::{Result, ensure};
use kindling_table::Rules;
use prost::Message;

use super::proto::{
    AttributeProto, Dimension, ModelProto, NodeProto, OperatorSetIdProto, TensorProto, TensorShapeProto, TensorType,
    TypeProto, ValueInfoProto,
};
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
    model: ModelProto,
    /// Of the nodes and constants so far.
    bytes: u64,
    /// By a tensor's id.
    names: Vec<String>,
    inputs: HashSet<String>,
    /// The ids of single numbers, by their bits.
    scalars: HashMap<u64, usize>,
    rules: Rules,
}

impl Graph {
    /// For a model that reads cells by these rules.
    pub(super) fn new(rules: Rules) -> Self {
        Self(RefCell::new(Draft { rules, ..Draft::default() }))
    }

    pub(super) fn rules(&self) -> Rules {
        self.0.borrow().rules
    }

    /// A column. Every input must be declared before any other tensor is made, so that none takes its name.
    pub(super) fn input(&self, name: &str, kind: Type) -> Tensor<'_> {
        let mut draft = self.0.borrow_mut();
        draft.model.graph.input.push(declaration(name, kind, Some(1)));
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
        let (input, output) = (vec![draft.names[tensor.id].clone()], vec![name.into()]);
        draft.push(NodeProto { input, output, op_type: "Identity".into(), ..Default::default() });
        draft.model.graph.output.push(declaration(name, kind, width));
        Ok(())
    }

    /// An entry of the file's metadata.
    pub(super) fn note(&self, key: &str, value: &str) {
        self.0.borrow_mut().model.metadata_props.insert(key.into(), value.into());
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
        let draft = &mut *self.0.borrow_mut();
        let id = draft.names.len();
        // `StringSplit` must also give the numbers of parts.
        let outputs = if operator == "StringSplit" { 2 } else { 1 };
        let node = NodeProto {
            input: inputs.iter().map(|input| draft.names[input.id].clone()).collect(),
            output: (0..outputs).map(|_| draft.new_name()).collect(),
            name: name.into(),
            op_type: operator.into(),
            attribute: attributes.iter().map(|(key, value)| value.named(key)).collect(),
            domain: if ML_OPERATORS.contains(&operator) { ML } else { "" }.into(),
        };
        draft.push(node);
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
        self.constant(Type::Text, &[values.len()], values.to_vec(), None)
    }

    fn numbers(&self, kind: Type, shape: &[usize], raw: Vec<u8>) -> Tensor<'_> {
        self.constant(kind, shape, Vec::new(), Some(raw))
    }

    fn constant(&self, kind: Type, shape: &[usize], string_data: Vec<String>, raw_data: Option<Vec<u8>>) -> Tensor<'_> {
        let mut draft = self.0.borrow_mut();
        let dims = shape.iter().map(|&size| size as u64).collect();
        let tensor = TensorProto { dims, data_type: kind as u32, string_data, name: draft.new_name(), raw_data };
        draft.bytes += tensor.encoded_len() as u64;
        draft.model.graph.initializer.push(tensor);
        Tensor { graph: self, id: draft.names.len() - 1 }
    }

    /// Refuses before this many more bytes are gathered.
    pub(super) fn check_room(&self, more: u64) -> Result<()> {
        ensure!(
            self.0.borrow().bytes + more <= LARGEST_FILE,
            "The ONNX file would be larger than {}. Train a smaller model, such as one with fewer or shallower trees.",
            bytes(LARGEST_FILE)
        );
        Ok(())
    }

    pub(super) fn finish(self, learner: &str) -> Result<Vec<u8>> {
        self.check_room(0)?;
        let mut model = self.0.into_inner().model;
        (model.ir_version, model.graph.name) = (IR_VERSION, learner.into());
        (model.producer_name, model.producer_version) = ("Kindling".into(), env!("CARGO_PKG_VERSION").into());
        model.opset_import =
            OPERATOR_SETS.map(|(domain, version)| OperatorSetIdProto { domain: domain.into(), version }).into();
        Ok(model.encode_to_vec())
    }
}

impl Draft {
    fn push(&mut self, node: NodeProto) {
        self.bytes += node.encoded_len() as u64;
        self.model.graph.node.push(node);
    }

    fn new_name(&mut self) -> String {
        let mut name = format!("_{}", self.names.len());
        while self.inputs.contains(&name) {
            name.push('_');
        }
        self.names.push(name.clone());
        name
    }
}

impl Attribute<'_> {
    fn named(&self, name: &str) -> AttributeProto {
        let mut proto = AttributeProto { name: name.into(), ..Default::default() };
        match *self {
            Self::Float(value) => (proto.r#type, proto.f) = (1, Some(value)),
            Self::Integer(value) => (proto.r#type, proto.i) = (2, Some(value as u64)),
            Self::Text(value) => (proto.r#type, proto.s) = (3, Some(value.into())),
            Self::Floats(values) => (proto.r#type, proto.floats) = (6, values.to_vec()),
            Self::Integers(values) => (proto.r#type, proto.ints) = (7, values.to_vec()),
            Self::Texts(values) => {
                (proto.r#type, proto.strings) = (8, values.iter().map(|&text| text.into()).collect())
            }
        }
        proto
    }
}

/// A tensor with any number of rows.
fn declaration(name: &str, kind: Type, width: Option<usize>) -> ValueInfoProto {
    let mut dim = vec![Dimension { dim_value: None, dim_param: Some("N".into()) }];
    dim.extend(width.map(|width| Dimension { dim_value: Some(width as u64), dim_param: None }));
    let tensor_type = TensorType { elem_type: kind as u32, shape: TensorShapeProto { dim } };
    ValueInfoProto { name: name.into(), r#type: TypeProto { tensor_type } }
}
