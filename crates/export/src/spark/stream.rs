//! Windows on Structured Streaming.

use kindling_recipe::explore::Test;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::stream::{Stream, WindowKind};
use kindling_recipe::{Result, bail};
use kindling_stream::{Millis, millis};
use kindling_table::{Expected, parse_cell};

use super::Script;
use super::python::text;

pub(super) fn write(script: &mut Script) -> Result<&'static str> {
    let settings: Stream = script.origin.recipe.settings()?;
    let Some(time) = &settings.time else {
        bail!("Spark needs to know when each event happened. Choose a column under “Time”.");
    };
    script.note(
        "No event is late: Spark's watermark moves only between batches, so every window is kept open and counts \
         all its events, in whatever order they come.",
    );
    script.note("It stops once it has read INPUT. Run again with the same OUTPUT, it adds the files that are new.");
    let is_number = script.origin.kind(&time.0) == Some(ColumnType::Number);
    script.source.add(if is_number { "number" } else { "date" }, &time.0, "moment");
    if is_number {
        script.code(
            r#"milliseconds = F.when(F.abs("moment") > 1e11, F.col("moment")).otherwise(F.col("moment") * 1000)
data = data.withColumn("moment", F.timestamp_millis(F.round(milliseconds).cast("long")))"#,
        );
    }
    script.code("events = data.dropna(subset=[\"moment\"])");
    match &settings.key {
        Some(key) => {
            script.source.add_labels(&key.0, "key");
            script.note("Keys that differ only in letter case stay apart.");
            script.code("events = events.fillna(\"(missing)\", \"key\")");
        }
        None => script.code("events = events.withColumn(\"key\", F.when(F.col(\"moment\").isNotNull(), \"all\"))"),
    }
    if let Some(column) = &settings.filter {
        filter(script, &column.0, &settings);
    }
    let mut totals = String::from("F.count(\"*\").alias(\"count\")");
    if let Some(value) = &settings.value {
        script.source.add("number", &value.0, "value");
        totals += ", F.coalesce(F.sum(\"value\"), F.lit(0.0)).alias(\"sum\"), F.mean(\"value\").alias(\"mean\")";
    }
    let length = settings.window_seconds.map_or(1000, millis);
    let is_fixed = settings.windows == WindowKind::Fixed;
    let (window, end) = match is_fixed {
        true => {
            let slide = settings.slide_seconds.map_or(length, millis);
            let Some(lead) = script.origin.detail::<Option<Millis>>("clock_lead").unwrap_or(Some(0)) else {
                bail!(
                    "Spark's windows cannot follow a zone whose clocks change. Set “Time zone” to an offset such as +01:00."
                );
            };
            let start = match lead.wrapping_neg().rem_euclid(slide.max(1)) {
                0 => String::new(),
                start => format!(", \"{start} milliseconds\""),
            };
            if lead != 0 {
                script.note("The windows start when Kindling's do, but their times are written in UTC.");
            }
            (format!("F.window(\"moment\", \"{length} milliseconds\", \"{slide} milliseconds\"{start})"), "span.end")
        }
        false => {
            script.code("# Spark would join two events that are exactly the gap apart.");
            let gap = format!("{} milliseconds 999 microseconds", length - 1);
            (format!("F.session_window(\"moment\", \"{gap}\")"), "span.end + INTERVAL 1 MICROSECOND AS end")
        }
    };
    if is_fixed && settings.moving_average > 1 {
        script.note("The moving average is left out.");
    }
    let top = settings.top.filter(|_| is_fixed).map_or(String::new(), |top| {
        format!(
            r#"
    place = F.row_number().over(Window.partitionBy("start").orderBy(F.desc({}), "key"))
    rows = rows.withColumn("place", place).where(F.col("place") <= {top}).drop("place")"#,
            text(settings.measure.key())
        )
    });
    script.code(&format!(
        r#"span = {window}
windows = events.groupBy(span.alias("span"), "key").agg({totals})


def write(batch, _):
    rows = batch.selectExpr("span.start", "{end}", "*").drop("span"){top}
    save(rows, "windows")


query = windows.writeStream.outputMode("complete").foreachBatch(write).trigger(availableNow=True)
query.start(checkpointLocation=f"{{OUTPUT}}/checkpoints").awaitTermination()
written = spark.read.csv(f"{{OUTPUT}}/windows", header=True, escape='"', multiLine=True)
if written.isEmpty():
    sys.exit("No event was counted. Check that the times can be read, and any filter.")
metrics = {{"windows": written.select("start"{}).distinct().count(), "keys": written.select("key").distinct().count()}}"#,
        if is_fixed { "" } else { ", \"key\"" }
    ));
    Ok("windows (CSV)")
}

fn filter(script: &mut Script, name: &str, settings: &Stream) {
    let (test, typed) = (settings.filter_test, settings.filter_value.trim());
    let kind = script.origin.kind(name).filter(|kind| matches!(kind, ColumnType::Number | ColumnType::Date));
    let (tested, wanted) = match kind.filter(|_| test != Test::Contains) {
        Some(kind) => {
            script.source.add_measure(name, "tested");
            // A date without a time stands for its whole day.
            let is_day = kind == ColumnType::Date && !typed.contains(':');
            let tested = if is_day { "F.date_trunc(\"day\", \"tested\")" } else { "F.col(\"tested\")" };
            let wanted = parse_cell(typed, kind, &Expected::default()).unwrap_or_default();
            (format!("{tested}.cast(\"double\")"), format!("{wanted:?}"))
        }
        None => {
            script.source.add_labels(name, "tested");
            if matches!(test, Test::AtLeast | Test::AtMost) {
                script.note("The filter compares texts letter by letter, so “a10” comes before “a9”.");
            }
            ("F.lower(\"tested\")".into(), text(&typed.to_lowercase()))
        }
    };
    let passes = match test {
        Test::Is => format!("{tested} == {wanted}"),
        Test::IsNot => format!("~{tested}.eqNullSafe({wanted})"),
        Test::Contains => format!("{tested}.contains({wanted})"),
        Test::AtLeast => format!("{tested} >= {wanted}"),
        Test::AtMost => format!("{tested} <= {wanted}"),
        Test::Missing => format!("{tested}.isNull()"),
        Test::Present => format!("{tested}.isNotNull()"),
    };
    script.code(&format!("events = events.where({passes})"));
}
