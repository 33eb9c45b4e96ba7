"""Laws for the whole of life: a term for childhood, one for young adults and one for ageing."""

from itertools import product

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.laws.formula import (
    LOG_LEVEL,
    RATE_UNIT,
    SLOPE,
    Formula,
    Search,
    ageing_line,
)

# Source: Siler (1979), A competing-risk model for animal mortality.
SILER = Formula(
    text="a exp(-b x) + c + d exp(e x)",
    parameters=("a", "b", "c", "d", "e"),
    domain="a >= 0, b > 0, c >= 0, d > 0 and e > 0",
    is_valid=lambda a, b, c, d, e: min(a, c) >= 0 and min(b, d, e) > 0,
    curve=lambda x, a, b, c, d, e: a * np.exp(-b * x) + c + d * np.exp(e * x),
    integral=lambda x, t, a, b, c, d, e: (
        -a * np.exp(-b * x) * np.expm1(-b * t) / b + c * t + d * np.exp(e * x) * np.expm1(e * t) / e
    ),
    search=Search(
        bounds=[(-30, 10), (np.log(1e-3), np.log(50)), (0, np.inf), LOG_LEVEL, SLOPE],
        values=lambda a, b, c, d, e: [np.exp(a), np.exp(b), RATE_UNIT * c, np.exp(d), e],
        starts=lambda x, mx: [
            [np.log(mx[0]), np.log(decay), mx.min() / 2 / RATE_UNIT, *ageing_line(x, mx)]
            for decay in (0.1, 0.7, 3)
        ],
    ),
)


def _heligman_pollard(x: Floats, *values: Floats) -> Floats:
    """r / (1 + r). The hump holds ln x, and is 0 at x = 0."""
    a, b, c, d, e, f, g, h = values
    hump = np.where(x > 0, d * np.exp(-e * np.log(np.where(x > 0, x, 1) / f) ** 2), 0)
    return np.asarray(1 / (1 + 1 / (a ** ((x + b) ** c) + hump + g * h**x)))


def _heligman_pollard_starts(x: Floats, mx: Floats) -> list[list[float]]:
    child, young = (float(np.interp(age, x, mx)) for age in (1, 22))
    return [
        [*np.log([child, 0.02, 0.11, young / 2, spread, peak]), *ageing_line(x, mx)]
        for spread, peak in product((2, 12), (19, 26, 40))
    ]


# Source: Heligman and Pollard (1980), The age pattern of mortality. Left unbounded, the hump can
# run away to stand in for ageing, so a fit keeps its peak f between 10 and 60.
HELIGMAN_POLLARD = Formula(
    text="r / (1 + r), r = a^((x + b)^c) + d exp(-e ln(x / f)^2) + g h^x",
    parameters=("a", "b", "c", "d", "e", "f", "g", "h"),
    domain="0 <= a < 1, b >= 0, c > 0, d >= 0, e >= 0, f > 0, g > 0 and h > 1",
    is_valid=lambda a, b, c, d, e, f, g, h: min(a, b, d, e) >= 0 < min(c, f, g) and a < 1 < h,
    curve=_heligman_pollard,
    integral=None,
    search=Search(
        bounds=[
            *np.log([(1e-10, 0.9), (1e-10, 10), (1e-3, 2), (1e-10, 1), (0.1, 200), (10, 60)]),
            LOG_LEVEL,
            SLOPE,
        ],
        values=lambda *logs: [np.exp(log) for log in logs],
        starts=_heligman_pollard_starts,
    ),
    rate="qx",
    fitted_rate="qx",
)
