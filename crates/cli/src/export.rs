//! `kindling export`: a model, or a recipe, for another program.

use std::fs;
use std::path::{Path, PathBuf};

use kindling_engine::{Model, Plan, export};
use kindling_recipe::Result;
use kindling_recipe::export::Format;

use crate::input::{cannot_open, choice};
use crate::output::print;
use crate::run::{cannot_write, drive, read_study};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kindling export out/model.kindling --to onnx --out model.onnx
  kindling export out/model.kindling --to pyspark --out train.py
  spark-submit train.py all-rows.csv results")]
pub struct Arguments {
    /// A model.kindling, or a recipe, which is run first
    model: PathBuf,
    /// What to write
    #[arg(long, value_name = "FORMAT", value_parser = choice(Format::ALL, Format::key))]
    to: Format,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(Arguments { model: path, to, out }: Arguments) -> Result<()> {
    let given = fs::read(&path).map_err(|error| cannot_open(&path, &error))?;
    let is_recipe = given.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&given).trim_ascii_start().starts_with(b"{");
    let exported = match is_recipe {
        true => from_recipe(&path, to)?,
        false => export::model(&Model::from_bytes(&given).map_err(|error| error.within(path.display()))?, to)?,
    };
    match out {
        Some(out) => fs::write(&out, exported).map_err(|error| cannot_write(&out, &error)),
        None => print(|out| out.write_all(&exported)),
    }
}

fn from_recipe(path: &Path, format: Format) -> Result<Vec<u8>> {
    let (study, _) = read_study(path)?;
    export::check(format, study.recipe.task)?;
    if !export::needs_model(study.recipe.task) {
        return export::study(&study, format);
    }
    let model = drive(Plan::new(&study)?, &study, None)?.0.model;
    export::model(&Model::from_bytes(&model.unwrap_or_default())?, format)
}
