"""Groups the words of BERT's vocabulary by their vectors, so that what is learnt of Paris holds for Lisbon too.

Usage: word_classes.py CLASSES.tsv
"""

import sys

import numpy as np
from label_entities import Bert, Floats

SIZES = (250, 40)  # a fine and a coarse grouping; a class must fit in a byte
ROUNDS = 15


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return scaled


def classes(vectors: Floats, count: int) -> list[int]:
    """Spherical k-means. Classes are numbered from 1."""
    centres = vectors[np.random.default_rng(0).choice(len(vectors), count, replace=False)]
    for _ in range(ROUNDS):
        nearest = (vectors @ centres.T).argmax(1)
        centres = unit(np.eye(count, dtype=np.float32)[nearest].T @ vectors)
    return [int(place) + 1 for place in nearest]


def main(out: str) -> None:
    bert = Bert()
    words = [word for word in bert.ids if word.isascii() and word.isalpha()]
    with open(out, "w", encoding="utf-8") as file:
        for group in ([word for word in words if word[0].islower() == lower] for lower in (True, False)):
            vectors = bert.weights["bert.embeddings.word_embeddings.weight"][[bert.ids[word] for word in group]]
            vectors = unit(vectors - vectors.mean(0))
            for row in zip(group, *(classes(vectors, size) for size in SIZES), strict=True):
                print(*row, sep="\t", file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
