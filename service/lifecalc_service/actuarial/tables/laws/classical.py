"""The classical laws. Source: Bowers et al. (1997), Actuarial Mathematics, section 3.7."""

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

_TREND_UNIT = RATE_UNIT / 100


def _gompertz_integral(x: Floats, t: Floats, b: Floats, c: Floats) -> Floats:
    return np.asarray(b * c**x * np.expm1(t * np.log(c)) / np.log(c))


def _lowest(h: Floats, b: Floats, c: Floats) -> Floats:
    """The least value of h x + b c^x over x >= 0."""
    turn = np.log(np.maximum(-h / (b * np.log(c)), 1)) / np.log(c)
    return np.asarray(h * turn + b * c**turn)


def _second_makeham(floor: Floats, trend: Floats, level: Floats, slope: Floats) -> list[Floats]:
    h, b, c = _TREND_UNIT * trend, np.exp(level), np.exp(slope)
    return [RATE_UNIT * floor - _lowest(h, b, c), h, b, c]


def _floors(mx: Floats) -> list[float]:
    return [share * mx.min() / RATE_UNIT for share in (0.1, 0.9)]


DE_MOIVRE = Formula(
    text="1 / (omega - x)",
    parameters=("omega",),
    domain="omega > 0",
    is_valid=lambda omega: omega > 0,
    curve=lambda x, omega: 1 / np.maximum(omega - x, 0),
    integral=lambda x, t, omega: -np.log1p(-np.minimum(t / np.maximum(omega - x, 0), 1)),
    search=Search(
        bounds=[(0, 20)],
        values=lambda log_omega: [np.exp(log_omega)],
        starts=lambda x, mx: [[np.log(x[-1] + extra + 1 / mx.mean())] for extra in (1, 200)],
    ),
    fitted_rate="force",
)

GOMPERTZ = Formula(
    text="b c^x",
    parameters=("b", "c"),
    domain="b > 0 and c > 1",
    is_valid=lambda b, c: b > 0 and c > 1,
    curve=lambda x, b, c: b * c**x,
    integral=_gompertz_integral,
    search=Search(
        bounds=[LOG_LEVEL, SLOPE],
        values=lambda level, slope: [np.exp(level), np.exp(slope)],
        starts=lambda x, mx: [ageing_line(x, mx)],
    ),
)

MAKEHAM = Formula(
    text="a + b c^x",
    parameters=("a", "b", "c"),
    domain="a >= -b, b > 0 and c > 1",
    is_valid=lambda a, b, c: a >= -b and b > 0 and c > 1,
    curve=lambda x, a, b, c: a + b * c**x,
    integral=lambda x, t, a, b, c: a * t + _gompertz_integral(x, t, b, c),
    search=Search(
        bounds=[(0, np.inf), LOG_LEVEL, SLOPE],
        values=lambda floor, level, slope: [
            RATE_UNIT * floor - np.exp(level),
            np.exp(level),
            np.exp(slope),
        ],
        starts=lambda x, mx: [[floor, *ageing_line(x, mx)] for floor in _floors(mx)],
    ),
)

SECOND_MAKEHAM = Formula(
    text="a + h x + b c^x",
    parameters=("a", "h", "b", "c"),
    domain="b > 0, c > 1 and a rate of 0 or more at every age",
    is_valid=lambda a, h, b, c: b > 0 and c > 1 and bool(a >= -_lowest(h, b, c)),
    curve=lambda x, a, h, b, c: np.maximum(a + h * x + b * c**x, 0),
    integral=lambda x, t, a, h, b, c: (a + h * (x + t / 2)) * t + _gompertz_integral(x, t, b, c),
    search=Search(
        bounds=[(0, np.inf), (-np.inf, np.inf), LOG_LEVEL, SLOPE],
        values=_second_makeham,
        starts=lambda x, mx: [
            [floor, trend, *ageing_line(x, mx)] for floor in _floors(mx) for trend in (-10, 10)
        ],
    ),
)

WEIBULL = Formula(
    text="k x^n",
    parameters=("k", "n"),
    domain="k > 0 and n > 0",
    is_valid=lambda k, n: k > 0 and n > 0,
    curve=lambda x, k, n: k * x**n,
    integral=lambda x, t, k, n: k * ((x + t) ** (n + 1) - x ** (n + 1)) / (n + 1),
    search=Search(
        bounds=[LOG_LEVEL, (1e-6, 50)],
        values=lambda level, n: [np.exp(level), n],
        starts=lambda x, mx: [ageing_line(np.log(x + 0.5), mx)],
    ),
)
