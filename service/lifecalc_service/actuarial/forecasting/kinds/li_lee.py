"""Li and Lee's (2005) coherent model: a common trend, and each population's passing departure."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.forecasting.linear.estimation import read_cells, solve
from lifecalc_service.actuarial.forecasting.linear.explanation import explained_share
from lifecalc_service.actuarial.forecasting.linear.model import LinearModel, Populations, Recipe
from lifecalc_service.actuarial.forecasting.linear.second_stage import (
    apply_second_stage,
    settle_second_stage,
)
from lifecalc_service.actuarial.forecasting.linear.terms import (
    Declaration,
    Parameters,
    describe_constraints,
)
from lifecalc_service.actuarial.forecasting.model import Estimate
from lifecalc_service.actuarial.forecasting.observations import observed_rates
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_ONE_FACTOR = Declaration(True, (None,))


def _declare(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(True, (None, None))


def _estimate(
    recipe: Recipe, spec: ModelSpec, data: Populations, earlier: LinearModel | None
) -> Estimate:
    """B K is Lee-Carter's on the pooled data; a, b and k are then fitted to what it leaves."""
    spec = settle_second_stage(spec)
    cells = [read_cells(own, spec, index) for index, own in enumerate(data)]
    pooled, warnings = _pool(data)
    first = solve(_ONE_FACTOR, read_cells(pooled, spec), spec)
    common = apply_second_stage(first.parameters, [pooled], spec)
    trend = common.loadings @ common.indices
    # The pooled a(x) only steadies the start; each population's own replaces it.
    solutions = [solve(_ONE_FACTOR, own, spec, common.period_predictor) for own in cells]
    parameters = [
        Parameters(
            common.age_effect + own.parameters.age_effect,
            np.hstack([common.loadings, own.parameters.loadings]),
            np.vstack([common.indices, own.parameters.indices]),
        )
        for own in solutions
    ]
    constraints = describe_constraints(_ONE_FACTOR, common, "b1", "k1")
    if spec.second_stage != "none":
        constraints.append(f"k1(t) then matches {spec.second_stage}, and is not recentred")
    for own in solutions:
        constraints += describe_constraints(_ONE_FACTOR, own.parameters, "b2", "k2")
        warnings += own.warnings

    def explain() -> list[dict[str, object]]:
        return [
            {
                "name": own.name,
                "explained_share": explained_share(own, spec, fitted.period_predictor),
                "common_share": explained_share(own, spec, trend),
            }
            for own, fitted in zip(data, parameters, strict=True)
        ]

    return Estimate(
        LinearModel(spec, data, recipe, parameters),
        sum(own.parameter_count for own in (first, *solutions)) - pooled.ages.size,
        all(own.converged for own in (first, *solutions)),
        list(dict.fromkeys(constraints)),
        warnings,
        explain=explain,
    )


def _pool(data: Populations) -> tuple[MortalityData, list[Notice]]:
    """Total deaths over total exposure, in the cells that every population has."""
    first = data[0]
    for index, own in enumerate(data):
        if not (np.array_equal(own.ages, first.ages) and np.array_equal(own.widths, first.widths)):
            raise InputError(f"data[{index}].age", "li_lee needs the same ages in every population")
    grid = MortalityData(first.ages, first.widths, first.years)
    if all(own.deaths is not None for own in data):
        deaths, exposure = np.sum([own.counts() for own in data], axis=0)
        return replace(grid, deaths=deaths, exposure=exposure), []
    message = "without counts the common trend is that of the plain mean of the rates"
    mx = np.mean([observed_rates(own, "log") for own in data], axis=0)
    return replace(grid, mx=mx), [Notice("rates_pooled_equally", message)]


LI_LEE = Recipe(_declare, _estimate, shared_terms=1).kind(
    links=("log", "logit"),
    estimators=("likelihood", "svd", "least_squares"),
    options={"cohort_clip": 0, "cell_weights": None, "second_stage": "none", "infant_rule": None},
    index_options=("index_model", "specific_index_model"),
    several_populations=True,
)
