//! Trains and scores `english.bin`. `scripts/train-english` prepares its inputs.

use std::error::Error;
use std::path::PathBuf;

use kindling_annotate::training::{TrainingData, scores, train};

const USAGE: &str = "usage: train DATA SCOWL VADER_LEXICON CLASSES MODEL_LABELS OUT dev|test";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [data, scowl, vader_lexicon, classes, model_labels, out, part] = &arguments[..] else {
        return Err(USAGE.into());
    };
    let file = train(&TrainingData { data, scowl, vader_lexicon, classes, model_labels })?;
    std::fs::write(out, &file)?;
    println!("{} has {} bytes", out.display(), file.len());
    for (what, score, count) in scores(&file, data, &part.to_string_lossy())? {
        println!("{what}: {score:.3} of {count}");
    }
    Ok(())
}
