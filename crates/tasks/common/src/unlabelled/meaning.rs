//! From points back to what the person knows: values in their own units, words and pictures.

use std::collections::HashMap;

use kindling_features::Pipeline;
use kindling_features::picture::shade;
use kindling_recipe::model::ImageInputs;
use kindling_recipe::read::ColumnType;

use super::PointEncoder;

/// A text that gives more numbers than this has been turned into words or a vector.
const FEW_PER_TEXT: usize = 10;

impl PointEncoder {
    pub fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    /// If the features include the pixels of a picture.
    pub fn picture(&self) -> Option<&ImageInputs> {
        self.picture.as_ref()
    }

    /// For each of the pipeline's features, the value that a point has in the column's own units.
    pub fn values(&self, point: &[f32]) -> Vec<f64> {
        let cells = self.space.restore(point).into_iter().zip(self.pipeline.features());
        cells.map(|(cell, feature)| feature.value(cell)).collect()
    }

    /// Each pixel's place among the pipeline's features.
    pub fn pixel_features(&self) -> Vec<usize> {
        let places: HashMap<&str, usize> = self.pipeline.features().iter().map(|f| f.name()).zip(0..).collect();
        let names = self.picture.iter().flat_map(|picture| &picture.columns);
        names.map(|name| places.get(name.as_str()).copied().unwrap_or(0)).collect()
    }

    /// The picture that these values of the features make.
    pub fn draw(&self, values: &[f64]) -> Vec<u8> {
        let Some(picture) = &self.picture else { return Vec::new() };
        self.pixel_features().into_iter().map(|feature| shade(picture, values[feature])).collect()
    }
}

/// For each feature that is one of the many numbers of a text, that text's place among the inputs.
pub fn texts_of(pipeline: &Pipeline) -> Vec<Option<usize>> {
    let text_of = |from: Vec<usize>| from.into_iter().find(|&at| pipeline.inputs()[at].kind == ColumnType::Text);
    let texts: Vec<Option<usize>> = pipeline.origins().into_iter().map(text_of).collect();
    let mut numbers = vec![0; pipeline.inputs().len()];
    texts.iter().flatten().for_each(|&text| numbers[text] += 1);
    texts.into_iter().map(|text| text.filter(|&text| numbers[text] > FEW_PER_TEXT)).collect()
}
