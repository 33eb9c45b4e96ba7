"""Ultimate rates with a select part, and their tidy form."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from lifecalc_service.actuarial.tables.data import Sex
from lifecalc_service.actuarial.tables.table import MortalityTable, SelectRates
from lifecalc_service.readers.by_age import Tidy
from lifecalc_service.readers.grids import Grid, Row
from lifecalc_service.readers.labels import OLDEST_AGE, sex_label
from lifecalc_service.readers.numbers import figure, scaled, shown_mark, whole
from lifecalc_service.readers.source import FileError, Source, quoted
from lifecalc_service.readers.text import as_text, fold, squeeze

_SEXES: dict[str | None, Sex] = {"male": "male", "female": "female", "total": "total"}


@dataclass
class RateTable:
    label: str = ""
    source: str = ""
    sex: str | None = None
    select: dict[tuple[int, int], float] = field(default_factory=dict)
    """By age at issue and policy year, from 1."""
    ultimate: dict[int, float] = field(default_factory=dict)
    open_ended: bool = False
    open_mx: float | None = None

    def add(self, age: int, policy_year: int | None, qx: float, place: str) -> None:
        """`age` is the age at issue of a select rate."""
        if not 0 <= qx <= 1:
            advice = "; for rates per mille set `scale` to 0.001" * (qx > 1)
            raise FileError(f"{place}: qx of {qx:g} at age {age} must be from 0 to 1{advice}")
        if not 0 <= age <= age + (1 if policy_year is None else policy_year) - 1 <= OLDEST_AGE:
            raise FileError(f"{place}: ages run from 0 to {OLDEST_AGE}, and policy years from 1")
        if age in self.ultimate if policy_year is None else (age, policy_year) in self.select:
            raise FileError(f"{place}: the rate at age {age} is given twice")
        if policy_year is None:
            self.ultimate[age] = qx
        else:
            self.select[age, policy_year] = qx

    def within(self, first_age: int | None, last_age: int | None) -> "RateTable":
        ages = range(first_age or 0, (OLDEST_AGE if last_age is None else last_age) + 1)
        return replace(
            self,
            select={
                at: q for at, q in self.select.items() if at[0] in ages and sum(at) - 1 in ages
            },
            ultimate={age: qx for age, qx in self.ultimate.items() if age in ages},
            open_ended=self.open_ended and max(self.ultimate, default=0) in ages,
        )

    def to_table(self) -> MortalityTable:
        if not self.ultimate:
            raise FileError("the select rates have no ultimate rates to follow them")
        ages = range(min(self.ultimate), max(self.ultimate) + 1)
        if lacking := [age for age in ages if age not in self.ultimate]:
            raise FileError(f"a table needs a rate at every age, and age {lacking[0]} has none")
        select = None
        if self.select:
            issue_age, policy_year = np.array(list(self.select)).T
            rates = np.full((np.ptp(issue_age) + 1, policy_year.max()), np.nan)
            rates[issue_age - issue_age.min(), policy_year - 1] = list(self.select.values())
            select = SelectRates(int(issue_age.min()), rates)
        return MortalityTable(
            ages[0],
            np.array([self.ultimate[age] for age in ages]),
            open_ended=self.open_ended,
            open_mx=np.array([self.open_mx]) if self.open_ended and self.open_mx else None,
            select=select,
            name=self.label,
            source=self.source,
            sex=as_sex(self.sex),
        )


def as_sex(sex: str | None) -> Sex | None:
    return _SEXES.get(sex)


def tidy_rates(tables: list[RateTable]) -> Tidy:
    rows: list[tuple[object, ...]] = []
    for table in tables:
        for (age, year), qx in table.select.items():
            rows.append((table.label, "select", age, year, age + year - 1, qx))
        rows += [(table.label, "ultimate", None, None, *rate) for rate in table.ultimate.items()]
    names = ("table", "part", "issue_age", "policy_year", "age", "qx")
    columns = {name: [row[index] for row in rows] for index, name in enumerate(names)}
    return columns if len(tables) > 1 else {name: columns[name] for name in names[1:]}


def read_tidy_rates(grid: Grid, source: Source) -> list[RateTable] | None:
    """The tables of a grid in the form of `tidy_rates`; None for any other grid."""
    for start, header in enumerate(grid.rows[:50]):
        columns = {squeeze(cell): index for index, cell in enumerate(header.cells)}
        if {"issueage", "policyyear", "qx"} <= columns.keys():
            return _tables(grid, grid.rows[start + 1 :], columns, source)
    return None


def _tables(
    grid: Grid, rows: list[Row], columns: Mapping[str, int], source: Source
) -> list[RateTable]:
    shown = shown_mark(filter(None, (figure(row.at(columns["qx"])) for row in rows)))
    mark = source.decimal_mark or shown or "point"
    tables: dict[tuple[str, str | None], RateTable] = {}
    for row in rows:
        cells, place = {name: row.at(at) for name, at in columns.items()}, grid.place(row.line)
        if (rate := figure(cells["qx"])) is not None and rate.missing:
            continue
        select = cells["policyyear"] != ""
        age, year = whole(cells["issueage"] if select else cells.get("age", "")), None
        if select:
            year = whole(cells["policyyear"])
        if age is None or (select and year is None):
            raise FileError(f"{place}: the age and the policy year must be whole numbers")
        if rate is None or (qx := rate.under(mark)) is None:
            raise FileError(f"{place}: {quoted(cells['qx'])} is not a number")
        label = as_text(cells.get("table", ""))
        sex = sex_label(cells["sex"], "male") if cells.get("sex") else source.sex
        table = tables.setdefault((label, sex), RateTable(label, sex=sex))
        table.add(age, year, scaled(qx, source.scale or 1), place)
        if fold(cells.get("agekind", "")) == "open":
            table.open_ended = True
            table.open_mx = found.under(mark) if (found := figure(cells.get("mx", ""))) else None
    if not tables:
        raise FileError("found no rates below the header")
    return list(tables.values())
