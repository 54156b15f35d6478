"""Writes the CSV files that both sides of each benchmark read: prepare.py DATA OUT."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import peers


def main(data: Path, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    tasks = [module.name for module in pkgutil.iter_modules(peers.__path__) if module.name != "__main__"]
    for task in tasks:
        for name, make in getattr(import_module(f"peers.{task}"), "TABLES", {}).items():
            if not (out / f"{name}.csv").exists():
                make(data).to_csv(out / f"{name}.partial", index=False)
                (out / f"{name}.partial").rename(out / f"{name}.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
