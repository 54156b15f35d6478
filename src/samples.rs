//! The samples on the home screen. scripts/site/samples writes their files and their list.

use kindling_recipe::{Recipe, Result};
use serde::Deserialize;

use crate::browser::{blob_json, fetch_blob};

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Sample {
    pub title: String,
    pub question: String,
    /// The project's name.
    pub name: String,
    pub credit: String,
    /// A picture beside the data file, as is the recipe's `data`.
    pub picture: String,
    pub recipe: Recipe,
}

pub async fn list() -> Result<Vec<Sample>> {
    blob_json(&fetch_blob("samples/samples.json").await?).await
}
