"""Blocks whose rows do not fit their header, and so would be misread."""

from lifecalc_service.readers.blocks import Block
from lifecalc_service.readers.source import FileError, quoted


def check_width(block: Block, filled: list[int]) -> None:
    """Cells to the right of the header come of a separator inside a number, as in 1,572."""
    if not block.header or block.grid.name:
        return
    width = max(len(row.cells) for row in block.header)
    if any(index >= width for index in filled):
        row = next(row for row in block.rows if any(cell != "" for cell in row.cells[width:]))
        raise FileError(
            f"{block.grid.place(row.line)} has more cells than the {width} of the header; a number "
            "that holds the separator needs quotation marks"
        )


def check_same_ages(block: Block, first: int, second: int) -> None:
    for row in block.rows:
        if row.at(second) not in ("", row.at(first)):
            raise FileError(
                f"{block.grid.place(row.line)} has two ages, {quoted(row.at(first))} and "
                f"{quoted(row.at(second))}; put tables of different ages below one another"
            )
