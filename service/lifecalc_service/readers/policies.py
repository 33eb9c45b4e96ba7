"""A list of policies or model points. A bad row is named, and never stops the others."""

import datetime
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from lifecalc_service.readers import dates, numbers
from lifecalc_service.readers.by_age import Tidy
from lifecalc_service.readers.grids import Grid, Row
from lifecalc_service.readers.labels import meaning_of_m, sex_label
from lifecalc_service.readers.policy_columns import (
    COLUMNS,
    FOR_LIFE,
    FREQUENCIES,
    MONTHS,
    PRODUCTS,
    TELLING,
    policy_column,
)
from lifecalc_service.readers.source import (
    DateOrder,
    DecimalMark,
    FileError,
    Findings,
    Source,
    quoted,
)
from lifecalc_service.readers.text import Cell, as_text, fold, squeeze
from lifecalc_service.readers.titles import line_of
from lifecalc_service.readers.vocabulary import scale_in

LIFE = "for life"

_MOST_TITLE_ROWS = 50
_NEEDED = ("product", "issue_date", "duration", "policy_count", "sum_assured")
_SPANS = ("issue_age", "second_age", "duration", "deferral", "guarantee")
_SPANISH = re.compile("fecha|nacimiento|emision|poliza|plazo")


@dataclass(frozen=True)
class PolicyList:
    columns: Tidy
    problems: dict[int, str]
    """What is wrong with each bad row, by its position from 0."""


def read_policies(grids: list[Grid], source: Source, findings: Findings) -> PolicyList | None:
    """None if no grid has the header of a policy list."""
    found = [(grid, start) for grid in grids if (start := _header_at(grid)) is not None]
    if not found:
        return None
    if len(found) > 1:
        names = " and ".join(quoted(grid.name) for grid, _ in found[:5])
        raise FileError(f"the sheets {names} each hold policies; set `sheet` to one")
    grid, start = found[0]
    return _Reader(grid, start, source, findings).read()


def _header_at(grid: Grid) -> int | None:
    for start, row in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        names = {found[1] for cell in row.cells if (found := policy_column(cell))}
        if len(names) > 1 and names & TELLING and names & {"issue_age", "birth_date"}:
            return start
    return None


class _Reader:
    def __init__(self, grid: Grid, start: int, source: Source, findings: Findings) -> None:
        self._grid, self._source, self._findings = grid, source, findings
        self._header = header = grid.rows[start]
        ranked = [
            (found, at) for at, cell in enumerate(header.cells) if (found := policy_column(cell))
        ]
        self._at = {name: at for (_, name), at in sorted(ranked, reverse=True)}
        rows, self._totals = list[Row](), list[Row]()
        for row in grid.rows[start + 1 :]:
            if re.fullmatch(r"(sub|grand )?total(es)?\b.{0,30}|sum|suma", fold(row.filled[0])):
                self._totals.append(row)
            elif row.cells != header.cells and self._is_policy(row, first=not rows):
                rows.append(row)
        for heading, wanted in source.where.items():
            if squeeze(heading) not in (headings := list(map(squeeze, header.cells))):
                raise FileError(f"`where` names {quoted(heading)}, which is no heading of the file")
            at = headings.index(squeeze(heading))
            rows, self._totals = [row for row in rows if fold(row.at(at)) == fold(wanted)], []
        if not rows:
            raise FileError(f"{grid.place(header.line)}: no policy follows the header")
        self._rows = rows
        self._scale_of_titles = None if source.scale else self._titled_scale(grid.rows[:start])
        self._mark, self._order = self._decimal_mark(), self._date_order()

    def _titled_scale(self, titles: list[Row]) -> float | None:
        for row in titles:
            if unit := re.search(
                r"\b[ie]n (thousands|miles|millions|millones)\b", fold(line_of(row))
            ):
                message = f"by the title, sums assured are {unit[0]}; set `scale` to 1 if not"
                self._findings.warn("scale_from_title", message)
                return scale_in(unit[0])
        return None

    def _is_policy(self, row: Row, *, first: bool) -> bool:
        """Not a note, nor a row of units below the header."""
        if len(row.filled) <= 2 and re.search(r":| \S+ ", as_text(row.filled[0])):
            return False
        return not first or any(re.search(r"\d", as_text(cell)) for cell in row.filled)

    def _cells(self, *kinds: str) -> list[Cell]:
        indexes = sorted(at for name, at in self._at.items() if COLUMNS[name].kind in kinds)
        return list({row.at(at): None for at in indexes for row in self._rows})

    def _decimal_mark(self) -> DecimalMark:
        figures = list(filter(None, map(numbers.figure, self._cells("number", "rate", "term"))))
        mark = self._source.decimal_mark or numbers.shown_mark(figures)
        if mark is None and (doubtful := next(filter(numbers.is_ambiguous, figures), None)):
            # Money has two decimals at most, so 250,000 and 250.000 are thousands.
            amounts = [
                numbers.figure(row.at(self._at.get("sum_assured", -1))) for row in self._rows
            ]
            money = next((each for each in amounts if each and numbers.is_ambiguous(each)), None)
            mark = numbers.mark_as_fraction(money or doubtful)
            mark = numbers.other_mark(mark) if money else mark
        self._findings.decimal_mark = mark
        return mark or "point"

    def _date_order(self) -> DateOrder:
        order, doubtful = dates.shown_order(self._cells("date"))
        if (order := self._source.date_order or order) or doubtful is None:
            return order or "day_first"
        place = self._grid.place(next(row.line for row in self._rows if doubtful in row.cells))
        if "." not in str(doubtful) and not _SPANISH.search(
            fold(" ".join(map(str, self._header.cells)))
        ):
            raise FileError(
                f"{place}: {quoted(doubtful)} may have the day or the month first, and no other "
                "date tells; set `date_order`"
            )
        self._findings.warn(
            "date_order_assumed",
            f"{place}: {quoted(doubtful)} was read with the day first; set `date_order` if not",
        )
        return "day_first"

    def read(self) -> PolicyList:
        columns: Tidy = {}
        faults: dict[int, tuple[str, str]] = {}
        for name in filter(self._at.__contains__, COLUMNS):
            cells = [row.at(self._at[name]) for row in self._rows]
            parse, values, errors = self._parser(name, cells), dict[Cell, Any](), {}
            for cell in dict.fromkeys(cells):
                try:
                    values[cell] = None if cell in numbers.BLANKS else parse(cell)
                except ValueError as error:
                    values[cell], errors[cell] = None, f"{quoted(cell)} {error}"
            columns[name] = [values[cell] for cell in cells]
            for position, cell in enumerate(cells) if errors else ():
                if cell in errors:
                    faults.setdefault(position, (name, errors[cell]))
        for position, name in enumerate(columns.pop("error_field", [])):
            if name:
                faults[position] = name, "is marked as bad"
        _mark_whole_life(columns)
        self._find_blanks(columns, faults)
        self._check_totals(columns)
        self._report(faults)
        tidy = {name: columns[name] for name in COLUMNS if name in columns}
        if faults:
            tidy["error_field"] = [faults.get(at, (None,))[0] for at in range(len(self._rows))]
        return PolicyList(tidy, {at: self._problem(at, *faults[at]) for at in sorted(faults)})

    def _problem(self, position: int, name: str, fault: str) -> str:
        return f"{self._grid.place(self._rows[position].line)}: {name} {fault}"

    def _find_blanks(self, columns: Tidy, faults: dict[int, tuple[str, str]]) -> None:
        ages = [name for name in ("birth_date", "issue_age") if name in columns]
        for position, row in enumerate(self._rows):
            if any(cell != "" for cell in row.cells[len(self._header.cells) :]):
                faults[position] = "row", "has more cells than the header"
            lacking = [n for n in _NEEDED if n in columns and columns[n][position] is None]
            if all(columns[name][position] is None for name in ages):
                lacking.insert(0, ages[0])
            # Without a product, only the term tells a cover for life from a forgotten cell.
            if "product" not in columns and "term_years" in columns:
                for_life = "whole_life" in columns and columns["whole_life"][position] == "true"
                if columns["term_years"][position] is None and not for_life:
                    lacking.append("term_years")
            if lacking:
                faults.setdefault(position, (lacking[0], "is blank"))

    def _check_totals(self, columns: Tidy) -> None:
        for name in {"sum_assured", "policy_count"} & set(columns) if self._totals else ():
            total = numbers.figure(self._totals[-1].at(self._at[name]))
            if total is None or (stated := total.under(self._mark)) is None:
                continue
            self._findings.checked_total_count += 1
            found = sum(filter(None, columns[name])) / self._scale(name)
            if abs(found - stated) > 0.005 * len(self._rows):
                self._findings.warn(
                    "total_differs",
                    f"{self._grid.place(self._totals[-1].line)}: the total of {name} is "
                    f"{stated:.15g}, and the rows add up to {found:.15g}",
                )

    def _report(self, faults: dict[int, tuple[str, str]]) -> None:
        used = self._at.values()
        unused = [
            as_text(c) for at, c in enumerate(self._header.cells) if c != "" and at not in used
        ]
        self._findings.ignored_columns |= dict.fromkeys(unused)
        if unused:
            names = ", ".join(map(quoted, unused[:12]))
            self._findings.warn("columns_left_out", f"these columns were not read: {names}")
        if faults:
            shown = "; ".join(self._problem(at, *faults[at]) for at in sorted(faults)[:5])
            self._findings.warn(
                "bad_rows", f"{len(faults)} of {len(self._rows)} policies are bad: {shown}"
            )

    def _scale(self, name: str) -> float:
        own = scale_in(self._header.cells[self._at[name]])
        if name == "sum_assured":
            return self._source.scale or own or self._scale_of_titles or 1
        return own or 1

    def _parser(self, name: str, cells: list[Cell]) -> Callable[[Cell], Any]:
        kind, scale = COLUMNS[name].kind, self._scale(name)
        if kind == "sex":
            m_means = (
                meaning_of_m(set(cells), self._header.cells[self._at[name]]) or self._source.sex
            )
            if m_means is None and "m" in map(fold, set(cells)):
                raise FileError('the sex "M" may mean male or mujer; set `sex` to what it means')
            return lambda cell: _among(sex_label(cell, m_means), ("male", "female"), "a sex")
        if kind == "date":
            # Two digits are a birth in the last hundred years, or an issue up to ten years ahead.
            latest = datetime.date.today().year + 10 * (name == "issue_date")
            return lambda cell: _date(cell, self._order, latest)
        if kind == "product":
            return lambda cell: _among(PRODUCTS.get(squeeze(cell)), PRODUCTS.values(), "a product")
        if kind == "word":
            return lambda cell: fold(cell).replace(" ", "_")
        if kind == "text":
            return as_text
        if kind == "term" or name in _SPANS:
            heading = self._header.cells[self._at[name]]
            return lambda cell: _years(cell, heading, kind, self._mark)
        return lambda cell: _number(cell, kind, self._mark, scale)


def _among(value: str | None, choices: Collection[str], what: str) -> str:
    if value is None or value not in choices:
        raise ValueError(f"is not {what}: {', '.join(dict.fromkeys(choices))}")
    return value


def _date(cell: Cell, order: DateOrder, latest_year: int) -> str:
    if (date := dates.read_date(cell, order, latest_year)) is None:
        raise ValueError("is not a date")
    return date.isoformat()


def _years(cell: Cell, heading: Cell, kind: str, mark: DecimalMark) -> float | str:
    """A span of time, in the unit that the cell names, or else the heading."""
    if kind == "term" and FOR_LIFE.fullmatch(fold(cell)):
        return LIFE
    if unit := re.search(rf"(?i) ?(a[ñn]os?|years?|yrs?|{MONTHS})$", as_text(cell)):
        cell, heading = as_text(cell)[: unit.start()], unit[1]
    return _number(cell, kind, mark, 1) / (
        12 if re.search(rf"\b({MONTHS})\b", fold(heading)) else 1
    )


def _number(cell: Cell, kind: str, mark: DecimalMark, scale: float) -> float:
    if kind == "frequency" and squeeze(cell) in FREQUENCIES:
        return float(FREQUENCIES[squeeze(cell)])
    found = numbers.figure(cell)
    if found is None or found.flag or (value := found.under(mark)) is None:
        raise ValueError("is not a number")
    if value < 0 and kind != "rate":
        raise ValueError("is negative")
    return value if found.share else numbers.scaled(value, scale)


def _mark_whole_life(columns: Tidy) -> None:
    if LIFE in columns.get("term_years", ()):
        columns["whole_life"] = [str(term == LIFE).lower() for term in columns["term_years"]]
    for name in {"term_years", "premium_years"} & set(columns):
        columns[name] = [None if term == LIFE else term for term in columns[name]]
