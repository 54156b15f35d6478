//! Recommendations by Spark's ALS: one model of tastes for the lists, and one of ratings if there are any.

use kindling_learn::recommend::AlsSettings;
use kindling_recipe::tasks::recommend::{OrderBy, RatingKind, RecommendSettings, Split};
use kindling_recipe::{Result, bail};

use super::python::switch;
use super::{CHECKPOINTS, Script};

/// For a run that fitted no model of tastes.
const USUAL_ALPHA: f32 = 4.0;

const LIKING_OF_RATINGS: &str = r#"low, high, mean, spread = pairs.agg(*[of("value") for of in (F.min, F.max, F.mean, F.stddev)]).first()
spread = spread or 1.0
# A rating is a like from the mean up, or in the top quarter of the scale.
excess = (F.col("value") - min(mean, low + 0.75 * (high - low))) / spread
liking = F.greatest(F.least(excess, F.lit(3)), F.lit(-3)) + F.when(excess >= 0, 0.5).otherwise(-0.5)"#;

const LIKING_OF_AMOUNTS: &str = r#"usual = pairs.agg(F.percentile_approx(F.abs("value"), 0.5)).first()[0]
liking = F.signum("value") * F.log2(1 + F.abs("value") / usual)"#;

pub(super) fn write(script: &mut Script) -> Result<&'static str> {
    let origin = script.origin;
    let settings: RecommendSettings = origin.recipe.settings()?;
    let factors: Vec<AlsSettings> = origin.detail("factors").unwrap_or_default();
    let (Some(user), Some(item), Some(last)) = (&settings.user, &settings.item, factors.last()) else {
        bail!("This model does not say what its run chose. Train it again.");
    };
    let ratings = factors.iter().find(|model| model.alpha.is_none());
    let tastes = match last.alpha {
        Some(_) => *last,
        None => AlsSettings { regularization: last.regularization * (1.0 + USUAL_ALPHA).sqrt(), ..*last },
    };
    notes(script, &settings);
    script.source.add_labels(&user.0, "user");
    script.source.add_labels(&item.0, "item");
    if let Some(rating) = &settings.rating {
        script.source.add("number", &rating.0, "rating");
    }
    match &settings.time {
        Some(time) => script.source.add_measure(&time.0, "moment"),
        None => script.source.add_expression("F.monotonically_increasing_id()", "moment"),
    }
    let has_ratings = settings.rating.is_some() && settings.rating_kind == RatingKind::Ratings;
    let (value, needed, liking) = match settings.rating {
        Some(_) if has_ratings => ("F.max_by(\"rating\", F.struct(\"moment\"))", ", \"rating\"", LIKING_OF_RATINGS),
        Some(_) => ("F.sum(\"rating\")", ", \"rating\"", LIKING_OF_AMOUNTS),
        None => ("F.count(\"*\")", "", LIKING_OF_AMOUNTS),
    };
    let without_zeros = if has_ratings { "" } else { ".where(F.col(\"value\") != 0)" };
    let RecommendSettings { iterations, seed, top, test_share, .. } = settings;
    let (non_negative, alpha) = (switch(settings.non_negative), tastes.alpha.unwrap_or(USUAL_ALPHA));
    let AlsSettings { rank, regularization, .. } = tastes;
    script.code(&format!(
        r#"{CHECKPOINTS}
events = data.dropna(subset=["user", "item"{needed}]).groupBy("user", "item")
pairs = events.agg({value}.alias("value"), F.max("moment").alias("moment")){without_zeros}.cache()
{liking}
users, items = (
    pairs.select(name).distinct().withColumn(name + "_number", F.row_number().over(Window.orderBy(name))).cache()
    for name in ["user", "item"]
)
pairs = pairs.withColumn("liking", liking).join(users, "user").join(items, "item").drop("user", "item").cache()
metrics = {{"pairs": pairs.count(), "users": users.count(), "items": items.count()}}
KEYS = ["user_number", "item_number"]


def factorise(rows, value, penalty, **settings):
    # Spark multiplies the penalty by each user's or item's number of rows.
    usual_rows = metrics["pairs"] / (metrics["users"] * metrics["items"]) ** 0.5
    learner = ALS(userCol=KEYS[0], itemCol=KEYS[1], ratingCol=value, regParam=penalty / usual_rows, **settings)
    blocks = spark.sparkContext.defaultParallelism
    return learner.setNumBlocks(blocks).setMaxIter({iterations}).setNonnegative({non_negative}).setSeed({seed}).fit(rows)


def recommend(rows, length):
    """The best items that each user does not have."""
    model = factorise(rows, "liking", {regularization:?}, rank={rank}, implicitPrefs=True, alpha={alpha:?})
    most_had = rows.groupBy("user_number").count().agg(F.max("count")).first()[0]
    best = model.recommendForAllUsers(length + min(most_had, 500)).select("user_number", F.inline("recommendations"))
    place = F.row_number().over(Window.partitionBy("user_number").orderBy(F.desc("rating")))
    new = best.join(rows, KEYS, "anti").select(*KEYS, place.alias("rank"), F.col("rating").alias("score"))
    return new.where(F.col("rank") <= length)

"#
    ));
    let ratings = ratings.filter(|_| has_ratings);
    if let Some(AlsSettings { rank, regularization, .. }) = ratings {
        script.note(
            "The biases of users and items are damped means, found before the factors and not together with them.",
        );
        script.code(&format!(
            r#"def rate(rows, wanted):
    """Adds predicted_rating to the wanted pairs."""
    rows = rows.withColumn("rest", (F.col("value") - mean) / spread)
    wanted = wanted.withColumn("known", F.lit(0.0))
    for key in reversed(KEYS):
        biases = rows.groupBy(key).agg((F.sum("rest") / (F.count("*") + 5)).alias("bias")).localCheckpoint()
        rows = rows.join(biases, key).withColumn("rest", F.expr("rest - bias")).drop("bias")
        wanted = wanted.join(biases, key, "left").withColumn("known", F.expr("known + nvl(bias, 0)")).drop("bias")
    rated = factorise(rows, "rest", {regularization:?}, rank={rank}).transform(wanted)
    rating = F.greatest(F.least(mean + spread * F.expr("known + nanvl(prediction, 0)"), F.lit(high)), F.lit(low))
    return rated.withColumn("predicted_rating", rating).drop("known", "prediction")

"#
        ));
    }
    script.code(&match settings.split {
        Split::Random => format!("train, test = pairs.randomSplit([1 - {test_share:?}, {test_share:?}], seed={seed})"),
        Split::Time => format!(
            r#"moment = F.coalesce(F.col("moment").cast("double"), F.lit(-float("inf")))
is_held_out = moment > pairs.agg(F.percentile_approx(moment, 1 - {test_share:?})).first()[0]
train, test = pairs.where(~is_held_out), pairs.where(is_held_out)"#
        ),
    });
    script.code(
        r#"liked = test.where(F.col("liking") > 0).join(train, "user_number", "semi")
hits, asked = (rows.select("user_number").distinct().count() for rows in (recommend(train, 10).join(liked, KEYS), liked))
metrics["hit_rate_at_10"] = hits / max(asked, 1)"#,
    );
    let (mut lists, mut rated) = (format!("recommend(pairs, {top})"), "");
    if ratings.is_some() {
        script.code("metrics[\"rmse\"] = RegressionEvaluator(predictionCol=\"predicted_rating\", labelCol=\"value\").evaluate(rate(train, test))");
        (lists, rated) = (format!("rate(pairs, {lists})"), ", \"predicted_rating\"");
    }
    script.code(&format!(
        r#"lists = {lists}.join(users, "user_number").join(items, "item_number")
save(lists.select("user", "rank", "item", "score"{rated}), "recommendations")"#
    ));
    Ok("recommendations (CSV)")
}

fn notes(script: &mut Script, settings: &RecommendSettings) {
    script.note(
        "Spark's ALS penalises busy users and items more than others, so the run's penalty is divided by their usual \
         number of rows.",
    );
    script.note("A user who has more than 500 of their best items gets a shorter list.");
    script.note("Ids that differ only in letter case stay apart.");
    let others = [
        (settings.order_by != OrderBy::Taste, "The lists are ordered by taste."),
        (settings.names.is_some(), "The table of names and descriptions is not used."),
        (!settings.for_users.is_empty(), "Every user gets a list."),
    ];
    others.into_iter().filter(|(holds, _)| *holds).for_each(|(_, note)| script.note(note));
}
