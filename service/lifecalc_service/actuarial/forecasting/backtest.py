"""Forecasts from past origins, set beside what followed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.actuarial.forecasting.links import LINKS, central_rate
from lifecalc_service.actuarial.forecasting.model import ProjectionOptions
from lifecalc_service.actuarial.forecasting.observations import (
    chosen_cells,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.outlook import Outlook, look_ahead
from lifecalc_service.actuarial.forecasting.registry import KINDS
from lifecalc_service.actuarial.forecasting.scores import Comparison
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.conversion import to_qx
from lifecalc_service.actuarial.tables.data import MortalityData

ScoredRate = Literal["mx", "qx"]

_LEAST_FITTED_YEARS = 3


@dataclass(frozen=True, eq=False)
class Candidate:
    name: str
    spec: ModelSpec
    options: ProjectionOptions


@dataclass(frozen=True, eq=False)
class Design:
    """An origin is the last year that a fit sees. The last three fields hold for every model."""

    origins: Ints
    horizon: int
    window: int | None
    level: float
    include_sampling_noise: bool
    rate: ScoredRate
    first_age: int | None
    last_age: int | None
    excluded_years: Ints | None

    def cells(
        self, data: MortalityData, first_year: int | None, last_year: int | None
    ) -> MortalityData:
        choice = ModelSpec(
            "",
            first_age=self.first_age,
            last_age=self.last_age,
            first_year=first_year,
            last_year=last_year,
            excluded_years=self.excluded_years,
        )
        return chosen_cells(data, choice)


@dataclass(frozen=True, eq=False)
class Trial:
    """A candidate's comparisons in the same order as any other's, or else why it has none."""

    comparisons: list[Comparison]
    warnings: list[Notice]
    error: str = ""


def rolling_origins(
    years: Ints, horizon: int, window: int | None, count: int | None, step: int | None
) -> Ints:
    """From `horizon` before the end, back by `step`; as many as fit if only the step is given."""
    earliest = years[0] + window - 1 if window else years[:_LEAST_FITTED_YEARS][-1]
    possible = np.arange(years[-1] - horizon, earliest - 1, -(step or 1))
    if not possible.size:
        raise InputError(
            "horizon",
            f"{horizon} of the years {years[0]}-{years[-1]} leave fewer than "
            f"{window or _LEAST_FITTED_YEARS} to fit",
        )
    if count is not None and count > possible.size:
        raise InputError("origin_count", f"is {count}, and the data allow {possible.size}")
    return possible[: count or (None if step else 1)][::-1]


def try_candidate(
    candidate: Candidate,
    data: Sequence[MortalityData],
    actual: Sequence[MortalityData],
    design: Design,
) -> Trial:
    """A model for one population is fitted to each in turn. One failed fit fails the candidate."""
    everyone = range(len(data))
    together = KINDS[candidate.spec.kind].several_populations
    trial = Trial([], [])
    for origin in design.origins.tolist():
        for group in [list(everyone)] if together else [[index] for index in everyone]:
            try:
                first = origin - design.window + 1 if design.window else None
                estimate = fit_model(
                    [design.cells(data[i], first, origin) for i in group], candidate.spec
                )
                year_count = origin + design.horizon - int(years_of(estimate.model.data[0])[-1])
                outlook = look_ahead(estimate.model, year_count, candidate.options)
                for position, index in enumerate(group):
                    trial.comparisons.extend(
                        Comparison(index, origin, year, *cells)
                        for year, cells in _compare(outlook, position, actual[index], design)
                        if year > origin
                    )
            except InputError as error:
                whose = f" on data[{group[0]}]" if len(data) > len(group) else ""
                return Trial([], [], f"at origin {origin}{whose}: {error}")
            trial.warnings.extend(
                replace(notice, message=f"{candidate.name} at origin {origin}: {notice.message}")
                for notice in estimate.warnings
                if notice.code not in {known.code for known in trial.warnings}
            )
    return trial


def outcomes(data: Sequence[MortalityData], design: Design) -> list[MortalityData]:
    """The cells that count, as central rates with NaN where there is none."""
    results = []
    for index, own in enumerate(data):
        with within(f"data[{index}]"):
            own = design.cells(own, None, None)
            link: Literal["log", "logit"] = "log" if own.qx is None else "logit"
            mx = central_rate(LINKS[link], observed_rates(own, link))
            results.append(MortalityData(own.ages, own.widths, own.years, mx=mx))
    return results


def _compare(
    outlook: Outlook, population: int, actual: MortalityData, design: Design
) -> Iterator[tuple[int, Floats]]:
    """For each forecast year with data: the observed rates, the forecast, and its bounds."""
    ages = outlook.model.data[population].ages
    if (missing := np.setdiff1d(actual.ages, ages)).size:
        raise InputError("spec", f"does not fit age {missing[0]}, which is scored")
    bounds = outlook.bounds(population, design.level, design.include_sampling_noise)
    rates = np.array([outlook.mx(population), *bounds])[:, ages.searchsorted(actual.ages)]
    if not ((rates[0] > 0) & (rates[0] < 1e100)).all():
        raise InputError("", "its forecast runs away to 0 or to infinity")
    assert actual.mx is not None
    for year, observed in zip(years_of(actual).tolist(), actual.mx.T, strict=True):
        if year in outlook.years and (known := np.isfinite(observed)).any():
            cells = np.vstack([observed, rates[..., year - outlook.years[0]]])[:, known]
            yield year, to_qx(np.minimum(cells, 2), "udd") if design.rate == "qx" else cells
