"""Fitting a law to one period's data."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.crude import crude_rates, fitted_ages, survivors_to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.goodness import (
    GraduationTests,
    graduation_tests,
    lives_at_risk,
)
from lifecalc_service.actuarial.tables.laws import FORMULAS, Law, check_rate
from lifecalc_service.actuarial.tables.laws.estimators import (
    NEED_COUNTS,
    RESIDUALS,
    LawEstimator,
    Sample,
)
from lifecalc_service.actuarial.tables.laws.formula import Formula, LawRate
from lifecalc_service.actuarial.tables.reshaping import take

# Keeps the residuals of a trial law finite.
_TRIAL_HAZARDS = (1e-100, 30)
_POOR_FIT = 0.2


@dataclass(frozen=True, eq=False)
class LawOptions:
    """How to fit. `weights` multiply each age's term of the criterion, one for each row of ages."""

    kind: str
    estimator: LawEstimator | None = None
    rate: LawRate | None = None
    age_origin: int = 0
    first_age: int | None = None
    last_age: int | None = None
    weights: Floats | None = None


@dataclass(frozen=True, eq=False)
class LawFit:
    """`mx` and `qx` are the law's rates on the ages of `data`, which are those fitted.

    `coordinates` place the law in its formula's `Search`, where any point of the box is valid.
    """

    law: Law
    coordinates: Floats
    estimator: LawEstimator
    converged: bool
    data: MortalityData
    mx: Floats
    qx: Floats
    tests: GraduationTests
    standard_errors: dict[str, float] | None = None
    log_likelihood: float | None = None
    deviance: float | None = None
    aic: float | None = None
    bic: float | None = None
    warnings: tuple[Notice, ...] = ()

    @property
    def year(self) -> int | None:
        return None if self.data.years is None else int(self.data.years[0])


def fit_law(data: MortalityData, options: LawOptions, column: int = 0) -> LawFit:
    """Fit the year in `column` of the data, from each of the formula's starts.

    Deaths are binomial for a law of q on single ages, and Poisson otherwise. Rates without counts
    are fitted as they are given, m or q.
    """
    formula = FORMULAS[options.kind]
    rate = options.rate or formula.fitted_rate
    check_rate(options.kind, rate)
    data = survivors_to_qx(data)
    rows = fitted_ages(data, options.first_age, options.last_age)
    data = take(data, rows, slice(column, column + 1))
    if options.age_origin > data.ages[0]:
        raise InputError(
            "age_origin", f"is {options.age_origin}, past the first age fitted, {data.ages[0]}"
        )
    weights = np.ones(data.ages.size) if options.weights is None else options.weights[rows]
    estimator = options.estimator or ("log_least_squares" if data.deaths is None else "likelihood")
    sample, used = _sample(data, rate, estimator, weights > 0)
    positive = sample.rates > 0
    if positive.sum() < len(formula.parameters):
        raise InputError(
            "data",
            f"{options.kind} needs {len(formula.parameters)} ages with a rate above 0; "
            f"ages {data.ages[0]}-{data.ages[-1]}{_when(data)} have {positive.sum()}",
        )
    x = np.arange(data.ages[0], data.ages[-1] + data.widths[-1]) - float(options.age_origin)
    if options.kind == "weibull" and rate != "force" and x[0] == 0:
        raise InputError("first_age", f"weibull gives a rate of 0 at age {data.ages[0]}; raise it")

    def model(point: Floats) -> Floats:
        hazard = formula.yearly_hazard(x, rate, formula.search.values(*point))
        return _group_rates(data, hazard.clip(*_TRIAL_HAZARDS))[sample.binomial][used]

    def residuals(point: Floats) -> Floats:
        return np.sqrt(weights[used]) * RESIDUALS[estimator](sample, model(point))

    middle = (data.ages + (data.widths - 1) / 2 - options.age_origin)[used]
    force = sample.rates / (data.widths[used] if sample.binomial else 1)
    best = _search(formula, residuals, middle[positive], force[positive])
    values = map(float, formula.search.values(*best.x))
    law = Law(
        options.kind, dict(zip(formula.parameters, values, strict=True)), rate, options.age_origin
    )
    hazard = law.yearly_hazard(x + options.age_origin)
    if np.isinf(hazard).any():
        age = int(x[np.isinf(hazard).argmax()]) + options.age_origin
        raise InputError("kind", f"the best {options.kind} law leaves nobody alive at age {age}")
    rates = _group_rates(data, hazard)
    observed = np.full(data.present.shape, np.nan)
    observed[used, 0] = sample.rates
    fitted = rates[sample.binomial]
    tests = graduation_tests(data, observed, fitted[:, None], best.x.size, binomial=sample.binomial)
    fit = LawFit(law, best.x, estimator, bool(best.success), data, *rates, tests)
    if data.deaths is not None:
        fit = _with_likelihood(fit, sample, fitted[used])
    at_bound = np.isclose(best.x, np.transpose(formula.search.bounds), rtol=0, atol=1e-6).any(0)
    if estimator in NEED_COUNTS and not at_bound.any():
        precision = weights[used] / sample.variance(model(best.x))
        fit = replace(fit, standard_errors=_standard_errors(formula, model, best.x, precision))
    return replace(fit, warnings=_warnings(fit, at_bound))


def _search(formula: Formula, residuals: Callable[[Floats], Floats], x: Floats, mx: Floats) -> Any:
    """scipy's result for the least sum of squares: a rough search from each start, then a fine."""
    from scipy.optimize import least_squares

    low, high = np.transpose(formula.search.bounds)

    def descend(start: Floats, tolerance: float, **settings: Any) -> Any:
        return least_squares(
            residuals, start, bounds=(low, high), x_scale="jac",
            ftol=tolerance, xtol=tolerance, gtol=1e-14, **settings,
        )  # fmt: skip

    with np.errstate(all="ignore"):
        starts = np.clip(formula.search.starts(x, mx), low, high)
        rough = min((descend(start, 1e-6, max_nfev=60) for start in starts), key=lambda r: r.cost)
        return descend(rough.x, 1e-14, jac="3-point", max_nfev=200)


def _sample(
    data: MortalityData, rate: LawRate, estimator: LawEstimator, wanted: Mask
) -> tuple[Sample, Mask]:
    counted = data.deaths is not None
    if estimator in NEED_COUNTS and not counted:
        raise InputError("estimator", f"{estimator} needs deaths and exposure, not rates")
    binomial = rate == "qx" and data.single_ages if counted else data.qx is not None
    rates = crude_rates(data, "udd")[binomial]
    used = ~np.isnan(rates) & wanted[:, None]
    if data.qx is not None:
        used &= rates < 1  # It closes this year's table, sooner than another year's.
    exposure = np.ones_like(rates)
    if counted:
        deaths, exposure = lives_at_risk(data) if binomial else data.counts()
        problem = "exceed the initial exposure at {}; lower last_age, or fit the rate mx"
        data.refuse(used & binomial & (deaths > exposure), "data.deaths", problem)
    if estimator in ("weighted_least_squares", "log_least_squares"):
        undefined = (rates == 0) | (rates == 1) & binomial & (estimator in NEED_COUNTS)
        problem = f"{estimator} is undefined at {{}}, where nobody or everybody dies"
        data.refuse(used & undefined, "estimator", problem)
    return Sample(rates[used], exposure[used], binomial), used[:, 0]


def _group_rates(data: MortalityData, hazard: Floats) -> tuple[Floats, Floats]:
    """m = d / L and q = d / l of each group, from a constant force within each of its years."""
    qx = -np.expm1(-hazard)
    if data.single_ages:
        return hazard, qx
    starts = data.ages - data.ages[0]
    before = hazard.cumsum() - hazard
    deaths = np.exp(np.repeat(before[starts], data.widths) - before) * qx
    group_qx = np.minimum(np.add.reduceat(deaths, starts), 1 - 1e-16)
    return group_qx / np.add.reduceat(deaths / hazard, starts), group_qx


def _with_likelihood(fit: LawFit, sample: Sample, fitted: Floats) -> LawFit:
    log_likelihood, count = sample.log_likelihood(fitted), fit.coordinates.size
    return replace(
        fit,
        log_likelihood=log_likelihood,
        deviance=float(sample.deviance(fitted).sum()),
        aic=2 * count - 2 * log_likelihood,
        bic=float(count * np.log(fitted.size) - 2 * log_likelihood),
    )


def _standard_errors(
    formula: Formula, model: Callable[[Floats], Floats], point: Floats, precision: Floats
) -> dict[str, float] | None:
    """From Fisher's information, carried to the parameters by the delta method."""
    from scipy.optimize import approx_fprime

    root = np.sqrt(precision)[:, None] * approx_fprime(point, model).reshape(-1, point.size)
    size = np.linalg.norm(root, axis=0)
    _, singular, directions = np.linalg.svd(root / np.maximum(size, 1e-300), full_matrices=False)
    if singular[-1] <= 1e-6 * singular[0]:
        return None
    slopes = approx_fprime(point, lambda moved: np.array(formula.search.values(*moved)))
    errors = np.linalg.norm(np.atleast_2d(slopes) / size @ directions.T / singular, axis=1)
    return dict(zip(formula.parameters, errors.tolist(), strict=True))


def _when(data: MortalityData) -> str:
    return "" if data.years is None else f" in {data.years[0]}"


def _warnings(fit: LawFit, at_bound: Mask) -> tuple[Notice, ...]:
    tests, count = fit.tests, fit.coordinates.size
    limited = ", ".join(np.array(FORMULAS[fit.law.kind].parameters)[at_bound])
    observed = tests.observed if tests.actual_deaths is None else tests.actual_deaths
    expected = tests.fitted if tests.expected_deaths is None else tests.expected_deaths
    miss = np.abs(observed - expected).sum() / observed.sum()
    findings = {
        "not_converged": (not fit.converged, "did not converge; this is the best law found"),
        "few_ages": (
            tests.age.size <= 2 * count,
            f"has {count} parameters for only {tests.age.size} ages, so a close fit proves little",
        ),
        "parameter_at_bound": (
            at_bound.any(),
            f"stopped at the limit of {limited}: the law or its age_origin may not suit these ages",
        ),
        "parameters_not_identified": (
            fit.estimator in NEED_COUNTS and fit.standard_errors is None and not at_bound.any(),
            "has parameters that these ages cannot tell apart",
        ),
        "poor_fit": (
            miss > _POOR_FIT and (tests.chi_square_p_value or 0) < 0.001,
            f"misses the data by {miss:.0%} on average",
        ),
    }
    subject = f"the {fit.law.kind} fit{_when(fit.data)}"
    return tuple(
        Notice(code, f"{subject} {text}") for code, (found, text) in findings.items() if found
    )
