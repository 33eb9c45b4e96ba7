"""Whittaker-Henderson graduation, by age or by age and year."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation.search import least_on_log_scale
from lifecalc_service.actuarial.tables.graduation.surface import (
    Smoothed,
    Smoother,
    Surface,
    leave_one_out,
    settle,
)
from lifecalc_service.actuarial.tables.graduation.systems import (
    BandedSystem,
    Differences,
    SpectralSystem,
)

_FIELDS = ("smoothing", "year_smoothing")
# The most that the penalty may outweigh the data in a banded system: given, and in a search.
_MOST_STIFFNESS, _MOST_SEARCHED_STIFFNESS = 1e12, 1e10


@dataclass(frozen=True, kw_only=True)
class WhittakerHenderson(Smoother):
    """Minimises deviance + g'Pg, where g'Pg sums smoothing x (differences of g)² on each axis.

    REML minimises that + ln det(W + P) - the logs of P's non-zero eigenvalues. Source: Biessy
    (2023), Revisiting Whittaker-Henderson smoothing.
    """

    order: int = 2
    year_order: int | None = None

    def smooth(self, surface: Surface) -> Smoothed:
        age_count, year_count = surface.values.shape
        if age_count <= self.order:
            raise InputError("order", f"{self.order} needs {self.order + 1} ages; got {age_count}")
        year_order = min(self.year_order or self.order, year_count)
        axes = Differences(age_count, self.order), Differences(year_count, year_order)
        given = [self.smoothing, self.year_smoothing if year_count > year_order else 0]
        _check_determined(surface, axes, given)
        problem = _Problem(surface, axes)
        try:
            smoothing = problem.complete(given)
            working, fitted = problem.fit(smoothing)
        except np.linalg.LinAlgError:
            raise InputError("smoothing", "is too far from the weights' size to solve") from None
        variance = problem.system.inverse_diagonal()
        leverage = working.weights * variance
        score = leave_one_out(working, fitted, leverage)
        by_year = smoothing[1] if year_count > year_order else None
        return Smoothed(fitted, leverage, variance, score, smoothing[0], by_year)

    def array_size(self, age_count: int, year_count: int) -> int:
        band = min(self.order * year_count, (self.year_order or self.order) * age_count)
        return age_count * year_count * band


class _Problem:
    """A graduation at any smoothing. Each fit starts from the last, and leaves its `system`."""

    system: SpectralSystem | BandedSystem

    def __init__(self, surface: Surface, axes: tuple[Differences, Differences]) -> None:
        self._surface, self._axes = surface, axes
        self._banded = axes[1].count > 1
        self._mean_weight = float(surface.weights[surface.weights > 0].mean())
        self._fitted: Floats | None = None

    def fit(self, smoothing: tuple[float, float]) -> tuple[Surface, Floats]:
        def solve(surface: Surface) -> Floats:
            if self._banded:
                self.system = BandedSystem(surface.weights, self._axes, smoothing)
            else:
                self.system = SpectralSystem(surface.weights, self._axes[0], smoothing[0])
            return self.system.solve(surface.values)

        working, self._fitted = settle(self._surface, solve, self._fitted)
        return working, self._fitted

    def complete(self, given: list[float | None]) -> tuple[float, float]:
        """The smoothing by age and by year, with REML's choice for each that is None."""
        for name, axis, value in zip(_FIELDS, self._axes, given, strict=True):
            most = _MOST_STIFFNESS * self._mean_weight / 4**axis.order
            if self._banded and value is not None and value > most:
                raise InputError(name, f"must be at most {most:.2g} for these weights and years")

        def filled(chosen: Floats) -> tuple[float, float]:
            rest = iter(chosen.tolist())
            by_age, by_year = (next(rest) if value is None else value for value in given)
            return by_age, by_year

        free = [axis for axis, value in zip(self._axes, given, strict=True) if value is None]
        if not free:
            return filled(np.empty(0))
        bounds = [self._search_range(axis) for axis in free]
        return filled(least_on_log_scale(lambda chosen: self._reml(filled(chosen)), bounds))

    def _search_range(self, axis: Differences) -> tuple[float, float]:
        """From the data as they are to a polynomial."""
        eigenvalues = axis.spectrum[0]
        stiffness = _MOST_SEARCHED_STIFFNESS if self._banded else 1e20
        most = min(1e4 / eigenvalues[eigenvalues > 0].min(), stiffness / 4**axis.order)
        return 1e-5 * self._mean_weight / 4**axis.order, most * self._mean_weight

    def _reml(self, smoothing: tuple[float, float]) -> float:
        try:
            _, fitted = self.fit(smoothing)
        except (np.linalg.LinAlgError, InputError):
            return np.inf
        ages, years = self._axes
        loss = self._surface.deviance(fitted)
        loss += smoothing[0] * ((ages.matrix @ fitted) ** 2).sum()
        loss += smoothing[1] * ((fitted @ years.matrix.T) ** 2).sum()
        eigenvalues = np.add.outer(
            smoothing[0] * ages.spectrum[0], smoothing[1] * years.spectrum[0]
        )
        if not self._surface.weights_are_precisions:
            # The variance of a unit weight is estimated too.
            freedom = (self._surface.weights > 0).sum() - (eigenvalues == 0).sum()
            loss = freedom * np.log(max(loss, 1e-20 * self._mean_weight))
        return float(
            loss + self.system.log_determinant - np.log(eigenvalues[eigenvalues > 0]).sum()
        )


def _check_determined(
    surface: Surface, axes: tuple[Differences, Differences], given: list[float | None]
) -> None:
    """The penalty leaves polynomials free, and the data must fix them."""
    cells: Mask = surface.informative
    what = "a rate" if surface.counts is None else "deaths"
    ages, years = axes
    if given[1] == 0:
        needed = ages.count if given[0] == 0 else ages.order
        if (found := cells.sum(axis=0)).min() < needed:
            when = f" in {surface.years[found.argmin()]:g}" if years.count > 1 else ""
            raise InputError("", f"needs {needed} ages with {what}; got {found.min()}{when}")
    elif given[0] == 0:
        if (found := cells.sum(axis=1)).min() < years.order:
            age = surface.ages[found.argmin()]
            raise InputError(
                "", f"needs {years.order} years with {what}; got {found.min()} at age {age:g}"
            )
    else:
        free = np.kron(*(axis.spectrum[1][:, -axis.order :] for axis in axes))
        if not cells.any() or np.linalg.matrix_rank(free[cells.ravel()], 1e-9) < free.shape[1]:
            raise InputError("", f"needs {what} at {ages.order} ages in {years.order} years")
