"""implicit and Spark, on MovieLens with every fifth rating held back."""

from pathlib import Path

import numpy as np
import pandas as pd

from . import Folders, Measured, Peers, timed


def movielens(data: Path, held_back: bool) -> pd.DataFrame:
    table = pd.read_csv(data / "movielens-latest-small/ratings.csv", header=0, names=["user", "item", "rating", "time"])
    return table.loc[(np.arange(len(table)) % 5 == 0) == held_back, ["user", "item", "rating"]]


def ten_million(_: Path) -> pd.DataFrame:
    """Made up, in the shape of MovieLens 10M: 70,000 users, 10,000 items, long tails, half stars and a time."""
    random, rows, users, items, genres = np.random.default_rng(0), 10_000_000, 70_000, 10_000, 20
    activity, drawn = random.lognormal(0, 1, users), rows * 3 // 2
    user = random.choice(users, drawn, p=activity / activity.sum())
    genre = np.where(random.random(drawn) < 0.3, user % genres, random.integers(0, genres, drawn))
    item = (items // genres * random.random(drawn) ** 3).astype(int) * genres + genre
    pairs = np.unique(user * items + item)
    user, item = np.divmod(np.sort(random.choice(pairs, rows, replace=False)), items)
    liking = random.normal(0, 0.4, users)[user] + random.normal(0, 0.4, items)[item] + (user % genres == item % genres)
    rating = np.clip(np.round(2 * (3.3 + liking + random.normal(0, 0.7, rows))) / 2, 0.5, 5)
    time = random.integers(800_000_000, 1_200_000_000, rows)
    return pd.DataFrame({"userId": user + 1, "movieId": item + 1, "rating": rating, "timestamp": time})


def parts(folders: Folders) -> list[pd.DataFrame]:
    return [pd.read_csv(folders.prepared / f"movielens-{part}.csv") for part in ("train", "test")]


def implicit_als(folders: Folders) -> Measured:
    from implicit.cpu.als import AlternatingLeastSquares
    from implicit.evaluation import ndcg_at_k
    from scipy.sparse import csr_matrix

    tables = parts(folders)
    # Dense codes, for a row or column that no id uses would cost time.
    users, items = (pd.Index(pd.concat(tables)[name].unique()) for name in ("user", "item"))
    train, test = (
        csr_matrix(
            (np.ones(len(table), np.float32), (users.get_indexer(table["user"]), items.get_indexer(table["item"]))),
            shape=(len(users), len(items)),
        )
        for table in tables
    )
    # Its alpha is the whole confidence, and so one more than Kindling's.
    model = AlternatingLeastSquares(
        factors=64, regularization=40, alpha=4, iterations=15, num_threads=1, random_state=0
    )
    seconds = timed(lambda: model.fit(train, show_progress=False))
    return {"seconds": seconds, "quality": ndcg_at_k(model, train, test, K=10, show_progress=False)}


def explicit_als(folders: Folders) -> Measured:
    from pyspark.ml.recommendation import ALS
    from pyspark.sql import functions

    from .spark import local_spark

    with local_spark() as spark:
        paths = (str(folders.prepared / f"movielens-{part}.csv") for part in ("train", "test"))
        train, test = (spark.read.csv(path, "user int, item int, rating float", header=True).cache() for path in paths)
        mean = train.agg(functions.mean("rating")).collect()[0][0]
        # One block suits one thread, and a first round warms the JVM.
        als = ALS(rank=20, maxIter=10, regParam=0.15, numUserBlocks=1, numItemBlocks=1, seed=0)
        als.fit(train, {als.maxIter: 1})
        fitted = []
        seconds = timed(lambda: fitted.append(als.fit(train)))
        scored = fitted[0].transform(test).fillna(mean, "prediction")
        squares = scored.selectExpr("mean(pow(prediction - rating, 2))").collect()[0][0]
    return {"seconds": seconds, "quality": squares**0.5}


TABLES = {
    "movielens-train": lambda data: movielens(data, False),
    "movielens-test": lambda data: movielens(data, True),
    "ratings-10m": ten_million,
}
PEERS: Peers = {"implicit_als": implicit_als, "explicit_als": explicit_als}
