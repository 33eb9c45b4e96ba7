"""What a law of mortality declares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

LawRate = Literal["force", "mx", "qx"]

# A search takes steps of about one size in every coordinate, so small terms have their own unit.
RATE_UNIT = 1e-4
LOG_LEVEL = (-300.0, 10.0)
SLOPE = (1e-6, 2.0)


@dataclass(frozen=True)
class Search:
    """The coordinates in which a law is fitted, chosen so that a box of them holds valid laws.

    `values(*coordinates)` gives the parameters in order, also for arrays, and `starts(x, m)` the
    points from which to search, given positive crude rates. Coordinate i stands for parameter i.
    """

    bounds: Sequence[tuple[float, float]]
    values: Callable[..., Sequence[Floats]]
    starts: Callable[[Floats, Floats], Sequence[Sequence[float]]]


@dataclass(frozen=True)
class Formula:
    """`curve(x, **parameters)` is the formula; `integral(x, t, **parameters)` its area to x + t.

    `rate` is what the formula gives unless a law says otherwise, and `fitted_rate` what it is
    fitted to. A formula without an integral cannot give the force.
    """

    text: str
    parameters: tuple[str, ...]
    domain: str
    is_valid: Callable[..., bool]
    curve: Callable[..., Floats]
    integral: Callable[..., Floats] | None
    search: Search
    rate: LawRate = "force"
    fitted_rate: LawRate = "mx"

    def yearly_hazard(self, x: Floats, rate: LawRate, values: Sequence[Floats | float]) -> Floats:
        """-ln p for the year from each x. A formula for q ends life where it reaches 1."""
        with np.errstate(all="ignore"):
            if rate == "force":
                assert self.integral is not None
                hazard = self.integral(x, 1.0, *values)
            else:
                curve = self.curve(x, *values)
                hazard = curve if rate == "mx" else -np.log1p(-np.minimum(curve, 1))
        # Past the end of life the formulas give inf - inf or 0 / 0.
        return np.where(np.isnan(hazard), np.inf, hazard)


def ageing_line(x: Floats, mx: Floats) -> tuple[float, float]:
    """Intercept and slope of ln m over the older half of the ages: a start for any rising term."""
    older = slice(max(0, min(len(x) // 2, len(x) - 2)), None)
    x, log_mx = x[older], np.log(mx[older])
    slope = max(float(np.polyfit(x, log_mx, 1)[0]), 1e-3) if len(x) > 1 else 0.1
    return float(np.mean(log_mx - slope * x)), slope
