"""Laws whose logit is a straight line in age."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.laws.formula import (
    LOG_LEVEL,
    SLOPE,
    Formula,
    Search,
    ageing_line,
)


def logistic(logit: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-logit)))


def _kannisto_integral(x: Floats, t: Floats, a: Floats, b: Floats) -> Floats:
    return np.asarray(np.log1p(logistic(np.log(a) + b * x) * np.expm1(b * t)) / b)


LOGIT_LINEAR = Formula(
    text="1 / (1 + exp(-a - b x))",
    parameters=("a", "b"),
    domain="finite a and b",
    is_valid=lambda a, b: True,
    curve=lambda x, a, b: logistic(a + b * x),
    integral=None,
    search=Search(
        bounds=[(-300, 300), (-2, 2)],
        values=lambda a, b: [a, b],
        starts=lambda x, mx: [ageing_line(x, mx)],
    ),
    rate="qx",
    fitted_rate="qx",
)

# Source: Thatcher, Kannisto and Vaupel (1998), The Force of Mortality at Ages 80 to 120.
KANNISTO = Formula(
    text="a exp(b x) / (1 + a exp(b x))",
    parameters=("a", "b"),
    domain="a > 0 and b > 0",
    is_valid=lambda a, b: a > 0 and b > 0,
    curve=lambda x, a, b: logistic(np.log(a) + b * x),
    integral=_kannisto_integral,
    search=Search(
        bounds=[LOG_LEVEL, SLOPE],
        values=lambda level, b: [np.exp(level), b],
        starts=lambda x, mx: [ageing_line(x, mx)],
    ),
)
