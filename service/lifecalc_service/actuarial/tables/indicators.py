"""What is read off life tables, for all years at once: survival ratios, the mode, and bounds."""

from statistics import NormalDist

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.life_table import LifeTables

_FIRST_ADULT_AGE = 10
_FEW_DEATHS = 5


def survival_ratios(tables: LifeTables) -> tuple[Floats | None, Floats | None]:
    """L(x + n) / L(x) for spans of the widest group's n years, and L(0) / (n l(0)) for births.

    Source: Preston, Heuveline and Guillot (2001), section 6.3.
    """
    data = tables.data
    n, closed = int(data.widths.max()), data.widths > 0
    if n == 0:
        return None, None
    offset = (data.ages - data.ages[0])[closed]
    span, ends = offset // n, offset + data.widths[closed]
    if ends[-1] % n or ((ends - 1) // n != span).any():
        return None, None
    lived = np.add.reduceat(tables.person_years[closed], np.flatnonzero(offset % n == 0))
    beyond = tables.person_years[~closed].sum(axis=0)
    later, now = np.vstack([lived[1:], beyond]), np.vstack([lived[:-1], lived[-1] + beyond])
    ratios = np.divide(later, now, out=np.zeros_like(now), where=now > 0)
    births = lived[0] / (n * tables.lx[0]) if data.ages[0] == 0 else None
    return ratios[np.append(span, span[-1])[: data.ages.size]], births


def modal_ages(tables: LifeTables) -> Floats:
    """M = x + n (d - d-) / ((d - d-) + (d - d+)), at the adult group with most deaths a year.

    NaN where that group is the first or the last. Source: Kannisto (2001), Mode and dispersion of
    the length of life.
    """
    data = tables.data
    rows = np.flatnonzero((data.ages >= _FIRST_ADULT_AGE) & (data.widths > 0))
    years = np.arange(tables.dx.shape[1])
    if rows.size < 3:
        return np.full(years.size, np.nan)
    density = tables.dx[rows] / data.widths[rows, None]
    peak = density.argmax(axis=0)
    inner = peak.clip(1, rows.size - 2)
    rise, fall = (density[inner, years] - density[inner + side, years] for side in (-1, 1))
    share = np.divide(rise, rise + fall, out=np.full(years.size, np.nan), where=peak == inner)
    return np.asarray(data.ages[rows[inner]] + data.widths[rows[inner]] * share)


def chiang_bounds(tables: LifeTables, level: float) -> tuple[dict[str, Floats], list[Notice]]:
    """Standard errors and normal bounds of q and e, by column name.

    Var q = q² (1 - q) / D, and Var e(x) = p² Var e(x + n) + (n - a + e(x + n))² Var q. An open
    group has Var e = e² / D. Sources: Chiang (1984); Silcocks, Jenner and Reza (2001).
    """
    data, qx, ex = tables.data, tables.qx, tables.ex
    if data.deaths is None:
        raise InputError("level", "confidence bounds need deaths and exposure, not rates")
    deaths = np.where(data.deaths > 0, data.deaths, 1)
    qx_variance = qx**2 * (1 - qx) / deaths
    years_lost = data.widths[:, None] - tables.ax + np.vstack([ex[1:], np.zeros_like(ex[0])])
    ex_variance = years_lost**2 * qx_variance
    if data.open_ended:
        ex_variance[-1] = ex[-1] ** 2 / deaths[-1]
    for age in range(len(ex) - 2, -1, -1):
        ex_variance[age] += (1 - qx[age]) ** 2 * ex_variance[age + 1]
    z = NormalDist().inv_cdf(0.5 + level / 2)
    columns: dict[str, Floats] = {}
    rough = data.deaths < _FEW_DEATHS
    for name, values, variance, top in (
        ("qx", qx, qx_variance, 1),
        ("ex", ex, ex_variance, np.inf),
    ):
        error = np.sqrt(variance)
        lower, upper = values - z * error, values + z * error
        rough |= (lower < 0) | (upper > top)
        columns |= {
            f"{name}_standard_error": error,
            f"{name}_lower": np.maximum(lower, 0),
            f"{name}_upper": np.minimum(upper, top),
        }
    if not rough.any():
        return columns, []
    message = (
        f"{data.place(rough)} has too few deaths for normal bounds: they are rough there, stop at "
        "what is possible, and have no width where nobody died"
    )
    return columns, [Notice("few_deaths", message)]
