use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::MaxAbsScaleSettings;

use super::Draft;
use crate::features::cells::range;
use crate::features::stage::Operation;

pub(super) fn max_abs(draft: &mut Draft, settings: &MaxAbsScaleSettings) -> Result<()> {
    draft.change_each("scaled", settings.keep_originals, |column| {
        let largest = range(column).map(|(low, high)| high.max(-low)).filter(|&largest| largest > 0.0);
        Ok(Some((Operation::Scale(1.0 / largest.unwrap_or(1.0)), ColumnType::Number)))
    })
}
