"""Fitted parameters, residuals and fan charts."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lifecalc._plots.drawing import Panels, Plots, band, heat_map, rates

_FAN_AGES = 4
_RESIDUALS = ("Year", "Age")


def _parameters(population: Any) -> Iterator[tuple[tuple[str, str, str], Any, Any]]:
    """The labels, x and y of each parameter; a loading that is the same at all ages is left out."""
    ages, years = np.unique(population.data.age), np.unique(population.data.year)
    if population.age_effect.size:
        yield ("Age effect", "Age", "a(x)"), ages, population.age_effect
    # The loadings of APCI are a fixed basis, whose first member is the part that all ages share.
    for number, term in enumerate(population.period_terms[: 1 if population.apci else None], 1):
        suffix = number if len(population.period_terms) > 1 else ""
        if np.ptp(term.loading) and not population.apci:
            yield ("Age loading", "Age", f"b{suffix}(x)"), ages, term.loading
        yield ("Period index", "Year", f"k{suffix}(t)"), years, term.index
    for law in population.law_parameters:
        yield ("Parameter of the law", "Year", law.name), years, law.value
    if population.apci:
        yield ("Yearly improvement", "Age", "b(x)"), ages, population.apci.improvement
    if cohort := population.cohort_term:
        yield ("Cohort effect", "Year of birth", "g(c)"), cohort.birth_year, cohort.effect


def _model(model: Any, panels: Panels, residuals: Any = ()) -> None:
    curves: dict[tuple[str, str, str], list[Any]] = {}
    for population in model.populations:
        for labels, x, y in _parameters(population):
            curves.setdefault(labels, []).append((population.data.name, x, y))
    maps = [(f"Residuals {cells.name}".strip(), *_RESIDUALS) for cells in residuals]
    grid = panels.several([*curves, *maps])
    for axes, lines in zip(grid, curves.values(), strict=False):
        for name, x, y in lines:
            axes.plot(x, y, label=name)
    for axes, cells in zip(grid[len(curves) :], residuals, strict=True):
        heat_map(axes, cells.year, cells.age, cells.residual, "Residual")


def _residuals(cells: Any, panels: Panels) -> None:
    heat_map(panels.one(cells.name, *_RESIDUALS), cells.year, cells.age, cells.residual, "Residual")


def _fans(populations: list[Any], panels: Panels, bounds: str) -> None:
    expectancies = [(one.name, one.life_expectancy) for one in populations if one.life_expectancy]
    labels = [
        (f"{one.name or 'Death rates'}, with {bounds}", "Year", "Central rate m")
        for one in populations
    ]
    if expectancies:
        labels.append(
            (f"Life expectancy at {expectancies[0][1].age}, with {bounds}", "Year", "Years")
        )
    grid = panels.several(labels)
    for axes, one in zip(grid, populations, strict=False):
        ages = np.unique(one.age)
        # Evenly spaced ages, oldest first like their lines.
        for age in np.unique(ages[np.linspace(0, ages.size - 1, _FAN_AGES).round().astype(int)])[
            ::-1
        ]:
            rows = one.age == age
            line = rates(axes, one.year[rows], one.mx[rows], label=f"Age {age}")
            band(axes, line, one.mx_lower[rows], one.mx_upper[rows])
    for name, future in expectancies:
        (line,) = grid[-1].plot(future.year, future.ex, label=name)
        band(grid[-1], line, future.ex_lower, future.ex_upper)


def _index(index: Any, panels: Panels) -> None:
    axes = panels.one("", "Year of birth" if index.name == "cohort" else "Year", index.name)
    band(axes, axes.plot(index.year, index.value)[0], index.value_lower, index.value_upper)


def _backtest(reply: Any, panels: Panels) -> None:
    axes, scores = panels.one("Forecast errors", "Years ahead", "RMSE of ln rate"), reply.by_year
    for model in dict.fromkeys(scores.model):
        rows = np.asarray(scores.model) == model
        ahead = scores.year[rows] - scores.origin[rows]
        axes.plot(ahead, scores.log_rmse[rows], "o", alpha=0.6, label=model)


PLOTS: Plots = {
    "BacktestModelsResponse": _backtest,
    "Model": _model,
    "FitModelResponse": lambda reply, panels: _model(reply.model, panels, reply.residuals),
    "ModelResiduals": _residuals,
    **dict.fromkeys(
        ["ForecastResponse", "SimulatePathsResponse"],
        lambda reply, panels: _fans(reply.populations, panels, f"{100 * reply.level:g}% bounds"),
    ),
    **dict.fromkeys(
        ["PopulationForecast", "PopulationSimulation"],
        lambda population, panels: _fans([population], panels, "bounds"),
    ),
    "IndexForecast": _index,
}
