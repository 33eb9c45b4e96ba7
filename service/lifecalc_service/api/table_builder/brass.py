"""What the three Brass calls share: their life-table options and the table in their replies."""

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.brass.survival import Conventions, Survival, survival_of
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.api.context import Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.table_builder.life_tables import LifeTableConventions, life_table_fields


class BrassRequest(LifeTableConventions):
    standard: DataSchema

    def conventions(self, field: str) -> Conventions:
        """`ax` follows the rows of the data in `field`."""
        options = self.to_options(getattr(self, field), self._data(field, one_period=True))
        return Conventions(options, chavez="infant_rule" not in self.model_fields_set)

    def survival(self, field: str, conventions: Conventions, one_period: bool = True) -> Survival:
        data, ax = self._data(field, one_period), conventions.options.ax
        if ax is not None and len(ax) < data.ages.size:
            raise InputError(f"{field}.age", f"has {data.ages.size} groups, more than ax has rows")
        try:
            return survival_of(data, conventions)
        except InputError as error:
            # Life tables call their input "data", and name the options as this request does.
            raise InputError(error.field.replace("data", field, 1), error.problem) from None

    def _data(self, field: str, one_period: bool) -> MortalityData:
        rows: DataSchema = getattr(self, field)
        with within(field):
            data = self.to_data(rows)
            if one_period and (count := data.present.shape[1]) > 1:
                raise InputError("year", f"must be one year; got {count} (ProjectBrass fits many)")
        return data


def table_fields(model: Survival, conventions: Conventions) -> Reply:
    tables, warnings = model.last_life_table(conventions)
    options = conventions.options
    return {
        "life_table": tables and life_table_fields(tables)[0],
        "table": model.to_table(),
        "data": tables and tables.to_data(),
        "infant_rule": tables and tables.infant_rule,
        "ax_rule": options.ax_rule if options.ax is None else None,
        "constant_force_from": options.constant_force_from,
        "warnings": warnings,
    }
