"""What the calls that build life tables share: the conventions asked for, and the reply."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.indicators import modal_ages, survival_ratios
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

_COLUMNS = ("mx", "qx", "ax", "lx", "dx", "person_years", "person_years_above", "ex")
_MOST_ROWS_ON_THE_LOOP = 500

YEARS_HAVE_GAPS = Notice("no_table", "the years have gaps, so they give no age-by-year table")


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

    def to_data(self, rows: DataSchema) -> MortalityData:
        """With `open_mx`, the last row may have the width of 0 that a life table gives it."""
        last = rows.age.argmax()
        widthless = rows.age_width is not None and rows.age_width[last] == 0
        if widthless and self.open_mx is not None and rows.open_age is None:
            rows = rows.model_copy(update={"open_age": int(rows.age[last])})
        return rows.to_domain()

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
            data = self.to_data(rows)
        return build_life_tables(data, self.to_options(rows, data))


def is_long(data: Any) -> bool:
    """Whether the life tables of this MortalityData message are too much for the event loop."""
    return len(data.age) > _MOST_ROWS_ON_THE_LOOP or len(set(data.year)) > 5


def life_table_fields(tables: LifeTables, **more_columns: Floats) -> list[dict[str, Any]]:
    """A LifeTable message for each year."""
    data = tables.data
    by_year = {name: getattr(tables, name) for name in _COLUMNS} | more_columns
    by_year["survival_ratio"], by_year["birth_survival_ratio"] = survival_ratios(tables)
    modes = modal_ages(tables)
    by_year["modal_age"] = np.where(np.isnan(modes), None, modes)  # type: ignore[call-overload]
    return [
        {"year": year, "age": data.ages, "age_width": data.widths}
        | {name: values.T[column] for name, values in by_year.items() if values is not None}
        for column, year in enumerate([None] if data.years is None else data.years)
    ]
