//! Reading the file as Kindling read it, into the columns of `data`.

use std::collections::HashSet;

use kindling_recipe::Task;
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format};
use kindling_runtime::Origin;
use kindling_table::MISSING;

use super::Script;
use super::python::{mentions, switch, text, texts};

/// The columns that a script asks for.
pub(super) struct InputReader<'a> {
    origin: &'a Origin,
    /// The function that reads each, its name in the file, and its name in `data`.
    columns: Vec<(&'static str, String, String)>,
    /// Expressions, with their aliases.
    others: Vec<String>,
}

impl<'a> InputReader<'a> {
    pub(super) fn new(origin: &'a Origin) -> Self {
        Self { origin, columns: Vec::new(), others: Vec::new() }
    }

    /// The function that reads a column's labels.
    pub(super) fn labeller(&self, name: &str) -> &'static str {
        match self.origin.kind(name) {
            Some(ColumnType::Text) => "cell",
            _ if self.origin.with_na.iter().any(|known| known == name) => "cell",
            _ => "category",
        }
    }

    pub(super) fn add(&mut self, function: &'static str, name: &str, alias: &str) {
        self.columns.push((function, name.into(), alias.into()));
    }

    pub(super) fn add_labels(&mut self, name: &str, alias: &str) {
        self.add(self.labeller(name), name, alias);
    }

    /// As dates if it holds those, and otherwise as numbers.
    pub(super) fn add_measure(&mut self, name: &str, alias: &str) {
        self.add(if self.origin.kind(name) == Some(ColumnType::Date) { "date" } else { "number" }, name, alias);
    }

    pub(super) fn add_expression(&mut self, expression: &str, alias: &str) {
        self.others.push(format!("{expression}.alias({})", text(alias)));
    }
}

/// The session's further settings, and the code that makes `data`.
pub(super) fn write(script: &mut Script) -> (String, String) {
    let origin = script.origin;
    let (mut code, is_one_task) = raw(script);
    code += "data = raw.select(\n";
    let (mut columns, others) = (std::mem::take(&mut script.source.columns), std::mem::take(&mut script.source.others));
    let dates: Vec<_> = columns.iter().filter(|column| column.0 == "date").map(|column| column.2.clone()).collect();
    let is_plain = |column: &(&str, String, String)| column.0 == "number" && column.1 == column.2;
    if columns.iter().filter(|column| is_plain(column)).count() > super::LONGEST_INLINE {
        let names: Vec<_> = columns.extract_if(.., |column| is_plain(column)).map(|column| column.1).collect();
        code += &format!("    *[number(name).alias(name) for name in {}],\n", script.list(&names));
    }
    for (function, name, alias) in columns {
        code += &format!("    {function}({}).alias({}),\n", text(&name), text(&alias));
    }
    code.extend(others.iter().map(|other| format!("    {other},\n")));
    code += ")\n";
    if origin.recipe.task != Task::Stream {
        if !dates.is_empty() {
            code += &format!(
                "for name in {}:\n    if data.dropna(subset=[name]).isEmpty():\n        \
                 sys.exit(f\"No date in {{name}} could be read. Add their pattern to the function date.\")\n",
                texts(&dates)
            );
        }
        if is_one_task {
            code += "data = data.repartition(spark.sparkContext.defaultParallelism)\n";
        }
    }

    let mut folded = HashSet::new();
    let has_twins = !origin.columns.iter().all(|column| folded.insert(column.name.to_lowercase()));
    let settings = [
        (has_twins, "\"spark.sql.caseSensitive\", True"),
        (encoding(origin).is_some(), "\"spark.sql.legacy.javaCharsets\", True"),
        (mentions(&code, "date"), "\"spark.sql.legacy.timeParserPolicy\", \"CORRECTED\""),
    ];
    let settings = settings.iter().filter(|(is_needed, _)| *is_needed);
    (settings.map(|(_, setting)| format!("spark.conf.set({setting})\n")).collect(), code)
}

/// `None` if it has cells that only Kindling reads, so that the script needs the file converted.
fn format(origin: &Origin) -> Option<Format> {
    origin.read.format.filter(|_| !origin.quirks.has_unusual_cells)
}

/// Unless it is UTF-8.
fn encoding(origin: &Origin) -> Option<&str> {
    origin.read.encoding.as_deref().filter(|&name| name != "utf-8")
}

/// The code that makes `raw`, which has the table's names and a text in each cell, and whether one task reads a file.
fn raw(script: &mut Script) -> (String, bool) {
    let Origin { read, quirks, columns, has_line_breaks, .. } = script.origin;
    let is_stream = script.origin.recipe.task == Task::Stream;
    let load = |format: &str, options: &str| match is_stream {
        false => format!("raw = spark.read.load(INPUT, \"{format}\"{options})\n"),
        true => format!(
            "options = dict(format=\"{format}\"{options})\n\
             # A stream takes a folder or a pattern, so a file's name is made into a pattern.\n\
             pattern = re.sub(r\"(\\w)/*$\", r\"[\\1]\", INPUT)\n\
             raw = spark.readStream.load(pattern, schema=spark.read.load(INPUT, **options).schema, **options)\n"
        ),
    };
    let names: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
    let encoding = encoding(script.origin).map(text);
    let is_wide = read.encoding.as_deref().is_some_and(|name| name.starts_with("utf-16"));
    let line = encoding
        .as_ref()
        .map_or("F.col(\"value\")".into(), |name| format!("F.decode(F.col(\"value\").cast(\"binary\"), {name})"));
    let is_flat = read.sheet.is_none() && !names.iter().any(|name| name.contains('.'));
    let as_texts = "raw = raw.select([cell(name).alias(name) for name in raw.columns])\n";
    let header = read.header_row.unwrap_or_default();

    let (mut code, header, is_one_task) = match (format(script.origin), read.separator) {
        (Some(Format::Parquet), _) if is_flat => return (load("parquet", "") + as_texts, false),
        (Some(Format::Json), _) if is_flat => {
            let is_list = "is_list = spark.read.text(INPUT).first().value.lstrip().startswith(\"[\")\n";
            return (
                format!("{is_list}{}{as_texts}", load("json", ", multiLine=is_list, primitivesAsString=True")),
                false,
            );
        }
        (Some(Format::Lines | Format::Items), _) if !is_wide => {
            let name = text(names.first().map_or("", |name| name));
            let mut code = load("text", "") + &format!("raw = raw.select({line}.alias({name}))\n");
            code += &match read.format {
                Some(Format::Items) => format!(
                    "# Blank lines, comments and headings hold no items.\n\
                     raw = raw.where(~cell({name}).rlike(r'^([,;|\\s\"]*$|(#|%|//)([ %#]|$)|@ITEM=|@CONVERTED_FROM_)'))\n"
                ),
                _ => format!("raw = raw.where(cell({name}).isNotNull())\n"),
            };
            if !quirks.headings.is_empty() {
                code += &format!("raw = raw.where(~cell({name}).isin({}))\n", texts(&quirks.headings));
            }
            return (code, false);
        }
        (Some(Format::Delimited), Some(' ')) if !is_wide => {
            let code = format!(
                "{}cells = F.split(F.regexp_replace({line}, r\"^\\s+\", \"\"), r\"\\s+\")\n\
                 raw = raw.select([cells[place].alias(name) for place, name in enumerate({})])\n",
                load("text", ""),
                script.list(&names)
            );
            script.note("Every run of spaces ends a cell, even within quotes.");
            (code, header, false)
        }
        (Some(Format::Delimited), separator) if separator != Some(' ') => {
            let has_texts = separator != Some('\t') && columns.iter().any(|column| column.kind == ColumnType::Text);
            let is_multiline = *has_line_breaks || quirks.has_broken_name || has_texts || is_wide;
            let options = format!(
                ", sep={}, encoding={}, escape='\"', multiLine={}",
                text(&separator.unwrap_or('\u{1f}').to_string()),
                encoding.unwrap_or_else(|| text("utf-8")),
                switch(is_multiline)
            );
            let advice = match is_multiline {
                true => "# With multiLine a cell may hold line breaks, but one task reads a whole file.\n",
                false => "# Turn multiLine on if some cells hold line breaks.\n",
            };
            let (code, header) = delimited(script, &load, &options, header, &names);
            (format!("{advice}{code}"), header, is_multiline)
        }
        _ => {
            script.note(
                "Spark cannot read this kind of file as Kindling does. Give the script the CSV that “kindling convert” \
                 makes of it.",
            );
            (delimited(script, &load, ", escape='\"', multiLine=True", 1, &names).0, 0, true)
        }
    };
    // In a stream the lines down to the header have no time, and are dropped for that.
    if let Some(name) = names.iter().rfind(|name| !name.starts_with("column_")).filter(|_| header > 0 && !is_stream) {
        let name = text(name);
        code += &format!(
            "# The table starts below its header.\n\
             raw = raw.withColumn(\"__line\", F.monotonically_increasing_id())\n\
             header = raw.where(cell({name}) == {name}).agg(F.min(\"__line\")).first()[0] or 0\n\
             raw = raw.where(F.col(\"__line\") > header).drop(\"__line\")\n"
        );
    }
    script.note("Rows of totals or units, footnotes and repeated headers are read as data.");
    (code + "raw = raw.where(F.trim(F.concat_ws(\"\", *map(column, raw.columns))) != \"\")\n", is_one_task)
}

/// With the line of a header that is still among the rows, or 0.
fn delimited(
    script: &mut Script,
    load: &dyn Fn(&str, &str) -> String,
    options: &str,
    header: u32,
    names: &[String],
) -> (String, u32) {
    let names = format!("names = {}\n", script.list(names));
    if header == 1 {
        let naming = "# Columns go by their names if the header has them all, and otherwise by their places.\n\
                      found = [name.strip(\"\\ufeff \") for name in raw.columns]\n\
                      raw = raw.toDF(*(found if set(names) <= set(found) else names))\n";
        return (format!("{}{names}{naming}", load("csv", &format!("{options}, header=True"))), 0);
    }
    let schema = "schema = \", \".join(f\"c{place} STRING\" for place in range(len(names)))\n";
    let load = match script.origin.recipe.task {
        Task::Stream => load("csv", options).replace("spark.read.load(INPUT, **options).schema", "schema"),
        _ => load("csv", &format!(", schema{options}")),
    };
    (format!("{names}{schema}{load}raw = raw.toDF(*names)\n"), header)
}

/// The functions that this code calls, and those that they call.
pub(super) fn helpers(origin: &Origin, code: &str) -> String {
    let Origin { read, .. } = origin;
    let is_text_file = matches!(format(origin), Some(Format::Delimited | Format::Json));
    let digits = match read.decimal {
        Some(DecimalMark::Comma) if is_text_file => r#"F.translate(digits, ",.", ".")"#,
        _ => r#"F.translate(digits, ",", "")"#,
    };
    let day = if read.date_order == Some(DateOrder::MonthFirst) { "M/d" } else { "d/M" };
    let category = format!(
        r#"def category(name):
    is_missing = F.lower(cell(name)).isin({})
    return F.when(~is_missing | cell(name).isin("Nan", "Nat", "Na"), cell(name))"#,
        texts(MISSING)
    );
    let number = format!(
        r#"def number(name):
    """Without currency signs or marks between thousands. (35) is -35, and 1:30 is 5400 seconds."""
    digits = F.regexp_replace(cell(name), r"[\p{{Sc}}\p{{Z}}%'’)]|^[A-Z]{{3}} | [A-Z]{{3}}$", "")
    value = F.translate({digits}, "(−", "--").cast("double")
    fields = [F.abs(F.split(cell(name), ":")[place].cast("double")) for place in range(3)]
    seconds = fields[0] * 3600 + fields[1] * 60 + F.coalesce(fields[2], F.lit(0.0))
    value = F.coalesce(value, F.when(cell(name).startswith("-"), -seconds).otherwise(seconds))
    return F.when(F.abs(value) < float("inf"), value)"#
    );
    // Features take a time as its own clock showed it.
    let written = match origin.recipe.task.about().takes_features {
        true => r#"F.regexp_replace(cell(name), r"(:\d\d(\.\d+)?) ?[+-]\d\d:?\d\d$", "$1")"#,
        false => "cell(name)",
    };
    let date = format!(
        r#"def date(name):
    written = {written}
    spelt = F.regexp_replace(written, r"^(\d+)[-./](\d+)[-./](\d+)(?![\dT])", "$1/$2/$3")
    patterns = ["{day}/yyyy", "{day}/yy", "yyyy/M/d", "yyyyMMdd", "d MMM yyyy", "MMM d, yyyy"]
    patterns = [day + time for day in patterns for time in ["[ H:mm[:ss]]", " h:mm[:ss] a"]]
    count = F.when(written.rlike(r"^\d{{9,10}}(\d{{3}}){{0,3}}(\.\d+)?$"), written.cast("double"))
    seconds = F.timestamp_micros(F.round(count * F.pow(1000.0, 2 - F.floor((F.log10(count) - 8) / 3))).cast("long"))
    iso = F.when(written.rlike(r"^\d{{4}}(-|$)"), written.cast("timestamp"))
    moment = F.coalesce(iso, seconds, *[F.to_timestamp(spelt, pattern) for pattern in patterns])
    return F.when(F.year(moment) < 9999, moment)"#
    );
    // Each calls only those before it.
    let all = [
        ("column", "def column(name):\n    return F.col(\"`\" + name.replace(\"`\", \"``\") + \"`\")"),
        (
            "cell",
            r#"def cell(name):
    trimmed = F.regexp_replace(column(name).cast("string"), r"^\s+|\s+$", "")
    return F.when(trimmed != "", trimmed)"#,
        ),
        ("category", &category),
        ("folded", "def folded(name):\n    return F.lower(category(name))"),
        ("text", "def text(name):\n    return F.coalesce(cell(name), F.lit(\"\"))"),
        ("number", &number),
        ("date", &date),
        (
            "save",
            "def save(rows, name):\n    rows.write.csv(f\"{OUTPUT}/{name}\", mode=\"overwrite\", header=True, escape='\"')",
        ),
    ];
    let mut used = String::new();
    for (name, definition) in all.into_iter().rev() {
        if name == "column" || mentions(code, name) || mentions(&used, name) {
            used = format!("{definition}\n\n\n{used}");
        }
    }
    used
}
