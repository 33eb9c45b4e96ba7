"""What the calls that look ahead have in common."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.fitting import unused_index_options
from lifecalc_service.actuarial.forecasting.indices.index import IndexMethod, IndexModel
from lifecalc_service.actuarial.forecasting.links import LINKS
from lifecalc_service.actuarial.forecasting.model import JumpOff, ProjectionOptions
from lifecalc_service.actuarial.forecasting.outlook import Outlook
from lifecalc_service.actuarial.forecasting.tabulation import TableOptions, Tabulation, tabulate
from lifecalc_service.actuarial.tables.conversion import RateConversion
from lifecalc_service.actuarial.tables.data import MAX_AGE, MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions
from lifecalc_service.api.forecaster.models import ModelReference
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.schema import Horizon, Level, Schema, WholeAge
from lifecalc_service.api.tables import ClosureSchema

_Order = Annotated[int, Field(ge=0, le=5)]


class IndexModelSchema(Schema):
    method: IndexMethod
    ar_order: _Order | None = None
    difference_order: Annotated[int, Field(ge=0, le=2)] | None = None
    ma_order: _Order | None = None
    include_constant: bool | None = None

    @model_validator(mode="after")
    def _check_orders(self) -> Self:
        for name in ("ar_order", "difference_order", "ma_order"):
            if self.method != "arima" and getattr(self, name) is not None:
                raise InputError(name, f"is for arima, and not {self.method}")
        return self


class ProjectionSchema(Schema):
    """How any model is carried forward."""

    jump_off: JumpOff = "fitted"
    include_drift_error: bool = True
    index_model: IndexModelSchema | None = None
    cohort_index_model: IndexModelSchema | None = None
    specific_index_model: IndexModelSchema | None = None

    def projection_options(self, kind: str) -> ProjectionOptions:
        models: dict[str, Any] = {
            name: IndexModel(**dict(value))
            for name, value in self
            if isinstance(value, IndexModelSchema)
        }
        options = ProjectionOptions(self.jump_off, self.include_drift_error, **models)
        if unused := unused_index_options(kind, options):
            raise InputError(unused[0], f"does not apply to {kind}")
        return options


class TablesSchema(ProjectionSchema):
    """A fitted model, and how its rates become tables."""

    model: ModelReference
    closure: ClosureSchema | None = None
    rate_conversion: RateConversion | None = None

    @property
    def conversion(self) -> RateConversion:
        if LINKS[self.model.spec.link_name].exposure_kind == "central":
            return self.rate_conversion or "constant_force"
        if self.rate_conversion == "constant_force":
            raise InputError("rate_conversion", "this model gives q itself, and m = q / (1 - q/2)")
        return "udd"

    def table_options(self) -> TableOptions:
        return TableOptions(self.closure.to_domain() if self.closure else None, self.conversion)

    def tables(self, horizon: int, limits: Limits) -> tuple[Outlook, list[Tabulation]]:
        """The largest arrays are the tables, and the covariances of the populations' indices."""
        count, options = len(self.model.data), self.projection_options(self.model.spec.kind)
        size = (horizon + MAX_AGE) * count * max(count, MAX_AGE)
        limits.check("values", size, "model", "values (years x populations x ages)")
        return tabulate(self.model, horizon, options, self.table_options())

    def echoes(self) -> dict[str, object]:
        return {
            "jump_off": self.jump_off,
            "include_drift_error": self.include_drift_error,
            "rate_conversion": self.conversion,
        }


class OutlookSchema(TablesSchema):
    """A request for future rates and life expectancy."""

    horizon: Horizon
    level: Level = 0.95
    infant_rule: InfantRule = "andreev_kingkade"
    constant_force_from: WholeAge | None = None
    life_expectancy_age: WholeAge | None = None

    def table_options(self) -> TableOptions:
        life_table = LifeTableOptions(
            infant_rule=self.infant_rule, constant_force_from=self.constant_force_from
        )
        basic = super().table_options()
        return TableOptions(basic.closure, self.conversion, life_table, self.life_expectancy_age)


def rate_columns(data: MortalityData, years: Ints, **rates: Floats) -> dict[str, object]:
    """[age, year] matrices as the rows of one population, year after year."""
    return {
        "name": data.name,
        "age": np.tile(data.ages, years.size),
        "age_width": None if data.single_ages else np.tile(data.widths, years.size),
        "year": np.repeat(years, data.ages.size),
        **{name: values.T.ravel() for name, values in rates.items()},
    }
