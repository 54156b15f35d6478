//! Forms for a recipe. Their fields come from the settings' declarations, so a new learner needs no change here.

mod column_ticks;
mod field;
mod part;
mod spelling;

pub use column_ticks::ColumnTicks;
pub use field::{Names, SettingField};
pub use part::{AddPart, PartFields, Parts};
pub use spelling::spell;
