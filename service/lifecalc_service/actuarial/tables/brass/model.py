"""The model Y(x) = a0 + a1 Ys(x) + ... + an Ys(x)^n between two tables' logits."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.polynomial import polynomial

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.brass.survival import Survival

Estimator = Literal["least_squares", "group_means"]


@dataclass(frozen=True, eq=False)
class BrassFit:
    """`observed` and `fitted` are [age, year] logits, and `coefficients` is [power, year]."""

    age: Ints
    standard: Floats
    observed: Floats
    coefficients: Floats
    group_starts: Ints | None

    @property
    def fitted(self) -> Floats:
        return np.asarray(polynomial.polyval(self.standard, self.coefficients).T)


def fit_brass(
    observed: Survival,
    standard: Survival,
    estimator: Estimator,
    degree: int,
    first_age: int | None,
    last_age: int | None,
) -> BrassFit:
    """Fit each observed year by least squares, or through the means of degree + 1 groups."""
    if (odd := np.setxor1d(observed.grid.ages, standard.grid.ages)).size:
        raise InputError(
            "standard.age", f"must be the ages of observed; only one of them has {name_ages(odd)}"
        )
    ages = np.intersect1d(observed.ages, standard.ages)
    if ages.size < min(observed.ages.size, standard.ages.size):
        raise InputError("standard.age_width", f"differs from observed at age {ages[-1]}")
    rows = np.flatnonzero(
        (ages >= max(first_age or 0, ages[1]))
        & (ages <= (ages[-1] if last_age is None else last_age))
    )
    if rows.size < 2 <= ages.size - 1:
        raise InputError(
            "last_age" if first_age is None else "first_age",
            f"leaves {rows.size} of the {name_ages(ages[1:])} to fit, and a line needs two",
        )
    if rows.size <= degree:
        raise InputError("degree", f"{degree} needs {degree + 1} ages to fit, and has {rows.size}")
    y = _finite_logits(observed, rows, "observed")
    x = _finite_logits(standard, rows, "standard")[:, 0]
    starts = None
    points = x, y
    if estimator == "group_means":
        starts = np.arange(degree + 1) * (rows.size // (degree + 1))
        points = group_means(x, starts), group_means(y, starts)
    coefficients, (_, rank, *_) = polynomial.polyfit(*points, degree, full=True)
    if rank <= degree:
        raise InputError(
            "degree",
            f"{degree} is more than the standard's logits at {name_ages(ages[rows])} can determine",
        )
    return BrassFit(ages[rows], x, y, np.asarray(coefficients, dtype=float), starts)


def group_means(values: Floats, starts: Ints) -> Floats:
    return np.array([group.mean(axis=0) for group in np.split(values, starts[1:])])


def model_survival(
    standard: Survival, coefficients: Floats, like: Survival, field: str
) -> Survival:
    """p = 1 / (1 + exp(2 Y)) for [power, year] coefficients, with the labels and end of `like`."""
    years = like.grid.years

    def when(column: int) -> str:
        return "" if years is None else f" in {years[column]}"

    if len(coefficients) == 2 and (flat := np.flatnonzero(coefficients[1] <= 0)).size:
        beta = coefficients[1, flat[0]]
        raise InputError(field, f"beta is {beta:g}{when(flat[0])}, and must be above 0")
    count = min(len(standard.p), len(like.p))
    x = standard.logits[:count, 0]
    finite = np.isfinite(x)
    # Where the standard's survival is certain or impossible, so is the model's.
    y = np.repeat(x[:, None], coefficients.shape[1], axis=1)
    y[finite] = polynomial.polyval(x[finite], coefficients).T
    if (falls := y[1:] < y[:-1]).any():
        column = int(falls.any(axis=0).argmax())
        ages = name_ages(standard.ages[: count - 1][falls[:, column]])
        raise InputError(
            field, f"the model's logits fall at {ages}{when(column)}, so q would be negative"
        )
    return replace(like, p=np.exp(-np.logaddexp(0, 2 * y)))


def trend(years: Ints, values: Floats, wanted: Ints) -> tuple[Floats, Floats]:
    """Each row's least-squares line in the calendar year: its values at `wanted`, and its slope."""
    origin = years.mean()
    lines = polynomial.polyfit(years - origin, values.T, 1)
    return np.asarray(polynomial.polyval(wanted - origin, lines)), np.asarray(lines[1])


def _finite_logits(survival: Survival, rows: Ints, field: str) -> Floats:
    p, years = survival.p[rows], survival.grid.years
    for bad, fault, remedy in (
        (p == 1, "nobody has died by", "raise first_age"),
        (p == 0, "nobody survives to", "lower last_age"),
    ):
        if bad.any():
            column = int(bad.any(axis=0).argmax())
            ages = name_ages(survival.ages[rows][bad[:, column]])
            when = "" if years is None else f" in {years[column]}"
            raise InputError(field, f"{fault} {ages}{when}, so there is no logit; {remedy}")
    return survival.logits[rows]
