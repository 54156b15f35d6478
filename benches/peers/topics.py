"""tomotopy, on headlines."""

from itertools import combinations
from math import log
from pathlib import Path
from statistics import mean

import pandas as pd
import tomotopy
from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS

from . import Folders, Measured, Peers, timed

TOPICS, SWEEPS = 30, 200


def headlines(data: Path) -> pd.DataFrame:
    return pd.read_csv(data / "text/abcnews-date-text.first-rows.csv.gz", dtype=str, keep_default_na=False)


def words_only(data: Path) -> pd.DataFrame:
    """With the words chosen beforehand, so that both sides sample the same ones."""
    words = headlines(data)["headline_text"].str.findall(r"\b[a-z]{3,}\b").explode().dropna()
    words = words[~words.isin(ENGLISH_STOP_WORDS) & (words.map(words.value_counts()) >= 5)]
    return pd.DataFrame({"text": words.groupby(level=0).agg(" ".join)})


def coherence(top: list[str], holding: dict[str, set[int]], documents: int) -> float:
    """The mean normalised pointwise mutual information, as Kindling reports it."""

    def npmi(a: set[int], b: set[int]) -> float:
        both = len(a & b)
        return log(both * documents / (len(a) * len(b))) / -log(both / documents) if both else -1

    return mean(npmi(holding[a], holding[b]) for a, b in combinations(top, 2))


def lda(folders: Folders) -> Measured:
    texts = pd.read_csv(folders.prepared / "headline-words.csv", keep_default_na=False)["text"]
    model = tomotopy.LDAModel(k=TOPICS, seed=1)
    holding: dict[str, set[int]] = {}
    for number, text in enumerate(texts):
        model.add_doc(text.split())
        for word in text.split():
            holding.setdefault(word, set()).add(number)
    seconds = timed(lambda: model.train(SWEEPS, workers=1))
    tops = [[word for word, _ in model.get_topic_words(topic, 10)] for topic in range(TOPICS)]
    return {"seconds": seconds, "quality": mean(coherence(top, holding, len(texts)) for top in tops)}


PEERS: Peers = {"lda": lda}

TABLES = {
    "headline-words": words_only,
    "headlines-million": lambda data: pd.concat([headlines(data)] * 14).head(1_000_000),
}
