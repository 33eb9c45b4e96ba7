"""Results as matplotlib figures."""

import matplotlib as mpl
from matplotlib.figure import Figure

from lifecalc._plots import census, models, prices, tables
from lifecalc._plots.drawing import Panels
from lifecalc._record import Record

_PLOTS = census.PLOTS | models.PLOTS | prices.PLOTS | tables.PLOTS


def plot(record: Record, figure: Figure | None) -> Figure:
    """The record's own plot, or else that of its first part that has one."""
    parts = [record, *vars(record).values()]
    subject = next((part for part in parts if type(part).__name__ in _PLOTS), None)
    if subject is None:
        raise TypeError(f"this {type(record).__name__} holds nothing to plot")
    panels = Panels(figure)
    # A name such as "US$ and C$" is not a formula.
    with mpl.rc_context({"text.parse_math": False}):
        _PLOTS[type(subject).__name__](subject, panels)
    return panels.finish()
