"""Writes the CSV files that both sides of each benchmark read: prepare.py DATA OUT."""

import gzip
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

ADULT = [
    *["age", "workclass", "weight", "education", "education_years", "marital", "occupation", "relationship"],
    *["race", "sex", "capital_gain", "capital_loss", "hours", "country", "income"],
]
ROWS_IN_100_MB = 1_300_000


def adult(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, names=ADULT, skipinitialspace=True, na_values="?", comment="|")
    return table.assign(income=table["income"].str.rstrip("."))


def mnist(folder: Path, part: str) -> pd.DataFrame:
    def content(name: str, header: int) -> np.ndarray:
        return np.frombuffer(
            gzip.decompress((folder / f"{part}-{name}-ubyte.gz").read_bytes()), np.uint8, offset=header
        )

    pixels = pd.DataFrame(content("images-idx3", 16).reshape(-1, 784), columns=[f"p{i}" for i in range(784)])
    return pd.concat([pixels, pd.Series(content("labels-idx1", 8), name="digit")], axis=1)


def orders(rows: int) -> pd.DataFrame:
    """Made up: an identifier, a date, categories, whole and decimal numbers, gaps and quoted text."""
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "order": [f"A{n:08d}" for n in random.permutation(rows)],
            "day": np.datetime64("2020-01-01") + random.integers(0, 1500, rows),
            "city": random.choice(["Oslo", "Rome", "Lima", "Kyoto", "Washington, DC", "Cape Town"], rows),
            "product": random.choice([f"item {n}" for n in range(2000)], rows),
            "quantity": random.integers(1, 20, rows),
            "price": random.lognormal(3, 1, rows).round(2),
            "discount": np.where(random.random(rows) < 0.3, np.nan, random.random(rows).round(3)),
            "latitude": random.uniform(-90, 90, rows).round(6),
            "longitude": random.uniform(-180, 180, rows).round(6),
            "returned": random.choice(["yes", "no"], rows),
        }
    )


def main(data: Path, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    tables: dict[str, Callable[[], pd.DataFrame]] = {
        "adult-train": lambda: adult(data / "tables/adult.data.gz"),
        "adult-test": lambda: adult(data / "tables/adult.test.gz"),
        "mnist-train": lambda: mnist(data / "mnist", "train"),
        "mnist-test": lambda: mnist(data / "mnist", "t10k"),
        "orders-10": lambda: orders(ROWS_IN_100_MB // 10),
        "orders-100": lambda: orders(ROWS_IN_100_MB),
        "orders-500": lambda: orders(ROWS_IN_100_MB * 5),
    }
    for name, make in tables.items():
        if not (out / f"{name}.csv").exists():
            make().to_csv(out / "partial", index=False)
            (out / "partial").rename(out / f"{name}.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
