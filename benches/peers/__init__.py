"""The native peers. Each task's module has `PEERS`, and `TABLES` for the files that prepare.py writes for it."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

Measured = dict[str, float]


class Folders(NamedTuple):
    published: Path
    prepared: Path


Peers = dict[str, Callable[[Folders], Measured]]


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
