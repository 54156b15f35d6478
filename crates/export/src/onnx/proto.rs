//! The part of ONNX's schema that Kindling writes. Names and tags are those of `onnx.proto`.

use std::collections::BTreeMap;

use prost::Message;

#[derive(Message)]
pub(super) struct ModelProto {
    #[prost(uint64, tag = 1)]
    pub ir_version: u64,
    #[prost(string, tag = 2)]
    pub producer_name: String,
    #[prost(string, tag = 3)]
    pub producer_version: String,
    #[prost(message, required, tag = 7)]
    pub graph: GraphProto,
    #[prost(message, repeated, tag = 8)]
    pub opset_import: Vec<OperatorSetIdProto>,
    #[prost(btree_map = "string, string", tag = 14)]
    pub metadata_props: BTreeMap<String, String>,
}

#[derive(Message)]
pub(super) struct OperatorSetIdProto {
    #[prost(string, required, tag = 1)]
    pub domain: String,
    #[prost(uint64, tag = 2)]
    pub version: u64,
}

#[derive(Message)]
pub(super) struct GraphProto {
    #[prost(message, repeated, tag = 1)]
    pub node: Vec<NodeProto>,
    #[prost(string, tag = 2)]
    pub name: String,
    #[prost(message, repeated, tag = 5)]
    pub initializer: Vec<TensorProto>,
    #[prost(message, repeated, tag = 11)]
    pub input: Vec<ValueInfoProto>,
    #[prost(message, repeated, tag = 12)]
    pub output: Vec<ValueInfoProto>,
}

#[derive(Message)]
pub(super) struct NodeProto {
    #[prost(string, repeated, tag = 1)]
    pub input: Vec<String>,
    #[prost(string, repeated, tag = 2)]
    pub output: Vec<String>,
    #[prost(string, tag = 3)]
    pub name: String,
    #[prost(string, tag = 4)]
    pub op_type: String,
    #[prost(message, repeated, tag = 5)]
    pub attribute: Vec<AttributeProto>,
    #[prost(string, tag = 7)]
    pub domain: String,
}

#[derive(Message)]
pub(super) struct AttributeProto {
    #[prost(string, tag = 1)]
    pub name: String,
    #[prost(float, optional, tag = 2)]
    pub f: Option<f32>,
    #[prost(uint64, optional, tag = 3)]
    pub i: Option<u64>,
    #[prost(string, optional, tag = 4)]
    pub s: Option<String>,
    #[prost(float, repeated, tag = 7)]
    pub floats: Vec<f32>,
    #[prost(uint32, repeated, tag = 8)]
    pub ints: Vec<u32>,
    #[prost(string, repeated, tag = 9)]
    pub strings: Vec<String>,
    #[prost(uint32, tag = 20)]
    pub r#type: u32,
}

#[derive(Message)]
pub(super) struct TensorProto {
    #[prost(uint64, repeated, packed = "false", tag = 1)]
    pub dims: Vec<u64>,
    #[prost(uint32, tag = 2)]
    pub data_type: u32,
    #[prost(string, repeated, tag = 6)]
    pub string_data: Vec<String>,
    #[prost(string, tag = 8)]
    pub name: String,
    #[prost(bytes = "vec", optional, tag = 9)]
    pub raw_data: Option<Vec<u8>>,
}

#[derive(Message)]
pub(super) struct ValueInfoProto {
    #[prost(string, tag = 1)]
    pub name: String,
    #[prost(message, required, tag = 2)]
    pub r#type: TypeProto,
}

#[derive(Message)]
pub(super) struct TypeProto {
    #[prost(message, required, tag = 1)]
    pub tensor_type: TensorType,
}

#[derive(Message)]
pub(super) struct TensorType {
    #[prost(uint32, tag = 1)]
    pub elem_type: u32,
    #[prost(message, required, tag = 2)]
    pub shape: TensorShapeProto,
}

#[derive(Message)]
pub(super) struct TensorShapeProto {
    #[prost(message, repeated, tag = 1)]
    pub dim: Vec<Dimension>,
}

#[derive(Message)]
pub(super) struct Dimension {
    #[prost(uint64, optional, tag = 1)]
    pub dim_value: Option<u64>,
    #[prost(string, optional, tag = 2)]
    pub dim_param: Option<String>,
}
