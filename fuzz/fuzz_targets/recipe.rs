//! A recipe is parsed, checked against a table, and exported.
#![no_main]

use kindling::Run;
use kindling_fuzz::{ByteBuf, Case, Donors, Mutator, samples};
use kindling_recipe::Recipe;
use kindling_recipe::export::Format;
use serde::{Deserialize, Serialize};

kindling_fuzz::target!(RecipeFile);

#[derive(Clone, Serialize, Deserialize)]
struct RecipeFile(ByteBuf);

impl Case for RecipeFile {
    fn seeds(donors: &mut Donors) -> Vec<Self> {
        samples::add_settings(donors);
        samples::recipes().iter().map(|recipe| Self(ByteBuf::from(recipe.to_string()))).collect()
    }

    fn mutate(&mut self, mutator: &mut Mutator) {
        mutator.json("recipe", &mut self.0);
    }

    fn run(&self) -> bool {
        let Ok(recipe) = Recipe::from_json(&String::from_utf8_lossy(&self.0)) else { return false };
        assert_eq!(Recipe::from_json(&recipe.to_json()).as_ref(), Ok(&recipe));
        let run = Run::new(&recipe, &samples::table()).unwrap();
        let _ = run.export_without_model(Format::Pyspark);
        run.plan().map(|mut plan| plan.next_jobs()).is_ok()
    }
}
