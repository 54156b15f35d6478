//! Learners that are made of other learners.

mod one_vs_rest;
mod stack;
mod weights;

use kindling_recipe::learners::Learner;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::{Catalogue, Part, Result, ensure};

pub(crate) use one_vs_rest::OneVsRest;
pub(crate) use stack::Stack;
pub use stack::StackMember;
pub use weights::best_weights;

use crate::{DataSize, Dataset, Fitted};

/// Each level multiplies the work by about its number of fits.
const MAX_NESTING: usize = 2;

/// Refuses parts that, inside one more ensemble, would nest too deep.
fn check_nesting(parts: &[Part], depth: usize) -> Result<()> {
    ensure!(
        depth <= MAX_NESTING,
        "Stacks and one-vs-rest models can be put inside each other only {MAX_NESTING} deep. List the inner models \
         in the outer one instead."
    );
    parts.iter().try_for_each(|part| match Learner::from_part(part)? {
        Learner::Stack(settings) => check_nesting(&settings.members, depth + 1),
        Learner::OneVsRest(settings) => check_nesting(&[settings.base], depth + 1),
        _ => Ok(()),
    })
}

/// A part that cannot be read needs none: fitting refuses it.
fn memory_of(part: &Part, size: DataSize) -> u64 {
    Learner::from_part(part).map_or(0, |learner| Fitted::memory(&learner, size))
}

/// Runs fits one after another on one progress bar.
struct FitSequence<'a> {
    done: f64,
    total: f64,
    watch: Watcher<'a>,
}

impl FitSequence<'_> {
    /// `work` is this fit's part of the total. The fits' learning curves are not passed on: they would overlap.
    fn fit(&mut self, learner: &Learner, data: &Dataset, seed: u64, work: f64) -> Result<Fitted> {
        let fitted = Fitted::fit(learner, data, seed, &mut |progress| {
            if let Progress::Share(share) = progress {
                (self.watch)(Progress::Share(((self.done + share * work) / self.total).min(1.0)));
            }
        });
        self.done += work;
        fitted
    }
}
