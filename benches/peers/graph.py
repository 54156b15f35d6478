"""NetworkX."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from . import Folders, Measured, Peers, timed

NODES, EDGES, GROUP = 1_000_000, 5_000_000, 5000
# What Kindling chooses for this graph. The customary 0.1 does not converge.
KATZ_ALPHA = 0.8 / 162.374


def edges(_: Path) -> pd.DataFrame:
    """Made up: four edges in five stay within a group, and the first nodes of each group are hubs."""
    random = np.random.default_rng(0)
    source = random.integers(NODES, size=EDGES)
    group = np.where(random.random(EDGES) < 0.8, source // GROUP, random.integers(NODES // GROUP, size=EDGES))
    return pd.DataFrame({"source": source, "target": group * GROUP + (random.random(EDGES) ** 2 * GROUP).astype(int)})


def facebook(folders: Folders) -> Measured:
    graph = nx.read_edgelist(folders.published / "graphs/facebook_combined.txt", nodetype=int)
    found: list[list[set[int]]] = []

    def work() -> None:
        nx.degree_centrality(graph)
        nx.pagerank(graph)
        nx.betweenness_centrality(graph)
        nx.closeness_centrality(graph)
        nx.eigenvector_centrality(graph, max_iter=1000)
        nx.katz_centrality(graph, alpha=KATZ_ALPHA)
        nx.community.label_propagation_communities(graph)
        found.append(nx.community.louvain_communities(graph, seed=0))

    return {"seconds": timed(work), "quality": nx.community.modularity(graph, found[0])}


PEERS: Peers = {"facebook": facebook}

TABLES = {"edges": edges}
