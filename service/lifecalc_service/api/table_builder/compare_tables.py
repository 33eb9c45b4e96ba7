"""CompareTables."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.accuracy import ErrorMeasures
from lifecalc_service.actuarial.tables.comparison import (
    ComparisonOptions,
    Denominator,
    Population,
    Quantity,
    Ranking,
    compare,
    to_population,
)
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.reshaping import table_as_data, take
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import Schema, WholeAge, Year
from lifecalc_service.api.table_builder.grids import with_gaps_as_missing
from lifecalc_service.api.table_builder.life_tables import LifeTableConventions
from lifecalc_service.api.tables import TableReference

_Threshold = Annotated[float, Field(ge=0)]
_COLUMNS_IN_A_COMPARISON = 13


class ComparedSchema(LifeTableConventions):
    table: TableReference | None = None
    data: DataSchema | None = None
    name: str = ""
    year: Year | None = None

    @property
    def cell_count(self) -> int:
        return self.data.cell_count if self.data else self.table.rates.size if self.table else 0

    def to_domain(self, place: str) -> Population:
        if self.data is not None:
            data = with_gaps_as_missing(self.data)
        elif self.table is not None:
            data = table_as_data(self.table)
        else:
            raise InputError("", "needs one of table, data")
        options = self.to_options(self.data, data)
        open_mx = self.table.open_mx if self.table and self.open_mx is None else None
        years = slice(None)
        if self.year is not None and data.years is not None:
            if self.year not in data.years:
                span = f"{data.years[0]} to {data.years[-1]}"
                raise InputError("year", f"{self.year} is not among its years, {span}")
            years = slice(column := int(np.searchsorted(data.years, self.year)), column + 1)
        elif self.year is not None:
            data = replace(data, years=np.array([self.year]))
        options = replace(
            options,
            ax=None if options.ax is None else options.ax[:, years],
            open_mx=options.open_mx if open_mx is None else open_mx[years],
        )
        named = replace(data, name=self.name or data.name or place)
        return to_population(take(named, slice(None), years), options)


class ThresholdsSchema(Schema):
    mse: _Threshold = 0.04
    mae: _Threshold = 0.03
    me: _Threshold = 0.03
    mape: _Threshold = 0.08
    mpe: _Threshold = 0.09


class Request(Schema):
    tables: Annotated[list[ComparedSchema], Field(min_length=1)]
    reference: Annotated[int, Field(ge=0)] = 0
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    quantity: Quantity = "qx"
    denominator: Denominator = "reference"
    thresholds: ThresholdsSchema = ThresholdsSchema()
    rank_by: Ranking | None = None
    life_expectancy_age: WholeAge | None = None


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    if request.reference >= len(request.tables):
        count = len(request.tables)
        raise InputError("reference", f"is {request.reference}; {count} tables count from 0")
    cell_count = sum(entry.cell_count for entry in request.tables)
    context.limits.check("cells", cell_count, "tables", "cells (ages x years x tables)")
    populations = []
    for index, entry in enumerate(request.tables):
        with within(place := f"tables[{index}]"):
            populations.append(entry.to_domain(place))
    reference_years = len(populations[request.reference].years)
    row_count = sum(max(len(population.years), reference_years) for population in populations)
    size = row_count * MAX_AGE * _COLUMNS_IN_A_COMPARISON
    context.limits.check("values", size, "tables", "values (tables x years x ages x columns)")
    settings = {name: value for name, value in request if name not in ("tables", "thresholds")}
    comparisons, used, warnings = compare(
        populations, ComparisonOptions(ErrorMeasures(**dict(request.thresholds)), **settings)
    )
    echoed = ("quantity", "denominator", "thresholds", "rank_by", "life_expectancy_age")
    return {
        "comparisons": comparisons,
        **{name: getattr(used, name) for name in echoed},
        "warnings": warnings,
    }
