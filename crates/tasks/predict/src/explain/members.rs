//! The members of an ensemble or a stack, side by side.

use kindling_recipe::Result;
use kindling_recipe::report::{Bars, Block, Figure, Heading, Scale, TextRow, TextTable};
use kindling_recipe::words::count;

use super::mistakes::spoken;
use super::{Explainer, Permutation};

const ROWS: usize = 12;

pub(super) fn blocks(explainer: &Explainer) -> Result<Vec<Block>> {
    let Some(first) = explainer.folds.first().filter(|fold| !fold.fitted.members().is_empty()) else {
        return Ok(Vec::new());
    };
    let places = explainer.sample(ROWS);
    let probe = explainer.probe(&places)?;
    let (mut weights, mut members) = (Vec::new(), Vec::new());
    for (place, member) in first.fitted.members().iter().enumerate() {
        let weight = explainer.folds.iter().map(|fold| fold.fitted.members()[place].weight).sum::<f64>();
        weights.push((member.fitted.label().to_owned(), weight / explainer.folds.len() as f64));
        members.push(probe.predict_by(|whole| &whole.members()[place].fitted, Permutation::default())?);
    }

    let (scored, together) = (&explainer.problem.scored, probe.predict(Permutation::default())?);
    let answers = scored.answers.take(&places);
    let row = |(turn, &place): (usize, &u32)| {
        let known = [count(scored.rows[place as usize] as usize + 1), spoken(&answers, together.view(), turn).1];
        let said = members.iter().chain([&together]).map(|member| spoken(&answers, member.view(), turn).2);
        TextRow::from(known.into_iter().chain(said).collect::<Vec<_>>())
    };
    let names = ["Actual"].into_iter().chain(weights.iter().map(|(name, _)| &**name)).chain(["Together"]);
    let answer = |name| Heading { numeric: answers.classes().is_none(), ..Heading::text(name) };
    let headings = [Heading::number("Row", "Its number in the table.")].into_iter().chain(names.map(answer)).collect();
    let table = Figure::Table(TextTable { headings, rows: places.iter().enumerate().map(row).collect() });
    let bars = Figure::Bars(Bars { bars: weights, scale: Scale::Share });
    Ok(vec![
        Block::new("The members' weights", "How much say each model has in the combined answer.", bars),
        Block::new("The members side by side", "What each model says of some rows that it had not seen.", table).wide(),
    ])
}
