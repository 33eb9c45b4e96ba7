"""The cohort models and the Cairns-Blake-Dowd family, as declarations.

Sources: Cairns et al. (2009); Renshaw and Haberman (2006); Plat (2009). Constraints and cohort
index models follow Villegas, Kaishev and Millossovich (2018).
"""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.forecasting.indices.index import AR1, arima
from lifecalc_service.actuarial.forecasting.linear.estimation import (
    Cells,
    Solution,
    read_cells,
    solve,
)
from lifecalc_service.actuarial.forecasting.linear.model import LinearModel, Populations, Recipe
from lifecalc_service.actuarial.forecasting.linear.terms import (
    CohortDeclaration,
    Declaration,
    Declare,
    Parameters,
    describe_constraints,
    middle_ages,
)
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.forecasting.model import Estimate, Kind
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_LARGEST_QUIET_TREND = 0.02
_YOUNGEST_ON_A_LINE = 30
_TRENDING, _REVERTING = arima(1, 1, 0), arima(2, 0, 0)


def _line(ages: Floats) -> tuple[Floats, Floats]:
    return np.ones_like(ages), ages - ages.mean()


def _cbd(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(False, _line(ages))


def _apc(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(True, (np.ones_like(ages),), CohortDeclaration(1, _TRENDING))


def _renshaw_haberman(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(True, (None,), CohortDeclaration(0, _TRENDING))


def _m6(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(False, _line(ages), CohortDeclaration(1, _TRENDING))


def _m7(ages: Floats, spec: ModelSpec) -> Declaration:
    ones, z = _line(ages)
    return Declaration(False, (ones, z, z**2 - z.var()), CohortDeclaration(2, _REVERTING))


def _m8(ages: Floats, spec: ModelSpec) -> Declaration:
    pivot = ages[-1] if spec.cohort_pivot_age is None else spec.cohort_pivot_age
    return Declaration(False, _line(ages), CohortDeclaration(0, AR1, pivot - ages))


def _plat(ages: Floats, spec: ModelSpec) -> Declaration:
    if spec.factor_count not in (2, 3):
        raise InputError("spec.factor_count", f"plat has 2 or 3 factors; got {spec.factor_count}")
    ones, z = _line(ages)
    loadings = (ones, -z, np.maximum(-z, 0))[: spec.factor_count]
    return Declaration(True, loadings, CohortDeclaration(2, _REVERTING))


def _estimate(
    recipe: Recipe, spec: ModelSpec, data: Populations, earlier: LinearModel | None
) -> Estimate:
    if spec.kind == "m8" and spec.cohort_pivot_age is None:
        spec = replace(spec, cohort_pivot_age=float(middle_ages(data[0])[-1]))
    declaration = recipe.declaration(data[0], spec)
    cells = read_cells(data[0], spec)
    solution = solve(declaration, cells, spec, start=earlier.origin if earlier else None)
    if declaration.free_terms and not (solution.converged or earlier):
        declaration = replace(declaration, cohort=CohortDeclaration(1, _TRENDING))
        solution = _without_a_cohort_trend(declaration, cells, spec)
    constraints = describe_constraints(declaration, solution.parameters)
    if declaration.cohort and not (data[0].single_ages and np.diff(years_of(data[0])).min() == 1):
        constraints.append("g(c) holds no pattern that repeats with the spacing of ages or years")
    return Estimate(
        LinearModel(spec, data, recipe, [solution.parameters]),
        solution.parameter_count,
        solution.converged,
        constraints,
        [
            *solution.warnings,
            *_doubt_the_ages(declaration, spec, data[0]),
            *_doubt_the_trends(declaration, solution.parameters, data[0]),
        ],
    )


def _without_a_cohort_trend(declaration: Declaration, cells: Cells, spec: ModelSpec) -> Solution:
    """Where the ridge rises without end, the point reached on it is arbitrary and forecasts wildly.

    Hunt and Villegas's (2015) constraint picks a tame one, which is no optimum of the full model.
    """
    solution = solve(declaration, cells, spec)
    message = (
        "the search for the cohort trend did not settle, so g(c) is held free of a linear trend; "
        "compare the forecast with that of apc or plat"
    )
    warnings = [*solution.warnings, Notice("cohort_trend_held", message)]
    return replace(solution, converged=False, warnings=warnings)


def _doubt_the_ages(declaration: Declaration, spec: ModelSpec, data: MortalityData) -> list[Notice]:
    if declaration.has_age_effect or data.ages[0] >= _YOUNGEST_ON_A_LINE:
        return []
    message = (
        f"{spec.kind} is made for older ages, and cannot follow mortality from age {data.ages[0]}; "
        "raise spec.first_age to about 50, or take lee_carter or plat"
    )
    return [Notice("ages_too_young", message)]


def _doubt_the_trends(
    declaration: Declaration, parameters: Parameters, data: MortalityData
) -> list[Notice]:
    """Far out on Renshaw-Haberman's ridge, period and cohort trends are large and opposed."""
    if not (declaration.free_terms and (cohort := parameters.cohort)):
        return []
    period = np.polyfit(years_of(data), parameters.indices[0], 1)[0] * parameters.loadings.mean()
    born = np.polyfit(cohort.birth_year, cohort.effect, 1)[0]
    if period * born >= 0 or min(abs(period), abs(born)) < _LARGEST_QUIET_TREND:
        return []
    message = (
        f"a period trend of {period:+.1%} a year offsets a cohort trend of {born:+.1%}; they need "
        "not cancel in a forecast, so compare it with that of apc or plat"
    )
    return [Notice("trends_offset", message)]


def _kind(declare: Declare, link: LinkName, cohort_clip: int = 3, **options: object) -> Kind:
    return Recipe(declare, _estimate).kind(
        links=(link, "logit" if link == "log" else "log"),
        estimators=("likelihood", "least_squares"),
        options={"cohort_clip": cohort_clip, "cell_weights": None, **options},
        index_options=("index_model", "cohort_index_model") if cohort_clip else ("index_model",),
    )


CBD = _kind(_cbd, "logit", cohort_clip=0)
APC = _kind(_apc, "log")
RENSHAW_HABERMAN = _kind(_renshaw_haberman, "log")
M6 = _kind(_m6, "logit")
M7 = _kind(_m7, "logit")
M8 = _kind(_m8, "logit", cohort_pivot_age=None)
PLAT = _kind(_plat, "log", factor_count=2)
