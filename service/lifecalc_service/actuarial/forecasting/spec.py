"""Which model to fit, and how."""

from dataclasses import dataclass
from typing import Literal

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.table import MortalityTable

Estimator = Literal["likelihood", "svd", "least_squares", "sums"]
SecondStage = Literal["none", "total_deaths", "deaths_by_age", "life_expectancy"]


@dataclass(frozen=True, eq=False)
class CellWeights:
    """The cells whose weight is not 1, as columns."""

    age: Ints
    year: Ints
    weight: Floats


@dataclass(frozen=True, eq=False)
class ModelSpec:
    """None stands for the kind's default, which the spec of a fitted model has filled in."""

    kind: str
    link: LinkName | None = None
    estimator: Estimator | None = None
    cohort_clip: int | None = None
    first_age: int | None = None
    last_age: int | None = None
    first_year: int | None = None
    last_year: int | None = None
    excluded_years: Ints | None = None
    cell_weights: CellWeights | None = None
    factor_count: int | None = None
    second_stage: SecondStage | None = None
    infant_rule: InfantRule | None = None
    cohort_pivot_age: float | None = None
    base_table: MortalityTable | None = None
    base_year: int | None = None
    law: str | None = None

    @property
    def link_name(self) -> LinkName:
        return self.link or "log"
