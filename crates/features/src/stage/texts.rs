//! Operations that read free text.

use kindling_recipe::read::ColumnType;
use kindling_table::Column;
use kindling_text::terms::Vectorizer;
use kindling_text::without_html;

pub(super) fn remove_html(column: &Column) -> Column {
    let texts: Vec<_> = (0..column.len()).map(|row| column.text(row).map(|text| without_html(&text))).collect();
    Column::from_texts("", ColumnType::Text, texts.iter().map(Option::as_deref))
}

/// `weights` has `width` for each term.
pub(super) fn project(column: &Column, vectorizer: &Vectorizer, weights: &[f32], width: usize) -> Vec<Column> {
    let cells = vectorizer.transform((0..column.len()).map(|row| column.text(row).unwrap_or_default()));
    let mut sums = vec![0.0; column.len() * width];
    for (sums, ends) in sums.chunks_mut(width).zip(cells.starts.windows(2)) {
        for cell in ends[0] as usize..ends[1] as usize {
            let (weights, value) = (&weights[cells.columns[cell] as usize * width..], cells.values[cell]);
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += f64::from(value * weight));
        }
    }
    super::rows::into_columns(&sums, width)
}
