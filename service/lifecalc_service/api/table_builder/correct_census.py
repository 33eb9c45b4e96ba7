"""CorrectCensus."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.census.correction import Corrections, correct
from lifecalc_service.actuarial.tables.census.counts import pair
from lifecalc_service.actuarial.tables.census.splitting import SplitMethod
from lifecalc_service.actuarial.tables.data import Sex
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema, WholeAge
from lifecalc_service.api.table_builder.census import CountsSchema, RisingAges, are_many


class Request(Schema):
    census: CountsSchema
    deaths: CountsSchema | None = None
    sex: Sex | None = None
    group_width: Annotated[int, Field(ge=1)] | None = None
    group_ages: RisingAges | None = None
    one_sixteenth: bool = False
    split: SplitMethod | None = None
    keep_below: WholeAge = 0
    allow_negative: bool = False

    @model_validator(mode="after")
    def _check_choices(self) -> Self:
        if self.deaths is not None and self.census.deaths is not None:
            raise InputError("deaths", "cannot be given together with census.deaths")
        if self.group_ages is not None and self.group_width is not None:
            raise InputError("group_ages", "cannot be given together with group_width")
        return self


def is_heavy(request: Any) -> bool:
    # Splitting imports scipy.interpolate.
    return bool(request.split) or are_many(request.census, request.deaths)


def handle(request: Request, context: Context) -> Reply:
    if request.deaths is None:
        counts = request.census.to_counts("census")
    else:
        counts = pair(
            request.census.to_counts("census", needing="population"),
            request.deaths.to_counts("deaths", needing="deaths"),
        )
    if request.sex is not None:
        counts = counts.of_sex(request.sex)
    steps = Corrections(**{name: getattr(request, name) for name in Corrections.__annotations__})
    counts = correct(counts, steps)
    gives_rates = {"population", "deaths"} <= counts.values.keys() and all(
        (values >= 0).all() for values in counts.values.values()
    )
    return {
        "census": counts,
        "data": counts.to_data() if gives_rates else [],
        "warnings": counts.warnings,
    }
