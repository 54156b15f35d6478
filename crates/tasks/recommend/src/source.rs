//! Which columns the task reads.

use kindling_learn::recommend::{CsrMatrix, tf_idf};
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::recommend::{OrderBy, RatingKind, RecommendSettings};
use kindling_recipe::words::quoted;
use kindling_recipe::{Language, Result, bail, ensure};
use kindling_runtime::Study;
use kindling_table::Column;
use kindling_task_common::evaluate::evenly_spaced;
use kindling_task_common::items::{Ids, ItemTable, Items};
use kindling_text::{Corpus, Tokenizer, VocabularyLimits, languages};

use super::suggest::description_column;

const MAX_WORDS: usize = 20_000;

/// The columns that the settings name, checked.
pub(super) struct RecommendSource<'a> {
    pub user: &'a Column,
    pub item: &'a Column,
    pub rating: Option<&'a Column>,
    time: Option<&'a Column>,
    listing: Option<ItemTable<'a>>,
    description: Option<&'a Column>,
}

impl<'a> RecommendSource<'a> {
    pub(super) fn find(study: &'a Study, settings: &RecommendSettings) -> Result<Self> {
        let column = |name: &Option<ColumnName>| name.as_ref().map(|name| study.table.column(&name.0)).transpose();
        let (Some(user), Some(item)) = (column(&settings.user)?, column(&settings.item)?) else {
            bail!("Choose the columns for User (“user”) and Item (“item”): who it was, and what they chose.");
        };
        let (rating, time) = (column(&settings.rating)?, column(&settings.time)?);
        ensure!(user.name() != item.name(), "User and Item are both {}. Choose two columns.", quoted(user.name()));
        if let Some(rating) = rating {
            let name = quoted(rating.name());
            ensure!(
                rating.kind() == ColumnType::Number,
                "{name} does not hold numbers. Choose another Rating, or none."
            );
            ensure!(
                ![user.name(), item.name()].contains(&rating.name()),
                "{name} holds the users or the items. Choose another Rating, or none."
            );
        }
        if let Some(time) = time.filter(|time| !matches!(time.kind(), ColumnType::Number | ColumnType::Date)) {
            bail!("{} holds neither dates nor numbers. Choose another Time, or none.", quoted(time.name()));
        }

        let (mut listing, mut description) = (None, None);
        if let Some(table) = &study.second {
            let some: Vec<u32> = evenly_spaced(item.len(), 2000).map(|row| row as u32).collect();
            let found =
                ItemTable::find(table, [&settings.names_id, &settings.names_label], &Ids::read(&item.take(&some)).0)?;
            description = ItemTable::named(table, &settings.names_description)?.or_else(|| description_column(&found));
            listing = Some(found);
        }
        ensure!(
            settings.order_by != OrderBy::Description || description.is_some(),
            "To recommend by description, choose a table under Names of items, and its Description column."
        );
        ensure!(
            settings.order_by != OrderBy::Rating || has_ratings(settings),
            "To recommend by predicted rating, choose a Rating column that holds ratings."
        );
        Ok(Self { user, item, rating, time, listing, description })
    }

    /// Later rows sort higher. One without a time is taken for early.
    pub(super) fn compare(&self, a: u32, b: u32) -> std::cmp::Ordering {
        let time = |row: u32| self.time.map_or(0.0, |time| time.number(row as usize).max(f64::MIN));
        time(a).total_cmp(&time(b)).then(a.cmp(&b))
    }

    pub(super) fn value(&self, row: u32) -> f64 {
        self.rating.map_or(1.0, |rating| rating.number(row as usize))
    }

    /// With those that only the second table has, if it describes them, and the words of all.
    pub(super) fn items(&self, rated: Ids) -> Result<(Items, Option<CsrMatrix>)> {
        let (Some(listing), Some(description)) = (&self.listing, self.description) else {
            return Ok((Items::new(rated, self.listing.as_ref()), None));
        };
        let listed = Ids::read(listing.id).0;
        let described = listed.iter().zip(listing.cells(description, &listed)).filter(|(_, text)| !text.is_empty());
        let new = described.map(|(id, _)| id).filter(|id| rated.code(id).is_none());
        let ids: Ids = rated.iter().chain(new).map(str::to_owned).collect();

        let texts = listing.cells(description, &ids);
        let languages = languages(Language::Automatic, &texts);
        let tokenizer = Tokenizer::default().without_stop_words(&languages, &[]).stemmed(&languages);
        let limits = VocabularyLimits { min_documents: 2, max_words: MAX_WORDS, ..VocabularyLimits::default() };
        let (corpus, vocabulary) = Corpus::read(&texts, &tokenizer, limits)?;
        Ok((Items::new(ids, Some(listing)), Some(tf_idf(corpus.documents(), vocabulary.len()))))
    }
}

pub(super) fn has_ratings(settings: &RecommendSettings) -> bool {
    settings.rating.is_some() && settings.rating_kind == RatingKind::Ratings
}
