"""Population pyramids."""

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter

from lifecalc._plots.drawing import Panels, Plots


def _pyramid(pyramid: Any, panels: Panels, label: str = "Persons") -> None:
    axes = panels.one("" if pyramid.year is None else str(pyramid.year), label, "Age")
    # An open group is drawn as wide as the one before it.
    width = np.where(pyramid.age_width > 0, pyramid.age_width, np.roll(pyramid.age_width, 1))
    sides = {"Male": -pyramid.male, "Female": pyramid.female}
    counted = {sex: counts for sex, counts in sides.items() if counts.size}
    for sex, counts in (counted or {"Both sexes": pyramid.total}).items():
        axes.barh(pyramid.age, counts, np.maximum(width, 1), align="edge", label=sex)
    axes.locator_params("x", nbins=5)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda count, _: f"{abs(count):,.0f}"))


def _assessment(reply: Any, panels: Panels) -> None:
    _pyramid(reply.pyramids[-1], panels, reply.measure.replace("_", " ").capitalize())


PLOTS: Plots = {"Pyramid": _pyramid, "AssessCensusResponse": _assessment}
