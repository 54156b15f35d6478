"""PyFIM and Spark, on frequent itemsets and sequences. Both get their records already split into items."""

import gzip
import math
from collections.abc import Callable
from pathlib import Path

from . import Folders, Measured, Peers, timed


def lines(path: Path) -> list[list[str]]:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [line.split() for line in content.decode().splitlines() if line[:1].isdigit()]


def fp_growth(name: str, support: float) -> Callable[[Folders], Measured]:
    def measure(folders: Folders) -> Measured:
        from fim import fpgrowth

        baskets = lines(folders.published / "baskets" / name)
        found: list[object] = []
        seconds = timed(lambda: found.extend(fpgrowth(baskets, supp=-math.ceil(support * len(baskets)))))
        return {"seconds": seconds, "quality": len(found)}

    return measure


def prefix_span(folders: Folders) -> Measured:
    from pyspark.ml.fpm import PrefixSpan

    from .spark import local_spark

    spark = local_spark()
    text = spark.read.text(str(folders.published / "clickstream/msnbc990928.seq.gz")).where("value rlike '^[0-9]'")
    visits = text.selectExpr("transform(split(trim(value), ' '), page -> array(int(page))) as sequence").cache()
    visits.count()
    found: list[object] = []
    miner = PrefixSpan(minSupport=0.005, maxPatternLength=15)
    seconds = timed(lambda: found.extend(miner.findFrequentSequentialPatterns(visits).collect()))
    spark.stop()
    return {"seconds": seconds, "quality": len(found)}


PEERS: Peers = {
    "retail": fp_growth("retail.dat.gz", 0.0005),
    "chess": fp_growth("chess.dat", 0.7),
    "msnbc": prefix_span,
}
