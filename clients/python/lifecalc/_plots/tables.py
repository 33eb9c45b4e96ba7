"""Rates, life tables and graduations."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lifecalc._plots.drawing import Panels, Plots, band, by_year, colours_by_year, curves, rates

_MX = "Central rate m"
_QX = "Probability of death q"


def _rates_by_year(axes: Axes, year: Any, age: Any, values: Any, style: str = "-") -> None:
    years, groups = by_year(year, age)
    for rows, colour in zip(groups, colours_by_year(axes, years), strict=True):
        rates(axes, np.asarray(age)[rows], np.asarray(values)[rows], style, color=colour)


def _data(data: Any, panels: Panels) -> None:
    given = {
        name: np.asarray(column, dtype=float)
        for name in ("deaths", "exposure", "mx", "qx", "lx")
        if (column := getattr(data, name)) is not None and len(column)
    }
    if "deaths" in given:
        exposure = np.where(given["exposure"] > 0, given["exposure"], np.nan)
        label = _QX if data.exposure_kind == "initial" else _MX
        values = given["deaths"] / exposure
    else:
        name, values = next(iter(given.items()))
        label = {"mx": _MX, "qx": _QX, "lx": "Survivors l"}[name]
    _rates_by_year(panels.one(data.name or "", "Age", label), data.year, data.age, values, ".")


def _table(table: Any, panels: Panels) -> None:
    year, age = np.divmod(np.arange(len(table.qx)), table.age_count or len(table.qx))
    axes = panels.one(table.name or "", "Age", _QX)
    _rates_by_year(axes, (table.first_year or 0) + year, table.first_age + age, table.qx)
    if select := table.select:
        first = np.asarray(select.policy_year) == 1
        axes.lines[0].set_label("Ultimate")
        ages, qx = np.asarray(select.issue_age)[first], np.asarray(select.qx)[first]
        rates(axes, ages, qx, "--", color="C1", label="First policy year")


def _life_tables(tables: list[Any], panels: Panels) -> None:
    mortality, survivors, expectancy = panels.several(
        [
            ("Mortality", "Age", _MX),
            ("Survivors", "Age", "l(x)"),
            ("Life expectancy", "Age", "Years"),
        ]
    )
    colours = colours_by_year(expectancy, [table.year for table in tables])
    for table, colour in zip(tables, colours, strict=True):
        rates(mortality, table.age, table.mx, color=colour)
        survivors.plot(table.age, table.lx, color=colour)
        expectancy.plot(table.age, table.ex, color=colour)


def _graduation(reply: Any, panels: Panels) -> None:
    axes = panels.one("Crude and graduated rates", "Age", _MX)
    years, groups = by_year(reply.year, reply.age)
    alone = len(groups) == 1
    for rows, colour in zip(groups, colours_by_year(axes, years), strict=True):
        crude, smooth = rows[reply.observed[rows]], rows[reply.graduated[rows]]
        dots = rates(axes, reply.age[crude], reply.crude_mx[crude], ".", color=colour)
        line = rates(axes, reply.age[smooth], reply.mx[smooth], color=colour)
        if alone:
            dots.set(color="C1", label="Crude")
            line.set(label="Graduated")
            if reply.mx_lower.size:
                band(axes, line, reply.mx_lower[smooth], reply.mx_upper[smooth])


def _law(reply: Any, panels: Panels) -> None:
    axes = panels.one("Crude rates and the law", "Age", "Rate, m or q")
    colours = colours_by_year(axes, [fit.year for fit in reply.fits])
    for fit, colour in zip(reply.fits, colours, strict=True):
        rates(axes, fit.tests.age, fit.tests.observed, ".", color=colour)
        rates(axes, fit.tests.age, fit.tests.fitted, color=colour)


def _comparison(reply: Any, panels: Panels) -> None:
    rows = {f"{row.name} {row.year or ''}".strip(): row for row in reply.comparisons}
    ranked = sorted(
        (row.life_expectancy, name) for name, row in rows.items() if row.life_expectancy
    )
    ranking = (
        [(f"Life expectancy at {reply.life_expectancy_age}", "Years", "Table")] if ranked else []
    )
    grid = panels.several([("Mortality", "Age", _QX), *ranking])
    for name, row in rows.items():
        rates(grid[0], row.age, row.qx, label=name)
    if ranked:
        years, names = zip(*ranked, strict=True)
        grid[1].plot(years, range(len(names)), "o")
        grid[1].set_yticks(
            range(len(names)), names, size=min(10, 220 / len(names)), parse_math=False
        )
        grid[1].locator_params("x", integer=False)


def _brass(reply: Any, panels: Panels) -> None:
    axes, logits = panels.one("Brass model", "Logit of the standard", "Logit"), reply.logits
    axes.locator_params("x", integer=False)
    axes.plot(logits.standard, logits.observed, ".", color="C1", label="Observed")
    axes.plot(logits.standard, logits.fitted, color="C0", label="Fitted")


def _working_life(reply: Any, panels: Panels) -> None:
    survivors, years = panels.several(
        [("Survivors", "Age", "Persons"), ("Years ahead", "Age", "Years")]
    )
    curves(survivors, reply.age, {"All": reply.lx, "Active": reply.active_survivors})
    active = {
        "Active, if active": reply.active_years_if_active,
        "Active, if inactive": reply.active_years_if_inactive,
    }
    curves(years, reply.age, {"Of life": reply.ex, **active})


PLOTS: Plots = {
    "FitLawResponse": _law,
    "CompareTablesResponse": _comparison,
    "FitBrassResponse": _brass,
    "BuildWorkingLifeTableResponse": _working_life,
    "MortalityData": _data,
    "MortalityTable": _table,
    "LifeTable": lambda table, panels: _life_tables([table], panels),
    **dict.fromkeys(
        ["BuildLifeTableResponse", "ExpandLifeTableResponse", "AbridgeLifeTableResponse"],
        lambda reply, panels: _life_tables(reply.life_tables, panels),
    ),
    "GraduateRatesResponse": _graduation,
}
