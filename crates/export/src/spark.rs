//! A PySpark script that does what a run did, on all of the data. See docs/spark.md.

mod features;
mod learners;
mod patterns;
mod predict;
mod python;
mod recommend;
mod source;
mod steps;
mod stream;
#[cfg(test)]
mod tests;
mod unlabelled;
mod words;

use std::collections::HashSet;

use kindling_recipe::words::plural;
use kindling_recipe::{Result, Task, bail};
use kindling_runtime::Origin;

use self::python::{comment, mentions, wrap};
use self::source::InputReader;

/// A script imports those that it mentions.
const IMPORTS: [(&str, &str); 9] = [
    ("ml", "Pipeline PipelineModel"),
    (
        "ml.classification",
        "DecisionTreeClassifier GBTClassifier LinearSVC LogisticRegression MultilayerPerceptronClassifier NaiveBayes \
         OneVsRest RandomForestClassifier",
    ),
    ("ml.clustering", "BisectingKMeans GaussianMixture KMeans LDA"),
    (
        "ml.evaluation",
        "BinaryClassificationEvaluator ClusteringEvaluator MulticlassClassificationEvaluator RegressionEvaluator",
    ),
    (
        "ml.feature",
        "Binarizer Bucketizer CountVectorizer DCT ElementwiseProduct HashingTF IDF Imputer IndexToString Interaction \
         MaxAbsScaler MinMaxScaler NGram Normalizer OneHotEncoder PCA PolynomialExpansion QuantileDiscretizer \
         RegexTokenizer SQLTransformer StandardScaler StopWordsRemover StringIndexer VectorAssembler Word2Vec",
    ),
    ("ml.fpm", "FPGrowth PrefixSpan"),
    ("ml.functions", "vector_to_array"),
    ("ml.recommendation", "ALS"),
    ("ml.regression", "DecisionTreeRegressor GBTRegressor LinearRegression RandomForestRegressor"),
];

/// The columns that the scripts or Spark make, which no column of the file may be called.
const RESERVED: &str = "answer chance cluster components count features group label moment prediction predicted \
                        probability rawprediction row topicdistribution weight";

const START: &str = r#"if len(sys.argv) != 3:
    sys.exit("Usage: spark-submit FILE INPUT OUTPUT")
INPUT, OUTPUT = sys.argv[1:]

spark = SparkSession.builder.appName("Kindling").getOrCreate()
spark.conf.set("spark.sql.ansi.enabled", False)  # A cell that cannot be read is missing.
spark.conf.set("spark.sql.session.timeZone", "UTC")
"#;

const END: &str = r#"
spark.range(1).select(F.lit(json.dumps(metrics))).coalesce(1).write.mode("overwrite").text(f"{OUTPUT}/metrics")
print(json.dumps(metrics, indent=2))
"#;

/// Long chains of jobs overflow Spark's stack without it.
const CHECKPOINTS: &str = r#"spark.sparkContext.setCheckpointDir(f"{OUTPUT}/checkpoints")"#;

/// A list of more names than this is written once, and given a name.
const LONGEST_INLINE: usize = 8;

/// `threshold` is the model's, which may have changed since the run.
pub(super) fn script(origin: &Origin, threshold: Option<f64>) -> Result<Vec<u8>> {
    origin.recipe.check()?;
    let mut script = Script::new(origin);
    let results = match origin.recipe.task {
        Task::Classify | Task::Regress => predict::write(&mut script, threshold),
        Task::Cluster => unlabelled::cluster(&mut script),
        Task::Reduce => unlabelled::reduce(&mut script),
        Task::Topics => unlabelled::topics(&mut script),
        Task::Recommend => recommend::write(&mut script),
        Task::Baskets => patterns::baskets(&mut script),
        Task::Sequences => patterns::sequences(&mut script),
        Task::Stream => stream::write(&mut script),
        other => bail!("There is no Spark script for the task {}.", other.key()),
    }?;
    Ok(script.finish(results).into_bytes())
}

/// A script in the making. Its body starts with `data`: the columns that were asked of `source`.
struct Script<'a> {
    origin: &'a Origin,
    source: InputReader<'a>,
    /// How it differs from the run, a sentence or two each.
    notes: Vec<String>,
    /// Long lists of names, each with the expression that gives it.
    lists: Vec<(Vec<String>, String)>,
    constants: String,
    /// The names of columns, and the endings of such names, that are taken.
    taken: HashSet<String>,
    body: String,
}

impl<'a> Script<'a> {
    fn new(origin: &'a Origin) -> Self {
        let (notes, lists, constants, body) = Default::default();
        let taken = RESERVED.split(' ').map(String::from).collect();
        Self { origin, source: InputReader::new(origin), notes, lists, constants, taken, body }
    }

    fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn code(&mut self, code: &str) {
        self.body += code;
        self.body.push('\n');
    }

    fn unique(&mut self, stem: &str) -> String {
        let (mut name, mut copy) = (stem.to_owned(), 1);
        while !self.taken.insert(name.clone()) {
            // Many names may share a stem, so after a few tries it skips ahead.
            copy = if copy < 9 { copy + 1 } else { self.taken.len().max(copy + 1) };
            name = format!("{stem}_{copy}");
        }
        name
    }

    /// A name that Spark ML can take: it reads dots and backticks as syntax. It never has two underscores in a row.
    fn alias(&mut self, name: &str) -> String {
        let small = name.to_lowercase();
        let words: Vec<_> = small.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        self.unique(&if words.is_empty() { "column".into() } else { words.join("_") })
    }

    /// The names of what a stage makes of these columns: "age__scaled".
    fn derived(&mut self, columns: &[String], how: &str) -> Vec<String> {
        let ending = self.unique(&format!("__{how}"));
        let names: Vec<String> = columns.iter().map(|column| format!("{column}{ending}")).collect();
        if columns.len() > LONGEST_INLINE {
            let expression = format!("[name + {} for name in {}]", python::text(&ending), self.list(columns));
            self.name_list(&names, &expression);
        }
        names
    }

    /// A Python expression for these names.
    fn list(&mut self, names: &[String]) -> String {
        match self.lists.iter().find(|(known, _)| known == names) {
            Some((_, constant)) => constant.clone(),
            None if names.len() <= LONGEST_INLINE => python::texts(names),
            None => self.name_list(names, &python::texts(names)),
        }
    }

    fn name_list(&mut self, names: &[String], expression: &str) -> String {
        let constant = format!("NAMES_{}", self.lists.len() + 1);
        self.constants += &format!("{constant} = {expression}\n");
        self.lists.push((names.to_vec(), constant.clone()));
        constant
    }

    /// `results` lists what it writes beside its metrics.
    fn finish(mut self, results: &str) -> String {
        let (settings, reading) = source::write(&mut self);
        let work = format!("{}{reading}\n{}{END}", self.constants, self.body);
        let code = format!("{START}{settings}\n\n{}{work}", source::helpers(self.origin, &work));

        let mut file = String::from("# Written by Kindling. Run it with: spark-submit FILE INPUT OUTPUT\n#\n");
        let (title, rows) = (self.origin.recipe.task.about().title, plural(self.origin.rows as usize, "row"));
        let about = format!(
            "{title}: the recipe of a run on {rows}, with what that run chose. INPUT is a file like that run's, or a \
             folder of them. OUTPUT is a folder, which gets {results} and metrics."
        );
        file += &comment(&about, "");
        file += "#\n# How it differs from that run:\n";
        file.extend(self.notes.iter().map(|note| comment(note, "- ")));
        file += &format!("\nimport json\n{}import sys\n\n", if mentions(&code, "re") { "import re\n" } else { "" });
        let mut imports = String::new();
        for (module, names) in IMPORTS {
            let used: Vec<_> = names.split(' ').filter(|name| mentions(&code, name)).collect();
            imports += &match used.join(", ") {
                _ if used.is_empty() => continue,
                names if names.len() > 80 => format!("from pyspark.{module} import ({names})\n"),
                names => format!("from pyspark.{module} import {names}\n"),
            };
        }
        let window = if mentions(&code, "Window") { ", Window" } else { "" };
        imports += &format!("from pyspark.sql import SparkSession{window}\nfrom pyspark.sql import functions as F\n\n");
        imports.lines().chain(code.lines()).for_each(|line| wrap(line, &mut file));
        file
    }
}
