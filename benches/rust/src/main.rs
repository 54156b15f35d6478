//! Times smartcore on MNIST and prints what it measured as JSON: rust-peers FOLDER PEER LIMIT_SECONDS.

use std::error::Error;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use smartcore::cluster::kmeans::{KMeans, KMeansParameters};
use smartcore::decomposition::pca::{PCA, PCAParameters};
use smartcore::ensemble::random_forest_classifier::{RandomForestClassifier, RandomForestClassifierParameters};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linear::logistic_regression::{LogisticRegression, LogisticRegressionParameters};
use smartcore::metrics::accuracy;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let [folder, peer, limit] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: rust-peers FOLDER PEER LIMIT_SECONDS".into());
    };
    let limit = Duration::from_secs(limit.parse()?);
    let scale = if peer == "k_means" { 1.0 } else { 255.0 };
    let ((train, digits), (test, test_digits)) = (mnist(folder, "train", scale)?, mnist(folder, "test", scale)?);
    let (seconds, quality) = match &**peer {
        "forest" => {
            let settings = RandomForestClassifierParameters::default().with_n_trees(50).with_max_depth(30);
            let (seconds, forest) = timed(limit, || RandomForestClassifier::fit(&train, &digits, settings));
            (seconds, accuracy(&test_digits, &forest?.predict(&test)?))
        }
        "logistic" => {
            let settings = LogisticRegressionParameters::default().with_alpha(1.0);
            let (seconds, model) = timed(limit, || LogisticRegression::fit(&train, &digits, settings));
            (seconds, accuracy(&test_digits, &model?.predict(&test)?))
        }
        "k_means" => {
            let fit = |seed| KMeans::fit(&test, KMeansParameters { k: 10, seed: Some(seed), ..Default::default() });
            let (seconds, fits) = timed(limit, || (0..10).map(fit).collect::<Vec<_>>());
            let mut least = f64::MAX;
            for fit in fits {
                let groups: Vec<u32> = fit?.predict(&test)?;
                least = least.min(squares(&test, &groups));
            }
            (seconds, least)
        }
        "pca" => {
            let (seconds, pca) = timed(limit, || PCA::fit(&train, PCAParameters::default().with_n_components(50)));
            let together = vec![0; digits.len()];
            (seconds, squares(&pca?.transform(&train)?, &together) / squares(&train, &together))
        }
        other => return Err(format!("there is no peer {other}").into()),
    };
    println!(r#"{{"seconds": {seconds}, "quality": {quality}}}"#);
    Ok(())
}

fn mnist(folder: &str, part: &str, scale: f32) -> Result<(DenseMatrix<f32>, Vec<u32>)> {
    let (mut rows, mut digits) = (Vec::new(), Vec::new());
    for line in fs::read_to_string(format!("{folder}/mnist-{part}.csv"))?.lines().skip(1) {
        let (pixels, digit) = line.rsplit_once(',').ok_or("a row has one cell")?;
        rows.push(pixels.split(',').map(|pixel| Ok(pixel.parse::<f32>()? / scale)).collect::<Result<Vec<_>>>()?);
        digits.push(digit.parse()?);
    }
    Ok((DenseMatrix::from_2d_vec(&rows)?, digits))
}

/// Ends the program, without a quality, if the work outlasts the limit.
fn timed<T>(limit: Duration, work: impl FnOnce() -> T) -> (f64, T) {
    let (_working, ended) = mpsc::channel::<()>();
    thread::spawn(move || {
        if ended.recv_timeout(limit) == Err(mpsc::RecvTimeoutError::Timeout) {
            println!(r#"{{"seconds": {}}}"#, limit.as_secs());
            process::exit(0);
        }
    });
    let start = Instant::now();
    let done = work();
    (start.elapsed().as_secs_f64(), done)
}

/// The sum of squared distances from each row to the mean of its group, of which there are at most ten.
fn squares(rows: &DenseMatrix<f32>, groups: &[u32]) -> f64 {
    let of_column = |column| {
        let mut totals = [(0.0, 0.0, 0.0); 10];
        for (row, &group) in groups.iter().enumerate() {
            let (value, (count, sum, squares)) = (f64::from(*rows.get((row, column))), &mut totals[group as usize]);
            (*count, *sum, *squares) = (*count + 1.0, *sum + value, *squares + value * value);
        }
        totals.iter().map(|(count, sum, squares)| squares - sum * sum / f64::max(*count, 1.0)).sum::<f64>()
    };
    (0..rows.shape().1).map(of_column).sum()
}
