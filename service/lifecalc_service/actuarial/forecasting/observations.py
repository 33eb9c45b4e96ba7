"""Mortality data on the scale of a link."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.links import LINKS, LinkName
from lifecalc_service.actuarial.tables.conversion import to_mx, to_qx
from lifecalc_service.actuarial.tables.data import MortalityData


def weighted_counts(data: MortalityData, link: LinkName) -> tuple[Floats, Floats]:
    """Deaths and the link's exposure, both 0 in a missing cell."""
    deaths, exposure = data.counts(LINKS[link].exposure_kind)
    if link == "logit":
        data.refuse(
            deaths > exposure,
            "deaths",
            "exceed the initial exposure at {}; use the log link or pool the top ages",
        )
    return np.nan_to_num(deaths), np.nan_to_num(exposure)


def observed_rates(data: MortalityData, link: LinkName) -> Floats:
    """The crude m (log) or one-year q (logit); NaN where there is none."""
    if data.deaths is not None:
        deaths, exposure = weighted_counts(data, link)
        return np.asarray(
            np.divide(deaths, exposure, out=np.full_like(deaths, np.nan), where=exposure > 0)
        )
    if data.mx is not None:
        return data.mx if link == "log" else to_qx(data.mx, "udd")
    if data.qx is not None and data.single_ages:
        return data.qx if link == "logit" else to_mx(data.qx, "constant_force")
    field = "lx" if data.qx is None else "qx"
    raise InputError(
        field, "a model takes counts, mx, or qx by single age; BuildLifeTable gives the mx"
    )
