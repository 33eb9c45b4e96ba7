"""The crude rates of data in any form, and the ages on which a curve is fitted to them."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.conversion import RateConversion, to_mx, to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.reshaping import take, with_measures


def survivors_to_qx(data: MortalityData) -> MortalityData:
    """Data given as lx, as qx. A last row that is not open only ends the row before it."""
    if (lx := data.lx) is None:
        return data
    if data.ages.size < 2 and not data.open_ended:
        raise InputError("data.lx", "needs at least two ages")
    data.refuse(lx[:1] == 0, "data.lx", "is 0 at {}, the first age")
    following = np.vstack([lx[1:], np.zeros_like(lx[0])])
    rates = with_measures(
        data, qx=np.divide(lx - following, lx, out=np.ones_like(lx), where=lx != 0)
    )
    return rates if data.open_ended else take(rates, slice(-1))


def crude_rates(data: MortalityData, conversion: RateConversion) -> tuple[Floats, Floats]:
    """m and q of counts, mx or qx; NaN where a cell is missing or has no exposure.

    An open group has q = 1, and no m if q was given. A closing q of 1 has uniform deaths.
    """
    width = np.maximum(data.widths, 1)[:, None]
    is_open = (data.widths == 0)[:, None]
    if data.qx is not None:
        hazard = np.where(data.qx == 1, 2, to_mx(data.qx, conversion))
        return np.where(is_open, np.nan, hazard / width), np.where(is_open, 1, data.qx)
    if (mx := data.mx) is None:
        deaths, exposure = data.counts()
        mx = np.divide(deaths, exposure, out=np.full_like(deaths, np.nan), where=exposure > 0)
    return mx, np.where(is_open, 1, to_qx(width * mx, conversion))


def fitted_ages(data: MortalityData, first_age: int | None, last_age: int | None) -> slice:
    """The rows in a range of ages, without an open group or the q of 1 that closes a table."""
    inside = data.widths > 0
    if data.qx is not None:
        inside &= np.count_nonzero(data.qx < 1, axis=1)[::-1].cumsum()[::-1] > 0
    if first_age is not None:
        inside &= data.ages >= first_age
    if last_age is not None:
        inside &= data.ages <= last_age
    if not inside.any():
        field = "data" if first_age is None and last_age is None else "first_age"
        raise InputError(
            "last_age" if first_age is None and last_age is not None else field,
            f"leaves no age to fit: the data run from {data.ages[0]} to {data.ages[-1]}, "
            "and an open group or a closing q of 1 is never fitted",
        )
    rows = np.flatnonzero(inside)
    return slice(int(rows[0]), int(rows[-1]) + 1)
