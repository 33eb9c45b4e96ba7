"""Period life tables, built for all years at once."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.crude import survivors_to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule, early_ax
from lifecalc_service.actuarial.tables.reshaping import table_on, with_measures
from lifecalc_service.actuarial.tables.table import MortalityTable

AxRule = Literal["midpoint", "greville"]

_GREVILLE_STEPS = 30


@dataclass(frozen=True, eq=False)
class LifeTableOptions:
    """The conventions of a life table. `ax` is an [age, year] matrix of given values.

    `open_mx` is the open group's rate in the only year, or an array with one for each year.
    """

    radix: float = 100_000
    infant_rule: InfantRule = "andreev_kingkade"
    infant_ax: float | None = None
    ax: Floats | None = None
    constant_force_from: int | None = None
    open_mx: float | Floats | None = None
    ax_rule: AxRule = "midpoint"


@dataclass(frozen=True, eq=False)
class LifeTables:
    """The life-table functions as [age, year] matrices on the grid of `data`."""

    data: MortalityData
    mx: Floats
    qx: Floats
    ax: Floats
    lx: Floats
    dx: Floats
    person_years: Floats
    person_years_above: Floats
    ex: Floats
    infant_rule: InfantRule | None
    warnings: tuple[Notice, ...]

    def to_data(self) -> MortalityData:
        """The central rates, which keep an open group's."""
        return with_measures(self.data, mx=self.mx)

    def to_table(self) -> MortalityTable | None:
        return table_on(self.data, self.qx, self.mx[-1])


def build_life_tables(data: MortalityData, options: LifeTableOptions) -> LifeTables:
    """A life table for each year.

    For a group of width n: q = n m / (1 + (n - a) m), d = l q, L = n (l - d) + a d, e = T / l.
    An open group has q = 1 and L = l / m. Source: Preston, Heuveline and Guillot (2001), ch. 3.
    """
    data.refuse(~data.present, "data.age", "{} has no row; a life table needs every age")
    data, warnings = _settle_last_row(data, options)
    kind, rate = _given_rates(data)
    ax, infant_rule = _separation_factors(data, options, kind, rate)
    if options.ax_rule == "greville" and options.ax is None:
        # The rule is stated on m, so with q given the two are solved together.
        for _ in range(1 if kind == "mx" else _GREVILLE_STEPS):
            ax = _greville_ax(data, _complete_rates(data, options, kind, rate, ax)[0], ax)
    mx, qx, ax, overflow = _complete_rates(data, options, kind, rate, ax)
    if overflow.any():
        message = f"q would exceed 1 at {data.place(overflow)}, so the force is constant there"
        warnings.append(Notice("constant_force_used", message))
    if data.open_ended:
        mx[-1] = _open_rate(data, options)
        qx[-1], ax[-1] = 1, 1 / mx[-1]
    elif (qx[-1] < 1).any():
        end = data.ages[-1] + data.widths[-1]
        message = f"the table has no open group, so ex counts only the years lived before age {end}"
        warnings.append(Notice("table_not_closed", message))

    px = 1 - qx
    lx = np.vstack([np.full_like(px[0], options.radix), px[:-1]]).cumprod(axis=0)
    years_each = data.widths[:, None] * px + ax * qx
    # Backward recursion keeps ex defined at ages that nobody reaches.
    ex = years_each.copy()
    for age in range(len(ex) - 2, -1, -1):
        ex[age] += px[age] * ex[age + 1]
    return LifeTables(
        data, mx, qx, ax, lx, lx * qx, lx * years_each, lx * ex, ex, infant_rule, tuple(warnings)
    )


def constant_force_ax(mx: Floats, width: Ints) -> Floats:
    """a = n + 1/m - n / (1 - exp(-n m)), by its series where that form cancels."""
    hazard = width * mx
    small = hazard < 1e-3
    safe = np.where(small, 1, hazard)
    share = np.where(small, 0.5 - hazard / 12 + hazard**3 / 720, 1 / safe + 1 + 1 / np.expm1(-safe))
    return np.asarray(width * share)


def _settle_last_row(
    data: MortalityData, options: LifeTableOptions
) -> tuple[MortalityData, list[Notice]]:
    """Open the last row if it is given a rate; drop it if its lx only ends the row before."""
    if options.open_mx is not None:
        if data.qx is None and data.lx is None:
            raise InputError(
                "open_mx", "is for data given as qx or lx; name an open group with open_age"
            )
        if data.present.shape[1] != np.size(options.open_mx):
            raise InputError("open_mx", "is one rate, and the data have several years")
        return replace(data, widths=np.append(data.widths[:-1], 0)), []
    if data.lx is None or data.open_ended:
        return data, []
    shorter = survivors_to_qx(data)
    if not data.lx[-1].any():
        return shorter, []
    message = f"lx gives no rate for its last age, {data.ages[-1]}; give open_mx to keep that row"
    return shorter, [Notice("last_row_dropped", message)]


def _given_rates(data: MortalityData) -> tuple[Literal["mx", "qx"], Floats]:
    if data.mx is not None:
        return "mx", data.mx
    if (qx := survivors_to_qx(data).qx) is not None:
        return "qx", qx
    gives_q = data.exposure_kind == "initial" and data.single_ages
    deaths, exposure = data.counts("initial" if gives_q else "central")
    if (empty := exposure == 0).any():
        problem = f"is 0 at {data.place(empty)}, so it has no rate; pool the top ages with open_age"
        died_from = deaths[::-1].cumsum(axis=0)[::-1].all(axis=1)
        serves = data.ages[died_from & (data.ages <= data.ages[empty.any(axis=1)][0])]
        raise InputError(
            "data.exposure", problem + (f", at most {serves[-1]}" if serves.size else "")
        )
    return "qx" if gives_q else "mx", deaths / exposure


def _separation_factors(
    data: MortalityData, options: LifeTableOptions, kind: Literal["mx", "qx"], rate: Floats
) -> tuple[Floats, InfantRule | None]:
    widths = data.widths[:, None]
    if options.ax is not None:
        ax = options.ax[: len(rate)].copy()
        outside = ((ax < 0) | (ax > widths)) & (widths > 0)
        data.refuse(outside, "ax", "must lie between 0 and the group's width at {}")
        return ax, None
    ax = np.broadcast_to(widths / 2, rate.shape).copy()
    if data.ages[0] != 0 or data.widths[0] != 1:
        if options.infant_ax is not None:
            raise InputError("infant_ax", "needs a first row for age 0 alone")
        return ax, None
    ax[0], childhood = early_ax(options.infant_rule, data.sex, rate[0], kind)
    if len(ax) > 1 and data.widths[1] == 4:
        ax[1] = childhood
    if options.infant_ax is not None:
        ax[0] = options.infant_ax
        return ax, None
    return ax, options.infant_rule


def _greville_ax(data: MortalityData, mx: Floats, ax: Floats) -> Floats:
    """a = n/2 - n² (m - k) / 12 from age 5, k being the slope of ln m between the neighbours.

    Source: Greville (1943), as in the United Nations' Model Life Tables (1982).
    """
    closed = np.flatnonzero(data.widths > 0)
    rows = closed[data.ages[closed] >= 5]
    before, after = np.maximum(rows - 1, 0), np.minimum(rows + 1, closed.size - 1)
    middle, n = (data.ages + data.widths / 2)[:, None], data.widths[rows, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        slope = np.log(mx[after] / mx[before]) / (middle[after] - middle[before])
    found = n / 2 - n**2 * (mx[rows] - slope) / 12
    ax = ax.copy()
    ax[rows] = np.where((found > 0) & (found < n), found, constant_force_ax(mx[rows], n))
    return ax


def _complete_rates(
    data: MortalityData,
    options: LifeTableOptions,
    kind: Literal["mx", "qx"],
    rate: Floats,
    ax: Floats,
) -> tuple[Floats, Floats, Floats, Mask]:
    """m, q and a of the closed groups, and the cells where q would have exceeded 1."""
    n = np.maximum(data.widths, 1)[:, None]
    closed = (data.widths > 0)[:, None]
    switch = np.inf if options.constant_force_from is None else options.constant_force_from
    constant = (data.ages[:, None] >= switch) & closed
    if kind == "mx":
        overflow = (ax * rate > 1) & closed & ~constant
        constant = constant | overflow
        mx = rate.copy()
        qx = np.where(
            constant, -np.expm1(-n * mx), np.minimum(n * mx / (1 + (n - ax * closed) * mx), 1)
        )
    else:
        overflow = np.zeros(rate.shape, dtype=bool)
        constant = constant & (rate < 1)  # q = 1 has no finite force
        qx = rate.copy()
        data.refuse(
            (qx == 1) & (ax == 0) & closed, "ax", "is 0 at {}, where q = 1, so m is infinite"
        )
        years_each = np.where(closed, n - (n - ax) * qx, 1)
        mx = np.where(constant, -np.log1p(-qx * constant) / n, qx / years_each)
    return mx, qx, np.where(constant, constant_force_ax(mx, n), ax), overflow


def _open_rate(data: MortalityData, options: LifeTableOptions) -> Floats:
    if options.open_mx is not None:
        return np.atleast_1d(options.open_mx)
    if data.mx is not None:
        field, mx = "data.mx", data.mx
    elif data.deaths is not None:
        field, mx = "data.deaths", np.divide(*data.counts())
    else:
        raise InputError(
            "open_mx", f"is needed: qx and lx give no rate for the open group {data.ages[-1]}+"
        )
    problem = "is 0 in the open group at {}, which would live for ever; lower open_age"
    data.refuse((mx == 0) & (data.widths == 0)[:, None], field, problem)
    return np.asarray(mx[-1])
