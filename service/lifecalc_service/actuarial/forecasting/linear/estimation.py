"""Estimating one declared model on real data, with their holes and their empty ages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.linear.problem import Diagonals, Problem
from lifecalc_service.actuarial.forecasting.linear.starts import (
    Origin,
    climb,
    climb_again,
    decompose,
)
from lifecalc_service.actuarial.forecasting.linear.terms import Declaration, Parameters, identify
from lifecalc_service.actuarial.forecasting.links import LINKS, LeastSquares
from lifecalc_service.actuarial.forecasting.observations import (
    birth_years,
    cell_weights,
    link_counts,
    observed_predictor,
    years_of,
)
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_FEW_DEATHS_A_YEAR = 1


@dataclass(frozen=True, eq=False)
class Cells:
    """What an estimator reads, as [row, year] matrices; populations may be stacked by rows.

    `deaths` and `exposure` are weighted. For the estimators on rates they are the weight times the
    observed predictor, and the weight. `informative` cells have a rate inside the link's range.
    """

    data: Sequence[MortalityData]
    deaths: Floats
    exposure: Floats
    informative: Mask
    warnings: Sequence[Notice] = ()

    @property
    def ages(self) -> Ints:
        return np.concatenate([data.ages for data in self.data])


@dataclass(frozen=True, eq=False)
class Solution:
    parameters: Parameters
    parameter_count: int
    converged: bool
    warnings: Sequence[Notice] = ()


def read_cells(data: MortalityData, spec: ModelSpec, position: int = 0) -> Cells:
    with within(f"data[{position}]"):
        weights, measure = cell_weights(data, spec), next(iter(data.measures))
        if spec.estimator == "likelihood":
            if data.deaths is None:
                raise InputError(
                    measure, "likelihood needs deaths and exposure; rates need another estimator"
                )
            deaths, exposure = link_counts(data, spec.link_name)
            inside = (weights > 0) & (deaths > 0) & ((deaths < exposure) | (spec.link != "logit"))
            return Cells([data], weights * deaths, weights * exposure, inside)
        observed = observed_predictor(data, spec.link_name)
        finite, warnings = np.isfinite(observed), []
        if spec.estimator != "least_squares":
            problem = f"{spec.estimator} needs a finite {spec.link} rate at {{}}"
            data.refuse(~finite, measure, problem + "; use likelihood or least_squares")
        elif (lost := (weights > 0) & ~finite).any():
            message = f"least squares leaves out the rate of 0 or 1 at {data.place(lost)}"
            warnings.append(Notice("cells_left_out", message))
        weights *= finite
        return Cells(
            [data], weights * np.where(finite, observed, 0), weights, weights > 0, warnings
        )


def stack(parts: Sequence[Cells]) -> Cells:
    if len(parts) == 1:
        return parts[0]
    return Cells(
        [data for part in parts for data in part.data],
        np.vstack([part.deaths for part in parts]),
        np.vstack([part.exposure for part in parts]),
        np.vstack([part.informative for part in parts]),
        [warning for part in parts for warning in part.warnings],
    )


def solve(
    declaration: Declaration,
    cells: Cells,
    spec: ModelSpec,
    offset: Floats | float = 0.0,
    start: Origin | None = None,
) -> Solution:
    """The identified parameters, by the spec's estimator."""
    age_count, year_count = cells.deaths.shape
    per_age, term_count = declaration.parameters_per_age, len(declaration.loadings)
    if term_count > age_count or per_age > year_count:
        raise InputError(
            "data",
            f"{spec.kind} needs at least {term_count} ages and {max(per_age, 2)} years; "
            f"got {age_count} and {year_count}",
        )
    count = per_age * age_count + term_count * (year_count - per_age)
    if spec.estimator in ("likelihood", "least_squares"):
        solution = _by_newton(declaration, cells, spec, offset, start, count)
    elif spec.cell_weights is not None or spec.cohort_clip:
        field = "spec.cohort_clip" if spec.cohort_clip else "spec.cell_weights"
        raise InputError(field, f"{spec.estimator} weights all cells alike; use least_squares")
    elif spec.estimator == "svd":
        solution = Solution(decompose(declaration, cells.deaths - offset), count, True)
    elif term_count > 1:
        raise InputError("spec.factor_count", "the sum method gives one factor; use svd")
    else:
        solution = Solution(_by_sums(cells.deaths - offset), count, True)
    return replace(solution, parameters=identify(declaration, solution.parameters))


def _by_sums(surface: Floats) -> Parameters:
    """k = the sum over ages of the centred rates, and b their regression on k (Lee and Carter)."""
    age_effect = surface.mean(axis=1)
    centred = surface - age_effect[:, None]
    index = centred.sum(axis=0, keepdims=True)
    return Parameters(age_effect, np.linalg.lstsq(index.T, centred.T)[0].T, index)


def _by_newton(
    declaration: Declaration,
    cells: Cells,
    spec: ModelSpec,
    offset: Floats | float,
    start: Origin | None,
    count: int,
) -> Solution:
    """An age or cohort without the deaths to have an estimate is left out, and filled in after."""
    used, thin, warnings = _estimable(declaration, cells)
    diagonals = _diagonals(declaration, cells.data[0], used)
    if diagonals:
        count += diagonals.birth_years.size - diagonals.excluded.shape[1]
    count -= int(thin.sum()) * len(declaration.free_terms)
    if count - thin.sum() * declaration.has_age_effect > used.sum():
        raise InputError(
            "data", f"{spec.kind} has {count} parameters, and only {used.sum()} cells have weight"
        )
    family = LINKS[spec.link_name] if spec.estimator == "likelihood" else LeastSquares()
    problem = Problem(
        declaration, family, cells.deaths * used, cells.exposure * used, offset, diagonals
    )
    point = climb_again(problem, start) if start else climb(problem, *_rough_surface(problem, spec))
    parameters = point.parameters
    if thin.any():
        parameters = _fill_thin_ages(declaration, cells, spec, offset, parameters, thin)
    if spec.estimator == "likelihood" and declaration.free_terms:
        warnings += _warn_of_few_deaths(cells, thin)
    return Solution(parameters, count, point.converged, [*cells.warnings, *warnings])


def _estimable(declaration: Declaration, cells: Cells) -> tuple[Mask, Mask, list[Notice]]:
    """The cells to fit, and the ages that have deaths in too few years for their parameters."""
    used, informative, data, warnings = cells.exposure > 0, cells.informative, cells.data[0], []
    thin = informative.sum(axis=1) < declaration.parameters_per_age
    if thin.any():
        message = (
            f"too few deaths at {_name_ages(cells.ages[thin])} for an estimate; the rates there "
            "follow the nearest ages"
        )
        warnings.append(Notice("ages_without_deaths", message))
    used = used & ~thin[:, None]
    if cohort := declaration.cohort:
        born = birth_years(data)
        loaded = used if cohort.loading is None else used & (cohort.loading != 0)[:, None]
        lost = used & ~np.isin(born, born[informative & loaded])
        if lost.any():
            years = np.unique(born[lost])
            message = (
                f"the cohort born in {years[0]}"
                + (f" (and {years.size - 1} more)" if years.size > 1 else "")
                + " has no deaths to estimate its effect from, and is left out"
            )
            warnings.append(Notice("cohorts_without_deaths", message))
        used &= ~lost
    needed = len(declaration.loadings)
    bare = ~(informative & used).any(axis=0) | (used.sum(axis=0) < needed)
    if bare.any():
        raise InputError(
            "data",
            f"year {years_of(data)[bare][0]} has too few cells with deaths and weight for its "
            "index; add ages, lower spec.cohort_clip, or name it in spec.excluded_years",
        )
    return used, thin, warnings


def _diagonals(declaration: Declaration, data: MortalityData, used: Mask) -> Diagonals | None:
    """With ages or years w apart, the other terms could also carry any pattern of period w."""
    if declaration.cohort is None:
        return None
    born = birth_years(data)
    births = np.unique(born[used])
    centred = (births - births.mean()) / max(births.std(), 1)
    powers = centred[:, None] ** np.arange(declaration.cohort.degree + 1)
    width = int(np.median(np.diff(data.ages))) if data.ages.size > 1 else 1
    spacing = int(np.gcd.reduce(np.diff(years_of(data)))) if declaration.has_age_effect else 1
    columns = [powers * (births % width == rest)[:, None] for rest in range(width)]
    columns += [(births % spacing == rest)[:, None] for rest in range(1, spacing)]
    basis, sizes, _ = np.linalg.svd(np.hstack(columns), full_matrices=False)
    place = np.where(used, births.searchsorted(born), births.size)
    return Diagonals(births, place, basis[:, sizes > 1e-9 * sizes[0]])


def _rough_surface(problem: Problem, spec: ModelSpec) -> tuple[Floats, Floats]:
    """Crude predictors less the offset, drawn to each age's level; and each age's weight."""
    deaths, exposure = problem.deaths, problem.exposure
    total, exposed = deaths.sum(axis=1, keepdims=True), exposure.sum(axis=1, keepdims=True)
    if spec.estimator == "likelihood":
        overall = (total + 0.5) / (exposed + 1)
        surface = LINKS[spec.link_name].predictor((deaths + 1) / (exposure + 1 / overall))
        trust = total
    else:
        overall = total / (exposed + 1e-300)
        surface, trust = (deaths + 1e-9 * overall) / (exposure + 1e-9), exposed
    surface = surface - problem.offset
    level = (surface * problem.used).sum(axis=1) / np.maximum(problem.used.sum(axis=1), 1)
    return np.where(exposure > 0, surface, level[:, None]), trust[:, 0]


def _fill_thin_ages(
    declaration: Declaration,
    cells: Cells,
    spec: ModelSpec,
    offset: Floats | float,
    parameters: Parameters,
    thin: Mask,
) -> Parameters:
    """Take the parameters of the nearest ages, and scale by (deaths + 1/2) / (expected + 1/2)."""
    ages, age_effect, loadings = (
        cells.ages,
        parameters.age_effect.copy(),
        parameters.loadings.copy(),
    )
    owner = np.repeat(np.arange(len(cells.data)), [data.ages.size for data in cells.data])
    for index in range(len(cells.data)):
        known, unknown = ~thin & (owner == index), thin & (owner == index)
        if not known.any():
            raise InputError(f"data[{index}]", "no age has deaths in enough years for an estimate")
        for values in (age_effect, *(loadings[:, term] for term in declaration.free_terms)):
            values[unknown] = np.interp(ages[unknown], ages[known], values[known])
    filled = replace(parameters, age_effect=age_effect, loadings=loadings)
    if spec.estimator == "likelihood" and declaration.has_age_effect:
        rates = LINKS[spec.link_name].rate((filled.period_predictor + offset)[thin])
        expected = np.where(cells.exposure[thin] > 0, cells.exposure[thin] * rates, 0).sum(axis=1)
        age_effect[thin] += np.log((cells.deaths[thin].sum(axis=1) + 0.5) / (expected + 0.5))
    return filled


def _warn_of_few_deaths(cells: Cells, thin: Mask) -> list[Notice]:
    few = ~thin & (cells.deaths.mean(axis=1) < _FEW_DEATHS_A_YEAR)
    if not few.any():
        return []
    message = (
        f"under one death a year at {_name_ages(cells.ages[few])} makes the trend there uncertain; "
        "group those ages, or pool the top ones with open_age"
    )
    return [Notice("few_deaths", message)]


def _name_ages(ages: Ints) -> str:
    distinct = np.unique(ages)
    shown = ", ".join(map(str, distinct[:8])) + (" and more" if distinct.size > 8 else "")
    return f"age {shown}" if distinct.size == 1 else f"ages {shown}"
