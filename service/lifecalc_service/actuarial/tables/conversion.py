"""Between a modelled central rate m and the one-year probability q."""

from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

RateConversion = Literal["constant_force", "udd"]


def to_qx(mx: Floats, conversion: RateConversion) -> Floats:
    """q = 1 - exp(-m), or m / (1 + m/2), which reaches 1 at m = 2 and stays there."""
    if conversion == "constant_force":
        return np.asarray(-np.expm1(-mx))
    return np.minimum(mx / (1 + mx / 2), 1)


def to_mx(qx: Floats, conversion: RateConversion) -> Floats:
    """The inverse of `to_qx`."""
    if conversion == "udd":
        return qx / (1 - qx / 2)
    with np.errstate(divide="ignore"):
        return np.asarray(-np.log1p(-qx))
