"""Exact maximum likelihood for a stationary AR(p), p up to 2, of an index or its differences.

The sum of squares is a quadratic form in (1, -ar), so a whole grid of coefficients costs one matrix
product (Box and Jenkins 1976, appendix A7.5). A missing year is a regression on its indicator
(Gomez, Maravall and Pena 1999).
"""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.indices.index import (
    FittedIndex,
    IndexModel,
    Series,
    profile_log_likelihood,
)

HIGHEST_ORDER = 2

_LARGEST_PARTIAL = 0.9999
_GRID = np.linspace(-1, 1, 13)
_TOLERANCE = 1e-5
_MOST_ROUNDS = 60


def fit_autoregression(series: Series, model: IndexModel, p: int, d: int) -> FittedIndex:
    history = series.on_every_year()
    missing = np.isnan(history)
    history[missing] = np.interp(
        np.flatnonzero(missing), series.years - series.years[0], series.values
    )
    gap_count, count = int(missing.sum()), series.years.size - d
    differences = np.diff(history, d)
    level = differences.mean() if model.include_constant else 0.0
    columns = np.column_stack(
        [
            np.diff(np.eye(missing.size)[:, missing], d, axis=0),
            np.ones((differences.size, int(bool(model.include_constant)))),
            differences - level,
        ]
    )
    n, width = columns.shape
    products = np.array(
        [columns[i : n - j].T @ columns[j : n - i] for i in range(p + 1) for j in range(p + 1)]
    )
    # An index that the regression explains exactly must not make the matrix singular.
    products[0, -1, -1] += 1e-13 * products[0, -1, -1] + 1e-40

    def factorise(partials: Floats) -> tuple[Floats, Floats]:
        """For each row of partial correlations, the log-likelihood and the Cholesky factor."""
        filters = np.column_stack([np.ones(len(partials)), -_coefficients(partials)])
        pairs = (filters[:, :, None] * filters[:, None]).reshape(len(filters), -1)
        grams = (pairs @ products.reshape(len(products), -1)).reshape(-1, width, width)
        factors = np.linalg.cholesky(grams)
        pivots = factors.diagonal(axis1=1, axis2=2)
        return (
            profile_log_likelihood(pivots[:, -1] ** 2, count)
            + np.log1p(-(partials**2)) @ np.arange(1, p + 1) / 2
            - np.log(pivots[:, :gap_count]).sum(axis=1)
        ), factors

    # Values that are all several years apart cannot tell an oscillation from a slow decay.
    lowest = 0 if np.diff(series.years).min() > 1 else -_LARGEST_PARTIAL
    offsets = np.array(np.meshgrid(*[_GRID] * p)).reshape(p, _GRID.size**p).T
    centre, reach = np.zeros(p), 1.0
    for _ in range(_MOST_ROUNDS):
        partials = np.clip(centre + reach * offsets, lowest, _LARGEST_PARTIAL)
        heights, factors = factorise(partials)
        best = int(heights.argmax())
        on_edge = reach < 1 and np.abs(partials[best] - centre).max(initial=0) > 0.99 * reach
        centre, reach = partials[best], reach if on_edge else reach / 5
        if reach < _TOLERANCE or not p:
            break

    factor, ar = factors[best], _coefficients(centre[None])[0]
    effects = np.linalg.solve(factor[:-1, :-1].T, factor[-1, :-1])
    history[missing] -= effects[:gap_count]
    constant = float(level + effects[-1]) if model.include_constant else None
    residuals = np.convolve(np.diff(history, d) - (constant or 0), np.append(1, -ar))[:n]
    residuals[:p] = residuals[missing[d:]] = np.nan
    return FittedIndex(
        model=model,
        difference_order=d,
        ar=ar,
        ma=np.empty(0),
        constant=constant,
        constant_precision=float(factor[-2, -2] ** 2) if model.include_constant else 1.0,
        history=history,
        residuals=residuals,
        squared_error=float(factor[-1, -1] ** 2),
        observation_count=count,
        log_likelihood=float(heights[best]),
    )


def _coefficients(partials: Floats) -> Floats:
    """Durbin and Levinson's recursion, row by row."""
    ar = partials.copy()
    if partials.shape[1] == 2:
        ar[:, 0] *= 1 - partials[:, 1]
    return ar
