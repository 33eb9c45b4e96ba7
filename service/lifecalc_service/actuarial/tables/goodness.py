"""The usual tests of a graduation.

Source: Benjamin and Pollard (1980), The Analysis of Mortality and Other Actuarial Statistics.
"""

import math
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.tables.data import MortalityData

_DEVIATION_EDGES = np.array([-3, -2, -1, 0, 1, 2, 3])
_ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class GraduationTests:
    """Columns for each cell tested, year after year, and the tests. Those on deaths need counts."""

    age: Ints
    year: Ints | None
    observed: Floats
    fitted: Floats
    positive_count: int
    negative_count: int
    signs_p_value: float
    run_count: int
    runs_p_value: float
    smoothness: float
    actual_deaths: Floats | None = None
    expected_deaths: Floats | None = None
    standardised_deviation: Floats | None = None
    actual_to_expected: float | None = None
    chi_square: float | None = None
    degrees_of_freedom: float | None = None
    chi_square_p_value: float | None = None
    deviation_counts: Ints | None = None
    deviations_p_value: float | None = None
    cumulative_deviation: float | None = None
    cumulative_deviation_p_value: float | None = None


def graduation_tests(
    data: MortalityData,
    observed: Floats,
    fitted: Floats,
    parameter_count: float,
    *,
    binomial: bool,
) -> GraduationTests:
    """Test fitted against observed rates, which are q if `binomial` and m otherwise.

    The rates are [age, year] matrices on the grid of `data`; a cell with a NaN is not tested.
    """
    from scipy.special import bdtr

    gap = observed - fitted
    tested = ~np.isnan(gap)
    signs = np.where(np.abs(gap) > _ROUNDING * fitted, np.sign(gap), 0)
    sequences = [column[column != 0] > 0 for column in signs.T]
    positive, negative = int((signs > 0).sum()), int((signs < 0).sum())
    year, age = np.nonzero(tested.T)
    tests = GraduationTests(
        age=data.ages[age],
        year=None if data.years is None else data.years[year],
        observed=observed[age, year],
        fitted=fitted[age, year],
        positive_count=positive,
        negative_count=negative,
        signs_p_value=min(1, 2 * float(bdtr(min(positive, negative), positive + negative, 0.5))),
        run_count=sum(int(np.diff(above).sum()) + 1 for above in sequences if above.size),
        runs_p_value=_runs_p_value(sequences),
        smoothness=float(np.nansum(np.diff(fitted, 3, axis=0) ** 2)),
    )
    if data.deaths is None:
        return tests
    deaths, exposure = lives_at_risk(data) if binomial else data.counts()
    actual, expected = deaths[age, year], exposure[age, year] * tests.fitted
    variance = expected * (1 - tests.fitted) if binomial else expected
    tests = replace(tests, actual_deaths=actual, expected_deaths=expected)
    if expected.any():
        tests = replace(tests, actual_to_expected=float(actual.sum() / expected.sum()))
    # Deaths where none can be expected have no finite deviation.
    if not variance.any() or ((variance == 0) & (actual != expected)).any():
        return tests
    return _with_deviations(tests, actual - expected, variance, parameter_count)


def lives_at_risk(data: MortalityData) -> tuple[Floats, Floats]:
    """Deaths, and the lives that enter each closed group if deaths are uniform within it."""
    deaths, exposure = data.counts()
    return deaths, np.asarray(exposure / np.maximum(data.widths, 1)[:, None] + deaths / 2)


def _runs_p_value(sequences: list[Mask]) -> float:
    """Stevens' test: the chance of so few runs of positive signs, summed over the years.

    With p positive and n negative signs, P(g runs) = C(p-1, g-1) C(n+1, g) / C(p+n, p).
    """

    def chances(above: Mask) -> Floats:
        p, n = int(above.sum()), int((~above).sum())
        ways = [math.comb(p - 1, g - 1) * math.comb(n + 1, g) for g in range(1, p + 1)]
        return np.array([count / math.comb(p + n, p) for count in (p == 0, *ways)])

    runs = sum(int((np.diff(above.astype(int), prepend=0) == 1).sum()) for above in sequences)
    return min(1.0, float(reduce(np.convolve, map(chances, sequences))[: runs + 1].sum()))


def _with_deviations(
    tests: GraduationTests, excess: Floats, variance: Floats, parameter_count: float
) -> GraduationTests:
    from scipy.special import chdtrc, ndtr

    random = variance > 0
    z = excess / np.sqrt(np.where(random, variance, 1))
    chi_square, freedom = float(z @ z), max(0.0, float(random.sum() - parameter_count))
    counts = np.bincount(np.searchsorted(_DEVIATION_EDGES, z[random]), minlength=8)
    # The outer intervals are pooled beyond one deviation, so that each expects enough cells.
    pooled = np.add.reduceat(counts, [0, 3, 4, 5])
    normal = random.sum() * np.diff(ndtr([-np.inf, -1, 0, 1, np.inf]))
    cumulative = float(excess.sum() / np.sqrt(variance.sum()))
    return replace(
        tests,
        standardised_deviation=z,
        chi_square=chi_square,
        degrees_of_freedom=freedom,
        chi_square_p_value=float(chdtrc(freedom, chi_square)) if freedom > 1e-6 else None,
        deviation_counts=counts,
        deviations_p_value=float(chdtrc(3, ((pooled - normal) ** 2 / normal).sum())),
        cumulative_deviation=cumulative,
        cumulative_deviation_p_value=float(2 * ndtr(-abs(cumulative))),
    )
