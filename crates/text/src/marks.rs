use std::ops::Range;

/// Cuts a text into pieces, each with the sum of the weights of the spans that cover it. Spans may overlap.
pub fn mark(text: &str, spans: impl IntoIterator<Item = (Range<usize>, f64)>) -> Vec<(String, f64)> {
    let mut weights = vec![0.0; text.len()];
    for (span, weight) in spans {
        weights.get_mut(span).unwrap_or_default().iter_mut().for_each(|sum| *sum += weight);
    }
    let mut pieces: Vec<(String, f64)> = Vec::new();
    for (place, character) in text.char_indices() {
        match pieces.last_mut() {
            Some((piece, weight)) if *weight == weights[place] => piece.push(character),
            _ => pieces.push((character.into(), weights[place])),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    #[test]
    fn overlapping_spans_add_up() {
        let pieces = super::mark("é not good", [(3..11, -1.0), (7..11, 0.25)]);
        assert_eq!(pieces, [("é ".into(), 0.0), ("not ".into(), -1.0), ("good".into(), -0.75)]);
    }
}
