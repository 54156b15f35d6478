//! `kindling export`: a model, or a recipe, for another program.

use std::path::PathBuf;

use kindling_engine::{Model, Plan, export};
use kindling_recipe::Result;
use kindling_recipe::export::Format;

use crate::files;
use crate::flags::choice;
use crate::output::print;
use crate::study::RecipeFile;
use crate::threads::drive;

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
        true => from_recipe(&RecipeFile::parse(&path, &given)?, to)?,
        false => export::model(&Model::from_bytes(&given).map_err(|error| error.within(path.display()))?, to)?,
    };
    match out {
        Some(out) => files::write(&out, &exported),
        None => print(|out| out.write_all(&exported)),
    }
}

fn from_recipe(given: &RecipeFile, format: Format) -> Result<Vec<u8>> {
    export::check(format, given.recipe.task)?;
    let (study, _) = given.read()?;
    if !export::needs_model(study.recipe.task) {
        return export::study(&study, format);
    }
    let model = drive(Plan::new(&study)?, &study, None)?.0.model;
    export::model(&Model::from_bytes(&model.unwrap_or_default())?, format)
}
