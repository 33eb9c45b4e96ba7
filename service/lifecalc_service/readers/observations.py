"""Blocks as observations: one cell for each measure, area, year, sex and age."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifecalc_service.readers.blocks import Block
from lifecalc_service.readers.columns import Columns, ValueColumn, read_columns
from lifecalc_service.readers.keys import row_keys
from lifecalc_service.readers.labels import TOTAL, UNKNOWN, UNKNOWN_AGE, Age, Year
from lifecalc_service.readers.numbers import BLANKS, whole
from lifecalc_service.readers.source import FileError, FileLimits, Findings, Source, quoted
from lifecalc_service.readers.symbols import symbol_meanings
from lifecalc_service.readers.text import Cell, fold, squeeze
from lifecalc_service.readers.vocabulary import (
    COUNTS,
    PER_CENT,
    RATES,
    key_role,
    measures_in,
    scale_in,
)

_NAME_CLUES = {"cens(o|us)|pjan|conteo": "population", r"magec|\bdefun": "deaths"}
_WPP_HEADINGS = frozenset({"agegrp", "agegrpstart", "locid", "varid", "midperiod"})


class Key(NamedTuple):
    """Until totals are dropped, the area and the years may be TOTAL."""

    area: str | None
    year: Any
    sex: str | None
    age: Age
    side: str = ""
    """Whether a count is from before or after a change of border."""
    registered: Any = None


@dataclass(slots=True)
class Observation:
    cell: Cell
    block: Block
    line: int
    scale: float
    flag: str
    value: float | None = None

    @property
    def place(self) -> str:
        return self.block.grid.place(self.line)


Series = dict[Key, Observation]


@dataclass
class Observations:
    by_measure: dict[str, Series] = field(default_factory=lambda: defaultdict(dict))
    coded_aggregates: set[str] = field(default_factory=set)
    records: bool = False
    january: bool = False


class ClashError(FileError):
    """Two cells for one key."""


def observe(
    blocks: list[Block], source: Source, limits: FileLimits, findings: Findings
) -> Observations:
    found, ageless = Observations(), []
    layouts = [(block, read_columns(block)) for block in blocks]
    count = sum(len(block.rows) * len(columns.values) for block, columns in layouts)
    limits.check("numbers_by_age", count, "the file")
    said = {block.titles.measure for block in blocks}
    for block, columns in layouts:
        if "age" not in columns.keys and not any(column.age for column in columns.values):
            ageless.append(block)
            continue
        findings.ignored_columns |= {columns.headings[index]: None for index in columns.ignored}
        reader = _BlockReader(block, columns, source, findings, found, overrule=len(said) == 1)
        if columns.values:
            reader.read()
        else:
            reader.count_records()
    if len(ageless) == len(blocks):
        header = next((block.header[-1].filled for block in blocks if block.header), [])
        seen = f"; its headings are {', '.join(map(quoted, header[:8]))}" if header else ""
        raise FileError(f"found no table by age and no list of policies{seen}")
    if ageless:
        place = ageless[0].grid.place(ageless[0].rows[0].line)
        findings.warn("table_left_out", f"the figures from {place} have no ages, and were not read")
    if not found.by_measure:
        raise FileError("no row of the file matches `where`" if source.where else "found no rows")
    return found


@dataclass
class _BlockReader:
    block: Block
    columns: Columns
    source: Source
    findings: Findings
    found: Observations
    overrule: bool
    """Whether the caller's measure replaces that of the titles."""

    def read(self) -> None:
        values, roles = self.columns.values, self.columns.keys
        if "measure" not in roles or self.source.where:
            for column in values:
                column.measure = column.measure or self._measure_of_titles(
                    optional="measure" in roles
                )
        scales: dict[tuple[int, str], float] = {}
        for row, keys in row_keys(self.block, self.columns, self.source, self.findings):
            if keys.get("age", True) is None:
                if all(row.at(column.index) in BLANKS for column in values):
                    continue
                raise FileError(f"{self.block.grid.place(row.line)}: the age is blank")
            self._note_aggregate(keys)
            label = keys.get("measure")
            for column in values:
                measure = column.measure
                if label is not None:
                    measure = label.measure or symbol_meanings([label.symbol])[0]
                if measure is None:
                    continue
                if (scale := scales.get((column.index, measure))) is None:
                    scale = scales[column.index, measure] = self._scale(column, measure)
                if (unit := keys.get("unit")) and self.source.scale is None:
                    scale = scale_in(unit) or scale
                key, flag = self._key(column, keys)
                seen = Observation(row.at(column.index), self.block, row.line, scale, flag)
                earlier = self.found.by_measure[measure].setdefault(key, seen)
                if earlier is not seen:
                    self._clash(measure, key, earlier, seen)

    def count_records(self) -> None:
        """A register with a row for each death."""
        measure = self.source.measure or self.block.titles.measure or "deaths"
        if measure not in COUNTS or not self.columns.is_register(self.source.measure):
            raise FileError(
                "found ages but no column of counts or rates; if each row is one death, set "
                "`measure` to deaths"
            )
        self.found.records = True
        series = self.found.by_measure[measure]
        for row, keys in row_keys(self.block, self.columns, self.source, self.findings):
            age = keys["age"] or UNKNOWN_AGE
            keys["age"] = age._replace(kind="closed") if age.kind == "bare" else age
            if "year" in keys:
                keys.pop("registered", None)
            key, flag = self._key(ValueColumn(0, ""), keys)
            seen = series.setdefault(key, Observation(0.0, self.block, row.line, 1, flag))
            seen.cell = float(seen.cell) + 1

    def _key(self, column: ValueColumn, keys: dict[str, Any]) -> tuple[Key, str]:
        titles, flags = self.block.titles, [keys.get("flag", "")]
        years = {role: keys[role] for role in ("year", "registered") if role in keys}
        if column.year is not None:
            across = any((key_role(name) or "_")[0] == "registered" for name in titles.column_keys)
            years["registered" if across else "year"] = (
                None if column.year == UNKNOWN else column.year
            )
        if titles.year is not None and titles.by_registration:
            years.setdefault("registered", Year(titles.year))
        elif titles.year is not None and (not years or titles.row_keys):
            years.setdefault("year", Year(titles.year))
        if list(years) == ["registered"]:
            years = {"year": years["registered"]}
            flags.append("registration_year")
        year, registered = years.get("year"), years.get("registered")
        if isinstance(year, Year):
            flags.append(year.flag)
            year = year.year
        flag = " ".join(filter(None, flags))
        side = re.search(r"(before|after)_change", flag) if flag else None
        area = column.area or keys.get("area") or titles.area
        if area is None and "area" not in keys:
            area = keys.get("area_code") or None
        sex = column.sex or keys.get("sex") or titles.sex
        key = Key(area, year, sex, column.age or keys["age"], side[0] if side else "", registered)
        return key, flag

    def _note_aggregate(self, keys: dict[str, Any]) -> None:
        """CONAPO gives the nation the code 0, and the UN gives its regions no ISO code."""
        if (code := keys.get("area_code")) is not None and (code == "" or whole(code) == 0):
            self.found.coded_aggregates.add(keys.get("area") or code)

    def _measure_of_titles(self, *, optional: bool) -> str | None:
        said, given = self.block.titles.measure, self.source.measure
        if said == "lapse" or (said == "improvement" and given not in (None, said)):
            what = "a lapse table" if said == "lapse" else "an improvement scale"
            raise FileError(f"by its title this is {what}, not a table of mortality")
        if said == "lx" and given == "qx":
            raise FileError("by its title this is a column of survivors, lx, not of qx")
        if given and (said in (None, "rate") or self.overrule):
            if said not in (None, "rate", given):
                self.findings.warn("measure_overruled", f"read as {given}; the title says {said}")
            return given
        if said not in (None, "rate") or optional:
            return said
        name = fold(self.source.name.replace("\\", "/").rpartition("/")[2])
        clues = {*measures_in(name)} - {"rate"}
        clues = clues or {clue for words, clue in _NAME_CLUES.items() if re.search(words, name)}
        if len(clues) == 1 and clues != {"lapse"} and (said is None or clues <= RATES):
            self.findings.warn(
                "measure_from_name",
                f"the numbers were read as {''.join(clues)} because of the file's name; set "
                "`measure` if they are not",
            )
            return clues.pop()
        what = "whether its rates are qx or mx" if said else "what its numbers are"
        raise FileError(
            f"{self.block.grid.place(self.block.rows[0].line)}: the file does not say {what}; set "
            "`measure` to deaths, population, exposure, qx, mx, lx or improvement"
        )

    def _scale(self, column: ValueColumn, measure: str) -> float:
        titles = self.block.titles
        measures = {each.measure for each in self.columns.values}
        if self.source.scale is not None:
            return self.source.scale if measure in RATES or not measures & RATES else 1
        if measure in COUNTS and PER_CENT in (column.scale, titles.scale) and measures <= COUNTS:
            self.findings.warn("shares_as_counts", f"percentages may have been read as {measure}")
        if column.scale is not None and (column.scale > 1 or measure in RATES):
            return column.scale
        headings = set(map(squeeze, self.columns.headings.values()))
        if measure in COUNTS and headings & _WPP_HEADINGS and self._is_wpp(column):
            return 1000
        if titles.scale is None or measure not in (COUNTS if titles.scale > 1 else RATES):
            return 1
        named = titles.scaled_measures & (measures | {"rate"})
        if named:
            return titles.scale if measure in named or "rate" in named else 1
        # A life table "per 100,000" has that radix, and its rates are as they stand.
        return 1 if "lx" in measures and titles.scale < 1e-3 else titles.scale

    def _is_wpp(self, column: ValueColumn) -> bool:
        if not re.fullmatch(r"(pop|deaths?)(male|female|total)", squeeze(column.heading)):
            return False
        for index, heading in self.columns.headings.items():
            # The middle of a period of one day, 1 January, is the year itself.
            if squeeze(heading) == "midperiod" and whole(self.block.rows[0].at(index)):
                self.found.january = True
        return True

    def _clash(self, measure: str, key: Key, first: Observation, second: Observation) -> None:
        if key.age.kind == TOTAL:
            return
        rows = [next(row for row in x.block.rows if row.line == x.line) for x in (first, second)]
        differing = [
            self.columns.headings[index]
            for index in self.columns.ignored
            if rows[0].at(index) != rows[1].at(index)
        ]
        age = key.age._replace(kind="closed") if key.age.kind == "bare" else key.age
        whose = ", ".join(str(part) for part in (*key[:3], f"age {age}") if part is not None)
        advice = "set `sheet`" if first.block.grid is not second.block.grid else ""
        if differing and first.block is second.block:
            advice = f"they differ under {', '.join(map(quoted, differing[:4]))}, so set `where`"
        places = " and ".join(dict.fromkeys([first.place, second.place]))
        raise ClashError(
            f"{places}: {measure} of {whose} is given twice" + f"; {advice}" * bool(advice)
        )
