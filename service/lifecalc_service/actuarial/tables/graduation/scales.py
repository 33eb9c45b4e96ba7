"""The scales on which mortality is smoothed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.laws.logistic import logistic

ScaleName = Literal["log_mx", "mx", "qx", "logit_qx", "counts", "log_counts"]


@dataclass(frozen=True)
class Scale:
    """A transform of m, q or the counts. `precision(value, deaths)` is 1 / its variance."""

    measure: Literal["mx", "qx", "counts"]
    forward: Callable[[Floats], Floats]
    back: Callable[[Floats], Floats]
    precision: Callable[[Floats, Floats], Floats]
    logarithmic: bool


def _same(values: Floats) -> Floats:
    return values


SCALES: dict[ScaleName, Scale] = {
    "log_mx": Scale("mx", np.log, np.exp, lambda m, deaths: deaths, True),
    "mx": Scale("mx", _same, _same, lambda m, deaths: deaths / m**2, False),
    "qx": Scale("qx", _same, _same, lambda q, deaths: deaths / (q**2 * (1 - q)), False),
    "logit_qx": Scale(
        "qx", lambda q: np.log(q / (1 - q)), logistic, lambda q, deaths: deaths * (1 - q), True
    ),
    "counts": Scale("counts", _same, _same, lambda count, deaths: 1 / deaths, False),
    "log_counts": Scale("counts", np.log, np.exp, lambda count, deaths: deaths, True),
}
