"""AbridgeLifeTable."""

from typing import Annotated, Any

from pydantic import Field

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.regrouping import abridge, group_starts
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import AgeColumn, WholeAge
from lifecalc_service.api.table_builder.life_tables import (
    LifeTableConventions,
    is_long,
    life_table_fields,
)


class Request(LifeTableConventions):
    data: DataSchema
    group_width: Annotated[int, Field(ge=1, le=MAX_AGE)] | None = None
    group_ages: AgeColumn | None = None
    open_age: WholeAge | None = None


def is_heavy(request: Any) -> bool:
    return is_long(request.data)


def handle(request: Request, context: Context) -> Reply:
    if request.group_ages is not None and request.group_width is not None:
        raise InputError("group_width", "cannot be given together with group_ages")
    detailed = request.build(request.data)
    starts = request.group_ages
    if starts is None:
        starts = group_starts(detailed.data, request.group_width or 5)
    tables = abridge(detailed, starts, request.open_age)
    return {
        "life_tables": life_table_fields(tables),
        "data": tables.to_data(),
        "infant_rule": tables.infant_rule,
        "ax_rule": request.ax_rule_used,
        "warnings": tables.warnings,
    }
