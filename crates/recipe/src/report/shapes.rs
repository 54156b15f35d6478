//! Figures of many things and how they relate: maps, networks, flows and marked text.

use base64::Engine;
use serde::{Deserialize, Serialize};

/// Little-endian `f32`s in base64, which passes through JSON many times faster than a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Floats(String);

impl FromIterator<f32> for Floats {
    fn from_iter<I: IntoIterator<Item = f32>>(numbers: I) -> Self {
        let bytes: Vec<u8> = numbers.into_iter().flat_map(f32::to_le_bytes).collect();
        Self(base64::prelude::BASE64_STANDARD.encode(bytes))
    }
}

impl Floats {
    pub fn to_vec(&self) -> Vec<f32> {
        let bytes = base64::prelude::BASE64_STANDARD.decode(&self.0).unwrap_or_default();
        bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
    }
}

/// Up to some hundred thousand points, to zoom into and to hover over.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Map {
    /// The names of the axes, or nothing where they have no meaning.
    pub axes: [String; 2],
    pub x: Floats,
    pub y: Floats,
    pub colours: Option<Colours>,
    /// For each point its row of the run's table, from 0, to show on hover. Or nothing.
    pub rows: Floats,
    /// For each point its name, or nothing. Where names would overlap, the earlier is drawn.
    pub names: Vec<String>,
    pub landmarks: Vec<Landmark>,
    /// The part to show at first, as left, bottom, right and top. `None` is all of it.
    pub view: Option<[f32; 4]>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Colours {
    pub label: String,
    /// With groups, a value is a place among them; without, a number on a colour scale. NaN is grey.
    pub groups: Vec<String>,
    pub values: Floats,
}

/// A large, named point, such as a group's centre.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Landmark {
    pub name: String,
    /// Whose colour it takes.
    pub group: Option<u32>,
    /// Where it has been, ending with where it is.
    pub trail: Vec<[f32; 2]>,
}

/// A network that is laid out already, to zoom into and to search.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    /// Their first measure is their community, as a place among `communities`.
    pub nodes: GraphLayer,
    pub communities: GraphLayer,
    pub starts_from_communities: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphLayer {
    pub names: Vec<String>,
    pub x: Floats,
    pub y: Floats,
    /// In the unit of `x` and `y`. Without them, a measure sets the sizes.
    pub radii: Floats,
    /// What to size and colour by.
    pub measures: Vec<Colours>,
    /// Two places among the names for each link.
    pub links: Floats,
    pub directed: bool,
    /// For each link its width, from 0 to 1, and its words. Or nothing.
    pub widths: Floats,
    pub words: Vec<String>,
}

/// Up to about 60 named things, with arrows between them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub name: String,
    /// In any unit; it sets the size.
    pub weight: f64,
    /// Nodes of one group have one colour.
    pub group: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Link {
    /// Places among the nodes.
    pub from: u32,
    pub to: u32,
    /// In any unit; it sets the width.
    pub weight: f64,
    /// Shown on hover: "Confidence 62%, lift 3.1".
    pub detail: String,
}

/// A text in pieces, each with how much it counts: from -1 (against) through 0 (not marked) to 1 (for).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Passage {
    pub title: String,
    pub pieces: Vec<(String, f64)>,
}
