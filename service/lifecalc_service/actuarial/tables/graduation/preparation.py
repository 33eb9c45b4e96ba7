"""From data to the surface that a smoother takes: the scale, the weights and the likelihood."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.conversion import RateConversion
from lifecalc_service.actuarial.tables.crude import crude_rates
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.graduation.scales import SCALES, ScaleName
from lifecalc_service.actuarial.tables.graduation.surface import Smoother, Surface
from lifecalc_service.actuarial.tables.reshaping import with_measures

Weighting = Literal["inverse_variance", "equal", "exposure"]


@dataclass(frozen=True, eq=False)
class GraduationOptions:
    """`method` names the smoother in errors. Given `weights` are an [age, year] matrix."""

    method: str
    smoother: Smoother
    scale: ScaleName = "log_mx"
    weighting: Weighting | None = None
    weights: Floats | None = None
    conversion: RateConversion | None = None
    first_age: int | None = None
    last_age: int | None = None
    level: float = 0.95


def with_defaults(data: MortalityData, options: GraduationOptions) -> GraduationOptions:
    """The weighting, likelihood and conversion that suit the data, where none was asked for."""
    measure, counted = SCALES[options.scale].measure, data.deaths is not None
    smoother, weighting = options.smoother, options.weighting
    if not counted and measure == "counts":
        raise InputError("scale", f"{options.scale} needs deaths and exposure, not rates")
    if not counted and weighting not in (None, "equal"):
        raise InputError("weighting", f"{weighting} needs deaths and exposure, not rates")
    if options.weights is not None and weighting is not None:
        raise InputError("weighting", "cannot be given together with weights")
    if options.weights is None and weighting is None:
        by_variance = counted and measure != "counts" and not smoother.averages
        weighting = "inverse_variance" if by_variance else "equal"
    poisson = options.scale == "log_mx" and weighting == "inverse_variance"
    if smoother.likelihood == "poisson" and not poisson:
        raise InputError(
            f"{options.method}.likelihood",
            "poisson needs deaths and exposure, on the scale log_mx with its own weights",
        )
    likelihood = smoother.likelihood or (
        "poisson" if poisson and not smoother.averages else "gaussian"
    )
    return replace(
        options,
        smoother=replace(smoother, likelihood=likelihood),
        weighting=weighting,
        conversion=options.conversion or ("udd" if measure == "qx" else "constant_force"),
    )


def prepare(data: MortalityData, options: GraduationOptions) -> tuple[Surface, list[Notice]]:
    """The surface of rates, or on a scale of counts that of the deaths."""
    scale = SCALES[options.scale]
    assert options.conversion is not None
    crude = crude_rates(data, options.conversion)[scale.measure == "qx"]
    used = ~np.isnan(crude)
    weights = np.ones_like(crude) if options.weights is None else options.weights
    used &= weights > 0
    empty = used & (crude == 0)
    poisson = options.smoother.likelihood == "poisson"
    counts, warnings = None, []
    if data.deaths is None:
        if scale.logarithmic and empty.any():
            used &= ~empty
            message = f"a rate of 0 has no logarithm, so {data.place(empty)} has no weight"
            warnings.append(Notice("zero_rates_left_out", message))
    else:
        deaths, exposure = (np.where(used, count, 0) for count in data.counts())
        counts = (deaths, exposure) if poisson else None
        # Half a death gives a cell without any a logarithm and a variance.
        halves = np.where(empty, 0.5, deaths)
        padded = halves
        if scale.measure != "counts":
            as_counted = with_measures(data, deaths=halves, exposure=exposure)
            padded = crude_rates(as_counted, options.conversion)[scale.measure == "qx"]
        crude = padded if scale.logarithmic else deaths if scale.measure == "counts" else crude
        by_deaths = options.weighting == "inverse_variance" and scale.logarithmic and not poisson
        if options.weighting == "inverse_variance":
            weights = scale.precision(padded, deaths if by_deaths else halves)
        elif options.weighting == "exposure":
            weights = exposure
        if empty.any() and by_deaths:
            message = f"{data.place(empty)} has no deaths and so no weight, which lifts the rates"
            warnings.append(Notice("zero_rates_left_out", message))
        elif empty.any() and scale.logarithmic and not poisson:
            message = f"{data.place(empty)} has no deaths, and counts as half a death"
            warnings.append(Notice("zero_deaths_replaced", message))
    values = scale.forward(crude)
    undefined = ~(np.isfinite(values) & np.isfinite(weights))
    if data.qx is not None and scale.measure == "mx":
        undefined |= data.qx == 1
    problem = f"{options.scale} is undefined at {{}}, where q reaches 1; lower last_age"
    data.refuse(used & undefined, "scale", problem)
    surface = Surface(
        data.ages.astype(float),
        np.zeros(1) if data.years is None else data.years.astype(float),
        np.where(used, values, 0),
        np.where(used, weights, 0),
        weights_are_precisions=options.weighting == "inverse_variance",
        counts=counts,
    )
    if not surface.informative.any():
        raise InputError("data", f"has no deaths at ages {data.ages[0]}-{data.ages[-1]} to smooth")
    return surface, warnings
