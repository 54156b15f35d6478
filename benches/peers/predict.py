"""Times one native peer on one thread and prints its seconds and quality as JSON: peers.py FOLDER PEER."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from lightgbm import LGBMClassifier
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.neural_network import MLPClassifier
from threadpoolctl import threadpool_limits

Measured = dict[str, float]


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def read_csv(folder: Path) -> Measured:
    pd.set_option("mode.max_threads", 1)
    return {"seconds": timed(lambda: pd.read_csv(folder / "orders-100.csv"))}


def boosted_trees(folder: Path) -> Measured:
    train, test = (pd.read_csv(folder / f"adult-{part}.csv") for part in ("train", "test"))
    kinds = {name: pd.CategoricalDtype(train[name].dropna().unique()) for name in train.select_dtypes(exclude="number")}
    train, test = train.astype(kinds), test.astype(kinds)
    answers, test_answers = train.pop("income") == ">50K", test.pop("income") == ">50K"
    model = LGBMClassifier(n_estimators=100, num_leaves=31, learning_rate=0.1, n_jobs=1, verbose=-1)
    seconds = timed(lambda: model.fit(train, answers))
    return {"seconds": seconds, "quality": roc_auc_score(test_answers, model.predict_proba(test)[:, 1])}


def on_mnist(folder: Path, model: Any) -> Measured:
    train, test = (pd.read_csv(folder / f"mnist-{part}.csv", dtype="uint8") for part in ("train", "test"))
    digits, test_digits = train.pop("digit"), test.pop("digit")
    pixels, test_pixels = (table.to_numpy("float32").copy(order="C") / 255 for table in (train, test))
    return {"seconds": timed(lambda: model.fit(pixels, digits)), "quality": model.score(test_pixels, test_digits)}


PEERS: dict[str, Callable[[Path], Measured]] = {
    "read_csv": read_csv,
    "boosted_trees": boosted_trees,
    "forest": lambda folder: on_mnist(folder, RandomForestClassifier(50, max_depth=30, random_state=0)),
    "logistic": lambda folder: on_mnist(folder, LogisticRegression()),
    "neural_net": lambda folder: on_mnist(folder, MLPClassifier((128,), early_stopping=True, random_state=0)),
}

if __name__ == "__main__":
    with threadpool_limits(1):
        print(json.dumps(PEERS[sys.argv[2]](Path(sys.argv[1]))))
