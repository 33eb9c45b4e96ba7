"""Life tables from age groups to single ages, and back."""

from dataclasses import replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.life_table import (
    LifeTableOptions,
    LifeTables,
    build_life_tables,
)
from lifecalc_service.actuarial.tables.reshaping import with_measures

ExpansionMethod = Literal["spline", "constant_force", "uniform"]

_SPLINE_ROUNDS = 25


def expand(grouped: LifeTables, method: ExpansionMethod) -> LifeTables:
    """Single ages with the same survivors at the start of every group.

    A group that nobody outlives has no finite force, so its deaths are always uniform.
    """
    data = grouped.data
    closed = data.widths > 0
    if not closed.any():
        raise InputError("data", "has only an open group, which cannot be expanded")
    widths, group_qx = data.widths[closed], grouped.qx[closed]
    group = np.repeat(np.arange(widths.size), widths)
    ages = data.ages[0] + np.arange(group.size)
    n, into = widths[group, None], (ages - data.ages[group])[:, None]
    qx = group_qx[group] / (n - into * group_qx[group])
    if method != "uniform":
        hazard = -np.log1p(-np.where(group_qx < 1, group_qx, 0.999))
        shares = _spline_shares(data.ages[0], widths, hazard) if method == "spline" else 1 / n
        qx = np.where(group_qx[group] < 1, -np.expm1(-hazard[group] * shares), qx)
    ax = np.where(n == 1, grouped.ax[group], 0.5)
    if data.open_ended:
        ages, qx, ax = (
            np.concatenate([part, whole[-1:]])
            for part, whole in ((ages, data.ages), (qx, grouped.qx), (ax, grouped.ax))
        )
    tables = _rebuild(grouped, ages, np.ones_like(ages), qx, ax, data.open_ended, grouped.mx[-1])
    if data.ages[0] == 0 and data.widths[0] > 1:
        message = f"age 0 is grouped with ages up to {widths[0] - 1}, so its own rate is too low"
        return replace(tables, warnings=(*tables.warnings, Notice("infants_grouped", message)))
    return tables


def _spline_shares(first_age: int, widths: Ints, hazard: Floats) -> Floats:
    """Each age's share of its group's hazard, with ln mu a monotone cubic (PCHIP) of age.

    The cubic's values at the middles of the groups are moved until it gives every group's hazard.
    """
    from scipy.interpolate import PchipInterpolator

    if widths.size == 1:
        return np.full((widths[0], 1), 1 / widths[0])
    starts = widths.cumsum() - widths
    middles = _stretched(first_age + starts + widths / 2)
    ages = _stretched(first_age + np.arange(widths.sum()) + 0.5)
    force = hazard / widths[:, None]
    # A group without deaths takes none whatever its shape; it only must not bend its neighbours.
    least = np.where(force > 0, force, 1).min(axis=0)
    wanted = np.log(np.maximum(force, least))
    nodes = wanted.copy()
    for _ in range(_SPLINE_ROUNDS):
        curve = PchipInterpolator(middles, nodes)
        inside = ages.clip(middles[0], middles[-1])
        single = np.exp(curve(inside) + curve(inside, 1) * (ages - inside)[:, None])
        totals = np.add.reduceat(single, starts)
        nodes += 0.7 * (wanted - np.log(totals / widths[:, None]))
    return np.asarray(single / totals.repeat(widths, axis=0))


def _stretched(ages: Floats) -> Floats:
    """Mortality falls as a power of age in childhood, so up to 10 the axis is logarithmic.

    Infants die early in their year, which is therefore placed at 0.2 instead of its middle.
    """
    return np.where(ages < 10, 10 + 10 * np.log(np.where(ages < 1, 0.2, ages) / 10), ages)


def group_starts(data: MortalityData, width: int) -> Ints:
    """The multiples of `width`, with the first age and, in a table from birth, age 1."""
    ages = data.ages
    from_birth = (ages == 1) & (ages[0] == 0)
    multiples = np.arange(-(-ages[0] // width) * width, ages[-1] + 1, width)
    return np.unique([ages[0], *ages[from_birth], *multiples])


def abridge(detailed: LifeTables, starts: Ints, open_age: int | None) -> LifeTables:
    """Groups from each of `starts`, with the same l and e at every one of them."""
    data = detailed.data
    if open_age is not None:
        if not data.open_ended and (detailed.qx[-1] < 1).any():
            raise InputError("open_age", "needs data that reach the end of life; close the table")
        if open_age not in data.ages:
            raise InputError("open_age", f"no row of the data starts at age {open_age}")
        starts = np.append(starts[starts < open_age], open_age)
    if starts[0] != data.ages[0] or (np.diff(starts) <= 0).any():
        raise InputError("group_ages", f"must rise from the first age of the data, {data.ages[0]}")
    if (absent := np.setdiff1d(starts, data.ages)).size:
        raise InputError(
            "group_ages", f"a group starts at age {absent[0]}, and no row of the data does"
        )
    rows = np.searchsorted(data.ages, starts)
    widths = np.diff(starts, append=data.ages[-1] + data.widths[-1])
    qx, ax = np.empty((2, starts.size, detailed.qx.shape[1]))
    for group, inside in enumerate(np.split(np.arange(data.ages.size), rows[1:])):
        # Counted from the group's own start, so that it is defined where nobody reaches it.
        px = np.vstack([np.ones_like(qx[0]), 1 - detailed.qx[inside]]).cumprod(axis=0)
        deaths = px[:-1] * detailed.qx[inside]
        lived = (data.ages[inside, None] - starts[group] + detailed.ax[inside]) * deaths
        qx[group] = np.where(px[-1] == 0, 1, np.minimum(deaths.sum(axis=0), 1))
        ax[group] = widths[group] / 2
        np.divide(lived.sum(axis=0), qx[group], out=ax[group], where=qx[group] > 0)
    is_open = data.open_ended or open_age is not None
    return _rebuild(detailed, starts, widths, qx, ax, is_open, 1 / detailed.ex[rows[-1]])


def _rebuild(
    source: LifeTables,
    ages: Ints,
    widths: Ints,
    qx: Floats,
    ax: Floats,
    is_open: bool,
    open_mx: Floats,
) -> LifeTables:
    data = with_measures(replace(source.data, ages=ages, widths=widths), qx=qx)
    options = LifeTableOptions(source.lx[0, 0], ax=ax, open_mx=open_mx if is_open else None)
    tables = build_life_tables(data, options)
    return replace(tables, infant_rule=source.infant_rule, warnings=source.warnings)
