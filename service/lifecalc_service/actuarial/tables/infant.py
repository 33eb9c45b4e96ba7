"""Years lived by those who die in infancy and at ages 1-4."""

from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.data import Sex

InfantRule = Literal["andreev_kingkade", "coale_demeny", "coale_demeny_q0", "uniform"]

# Straight pieces (upper limit of infant mortality, intercept, slope), for males and for females.
_Pieces = tuple[tuple[float, float, float], ...]
_AGE_0: dict[InfantRule, tuple[_Pieces, _Pieces]] = {
    "andreev_kingkade": (
        ((0.023, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0)),
        ((0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0)),
    ),
    "coale_demeny": (
        ((0.107, 0.045, 2.684), (np.inf, 0.33, 0)),
        ((0.107, 0.053, 2.8), (np.inf, 0.35, 0)),
    ),
    "coale_demeny_q0": (
        ((0.1, 0.0425, 2.875), (np.inf, 0.33, 0)),
        ((0.1, 0.05, 3.0), (np.inf, 0.35, 0)),
    ),
}
_AGES_1_TO_4: dict[InfantRule, tuple[_Pieces, _Pieces]] = {
    "coale_demeny": (
        ((0.107, 1.651, -2.816), (np.inf, 1.352, 0)),
        ((0.107, 1.522, -1.518), (np.inf, 1.361, 0)),
    ),
    "coale_demeny_q0": (
        ((0.1, 1.653, -3.013), (np.inf, 1.352, 0)),
        ((0.1, 1.524, -1.627), (np.inf, 1.361, 0)),
    ),
}
_FIXED_POINT_STEPS = 20


def early_ax(
    rule: InfantRule, sex: Sex | None, rate: Floats, kind: Literal["mx", "qx"]
) -> tuple[Floats, Floats]:
    """a(0) and the a of ages 1-4, from m(0) or q(0). Both sexes take the mean of the two.

    Where the rule is stated on the other rate, q = m / (1 + (1 - a) m) is solved together with it.
    Sources: Andreev and Kingkade (2015); Coale and Demeny (1983), model West.
    """
    a0 = np.full_like(rate, 0.5)
    infant = rate
    if rule in _AGE_0:
        wanted = "qx" if rule == "coale_demeny_q0" else "mx"
        sign = 0 if wanted == kind else 1 if kind == "mx" else -1
        for _ in range(_FIXED_POINT_STEPS if sign else 1):
            infant = rate / (1 + sign * (1 - a0) * rate)
            a0 = _evaluate(_AGE_0[rule], sex, infant)
    if rule in _AGES_1_TO_4:
        return a0, _evaluate(_AGES_1_TO_4[rule], sex, infant)
    return a0, np.full_like(rate, 2.0)


def _evaluate(by_sex: tuple[_Pieces, _Pieces], sex: Sex | None, rate: Floats) -> Floats:
    def line(pieces: _Pieces) -> Floats:
        limit, intercept, slope = np.array(pieces).T
        piece = np.searchsorted(limit[:-1], rate, side="right")
        return np.asarray(intercept[piece] + slope[piece] * rate)

    male, female = map(line, by_sex)
    return male if sex == "male" else female if sex == "female" else (male + female) / 2
