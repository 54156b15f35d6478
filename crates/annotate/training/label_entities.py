"""Marks people, places and organisations in a treebank with dslim/bert-base-NER, run by NumPy.

Usage: label_entities.py TREEBANK.conllu.gz LABELS.iob2
"""

import gzip
import json
import re
import sys
from pathlib import Path
from typing import TypeAlias

import numpy as np
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from safetensors.numpy import load_file

MODEL = "dslim/bert-base-NER"
BATCH_PIECES = 768
Floats: TypeAlias = NDArray[np.float32]
Sentence = list[tuple[str, str]]  # words with their Universal tags


def download(name: str) -> Path:
    return Path(hf_hub_download(MODEL, name))


class Bert:
    def __init__(self) -> None:
        self.config = json.loads(download("config.json").read_text())
        self.weights: dict[str, Floats] = load_file(download("model.safetensors"))
        self.ids = {piece: at for at, piece in enumerate(download("vocab.txt").read_text().split("\n"))}

    def pieces(self, word: str) -> list[int]:
        """WordPiece: the longest known start, again and again."""
        found: list[int] = []
        for part in re.findall(r"[^\W_]+|\S", word):
            mark = ""
            while part:
                size = next((n for n in range(len(part), 0, -1) if mark + part[:n] in self.ids), 0)
                if not size:
                    return [self.ids["[UNK]"]]
                found.append(self.ids[mark + part[:size]])
                part, mark = part[size:], "##"
        return found[:8] or [self.ids["[UNK]"]]

    def dense(self, x: Floats, name: str) -> Floats:
        y: Floats = x @ self.weights[f"{name}.weight"].T
        y += self.weights[f"{name}.bias"]
        return y

    def norm(self, x: Floats, name: str) -> Floats:
        """In place."""
        x -= x.mean(-1, keepdims=True)
        x /= np.sqrt((x * x).mean(-1, keepdims=True) + self.config["layer_norm_eps"])
        x *= self.weights[f"{name}.LayerNorm.weight"]
        x += self.weights[f"{name}.LayerNorm.bias"]
        return x

    def attend(self, x: Floats, name: str, sentences: int, length: int) -> Floats:
        shape = (sentences, length, self.config["num_attention_heads"], -1)
        query, key, value = (
            self.dense(x, f"{name}.{part}").reshape(shape).swapaxes(1, 2) for part in ("query", "key", "value")
        )
        scores = query @ key.swapaxes(2, 3) / query.shape[-1] ** 0.5
        shares = np.exp(scores - scores.max(-1, keepdims=True))
        mixed: Floats = (shares / shares.sum(-1, keepdims=True)) @ value
        return mixed.swapaxes(1, 2).reshape(x.shape)

    def label(self, batch: list[list[int]]) -> list[list[str]]:
        """A label for each piece. The sentences have one length, so nothing is padded."""
        ids = np.array(batch)
        sentences, length = ids.shape
        words, places, kinds = (
            self.weights[f"bert.embeddings.{name}_embeddings.weight"] for name in ("word", "position", "token_type")
        )
        x = self.norm((words[ids] + places[:length] + kinds[0]).reshape(ids.size, -1), "bert.embeddings")
        for layer in range(self.config["num_hidden_layers"]):
            name = f"bert.encoder.layer.{layer}"
            mixed = self.attend(x, f"{name}.attention.self", sentences, length)
            x = self.norm(x + self.dense(mixed, f"{name}.attention.output.dense"), f"{name}.attention.output")
            wide = self.dense(x, f"{name}.intermediate.dense")
            wide *= 0.5 + 0.5 * np.tanh(0.79788456 * wide * (1 + 0.044715 * wide * wide))  # GELU
            x = self.norm(x + self.dense(wide, f"{name}.output.dense"), f"{name}.output")
        best = self.dense(x, "classifier").argmax(-1).reshape(ids.shape)
        return [[self.config["id2label"][str(label)] for label in row] for row in best]


def read(path: str) -> list[Sentence]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        blocks = [[line.split("\t") for line in block.split("\n")] for block in file.read().strip().split("\n\n")]
    return [[(cells[1], cells[3]) for cells in block if cells[0].isdigit()] for block in blocks]


def recased(word: str, tag: str) -> str:
    """The model leans on capitals, which web text often lacks or overdoes; the treebank knows the names."""
    if tag == "PROPN":
        return word.capitalize() if word.islower() or (word.isupper() and len(word) > 5) else word
    return word.lower() if word.isupper() and len(word) > 1 else word


def main(treebank: str, out: str) -> None:
    bert, sentences = Bert(), read(treebank)
    labels = [["O"] * len(sentence) for sentence in sentences]
    by_length: dict[int, list[tuple[int, list[int], list[int]]]] = {}
    for number, sentence in enumerate(sentences):
        if any(tag == "PROPN" for _, tag in sentence):
            ids, starts = [bert.ids["[CLS]"]], []
            for word, tag in sentence:
                starts.append(len(ids))
                ids += bert.pieces(recased(word, tag))
            by_length.setdefault(len(ids), []).append((number, [*ids, bert.ids["[SEP]"]], starts))
    for length, group in sorted(by_length.items()):
        print(f"{len(group)} sentences of {length} pieces", file=sys.stderr)
        size = max(1, BATCH_PIECES // length)
        for first in range(0, len(group), size):
            batch = group[first : first + size]
            for (number, _, starts), found in zip(batch, bert.label([ids for _, ids, _ in batch]), strict=True):
                labels[number] = ["O" if found[at].endswith("MISC") else found[at] for at in starts]
    with open(out, "w", encoding="utf-8") as file:
        for sentence, marks in zip(sentences, labels, strict=True):
            for at, ((word, _), mark) in enumerate(zip(sentence, marks, strict=True), 1):
                print(at, word, mark, sep="\t", file=file)
            print(file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
