//! Jobs and their results as bytes, since workers share no memory.

use kindling_numeric::packed;
use kindling_recipe::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A message inside another, which is passed on unread.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Encoded(#[serde(with = "packed")] pub Vec<u8>);

pub fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(message, &mut bytes).map_err(garbled)?;
    Ok(bytes)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    ciborium::from_reader(bytes).map_err(garbled)
}

fn garbled(error: impl std::fmt::Display) -> Error {
    Error::new(format!("A part of the work could not be passed between workers ({error}). Train again."))
}
