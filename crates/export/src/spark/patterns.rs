//! Baskets by FP-growth, and paths by PrefixSpan. Spark's counts are exact, as Kindling's are.

use kindling_recipe::read::{ColumnType, Format};
use kindling_recipe::tasks::baskets::{BasketSettings, Itemsets};
use kindling_recipe::tasks::sequences::SequenceSettings;
use kindling_recipe::{Error, Result};
use kindling_task_common::patterns::{EventLog, RecordLayout, YES};

use super::Script;
use super::python::{text, texts};

const STEPS_OF_ITEMS: &str = "F.transform(items, lambda item: F.array(item))";

fn settled(script: &mut Script, min_support: Option<f64>, has_names: bool) -> Result<(RecordLayout, String)> {
    let origin = script.origin;
    let unsettled = || Error::new("This model does not say what its run chose. Train it again.");
    let (layout, support) = origin.detail("layout").zip(min_support).ok_or_else(unsettled)?;
    script.note("Every result is listed, however many there are.");
    if has_names || origin.quirks.has_item_codes {
        script.note("Items keep their codes, and are not given their names.");
    }
    script.note(match layout {
        RecordLayout::Lists(_) => "Every mark ends an item, even within quotes.",
        _ => "Items that differ only in letter case stay apart.",
    });
    // As in `least_count`, a share that is a whole number of records includes that number.
    Ok((layout, format!("{support:?} * (1 - 1e-12)")))
}

/// Asks for the columns of a layout that has a record in each row, and makes `items`: a list of texts.
fn items(script: &mut Script, layout: &RecordLayout) {
    let origin = script.origin;
    let (item, names) = match layout {
        RecordLayout::Lists(name) => return listed(script, name),
        RecordLayout::Log(_) => return,
        RecordLayout::Flags(names) => {
            (format!("F.when((number(name) > 0) | F.lower(cell(name)).isin({}), name)", texts(&YES)), names)
        }
        RecordLayout::Cells(names) => ("category(name)".into(), names),
        RecordLayout::Values(names) => ("F.concat(F.lit(name + \" = \"), category(name))".into(), names),
    };
    let has_na = names.iter().any(|name| origin.with_na.contains(name));
    let item = if has_na { item.replace("category(", "cell(") } else { item };
    let names = script.list(names);
    script.source.add_expression(&format!("F.array([{item} for name in {names}])"), "items");
    script.code("items = F.array_compact(\"items\")");
}

fn listed(script: &mut Script, name: &str) {
    let origin = script.origin;
    script.source.add_labels(name, "list");
    let Some(mark) = origin.detail::<String>("mark").filter(|_| !origin.quirks.has_item_codes) else {
        return script.code("items = F.array_remove(F.split(F.coalesce(\"list\", F.lit(\"\")), r\"\\s+\"), \"\")");
    };
    script.code("# Without the brackets around a list, and the spaces or quotes around an item.");
    script.code(r#"inner = F.regexp_replace(F.coalesce("list", F.lit("")), r"^[\[{]([^\]}]*)[\]}]$", "$1")"#);
    if origin.read.format == Some(Format::Items) {
        script.code(r#"inner = F.regexp_replace(inner, r'^"([^"]*)"$', "$1")"#);
    }
    script.code(&format!(
        r#"parts = F.split(inner, {})
items = F.array_remove(F.transform(parts, lambda part: F.regexp_extract(part, r"^\s*([\"']?)(.*?)\1\s*$", 2)), "")"#,
        text(&mark.replace('|', "\\|"))
    ));
}

fn log_columns(script: &mut Script, log: &EventLog) {
    script.source.add_labels(&log.owner, "owner");
    script.source.add_labels(&log.item, "item");
}

pub(super) fn baskets(script: &mut Script) -> Result<&'static str> {
    let settings: BasketSettings = script.origin.recipe.settings()?;
    let (layout, support) = settled(script, settings.min_support, settings.names.is_some())?;
    items(script, &layout);
    let baskets = match &layout {
        RecordLayout::Log(log) => {
            log_columns(script, log);
            "data.dropna().groupBy(\"owner\").agg(F.collect_set(\"item\").alias(\"items\"))"
        }
        _ if script.origin.detail("is_spmf") == Some(true) => {
            "data.select(F.array_except(items, F.array(F.lit(\"-1\"), F.lit(\"-2\"))).alias(\"items\"))"
        }
        _ => "data.select(F.array_distinct(items).alias(\"items\"))",
    };
    if settings.itemsets != Itemsets::All {
        script.note(format!("All frequent sets are listed, and not only the {} ones.", settings.itemsets.key()));
    }
    let confidence = settings.min_confidence;
    script.code(&format!(
        r#"baskets = {baskets}.cache()

# The factor keeps rounding from raising the least count by one.
model = FPGrowth(minSupport={support}, minConfidence={confidence:?}).fit(baskets)
itemsets, rules = model.freqItemsets.cache(), model.associationRules.cache()"#
    ));
    if let Some(longest) = settings.max_length {
        script.note("Spark finds the longer sets too before they are dropped, which can take long.");
        script.code(&format!(
            "itemsets, rules = itemsets.where(F.size(\"items\") <= {longest}), rules.where(F.size(\"antecedent\") < {longest})"
        ));
    }
    script.code(
        r#"save(itemsets.select(F.to_json(F.sort_array("items")).alias("items"), F.col("freq").alias("count")), "itemsets")
condition, offer = F.to_json(F.sort_array("antecedent")).alias("if_items"), F.col("consequent")[0].alias("then")
save(rules.select(condition, offer, "confidence", "lift", "support"), "rules")
metrics = {"baskets": baskets.count(), "itemsets": itemsets.count(), "rules": rules.count()}"#,
    );
    Ok("itemsets and rules (CSV)")
}

pub(super) fn sequences(script: &mut Script) -> Result<&'static str> {
    let settings: SequenceSettings = script.origin.recipe.settings()?;
    let (layout, support) = settled(script, settings.min_support, settings.names.is_some())?;
    script.note("Spark finds paths, but no rules.");
    items(script, &layout);
    match &layout {
        RecordLayout::Log(log) => visits(script, log),
        _ if script.origin.detail("is_spmf") == Some(true) => script.code(
            r#"# -1 ends a step, and -2 the path.
steps = F.split(F.array_join(items, "\t"), r"(^|\t)-[12](?=\t|$)")
steps = F.transform(steps, lambda step: F.array_sort(F.array_distinct(F.array_remove(F.split(step, r"\t"), ""))))
visits = data.select(F.filter(steps, lambda step: F.size(step) > 0).alias("sequence"))"#,
        ),
        _ => script.code(&format!("visits = data.select({STEPS_OF_ITEMS}.alias(\"sequence\"))")),
    }
    if settings.merge_repeats {
        script.code(
            r#"changes = F.filter("sequence", lambda step, at: ~step.eqNullSafe(F.get("sequence", at - 1)))
visits = visits.select(changes.alias("sequence"))"#,
        );
    }
    script.code(&format!(
        r#"
# The factor keeps rounding from raising the least count by one.
search = PrefixSpan(minSupport={support}, maxPatternLength={})
paths = search.findFrequentSequentialPatterns(visits.cache()).cache()
save(paths.select(F.to_json("sequence").alias("sequence"), F.col("freq").alias("count")), "sequences")
metrics = {{"visits": visits.count(), "patterns": paths.count()}}"#,
        settings.max_length
    ));
    Ok("sequences (CSV)")
}

/// Each owner's events in order, cut at long pauses. Events at one time make one step.
fn visits(script: &mut Script, log: &EventLog) {
    log_columns(script, log);
    match &log.time {
        Some(time) => script.source.add_measure(time, "moment"),
        None => script.source.add_expression("F.monotonically_increasing_id()", "moment"),
    }
    if log.time.as_ref().is_some_and(|time| script.origin.kind(time) == Some(ColumnType::Date)) {
        script.code("data = data.withColumn(\"moment\", F.col(\"moment\").cast(\"double\"))");
    }
    script.code(
        r#"steps = data.dropna().groupBy("owner", "moment").agg(F.sort_array(F.collect_set("item")).alias("step"))"#,
    );
    if let Some(gap) = log.gap {
        script.code(&format!(
            r#"in_order = Window.partitionBy("owner").orderBy("moment")
is_new_visit = F.col("moment") - F.lag("moment").over(in_order) > {gap:?}
steps = steps.withColumn("visit", F.count(F.when(is_new_visit, 1)).over(in_order))"#
        ));
    }
    script.code(&format!(
        r#"path = F.sort_array(F.collect_list(F.struct("moment", "step")))["step"]
visits = steps.groupBy("owner"{}).agg(path.alias("sequence"))"#,
        if log.gap.is_some() { ", \"visit\"" } else { "" }
    ));
}
