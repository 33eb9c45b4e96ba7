"""Rows by age as data and tables for each area and sex."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.census.counts import Counts
from lifecalc_service.actuarial.tables.data import MortalityData, Sex, from_rows
from lifecalc_service.actuarial.tables.reshaping import table_as_data
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.readers.by_age import AgeRows, Measure
from lifecalc_service.readers.counts import paired_counts
from lifecalc_service.readers.join import Pick
from lifecalc_service.readers.labels import UNKNOWN
from lifecalc_service.readers.observations import Key
from lifecalc_service.readers.rate_tables import RateTable, as_sex
from lifecalc_service.readers.source import FileError
from lifecalc_service.readers.vocabulary import COUNTS


@dataclass(frozen=True)
class Group:
    area: str = ""
    sex: Sex | None = None
    aggregate: bool = False
    data: MortalityData | None = None
    ax: Floats | None = None
    table: MortalityTable | None = None
    saved: object = None
    """The table as its file held it, which keeps its id."""
    improvement: Mapping[str, Any] | None = None
    problem: str = ""
    census_only: bool = False
    """Whether there is just one count, which a census call can use as it is."""
    warnings: tuple[Notice, ...] = ()


def by_area(rows: AgeRows) -> dict[str, dict[str, Measure]]:
    cells: dict[str, dict[str, dict[Key, float | None]]] = defaultdict(lambda: defaultdict(dict))
    for name, measure in rows.measures.items():
        for key, value in measure.values.items():
            cells[key.area or ""][name][key] = value
    return {
        area: {name: replace(rows.measures[name], values=values) for name, values in own.items()}
        for area, own in cells.items()
    }


def groups_of_rows(rows: AgeRows, pick: Pick, spread: bool, open_age: int | None) -> list[Group]:
    """Unknowns are spread before years, sexes and ages are picked."""
    wholes = {key.area for key, flag in rows.flags.items() if "aggregate" in flag}
    groups = []
    for area, measures in by_area(rows).items():
        of_area = {group.sex: group for group in _from_rates(measures, pick, area, open_age)}
        for group in _from_counts(measures, pick, spread, open_age):
            if (of_rates := of_area.get(group.sex)) is None:
                of_area[group.sex] = group
            elif group.data is not None:
                of_area[group.sex] = replace(
                    of_rates, data=group.data, ax=None, warnings=group.warnings
                )
        for group in of_area.values():
            data = None if group.data is None else replace(group.data, name=area)
            groups.append(replace(group, area=area, aggregate=area in wholes, data=data))
    return groups


def group_of_rates(rates: RateTable, pick: Pick, *, labelled: bool) -> Group:
    group = Group(rates.label if labelled else "", as_sex(rates.sex))
    try:
        table = rates.within(pick.first_age, pick.last_age).to_table()
    except InputError as error:
        return replace(group, problem=error.problem)
    return replace(group, table=table, data=table_as_data(table))


def _sexes(measures: Mapping[str, Measure]) -> list[str | None]:
    sexes = {key.sex: None for measure in measures.values() for key in measure.values}
    return [sex for sex in sexes if sex != UNKNOWN]


def _from_counts(
    measures: Mapping[str, Measure], pick: Pick, spread: bool, open_age: int | None
) -> Iterator[Group]:
    counted = {name: measure for name, measure in measures.items() if name in COUNTS}
    if not counted:
        return
    try:
        if "deaths" not in counted:
            raise FileError("there is a population but no deaths; add a file of deaths")
        if len(counted) == 1:
            raise FileError("there are deaths but no population; add a file of population")
        counts = paired_counts(counted, spread, open_age)
    except InputError as error:
        problem = str(error) if error.field in COUNTS else error.problem
        for name in pick.sexes or _sexes(counted):
            yield Group(sex=as_sex(name), problem=problem, census_only=len(counted) == 1)
        return
    for sex in map(as_sex, pick.sexes or counts.sexes):
        try:
            data = _picked(counts.of_sex(sex or "total"), pick)
            problem = "these are counts; build a life table from them first"
            yield Group(sex=sex, data=data, problem=problem, warnings=counts.warnings)
        except InputError as error:
            yield Group(sex=sex, problem=str(error))


def _picked(counts: Counts, pick: Pick) -> MortalityData:
    (data,) = counts.to_data()
    deaths, exposure = data.counts()
    ages = (data.ages >= (pick.first_age or 0)) & (
        pick.last_age is None or data.ages <= pick.last_age
    )
    kept = ages[:, None] & ~np.isnan(deaths + exposure)
    if pick.years and data.years is not None:
        kept &= np.isin(data.years, list(pick.years))
    if not kept.any():
        raise FileError("no picked age and year has both deaths and a population")
    rows = np.flatnonzero(kept.any(axis=1))
    span = slice(rows[0], rows[-1] + 1)
    deaths, exposure = (np.where(kept, values, np.nan)[span] for values in (deaths, exposure))
    return replace(
        data, ages=data.ages[span], widths=data.widths[span], deaths=deaths, exposure=exposure
    )


def _from_rates(
    measures: Mapping[str, Measure], pick: Pick, area: str, open_age: int | None
) -> Iterator[Group]:
    others = {name: measure for name, measure in measures.items() if name not in COUNTS}
    rows = pick.of_rows(AgeRows(others))
    for sex in _sexes(rows.measures):
        own = {
            name: {
                k: v
                for k, v in each.values.items()
                if k.sex == sex and k.age.known and v is not None
            }
            for name, each in rows.measures.items()
            if name in ("qx", "mx", "lx")
        }
        group = Group(sex=as_sex(sex), improvement=_improvement(rows, sex))
        try:
            if not any(own.values()):
                held = " and ".join(others).replace("improvement", "an improvement scale")
                raise FileError(f"this is {held}, not rates of mortality")
            grids = {n: _grid(n, cells, area, open_age) for n, cells in own.items() if cells}
            # The open group's m completes a life table; without it q is the more exact.
            fullest = [n for n in grids if len(own[n]) == max(map(len, own.values()))]
            order = ("mx", "qx", "lx") if grids[fullest[0]].open_ended else ("qx", "mx", "lx")
            data = grids[min(fullest, key=order.index)]
            group = replace(group, data=data, ax=_published_ax(rows, sex, data))
            table, warnings = _table(grids)
            yield replace(group, table=table, warnings=warnings)
        except InputError as error:
            yield replace(group, problem=str(error))


def _published_ax(rows: AgeRows, sex: str | None, data: MortalityData) -> Floats | None:
    """In the order of the data's rows, by year and then age; 0 for an open group that has none."""
    if "ax" not in rows.measures or not data.present.all():
        return None
    given = {
        (key.year, key.age.start): value
        for key, value in rows.measures["ax"].values.items()
        if key.sex == sex and key.age.known
    }
    years = [None] if data.years is None else data.years.tolist()
    ax = np.array([[given.get((y, age)) for age in data.ages.tolist()] for y in years], dtype=float)
    # Beyond the width, the column is something else, such as an annuity.
    return np.nan_to_num(ax).ravel() if ((ax <= data.widths) | (data.widths == 0)).all() else None


def _improvement(rows: AgeRows, sex: str | None) -> dict[str, Any] | None:
    """In the shape of the API's ImprovementScale; a group's rate holds at each of its ages."""
    values = rows.measures["improvement"].values if "improvement" in rows.measures else {}
    cells = [
        (rate, key.age.start + offset, key.year)
        for key, rate in values.items()
        if key.sex == sex and key.age.known and rate is not None
        for offset in range(key.age.width or 1)
    ]
    if not cells:
        return None
    rate, age, year = zip(*cells, strict=True)
    return {"rate": rate, "age": age, "year": year if all(year) else None}


def _grid(name: str, cells: Mapping[Key, float], area: str, open_age: int | None) -> MortalityData:
    open_ages = {key.age.start for key in cells if key.age.kind == "open"} | {open_age} - {None}
    if len(open_ages) > 1:
        raise FileError("rates cannot be pooled into one open group; set `last_age`, or `years`")
    years = [key.year for key in cells]
    if None in years and any(years):
        raise FileError(f"some of the {name} have no year")
    first = next(iter(cells))
    return from_rows(
        np.array([key.age.start for key in cells]),
        {name: np.array(list(cells.values()))},
        age_width=np.array([key.age.width for key in cells]),
        year=np.array(years) if first.year else None,
        open_age=open_ages.pop() if open_ages else None,
        name=area,
        sex=as_sex(first.sex),
    )


def _table(grids: Mapping[str, MortalityData]) -> tuple[MortalityTable, tuple[Notice, ...]]:
    data, warnings = grids.get("qx") or grids.get("lx"), []
    if data is None:
        raise FileError("these are central rates, mx; build a life table from them first")
    if not data.single_ages:
        raise FileError("the ages are grouped; expand them to single ages first")
    data.refuse(~data.present, "", "a table needs every rate, and {} has none")
    if data.years is not None and np.ptp(data.years) >= data.years.size:
        raise FileError("the years have gaps; set `years` to one, or to a run of them")
    if data.qx is None:
        rates = _rates_of_survivors(data)
        warnings.append(
            Notice("qx_from_lx", "q was computed from the survivors, 1 - l(x+1) / l(x)")
        )
    else:
        rates = data.qx.copy()
    open_ended, open_mx = data.open_ended and len(rates) == data.ages.size, None
    if open_ended:
        central = grids.get("mx")
        if central is not None and central.mx is not None and central.open_ended:
            known = central.mx.shape[1] == rates.shape[1] and (central.mx[-1] > 0).all()
            open_mx = central.mx[-1] if known else None
        if (rates[-1] < 1).any():
            message = f"q of the open group {data.ages[-1]}+ was taken as its yearly rate"
            warnings.append(Notice("open_group_rate", message))
            if open_mx is None and ((rates[-1] > 0) & (rates[-1] < 1)).all():
                open_mx = -np.log1p(-rates[-1])
            rates[-1] = 1
    first_year = int(data.years[0]) if data.years is not None and data.years.size > 1 else None
    table = MortalityTable(
        int(data.ages[0]), rates.T, first_year, open_ended, open_mx, name=data.name, sex=data.sex
    )
    return table, tuple(warnings)


def _rates_of_survivors(data: MortalityData) -> Floats:
    """The last age has no q, unless it is open."""
    assert data.lx is not None
    lx = np.vstack([data.lx, np.zeros_like(data.lx[:1])]) if data.open_ended else data.lx
    alive = int((lx[:-1] > 0).any(axis=1).sum())
    if not alive:
        raise FileError("a table needs survivors at two ages or more")
    start, end = lx[:alive], lx[1 : alive + 1]
    return np.divide(start - end, start, out=np.ones_like(start), where=start > 0)
