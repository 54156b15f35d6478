//! Naive Bayes. The columns of one form are worked out together.

use kindling_learn::view::{ColumnLikelihood, InputTerm, InputTerms, Likelihood, MAX_Z_SCORE};

use super::graph::Attribute;
use super::learners::terms;
use super::tensor::Tensor;

/// The logarithm of each class's probability, but for a constant.
pub(super) fn scores<'g>(cells: Tensor<'g>, priors: &[f64], columns: &[ColumnLikelihood]) -> Tensor<'g> {
    let forms = [Likelihood::Multinomial, Likelihood::Bernoulli, Likelihood::Gaussian, Likelihood::ZeroInflated];
    let of_numbers = forms.iter().filter_map(|form| of_numbers(cells, form, priors.len(), columns));
    of_numbers.fold(of_categories(cells, priors, columns), |sum, more| sum + more)
}

/// With the priors.
fn of_categories<'g>(cells: Tensor<'g>, priors: &[f64], columns: &[ColumnLikelihood]) -> Tensor<'g> {
    let (mut levels, mut weights) = (Vec::new(), Vec::new());
    for (column, ColumnLikelihood { form, table }) in columns.iter().enumerate() {
        let Likelihood::Categorical(codes) = form else { continue };
        for (place, &code) in codes.iter().enumerate() {
            levels.push((column, InputTerm::Level(code)));
            weights.extend(table[place..].iter().step_by(codes.len()));
        }
    }
    if levels.is_empty() {
        return cells.repeat(priors);
    }
    terms(cells, &InputTerms { terms: levels, largest: 1.0 }).weighed(&weights, priors)
}

/// `None` if no column has this form. On the way, tensors are rows by columns by classes.
fn of_numbers<'g>(
    cells: Tensor<'g>,
    form: &Likelihood,
    classes: usize,
    columns: &[ColumnLikelihood],
) -> Option<Tensor<'g>> {
    let graph = cells.graph;
    let places: Vec<usize> = (0..columns.len()).filter(|&place| columns[place].form == *form).collect();
    let width = columns[*places.first()?].table.len() / classes;
    let number = |which: usize| {
        let each = places.iter().flat_map(|&place| columns[place].table[which..].iter().step_by(width));
        graph.doubles(&[places.len(), classes], &each.copied().collect::<Vec<_>>())
    };
    let values = cells.columns(&places).with("Unsqueeze", graph.integers(&[2]));
    let bell = |first: usize| {
        let deviations = ((values - number(first + 1)) * number(first + 2)).clamp(-MAX_Z_SCORE, MAX_Z_SCORE);
        number(first) - deviations * deviations / 2.0
    };
    let evidence = match form {
        Likelihood::Multinomial => values.clamp(0.0, f64::INFINITY) * number(0),
        Likelihood::Bernoulli => values.above(0.0).choose(number(1), number(0)),
        Likelihood::ZeroInflated => values.equals(0.0).choose(number(0), bell(1)),
        _ => bell(0),
    };
    let evidence = values.is_missing().choose(0.0, evidence);
    Some(graph.node("ReduceSum", &[evidence, graph.integers(&[1])], &[("keepdims", Attribute::Integer(0))]))
}
