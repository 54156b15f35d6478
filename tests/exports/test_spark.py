"""Runs exported scripts on a local Spark beside the command in $KINDLING. Counts are equal; scores have a margin."""

import csv
import json
import os
import runpy
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest
import spark_data as data
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession

KINDLING = os.environ.get("KINDLING", "target/release/kindling")
LOCAL = {
    "spark.master": "local[2]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "2",
    # For short jobs, the JVM's second compiler costs more than it saves.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=512m -XX:+UseSerialGC",
}
os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")

# Each side holds out other rows, about 400 of them, so most of a margin is for luck.
ACCURACY, AUC, RMSE, HIT_RATE = 0.06, 0.04, 0.15, 0.1


@pytest.fixture(scope="module")
def spark():
    with SparkSession.builder.config(map=LOCAL).getOrCreate() as session:
        session.sparkContext.setLogLevel("ERROR")
        yield session


class Run:
    """One recipe on both sides."""

    def __init__(self, folder, content, recipe, encoding="utf-8", **dialect):
        self.folder, self.script, self.output = folder, folder / "script.py", folder / "spark"
        self.input = folder / ("data.txt" if isinstance(content, str) else "data.csv")
        with self.input.open("w", encoding=encoding, newline="") as file:
            file.write(content) if isinstance(content, str) else csv.writer(file, **dialect).writerows(content)
        path, model = folder / "recipe.json", folder / "model.kindling"
        path.write_text(json.dumps({"version": 1, "data": self.input.name, **recipe}))
        subprocess.run([KINDLING, "run", path, "--out", folder], check=True)
        source = model if model.exists() else path
        subprocess.run([KINDLING, "export", source, "--to", "pyspark", "--out", self.script], check=True)
        self.ours = json.loads((folder / "report.json").read_text())["metrics"]

    @property
    def theirs(self):
        return json.loads(next(self.output.glob("metrics/part-*")).read_text())

    def tables(self, name):
        """Kindling's and Spark's."""
        return read([self.folder / f"{name}.csv"]), read(self.output.glob(f"{name}/part-*"))

    def assert_same_rows(self, name, *columns, parse=str):
        ours, theirs = ([(parse(row[columns[0]]), *map(row.get, columns[1:])) for row in t] for t in self.tables(name))
        assert len(ours) > 10
        assert Counter(theirs) == Counter(ours)


def read(paths):
    rows = []
    for path in paths:
        with path.open(encoding="utf-8", newline="") as file:
            rows += csv.DictReader(file)
    return rows


@pytest.fixture
def both(spark, tmp_path, monkeypatch):
    def run(*arguments, **dialect):
        run = Run(tmp_path, *arguments, **dialect)
        monkeypatch.setattr(sys, "argv", [str(run.script), str(run.input), str(run.output)])
        run.names = runpy.run_path(str(run.script), run_name="__main__")
        return run

    yield run
    spark.catalog.clearCache()
    for setting in ["caseSensitive", "legacy.javaCharsets", "legacy.timeParserPolicy", "ansi.enabled"]:
        spark.conf.unset(f"spark.sql.{setting}")


def test_spark_submit_on_a_whole_file_after_a_run_on_its_start(tmp_path):
    recipe = {"task": "baskets", "min_support": 0.07, "min_confidence": 0.5}
    content = "Items\n# A comment\n" + "".join(",".join(basket) + "\n" for basket in data.lists())
    (tmp_path / "sample").mkdir()
    whole, sample = (
        Run(tmp_path, content, recipe),
        Run(tmp_path / "sample", content, recipe | {"read": {"max_rows": 100}}),
    )
    settings = [word for pair in LOCAL.items() for word in ("--conf", "=".join(pair))]
    submit = Path(sys.executable).with_name("spark-submit")
    subprocess.run([submit, *settings, sample.script, whole.input, whole.output], check=True, cwd=tmp_path)
    assert (sample.ours["baskets"], whole.theirs["baskets"]) == (100, 300)
    whole.assert_same_rows("itemsets", "items", "count", parse=as_set)
    whole.assert_same_rows("rules", "if_items", "then", parse=as_set)


def as_set(cell):
    return frozenset(json.loads(cell))


def as_path(cell):
    return tuple(map(frozenset, json.loads(cell)))


def test_classification_with_awkward_names_and_a_german_file(both):
    rows = data.customers()
    recipe = {"task": "classify", "target": data.LEFT, "models": [{"type": "logistic"}]}
    run = both(rows, recipe, encoding="windows-1252", delimiter=";")
    assert run.theirs["rows"] == run.ours["scored_rows"] == sum(row[-1] != "NA" for row in rows[1:])
    assert run.theirs["accuracy"] == pytest.approx(run.ours["accuracy"], abs=ACCURACY)
    assert run.theirs["auc"] == pytest.approx(run.ours["auc"], abs=AUC)

    read_there = run.names["data"]
    converted = subprocess.run([KINDLING, "convert", run.input], check=True, capture_output=True, encoding="utf-8")
    read_here = [row for row in list(csv.reader(converted.stdout.splitlines()))[1:] if row[-1]]
    here = Counter((float(row[1] or 0), float(row[2]), row[3].lower(), row[4]) for row in read_here)
    cells = read_there.selectExpr("nvl(pay_net, 0)", "floor_area", "nvl(the_city, '')", "string(date(it_s_since))")
    assert Counter(map(tuple, cells.collect())) == here


def test_regression_by_boosted_trees_below_a_title(both):
    recipe = {"task": "regress", "target": "price", "ignore": ["band"]}
    models = [{"type": "boosted_trees", "trees": 12, "leaves": 8, "learning_rate": 0.4}]
    run = both([["House prices"], [], *data.houses()], recipe | {"models": models})
    assert run.theirs["rows"] == 2000
    assert run.theirs["rmse"] == pytest.approx(run.ours["rmse"], rel=RMSE)


def test_feature_steps_and_a_forest(both):
    steps = [
        {"type": "impute", "strategy": "median", "columns": ["age"]},
        {"type": "bucketize", "columns": ["age"], "splits": [20, 60], "keep_originals": True},
        {"type": "interaction", "columns": ["kind", "floor.area"]},
        {"type": "min_max_scale", "columns": ["floor.area", "age"]},
    ]
    recipe = {"task": "classify", "target": "band", "ignore": ["price"], "features": steps, "class_weights": True}
    run = both(data.houses(), recipe | {"models": [{"type": "random_forest", "trees": 15, "max_depth": 6}]})
    assert "left out" not in run.script.read_text()
    assert run.theirs["accuracy"] == pytest.approx(run.ours["accuracy"], abs=ACCURACY)


def test_text(both):
    run = both(
        data.texts(2000, noise=0.55), {"task": "classify", "target": "theme", "models": [{"type": "naive_bayes"}]}
    )
    assert run.theirs["rows"] == 2000
    assert run.theirs["accuracy"] == pytest.approx(run.ours["accuracy"], abs=ACCURACY)


def test_text_steps_and_an_svm(both):
    steps = [
        {"type": "stop_words", "language": "english", "words": ["it's"]},
        {"type": "filter_words", "letters_only": True},
        {"type": "stem"},
        {"type": "count_vectorize", "min_documents": 3},
    ]
    rows = [row for row in data.texts(4000, noise=0.6) if row[1] not in ("theme 2", "theme 3")]
    models = [{"type": "linear_svm", "rounds": 15}]
    run = both(rows, {"task": "classify", "target": "theme", "features": steps, "models": models})
    assert "(stem), is left out" in run.script.read_text()
    assert run.theirs["auc"] == pytest.approx(run.ours["auc"], abs=AUC)


def test_clustering_takes_the_chosen_k(both):
    rows = data.blobs()
    run = both(rows, {"task": "cluster", "silhouette": "squared"})
    assert run.theirs["sizes"] == run.ours["sizes"]
    # Spark's variance divides by one row fewer.
    assert run.theirs["within_squares"] == pytest.approx(run.ours["within_squares"], rel=0.01)
    assert run.theirs["silhouette"] == pytest.approx(run.ours["silhouette"], abs=0.01)
    assert list(run.tables("clusters")[1][0]) == [*rows[0], "new_cluster"]


def test_pca_of_a_file_without_a_header(both):
    run = both(data.blobs()[1:], {"task": "reduce", "components": 3}, delimiter="\t")
    assert run.theirs["rows"] == 600
    assert run.theirs["explained_variance"] == pytest.approx(run.ours["explained_variance"], abs=1e-4)
    model = PipelineModel.load(str(run.output / "model"))
    assert len(model.transform(run.names["data"]).first().components) == 3


def test_topics(both):
    run = both(data.texts(600, noise=0.05), {"task": "topics", "k": 4})
    assert (run.theirs["rows"], run.theirs["vocabulary"]) == (600, run.ours["vocabulary"])

    def top_words(rows):
        words = defaultdict(list)
        for row in sorted(rows, key=lambda row: -float(row["weight"])):
            words[row["topic"]].append(row["word"])
        return [set(found[:20]) for found in words.values()]

    ours, theirs = map(top_words, run.tables("topics"))
    shared = [max(len(own & other) for other in theirs) / 20 for own in ours]
    assert sum(shared) / len(shared) >= 0.7


def test_als(both):
    rows = data.ratings()
    recipe = {"task": "recommend", "user": rows[0][0], "item": rows[0][1], "rating": "stars"}
    run = both(rows, recipe | {"rank": [10], "iterations": 4})
    assert (run.theirs["users"], run.theirs["items"]) == (run.ours["users"], run.ours["items"])
    assert run.theirs["rmse"] == pytest.approx(run.ours["rmse"], rel=RMSE)
    assert run.theirs["hit_rate_at_10"] == pytest.approx(run.ours["hit_rate_at_10"], abs=HIT_RATE)
    ours, theirs = run.tables("recommendations")
    assert len(theirs) == len(ours)
    assert not {(row["user"], row["item"]) for row in theirs} & {(user, item) for user, item, _ in rows}


def test_fp_growth_on_order_lines_takes_the_chosen_support(both):
    lines = [[order, item] for order, basket in enumerate(data.lists()) for item in basket]
    run = both([["order.no", 'the "item"'], *lines], {"task": "baskets", "basket": "order.no", "item": 'the "item"'})
    run.assert_same_rows("itemsets", "items", "count", parse=as_set)
    run.assert_same_rows("rules", "if_items", "then", parse=as_set)


def test_prefixspan_on_a_log(both):
    recipe = {"task": "sequences", "user": "the user", "time": "at.time", "item": "page`", "gap_minutes": 10}
    run = both(data.clicks(), recipe | {"min_support": 0.01, "max_length": 4, "merge_repeats": True})
    assert run.theirs["visits"] == run.ours["visits"]
    run.assert_same_rows("sequences", "sequence", "count", parse=as_path)


def test_prefixspan_on_spmf(both):
    steps = ([{len(item) for item in path[at : at + 2]} for at in range(0, len(path), 2)] for path in data.lists())
    content = "".join("".join(" ".join(map(str, step)) + " -1 " for step in path) + "-2\n" for path in steps)
    run = both(content, {"task": "sequences", "min_support": 0.05})
    run.assert_same_rows("sequences", "sequence", "count", parse=as_path)


@pytest.mark.parametrize(
    "settings",
    [
        {
            "window_seconds": 600,
            "slide_seconds": 300,
            "filter": "amount",
            "filter_test": "at_least",
            "filter_value": "20",
        },
        {"window_seconds": 60, "windows": "session"},
    ],
    ids=["sliding", "session"],
)
def test_stream_windows(both, settings):
    run = both(data.clicks(), {"task": "stream", "time": "at.time", "key": "page`", **settings})
    assert run.theirs["windows"] == run.ours["windows"]
    run.assert_same_rows("windows", "start", "key", "count", parse=lambda start: start[:19])
    run.assert_same_rows("windows", "end", "key", parse=lambda end: end[:19])
