"""Graduating a range of ages, and keeping the rest as observed."""

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.tables.crude import crude_rates, fitted_ages, survivors_to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.goodness import GraduationTests, graduation_tests
from lifecalc_service.actuarial.tables.graduation.preparation import (
    GraduationOptions,
    prepare,
    with_defaults,
)
from lifecalc_service.actuarial.tables.graduation.scales import SCALES
from lifecalc_service.actuarial.tables.graduation.surface import Smoothed, Surface
from lifecalc_service.actuarial.tables.reshaping import table_on, take, with_measures
from lifecalc_service.actuarial.tables.table import MortalityTable

_HIGHEST_RATE = 1e100
_MOST_FREEDOM_A_CELL = 0.8
_END_OF_CHILDHOOD = 5


@dataclass(frozen=True, eq=False)
class Graduation:
    """[age, year] matrices over all the ages of the data, with NaN where a cell has no rate.

    `options` has every default filled in. A surface of counts has no standard errors.
    """

    options: GraduationOptions
    data: MortalityData
    graduated: Mask
    crude_mx: Floats
    mx: Floats
    qx: Floats
    standard_error: Floats | None
    mx_lower: Floats | None
    mx_upper: Floats | None
    smoothed: Smoothed
    deviance: float
    tests: GraduationTests
    table: MortalityTable | None
    warnings: tuple[Notice, ...]


def graduate(data: MortalityData, options: GraduationOptions) -> Graduation:
    """Smooth the ages in range, in every year; a cell there that had no rate gets one."""
    data = survivors_to_qx(data)
    options = with_defaults(data, options)
    scale, conversion = SCALES[options.scale], options.conversion
    assert conversion is not None
    rows, kept = _graduated_ages(data, options)
    part = take(data, rows)
    weights = None if options.weights is None else options.weights[rows]
    surface, warnings = prepare(part, replace(options, weights=weights))
    with within(options.method):
        smoothed = options.smoother.smooth(surface)
    problem = "is undefined at {}: too few cells near it have a rate; smooth more"
    part.refuse(np.isnan(smoothed.values), options.method, problem)

    crude = crude_rates(data, conversion)
    borrowed = _without_open_rate(data, rows, crude[0]) & (scale.measure != "counts")
    if borrowed.any():
        message = f"the open group has no deaths at {data.place(borrowed)}"
        kept.append(Notice("open_rate_assumed", f"{message}, so it takes the last age's rate"))
    values = _in_range(part, options, scale.back(smoothed.values))

    def rates(inside: Floats) -> tuple[Floats, Floats]:
        mx, qx = crude_rates(with_measures(part, **{scale.measure: inside}), conversion)
        return np.where(borrowed, mx[-1], _spliced(crude[0], rows, mx)), _spliced(
            crude[1], rows, qx
        )

    error = lower = upper = None
    if scale.measure == "counts":
        deaths, exposure = data.counts()
        exposure = _spliced(exposure, rows, _smoothed_exposure(part, surface, smoothed, options))
        result = with_measures(data, deaths=_spliced(deaths, rows, values), exposure=exposure)
        mx, qx = crude_rates(result, conversion)
    else:
        mx, qx = rates(values)
        result = with_measures(data, **({"mx": mx} if data.qx is None else {"qx": qx}))
        spread = np.sqrt(smoothed.variance * _dispersion(surface, smoothed))
        error = _spliced(np.zeros_like(mx), rows, spread)
        reach = NormalDist().inv_cdf(0.5 + options.level / 2) * spread
        top = 1 - 1e-12 if scale.measure == "qx" else _HIGHEST_RATE
        lower, upper = (
            rates(scale.back(smoothed.values + side * reach).clip(0, top))[0] for side in (-1, 1)
        )
    binomial = scale.measure == "qx"
    tests = graduation_tests(
        part,
        crude[binomial][rows],
        (mx, qx)[binomial][rows],
        smoothed.leverage.sum(),
        binomial=binomial,
    )
    graduated = np.zeros(mx.shape, dtype=bool)
    graduated[rows] = True
    table, notices = _to_table(data, mx, qx)
    warnings += kept + notices + _advice(part, options, surface, smoothed)
    return Graduation(
        options, result, graduated, crude[0], mx, qx, error, lower, upper, smoothed,
        surface.deviance(smoothed.values), tests, table, tuple(warnings),
    )  # fmt: skip


def _graduated_ages(data: MortalityData, options: GraduationOptions) -> tuple[slice, list[Notice]]:
    """Groups of one width: by default, those after an abridged table's groups 0 and 1-4."""
    rows, notices = fitted_ages(data, options.first_age, options.last_age), []
    ages, widths = data.ages[rows], data.widths[rows]
    if (uneven := np.flatnonzero(widths != widths[-1])).size:
        last = int(uneven[-1])
        if options.first_age is not None or ages[last + 1] > _END_OF_CHILDHOOD:
            raise InputError(
                "first_age",
                f"the group at age {ages[last]} is not as wide as the last; "
                "graduate groups of one width, or expand the table first",
            )
        rows = slice(rows.start + last + 1, rows.stop)
        message = f"the groups below age {ages[last + 1]} differ in width, and keep their rates"
        notices.append(Notice("childhood_kept", message))
    return rows, notices


def _without_open_rate(data: MortalityData, rows: slice, crude_mx: Floats) -> Mask:
    """The cells of an open group, next to the graduated ages, in which nobody would ever die."""
    follows = data.qx is None and rows.stop == data.ages.size - 1
    return np.asarray((data.widths == 0)[:, None] & ~(crude_mx > 0) & follows)


def _spliced(whole: Floats, rows: slice, inside: Floats) -> Floats:
    return np.vstack([whole[: rows.start], inside, whole[rows.stop :]])


def _in_range(data: MortalityData, options: GraduationOptions, values: Floats) -> Floats:
    """Refuse what is no rate or count, rather than clip it."""
    advice = "smooth less, narrow the ages, or use a logarithmic scale"
    measure = SCALES[options.scale].measure
    negative = values < -1e-12 * np.abs(values).max()
    data.refuse(negative, "scale", f"the smoothed {measure} would be negative at {{}}; {advice}")
    data.refuse(values > _HIGHEST_RATE, options.method, "runs away at {}; narrow the ages")
    if measure == "qx":
        data.refuse(values >= 1, "scale", f"the smoothed qx would reach 1 at {{}}; {advice}")
    return np.maximum(values, 0)


def _smoothed_exposure(
    data: MortalityData, deaths: Surface, smoothed: Smoothed, options: GraduationOptions
) -> Floats:
    """Smoothed just as the deaths were, so that the ratio of the two is not distorted."""
    scale = SCALES[options.scale]
    values = np.where(deaths.weights > 0, scale.forward(data.counts()[1]), 0)
    smoother = replace(
        options.smoother, smoothing=smoothed.smoothing, year_smoothing=smoothed.year_smoothing
    )
    exposure = scale.back(smoother.smooth(replace(deaths, values=values)).values)
    problem = "the smoothed exposure would not be positive at {}; smooth less, or use log_counts"
    data.refuse(~(exposure > 0), "scale", problem)
    return exposure


def _dispersion(surface: Surface, smoothed: Smoothed) -> float:
    """The variance of a cell of unit weight."""
    if surface.weights_are_precisions:
        return 1
    freedom = (surface.weights > 0).sum() - smoothed.leverage.sum()
    return surface.deviance(smoothed.values) / max(float(freedom), 1e-9)


def _to_table(
    data: MortalityData, mx: Floats, qx: Floats
) -> tuple[MortalityTable | None, list[Notice]]:
    if not data.single_ages:
        return None, []
    if (missing := np.isnan(qx)).any():
        message = f"{data.place(missing)} has no rate and is not graduated, so there is no table"
        return None, [Notice("no_table", message)]
    return table_on(data, qx, mx[-1] if (mx[-1] >= 1e-9).all() else None), []


def _advice(
    data: MortalityData, options: GraduationOptions, surface: Surface, smoothed: Smoothed
) -> list[Notice]:
    notices, used = [], surface.weights > 0
    if data.ages[0] == 0:
        message = "infant mortality is smoothed into childhood; first_age 1 keeps it as observed"
        notices.append(Notice("age_zero_graduated", message))
    outside = (used.cumsum(axis=0) == 0) | (used[::-1].cumsum(axis=0)[::-1] == 0)
    if (outside := outside & used.any(axis=0)).any():
        message = f"{data.place(outside)} lies beyond the ages observed, so its rate is a guess"
        notices.append(Notice("rates_extrapolated", message))
    freedom = smoothed.leverage.sum()
    if options.smoother.smoothing is None and freedom > _MOST_FREEDOM_A_CELL * used.sum():
        message = (
            f"the smoothing chosen leaves {freedom:.0f} degrees of freedom in {used.sum()} cells, "
            "as happens where ages are heaped or counts overdispersed; give a larger smoothing, "
            "or correct the census first"
        )
        notices.append(Notice("barely_smoothed", message))
    if options.smoother.year_smoothing and smoothed.year_smoothing is None:
        message = "the data have too few years to smooth across, so the setting for years is unused"
        notices.append(Notice("year_smoothing_unused", message))
    return notices
