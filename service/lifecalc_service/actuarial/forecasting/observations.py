"""The cells that a model is fitted to: which they are, their weights, and their scale."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.links import LINKS, LinkName
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.conversion import to_mx, to_qx
from lifecalc_service.actuarial.tables.data import MortalityData

_LONGEST_SPAN = 500


def years_of(data: MortalityData) -> Ints:
    if data.years is None or data.years.size < 2:
        raise InputError("year", "a model needs at least two years")
    if data.years[-1] - data.years[0] > _LONGEST_SPAN:
        raise InputError(
            "year", f"runs from {data.years[0]} to {data.years[-1]}, over {_LONGEST_SPAN} years"
        )
    return data.years


def birth_years(data: MortalityData) -> Ints:
    """[age, year]: the year less the first age of the group."""
    return years_of(data) - data.ages[:, None]


def subset(data: MortalityData, ages: Mask | slice, years: Mask | slice) -> MortalityData:
    measures = {
        name: np.ascontiguousarray(values[ages][:, years]) for name, values in data.measures.items()
    }
    return replace(
        data,
        ages=data.ages[ages],
        widths=data.widths[ages],
        years=years_of(data)[years],
        **measures,  # type: ignore[arg-type]
    )


def chosen_cells(data: MortalityData, spec: ModelSpec) -> MortalityData:
    """The ages and years that the spec asks for, less any at the edge that have no row."""
    years = _between(years_of(data), spec.first_year, spec.last_year)
    if spec.excluded_years is not None:
        years &= ~np.isin(years_of(data), spec.excluded_years)
    ages = _between(data.ages, spec.first_age, spec.last_age)
    present = data.present & ages[:, None] & years
    if present.all():
        return data
    if not (rows := np.flatnonzero(present.any(axis=1))).size:
        raise InputError("", "has no row in the ages and years that spec asks for")
    if (gap := np.flatnonzero(np.diff(rows) > 1)).size:
        raise InputError("age", f"{data.ages[rows[gap[0]] + 1]} has no row in the chosen years")
    return subset(data, slice(rows[0], rows[-1] + 1), np.asarray(present.any(axis=0)))


def _between(values: Ints, first: int | None, last: int | None) -> Mask:
    return (values >= (first or 0)) & (values <= (np.inf if last is None else last))


def cell_weights(data: MortalityData, spec: ModelSpec) -> Floats:
    """[age, year]: the spec's weights, and 0 without a row, without exposure, or if clipped."""
    weights = (data.present if data.exposure is None else data.exposure > 0).astype(float)
    if (given := spec.cell_weights) is not None:
        years = years_of(data)
        inside = np.isin(given.age, data.ages) & np.isin(given.year, years)
        cells = data.ages.searchsorted(given.age[inside]), years.searchsorted(given.year[inside])
        weights[cells] *= given.weight[inside]
    if clip := spec.cohort_clip:
        born = birth_years(data)
        weights *= (born >= born.min() + clip) & (born <= born.max() - clip)
    return weights


def link_counts(data: MortalityData, link: LinkName) -> tuple[Floats, Floats]:
    """Deaths and the link's exposure, both 0 in a missing cell. No more can die than were alive."""
    deaths, exposure = data.counts(LINKS[link].exposure_kind)
    if LINKS[link].exposure_kind == "initial":
        exposure = np.maximum(exposure, deaths)
    return np.fmax(deaths, 0), np.fmax(exposure, 0)


def observed_rates(data: MortalityData, link: LinkName) -> Floats:
    """The crude m or one-year q, whichever the link models; NaN where there is none."""
    models_m = LINKS[link].exposure_kind == "central"
    if data.deaths is not None:
        deaths, exposure = link_counts(data, link)
        return np.asarray(
            np.divide(deaths, exposure, out=np.full_like(deaths, np.nan), where=exposure > 0)
        )
    if data.mx is not None:
        return data.mx if models_m else to_qx(data.mx, "udd")
    if data.qx is not None and data.single_ages:
        return to_mx(data.qx, "constant_force") if models_m else data.qx
    field = "lx" if data.qx is None else "qx"
    raise InputError(
        field, "a model takes counts, mx, or qx by single age; BuildLifeTable gives the mx"
    )


def observed_predictor(data: MortalityData, link: LinkName) -> Floats:
    """The crude rates on the link's scale; not finite where a rate is missing or on its bound."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return LINKS[link].predictor(observed_rates(data, link))
