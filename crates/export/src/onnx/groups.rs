//! Puts points into groups: k-means, bisecting k-means and Gaussian mixtures.

use kindling_learn::cluster::{Centroids, Clustering};
use kindling_learn::view::{ClusteringView, Gaussian};
use kindling_recipe::Result;

use super::graph::Type;
use super::name_classes;
use super::tensor::Tensor;

pub(super) fn assign(
    points: Tensor,
    clustering: &Clustering,
    cosine: bool,
    names: &[String],
    places: &[u32],
) -> Result<()> {
    let (graph, centroids) = (points.graph, clustering.centroids());
    let points = if cosine { unit_length(points) } else { points };
    let numbers: Vec<f64> = places.iter().copied().map(f64::from).collect();
    let place = |found| Tensor::pick(found, graph.doubles(&[places.len()], &numbers));
    let found = match clustering.view() {
        ClusteringView::Nearest => nearest(points, centroids),
        ClusteringView::Splits(splits) => {
            (1..).zip(splits).fold(points.repeat(&[0.0][..]), |found, (new, (group, centroids))| {
                let leaves = found.equals(f64::from(group)).with("And", nearest(points, centroids).equals(1.0));
                leaves.choose(f64::from(new), found)
            })
        }
        ClusteringView::Mixture(gaussians) => {
            let mut gaussians: Vec<_> = places.iter().zip(gaussians).collect();
            gaussians.sort_by_key(|&(place, _)| place);
            let scores: Vec<Tensor> = gaussians.iter().map(|(_, gaussian)| log_density(points, gaussian)).collect();
            let scores = Tensor::side_by_side(&scores);
            return name_classes(scores.place_of_largest(), Some(scores.softmax()), names);
        }
    };
    name_classes(place(found), None, names)?;

    let own_centre = found.with("Squeeze", graph.integers(&[1])).pick(points.matrix(centroids.iter()));
    let square = squared_length(points - own_centre);
    let distance = if cosine { square / 2.0 } else { square.then("Sqrt") };
    graph.output("distance", distance.cast(Type::Float), Type::Float, None)
}

/// The point's own squared length is the same for all centroids, and so is left out.
fn nearest<'g>(points: Tensor<'g>, centroids: &Centroids) -> Tensor<'g> {
    let half_square = |centre: &[f32]| centre.iter().map(|&at| f64::from(at) * f64::from(at) / 2.0).sum();
    let half_squares: Vec<f64> = centroids.iter().map(half_square).collect();
    (points.along(centroids.iter()) - &half_squares[..]).place_of_largest()
}

fn log_density<'g>(points: Tensor<'g>, Gaussian { log_peak, whitener, offset }: &Gaussian) -> Tensor<'g> {
    let is_diagonal = whitener.len() == offset.len();
    let whitened = if is_diagonal { points * &whitener[..] + &offset[..] } else { points.weighed(whitener, offset) };
    squared_length(whitened) * -0.5 + *log_peak
}

fn unit_length(points: Tensor) -> Tensor {
    let length = squared_length(points).then("Sqrt");
    points / length.above(0.0).choose(length, 1.0)
}

fn squared_length(points: Tensor) -> Tensor {
    (points * points).sum()
}
