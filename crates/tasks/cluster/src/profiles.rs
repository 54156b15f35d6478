//! What sets each cluster apart, in the columns' own units. Missing cells play no part.

use kindling_features::Feature;
use kindling_features::cells::every_row;
use kindling_features::checks::check_memory;
use kindling_learn::ColumnKind;
use kindling_recipe::Result;
use kindling_recipe::report::{BarSet, Bars, Scale};
use kindling_recipe::words::{isolated, percent, plural, quoted};
use kindling_table::Table;
use kindling_task_common::unlabelled::{PointEncoder, texts_of};

/// Differences from the average, in standard deviations, that Cohen (1988) calls small and large.
const SMALL_EFFECT: f64 = 0.2;
const LARGE_EFFECT: f64 = 0.8;
/// Among thousands of words, some are this many standard errors above their average by chance alone.
const MIN_Z_SCORE: f64 = 4.0;
const MAX_CLAUSES: usize = 3;
const MAX_WORDS: usize = 6;
const MAX_BARS: usize = 7;

/// Something that has an average: a number, or whether a category has one of its values.
pub(super) struct Attribute {
    feature: usize,
    kind: AttributeKind,
    /// Over all rows.
    mean: f64,
    spread: f64,
    /// In each cluster, unless it has no row with a value.
    means: Vec<Option<f64>>,
}

#[derive(PartialEq)]
enum AttributeKind {
    Number,
    Date,
    Level(String),
    Word(String),
    /// A pixel or a part of a text's vector, which says nothing by itself, or a part of a date, which was not used.
    Uninformative,
}

pub(super) struct Profiles<'a> {
    features: &'a [Feature],
    sizes: &'a [usize],
    /// Feature by feature.
    attributes: Vec<Attribute>,
}

impl<'a> Profiles<'a> {
    /// `clusters` has each row's, and `sizes` each cluster's number of rows.
    pub(super) fn new(encoder: &'a PointEncoder, table: &Table, clusters: &[u32], sizes: &'a [usize]) -> Result<Self> {
        let (pipeline, k) = (encoder.pipeline(), sizes.len());
        let (kinds, meanings) = (pipeline.kinds(), meanings(encoder));
        let claim = |next: &mut usize, own: &Vec<AttributeKind>| Some(std::mem::replace(next, *next + own.len()));
        let firsts: Vec<usize> = meanings.iter().scan(0, claim).collect();
        let width: usize = meanings.iter().map(Vec::len).sum();
        check_memory(32 * k as u64 * width as u64, || format!("Describing {}", plural(k, "group")))?;

        let (mut sums, mut gaps) = (vec![0.0; width * k], vec![0; kinds.len() * k]);
        let mut squares = vec![0.0; width];
        for rows in every_row(table.rows()).chunks(pipeline.batch_rows()) {
            for (row, &at) in pipeline.transform(table, rows)?.all().iter().zip(rows) {
                let cluster = clusters[at as usize] as usize;
                row.stored().filter(|&(_, cell)| cell != 0.0).for_each(|(feature, cell)| {
                    let (slot, value) = match kinds[feature] {
                        _ if cell.is_nan() => return gaps[feature * k + cluster] += 1,
                        ColumnKind::Number => (firsts[feature], f64::from(cell)),
                        ColumnKind::Category { .. } => (firsts[feature] + cell as usize, 1.0),
                    };
                    sums[slot * k + cluster] += value;
                    squares[slot] += value * value;
                });
            }
        }

        let mut attributes = Vec::with_capacity(width);
        for (feature, own) in meanings.into_iter().enumerate() {
            let present: Vec<f64> =
                sizes.iter().zip(&gaps[feature * k..]).map(|(size, gaps)| (size - gaps) as f64).collect();
            let (first, total) = (firsts[feature], present.iter().sum::<f64>().max(1.0));
            if kinds[feature] != ColumnKind::Number {
                // The code 0 is not stored: it has the rows that are left.
                for (cluster, rows) in present.iter().enumerate() {
                    sums[first * k + cluster] =
                        rows - (1..own.len()).map(|code| sums[(first + code) * k + cluster]).sum::<f64>();
                    squares[first] += sums[first * k + cluster];
                }
            }
            attributes.extend((first..).zip(own).map(|(slot, kind)| {
                let sums = &sums[slot * k..][..k];
                let mean = sums.iter().sum::<f64>() / total;
                let means = sums.iter().zip(&present).map(|(sum, &rows)| (rows > 0.0).then(|| sum / rows)).collect();
                Attribute { feature, kind, mean, spread: (squares[slot] / total - mean * mean).max(0.0).sqrt(), means }
            }));
        }
        Ok(Self { features: pipeline.features(), sizes, attributes })
    }

    /// "income well above average (82,000), status mostly “married”".
    pub(super) fn sentence(&self, cluster: usize) -> String {
        let (words, others): (Vec<&Attribute>, Vec<&Attribute>) =
            self.distinctive(cluster).partition(|own| own.is_word());
        let clear = others.into_iter().filter(|own| own.effect(cluster).abs() >= SMALL_EFFECT).take(MAX_CLAUSES);
        let mut clauses: Vec<String> = clear.map(|own| self.clause(own, cluster)).collect();
        let words: Vec<String> = words.into_iter().take(MAX_WORDS).map(|own| self.label(own)).collect();
        clauses.extend((!words.is_empty()).then(|| format!("words such as {}", words.join(", "))));
        let is_unspoken =
            |own: &Attribute| own.kind == AttributeKind::Uninformative && !self.features[own.feature].is_date_part();
        match clauses.is_empty() {
            _ if self.sizes[cluster] == 0 => "no rows".into(),
            true if self.attributes.iter().any(is_unspoken) => "rows like its typical ones".into(),
            true => "nothing far from the average".into(),
            false => clauses.join(", "),
        }
    }

    /// The cluster's strongest differences from the average, in standard deviations.
    pub(super) fn bar_set(&self, cluster: usize, title: String, detail: String) -> BarSet {
        let (words, others): (Vec<&Attribute>, Vec<&Attribute>) =
            self.distinctive(cluster).partition(|own| own.is_word());
        let room = MAX_BARS - words.len().min(MAX_BARS / 2);
        let bar = |own: &Attribute| (self.label(own), own.effect(cluster));
        let mut bars: Vec<_> = others.into_iter().take(room).chain(words).take(MAX_BARS).map(bar).collect();
        bars.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        BarSet { title, detail, bars: Bars { bars, scale: Scale::Linear } }
    }

    /// The numbers, dates and categories' values in which the clusters differ most, those first.
    pub(super) fn most_different(&self, limit: usize) -> Vec<&Attribute> {
        let between =
            |own: &Attribute| (0..).zip(self.sizes).map(|(g, &rows)| rows as f64 * own.effect(g).powi(2)).sum::<f64>();
        let mut attributes: Vec<&Attribute> = self
            .attributes
            .iter()
            .filter(|own| own.spread > 0.0 && own.kind != AttributeKind::Uninformative && !own.is_word())
            .collect();
        attributes.sort_by(|a, b| between(b).total_cmp(&between(a)));
        attributes.truncate(limit);
        attributes
    }

    /// Its name, its average over all rows, and that in each cluster.
    pub(super) fn line(&self, own: &Attribute) -> Vec<String> {
        let means = [Some(own.mean)].into_iter().chain(own.means.iter().copied());
        [self.label(own)].into_iter().chain(means.map(|mean| self.show(own, mean))).collect()
    }

    /// A cluster's average of each feature that is a number.
    pub(super) fn averages(&self, cluster: usize) -> Vec<f64> {
        let average = |own: &Attribute| self.features[own.feature].value(own.means[cluster].unwrap_or(own.mean));
        self.attributes.chunk_by(|a, b| a.feature == b.feature).map(|own| average(&own[0])).collect()
    }

    /// The strongest first, and one for each feature. Values and words tell by being there, not by being absent.
    fn distinctive(&self, cluster: usize) -> impl Iterator<Item = &Attribute> {
        let strength = |own: &Attribute| match own.kind {
            AttributeKind::Uninformative => 0.0,
            AttributeKind::Number | AttributeKind::Date => own.effect(cluster).abs(),
            AttributeKind::Word(_)
                if own.effect(cluster) < LARGE_EFFECT.min(MIN_Z_SCORE / (self.sizes[cluster] as f64).sqrt()) =>
            {
                0.0
            }
            // Not in standard deviations, which would favour a word or a value that few rows have.
            AttributeKind::Word(_) => own.means[cluster].map_or(0.0, |mean| mean - own.mean),
            AttributeKind::Level(_) => own.effect(cluster).min(4.0 * own.means[cluster].unwrap_or(0.0)),
        };
        let by_feature = self.attributes.chunk_by(|a, b| a.feature == b.feature);
        let strongest = by_feature.filter_map(|own| own.iter().max_by(|a, b| strength(a).total_cmp(&strength(b))));
        let mut attributes: Vec<&Attribute> = strongest.filter(|own| strength(own) > 0.0).collect();
        attributes.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
        attributes.into_iter()
    }

    fn clause(&self, own: &Attribute, cluster: usize) -> String {
        let (name, effect, mean) =
            (isolated(self.features[own.feature].name()), own.effect(cluster), own.means[cluster]);
        let (shown, rises) = (self.show(own, mean), usize::from(effect > 0.0));
        let marked = effect.abs() >= LARGE_EFFECT;
        match &own.kind {
            AttributeKind::Level(level) => match mean.unwrap_or(0.0) {
                1.0.. => format!("{name} always {}", quoted(level)),
                0.5.. => format!("{name} mostly {} ({shown})", quoted(level)),
                _ => format!("{name} more often {} ({shown})", quoted(level)),
            },
            AttributeKind::Date => {
                format!("{name} {}{} (around {shown})", if marked { "much " } else { "" }, ["earlier", "later"][rises])
            }
            _ => format!("{name} {}{} average ({shown})", if marked { "well " } else { "" }, ["below", "above"][rises]),
        }
    }

    fn label(&self, own: &Attribute) -> String {
        let name = self.features[own.feature].name();
        match &own.kind {
            AttributeKind::Level(level) => format!("{} is {}", isolated(name), isolated(level)),
            AttributeKind::Word(word) => quoted(word),
            _ => name.into(),
        }
    }

    fn show(&self, own: &Attribute, mean: Option<f64>) -> String {
        let describe = |mean: f64| self.features[own.feature].describe(mean as f32);
        match (&own.kind, mean) {
            (_, None) => "missing".into(),
            (AttributeKind::Level(_), Some(share)) => percent(share),
            (AttributeKind::Date, Some(days)) if own.spread > 2.0 => describe(days.round()),
            (_, Some(mean)) => describe(mean),
        }
    }
}

impl Attribute {
    fn effect(&self, cluster: usize) -> f64 {
        self.means[cluster].filter(|_| self.spread > 0.0).map_or(0.0, |mean| (mean - self.mean) / self.spread)
    }

    fn is_word(&self) -> bool {
        matches!(self.kind, AttributeKind::Word(_))
    }
}

/// For each feature, the kinds of its traits.
fn meanings(encoder: &PointEncoder) -> Vec<Vec<AttributeKind>> {
    let of_feature = |(feature, text): (&Feature, Option<usize>)| match feature.levels() {
        levels if feature.is_date_part() => (0..levels.len().max(1)).map(|_| AttributeKind::Uninformative).collect(),
        levels if !levels.is_empty() => levels.into_iter().map(AttributeKind::Level).collect(),
        _ if text.is_some() => vec![AttributeKind::Uninformative],
        _ if feature.is_moment() => vec![AttributeKind::Date],
        _ => vec![AttributeKind::Number],
    };
    let features = encoder.pipeline().features().iter().zip(texts_of(encoder.pipeline()));
    let mut meanings: Vec<Vec<AttributeKind>> = features.map(of_feature).collect();
    let vectorizers = encoder.pipeline().terms().iter().map(|terms| &terms.vectorizer);
    let words = vectorizers.flat_map(|vectorizer| (0..vectorizer.len() as u32).map(|id| vectorizer.term(id)));
    meanings
        .iter_mut()
        .rev()
        .zip(words.rev())
        .for_each(|(meaning, word)| *meaning = vec![AttributeKind::Word(word.into())]);
    encoder.pixel_features().into_iter().for_each(|pixel| meanings[pixel] = vec![AttributeKind::Uninformative]);
    meanings
}
