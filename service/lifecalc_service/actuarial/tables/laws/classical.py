"""The classical laws. Source: Bowers et al. (1997), Actuarial Mathematics, section 3.7."""

import numpy as np

from lifecalc_service.actuarial.tables.laws.formula import Formula

DE_MOIVRE = Formula(
    parameters=("omega",),
    domain="omega > 0",
    is_valid=lambda omega: omega > 0,
    force=lambda x, omega: 1 / np.maximum(omega - x, 0),
    hazard=lambda x, t, omega: -np.log1p(-np.minimum(t / np.maximum(omega - x, 0), 1)),
)

GOMPERTZ = Formula(
    parameters=("b", "c"),
    domain="b > 0 and c > 1",
    is_valid=lambda b, c: b > 0 and c > 1,
    force=lambda x, b, c: b * c**x,
    hazard=lambda x, t, b, c: b * c**x * np.expm1(t * np.log(c)) / np.log(c),
)

MAKEHAM = Formula(
    parameters=("a", "b", "c"),
    domain="a >= -b, b > 0 and c > 1",
    is_valid=lambda a, b, c: a >= -b and b > 0 and c > 1,
    force=lambda x, a, b, c: a + GOMPERTZ.force(x, b, c),
    hazard=lambda x, t, a, b, c: a * t + GOMPERTZ.hazard(x, t, b, c),
)

WEIBULL = Formula(
    parameters=("k", "n"),
    domain="k > 0 and n > 0",
    is_valid=lambda k, n: k > 0 and n > 0,
    force=lambda x, k, n: k * x**n,
    hazard=lambda x, t, k, n: k * ((x + t) ** (n + 1) - x ** (n + 1)) / (n + 1),
)
