"""Finding the tables of a grid: titles, then a header, then rows of data, perhaps many times."""

import itertools
from dataclasses import dataclass, field, replace

from lifecalc_service.readers.grids import Grid, Row
from lifecalc_service.readers.labels import age_label, is_total, sex_word, year_label
from lifecalc_service.readers.numbers import figure, is_number, whole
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


def find_blocks(grid: Grid) -> list[Block]:
    grid = _unpack_keys(grid)
    blocks: list[Block] = []
    titles = read_titles(Titles(), [grid.name])
    of_sheet = titles.measure
    waiting: list[Row] = []
    for row in grid.rows:
        if not _is_data(row, blocks[-1] if blocks else None, waiting):
            waiting = [*waiting[-_MOST_TITLE_ROWS:], row]
            continue
        if waiting or not blocks:
            header, lines = _split_header(waiting)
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
    if block is not None and not waiting and not _may_open_block(cells[0]):
        return _has_figures(cells) or _has_age(cells)
    if _names_keys(cells) or _is_axis(row, after_header=bool(block or _split_header(waiting)[0])):
        return False
    if any(map(is_number, cells)):
        return not as_text(cells[0]).startswith(("#", "(")) and not _is_note(cells)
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
    wordy = [cell for cell in cells if isinstance(cell, str) and not age_label(cell)]
    if len(cells) == 2 and len(wordy) == 1 and wordy[0] == cells[1]:
        return len(wordy[0].split()) > 2
    return bool(wordy) and wordy[0] == cells[0] and (":" in wordy[0] or len(wordy[0].split()) > 12)


def _names_keys(cells: list[Cell]) -> bool:
    roles = [role[0] for cell in cells if isinstance(cell, str) and (role := key_role(cell))]
    if not roles:
        return False
    # Beside other numbers, "x" is a suppressed cell, and "Region" or "Año" is a value.
    return all(value_label(cell) for cell in cells if is_number(cell)) and (
        key_role(cells[0]) is not None or not any(map(is_number, cells)) or "age" in roles
    ) and not (figure(cells[-1]) and key_role(cells[-1]) and is_number(cells[0]))  # fmt: skip


def _is_axis(row: Row, *, after_header: bool) -> bool:
    """Whether the row is years or ages running across, after a corner of text."""
    cells = row.filled
    corner = list(itertools.takewhile(lambda cell: not value_label(cell), cells))
    labels = [value_label(cell) for cell in cells[len(corner) :]]
    if after_header and sex_word(cells[0]):
        labels = labels[1:]
    if not labels or None in labels:
        return False
    years = [label.year.year for label in labels if label and label.year]
    ages = [label.age for label in labels if label and label.age]
    if years and not ages:
        regular = len(years) > 2 and len({b - a for a, b in itertools.pairwise(years)}) == 1
        return not after_header or regular or (row.cells[0] == "" and len(years) == len(cells) > 1)
    if len(ages) > 1 and all(age.kind != "bare" for age in ages):
        return True
    steps = {later.start - age.start for age, later in itertools.pairwise(ages)}
    return not after_header and not years and len(ages) > 2 and steps <= {1, 4, 5, 10}


def _is_header(row: Row) -> bool:
    cells = row.filled
    if len(cells) < 2 or _is_note(cells):
        return False
    known = sum(bool(key_role(cell) or value_label(cell)) for cell in cells)
    if any(map(is_number, cells)):
        return _names_keys(cells) or _is_axis(row, after_header=False)
    return any(map(key_role, cells)) or 2 * known >= len(cells)


def _split_header(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """The rows of the header among those above the data, and the others as lines of text."""
    near = range(max(len(rows) - 3 * _MOST_HEADER_ROWS, 0), len(rows))
    found = [index for index in near if _is_header(rows[index])]
    if not found and rows and rows[-1].cells[0] == "" and value_label(rows[-1].filled[0]):
        return rows[-1:], [line_of(row) for row in rows[:-1]]
    if not found:
        return [], [line_of(row) for row in rows]
    first = found[-1]
    while first and found[-1] - first < _MOST_HEADER_ROWS and _continues(*rows[first - 1 :][:2]):
        first -= 1
    header = [row for row in rows[first:] if len(row.filled) > 1]
    keyed = [row for row in header[:-1] if _is_filter(row)]
    lines = [row for row in rows if row not in header or row in keyed or not _is_header(row)]
    return [row for row in header if row not in keyed], [line_of(row) for row in lines]


def _continues(upper: Row, lower: Row) -> bool:
    if len(upper.filled) < 2 or _is_note(upper.filled):
        return False
    return _is_header(upper) or (upper.cells[0] == "" and lower.line - upper.line == 1)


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
