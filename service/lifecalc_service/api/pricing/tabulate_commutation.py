"""TabulateCommutation."""

import math
from typing import Annotated

from pydantic import Field

from lifecalc_service.actuarial.pricing.commutation import commutation_columns
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.bases import InterestSchema
from lifecalc_service.api.pricing.cohorts import CohortSchema
from lifecalc_service.api.pricing.fields import renamed
from lifecalc_service.api.schema import WholeAge


class Request(CohortSchema):
    interest: InterestSchema
    first_age: WholeAge | None = None
    radix: Annotated[float, Field(gt=0)] = 100_000


def handle(request: Request, context: Context) -> Reply:
    age = request.first_age
    if age is None:
        table = request.mortality
        age = max((table.select or table).first_age - request.age_shift, 0)
    life, closure, warnings = request.follow(age, 0.0, math.inf, "udd", "first_age")
    with renamed({"basis.": ""}):
        interest = request.interest.to_domain()
    columns = commutation_columns(life, age, interest, request.radix)
    return {**columns, "closure": closure, "warnings": warnings}
