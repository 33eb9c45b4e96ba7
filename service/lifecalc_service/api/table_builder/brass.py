"""What the three Brass calls share: their life-table options and the table in their replies."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.brass.survival import Conventions, Survival, survival_of
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.api.context import Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import FloatColumn, Schema, WholeAge
from lifecalc_service.api.table_builder.build_life_table import life_table_fields


class BrassRequest(Schema):
    standard: DataSchema
    open_mx: Annotated[float, Field(gt=0)] | None = None
    radix: Annotated[float, Field(gt=0)] = 100_000
    infant_rule: InfantRule | None = None
    ax: FloatColumn | None = None
    constant_force_from: WholeAge | None = None
    infant_ax: Annotated[float, Field(ge=0, le=1)] | None = None

    def conventions(self, rows: str) -> Conventions:
        """`ax` follows the rows of the data field named."""
        ax, age = self.ax, getattr(self, rows).age
        if ax is not None:
            if self.infant_ax is not None:
                raise InputError("infant_ax", "cannot be given together with ax")
            if ax.size != age.size:
                raise InputError("ax", f"has {ax.size} rows, and {rows}.age has {age.size}")
            ax = ax[np.argsort(age)]
        return Conventions(
            self.radix, self.infant_rule, self.infant_ax, ax, self.constant_force_from
        )

    def survival(self, field: str, conventions: Conventions, one_period: bool = True) -> Survival:
        with within(field):
            data = getattr(self, field).to_domain()
            if one_period and (count := data.present.shape[1]) > 1:
                raise InputError("year", f"must be one year; got {count} (ProjectBrass fits many)")
            if conventions.ax is not None and conventions.ax.size < data.ages.size:
                raise InputError("age", f"has {data.ages.size} groups, more than ax has rows")
        try:
            return survival_of(data, conventions)
        except InputError as error:
            # Life tables call their input "data", and name the options as this request does.
            raise InputError(error.field.replace("data", field, 1), error.problem) from None


def table_fields(model: Survival, conventions: Conventions) -> Reply:
    tables, warnings = model.last_life_table(conventions)
    fields: dict[str, Any] = {"table": model.to_table(), "warnings": warnings}
    if tables is not None:
        grid = tables.data
        fields["life_table"] = life_table_fields(tables)[0]
        fields["data"] = MortalityData(
            grid.ages, grid.widths, grid.years, mx=tables.mx, name=grid.name, sex=grid.sex
        )
    return fields
