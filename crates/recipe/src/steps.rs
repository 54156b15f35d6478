//! The feature steps that a recipe can name. They mean what they mean in Spark ML, and have its defaults.

use crate::tasks::embed::VectorMethod;

crate::choices! {
    FillWith {
        Mean = "mean" "The average",
        Median = "median" "The middle value (median)",
        Mode = "mode" "The commonest value",
    }
    LabelOrder {
        CommonestFirst = "commonest_first" "Commonest first",
        RarestFirst = "rarest_first" "Rarest first",
        Alphabetical = "alphabetical" "A to Z",
        ReverseAlphabetical = "reverse_alphabetical" "Z to A",
    }
    SelectionRule {
        Top = "top" "A number of columns",
        Share = "share" "A share of the columns",
        FalsePositives = "fpr" "Each that passes the test",
        FalseDiscoveries = "fdr" "Those that pass, allowing for luck (false discovery rate)",
        FamilyWise = "fwe" "Those that pass, strictly (family-wise error)",
    }
}

/// Declares settings that end with `keep_originals`, whose default stands after the struct's name.
macro_rules! branching {
    ($($name:ident(keep_originals = $keep:literal) { $($fields:tt)* })+) => {$(
        crate::settings! {
            $name {
                $($fields)*
                /// Adds the result beside the chosen columns, instead of replacing them.
                "Keep the originals" keep_originals: bool = $keep;
            }
        }
    )+};
}

mod english;
mod past;
mod text;

pub use english::*;
pub use past::*;
pub use text::*;

branching! {
    ImputeSettings(keep_originals = false) {
        /// What goes into a gap among numbers or dates. A category always gets its commonest value.
        "Fill with" strategy: FillWith = FillWith::Mean;
        /// A number that also stands for “not known”, such as -999.
        "Also missing" missing_value: Option<f64> = None;
    }

    StringIndexSettings(keep_originals = false) {
        /// Which label gets 0, which gets 1, and so on.
        "Order" order: LabelOrder = LabelOrder::CommonestFirst;
    }

    IndexToStringSettings(keep_originals = false) {
        /// The labels for 0, 1, 2 and so on, with commas between. If not set, they are those of an earlier string indexer.
        "Labels" labels: Option<String> = None;
    }

    OneHotSettings(keep_originals = false) {
        /// The rarest value gets no column: it is the row in which all the others are 0.
        "Leave out the last" drop_last: bool = true;
    }

    VectorIndexSettings(keep_originals = false) {
        /// A column with at most this many different numbers becomes a category.
        "Most values" max_categories: u32 = 20, 2 to 250;
    }

    StandardScaleSettings(keep_originals = false) {
        /// Subtracts the average, so that it becomes 0.
        "Centre" center: bool = false;
        /// Divides by the standard deviation, so that it becomes 1.
        "Scale" scale: bool = true;
    }

    MinMaxScaleSettings(keep_originals = false) {
        /// What the smallest training value becomes.
        "From" min: f64 = 0.0, -1e9 to 1e9;
        /// What the largest training value becomes.
        "To" max: f64 = 1.0, -1e9 to 1e9;
    }

    MaxAbsScaleSettings(keep_originals = false) {}

    NormalizeSettings(keep_originals = false) {
        /// How a row's size is measured: 1 adds up its values without their signs, 2 is its straight-line length.
        "Power" p: f64 = 2.0, 1 to 100;
        /// Measures a row by its largest value instead, whatever the power.
        "By the largest value" by_largest: bool = false;
    }

    BinarizeSettings(keep_originals = false) {
        /// Values above this become 1, and the others 0.
        "Threshold" threshold: f64 = 0.0;
    }

    BucketizeSettings(keep_originals = false) {
        /// Where each new range starts, rising: 18, 65 gives “under 18”, “18 to under 65” and “65 or more”.
        "Cut points" splits: Vec<f64> = vec![0.0];
    }

    QuantileSettings(keep_originals = false) {
        /// How many ranges to make. There may be fewer where many rows have the same value.
        "Ranges" buckets: u32 = 2, 2 to 250;
    }

    InteractionSettings(keep_originals = true) {}

    ElementwiseProductSettings(keep_originals = false) {
        /// A number for each chosen column, in their order, or one number for them all.
        "Multiply by" weights: Vec<f64> = vec![1.0];
    }

    DctSettings(keep_originals = false) {
        /// Turns the strengths of waves back into a series.
        "Inverse" inverse: bool = false;
    }

    ComponentSettings(keep_originals = false) {
        /// How many new columns to make. There are never more than the chosen columns, or than the rows.
        "Components" components: u32 = 2, 1 to 500;
    }

    DocumentVectorSettings(keep_originals = false) {
        /// With word2vec, a document's vector is the average of its words'. With doc2vec it is learnt too.
        "Method" method: VectorMethod = VectorMethod::SkipGram;
        /// How many numbers a vector has.
        "Dimensions" dimensions: u32 = 100, 2 to 1000;
        /// How many words on each side count as near.
        "Window" window: u32 = 5, 1 to 50;
        /// How often the text is read. If not set, from 5 for much text to 50 for little.
        "Passes" passes: Option<u32> = None, 1 to 1000;
        /// Rarer words get no vector. If not set, from 5 for much text to 1 for little.
        "Least count" min_count: Option<u32> = None, 1 to 1_000_000;
    }

    SplitSettings(keep_originals = false) {
        /// The text between the parts. A space stands for any run of spaces.
        "Separator" separator: String = " ".to_owned();
        /// How many columns to make; the last takes the rest of the text. If not set, as many as are needed, up to 10.
        "Parts" parts: Option<u32> = None, 2 to 100;
    }

    SqlSettings(keep_originals = true) {
        /// Formulas with commas between, each with a name: price / area AS price_per_m2, ln(income) AS log_income
        "Formulas" formula: String = String::new();
    }
}

crate::settings! {
    AssembleSettings {}

    PolynomialSettings {
        /// The most columns that are multiplied in one product. 2 gives squares and pairs.
        "Degree" degree: u32 = 2, 1 to 9;
    }

    ChiSquaredSettings {
        /// How the columns that stay are picked.
        "Keep" rule: SelectionRule = SelectionRule::Top;
        /// For a number of columns: how many stay.
        "Columns to keep" top: u32 = 50, 1 to 1_000_000;
        /// For a share of the columns: the share that stays.
        "Share to keep" share: f64 = 0.1, 0 to 1;
        /// For the tests: how much risk to take of keeping a column that is related only by luck.
        "Significance" significance: f64 = 0.05, 0 to 1;
    }
}

crate::catalogue! {
    Step "feature step" {
        /// Fills each gap with a typical value of its column.
        Impute(ImputeSettings) = "impute" "Fill gaps (imputer)",

        /// Gives each label a number: 0, 1, 2 and so on.
        StringIndex(StringIndexSettings) = "string_index" "Labels to numbers (string indexer)",

        /// Turns the numbers 0, 1, 2 and so on into labels.
        IndexToString(IndexToStringSettings) = "index_to_string" "Numbers to labels (index to string)",

        /// Makes a column of 0 and 1 for each value of a category, such as “city = Oslo”.
        OneHot(OneHotSettings) = "one_hot" "A column for each value (one-hot)",

        /// Treats numbers as categories where a column has only a few different ones.
        VectorIndex(VectorIndexSettings) = "vector_index" "Few numbers to categories (vector indexer)",

        /// Learns from the chosen columns only.
        Assemble(AssembleSettings) = "assemble" "Choose columns (assembler)",

        /// Gives every column the same spread.
        StandardScale(StandardScaleSettings) = "standard_scale" "Standard scaler",

        /// Stretches every column to the same range, such as 0 to 1.
        MinMaxScale(MinMaxScaleSettings) = "min_max_scale" "Min-max scaler",

        /// Shrinks every column to between -1 and 1. A 0 stays 0.
        MaxAbsScale(MaxAbsScaleSettings) = "max_abs_scale" "Max-abs scaler",

        /// Gives every row the same size, so that only its proportions count.
        Normalize(NormalizeSettings) = "normalize" "Scale each row (normaliser)",

        /// Turns numbers into 1 above a threshold, and 0 otherwise.
        Binarize(BinarizeSettings) = "binarize" "Above or not (binariser)",

        /// Sorts numbers into ranges that you choose.
        Bucketize(BucketizeSettings) = "bucketize" "Your own ranges (bucketiser)",

        /// Sorts numbers into ranges that each hold about as many rows.
        Quantiles(QuantileSettings) = "quantile_discretize" "Equally full ranges (quantile discretiser)",

        /// Adds powers and products, such as “age²” and “age × pay”, so that a linear model can follow curves.
        Polynomial(PolynomialSettings) = "polynomial" "Powers and products (polynomial expansion)",

        /// Multiplies the chosen columns together. A category gives a product for each of its values.
        Interaction(InteractionSettings) = "interaction" "Multiply together (interaction)",

        /// Multiplies each column by a number of your own.
        ElementwiseProduct(ElementwiseProductSettings) = "elementwise_product" "Weigh columns (element-wise product)",

        /// Reads the columns of a row as a series, and gives the strengths of its slow and fast waves.
        Dct(DctSettings) = "dct" "Waves (discrete cosine transform)",

        /// Sums up many columns in a few that keep most of what varies.
        Pca(ComponentSettings) = "pca" "Main components (PCA)",

        /// Like PCA, but measured from zero. It suits counts that are mostly 0.
        Svd(ComponentSettings) = "svd" "Main components of counts (truncated SVD)",

        /// Keeps the columns that are most clearly related to the class.
        ChiSquared(ChiSquaredSettings) = "chi_squared" "Keep related columns (chi-squared)" for Classify,

        /// Cuts text such as “B-12-left” into a column for each part.
        Split(SplitSettings) = "split" "Split text into columns",

        /// Works out new columns from the others in the same row, with formulas in SQL.
        Sql(SqlSettings) = "sql" "Formula (SQL)",

        /// Adds earlier values, such as yesterday's. With no column ticked, those of the number to predict.
        Lag(LagSettings) = "lag" "Time: earlier values (lags)",

        /// Adds how much a value has changed. With no column ticked, the latest known change of the number to predict.
        Difference(DifferenceSettings) = "difference" "Time: changes (differences)",

        /// Adds the average of the last few values before each row. With no column ticked, of the number to predict.
        RollingMean(RollingMeanSettings) = "rolling_mean" "Time: recent averages (rolling means)",

        /// Takes tags such as <br> out of text, and turns &amp; into &.
        RemoveHtml(RemoveHtmlSettings) = "remove_html" "Text: remove HTML",

        /// Puts the likeliest word in the place of a misspelt one. For English.
        CorrectSpelling(CorrectSpellingSettings) = "correct_spelling" "Text: correct spelling",

        /// Gives each word its dictionary form, so that “mice” becomes “mouse”. For English.
        Lemmatize(LemmatizeSettings) = "lemmatize" "Text: dictionary forms (lemmas)",

        /// Keeps only some kinds of word, such as the nouns. For English.
        PartsOfSpeech(PartsOfSpeechSettings) = "parts_of_speech" "Text: keep some parts of speech",

        /// Finds the words of any script. Chinese, Japanese and Thai give pairs of characters.
        Tokenize(TokenizeSettings) = "tokenize" "Text: find words (tokeniser)",

        /// Finds the words by a pattern of your own.
        RegexTokenize(RegexTokenizeSettings) = "regex_tokenize" "Text: find words by a pattern (regex tokeniser)",

        /// Drops words that say little, such as “the”.
        StopWords(StopWordSettings) = "stop_words" "Text: drop stop words",

        /// Cuts endings, so that “walked” and “walking” become “walk”.
        Stem(StemSettings) = "stem" "Text: cut words to stems",

        /// Drops words by their length or their letters.
        FilterWords(FilterWordsSettings) = "filter_words" "Text: filter words",

        /// Joins neighbouring words into terms such as “not good”.
        Ngrams(NgramSettings) = "ngrams" "Text: join neighbours (n-grams)",

        /// Learns a vocabulary, and counts its terms in each text.
        CountVectorize(CountVectorizeSettings) = "count_vectorize" "Text: count terms (count vectoriser)",

        /// Counts terms in a fixed number of buckets, without a vocabulary.
        HashingTf(HashingSettings) = "hashing_tf" "Text: count in buckets (hashing TF)",

        /// Gives rare terms more weight than common ones.
        Idf(IdfSettings) = "idf" "Text: weigh by rarity (IDF)",

        /// Turns text into columns of numbers that stand for its meaning.
        DocumentVectors(DocumentVectorSettings) = "document_vectors" "Text: document vectors (word2vec, doc2vec)",
    }
}
