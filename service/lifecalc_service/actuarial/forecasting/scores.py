"""Measures of forecast error, and which model they favour."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.tables.accuracy import error_measures

_TIE = 1e-9
_WIDEST = (1e-300, 1e300)


@dataclass(frozen=True, eq=False)
class Comparison:
    """One population's rates by age in one year, observed and as forecast from one origin."""

    population: int
    origin: int
    year: int
    observed: Floats
    forecast: Floats
    lower: Floats
    upper: Floats


def score(comparisons: Sequence[Comparison], level: float) -> dict[str, Any]:
    """Over all their cells. Relative and log measures leave out observed rates of 0.

    The interval score is the width of the bounds on the log rate, plus 2 / (1 - level) times the
    distance by which they miss (Gneiting and Raftery 2007).
    """
    cells = np.hstack([[c.observed, c.forecast, c.lower, c.upper] for c in comparisons])
    plain, positive = error_measures(*cells[:2]), cells[:, cells[0] > 0]
    if not positive.size:
        return {}
    relative = error_measures(*positive[:2])
    observed, forecast, lower, upper = np.log(positive.clip(*_WIDEST))
    miss = np.maximum(np.maximum(lower - observed, observed - upper), 0)
    log_mse = float(np.mean((observed - forecast) ** 2))
    return asdict(plain) | {
        "rmse": plain.mse**0.5,
        "mape": relative.mape,
        "mpe": relative.mpe,
        "log_mse": log_mse,
        "log_rmse": log_mse**0.5,
        "coverage": float(np.mean(miss == 0)),
        "interval_score": float(np.mean(upper - lower + 2 / (1 - level) * miss)),
    }


def count_wins(errors: Floats) -> tuple[Ints, int]:
    """From [model, contest] errors: each model's wins, and how many contests were tied.

    The lowest error wins, and all that tie for it do. Source: Allauca Taipe (2021).
    """
    winners = errors <= errors.min(axis=0) * (1 + _TIE)
    return winners.sum(axis=1), int((winners.sum(axis=0) > 1).sum())


def ranks(errors: Floats | Ints) -> Ints:
    """1 for the lowest; equal errors share a rank."""
    return np.asarray(1 + (errors < errors[:, None] - _TIE * np.abs(errors)).sum(axis=1))
