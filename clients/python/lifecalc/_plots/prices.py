"""Policy values, cash flows and risk."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lifecalc._plots.drawing import Panels, Plots, curves

_SCHEDULE = ("Expected payments", "Years from issue", "Amount")


def _quote(reply: Any, panels: Panels) -> None:
    labels = [("Policy values", "Years from issue", "Amount")] * bool(reply.net_policy_values.size)
    labels += [_SCHEDULE] * bool(reply.cash_flows)
    if not labels:
        raise TypeError('to plot a quote, ask for the measure "policy_values" or "cash_flows"')
    grid = panels.several(labels)
    if years := reply.net_policy_values.size:
        values = {"Net": reply.net_policy_values, "Gross": reply.gross_policy_values}
        curves(grid[0], np.arange(years), values)
        # Without expenses the two coincide.
        grid[0].lines[-1].set_linestyle("--")
    if reply.cash_flows:
        _payments(grid[-1], reply.cash_flows)


def _payments(axes: Axes, schedule: Any) -> None:
    for kind in dict.fromkeys(schedule.kind):
        rows = np.asarray(schedule.kind) == kind
        curves(axes, schedule.time[rows], {kind.capitalize(): schedule.expected[rows]})
        # Payments fall on dates, and nothing is paid between them.
        axes.lines[-1].set(linestyle="", marker=".")


def _run_off(flows: Any, panels: Panels) -> None:
    columns = {"Premiums": flows.premiums, "Benefits": flows.benefits, "Expenses": flows.expenses}
    axes = panels.one("Expected payments", "Year from the valuation", "Amount")
    curves(axes, flows.projection_year, columns)


def _risk(reply: Any, panels: Panels) -> None:
    axes, quantiles = panels.one("Longevity risk", "Share of paths below", "Value"), reply.quantiles
    axes.locator_params("x", integer=False)
    curves(axes, quantiles.probability, {"Quantiles": quantiles.value})
    axes.axhline(reply.central_value, color="C1", linestyle="--", label="Central forecast")
    axes.plot(reply.level, reply.value_at_risk, "o", color="C3", label="Value at risk")


PLOTS: Plots = {
    "AssessLongevityRiskResponse": _risk,
    "QuoteResponse": _quote,
    "CashFlowSchedule": lambda schedule, panels: _payments(panels.one(*_SCHEDULE), schedule),
    "PortfolioCashFlows": _run_off,
}
