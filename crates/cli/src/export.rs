//! `kindling export`: a model, or a recipe, for another program.

use std::path::PathBuf;

use kindling::bindings::write_file;
use kindling::{ExportFormat as Format, Result};

use crate::files;
use crate::flags::choice;
use crate::output::print;
use crate::recipe_file::RecipeFile;

#[derive(clap::Args)]
pub struct Arguments {
    /// A .kindling file or the folder of a run; or a recipe, which is run first
    model: PathBuf,
    /// An ONNX model, or a script that repeats the run on Spark
    #[arg(long, value_name = "FORMAT", value_parser = choice(Format::ALL, Format::key))]
    to: Format,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(Arguments { model, to, out }: Arguments) -> Result<()> {
    let path = files::model_at(model);
    let given = files::read(&path)?;
    let exported = match RecipeFile::recognises(&given) {
        true => RecipeFile::parse(&path, &given)?.read()?.export(to)?,
        false => files::open_model(&path, &given)?.export(to)?,
    };
    match out {
        Some(path) => write_file(&path, |out| out.write_all(&exported)),
        None => print(|out| out.write_all(&exported)),
    }
}
