//! Groups, components and topics. Each writes the file's rows with its result beside them.

use kindling_recipe::tasks::cluster::{ClusterMethod, ClusterSettings, Distance, Start};
use kindling_recipe::tasks::reduce::{self, ReduceSettings};
use kindling_recipe::tasks::topics::TopicSettings;
use kindling_recipe::{Error, Result};

use super::Script;
use super::features::{Ending, Features};
use super::python::text;
use super::words::{GAPS, WORDS_DIFFER, stop_words};

const MAX_TERMS: usize = 5000;

fn unsettled() -> Error {
    Error::new("This model does not say what its run chose. Train it again.")
}

/// Keeps the file's own cells in `row`, and gives a name for results that none of its columns starts with.
fn beside_rows(script: &mut Script, wanted: &str) -> String {
    script.source.add_expression("F.struct(\"*\")", "row");
    let mut name = wanted.to_owned();
    while script.origin.columns.iter().any(|column| column.name.to_lowercase().starts_with(&name)) {
        name.insert_str(0, "new_");
    }
    name
}

/// Makes `prepared`, the fitted stages, and `points`.
fn points(script: &mut Script, scale: bool, centre: bool) -> Result<()> {
    Features::new(script)?.finish(Ending { scale, centre, ranges: false, most_terms: MAX_TERMS })?;
    if scale {
        script.note("A column that hardly varies is scaled like any other, so its few odd rows lie far out.");
    }
    script.code(
        "prepared = Pipeline(stages=stages).fit(data.cache())\n\
         points = prepared.transform(data).select(\"row\", \"features\").cache()",
    );
    Ok(())
}

const SAVE_MODEL: &str = "PipelineModel([*prepared.stages, model]).write().overwrite().save(f\"{OUTPUT}/model\")";

pub(super) fn cluster(script: &mut Script) -> Result<&'static str> {
    let settings: ClusterSettings = script.origin.recipe.settings()?;
    let ClusterSettings { method, iterations, seed, standardize, .. } = settings;
    let (k, restarts) = (settings.k.ok_or_else(unsettled)?, settings.restarts.unwrap_or(3));
    kindling_recipe::ensure!(k > 1, "Spark needs at least two groups. Set “Groups” to 2 or more.");
    let distance = if method == ClusterMethod::Mixture { Distance::Euclidean } else { settings.distance };
    points(script, standardize, true)?;
    let measure = format!("distanceMeasure={}", text(distance.key()));
    let (learner, loss) = match method {
        ClusterMethod::KMeans if settings.start == Start::Random => {
            (format!("KMeans({measure}, initMode=\"random\""), "model.summary.trainingCost")
        }
        ClusterMethod::KMeans => {
            script.note("Spark starts k-means by k-means||.");
            (format!("KMeans({measure}"), "model.summary.trainingCost")
        }
        ClusterMethod::Bisecting => {
            script.note("Spark cuts the groups with the most rows, and not those with the largest squares.");
            (format!("BisectingKMeans({measure}"), "model.summary.trainingCost")
        }
        ClusterMethod::Mixture => {
            script.note("Spark's mixture starts from random rows, and has full covariances without smoothing.");
            ("GaussianMixture(tol=0.01".into(), "-model.summary.logLikelihood")
        }
    };
    if distance == Distance::Cosine {
        script.note("A row of zeros has no angle, and is left out.");
        script.code("points = points.where(F.exists(vector_to_array(\"features\"), lambda value: value != 0))");
    }
    script.note("The groups are numbered in no order, and have no names. The silhouette is of squared distances.");
    let name = beside_rows(script, "cluster");
    let squares = match (method, distance) {
        (ClusterMethod::Mixture, _) => "",
        (_, Distance::Euclidean) => ", \"within_squares\": model.summary.trainingCost",
        // Between rows of length 1, the squared distance is twice the cosine distance.
        (_, Distance::Cosine) => ", \"within_squares\": 2 * model.summary.trainingCost",
    };
    let silhouette = if distance == Distance::Cosine { "distanceMeasure=\"cosine\"" } else { "" };
    script.code(&format!(
        r#"
learner = {learner}, k={k}, maxIter={iterations})
models = [learner.setSeed({seed} + restart).fit(points) for restart in range({restarts})]
model = min(models, key=lambda model: {loss})
grouped = model.transform(points)
save(grouped.select("row.*", (F.col("prediction") + 1).alias("{name}")), "clusters")
{SAVE_MODEL}
sizes = sorted(model.summary.clusterSizes, reverse=True)
metrics = {{"rows": sum(sizes), "k": len(sizes), "sizes": sizes{squares}}}
metrics["silhouette"] = ClusteringEvaluator({silhouette}).evaluate(grouped)"#
    ));
    Ok("clusters (CSV), model")
}

pub(super) fn reduce(script: &mut Script) -> Result<&'static str> {
    let settings: ReduceSettings = script.origin.recipe.settings()?;
    let count = settings.components.ok_or_else(unsettled)?;
    points(script, settings.standardize, true)?;
    script.note(
        "A component may point the other way, and may be shifted by a constant. It takes at most 65,535 columns.",
    );
    if settings.method == reduce::ReduceMethod::Svd {
        script.note("PCA takes the place of truncated SVD, so it measures from the average row and not from zero.");
    }
    let name = beside_rows(script, "component");
    script.code(&format!(
        r#"
model = PCA(k={count}, inputCol="features", outputCol="components").fit(points)
places = [vector_to_array("components")[at].alias(f"{name}_{{at + 1}}") for at in range({count})]
save(model.transform(points).select("row.*", *places), "components")
{SAVE_MODEL}
metrics = {{"rows": points.count(), "explained_variance": model.explainedVariance.tolist()}}"#
    ));
    Ok("components (CSV), model")
}

pub(super) fn topics(script: &mut Script) -> Result<&'static str> {
    let settings: TopicSettings = script.origin.recipe.settings()?;
    let (k, column) = (settings.k.ok_or_else(unsettled)?, settings.text.as_ref().ok_or_else(unsettled)?);
    let TopicSettings { min_length, max_words, beta, seed, .. } = settings;
    script.source.add("text", &column.0, "text");
    script.note(
        "Spark fits LDA by online variational Bayes, and not by Gibbs sampling. Its topics are numbered in no order, \
         and on short texts they are less sharp.",
    );
    script.note(WORDS_DIFFER);
    script.note("The least count of a word is taken for the least number of texts that have it.");
    if settings.phrase_words > 1 {
        script.note("Words are not joined into phrases.");
    }
    let (stop_words, name) =
        (stop_words(script, settings.language, &settings.stop_words), beside_rows(script, "topic"));
    let is_little = script.origin.rows < 100;
    let fewest = settings.min_count.unwrap_or(if is_little { 1 } else { 2 });
    let share = settings.max_share.unwrap_or(if is_little { 1.0 } else { 0.5 });
    let most = if share < 1.0 { format!(", maxDF={share:?}") } else { String::new() };
    let alpha = settings
        .alpha
        .map_or(String::new(), |alpha| format!(", docConcentration=[{alpha:?}], optimizeDocConcentration=False"));
    script.code(&format!(
        r#"stages = [
    RegexTokenizer(inputCol="text", outputCol="words", {GAPS}, minTokenLength={min_length}),
    SQLTransformer(statement="SELECT *, filter(words, word -> word NOT RLIKE '[0-9]') AS letters FROM __THIS__"),
    StopWordsRemover(inputCol="letters", outputCol="kept", stopWords={stop_words}),
    CountVectorizer(inputCol="kept", outputCol="features", vocabSize={max_words}, minDF={fewest}{most}),
]
prepared = Pipeline(stages=stages).fit(data.cache())
points = prepared.transform(data).select("row", "features").cache()
rows, vocabulary = points.count(), prepared.stages[-1].vocabulary

# Each round learns from about 20,000 texts.
learner = LDA(k={k}, maxIter=50, subsamplingRate=min(1.0, 20000 / rows), learningOffset=1.0, topicConcentration={beta:?}{alpha}, seed={seed})
model = learner.fit(points)
words = [
    (found.topic + 1, vocabulary[term], weight)
    for found in model.describeTopics(30).collect()
    for term, weight in zip(found.termIndices, found.termWeights)
]
save(spark.createDataFrame(words, "topic INT, word STRING, weight DOUBLE").coalesce(1), "topics")
mix = vector_to_array("topicDistribution")
main = F.when(F.array_max(mix) > 0, F.array_position(mix, F.array_max(mix)))
save(model.transform(points).select("row.*", main.alias("{name}")), "documents")
{SAVE_MODEL}
metrics = {{"rows": rows, "topics": {k}, "vocabulary": len(vocabulary)}}"#
    ));
    Ok("topics and documents (CSV), model")
}
