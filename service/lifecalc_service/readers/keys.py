"""The area, year, sex and age of each row of a block."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from lifecalc_service.readers.blocks import Block
from lifecalc_service.readers.columns import Columns
from lifecalc_service.readers.grids import Row
from lifecalc_service.readers.labels import (
    TOTAL,
    UNKNOWN,
    UNKNOWN_AGE,
    Age,
    age_label,
    is_total,
    is_unknown,
    meaning_of_m,
    sex_label,
    year_label,
)
from lifecalc_service.readers.numbers import figure, whole
from lifecalc_service.readers.source import FileError, Findings, Source, quoted
from lifecalc_service.readers.text import Cell, as_text, fold, squeeze
from lifecalc_service.readers.vocabulary import value_label

_UNITS_IN_A_YEAR = {
    r"1|horas?|hours?|minut\w*": 8766,
    r"2|dias?|days?": 365,
    r"semanas?|weeks?": 52,
    r"3|mes|meses|months?": 12,
    r"4|anos?( cumplidos)?|anios|years?": 1,
}
_INEGI_YEARS, _INEGI_UNKNOWN = 4000, 4998


class RowKeys(NamedTuple):
    row: Row
    keys: dict[str, Any]
    """The parsed cell of each role that has a column."""


def row_keys(
    block: Block, columns: Columns, source: Source, findings: Findings
) -> Iterator[RowKeys]:
    rows = _wanted_rows(block, columns, source.where, findings)
    parsed = {}
    for role, index in columns.keys.items():
        cells = [row.at(index) for row in rows]
        # In the tidy form, and in a register, a blank key is unknown.
        if columns.values and "age_kind" not in columns.keys and role in _GROUPING:
            cells = _filled_down(cells)
        parse, values = _parser(role, cells, columns, source), {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                place = block.grid.place(rows[cells.index(cell)].line)
                under = f" under {quoted(name)}" if (name := columns.headings[index]) else ""
                raise FileError(f"{place}: {quoted(cell)}{under} {error}") from None
        parsed[role] = [values[cell] for cell in cells]
    for position, row in enumerate(rows):
        keys = {role: column[position] for role, column in parsed.items()}
        if "age" in keys:
            try:
                keys["age"] = _whole_age(keys)
            except ValueError as error:
                raise FileError(f"{block.grid.place(row.line)}: {error}") from None
        yield RowKeys(row, keys)


_GROUPING = ("area", "area_code", "year", "registered", "sex", "age", "measure")


def _wanted_rows(
    block: Block, columns: Columns, where: Mapping[str, str], findings: Findings
) -> list[Row]:
    """The rows that `where` picks, less grand totals and any breakdown by something else."""
    rows = block.rows
    by_heading = {squeeze(heading): index for index, heading in columns.headings.items()}
    for heading, wanted in where.items():
        if (index := by_heading.get(squeeze(heading))) is None:
            raise FileError(f"`where` names {quoted(heading)}, which is no heading of the file")
        rows = [row for row in rows if fold(row.at(index)) == fold(wanted)]
    for index in columns.ignored:
        totals = [row for row in rows if is_total(row.at(index))]
        keyed = [row for row in totals if any(row.at(key) != "" for key in columns.keys.values())]
        if len(keyed) > 1:
            name = quoted(columns.headings[index])
            findings.warn("breakdown_left_out", f"only the totals over {name} were read")
            rows = keyed
    return [row for row in rows if not _is_grand_total(row, columns)]


def _is_grand_total(row: Row, columns: Columns) -> bool:
    """A last line such as "Total,,,,123", which has no keys of its own."""
    if not is_total(row.filled[0]):
        return False
    alone = sum(row.at(index) != "" for index in columns.keys.values()) <= 1
    if "age" not in columns.keys:
        return alone and len(columns.keys) > 1
    age = row.at(columns.keys["age"])
    return not columns.values or age_label(age) is None or (alone and len(columns.keys) > 1)


def _filled_down(cells: list[Cell]) -> list[Cell]:
    """A key that is written only on the first row of its group stands for the rows below it."""
    if "" not in cells or any(a == b != "" for a, b in itertools.pairwise(cells)):
        return cells
    if 3 * cells.count("") < len(cells):
        return cells
    filled: list[Cell] = []
    for cell in cells:
        filled.append(filled[-1] if cell == "" and filled else cell)
    return filled


def _parser(
    role: str, cells: list[Cell], columns: Columns, source: Source
) -> Callable[[Cell], Any]:
    if role == "sex":
        heading = columns.headings[columns.keys[role]]
        m_means = meaning_of_m(set(cells), heading) or source.sex
        blank = None if "age_kind" in columns.keys else UNKNOWN
        # Elsewhere 0 may be a total, or one sex of two that are coded 0 and 1.
        zero = not columns.values and {1, 2} <= set(map(whole, set(cells)))
        return lambda cell: (
            blank if cell == "" or (zero and whole(cell) == 0) else _sex(cell, m_means)
        )
    if role == "age":
        codes = sum(1000 < (whole(cell) or 0) < 5000 for cell in cells[:1000])
        if 2 * codes > len(cells[:1000]):
            return _coded_age
        return _age_count if "age_unit" in columns.keys else _age
    parsers: dict[str, Callable[[Cell], Any]] = {
        "year": _year,
        "registered": _year,
        "age_unit": _age_unit,
        "age_width": whole,
        "age_kind": fold,
        "measure": _measure,
        "area": lambda cell: TOTAL if is_total(cell) else as_text(cell) or None,
    }
    return parsers.get(role, as_text)


def _sex(cell: Cell, m_means: str | None) -> str:
    if (sex := sex_label(cell, m_means)) is not None:
        return sex
    if fold(cell) == "m":
        raise ValueError("may mean male or mujer; set `sex` to what it means")
    raise ValueError("is not a sex")


def _year(cell: Cell) -> object:
    if is_total(cell):
        return TOTAL
    if cell == "" or is_unknown(cell) or whole(cell) in (9999, 9998):
        return None
    if (year := year_label(cell)) is None:
        raise ValueError("is not a calendar year")
    return year


def _age(cell: Cell) -> Age | None:
    if cell != "" and age_label(cell) is None:
        raise ValueError("is not a whole age from 0 to 150, or a group of ages")
    return age_label(cell)


def _coded_age(cell: Cell) -> Age:
    """INEGI's code: thousands 1 to 3 are hours, days and months, and 4 is years."""
    code = whole(cell)
    if cell == "" or code == _INEGI_UNKNOWN:
        return UNKNOWN_AGE
    if code is None or not 1000 < code <= _INEGI_YEARS + 130:
        raise ValueError("is not one of INEGI's codes of age")
    return Age(max(code - _INEGI_YEARS, 0), 1, "closed")


def _age_count(cell: Cell) -> int | None:
    count = whole(cell)
    if count == 999 or is_unknown(cell) or ((found := figure(cell)) and found.missing):
        return None
    if count is None or count < 0:
        raise ValueError("is not a whole number")
    return count


def _age_unit(cell: Cell) -> int | None:
    words = fold(cell) if whole(cell) is None else str(whole(cell))
    for pattern, count in _UNITS_IN_A_YEAR.items():
        if re.fullmatch(pattern, words):
            return count
    if words in ("", "9") or is_unknown(cell):
        return None
    raise ValueError("is not a unit of age")


def _measure(cell: Cell) -> object:
    if (label := value_label(cell)) is None or not (label.measure or label.symbol):
        raise ValueError("is not a known measure; pick the rows with `where`, and set `measure`")
    return label


def _whole_age(keys: Mapping[str, Any]) -> Age | None:
    """The age, with what the columns of its unit, width and kind add."""
    age: Any = keys["age"]
    if "age_unit" in keys and not isinstance(age, Age):
        if age is None or keys["age_unit"] is None:
            return UNKNOWN_AGE
        if (age := age_label(float(age // keys["age_unit"]))) is None:
            raise ValueError("the age is above 150")
        return Age(age.start, 1, "closed")
    kind, width = keys.get("age_kind"), keys.get("age_width")
    if kind == UNKNOWN:
        return UNKNOWN_AGE
    if kind not in (None, "", "open", "closed"):
        raise ValueError(f"the kind of age, {quoted(kind)}, must be closed, open or unknown")
    if age is None or age.kind != "bare":
        return age if isinstance(age, Age) else None
    if kind == "open" or ("age_width" in keys and (width or 0) <= 0 and not kind):
        return Age(age.start, 0, "open")
    return Age(age.start, width or 1, "closed" if width or kind else "bare")
