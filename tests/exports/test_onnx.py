"""Exported models give the engine's answers in onnxruntime. $KINDLING names the command."""

import csv
import io
import json
import os
import subprocess
from datetime import datetime, timedelta

import numpy as np
import onnx
import onnxruntime
import pytest

KINDLING = os.environ.get("KINDLING", "target/release/kindling")
TOLERANCE = 1e-4

PAY, CITY, SHOP = 'pay "net", €', "città.name", "_12"
PLAIN = ["age", PAY, "visits", "ratio", "postcode", "moment", CITY, SHOP, "seat", "joined", "seen"]
TARGETS = ["left", "plan", "spend"]
CITIES = ["Oslo", "New York", "São Paulo", "rome", "北京"]


def table(count, seed, unseen=False):
    """Rows of text. Every column has gaps; `unseen` adds new labels, other spellings and wider ranges."""
    random = np.random.default_rng(seed)
    rows = []
    for _ in range(count):
        age, pay, ratio = round(random.normal(45, 12), 1), round(random.lognormal(8, 0.5), 2), random.normal()
        visits, city, shop = random.poisson(0.9), random.integers(5), min(random.geometric(0.06), 70)
        postcode, moment = 98000 + random.integers(60), 1_700_000_000 + random.integers(5000)
        joined = datetime(1960, 1, 1) + timedelta(days=int(random.integers(-30000 if unseen else 0, 30000)))
        seen = datetime(2024, 1, 1) + timedelta(seconds=int(random.integers(366 * 86400)))
        score = (age - 45) / 12 + np.log(pay) - 8 + ratio * (visits > 0) + city % 2 - shop % 3 / 2
        score += (postcode - 98030) / 40 + (moment - 1_700_002_500) / 3000 + (joined.year - 2000) / 40
        score += (joined.month > 8) + joined.day / 30 - (seen.weekday() > 4) - (seen.hour < 8) + random.normal(0, 0.4)
        cells = [age, pay, visits, ratio, postcode, moment, CITIES[city], f"shop {shop}"]
        cells += [f"{'ABC'[city % 3]}-{'left' if score > 0 else 'right'} {visits}", joined.date(), seen.isoformat()]
        row = {name: "" if random.random() < 0.08 else str(cell) for name, cell in zip(PLAIN, cells, strict=True)}
        if row["age"] and random.random() < 0.03:
            row["age"] = "-99.9"
        if unseen and random.random() < 0.3:
            row[CITY] = random.choice(["Lima", " Oslo  ", "NEW YORK", "são paulo", "Rome"])
            row["seat"] = random.choice(["D-up 9", "A", "B - left 1-2", "-"])
            row[SHOP], row["visits"] = "shop 99", str(random.choice([-1, 1.5, 12]))
        plan = ["basic", "plus", "gold"][int(score > -0.3) + int(score > 1.2)]
        rows.append(row | {"left": "yes" if score > 1 else "no", "plan": plan, "spend": str(100 + 9 * score)})
    return rows


TRAINING = table(400, seed=1)
# New rows, a row of gaps, and training rows, which lie exactly on the cuts that were learnt from them.
SCORED = [*table(300, seed=2, unseen=True), dict.fromkeys(PLAIN, "") | {"left": "no"}, *TRAINING]


def kindling(*arguments):
    done = subprocess.run([KINDLING, *arguments], capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def export(folder, recipe, rows=TRAINING):
    """Trains, exports, checks the file and opens it."""
    write(folder / "data.csv", rows)
    recipe = {"version": 1, "data": "data.csv"} | recipe
    (folder / "recipe.json").write_text(json.dumps(recipe))
    kindling("run", folder / "recipe.json", "--out", folder)
    kindling("export", folder / "model.kindling", "--to", "onnx", "--out", folder / "model.onnx")
    onnx.checker.check_model(folder / "model.onnx", full_check=True)
    return onnxruntime.InferenceSession(folder / "model.onnx")


def run(session, rows):
    def column(given):
        assert given.shape == ["N", 1]
        cells = [row[given.name] for row in rows]
        if given.type == "tensor(string)":
            return np.array(cells, object).reshape(-1, 1)
        kind = {"tensor(float)": np.float32, "tensor(double)": np.float64}[given.type]
        return np.array([float(cell or "nan") for cell in cells], kind).reshape(-1, 1)

    results = session.run(None, {given.name: column(given) for given in session.get_inputs()})
    return {output.name: result for output, result in zip(session.get_outputs(), results, strict=True)}


def compare(folder, recipe, training=TRAINING, scored=SCORED):
    """Every column that the engine predicts must come out of onnxruntime too."""
    session = export(folder, recipe, training)
    found = run(session, scored)
    predicted = kindling("predict", folder / "model.kindling", write(folder / "scored.csv", scored))
    names, *rows = csv.reader(io.StringIO(predicted))
    wanted = dict(zip(names, np.array(rows).T, strict=True))

    def close(ours, name, least):
        np.testing.assert_allclose(ours, wanted.pop(name).astype(float), TOLERANCE, least, equal_nan=False)

    if recipe["task"] == "reduce":
        for place, component in enumerate(found["prediction"].T):
            # The engine adds up in floats, so a component near 0 has the error of a typical one.
            close(component, f"component_{place + 1}", 1e-5 * component.std())
    elif recipe["task"] == "regress":
        close(found["prediction"], "prediction", 0)
    else:
        assert found["prediction"].tolist() == wanted.pop("prediction").tolist()
        classes = json.loads(session.get_modelmeta().custom_metadata_map["classes"])
        if "distance" in wanted:
            close(found["distance"], "distance", 1e-6)
        elif recipe["task"] == "cluster":
            places = [classes.index(group) for group in found["prediction"]]
            close(found["probabilities"][range(len(scored)), places], "probability", 0)
        else:
            for name, probabilities in zip(classes, found["probabilities"].T, strict=True):
                close(probabilities, f"probability_{name}", 1e-30)
    assert not wanted
    return session, found


def predicting(target, model=None, **keys):
    recipe = {"task": "regress" if target == "spend" else "classify", "target": target}
    recipe |= {"ignore": [other for other in TARGETS if other != target], "keep": ["moment"]}
    return recipe | ({"models": [model], "validation": {"type": "hold_out"}} if model else {}) | keys


BOOSTED = {"type": "boosted_trees", "trees": 40}
FOREST = {"type": "random_forest", "trees": 20}
NET = {"type": "neural_net", "layers": [12, 6], "passes": 15}
LINEAR = {"type": "linear", "penalty": 0.01}
FOR_ALL = [
    BOOSTED,
    FOREST,
    {"type": "decision_tree"},
    {"type": "linear_svm"},
    NET,
    NET | {"activation": "tanh"},
    NET | {"activation": "sigmoid", "layers": [5]},
    {"type": "stack", "members": [BOOSTED, FOREST, NET], "folds": 2},
    {"type": "stack", "members": [BOOSTED, {"type": "linear_svm"}], "folds": 2, "meta_learner": "neural"},
]
FOR_CLASSES = [
    {"type": "logistic"},
    {"type": "one_vs_rest"},
    {"type": "one_vs_rest", "base": BOOSTED},
    *({"type": "naive_bayes", "distribution": form} for form in ["auto", "bernoulli", "gaussian"]),
]
LEARNERS = [(target, model) for model in FOR_ALL for target in TARGETS]
LEARNERS += [(target, model) for model in FOR_CLASSES for target in ["left", "plan"]] + [("spend", LINEAR)]


def named(value):
    if isinstance(value, list):
        return "+".join(map(named, value))
    return value.get("type", "-".join(map(str, value.values()))) if isinstance(value, dict) else value


@pytest.mark.parametrize(("target", "model"), LEARNERS, ids=named)
def test_a_learner(tmp_path, target, model):
    _, found = compare(tmp_path, predicting(target, model))
    assert len(set(found["prediction"])) > 1


def test_naive_bayes_on_counts(tmp_path):
    counts = [{"type": "assemble", "columns": ["visits", CITY]}]
    compare(tmp_path, predicting("plan", {"type": "naive_bayes", "distribution": "multinomial"}, features=counts))


@pytest.mark.parametrize("target", TARGETS)
def test_the_automatic_mode(tmp_path, target):
    session, _ = compare(tmp_path, predicting(target))
    types = {given.name: given.type for given in session.get_inputs()}
    numbers = dict.fromkeys(PLAIN[:5], "tensor(float)") | {"moment": "tensor(double)"}
    assert types == dict.fromkeys(PLAIN, "tensor(string)") | numbers


def test_a_saved_threshold_decides(tmp_path):
    _, found = compare(tmp_path, predicting("left", {"type": "logistic"}, threshold=0.1))
    likeliest = found["probabilities"].argmax(axis=1)
    assert len(set(zip(likeliest, found["prediction"], strict=True))) == 3


def step(kind, *columns, **settings):
    return {"type": kind, "columns": list(columns)} | settings


SOME = ["age", "visits", "ratio"]
STEPS = [
    [step("impute", missing_value=-99.9)],
    [step("impute", strategy="median", keep_originals=True), step("quantile_discretize", "ratio", buckets=7)],
    [step("string_index"), step("index_to_string", CITY)],
    [step("index_to_string", "visits", labels="none, one, two")],
    [step("one_hot"), step("one_hot", "visits", drop_last=False), step("chi_squared", top=12)],
    [step("vector_index"), step("impute", "visits")],
    [step("standard_scale", center=True)],
    [step("min_max_scale", "age", "postcode"), step("bucketize", "age", "postcode", splits=[0.25, 0.5, 0.8])],
    [step("max_abs_scale", *SOME), step("elementwise_product", *SOME, weights=[2, -1, 0.1])],
    [step("normalize", *SOME, p=3)],
    [step("normalize", "visits", "ratio", by_largest=True, keep_originals=True)],
    [step("binarize", "age", threshold=45.3), step("quantile_discretize", PAY, "ratio", "moment", buckets=9)],
    [step("polynomial", *SOME, degree=3)],
    [step("interaction", "age", "visits", CITY)],
    [step("dct", *SOME), step("dct", PAY, "postcode", inverse=True)],
    [step("pca", *SOME), step("svd", PAY, "postcode", components=1)],
    [step("split", "seat", separator="-", parts=2, keep_originals=True), step("split", CITY, SHOP, parts=3)],
]


@pytest.mark.parametrize("model", [BOOSTED, {"type": "logistic", "penalty": 0.01}], ids=named)
@pytest.mark.parametrize("steps", STEPS, ids=named)
def test_feature_steps(tmp_path, steps, model):
    compare(tmp_path, predicting("left", model, features=steps))


@pytest.mark.parametrize(
    "settings",
    [
        {"task": "cluster"},
        {"task": "cluster", "k": 4, "standardize": False, "columns": ["age", "postcode", CITY]},
        {"task": "cluster", "k": 4, "distance": "cosine"},
        {"task": "cluster", "k": 5, "method": "bisecting"},
        {
            "task": "cluster",
            "k": 3,
            "method": "gaussian_mixture",
            "covariance": "full",
            "columns": ["age", PAY, "ratio"],
        },
        {
            "task": "cluster",
            "k": 3,
            "method": "gaussian_mixture",
            "covariance": "diagonal",
            "columns": ["age", PAY, "ratio"],
        },
        {"task": "reduce", "components": 5},
        {"task": "reduce", "components": 1, "method": "svd", "features": [step("polynomial", *SOME)]},
    ],
    ids=named,
)
def test_groups_and_components(tmp_path, settings):
    compare(tmp_path, {"ignore": TARGETS} | settings)


def test_every_spelling_of_a_date_and_every_turn_of_the_calendar(tmp_path):
    days = [datetime(year, 1, 1) + timedelta(day) for year in [1899, 1969, 1999, 2099] for day in range(740)]
    spellings = ["%Y-%m-%d", "%Y-%m-%d 23:59", "%Y-%m-%dT07:08:09", "%Y-%m-%dT00:00:00.25Z", " %Y-%m-%d 12:00:01 "]
    texts = [day.strftime(spellings[place % 5]) for place, day in enumerate(days)] + ["2023-02-29", "NA", ""]
    texts += ["2024-01-01T02:00:00+09:00", "2024-01-31 23:30-0800", "9999-12-31"]
    scored = [TRAINING[0] | {"joined": text, "seen": text} for text in texts]
    dates = [step("assemble", "joined", "seen")]
    session, _ = compare(tmp_path, predicting("plan", NET, features=dates), scored=scored)
    with pytest.raises(Exception, match="“seen” needs dates such as 2024-03-30"):
        run(session, [TRAINING[0] | {"seen": "30/03/2024"}])


def test_parts_of_a_text_that_are_dates_and_numbers(tmp_path):
    def joined(rows):
        return [row | {SHOP: f"{row['joined']} | {row['age']} | {row['ratio']}"} for row in rows]

    steps = [step("assemble", SHOP), step("split", SHOP, separator="|")]
    recipe = predicting("spend", LINEAR, features=steps, keep=[SHOP], read={"types": {SHOP: "category"}})
    session, _ = compare(tmp_path, recipe, joined(TRAINING), joined(SCORED))
    with pytest.raises(Exception, match="needs plain numbers"):
        run(session, [{SHOP: "2024-03-30 | 12% | 1"}])


def test_a_row_gets_the_same_answer_alone(tmp_path):
    session, found = compare(tmp_path, predicting("spend", LINEAR, features=STEPS[-1]))
    alone = [run(session, [row])["prediction"].item() for row in SCORED[280:310]]
    np.testing.assert_allclose(alone, found["prediction"][280:310], 1e-6)


def test_a_step_that_onnx_lacks_is_refused_by_name(tmp_path):
    formula = [step("sql", formula="ln(age) AS log_age")]
    with pytest.raises(RuntimeError, match=r"cannot express the step “Formula \(SQL\)” on “age”"):
        export(tmp_path, predicting("spend", LINEAR, features=formula))
    assert not (tmp_path / "model.onnx").exists()
