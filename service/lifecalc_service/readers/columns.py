"""What each column of a block holds: a key, values under a label, or nothing of use."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lifecalc_service.readers.blocks import Block
from lifecalc_service.readers.grids import Row
from lifecalc_service.readers.labels import (
    ALL_AGES,
    TOTAL,
    UNKNOWN_AGE,
    Age,
    Year,
    age_label,
    is_total,
    is_unknown,
    meaning_of_m,
    sex_label,
    sex_word,
    year_label,
)
from lifecalc_service.readers.numbers import figure, is_number
from lifecalc_service.readers.shapes import check_same_ages, check_width
from lifecalc_service.readers.source import FileError, TooLargeError, quoted
from lifecalc_service.readers.symbols import symbol_meanings
from lifecalc_service.readers.text import Cell, as_text, fold, squeeze
from lifecalc_service.readers.vocabulary import (
    COUNTS,
    PER_CENT,
    Label,
    key_role,
    scale_in,
    value_label,
)

_ACROSS = ("sex", "age", "year")
_MOST_COLUMNS = 5000
_ROWS_SAMPLED = 2000


@dataclass
class ValueColumn:
    index: int
    heading: str
    measure: str | None = None
    symbol: str | None = None
    area: str | None = None
    year: Year | str | None = None
    sex: str | None = None
    age: Age | None = None
    scale: float | None = None
    leftover: str = ""
    """Words above the column that were not understood."""


@dataclass
class Columns:
    keys: dict[str, int] = field(default_factory=dict)
    values: list[ValueColumn] = field(default_factory=list)
    headings: dict[int, str] = field(default_factory=dict)
    ignored: list[int] = field(default_factory=list)

    def is_register(self, measure: str | None = None) -> bool:
        """Whether the headings, or the caller's measure, show a row for each death."""
        years = [
            self.headings[self.keys[key]] for key in ("year", "registered") if key in self.keys
        ]
        coded = any(re.search("(ocurr?|fall|regis|insc)$", squeeze(year)) for year in years)
        return "age_unit" in self.keys or coded or measure is not None


def read_columns(block: Block) -> Columns:
    width = max(len(row.cells) for row in [*block.header, *block.rows])
    if width > _MOST_COLUMNS:
        raise TooLargeError(f"a table passes the limit of {_MOST_COLUMNS:,} columns")
    columns = Columns()
    for index in range(width):
        above = [as_text(row.at(index)) for row in block.header if row.at(index) != ""]
        named = [cell for cell in above if key_role(cell) or _says_much(value_label(cell))]
        columns.headings[index] = (named or above or [""])[-1]
    sample = {
        index: [cell for row in block.rows[:_ROWS_SAMPLED] if (cell := row.at(index)) != ""]
        for index in range(width)
    }
    _named_keys(block, columns)
    taken = {*columns.keys.values(), *columns.ignored}
    free = [index for index in range(width) if index not in taken]
    check_width(block, [index for index in free if sample[index]])
    free = [index for index in free if sample[index] or columns.headings[index]]
    if _areas_across(block, columns, free):
        names = columns.headings
        columns.values = [ValueColumn(i, names[i], area=names[i]) for i in free if names[i]]
    else:
        _values(block, columns, _unnamed_keys(block, columns, free, sample), sample)
    used = {*columns.keys.values(), *(column.index for column in columns.values)}
    columns.ignored = [i for i in range(width) if i not in used and columns.headings[i]]
    return columns


def _areas_across(block: Block, columns: Columns, free: list[int]) -> bool:
    """Whether the columns are codes of countries, of which NO, AT and MX look like other words."""
    if len(block.header) != 1 or "area" in columns.keys or "age" not in columns.keys:
        return False
    if any(re.search(r"(?i)\\geo$", heading) for heading in columns.headings.values()):
        return True
    codes = [columns.headings[index] for index in free]
    if len(codes) < 2 or not all(re.fullmatch("[A-Z]{2}", code) for code in codes):
        return False
    return 2 * sum(_says_much(value_label(code)) for code in codes) < len(codes)


def _named_keys(block: Block, columns: Columns) -> None:
    ranks: dict[str, int] = {}
    for index in columns.headings:
        cells = [row.at(index) for row in block.header]
        roles = list(filter(None, map(key_role, cells)))
        if not roles or _heads_values(block, index, roles[-1][0]):
            continue
        role, rank = next((each for each in roles if each[0] == "age"), roles[-1])
        if role == "age" and ranks.get(role) == rank:
            check_same_ages(block, columns.keys[role], index)
        if role == "other" or ranks.get(role, rank + 1) <= rank:
            columns.ignored.append(index)
            continue
        if role in ranks:
            columns.ignored.append(columns.keys[role])
        columns.keys[role], ranks[role] = index, rank
    if "age_start" in columns.keys and ("age_width" in columns.keys or "age" not in columns.keys):
        columns.ignored += [columns.keys["age"]] if "age" in columns.keys else []
        columns.keys["age"] = columns.keys.pop("age_start")


def _heads_values(block: Block, index: int, role: str) -> bool:
    """Whether the name of a key stands above that key's labels, as "Year" does above 2019."""
    lowest = [cell for row in block.header if (cell := row.at(index)) != ""][-1]
    if key_role(lowest):
        return False
    if label := value_label(lowest):
        return _says_much(label)
    return role == "area" and all(figure(row.at(index)) for row in block.rows[:_ROWS_SAMPLED])


def _unnamed_keys(
    block: Block, columns: Columns, free: list[int], sample: dict[int, list[Cell]]
) -> list[int]:
    """Keys named after "Por:", or known by their cells. Returns the columns still free."""
    labelled = [index for index in free if _label_above(block, index)]
    stub = [index for index in free if index < min(labelled, default=max(free, default=0))]
    unnamed = [index for index in free if not columns.headings[index]]
    mirrored = bool(labelled) and min(unnamed, default=0) > max(labelled)
    if len(unnamed) == len(block.titles.row_keys):
        for index, name in zip(
            sorted(unnamed, reverse=mirrored), block.titles.row_keys, strict=True
        ):
            columns.headings[index] = name
            if role := key_role(name):
                columns.keys.setdefault(role[0], index)
    stub += unnamed * mirrored
    ages_across = any((label := _label_above(block, i)) and label.age for i in labelled)
    for index in free:
        if index in columns.keys.values() or index in labelled:
            continue
        cells = {cell for cell in sample[index] if not is_total(cell) and not is_unknown(cell)}
        heading = fold(columns.headings[index])

        def all_are(test: Callable[[Cell], object], cells: set[Cell] = cells) -> bool:
            return bool(cells) and all(map(test, cells))

        if all_are(sex_word):
            columns.keys.setdefault("sex", index)
        elif index in stub and all_are(year_label):
            if not re.search("birth|cohort|nac|generac", heading):
                columns.keys.setdefault("year", index)
        elif not ages_across and all_are(age_label):
            worded = not all_are(is_number) or re.search(r"\b(age|edad)", heading)
            if worded or (index in stub and not heading):
                columns.keys.setdefault("age", index)
        elif index in stub and all_are(lambda cell: (x := value_label(cell)) and x.names_values):
            columns.keys.setdefault("measure", index)
        elif (
            index in stub
            and index in unnamed
            and re.match("$|ent|municipio", heading)
            and all_are(_is_name)
        ):
            columns.keys.setdefault("area", index)
    return [index for index in free if index not in columns.keys.values()]


def _is_name(cell: Cell) -> bool:
    return figure(cell) is None


def _says_much(label: Label | None) -> bool:
    """Whether a label is more than a unit, or a word such as "value"."""
    return label is not None and label != Label(scale=label.scale)


def _label_above(block: Block, index: int) -> Label | None:
    labels = [label for row in reversed(block.header) if (label := value_label(row.at(index)))]
    return next(filter(_says_much, labels), labels[0] if labels else None)


def _values(block: Block, columns: Columns, free: list[int], sample: dict[int, list[Cell]]) -> None:
    found = {index: ValueColumn(index, columns.headings[index]) for index in free}
    for row in block.header:
        if any("[x]" in as_text(cell) for cell in row.cells):
            raise FileError(
                f"{block.grid.place(row.line)}: give select rates as XTbML, or in the columns "
                "part, issue_age, policy_year, age and qx"
            )
        above = row.cells if row is block.header[-1] else _spanned(row, len(columns.headings))
        cells = {index: Row(row.line, above).at(index) for index in free}
        _apply_row(cells, found, block)

    def numeric(index: int) -> bool:
        return 2 * sum(figure(cell) is not None for cell in sample[index]) >= len(sample[index])

    plain = [index for index in free if not _is_share(found[index], block.titles.measure)]
    counts = [index for index in plain if sample[index] and numeric(index)]
    if any(block.titles.measure or _label_above(block, index) for index in counts):
        free = plain
    labels = {index: _label_above(block, index) for index in free}
    definite = [
        i for i, label in labels.items() if label and label != Label() and not label.summary
    ]
    generic = [index for index, label in labels.items() if label == Label() and numeric(index)]
    summaries = [index for index, label in labels.items() if label and label.summary]
    if definite:
        if widths := [index for index in generic if squeeze(columns.headings[index]) == "n"]:
            columns.keys.setdefault("age_width", widths[0])
        chosen = [index for index in sorted(definite + summaries) if _is_own(block, index)]
    elif generic:
        chosen = generic
    else:
        chosen = [index for index in free if sample[index] and numeric(index)]
        if columns.is_register():
            chosen = summaries
    if "age" not in columns.keys and any(found[index].age for index in chosen):
        chosen = [index for index in chosen if found[index].age]
    columns.values = _resolve_symbols([found[index] for index in chosen])
    if len(named := {column.measure for column in columns.values} - {None}) == 1:
        # As in "Población total, Hombres, Mujeres".
        for column in columns.values:
            column.measure = column.measure or (next(iter(named)) if column.sex else None)
    _name_areas(columns.values)
    if columns.values and "area" not in columns.keys:
        _area_by_need(block, columns, [i for i in free if i not in chosen and not numeric(i)])


def _is_share(column: ValueColumn, titled: str | None) -> bool:
    """A percentage or an unnamed rate, as stands beside a count."""
    if column.symbol or not {column.measure, titled} <= {None, *COUNTS}:
        return False
    return (column.scale or 1) < 1 if titled else column.scale == PER_CENT


def _is_own(block: Block, index: int) -> bool:
    """Whether the column's lowest heading is understood, or is only a unit below one that is."""
    cells = [cell for row in block.header if (cell := row.at(index)) != ""]
    top = value_label(cells[0])
    spanning = top is not None and not top.measure and not top.symbol and len(cells) > 1
    return bool(value_label(cells[-1])) or not spanning or len(block.header[-1].filled) < 3


def _spanned(row: Row, width: int) -> list[Cell]:
    """A heading in an upper row stands over the blanks to its right; a key's name says nothing."""
    cells: list[Cell] = []
    last: Cell = ""
    for cell in map(row.at, range(width)):
        last = last if cell == "" else "" if key_role(cell) else cell
        cells.append(last)
    return cells


def _apply_row(cells: dict[int, Cell], found: dict[int, ValueColumn], block: Block) -> None:
    labels = {index: value_label(cell) for index, cell in cells.items()}
    letters = [label.sex for label in labels.values() if label and label.sex]
    kinds = Counter(
        kind for label in labels.values() for kind in _ACROSS if getattr(label, kind, None)
    )
    unknown = sum(label is None and cells[index] != "" for index, label in labels.items())
    across = max(kinds, key=kinds.__getitem__, default="area" if unknown > 1 else "sex")
    for index, label in labels.items():
        column = found[index]
        if label is None:
            column.leftover = column.leftover or as_text(cells[index])
            column.scale = column.scale or (scale_in(cells[index]) if column.measure else None)
            continue
        if label.summary and across == "age":
            label = Label(age=ALL_AGES if label.summary == TOTAL else UNKNOWN_AGE)
        elif label.summary == TOTAL and across == "sex" and not kinds and block.titles.sex:
            continue  # A lone total is of the sex that the title names.
        elif label.summary:
            setattr(column, across, label.summary)
        elif label.sex and len(label.sex) == 1:
            label = replace(label, sex=sex_label(label.sex, meaning_of_m(letters, "")))
            if label.sex is None:
                raise FileError(f"the heading {quoted(cells[index])} may mean male or mujer")
        for name in ("measure", "symbol", "sex", "year", "age", "scale"):
            if (value := getattr(label, name)) is not None:
                setattr(column, name, value)


def _resolve_symbols(values: list[ValueColumn]) -> list[ValueColumn]:
    """Give each actuarial symbol its measure, and drop those that have none."""
    tables = defaultdict(list)
    for column in values:
        if column.symbol:
            tables[column.sex, column.year, column.leftover].append(column)
    for table in tables.values():
        letters = [str(column.symbol) for column in table]
        for column, measure in zip(table, symbol_meanings(letters), strict=True):
            column.measure = measure
    if {"lx", "person_years_above"} & {column.measure for column in values}:
        for column in values:
            if squeeze(column.heading) == "personyears":
                column.measure = "person_years"
    return [column for column in values if column.measure or not column.symbol]


def _name_areas(values: list[ValueColumn]) -> None:
    """Where columns differ only in words that were not understood, those words are areas."""
    labels = [(each.measure, each.area, each.year, each.sex, each.age) for each in values]
    if len(set(labels)) < len(labels):
        for column in values:
            column.area = column.area or column.leftover or None


def _area_by_need(block: Block, columns: Columns, texts: list[int]) -> None:
    """A column of text is the area if the rows cannot be told apart without it."""
    keys = list(columns.keys.values())

    def distinct(indexes: list[int]) -> bool:
        seen = {tuple(row.at(index) for index in indexes) for row in block.rows}
        return len(seen) == len(block.rows)

    if texts and not distinct(keys):
        for index in texts:
            if not any(is_total(row.at(index)) for row in block.rows) and distinct([*keys, index]):
                columns.keys["area"] = index
                return
