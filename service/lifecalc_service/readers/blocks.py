"""Finding the tables of a grid: titles, then a header, then rows of data, perhaps many times."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from lifecalc_service.readers.grids import Grid, Row
from lifecalc_service.readers.labels import age_label, is_total, sex_word, year_label
from lifecalc_service.readers.numbers import BLANKS, figure, is_number, whole
from lifecalc_service.readers.source import Findings
from lifecalc_service.readers.text import Cell, as_text
from lifecalc_service.readers.titles import Titles, line_of, read_footer, read_titles
from lifecalc_service.readers.vocabulary import key_role, value_label

_MOST_HEADER_ROWS = 5
_MOST_TITLE_ROWS = 200


@dataclass
class Block:
    """Rows of data that share a header and titles."""

    grid: Grid
    titles: Titles
    header: list[Row]
    rows: list[Row] = field(default_factory=list)


def find_blocks(grid: Grid, findings: Findings) -> list[Block]:
    grid = _unpack_keys(grid)
    blocks: list[Block] = []
    titles = read_titles(Titles(), [grid.name])
    of_sheet = titles.measure
    waiting: list[Row] = []
    for row in _with_subtotals_apart(grid):
        if not _is_data(row, blocks[-1] if blocks else None, waiting):
            if blocks and sum(map(is_number, row.cells)) > 1 and not _is_header(row):
                message = f"{grid.place(row.line)} has numbers, but was read as a note"
                findings.warn("row_left_out", message)
            waiting = [*waiting[-_MOST_TITLE_ROWS:], row]
            continue
        if waiting or not blocks:
            header, lines = _split_header(waiting)
            if not header and not blocks and waiting and _is_lone_heading(waiting[-1], row):
                header, lines = waiting[-1:], lines[:-1]
            elif header and blocks and _is_section(header, row):
                header, lines = [], [line_of(each) for each in waiting]
            elif header and (corner := _corner(header, row)):
                header = [*header[:-1], Row(header[-1].line, ("", *header[-1].cells[1:]))]
                lines.append(corner)
            if not header and not blocks and not _starts_with_age(row, grid):
                waiting.append(row)
                continue
            titles = read_titles(titles, lines)
            if not blocks and of_sheet:
                # Sheets often share one title, so a sheet's name says more about its measure.
                titles = replace(titles, measure=of_sheet)
            header = header or (blocks[-1].header if blocks else [])
            if not blocks or (titles, header) != (blocks[-1].titles, blocks[-1].header):
                blocks.append(Block(grid, titles, header))
            waiting = []
        blocks[-1].rows.append(row)
    footer = [line_of(row) for row in waiting]
    for block in blocks:
        block.titles = read_footer(block.titles, footer)
    return blocks


def _unpack_keys(grid: Grid) -> Grid:
    """Eurostat packs its keys into one column, headed "freq,unit,sex,age,geo\\TIME_PERIOD"."""
    for start, row in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        for column, cell in enumerate(row.cells):
            names = as_text(cell).split(",")
            if "\\" in names[-1] and sum(key_role(name) is not None for name in names) > 1:
                rows = [_unpacked(each, column, len(names)) for each in grid.rows[start:]]
                return replace(grid, rows=grid.rows[:start] + rows)
    return grid


def _unpacked(row: Row, column: int, count: int) -> Row:
    keys = [key.strip() for key in as_text(row.at(column)).split(",")]
    if len(keys) != count:
        return row
    return Row(row.line, (*row.cells[:column], *keys, *row.cells[column + 1 :]))


def _is_data(row: Row, block: Block | None, waiting: list[Row]) -> bool:
    cells = row.filled
    if len(cells) == 1:
        # An age whose cells are all blank.
        age = age_label(cells[0])
        started = block is not None or any(map(_is_header, waiting[-_MOST_HEADER_ROWS:]))
        return started and age is not None and age.kind != "total"
    if all(cell in BLANKS for cell in cells) or (
        block is not None and any(row.cells == above.cells for above in block.header)
    ):
        return False
    if block is not None and not waiting and not _may_open_block(cells[0]):
        return _has_figures(cells) or _has_age(cells)
    if _names_keys(cells) or _is_axis(row, after_header=bool(block or _split_header(waiting)[0])):
        return False
    if any(map(is_number, cells)):
        remark = as_text(cells[0]).startswith(("#", "(")) and figure(cells[0]) is None
        return not remark and not _is_note(cells)
    return not _is_header(row) and _has_age(cells) if figure(cells[-1]) is None else True


def _may_open_block(first: Cell) -> bool:
    """Whether a row straight after data deserves a closer look, which is slow."""
    if isinstance(first, float) or first.isdigit():
        return year_label(first) is not None
    return bool(key_role(first) or sex_word(first) or is_total(first) or ":" in first)


def _has_figures(cells: list[Cell]) -> bool:
    return any(figure(cell) is not None for cell in reversed(cells)) and not _is_note(cells)


def _has_age(cells: list[Cell]) -> bool:
    return any((age := age_label(cell)) and age.known for cell in cells)


def _is_note(cells: list[Cell]) -> bool:
    """A remark that a separator has split, or a footnote after its number."""
    wordy = [c for c in cells if isinstance(c, str) and not (figure(c) or age_label(c))]
    if len(cells) == 2 and len(wordy) == 1 and wordy[0] == cells[1]:
        return len(wordy[0].split()) > 2
    first = wordy[0] if wordy and wordy[0] == cells[0] else ""
    return ": " in f"{first} " or len(first.split()) > 12


def _names_keys(cells: list[Cell]) -> bool:
    roles = [role[0] for cell in cells if not is_number(cell) and (role := key_role(cell))]
    if not roles:
        return False
    # Beside other numbers, "x" is a suppressed cell, and "Region" or "Año" is a value.
    return all(value_label(cell) for cell in cells if is_number(cell)) and (
        key_role(cells[0]) is not None or not any(map(is_number, cells)) or "age" in roles
    ) and not (figure(cells[-1]) and key_role(cells[-1]) and is_number(cells[0]))  # fmt: skip


def _is_axis(row: Row, *, after_header: bool) -> bool:
    """Whether the row is years or ages running across, after a corner of text."""
    cells = row.filled
    # Most rows that start with a year go on to an age, so their figures need no look.
    if year_label(cells[0]) and any(not (x := value_label(c)) or x.age for c in cells[1:]):
        return False
    corner = list(itertools.takewhile(lambda cell: not value_label(cell), cells))
    labels = [value_label(cell) for cell in cells[len(corner) :]]
    if after_header and sex_word(cells[0]):
        labels = labels[1:]
    if not labels or None in labels:
        return False
    years = [label.year.year for label in labels if label and label.year]
    ages = [label.age for label in labels if label and label.age]
    if years and ages:
        return False
    if years:
        regular = len(years) > 2 and len({b - a for a, b in itertools.pairwise(years)}) == 1
        return not after_header or regular or (row.cells[0] == "" and len(years) == len(cells) > 1)
    worded = sum(age.kind != "bare" for age in ages)
    pairs = list(itertools.pairwise(age for age in ages if age.known or age.kind == "bare"))
    steps = {later.start - age.start for age, later in pairs}
    run = len(pairs) > 1 and sum(later.start <= age.start for age, later in pairs) * 4 <= len(pairs)
    run = run and {step for step in steps if step > 0} <= {1, 4, 5, 10}
    if worded > 1 or (run and worded and ages[0].kind == "bare"):
        return True
    return run and (not after_header or (row.cells[0] == "" and len(pairs) > 5))


def _is_header(row: Row) -> bool:
    cells = row.filled
    if len(cells) < 2 or _is_note(cells):
        return False
    known = sum(bool(key_role(cell) or value_label(cell)) for cell in cells)
    if any(map(is_number, cells)):
        return _names_keys(cells) or _is_axis(row, after_header=False)
    return any(map(key_role, cells)) or (2 * known >= len(cells) and known > 1)


def _split_header(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """The rows of the header among those above the data, and the others as lines of text."""
    near = range(max(len(rows) - 3 * _MOST_HEADER_ROWS, 0), len(rows))
    found = [index for index in near if _is_header(rows[index])]
    if not found:
        return [], [line_of(row) for row in rows]
    first = found[-1]
    while first and found[-1] - first < _MOST_HEADER_ROWS and _continues(*rows[first - 1 :][:2]):
        first -= 1
    header = [row for row in rows[first : found[-1] + 1] if len(row.filled) > 1]
    header += filter(_adds_to_header, rows[found[-1] + 1 :])
    keyed = [row for row in header[:-1] if _is_filter(row)]
    lines = [row for row in rows if row not in header or row in keyed or not _is_header(row)]
    return [row for row in header if row not in keyed], [line_of(row) for row in lines]


def _is_section(header: list[Row], first: Row) -> bool:
    """Whether a supposed header is only a heading such as "Hombres, 2019"."""
    short = len(header) == 1 and len(header[0].filled) < len(first.filled)
    return short and _reads_as_title(header[0])


def _corner(header: list[Row], first: Row) -> str:
    """A sex or a measure that stands over the ages, and so is said of the whole table."""
    corner = header[-1].cells[0]
    label, keyed = value_label(corner), any(key_role(c) for row in header for c in row.cells)
    over_ages = not keyed and len(header[-1].filled) >= len(first.filled)
    return as_text(corner) if label and label.names_values and over_ages else ""


def _with_subtotals_apart(grid: Grid) -> Iterator[Row]:
    """Under the ages, "Hombres, 12, 15" is a heading and then the total of its section."""
    ages_first = False
    for row in grid.rows:
        first = row.cells[0]
        if isinstance(first, str) and (role := key_role(first)):
            ages_first = role[0] == "age"
        subtotal = ages_first and sex_word(first) and any(map(is_number, row.cells))
        if subtotal and not _is_axis(row, after_header=True):
            yield Row(row.line, (first,))
            row = Row(row.line, ("Total", *row.cells[1:]))
        yield row


def _is_lone_heading(above: Row, first: Row) -> bool:
    """Whether a row of one label stands over the only column of values."""
    return len(above.filled) == 1 and value_label(above.at(len(first.cells) - 1)) is not None


def _adds_to_header(row: Row) -> bool:
    """Whether a row below the header may hold units or areas, and is no heading of a section."""
    cells = [cell for cell in row.filled if cell not in BLANKS]
    return len(cells) > 1 and not (sex_word(cells[0]) or year_label(cells[0]) or _is_note(cells))


def _continues(upper: Row, lower: Row) -> bool:
    if len(upper.filled) < 2 or _is_note(upper.filled):
        return False
    corner = lower.cells[0] == "" or key_role(lower.cells[0])
    if corner and _reads_as_title(upper):
        return False
    return _is_header(upper) or (upper.cells[0] == "" and lower.line - upper.line == 1)


def _reads_as_title(row: Row) -> bool:
    """Whether the cells may be one line of text that its commas have split."""
    cells = row.filled
    return list(row.cells[: len(cells)]) == cells and not any(map(key_role, cells))


def _is_filter(row: Row) -> bool:
    """A line such as "Sexo, Hombres" above the header."""
    cells = row.filled
    role = key_role(cells[0])
    return len(cells) == 2 and role is not None and role[0] != "age" and not key_role(cells[1])


def _starts_with_age(row: Row, grid: Grid) -> bool:
    """Whether this row opens a table of two columns that has no header."""
    cells = row.filled
    if len(cells) != 2 or age_label(cells[0]) is None or figure(cells[1]) is None:
        return False
    return sum(whole(each.filled[0]) is not None for each in grid.rows[:50]) > 1 or _has_age(cells)
