"""gensim, on word2vec. It also scores Kindling's vectors, from the file that Kindling exports."""

import re
import time

import pandas as pd
from gensim.models import KeyedVectors, Word2Vec

from . import Folders, Measured, Peers


def agreement(folders: Folders, vectors: KeyedVectors) -> float:
    """Spearman's correlation with the people who rated the pairs of WordSim-353."""
    _, spearman, _ = vectors.evaluate_word_pairs(str(folders.published / "word-vectors-eval/wordsim353.tsv"))
    return float(spearman.statistic)


def word2vec(folders: Folders, skip_gram: bool) -> Measured:
    reviews = pd.read_csv(folders.prepared / "imdb-train.csv")["review"]
    documents = [re.findall(r"\w+(?:'\w+)*", review.replace("<br />", " ").lower()) for review in reviews]
    start = time.perf_counter()
    model = Word2Vec(documents, sg=skip_gram, alpha=0.025 if skip_gram else 0.05, sample=1e-4, epochs=3, workers=1)
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "quality": agreement(folders, model.wv)}


def score_ours(folders: Folders) -> Measured:
    return {"quality": agreement(folders, KeyedVectors.load_word2vec_format(folders.prepared / "vectors.txt"))}


PEERS: Peers = {
    "skip_gram": lambda folders: word2vec(folders, True),
    "cbow": lambda folders: word2vec(folders, False),
    "score_ours": score_ours,
}
