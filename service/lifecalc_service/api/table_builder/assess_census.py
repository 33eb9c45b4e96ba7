"""AssessCensus."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from lifecalc_service.actuarial.errors import within
from lifecalc_service.actuarial.tables.census.pyramid import pyramids
from lifecalc_service.actuarial.tables.census.quality import (
    SHORTEST_MYERS,
    ConventionName,
    IndexKind,
    MyersWindows,
    assess,
    fit_convention,
)
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema, WholeAge
from lifecalc_service.api.table_builder.census import CountsSchema, are_many


class Request(Schema):
    census: CountsSchema
    measure: Literal["population", "deaths", "active_population"] | None = None
    indices: list[IndexKind] | None = None
    convention: ConventionName = "soriano"
    myers_windows: MyersWindows | None = None
    myers_last_age: WholeAge | None = None
    pyramid_width: Annotated[int, Field(ge=1)] | None = None

    @field_validator("myers_last_age")
    @classmethod
    def _ends_a_decade(cls, age: int) -> int:
        if age % 10 != 9 or age < SHORTEST_MYERS:
            raise ValueError(f"must end in 9 and be {SHORTEST_MYERS} or more; got {age}")
        return age


def is_heavy(request: Any) -> bool:
    return are_many(request.census)


def handle(request: Request, context: Context) -> Reply:
    measure = request.measure or ("deaths" if request.census.population is None else "population")
    with within("census"):
        tally = request.census.to_tally()
        tally.known.measure(measure)
    convention = fit_convention(request.convention, tally.known)
    convention = replace(
        convention,
        myers_windows=request.myers_windows or convention.myers_windows,
        myers_last_age=request.myers_last_age or convention.myers_last_age,
    )
    shapes = pyramids(tally, measure, request.pyramid_width)
    indices, warnings = assess(tally.known, measure, request.indices, convention)
    myers = [index for index in indices if index.kind == "myers"]
    return {
        "indices": indices,
        "pyramids": shapes,
        "digit_preferences": myers,
        "measure": measure,
        "convention": request.convention,
        "myers_windows": convention.myers_windows if myers else None,
        "myers_last_age": convention.myers_last_age if myers else None,
        "warnings": [*tally.known.warnings, *warnings],
    }
