"""Spark Structured Streaming on one local thread, on keyed sliding windows."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from . import Folders, Measured, Peers, timed


def events(count: int) -> pd.DataFrame:
    """Made up: a thousand a second from a thousand users, each up to two seconds late."""
    random = np.random.default_rng(0)
    milliseconds = np.arange(count) - random.integers(0, 2000, count)
    times = np.datetime64("2025-01-01T12:00:00", "ms") + milliseconds
    return pd.DataFrame(
        {"time": np.datetime_as_string(times), "user": [f"user{n}" for n in random.integers(0, 1000, count)]}
    )


def windows(folders: Folders) -> Measured:
    """From the file to all the counts, in one micro-batch, after Spark has started and warmed up on a small file."""
    from pyspark.sql import functions

    from .spark import local_spark

    spark = local_spark()
    spark.conf.set("spark.sql.shuffle.partitions", "1")
    spark.conf.set("spark.sql.session.timeZone", "UTC")

    def count(table: str) -> None:
        with tempfile.TemporaryDirectory() as checkpoints:
            source = spark.readStream.schema("time timestamp, user string").option("header", "true")
            rows = source.option("pathGlobFilter", f"{table}.csv").csv(str(folders.prepared))
            window = functions.window("time", "20 seconds", "10 seconds")
            counts = rows.withWatermark("time", "20 seconds").groupBy(window, "user").count()
            sink = counts.writeStream.outputMode("complete").format("memory").queryName("counts")
            sink.option("checkpointLocation", checkpoints).trigger(availableNow=True).start().awaitTermination()

    count("events-few")
    seconds = timed(lambda: count("events"))
    rows = spark.table("counts").count()
    spark.stop()
    return {"seconds": seconds, "quality": rows}


PEERS: Peers = {"windows": windows}

TABLES: dict[str, Callable[[Path], pd.DataFrame]] = {
    "events": lambda _: events(1_000_000),
    "events-few": lambda _: events(10_000),
}
