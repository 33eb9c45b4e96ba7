"""ComputeSurvival."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.basis import FractionalRule
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.cohorts import CohortSchema
from lifecalc_service.api.pricing.contracts import AgesColumn, YearsColumn

_MOST_LIGHT_ROWS = 200


class Request(CohortSchema):
    age: AgesColumn
    span: YearsColumn
    deferral: YearsColumn | None = None
    duration: YearsColumn | None = None
    fractional: FractionalRule = "udd"

    def columns(self) -> list[Any]:
        given = {name: getattr(self, name) for name in ("age", "span", "deferral", "duration")}
        columns = {name: np.zeros(1) if each is None else each for name, each in given.items()}
        count = max(map(len, columns.values()))
        for name, column in columns.items():
            if column.size not in (1, count):
                raise InputError(name, f"has {column.size} rows, and needs 1 or {count}")
        return list(np.broadcast_arrays(*columns.values()))


def is_heavy(message: Any) -> bool:
    columns = message.age, message.span, message.deferral, message.duration
    return max(map(len, columns)) > _MOST_LIGHT_ROWS


def handle(request: Request, context: Context) -> Reply:
    if request.fractional.startswith("woolhouse"):
        raise InputError("fractional", f"{request.fractional} values annuities, not survival")
    age, span, deferral, duration = request.columns()
    times = duration, duration + deferral, duration + deferral + span
    life, closure, warnings = request.follow(age, times[0], times[2], request.fractional, "age")
    now, entering, leaving = map(life.survivors, times)
    return {
        "age": age,
        "span": span,
        "survival": leaving / now,
        "death": (entering - leaving) / now,
        "fractional": request.fractional,
        "closure": closure,
        "warnings": warnings,
    }
