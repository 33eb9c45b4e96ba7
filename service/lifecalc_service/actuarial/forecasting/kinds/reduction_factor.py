"""Reduction factors on a base table: rate(x, t) = base(x) exp(b(x) k(t)), with k(base year) = 0.

Source: Renshaw and Haberman, as set out by Romero Rangel (2012).
Under the link `log_q` the factors apply to q.
"""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.linear.estimation import Cells, read_cells, solve
from lifecalc_service.actuarial.forecasting.linear.model import LinearModel, Populations, Recipe
from lifecalc_service.actuarial.forecasting.linear.second_stage import (
    apply_second_stage,
    settle_second_stage,
)
from lifecalc_service.actuarial.forecasting.linear.terms import Declaration, describe_constraints
from lifecalc_service.actuarial.forecasting.model import Estimate
from lifecalc_service.actuarial.forecasting.observations import (
    observed_predictor,
    subset,
    years_of,
)
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.conversion import to_mx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.table import MortalityTable

_FACTOR_ALONE = Declaration(False, (None,))
_LARGEST_QUIET_GAP = 0.1


def _declare(ages: Floats, spec: ModelSpec) -> Declaration:
    return Declaration(True, (None,))


def _estimate(
    recipe: Recipe, spec: ModelSpec, data: Populations, earlier: LinearModel | None
) -> Estimate:
    """svd subtracts the base year's k afterwards; the other estimators hold it at 0."""
    (own,), years = data, years_of(data[0])
    base_year = int(years[-1]) if spec.base_year is None else spec.base_year
    if base_year not in years:
        raise InputError("spec.base_year", f"{base_year} is not one of the fitted years")
    if years.size < 3:
        raise InputError("data[0].year", "reduction factors need at least three years")
    spec, other = replace(settle_second_stage(spec), base_year=base_year), years != base_year
    observed = observed_predictor(own, spec.link_name)[:, ~other][:, 0]
    base = earlier.parameters[0].age_effect if earlier else _base(own, spec, observed)
    cells, fitted = read_cells(own, spec), other | (spec.estimator == "svd")
    cells = Cells(
        [subset(own, slice(None), fitted)],
        cells.deaths[:, fitted],
        cells.exposure[:, fitted],
        cells.informative[:, fitted],
        cells.warnings,
    )
    solution = solve(_FACTOR_ALONE, cells, spec, base[:, None])
    index = np.zeros((1, years.size))
    index[:, fitted] = solution.parameters.indices
    parameters = replace(solution.parameters, age_effect=base, indices=index)
    parameters = apply_second_stage(parameters, data, spec)
    parameters = replace(parameters, indices=parameters.indices - parameters.indices[:, ~other])
    warnings = list(solution.warnings)
    gaps = (observed - base)[np.isfinite(observed)]
    if gaps.size and abs(gap := np.median(gaps)) > _LARGEST_QUIET_GAP:
        message = (
            f"the rates of {base_year} are about {np.exp(gap):.0%} of the base table's, and the "
            "factors take that difference for a trend; check base_year"
        )
        warnings.append(Notice("base_table_differs", message))
    return Estimate(
        LinearModel(replace(spec, base_table=None), data, recipe, [parameters]),
        own.ages.size + years.size - 2,
        solution.converged,
        [*describe_constraints(_FACTOR_ALONE, parameters), f"k({base_year}) = 0"],
        warnings,
    )


def _base(data: MortalityData, spec: ModelSpec, observed: Floats) -> Floats:
    """a(x): the log of the base table's rates, or else of the base year's."""
    base = observed
    if spec.base_table is not None:
        with within("spec.base_table"), np.errstate(divide="ignore"):
            base = np.log(_table_rates(spec.base_table, data, spec))
    if (bad := data.ages[~np.isfinite(base)]).size:
        source = "has" if spec.base_table else f"is needed, since {spec.base_year} has"
        raise InputError("spec.base_table", f"{source} no rate between 0 and 1 at age {bad[0]}")
    return base


def _table_rates(table: MortalityTable, data: MortalityData, spec: ModelSpec) -> Floats:
    if not data.single_ages:
        raise InputError("", "has single ages, and the data are grouped")
    if data.ages[0] < table.first_age or data.ages[-1] > table.last_age:
        raise InputError(
            "",
            f"has ages {table.first_age}-{table.last_age}; the data {data.ages[0]}-{data.ages[-1]}",
        )
    row = 0 if table.first_year is None else (spec.base_year or 0) - table.first_year
    if not 0 <= row < len(table.rates):
        raise InputError(
            "", f"has years {table.first_year}-{table.last_year}, not {spec.base_year}"
        )
    qx = table.rates[row, data.ages - table.first_age]
    rates = to_mx(qx, "constant_force") if spec.link == "log" else qx
    if data.open_ended and table.open_mx is not None and data.ages[-1] == table.last_age:
        mx = table.open_mx[row]
        rates[-1] = mx if spec.link == "log" else mx / (1 + mx / 2)
    elif data.open_ended:
        raise InputError("", f"has no rate for the data's open group, {data.ages[-1]}+")
    return rates


REDUCTION_FACTOR = Recipe(_declare, _estimate).kind(
    links=("log", "log_q"),
    estimators=("likelihood", "svd", "least_squares"),
    options={
        "cell_weights": None,
        "second_stage": "none",
        "infant_rule": None,
        "base_table": None,
        "base_year": None,
    },
    index_options=("index_model",),
)
