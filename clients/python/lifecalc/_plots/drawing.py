"""What the plots share: a grid of labelled panels, and lines by year."""

import math
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike, NDArray

_PANEL_INCHES = (5.0, 3.6)
_MOST_COLUMNS = 3


class Panels:
    """Hands out axes. The figure is made only when a plot has found that it has some to draw."""

    def __init__(self, figure: Figure | None) -> None:
        self._figure = figure
        self._axes: list[Axes] = []

    def one(self, title: str, x: str, y: str) -> Axes:
        return self.several([(title, x, y)])[0]

    def several(self, labels: list[tuple[str, str, str]]) -> list[Axes]:
        """Axes with the given title, x label and y label each."""
        rows = math.ceil(len(labels) / _MOST_COLUMNS)
        columns = math.ceil(len(labels) / rows)
        if self._figure is None:
            import matplotlib.pyplot as plt

            width, height = _PANEL_INCHES
            size = (max(columns * width, 6.4), max(rows * height, 4.2))
            self._figure = plt.figure(figsize=size, layout="constrained")
        for place, (title, x, y) in enumerate(labels, 1):
            axes = self._figure.add_subplot(rows, columns, place, title=title, xlabel=x, ylabel=y)
            axes.spines[["top", "right"]].set_visible(False)
            axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
            self._axes.append(axes)
        return self._axes

    def finish(self) -> Figure:
        assert self._figure is not None
        for axes in self._axes:
            if 1 < len(axes.get_legend_handles_labels()[1]) <= 12:
                axes.legend(frameon=False, fontsize="small")
        return self._figure


Plots = dict[str, Callable[[Any, Panels], None]]
"""How to draw each kind of record, by the name of its class."""


def curves(axes: Axes, x: ArrayLike, columns: dict[str, ArrayLike]) -> None:
    """A labelled line for each column of amounts."""
    for label, y in columns.items():
        axes.plot(x, y, label=label)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.12g}"))


def rates(axes: Axes, x: ArrayLike, y: ArrayLike, style: str = "-", **options: Any) -> Any:
    """A line on a logarithmic scale, on which a rate of 0 leaves a gap."""
    positive = np.where(np.asarray(y) > 0, y, np.nan)
    if np.isfinite(positive).any():
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_major_locator(_RateLocator())
    return axes.plot(x, positive, style, markersize=3, **options)[0]


class _RateLocator(LogLocator):
    """Powers of ten, unless the range is too short to hold two of them."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        if vmax < 10 * vmin:
            return MaxNLocator(6).tick_values(vmin, vmax)
        return LogLocator(subs=(1, 2, 5) if vmax < 100 * vmin else (1,)).tick_values(vmin, vmax)


def band(axes: Axes, line: Any, lower: Any, upper: Any) -> None:
    axes.fill_between(line.get_xdata(), lower, upper, color=line.get_color(), alpha=0.2, lw=0)


def colours_by_year(axes: Axes, years: ArrayLike) -> list[Any]:
    """A colour for each year, explained by a bar beside the axes if there are several."""
    values = np.asarray(years)
    if values.size < 2:
        return ["C0"]
    shades = ScalarMappable(Normalize(values.min(), values.max()), mpl.colormaps["viridis"])
    axes.figure.colorbar(shades, ax=axes, label="Year", ticks=MaxNLocator(6, integer=True))
    return list(shades.to_rgba(values))


def by_year(year: ArrayLike | None, age: ArrayLike) -> tuple[NDArray[Any], list[NDArray[Any]]]:
    """The distinct years, and for each its rows in order of age. No years count as one."""
    order = np.argsort(age, kind="stable")
    if year is None or not np.size(year):
        return np.zeros(1), [order]
    years = np.unique(year)
    return years, [order[np.asarray(year)[order] == one] for one in years]


def heat_map(axes: Axes, year: ArrayLike, age: ArrayLike, value: ArrayLike, label: str) -> None:
    """Blue below zero and red above; a missing cell stays blank."""
    years, column = np.unique(year, return_inverse=True)
    ages, row = np.unique(age, return_inverse=True)
    grid = np.full((ages.size, years.size), np.nan)
    grid[row, column] = value
    # A few wild cells would otherwise wash out the pattern in the rest.
    norm = CenteredNorm(halfrange=float(np.quantile(np.abs(value), 0.99)) or 1)
    mesh = axes.pcolormesh(years, ages, grid, cmap="RdBu_r", norm=norm, shading="nearest")
    axes.figure.colorbar(mesh, ax=axes, label=label, extend="both")
