"""FitLaw."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifecalc_service.actuarial.tables.laws.estimators import LawEstimator
from lifecalc_service.actuarial.tables.laws.fitting import LawFit, LawOptions, fit_law
from lifecalc_service.actuarial.tables.laws.formula import LawRate
from lifecalc_service.actuarial.tables.reshaping import with_measures
from lifecalc_service.actuarial.tables.table import MortalityTable, tabulate
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import CountColumn, Schema, WholeAge
from lifecalc_service.api.table_builder.grids import as_rows, on_grid, with_gaps_as_missing
from lifecalc_service.api.table_builder.life_tables import YEARS_HAVE_GAPS
from lifecalc_service.api.tables import LawKind

CACHED = True


class Request(Schema):
    data: DataSchema
    kind: LawKind
    estimator: LawEstimator | None = None
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    rate: LawRate | None = None
    age_origin: WholeAge = 0
    weights: CountColumn | None = None


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    data = with_gaps_as_missing(request.data)
    year_count = data.present.shape[1]
    context.limits.check("fits", year_count, "data.year", "fits (one a year)")
    weights = on_grid("weights", request.weights, request.data, data)
    options = LawOptions(**{name: value for name, value in request if name != "data"})
    fits = [
        fit_law(data, replace(options, weights=None if weights is None else weights[:, year]), year)
        for year in range(year_count)
    ]
    first = fits[0]
    mx, qx = np.transpose([fit.mx for fit in fits]), np.transpose([fit.qx for fit in fits])
    rates = {"qx": qx} if first.law.rate == "qx" else {"mx": mx}
    fitted = with_measures(replace(first.data, years=data.years), **rates)
    table = _table(fits)
    warnings = [warning for fit in fits for warning in fit.warnings]
    return {
        **as_rows(fitted, fitted.present, mx=mx, qx=qx),
        "law": first.law if year_count == 1 else None,
        "formula": first.law.formula,
        "fits": fits,
        "estimator": first.estimator,
        "data": fitted,
        "table": table and replace(table, name=data.name or table.name, sex=data.sex),
        "warnings": warnings if table else [*warnings, YEARS_HAVE_GAPS],
    }


def _table(fits: list[LawFit]) -> MortalityTable | None:
    tables = [tabulate(fit.law, int(fit.data.ages[0])) for fit in fits]
    if len(fits) == 1:
        return tables[0]
    if (np.diff([fit.year or 0 for fit in fits]) != 1).any():
        return None
    # A year whose law ends sooner than another's stays at q = 1.
    rates = np.ones((len(fits), max(table.ages.size for table in tables)))
    for row, table in zip(rates, tables, strict=True):
        row[: table.ages.size] = table.rates[0]
    return replace(tables[0], rates=rates, first_year=fits[0].year, law=None)
