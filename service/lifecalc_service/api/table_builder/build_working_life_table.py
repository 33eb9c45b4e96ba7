"""BuildWorkingLifeTable."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.working_life import (
    SurvivorInterpolation,
    activity_rates,
    build_working_life_table,
    survivors_at,
)
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import CountColumn, Schema
from lifecalc_service.api.table_builder.census import RisingAges

_SORIANO_OPEN_EXPECTANCY = 2.5


class Request(Schema):
    age: RisingAges
    population: CountColumn
    active_population: CountColumn
    lx: CountColumn
    open_expectancy: Annotated[float, Field(gt=0, le=150)] | None = None
    lx_age: RisingAges | None = None
    lx_interpolation: SurvivorInterpolation | None = None
    smoothing_degree: Annotated[int, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        if self.age.size < 2:
            raise InputError("age", "needs a closed group before the open one")
        self.check_lengths("age", "population")
        self.check_lengths("age" if self.lx_age is None else "lx_age", "lx")
        if self.active_population.size > self.age.size:
            self.check_lengths("age", "active_population")
        if self.lx_interpolation is not None and self.lx_age is None:
            raise InputError("lx_interpolation", "needs lx_age")
        return self


def handle(request: Request, context: Context) -> Reply:
    age, active, lx = request.age, request.active_population, request.lx
    interpolation, warnings = None, []
    if request.lx_age is not None:
        interpolation = request.lx_interpolation or "linear"
        lx = survivors_at(age, request.lx_age, lx, interpolation)
    open_expectancy = request.open_expectancy or _SORIANO_OPEN_EXPECTANCY
    if request.open_expectancy is None:
        message = (
            f"the group {age[-1]}+ was given {open_expectancy} years to live, so ex and the "
            f"inactive years are likely too short; give the life table's e({age[-1]})"
        )
        warnings.append(Notice("open_expectancy_assumed", message))
    if active.size == age.size and active[-1] > 0:
        message = f"nobody works at {age[-1]}+ in the model, so those {active[-1]:g} are left out"
        warnings.append(Notice("open_group_inactive", message))
    rate = activity_rates(age, request.population, active, request.smoothing_degree)
    table = build_working_life_table(age, request.population, rate, lx, open_expectancy)
    return {
        **table.columns,
        "yearly_totals": table.yearly_totals,
        "peak_age": table.peak_age,
        "open_expectancy": open_expectancy,
        "lx_interpolation": interpolation,
        "warnings": warnings,
    }
