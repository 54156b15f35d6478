//! Forms for a recipe. Their fields come from the settings' declarations, so a new learner needs no change here.

mod column_ticks;
mod field;
mod part;

pub use column_ticks::ColumnTicks;
pub use field::{Names, SettingField, spell};
pub use part::{AddPart, PartFields, Parts};
