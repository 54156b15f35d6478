"""scikit-learn, on TF-IDF and on logistic regression."""

import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression

from . import Folders, Measured, Peers, timed

TRAINING_ROWS = 25_000
# Kindling's timed jobs hold out one row in a hundred.
FITTED_ROWS = 24_750


def reviews(data: Path) -> pd.DataFrame:
    return pd.read_csv(data / "text/imdb-reviews.csv.gz")


def classify(folders: Folders, longest: int, times_fit: bool = False) -> Measured:
    train, test = (pd.read_csv(folders.prepared / f"imdb-{part}.csv") for part in ("train", "test"))
    train = train[:FITTED_ROWS]
    vectorizer = TfidfVectorizer(ngram_range=(1, longest), min_df=2, max_features=2**18, sublinear_tf=True)
    start = time.perf_counter()
    terms = vectorizer.fit_transform(train["review"])
    tf_idf = time.perf_counter() - start
    model = LogisticRegression(C=10)
    logistic = timed(lambda: model.fit(terms, train["sentiment"]))
    accuracy = model.score(vectorizer.transform(test["review"]), test["sentiment"])
    return {"seconds": logistic if times_fit else tf_idf, "quality": accuracy}


PEERS: Peers = {
    "words": lambda folders: classify(folders, 1),
    "pairs": lambda folders: classify(folders, 2),
    "logistic": lambda folders: classify(folders, 1, times_fit=True),
}

TABLES: dict[str, Callable[[Path], pd.DataFrame]] = {
    "imdb-train": lambda data: reviews(data)[:TRAINING_ROWS],
    "reviews-to-mark": lambda data: reviews(data)[:5000].replace("<br />", " ", regex=True),
    "imdb-test": lambda data: reviews(data)[TRAINING_ROWS:],
}
