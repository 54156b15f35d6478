//! What was found in one text, as a row of a table.

use std::collections::HashSet;

use kindling_annotate::{Document, Entity, EntityKind, PosTag, Token};
use kindling_features::Rewrite;
use kindling_recipe::read::ColumnType::{self, Category, Number, Text};

pub(super) const COLUMNS: &[(&str, ColumnType)] = &[
    ("sentiment", Category),
    ("sentiment_score", Number),
    ("sentences", Number),
    ("words", Number),
    ("misspelt", Number),
    ("people", Text),
    ("places", Text),
    ("organisations", Text),
    ("dates", Text),
    ("money", Text),
    ("lemmas", Text),
    ("corrected", Text),
];

pub(super) fn is_word(token: &Token) -> bool {
    !matches!(token.tag, PosTag::Punctuation | PosTag::Symbol)
}

/// Its value or, for a name, its words.
pub(super) fn name_of<'a>(entity: &'a Entity, document: &Document<'a>) -> &'a str {
    if entity.value.is_empty() { document.quote(&entity.tokens) } else { &entity.value }
}

pub(super) fn rounded(score: f32) -> String {
    ((score * 1000.0).round() / 1000.0 + 0.0).to_string()
}

/// In the order of [`COLUMNS`].
pub(super) fn cells(document: &Document) -> [String; COLUMNS.len()] {
    let listed = |kind: EntityKind| {
        let (mut seen, of_kind) = (HashSet::new(), document.entities.iter().filter(|entity| entity.kind == kind));
        of_kind.map(|entity| name_of(entity, document)).filter(|name| seen.insert(*name)).collect::<Vec<_>>().join("; ")
    };
    [
        document.sentiment().label().into(),
        rounded(document.score()),
        document.sentences.len().to_string(),
        document.tokens.iter().filter(|token| is_word(token)).count().to_string(),
        document.tokens.iter().filter(|token| token.is_misspelt).count().to_string(),
        listed(EntityKind::Person),
        listed(EntityKind::Place),
        listed(EntityKind::Organisation),
        listed(EntityKind::Date),
        listed(EntityKind::Money),
        Rewrite { lemmas: true, ..Rewrite::default() }.of(document, |_, _| {}),
        Rewrite { corrects: true, ..Rewrite::default() }.of(document, |_, _| {}),
    ]
}
