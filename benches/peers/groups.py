"""scikit-learn, on k-means and PCA."""

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

from . import Folders, Measured, Peers, timed


def pixels(folders: Folders, part: str) -> np.ndarray:
    table = pd.read_csv(folders.prepared / f"mnist-{part}.csv", dtype="uint8")
    return np.ascontiguousarray(table.drop(columns="digit"), "float32")


def k_means(folders: Folders) -> Measured:
    rows, model = pixels(folders, "test"), KMeans(10, n_init=10, random_state=0)
    return {"seconds": timed(lambda: model.fit(rows)), "quality": float(model.inertia_)}


def pca(folders: Folders) -> Measured:
    rows, model = pixels(folders, "train"), PCA(50, random_state=0)
    return {"seconds": timed(lambda: model.fit(rows)), "quality": float(model.explained_variance_ratio_.sum())}


PEERS: Peers = {"k_means": k_means, "pca": pca}
