//! From a row's cells to the probability of each class, or the number.

use kindling_learn::view::{DenseLayer, InputTerm, InputTerms, LearnerView};
use kindling_learn::{ColumnKind, Fitted, LinkFunction};
use kindling_recipe::Result;
use kindling_recipe::learners::Activation;

use super::graph::Type;
use super::steps::as_cells;
use super::tensor::Tensor;
use super::{bayes, trees};

pub(super) fn predict<'g>(cells: Tensor<'g>, fitted: &Fitted, kinds: &[ColumnKind]) -> Result<Tensor<'g>> {
    cells.graph.check_room(0)?;
    let linked = |scores: Tensor<'g>, link| if link == LinkFunction::Softmax { scores.softmax() } else { scores };
    Ok(match fitted.view(kinds) {
        LearnerView::Constant(answer) => cells.repeat(answer),
        LearnerView::Network { terms, layers, activation, link } => {
            linked(network(cells, &terms, &layers, activation), link)
        }
        LearnerView::Trees { trees, base, scale, link } => {
            let scores = linked(trees::sums(cells, kinds.len(), trees, base.len())? * scale + base, link);
            if link == LinkFunction::Identity && base.len() > 1 { scores / scores.sum() } else { scores }
        }
        LearnerView::Bayes { priors, columns } => bayes::scores(cells, priors, columns).softmax(),
        LearnerView::OneVsRest(models) => {
            let chances = models.iter().map(|model| Ok(predict(cells, model, kinds)?.column(1)));
            // Where every model says no, the classes are equally likely.
            let chances = Tensor::side_by_side(&chances.collect::<Result<Vec<_>>>()?) + 1e-100;
            chances / chances.sum()
        }
        LearnerView::Average(members) => {
            let mut total = cells.graph.scalar(0.0);
            for member in members.iter().filter(|member| member.weight > 0.0) {
                total = total + predict(cells, &member.fitted, kinds)? * member.weight;
            }
            total
        }
        LearnerView::Stacked { members, meta, origin, unit } => {
            let outputs = members.iter().map(|member| predict(cells, &member.fitted, kinds));
            let outputs = Tensor::side_by_side(&outputs.collect::<Result<Vec<_>>>()?);
            let kinds = vec![ColumnKind::Number; members.len() * meta.outputs()];
            predict(as_cells((outputs - origin) / unit), meta, &kinds)?
        }
    })
}

fn network<'g>(cells: Tensor<'g>, inputs: &InputTerms, layers: &[DenseLayer], activation: Activation) -> Tensor<'g> {
    let curve = match activation {
        Activation::Relu => "Relu",
        Activation::Tanh => "Tanh",
        Activation::Sigmoid => "Sigmoid",
    };
    let DenseLayer { weights, biases } = &layers[0];
    let first =
        if weights.is_empty() { cells.repeat(&biases[..]) } else { terms(cells, inputs).weighed(weights, biases) };
    layers[1..].iter().fold(first, |sums, layer| sums.then(curve).weighed(&layer.weights, &layer.biases))
}

/// A column for each term, of which there is at least one. Those of one kind are worked out together.
pub(super) fn terms<'g>(cells: Tensor<'g>, InputTerms { terms, largest }: &InputTerms) -> Tensor<'g> {
    let [mut numbers, mut levels, mut gaps] = [(); 3].map(|()| Vec::new());
    let [mut origins, mut factors, mut means, mut codes] = [(); 4].map(|()| Vec::new());
    for (place, &(_, term)) in terms.iter().enumerate() {
        match term {
            InputTerm::Number { origin, factor, mean } => {
                numbers.push(place);
                origins.push(origin);
                factors.push(factor);
                means.push(mean);
            }
            InputTerm::Level(code) => {
                levels.push(place);
                codes.push(f64::from(code));
            }
            InputTerm::Missing => gaps.push(place),
        }
    }
    let read = |places: &[usize]| {
        (!places.is_empty()).then(|| cells.columns(&places.iter().map(|&place| terms[place].0).collect::<Vec<_>>()))
    };
    let blocks = [
        read(&numbers)
            .map(|cells| ((cells.filled(&means[..]) - &origins[..]) * &factors[..]).clamp(-largest, *largest)),
        read(&levels).map(|cells| cells.equals(&codes[..]).cast(Type::Double)),
        read(&gaps).map(|cells| cells.is_missing().cast(Type::Double)),
    ];
    let mut order = vec![0; terms.len()];
    [numbers, levels, gaps].concat().into_iter().enumerate().for_each(|(made, place)| order[place] = made);
    Tensor::side_by_side(&blocks.into_iter().flatten().collect::<Vec<_>>()).columns(&order)
}
