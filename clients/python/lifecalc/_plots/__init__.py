"""Results as matplotlib figures."""

from collections.abc import Iterator

import matplotlib as mpl
from matplotlib.figure import Figure

from lifecalc._plots import census, models, prices, tables
from lifecalc._plots.drawing import Panels
from lifecalc._record import Record

_PLOTS = census.PLOTS | models.PLOTS | prices.PLOTS | tables.PLOTS


def plot(record: Record, figure: Figure | None) -> Figure:
    """The record's own plot, or else that of its first part that has one."""
    subject = next((part for part in _parts(record) if type(part).__name__ in _PLOTS), None)
    if subject is None:
        raise TypeError(f"this {type(record).__name__} holds no one thing to plot")
    panels = Panels(figure)
    # A name such as "US$ and C$" is not a formula.
    with mpl.rc_context({"text.parse_math": False}):
        _PLOTS[type(subject).__name__](subject, panels)
        return panels.finish()


def _parts(record: Record) -> Iterator[Record]:
    """The record and all within it; of a list, only an item that has no rival."""
    yield record
    for value in vars(record).values():
        part = value[0] if isinstance(value, list) and len(value) == 1 else value
        if isinstance(part, Record):
            yield from _parts(part)
