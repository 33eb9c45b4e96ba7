"""Commutation columns."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.pricing.basis import Interest
from lifecalc_service.actuarial.pricing.survival import Life


def _sum_upward(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]


def commutation_columns(
    life: Life, age: int, interest: Interest, radix: float
) -> dict[str, Floats]:
    """D = v^x l and C = v^(x+1) d; N and M sum them from x up, and S and R sum those."""
    years = np.arange(int(life.end) + 1)
    qx, lx = life.cohorts.qx[life.row, years[:-1]], radix * life.survivors(years[:-1])
    discount = np.exp(interest.log_discount(years + age * interest.is_flat))
    living, dying = discount[:-1] * lx, discount[1:] * lx * qx
    return {
        "age": age + years[:-1],
        "qx": qx,
        "lx": lx,
        "dx": lx * qx,
        "commutation_d": living,
        "commutation_n": _sum_upward(living),
        "commutation_s": _sum_upward(_sum_upward(living)),
        "commutation_c": dying,
        "commutation_m": _sum_upward(dying),
        "commutation_r": _sum_upward(_sum_upward(dying)),
    }
