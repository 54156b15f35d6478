//! The warning for text that is not English.

use kindling_annotate::DateContext;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::steps::Step;
use kindling_recipe::words::{count, percent, quoted};
use kindling_recipe::{Catalogue, Language, Recipe};
use kindling_table::{Column, Table};
use kindling_text::languages;

use crate::cells::{every_row, sample};

const SAMPLE_ROWS: usize = 200;
const SAMPLE_BYTES: usize = 2000;
/// Among many texts, a few in slang or in code always look foreign.
const RAREST_SHARE: f64 = 0.02;

/// `rows` are some of the `foreign` texts among so many. `effect` is a sentence.
pub fn warning(column: &Column, rows: &[usize], [foreign, texts]: [usize; 2], effect: &str) -> Option<Warning> {
    let share = foreign as f64 / texts.max(1) as f64;
    let first = rows.first().filter(|_| share >= RAREST_SHARE)?;
    let told = languages(Language::Automatic, rows.iter().filter_map(|&row| column.text(row)));
    let language = told.into_iter().find(|&language| language != Language::English);
    let guess = language.map(|language| format!(" It may be {}.", language.label())).unwrap_or_default();
    let (name, example) = (quoted(column.name()), count(first + 1));
    let (title, which) = match foreign == texts {
        true => ("This is not English.", format!("The text of {name} does not look like English")),
        false => (
            "Some of it is not English.",
            format!("Of the texts in {name}, {} do not look like English, as in row {example}", percent(share)),
        ),
    };
    let message = format!("{which}.{guess} {effect}");
    Some(Warning::new("not_english", title, message))
}

/// For a column that is rewritten, judged from a sample.
pub fn warning_for_column(column: &Column) -> Option<Warning> {
    let (mut annotator, mut foreign, mut texts) = (super::annotator().ok()?, Vec::new(), 0);
    for row in sample(&every_row(column.len()), SAMPLE_ROWS).iter().map(|&row| row as usize) {
        let Some(text) = column.text(row) else { continue };
        texts += 1;
        if annotator.read(&text[..text.floor_char_boundary(SAMPLE_BYTES)], DateContext::default()).is_foreign {
            foreign.push(row);
        }
    }
    let effect = "Lemmas, parts of speech and spelling are known for English only, so such text is left as it is.";
    warning(column, &foreign, [foreign.len(), texts], effect)
}

/// For the first column that is not English, of those that a recipe's steps rewrite.
pub fn warning_for_steps(recipe: &Recipe, table: &Table) -> Option<Warning> {
    let is_rewritten = |column: &&Column| {
        let is_default = column.kind() == ColumnType::Text && !recipe.ignore.iter().any(|name| name == column.name());
        recipe.features.iter().any(|part| {
            let is_chosen =
                part.columns.iter().any(|name| name == column.name()) || (part.columns.is_empty() && is_default);
            is_chosen
                && matches!(
                    Step::from_part(part),
                    Ok(Step::CorrectSpelling(_) | Step::Lemmatize(_) | Step::PartsOfSpeech(_))
                )
        })
    };
    table.columns().iter().filter(is_rewritten).find_map(warning_for_column)
}
