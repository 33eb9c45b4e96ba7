"""Lee-Carter, for one population or for several that follow a common index.

Sources: Lee and Carter (1992); Brouhns, Denuit and Vermunt (2002) for the likelihood; Carter and
Lee (1992) for the common index, fitted here with the populations stacked by age.
"""

from itertools import accumulate, pairwise

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.linear.estimation import read_cells, solve, stack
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
from lifecalc_service.actuarial.forecasting.model import Estimate, Kind
from lifecalc_service.actuarial.forecasting.spec import ModelSpec


def _declare(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(True, (None,) * (spec.factor_count or 1))


def _estimate(
    recipe: Recipe, spec: ModelSpec, data: Populations, earlier: LinearModel | None
) -> Estimate:
    spec = settle_second_stage(spec)
    declaration = recipe.declaration(data[0], spec)
    cells = stack([read_cells(own, spec, index) for index, own in enumerate(data)])
    solution = solve(declaration, cells, spec, start=earlier.origin if earlier else None)
    ends = accumulate((own.ages.size for own in data), initial=0)
    rows = [slice(*pair) for pair in pairwise(ends)]

    def split(whole: Parameters) -> list[Parameters]:
        return [Parameters(whole.age_effect[r], whole.loadings[r], whole.indices) for r in rows]

    constraints = describe_constraints(declaration, solution.parameters)
    if len(data) > 1:
        constraints.append("sums over ages run over all populations")
    if spec.second_stage != "none":
        constraints.append(f"the first k(t) then matches {spec.second_stage}, and is not recentred")
    parameters = split(apply_second_stage(solution.parameters, data, spec))

    def explain() -> list[dict[str, object]]:
        return [
            {
                "name": own.name,
                "explained_share": explained_share(own, spec, first.period_predictor),
            }
            for own, first in zip(data, split(solution.parameters), strict=True)
        ]

    return Estimate(
        LinearModel(spec, data, recipe, parameters),
        solution.parameter_count,
        solution.converged,
        constraints,
        solution.warnings,
        explain=explain,
    )


def _kind(several_populations: bool) -> Kind:
    return Recipe(_declare, _estimate).kind(
        links=("log", "logit", "log_q"),
        estimators=("likelihood", "svd", "least_squares", "sums"),
        options={
            "cohort_clip": 0,
            "cell_weights": None,
            "factor_count": 1,
            "second_stage": "none",
            "infant_rule": None,
        },
        index_options=("index_model",),
        several_populations=several_populations,
    )


LEE_CARTER, COMMON_INDEX = _kind(False), _kind(True)
