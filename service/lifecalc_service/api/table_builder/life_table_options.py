"""The conventions of a life table, as every request that builds one gives them."""

from typing import Annotated

from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.life_table import (
    AxRule,
    LifeTableOptions,
    LifeTables,
    build_life_tables,
)
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import FloatColumn, Schema, WholeAge
from lifecalc_service.api.table_builder.grids import on_grid


class LifeTableConventions(Schema):
    radix: Annotated[float, Field(gt=0)] = 100_000
    infant_rule: InfantRule = "andreev_kingkade"
    ax: FloatColumn | None = None
    constant_force_from: WholeAge | None = None
    open_mx: Annotated[float, Field(gt=0)] | None = None
    infant_ax: Annotated[float, Field(ge=0, le=1)] | None = None
    ax_rule: AxRule = "midpoint"

    @property
    def ax_rule_used(self) -> AxRule | None:
        return self.ax_rule if self.ax is None else None

    def to_options(self, rows: DataSchema | None, data: MortalityData) -> LifeTableOptions:
        """For `data`, which came from `rows`."""
        if self.ax is not None:
            for name in ("infant_ax", "ax_rule"):
                if name in self.model_fields_set:
                    raise InputError(name, "cannot be given together with ax")
            if rows is None:
                raise InputError("ax", "follows the rows of data, and there are none")
        return LifeTableOptions(
            self.radix,
            self.infant_rule,
            self.infant_ax,
            None if rows is None else on_grid("ax", self.ax, rows, data),
            self.constant_force_from,
            self.open_mx,
            self.ax_rule,
        )

    def build(self, rows: DataSchema) -> LifeTables:
        """The life tables of the request's field `data`."""
        with within("data"):
            data = rows.to_domain()
        return build_life_tables(data, self.to_options(rows, data))
