"""statsforecast's automatic models, each fitted once, without backtests."""

from pathlib import Path

import numpy as np
import pandas as pd
from statsforecast.models import MSTL, AutoARIMA, AutoETS, SeasonalNaive

from . import Folders, Measured, Peers, timed

# Each file's season, and how many of its last steps are held out.
SERIES = {"airline-passengers": (12, 12), "mauna-loa-co2-weekly": (52, 52)}
# With a longer season, seasonal ARIMA takes minutes and ETS is not advised, so both model what MSTL leaves.
LONGEST_OWN_SEASON = 24


def read(data: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(data / "timeseries" / f"{name}.csv").set_axis(["time", "value"], axis="columns")


def forecast(folders: Folders, name: str) -> Measured:
    season, horizon = SERIES[name]
    values = read(folders.published, name)["value"].interpolate().to_numpy("float64")
    past, future = values[:-horizon], values[-horizon:]
    models = [SeasonalNaive(season), MSTL(season)]
    if season <= LONGEST_OWN_SEASON:
        models += [AutoETS(season), AutoARIMA(season_length=season)]
    else:
        models.append(MSTL(season, trend_forecaster=AutoARIMA()))
    errors: list[float] = []

    def work() -> None:
        errors[:] = [np.abs(model.forecast(past, horizon, level=[80, 95])["mean"] - future).mean() for model in models]

    # The first call loads and compiles.
    work()
    return {"seconds": timed(work), "quality": min(errors)}


PEERS: Peers = {
    "airline-passengers": lambda folders: forecast(folders, "airline-passengers"),
    "mauna-loa-co2-weekly": lambda folders: forecast(folders, "mauna-loa-co2-weekly"),
}

TABLES = {
    "airline-passengers-past": lambda data: read(data, "airline-passengers")[:-12],
    "airline-passengers-future": lambda data: read(data, "airline-passengers")[-12:],
    "mauna-loa-co2-weekly-past": lambda data: read(data, "mauna-loa-co2-weekly")[:-52],
    "mauna-loa-co2-weekly-future": lambda data: read(data, "mauna-loa-co2-weekly")[-52:],
}
