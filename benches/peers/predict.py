"""pandas, LightGBM and scikit-learn, on reading and on predicting."""

import gzip
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from lightgbm import LGBMClassifier
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.neural_network import MLPClassifier

from . import Folders, Measured, Peers, timed

ADULT = [
    *["age", "workclass", "weight", "education", "education_years", "marital", "occupation", "relationship"],
    *["race", "sex", "capital_gain", "capital_loss", "hours", "country", "income"],
]
ROWS_IN_100_MB = 1_300_000


def adult(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, names=ADULT, skipinitialspace=True, na_values="?", comment="|")
    return table.assign(income=table["income"].str.rstrip("."))


def mnist(folder: Path, part: str) -> pd.DataFrame:
    def content(name: str, header: int) -> np.ndarray:
        return np.frombuffer(
            gzip.decompress((folder / f"{part}-{name}-ubyte.gz").read_bytes()), np.uint8, offset=header
        )

    pixels = pd.DataFrame(content("images-idx3", 16).reshape(-1, 784), columns=[f"p{i}" for i in range(784)])
    return pd.concat([pixels, pd.Series(content("labels-idx1", 8), name="digit")], axis=1)


def orders(rows: int) -> pd.DataFrame:
    """Made up: an identifier, a date, categories, whole and decimal numbers, gaps and quoted text."""
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "order": [f"A{n:08d}" for n in random.permutation(rows)],
            "day": np.datetime64("2020-01-01") + random.integers(0, 1500, rows),
            "city": random.choice(["Oslo", "Rome", "Lima", "Kyoto", "Washington, DC", "Cape Town"], rows),
            "product": random.choice([f"item {n}" for n in range(2000)], rows),
            "quantity": random.integers(1, 20, rows),
            "price": random.lognormal(3, 1, rows).round(2),
            "discount": np.where(random.random(rows) < 0.3, np.nan, random.random(rows).round(3)),
            "latitude": random.uniform(-90, 90, rows).round(6),
            "longitude": random.uniform(-180, 180, rows).round(6),
            "returned": random.choice(["yes", "no"], rows),
        }
    )


def simulated(rows: int, seed: int) -> pd.DataFrame:
    """Made up: twenty numbers, of which eight decide the class through bends and products, with noise."""
    random = np.random.default_rng(seed)
    x = random.normal(size=(rows, 20))
    odds = np.sin(2 * x[:, 0]) + x[:, 1] * x[:, 2] + np.abs(x[:, 3]) - x[:, 4] ** 2 + x[:, 5:8].sum(axis=1) / 2
    return pd.DataFrame(x.round(3)).add_prefix("x").assign(kind=np.where(odds > random.logistic(size=rows), "a", "b"))


def read_csv(folders: Folders) -> Measured:
    pd.set_option("mode.max_threads", 1)
    tables: list[pd.DataFrame] = []
    seconds = timed(lambda: tables.append(pd.read_csv(folders.prepared / "orders-100.csv")))
    return {"seconds": seconds, "quality": len(tables[0])}


def boosted_trees(folders: Folders, data: str) -> Measured:
    train, test = (pd.read_csv(folders.prepared / f"{data}-{part}.csv") for part in ("train", "test"))
    kinds = {name: pd.CategoricalDtype(train[name].dropna().unique()) for name in train.select_dtypes(exclude="number")}
    train, test = train.astype(kinds), test.astype(kinds)
    answers, test_answers = (table.pop(table.columns[-1]).cat.codes for table in (train, test))
    model = LGBMClassifier(n_estimators=100, num_leaves=31, learning_rate=0.1, n_jobs=1, verbose=-1)
    seconds = timed(lambda: model.fit(train, answers))
    return {"seconds": seconds, "quality": roc_auc_score(test_answers, model.predict_proba(test)[:, 1])}


def on_mnist(folders: Folders, model: Any) -> Measured:
    train, test = (pd.read_csv(folders.prepared / f"mnist-{part}.csv", dtype="uint8") for part in ("train", "test"))
    digits, test_digits = train.pop("digit"), test.pop("digit")
    pixels, test_pixels = (table.to_numpy("float32").copy(order="C") / 255 for table in (train, test))
    return {"seconds": timed(lambda: model.fit(pixels, digits)), "quality": model.score(test_pixels, test_digits)}


PEERS: Peers = {
    "read_csv": read_csv,
    "boosted_adult": lambda folders: boosted_trees(folders, "adult"),
    "boosted_million": lambda folders: boosted_trees(folders, "million"),
    "forest": lambda folders: on_mnist(folders, RandomForestClassifier(50, max_depth=30, random_state=0)),
    "logistic": lambda folders: on_mnist(folders, LogisticRegression()),
    "neural_net": lambda folders: on_mnist(
        folders, MLPClassifier((128,), max_iter=5, learning_rate_init=0.002, random_state=0)
    ),
}

TABLES: dict[str, Callable[[Path], pd.DataFrame]] = {
    "adult-train": lambda data: adult(data / "tables/adult.data.gz"),
    "adult-test": lambda data: adult(data / "tables/adult.test.gz"),
    "mnist-train": lambda data: mnist(data / "mnist", "train"),
    "mnist-test": lambda data: mnist(data / "mnist", "t10k"),
    "million-train": lambda _: simulated(1_000_000, 0),
    "million-test": lambda _: simulated(20_000, 1),
    "orders-100": lambda _: orders(ROWS_IN_100_MB),
    "orders-500": lambda _: orders(ROWS_IN_100_MB * 5),
}
