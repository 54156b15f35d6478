"""scikit-learn's isolation forest."""

from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score

from . import Folders, Measured, Peers, timed

ROWS, COLUMNS = 200_000, 10


def readings(_: Path) -> pd.DataFrame:
    """Made up: related columns, and one row in a hundred with noise added."""
    random = np.random.default_rng(0)
    cells = random.normal(size=(ROWS, COLUMNS)) @ random.normal(size=(COLUMNS, COLUMNS))
    is_odd = random.random(ROWS) < 0.01
    cells[is_odd] += random.normal(scale=4, size=(is_odd.sum(), COLUMNS))
    return pd.DataFrame(cells.round(3)).add_prefix("x").assign(kind=np.where(is_odd, "odd", "usual"))


def isolation_forest(folders: Folders) -> Measured:
    table = pd.read_csv(folders.prepared / "readings.csv")
    is_odd = table.pop("kind") == "odd"
    cells = table.to_numpy("float32").copy(order="C")
    scores: list[np.ndarray] = []
    seconds = timed(lambda: scores.append(-IsolationForest(random_state=0).fit(cells).score_samples(cells)))
    return {"seconds": seconds, "quality": roc_auc_score(is_odd, scores[0])}


PEERS: Peers = {"isolation_forest": isolation_forest}

TABLES = {"readings": readings}
