"""The API's messages as classes, and its enums as literal names.

Generated from the protos by `make generate`; do not edit.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifecalc._record import Frame, Record
from lifecalc.v1 import (
    apci_pb2,
    backtest_pb2,
    basis_pb2,
    brass_pb2,
    catalog_pb2,
    census_pb2,
    closure_pb2,
    common_pb2,
    comparison_pb2,
    contract_pb2,
    ensemble_pb2,
    files_pb2,
    fit_pb2,
    forecast_pb2,
    goodness_pb2,
    graduation_pb2,
    index_pb2,
    law_fit_pb2,
    law_pb2,
    life_table_pb2,
    longevity_gap_pb2,
    longevity_pb2,
    model_pb2,
    pension_pb2,
    population_pb2,
    portfolio_pb2,
    quote_pb2,
    regrouping_pb2,
    simulation_pb2,
    smoother_pb2,
    survival_pb2,
    table_pb2,
    working_life_pb2,
)

__all__ = [
    "AbridgeLifeTableResponse",
    "AgeIndex",
    "AgeIndexConvention",
    "AgeIndexKind",
    "AgeRule",
    "ApciDeviations",
    "ApciParameters",
    "ApciPriors",
    "AssessCensusResponse",
    "AssessLongevityRiskResponse",
    "AxRule",
    "BacktestCandidate",
    "BacktestModelsResponse",
    "Basis",
    "BasisShock",
    "BirthCounts",
    "Bootstrap",
    "BootstrapMethod",
    "BrassEstimator",
    "BrassGroupMeans",
    "BrassLogits",
    "BrassSeries",
    "BuildBrassTableResponse",
    "BuildLifeTableResponse",
    "BuildWorkingLifeTableResponse",
    "CallResult",
    "CashFlowKind",
    "CashFlowSchedule",
    "CellWeights",
    "CensusAgeKind",
    "CensusCounts",
    "CensusMeasure",
    "CensusSex",
    "CloseTableResponse",
    "ClosingCurve",
    "Closure",
    "ClosureMethod",
    "CohortTerm",
    "CompareBasesResponse",
    "CompareTablesResponse",
    "ComparedQuantity",
    "ComparedTable",
    "ComputeSurvivalResponse",
    "Contract",
    "CorrectCensusResponse",
    "Correlogram",
    "DateOrder",
    "DecimalMark",
    "DemoDataSummary",
    "DigitPreference",
    "EnsembleMember",
    "ErrorDenominator",
    "ErrorThresholds",
    "EstimatePopulationResponse",
    "Estimator",
    "ExpandLifeTableResponse",
    "ExpansionMethod",
    "Expenses",
    "ExplanationRatios",
    "ExposureKind",
    "FileDescription",
    "FileFormat",
    "FileGroup",
    "FileKind",
    "FileMeasure",
    "FitBrassResponse",
    "FitLawResponse",
    "FitModelResponse",
    "FitStatistics",
    "FittedGrid",
    "FittedPopulation",
    "ForecastResponse",
    "FractionalRule",
    "GetDemoDataResponse",
    "GetTableResponse",
    "GraduateRatesResponse",
    "GraduationLikelihood",
    "GraduationScale",
    "GraduationTests",
    "GraduationWeighting",
    "Growth",
    "GrowthKind",
    "ImprovementScale",
    "IndexForecast",
    "IndexMethod",
    "IndexModel",
    "InfantRule",
    "InputFile",
    "Interest",
    "JumpOff",
    "KernelShape",
    "KernelSmoother",
    "Law",
    "LawEstimator",
    "LawFit",
    "LawKind",
    "LawParameter",
    "LawRate",
    "Liability",
    "Life",
    "LifeExpectancy",
    "LifeStatus",
    "LifeTable",
    "Link",
    "ListTablesResponse",
    "LocalRegression",
    "LongevityProvisions",
    "MemberForecast",
    "Model",
    "ModelKind",
    "ModelReference",
    "ModelResiduals",
    "ModelScore",
    "ModelSpec",
    "MortalityAdjustment",
    "MortalityData",
    "MortalityTable",
    "MovingAverage",
    "MyersWindows",
    "NearestNeighbour",
    "Notice",
    "PathValues",
    "PensionPlan",
    "PeriodTerm",
    "Policies",
    "PolicyError",
    "PopulationCurve",
    "PopulationForecast",
    "PopulationInterpolation",
    "PopulationSimulation",
    "PortfolioCashFlows",
    "PortfolioTotals",
    "Premium",
    "Product",
    "ProjectBrassResponse",
    "Provenance",
    "Pyramid",
    "QuoteConventions",
    "QuoteMeasure",
    "QuotePensionResponse",
    "QuoteResponse",
    "RankingMeasure",
    "RateConversion",
    "RatePaths",
    "ReadFileResponse",
    "ReadOutput",
    "RegressionSpline",
    "RollForward",
    "RolledExposure",
    "ScoredRate",
    "SecondStage",
    "SelectRates",
    "Sensitivities",
    "Sex",
    "Sheet",
    "SheetColumn",
    "SimulatePathsResponse",
    "SmoothingSpline",
    "SplitMethod",
    "SurvivorInterpolation",
    "Survivors",
    "TableComparison",
    "TableRanking",
    "TableReference",
    "TableSummary",
    "TabulateCommutationResponse",
    "ThinPlateSpline",
    "Timing",
    "ValuePortfolioResponse",
    "ValueQuantiles",
    "WhittakerHenderson",
    "WorkingLifeTotals",
    "WriteFileResponse",
    "YearlyScores",
    "YieldCurve",
]
ScoredRate = Literal["mx", "qx"]
RankingMeasure = Literal["log_rmse", "rmse", "mape", "interval_score", "wins"]
FractionalRule = Literal["udd", "constant_force", "exact", "woolhouse_2", "woolhouse_3"]
BrassEstimator = Literal["least_squares", "group_means"]
CensusAgeKind = Literal["closed", "open", "unknown"]
CensusSex = Literal["male", "female", "total", "unknown"]
CensusMeasure = Literal["population", "deaths", "active_population"]
AgeIndexKind = Literal[
    "whipple", "whipple_zero", "myers", "age_ratio", "sex_ratio", "united_nations"
]
AgeIndexConvention = Literal["soriano", "demotools"]
MyersWindows = Literal["same_end", "equal_length"]
SplitMethod = Literal["monotone", "sprague", "beers_ordinary", "beers_modified"]
Sex = Literal["male", "female", "total"]
ExposureKind = Literal["central", "initial"]
RateConversion = Literal["constant_force", "udd"]
ComparedQuantity = Literal["qx", "mx", "ex"]
ErrorDenominator = Literal["reference", "table"]
TableRanking = Literal["life_expectancy", "mse", "mae", "mape", "actual_to_expected"]
Product = Literal["whole_life", "term", "endowment", "pure_endowment", "annuity"]
Timing = Literal["due", "immediate", "end_of_period", "continuous"]
LifeStatus = Literal["single", "joint", "last_survivor", "reversionary", "joint_and_survivor"]
Survivors = Literal["all", "first", "second", "none"]
AgeRule = Literal["exact", "last_birthday", "nearest_birthday"]
GrowthKind = Literal["level", "increasing", "decreasing", "geometric"]
FileMeasure = Literal[
    "deaths",
    "population",
    "exposure",
    "mx",
    "qx",
    "ax",
    "lx",
    "dx",
    "person_years",
    "person_years_above",
    "ex",
    "improvement",
]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]
FileKind = Literal["by_age", "table", "improvement", "policies", "model"]
ReadOutput = Literal["all", "rows", "inputs", "summary"]
FileFormat = Literal["csv", "xlsx", "json"]
JumpOff = Literal["fitted", "observed"]
GraduationScale = Literal["log_mx", "mx", "qx", "logit_qx", "counts", "log_counts"]
GraduationWeighting = Literal["inverse_variance", "equal", "exposure"]
IndexMethod = Literal["random_walk", "ar1", "arima"]
LawKind = Literal[
    "de_moivre",
    "gompertz",
    "makeham",
    "weibull",
    "second_makeham",
    "logit_linear",
    "kannisto",
    "siler",
    "heligman_pollard",
]
LawRate = Literal["force", "mx", "qx"]
LawEstimator = Literal[
    "likelihood",
    "minimum_chi_square",
    "weighted_least_squares",
    "least_squares",
    "log_least_squares",
]
InfantRule = Literal["andreev_kingkade", "coale_demeny", "coale_demeny_q0", "uniform"]
AxRule = Literal["midpoint", "greville"]
Liability = Literal["benefits", "net_policy_value", "gross_policy_value"]
ModelKind = Literal[
    "lee_carter",
    "cbd",
    "apc",
    "renshaw_haberman",
    "m6",
    "m7",
    "m8",
    "plat",
    "li_lee",
    "common_index",
    "reduction_factor",
    "apci",
    "ensemble",
    "structural",
]
Link = Literal["log", "logit", "log_q"]
Estimator = Literal["likelihood", "svd", "least_squares", "sums"]
SecondStage = Literal["none", "total_deaths", "deaths_by_age", "life_expectancy"]
PopulationCurve = Literal["linear", "exponential", "cubic_spline"]
RolledExposure = Literal["mean", "opening"]
QuoteMeasure = Literal["moments", "policy_values", "cash_flows", "sensitivities"]
CashFlowKind = Literal["premium", "death", "maturity", "annuity", "expense"]
ExpansionMethod = Literal["spline", "constant_force", "uniform"]
BootstrapMethod = Literal["semiparametric", "residual"]
GraduationLikelihood = Literal["poisson", "gaussian"]
KernelShape = Literal["gaussian", "epanechnikov", "tricube", "uniform"]
ClosureMethod = Literal["kannisto", "constant_force", "terminate", "denuit_goderniaux", "law"]
SurvivorInterpolation = Literal["linear", "exponential"]


class ApciDeviations(Record):
    """The standard deviations of the terms of an `apci` model, on the scale of ln m. The data
    choose them, by the marginal likelihood.

    Attributes:
        age_curve: Of the smooth departure of a(x) from a line.
        young_age_curve: Of the sharper features of a(x) in childhood and youth.
        single_age: Of one age's own departure from the curve.
        improvement_by_age: Of the smooth variation of b(x) over age, per year, at age 70.
        common_walk: Of a year's lasting change, in the part that all ages share.
        walk_by_age: Of a year's lasting change, in the part that varies over age.
        common_shock: Of a one-year shock, in the part that all ages share.
        shock_by_age: Of a one-year shock, in the part that varies over age.
        common_wander: Of the passing improvement, per year at age 70, in the part that all ages
            share.
        wander_by_age: Of the passing improvement, per year at age 70, in the part that varies
            over age.
        cohort_curve: Of the smooth part of g(c).
        single_cohort: Of one cohort's own departure from that.
        count_noise: Of the deaths in a cell, as a multiple of the Poisson standard deviation.
        cell_noise: Of the noise in a cell that does not shrink with the number of deaths.
    """

    _descriptor = apci_pb2.ApciDeviations.DESCRIPTOR
    age_curve: float
    young_age_curve: float
    single_age: float
    improvement_by_age: float
    common_walk: float
    walk_by_age: float
    common_shock: float
    shock_by_age: float
    common_wander: float
    wander_by_age: float
    cohort_curve: float
    single_cohort: float
    count_noise: float
    cell_noise: float

    def __init__(
        self,
        age_curve: float,
        young_age_curve: float,
        single_age: float,
        improvement_by_age: float,
        common_walk: float,
        walk_by_age: float,
        common_shock: float,
        shock_by_age: float,
        common_wander: float,
        wander_by_age: float,
        cohort_curve: float,
        single_cohort: float,
        count_noise: float,
        cell_noise: float,
    ) -> None:
        self._assign(locals())


class ApciPriors(Record):
    """The assumptions of an `apci` model that the data do not revise.

    Attributes:
        improvement: The yearly fall in ln m that is expected before any data, below the oldest
            ages.
        improvement_deviation: Standard deviation of a population's own fall about it, per year.
        persistence: Share of the passing improvement that is left after a year.
        age_range: Distance over which ages move alike, on the scale x + 8 ln(1 + x).
        cohort_range: Distance over which cohorts are alike, in years.
    """

    _descriptor = apci_pb2.ApciPriors.DESCRIPTOR
    improvement: float
    improvement_deviation: float
    persistence: float
    age_range: float
    cohort_range: float

    def __init__(
        self,
        improvement: float,
        improvement_deviation: float,
        persistence: float,
        age_range: float,
        cohort_range: float,
    ) -> None:
        self._assign(locals())


class ApciParameters(Record):
    """What an `apci` model holds besides its age, period and cohort terms. An improvement is a
    yearly fall in ln m, by fitted age.

    Attributes:
        improvement: b(x): the mean improvement, which holds for the first 20 years of a
            forecast.
        passing_improvement: The improvement above b(x) in the last year, which dies away.
        long_term_improvement: The improvement that b(x) turns to after 20 years.
        deviations: The scales of the terms.
        priors: The fixed assumptions.
    """

    _descriptor = apci_pb2.ApciParameters.DESCRIPTOR
    improvement: NDArray[np.float64]
    passing_improvement: NDArray[np.float64]
    long_term_improvement: NDArray[np.float64]
    deviations: ApciDeviations
    priors: ApciPriors

    def __init__(
        self,
        improvement: ArrayLike,
        passing_improvement: ArrayLike,
        long_term_improvement: ArrayLike,
        deviations: ApciDeviations | Mapping[str, Any] | float,
        priors: ApciPriors | Mapping[str, Any] | float,
    ) -> None:
        self._assign(locals())


class MemberForecast(Record):
    """What one member of a saved ensemble forecasts for the 20 years after the data.

    Attributes:
        name: Label of the member.
        weight: Its weight in each of the years; a year's weights sum to 1 over the members.
        log_mx: Its ln m, one year's fitted ages after another.
    """

    _descriptor = apci_pb2.MemberForecast.DESCRIPTOR
    name: str
    weight: NDArray[np.float64]
    log_mx: NDArray[np.float64]

    def __init__(self, name: str, weight: ArrayLike, log_mx: ArrayLike) -> None:
        self._assign(locals())


class BacktestCandidate(Record):
    """A model to try, and how it forecasts.

    Attributes:
        spec: The model. One for a single population is fitted to each in turn.
        name: Label in the reply. Default: its kind, with its place in the list if the kind
            occurs twice.
        jump_off: The rates from which it starts. Default: fitted.
        include_drift_error: Whether error in the estimated drift is allowed for. Default: true.
        index_model: How the period indices move on. Default: a random walk with drift.
        cohort_index_model: How the cohort effects move on. Default: as in `Forecast`.
        specific_index_model: How each population's own index moves on in `li_lee`. Default:
            AR(1) with a mean.
    """

    _descriptor = backtest_pb2.BacktestCandidate.DESCRIPTOR
    spec: ModelSpec | Mapping[str, Any] | Frame | Record | ModelKind | None
    name: str | None
    jump_off: JumpOff | None
    include_drift_error: bool | None
    index_model: IndexModel | Mapping[str, Any] | IndexMethod | None
    cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None
    specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None

    def __init__(
        self,
        spec: ModelSpec | Mapping[str, Any] | Frame | Record | ModelKind,
        *,
        name: str | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
    ) -> None:
        self._assign(locals())


class ModelScore(Record):
    """One model's errors over all populations, origins, years and ages, with e = observed -
    forecast. Relative errors are fractions of the observed rate. The figures are absent if the
    model failed.

    Attributes:
        name: Label of the model.
        rank: Place by `rank_by`, from 1. Equal models share a place.
        wins: How often it had the lowest `rmse`, plus the lowest `mape`, of a population, origin
            and year.
        log_rmse: Root of `log_mse`.
        log_mse: Mean of (ln observed - ln forecast)^2.
        rmse: Root of `mse`.
        mse: Mean of e^2.
        mae: Mean of |e|.
        me: Mean of e: above 0 where the forecasts were too low.
        mape: Mean of |e| / observed.
        mpe: Mean of e / observed.
        coverage: Share of the observed rates that lay within the bounds.
        interval_score: Mean width of the bounds on the log rate, plus 2 / (1 - level) times any
            miss. Lower is better.
        error: Why the model has no figures; empty if it has.
    """

    _descriptor = backtest_pb2.ModelScore.DESCRIPTOR
    name: str
    rank: int | None
    wins: int | None
    log_rmse: float | None
    log_mse: float | None
    rmse: float | None
    mse: float | None
    mae: float | None
    me: float | None
    mape: float | None
    mpe: float | None
    coverage: float | None
    interval_score: float | None
    error: str

    def __init__(
        self,
        *,
        name: str | None = None,
        rank: int | None = None,
        wins: int | None = None,
        log_rmse: float | None = None,
        log_mse: float | None = None,
        rmse: float | None = None,
        mse: float | None = None,
        mae: float | None = None,
        me: float | None = None,
        mape: float | None = None,
        mpe: float | None = None,
        coverage: float | None = None,
        interval_score: float | None = None,
        error: str | None = None,
    ) -> None:
        self._assign(locals())


class YearlyScores(Record):
    """The errors over the ages, a row for each model, origin, population and year.

    Attributes:
        model: Label of the model.
        population: Place of the population in `data`, from 0.
        origin: Last calendar year that the fit saw.
        year: Calendar year that was forecast.
        rmse: Root mean squared error.
        mape: Mean absolute relative error, as a fraction.
        log_rmse: Root mean squared error on log rates.
        coverage: Share of the observed rates that lay within the bounds.
    """

    _descriptor = backtest_pb2.YearlyScores.DESCRIPTOR
    model: list[str]
    population: NDArray[np.int64]
    origin: NDArray[np.int64]
    year: NDArray[np.int64]
    rmse: NDArray[np.float64]
    mape: NDArray[np.float64]
    log_rmse: NDArray[np.float64]
    coverage: NDArray[np.float64]

    def __init__(
        self,
        *,
        model: str | Sequence[str] | None = None,
        population: ArrayLike | None = None,
        origin: ArrayLike | None = None,
        year: ArrayLike | None = None,
        rmse: ArrayLike | None = None,
        mape: ArrayLike | None = None,
        log_rmse: ArrayLike | None = None,
        coverage: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class BacktestModelsResponse(Record):
    """How the models did, with the settings that were used.

    Attributes:
        scores: The models, in the order given.
        by_year: The errors year by year.
        best: Label of the model of rank 1; empty if all failed.
        origins: The origins, earliest first.
        level: Probability between the bounds.
        include_sampling_noise: Whether the bounds are for crude rates.
        rate: The rate that was scored.
        rank_by: What the models are ranked by.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = backtest_pb2.BacktestModelsResponse.DESCRIPTOR
    scores: list[ModelScore]
    by_year: YearlyScores
    best: str
    origins: NDArray[np.int64]
    level: float
    include_sampling_noise: bool
    rate: ScoredRate
    rank_by: RankingMeasure
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        scores: ModelScore
        | Mapping[str, Any]
        | str
        | Sequence[ModelScore | Mapping[str, Any] | str]
        | None = None,
        by_year: YearlyScores
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[str]
        | None = None,
        best: str | None = None,
        origins: ArrayLike | None = None,
        level: float | None = None,
        include_sampling_noise: bool | None = None,
        rate: ScoredRate | None = None,
        rank_by: RankingMeasure | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class YieldCurve(Record):
    """Spot rates by maturity, as columns. The forward rate is constant between maturities, and the
    first and last spot rates hold before and after them. Time runs from the basis's valuation
    date, or without one from each policy's issue.

    Attributes:
        spot_rate: Effective yearly zero-coupon rate, as a fraction above -1.
        maturity: Years to each maturity, rising. Default: 1, 2, 3, ...
    """

    _descriptor = basis_pb2.YieldCurve.DESCRIPTOR
    spot_rate: ArrayLike | None
    maturity: ArrayLike | None

    def __init__(self, spot_rate: ArrayLike, *, maturity: ArrayLike | None = None) -> None:
        self._assign(locals())


class Interest(Record):
    """How payments are discounted.

    Attributes:
        rate: Required unless `curve` is given. Effective yearly rate, as a fraction above -1.
        curve: A yield curve.
    """

    _descriptor = basis_pb2.Interest.DESCRIPTOR
    rate: float | None
    curve: YieldCurve | Mapping[str, Any] | Frame | Record | ArrayLike | None

    def __init__(
        self,
        rate: float | None = None,
        *,
        curve: YieldCurve | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class Expenses(Record):
    """The costs of one policy, in the unit of its amount.

    Attributes:
        initial: Paid at issue. Default: 0.
        initial_premium_share: Fraction of the first year's premiums. Default: 0.
        renewal: Yearly cost, paid with the premiums from the second year on. Default: 0.
        renewal_premium_share: Fraction of the premiums from the second year on. Default: 0.
        claim: Paid with a death or maturity benefit. Default: 0.
        annuity: Yearly cost of an annuity in payment, paid with its payments. Default: 0.
    """

    _descriptor = basis_pb2.Expenses.DESCRIPTOR
    initial: float | None
    initial_premium_share: float | None
    renewal: float | None
    renewal_premium_share: float | None
    claim: float | None
    annuity: float | None

    def __init__(
        self,
        *,
        initial: float | None = None,
        initial_premium_share: float | None = None,
        renewal: float | None = None,
        renewal_premium_share: float | None = None,
        claim: float | None = None,
        annuity: float | None = None,
    ) -> None:
        self._assign(locals())


class ImprovementScale(Record):
    """Yearly falls in q, as columns with a row for each age and year: q(x, y) is q(x, y - 1) times
    1 - rate(x, y). The last year's rates are carried forward, and the first and last age's rates
    hold for the ages beyond them.

    Attributes:
        rate: The fall, as a fraction below 1; negative for a rise.
        age: Age of each row, without gaps. Default: the same rate at all ages.
        year: Calendar year of each row, without gaps. Default: the same rate in all years.
        base_year: Calendar year of a static table's rates, which needs it. An age-by-year table
            is improved from its last year on.
    """

    _descriptor = basis_pb2.ImprovementScale.DESCRIPTOR
    rate: NDArray[np.float64]
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    base_year: int | None

    def __init__(
        self,
        rate: ArrayLike,
        *,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        base_year: int | None = None,
    ) -> None:
        self._assign(locals())


class MortalityAdjustment(Record):
    """Changes to the mortality of one risk class. What is unset is taken from the basis.

    Attributes:
        multiplier: Factor on every q below 1.
        age_shift: Whole years added to the age at which the table is read.
        improvement: Yearly falls in q.
    """

    _descriptor = basis_pb2.MortalityAdjustment.DESCRIPTOR
    multiplier: float | None
    age_shift: int | None
    improvement: ImprovementScale | Mapping[str, Any] | Frame | Record | ArrayLike | None

    def __init__(
        self,
        *,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
    ) -> None:
        self._assign(locals())


class Basis(Record):
    """The assumptions on which a contract is valued.

    Attributes:
        mortality: Required unless every life has a risk class with a table, or a model gives the
            rates. The mortality table.
        interest: The discounting.
        year: Calendar year at issue. An age-by-year table or an improvement scale needs it or an
            issue date, and is read along the cohort diagonal.
        closure: The rule for cover that outlasts the table. Default: such cover is refused,
            unless the table ends with q = 1 or with an open group from age 100 up.
        risk_classes: The table of each risk class, such as "female" or "smoker": up to 200
            classes, with names of up to 200 characters. Default: none.
        fractional: How survival is read between whole ages. Default: uniform deaths.
        expenses: The costs of a policy. Default: none.
        multiplier: Factor on every q below 1; a product above 1 is taken as 1, with a warning.
            Default: 1.
        age_shift: Whole years added to the age at which the table is read. Default: 0.
        improvement: Yearly falls in q. Default: none.
        risk_class_adjustments: A risk class's own multiplier, age shift or improvement. A class
            that has no table of its own adjusts `mortality`.
        lapse_rates: Share of policies that lapse, without a surrender value, at the end of
            policy year 1, 2, ...; the last is carried forward. Only a policy with premiums still
            to pay lapses, and never an annuity in payment. Default: none.
        valuation_date: Date at which a book in force is valued, as YYYY-MM-DD, and the yield
            curve's origin. Issue dates then take the place of `year` and of durations. Default:
            none.
    """

    _descriptor = basis_pb2.Basis.DESCRIPTOR
    mortality: TableReference | Mapping[str, Any] | str | Record | None
    interest: Interest | Mapping[str, Any] | float | None
    year: int | None
    closure: Closure | Mapping[str, Any] | ClosureMethod | None
    risk_classes: Mapping[str, TableReference | Mapping[str, Any] | str | Record] | None
    fractional: FractionalRule | None
    expenses: Expenses | Mapping[str, Any] | float | None
    multiplier: float | None
    age_shift: int | None
    improvement: ImprovementScale | Mapping[str, Any] | Frame | Record | ArrayLike | None
    risk_class_adjustments: Mapping[str, MortalityAdjustment | Mapping[str, Any] | float] | None
    lapse_rates: ArrayLike | None
    valuation_date: str | None

    def __init__(
        self,
        mortality: TableReference | Mapping[str, Any] | str | Record | None = None,
        interest: Interest | Mapping[str, Any] | float | None = None,
        *,
        year: int | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        risk_classes: Mapping[str, TableReference | Mapping[str, Any] | str | Record] | None = None,
        fractional: FractionalRule | None = None,
        expenses: Expenses | Mapping[str, Any] | float | None = None,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        risk_class_adjustments: Mapping[str, MortalityAdjustment | Mapping[str, Any] | float]
        | None = None,
        lapse_rates: ArrayLike | None = None,
        valuation_date: str | None = None,
    ) -> None:
        self._assign(locals())


class BrassLogits(Record):
    """Logits at the fitted ages.

    Attributes:
        age: Exact age, in years.
        standard: Logit of the standard.
        observed: Logit of the observed table.
        fitted: Logit of the model.
    """

    _descriptor = brass_pb2.BrassLogits.DESCRIPTOR
    age: NDArray[np.int64]
    standard: NDArray[np.float64]
    observed: NDArray[np.float64]
    fitted: NDArray[np.float64]

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        standard: ArrayLike | None = None,
        observed: ArrayLike | None = None,
        fitted: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class BrassGroupMeans(Record):
    """The points that a fit by group means passes through.

    Attributes:
        first_age: Youngest age of the group, in years.
        last_age: Oldest age of the group, in years.
        standard: Mean logit of the standard.
        observed: Mean logit of the observed table.
    """

    _descriptor = brass_pb2.BrassGroupMeans.DESCRIPTOR
    first_age: NDArray[np.int64]
    last_age: NDArray[np.int64]
    standard: NDArray[np.float64]
    observed: NDArray[np.float64]

    def __init__(
        self,
        *,
        first_age: ArrayLike | None = None,
        last_age: ArrayLike | None = None,
        standard: ArrayLike | None = None,
        observed: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class FitBrassResponse(Record):
    """A fitted Brass model and its table.

    Attributes:
        coefficients: Coefficients from the constant up. The first two are alpha, the level, and
            beta, the tilt.
        life_table: The life table of the model; absent if the rate of its open group is not
            known.
        table: The rates, ready to price; absent for grouped ages.
        table_id: Content id of `table`.
        data: The central rates of `life_table`, as further calls take them; absent with it.
        max_absolute_error: Largest absolute difference between an observed and a fitted logit.
        mae: Mean of those absolute differences.
        mse: Mean of their squares.
        rmse: Square root of `mse`.
        ex_gap: Observed less fitted expectation of life for each row of `life_table`, in years,
            both on the same conventions.
        logits: The logits that were fitted.
        group_means: The groups' means; absent under least squares.
        estimator: The estimator that was used.
        infant_rule: The rule that gave a(0); unspecified for Chávez's factors, or where none was
            used.
        ax_rule: The rule that gave a from age 5; unspecified where `ax` was given.
        constant_force_from: The age from which the force was taken as constant, if any.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = brass_pb2.FitBrassResponse.DESCRIPTOR
    coefficients: NDArray[np.float64]
    life_table: LifeTable | None
    table: MortalityTable | None
    table_id: str
    data: MortalityData | None
    max_absolute_error: float
    mae: float
    mse: float
    rmse: float
    ex_gap: NDArray[np.float64]
    logits: BrassLogits
    group_means: BrassGroupMeans | None
    estimator: BrassEstimator
    infant_rule: InfantRule | None
    ax_rule: AxRule | None
    constant_force_from: int | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        coefficients: ArrayLike | None = None,
        life_table: LifeTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        max_absolute_error: float | None = None,
        mae: float | None = None,
        mse: float | None = None,
        rmse: float | None = None,
        ex_gap: ArrayLike | None = None,
        logits: BrassLogits | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        group_means: BrassGroupMeans | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        estimator: BrassEstimator | None = None,
        infant_rule: InfantRule | None = None,
        ax_rule: AxRule | None = None,
        constant_force_from: int | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class BuildBrassTableResponse(Record):
    """A model life table.

    Attributes:
        life_table: The life table of the model; absent if the rate of its open group is not
            known.
        table: The rates, ready to price; absent for grouped ages.
        table_id: Content id of `table`.
        data: The central rates of `life_table`, as further calls take them; absent with it.
        infant_rule: The rule that gave a(0); unspecified for Chávez's factors, or where none was
            used.
        ax_rule: The rule that gave a from age 5; unspecified where `ax` was given.
        constant_force_from: The age from which the force was taken as constant, if any.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = brass_pb2.BuildBrassTableResponse.DESCRIPTOR
    life_table: LifeTable | None
    table: MortalityTable | None
    table_id: str
    data: MortalityData | None
    infant_rule: InfantRule | None
    ax_rule: AxRule | None
    constant_force_from: int | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        life_table: LifeTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        infant_rule: InfantRule | None = None,
        ax_rule: AxRule | None = None,
        constant_force_from: int | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class BrassSeries(Record):
    """Brass's two parameters over the years, as equal-length columns.

    Attributes:
        year: Calendar year.
        alpha: The level: above 0, mortality is heavier than the standard's.
        beta: The tilt, above 0.
    """

    _descriptor = brass_pb2.BrassSeries.DESCRIPTOR
    year: NDArray[np.int64]
    alpha: NDArray[np.float64]
    beta: NDArray[np.float64]

    def __init__(self, year: ArrayLike, alpha: ArrayLike, beta: ArrayLike) -> None:
        self._assign(locals())


class ProjectBrassResponse(Record):
    """A projected Brass table.

    Attributes:
        life_table: The life table of the target year; absent if the rate of its open group is
            not known.
        table: The rates, ready to price: age-by-year with `first_year`, absent for grouped ages.
        table_id: Content id of `table`.
        data: The central rates of `life_table`, as further calls take them; absent with it.
        series: The parameters of each year that was given.
        projected: The parameters of each year of `table`; the last are the target year's.
        alpha_slope: Yearly change of alpha along its line.
        beta_slope: Yearly change of beta along its line.
        estimator: The estimator that was used; unspecified for a given series.
        infant_rule: The rule that gave a(0); unspecified for Chávez's factors, or where none was
            used.
        ax_rule: The rule that gave a from age 5; unspecified where `ax` was given.
        constant_force_from: The age from which the force was taken as constant, if any.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = brass_pb2.ProjectBrassResponse.DESCRIPTOR
    life_table: LifeTable | None
    table: MortalityTable | None
    table_id: str
    data: MortalityData | None
    series: BrassSeries
    projected: BrassSeries
    alpha_slope: float
    beta_slope: float
    estimator: BrassEstimator | None
    infant_rule: InfantRule | None
    ax_rule: AxRule | None
    constant_force_from: int | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        life_table: LifeTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        series: BrassSeries | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        projected: BrassSeries | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        alpha_slope: float | None = None,
        beta_slope: float | None = None,
        estimator: BrassEstimator | None = None,
        infant_rule: InfantRule | None = None,
        ax_rule: AxRule | None = None,
        constant_force_from: int | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class TableSummary(Record):
    """A named table, without its rates.

    Attributes:
        name: The name that a table reference takes.
        table_id: Content id of the table.
        source: Where the rates come from.
        sex: Sex of the lives.
        first_age: First age, in years.
        last_age: Last age, in years.
        first_year: First calendar year of an age-by-year table.
        last_year: Last calendar year of an age-by-year table.
        select_period: Length of the select period, in years; 0 for a table without a select
            part.
        open_ended: Whether the last age is an open group.
    """

    _descriptor = catalog_pb2.TableSummary.DESCRIPTOR
    name: str
    table_id: str
    source: str
    sex: Sex
    first_age: int
    last_age: int
    first_year: int | None
    last_year: int | None
    select_period: int
    open_ended: bool

    def __init__(
        self,
        *,
        name: str | None = None,
        table_id: str | None = None,
        source: str | None = None,
        sex: Sex | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        first_year: int | None = None,
        last_year: int | None = None,
        select_period: int | None = None,
        open_ended: bool | None = None,
    ) -> None:
        self._assign(locals())


class DemoDataSummary(Record):
    """A set of demonstration counts, without the counts.

    Attributes:
        name: The name that GetDemoData takes.
        source: What the counts are, and where they come from.
    """

    _descriptor = catalog_pb2.DemoDataSummary.DESCRIPTOR
    name: str
    source: str

    def __init__(self, *, name: str | None = None, source: str | None = None) -> None:
        self._assign(locals())


class ListTablesResponse(Record):
    """The named tables and the demonstration data.

    Attributes:
        tables: The tables, by name.
        demo_data: The demonstration data, by name.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = catalog_pb2.ListTablesResponse.DESCRIPTOR
    tables: list[TableSummary]
    demo_data: list[DemoDataSummary]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        tables: TableSummary
        | Mapping[str, Any]
        | str
        | Sequence[TableSummary | Mapping[str, Any] | str]
        | None = None,
        demo_data: DemoDataSummary
        | Mapping[str, Any]
        | str
        | Sequence[DemoDataSummary | Mapping[str, Any] | str]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class GetTableResponse(Record):
    """A table.

    Attributes:
        table: The table, complete.
        table_id: Content id of `table`.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = catalog_pb2.GetTableResponse.DESCRIPTOR
    table: MortalityTable
    table_id: str
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class GetDemoDataResponse(Record):
    """Demonstration counts.

    Attributes:
        data: Deaths and exposures.
        source: What the counts are, and where they come from.
        census: The population and deaths of both sexes, for a pyramid or a correction.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = catalog_pb2.GetDemoDataResponse.DESCRIPTOR
    data: MortalityData
    source: str
    census: CensusCounts
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        source: str | None = None,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class CensusCounts(Record):
    """Counts of one area as a census or a register gives them: equal-length columns with a row for
    each sex, year and age group, in any order. Give `population`, `deaths` or both. Where sexes
    or years differ in their age groups, all are pooled into the groups that they share.

    Attributes:
        age: First age of each row's group, in whole years; ignored in a row of unknown age.
        age_width: Width of each row's group, in years; ignored unless the row is closed.
            Default: all 1.
        age_kind: What each row's age stands for. Default: all closed.
        sex: Sex of each row, or one value for all rows. Default: total.
        year: Calendar year of each row, or one value for all rows; 0 where it is unknown.
            Default: one period without a year.
        population: Number of persons.
        deaths: Number of deaths in the year.
        active_population: Economically active persons among `population`; 0 at the ages that
            were not asked. Rows of unknown age, sex or year take the activity rate of the groups
            that they are spread over.
        unknown_activity: Persons among `population` whose activity was not stated. Default:
            none.
        open_age: First age of the open last group; counts above it are pooled into it. Default:
            as `age_kind` says.
        sparse: Whether rows of 0 are left out, as when death records are tallied. Default:
            false, so an age without a row is an error.
        area: Label of the area, carried into results. Default: none.
    """

    _descriptor = census_pb2.CensusCounts.DESCRIPTOR
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    age_kind: list[CensusAgeKind]
    sex: list[CensusSex]
    year: NDArray[np.int64]
    population: NDArray[np.float64]
    deaths: NDArray[np.float64]
    active_population: NDArray[np.float64]
    unknown_activity: NDArray[np.float64]
    open_age: int | None
    sparse: bool
    area: str

    def __init__(
        self,
        age: ArrayLike,
        *,
        age_width: ArrayLike | None = None,
        age_kind: CensusAgeKind | Sequence[CensusAgeKind] | None = None,
        sex: CensusSex | Sequence[CensusSex] | None = None,
        year: ArrayLike | None = None,
        population: ArrayLike | None = None,
        deaths: ArrayLike | None = None,
        active_population: ArrayLike | None = None,
        unknown_activity: ArrayLike | None = None,
        open_age: int | None = None,
        sparse: bool | None = None,
        area: str | None = None,
    ) -> None:
        self._assign(locals())


class AgeIndex(Record):
    """One index of one sex and year.

    Attributes:
        year: Calendar year; absent for counts without years.
        kind: The index.
        sex: Whose ages it measures.
        value: Its value, on the convention's scale.
        band: The verdict. Whipple: "very accurate", "accurate", "approximate", "deficient" or
            "very deficient". Myers: "low", "medium", "high" or "very high" concentration. United
            Nations: "satisfactory", "intermediate" or "deficient". Empty for the age and sex
            ratios.
    """

    _descriptor = census_pb2.AgeIndex.DESCRIPTOR
    year: int | None
    kind: AgeIndexKind
    sex: Sex
    value: float
    band: str

    def __init__(
        self,
        *,
        year: int | None = None,
        kind: AgeIndexKind | None = None,
        sex: Sex | None = None,
        value: float | None = None,
        band: str | None = None,
    ) -> None:
        self._assign(locals())


class Pyramid(Record):
    """One year's counts by age and sex. The columns of a sex that was not counted are empty.

    Attributes:
        year: Calendar year; absent for counts without years.
        age: First age of the group, in years.
        age_width: Width of the group, in years; 0 for an open group.
        male: Number of males.
        female: Number of females.
        total: Number of both.
        male_share: Males as a fraction of the whole pyramid.
        female_share: Females as a fraction of the whole pyramid.
        total_share: Both as a fraction of the whole pyramid.
        unknown_age_share: Fraction of the year's count that is of unknown age, and so outside
            the pyramid.
        unknown_sex_share: Fraction of the year's count that is of unknown sex, and so outside
            the pyramid.
    """

    _descriptor = census_pb2.Pyramid.DESCRIPTOR
    year: int | None
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    male: NDArray[np.float64]
    female: NDArray[np.float64]
    total: NDArray[np.float64]
    male_share: NDArray[np.float64]
    female_share: NDArray[np.float64]
    total_share: NDArray[np.float64]
    unknown_age_share: float
    unknown_sex_share: float

    def __init__(
        self,
        *,
        year: int | None = None,
        age: ArrayLike | None = None,
        age_width: ArrayLike | None = None,
        male: ArrayLike | None = None,
        female: ArrayLike | None = None,
        total: ArrayLike | None = None,
        male_share: ArrayLike | None = None,
        female_share: ArrayLike | None = None,
        total_share: ArrayLike | None = None,
        unknown_age_share: float | None = None,
        unknown_sex_share: float | None = None,
    ) -> None:
        self._assign(locals())


class DigitPreference(Record):
    """The parts of Myers's index for one sex and year.

    Attributes:
        year: Calendar year; absent for counts without years.
        sex: Whose ages it measures.
        deviation: For each last digit from 0 to 9, its blended percentage less 10: positive
            where it attracts.
    """

    _descriptor = census_pb2.DigitPreference.DESCRIPTOR
    year: int | None
    sex: Sex
    deviation: NDArray[np.float64]

    def __init__(
        self, *, year: int | None = None, sex: Sex | None = None, deviation: ArrayLike | None = None
    ) -> None:
        self._assign(locals())


class AssessCensusResponse(Record):
    """The shape of a census and the quality of its ages.

    Attributes:
        indices: The indices, by year, kind and sex.
        pyramids: A pyramid for each year, in order.
        digit_preferences: The digits behind each Myers index.
        measure: The column that was assessed.
        convention: The convention that was followed.
        myers_windows: Where Myers's sums ended; unspecified without that index.
        myers_last_age: Last age of Myers's index, if it was computed.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = census_pb2.AssessCensusResponse.DESCRIPTOR
    indices: list[AgeIndex]
    pyramids: list[Pyramid]
    digit_preferences: list[DigitPreference]
    measure: CensusMeasure
    convention: AgeIndexConvention
    myers_windows: MyersWindows | None
    myers_last_age: int | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        indices: AgeIndex
        | Mapping[str, Any]
        | int
        | Sequence[AgeIndex | Mapping[str, Any] | int]
        | None = None,
        pyramids: Pyramid
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | Sequence[Pyramid | Mapping[str, Any] | Frame | Record | int]
        | None = None,
        digit_preferences: DigitPreference
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | Sequence[DigitPreference | Mapping[str, Any] | Frame | Record | int]
        | None = None,
        measure: CensusMeasure | None = None,
        convention: AgeIndexConvention | None = None,
        myers_windows: MyersWindows | None = None,
        myers_last_age: int | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class CorrectCensusResponse(Record):
    """Corrected counts.

    Attributes:
        census: The counts, with nothing unknown.
        data: Deaths with the population as their central exposure, one for each sex; empty
            unless the counts hold both and none is negative.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = census_pb2.CorrectCensusResponse.DESCRIPTOR
    census: CensusCounts
    data: list[MortalityData]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class ClosingCurve(Record):
    """The curve that closes one year of a table.

    Attributes:
        year: Calendar year; absent for a static table.
        parameters: The parameters of the reply's `formula`, and `r_squared` for Denuit-
            Goderniaux.
    """

    _descriptor = closure_pb2.ClosingCurve.DESCRIPTOR
    year: int | None
    parameters: dict[str, float]

    def __init__(
        self, *, year: int | None = None, parameters: Mapping[str, float] | None = None
    ) -> None:
        self._assign(locals())


class CloseTableResponse(Record):
    """A table that ends with q = 1.

    Attributes:
        table: The closed table, ready to price.
        table_id: Content id of `table`.
        data: Its rates as qx, for a life table or any other call that takes data.
        closure: The rule, with its defaults filled in.
        formula: The closing curve in x, the age; empty if none was needed.
        curves: The curve of each year, in order.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = closure_pb2.CloseTableResponse.DESCRIPTOR
    table: MortalityTable
    table_id: str
    data: MortalityData
    closure: Closure
    formula: str
    curves: list[ClosingCurve]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        formula: str | None = None,
        curves: ClosingCurve
        | Mapping[str, Any]
        | int
        | Sequence[ClosingCurve | Mapping[str, Any] | int]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class Notice(Record):
    """Something that the caller should know about a result that is nonetheless given.

    Attributes:
        code: Stable name of the kind of warning, such as "open_group_closed".
        message: What happened, and where.
    """

    _descriptor = common_pb2.Notice.DESCRIPTOR
    code: str
    message: str

    def __init__(self, *, code: str | None = None, message: str | None = None) -> None:
        self._assign(locals())


class Provenance(Record):
    """What a result was computed with, so that it can be audited and repeated.

    Attributes:
        engine_version: Version of the engine.
        table_ids: Content ids of the tables that the request used.
        model_ids: Content ids of the models that the request used.
    """

    _descriptor = common_pb2.Provenance.DESCRIPTOR
    engine_version: str
    table_ids: list[str]
    model_ids: list[str]

    def __init__(
        self,
        *,
        engine_version: str | None = None,
        table_ids: str | Sequence[str] | None = None,
        model_ids: str | Sequence[str] | None = None,
    ) -> None:
        self._assign(locals())


class MortalityData(Record):
    """The mortality of one population, as equal-length columns with a row for each age and year.
    Rows come in any order, and a missing cell is an absent row. Give one of `deaths` with
    `exposure`, `mx`, `qx` or `lx`.

    Attributes:
        name: Label of the population, carried into results. Default: none.
        sex: Sex of the population. Default: not stated.
        age: First age of each row's group, in whole years from 0 to 150.
        age_width: Width of each row's age group, in years. Default: all 1.
        year: Calendar year of each row. Default: one period without a year.
        deaths: Number of deaths; may be fractional.
        exposure: Exposure to the risk of death, in the sense of `exposure_kind`.
        mx: Central death rate, per person-year.
        qx: Probability of dying within the age group.
        lx: Survivors to the first age of the group, on any radix.
        exposure_kind: What `exposure` counts. Default: central.
        open_age: First age of the open last group. Counts above it are pooled into it, and its
            width is ignored. Default: no open group.
    """

    _descriptor = common_pb2.MortalityData.DESCRIPTOR
    name: str
    sex: Sex | None
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    year: NDArray[np.int64]
    deaths: NDArray[np.float64]
    exposure: NDArray[np.float64]
    mx: NDArray[np.float64]
    qx: NDArray[np.float64]
    lx: NDArray[np.float64]
    exposure_kind: ExposureKind | None
    open_age: int | None

    def __init__(
        self,
        *,
        name: str | None = None,
        sex: Sex | None = None,
        age: ArrayLike,
        age_width: ArrayLike | None = None,
        year: ArrayLike | None = None,
        deaths: ArrayLike | None = None,
        exposure: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        lx: ArrayLike | None = None,
        exposure_kind: ExposureKind | None = None,
        open_age: int | None = None,
    ) -> None:
        self._assign(locals())


class ComparedTable(Record):
    """A table or a population to compare. The fields from `radix` on build its life table, as in
    `BuildLifeTable`.

    Attributes:
        table: A table; of a select table, the ultimate rates.
        data: Counts or rates. With a cell missing or empty they have no life expectancy.
        name: Label in the reply. Default: its own name, or else its place in the list.
        year: The one calendar year to take from it. Default: every year.
        radix: Survivors at the first age. Default: 100000.
        infant_rule: Rule for a(0). Default: Andreev-Kingkade.
        ax: Years lived in the group by those who die in it, one for each row of `data`. Default:
            by the rules.
        constant_force_from: Age from which the force is constant within each group. Default:
            off.
        open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
        infant_ax: A given a(0), in years, in place of the infant rule.
        ax_rule: Rule for a from age 5. Default: half the width.
    """

    _descriptor = comparison_pb2.ComparedTable.DESCRIPTOR
    table: TableReference | Mapping[str, Any] | str | Record | None
    data: MortalityData | Mapping[str, Any] | Frame | Record | None
    name: str | None
    year: int | None
    radix: float | None
    infant_rule: InfantRule | None
    ax: ArrayLike | None
    constant_force_from: int | None
    open_mx: float | None
    infant_ax: float | None
    ax_rule: AxRule | None

    def __init__(
        self,
        *,
        table: TableReference | Mapping[str, Any] | str | Record | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        name: str | None = None,
        year: int | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> None:
        self._assign(locals())


class ErrorThresholds(Record):
    """The size that each error may reach. The defaults are those of Romero Rangel (2012) for q.

    Attributes:
        mse: Of the mean squared error. Default: 0.04.
        mae: Of the mean absolute error. Default: 0.03.
        me: Of the mean error, in either direction. Default: 0.03.
        mape: Of the mean absolute relative error, a fraction. Default: 0.08.
        mpe: Of the mean relative error, a fraction, in either direction. Default: 0.09.
    """

    _descriptor = comparison_pb2.ErrorThresholds.DESCRIPTOR
    mse: float | None
    mae: float | None
    me: float | None
    mape: float | None
    mpe: float | None

    def __init__(
        self,
        *,
        mse: float | None = None,
        mae: float | None = None,
        me: float | None = None,
        mape: float | None = None,
        mpe: float | None = None,
    ) -> None:
        self._assign(locals())


class TableComparison(Record):
    """One year of one table beside the reference. An error is the reference's value less the
    table's, over the ages that they share, without an open group or a closing q of 1 unless it
    is of ex.

    Attributes:
        name: Label of the table.
        sex: Its sex, if stated.
        year: Calendar year; absent if neither it nor the reference has one.
        index: Place of the table in the request, from 0.
        rank: Rank from 1, shared by ties; absent if the figure ranked is.
        life_expectancy: Expectation of life at `life_expectancy_age`; absent if the table does
            not reach the end of life.
        mse: Mean squared error.
        mae: Mean absolute error.
        me: Mean error.
        mape: Mean absolute relative error, a fraction; absent if a denominator is 0.
        mpe: Mean relative error, a fraction; absent if a denominator is 0.
        within_thresholds: Whether every error is known and within its threshold.
        failed_measures: Names of the errors that are not.
        actual_to_expected: Actual over expected deaths, if `tests` has it.
        age: First age of each group that both have a rate for, in years.
        qx: The table's probability of dying within the group.
        reference_qx: The reference's.
        ex: The table's expectation of life; empty if it has none.
        ex_gap: The reference's expectation of life less the table's; empty if either has none.
        ex_gain: The table's expectation of life less that of its own first year; empty if it has
            only one.
        tests: The table's deaths against those expected at the reference's rates, or if only the
            reference has counts, its deaths against the table's rates; absent if neither has
            counts.
    """

    _descriptor = comparison_pb2.TableComparison.DESCRIPTOR
    name: str
    sex: Sex | None
    year: int | None
    index: int
    rank: int | None
    life_expectancy: float | None
    mse: float
    mae: float
    me: float
    mape: float | None
    mpe: float | None
    within_thresholds: bool
    failed_measures: list[str]
    actual_to_expected: float | None
    age: NDArray[np.int64]
    qx: NDArray[np.float64]
    reference_qx: NDArray[np.float64]
    ex: NDArray[np.float64]
    ex_gap: NDArray[np.float64]
    ex_gain: NDArray[np.float64]
    tests: GraduationTests | None

    def __init__(
        self,
        *,
        name: str | None = None,
        sex: Sex | None = None,
        year: int | None = None,
        index: int | None = None,
        rank: int | None = None,
        life_expectancy: float | None = None,
        mse: float | None = None,
        mae: float | None = None,
        me: float | None = None,
        mape: float | None = None,
        mpe: float | None = None,
        within_thresholds: bool | None = None,
        failed_measures: str | Sequence[str] | None = None,
        actual_to_expected: float | None = None,
        age: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        reference_qx: ArrayLike | None = None,
        ex: ArrayLike | None = None,
        ex_gap: ArrayLike | None = None,
        ex_gain: ArrayLike | None = None,
        tests: GraduationTests | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class CompareTablesResponse(Record):
    """Tables side by side.

    Attributes:
        comparisons: One for each year of each table, the reference included, in the order given.
            A year meets the same year of a reference that has several; a table without such a
            year meets each of them.
        quantity: What the errors were measured on.
        denominator: What relative errors were divided by.
        thresholds: The thresholds used.
        rank_by: What the tables were ranked by.
        life_expectancy_age: Age of `life_expectancy`; absent if the tables share no age.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = comparison_pb2.CompareTablesResponse.DESCRIPTOR
    comparisons: list[TableComparison]
    quantity: ComparedQuantity
    denominator: ErrorDenominator
    thresholds: ErrorThresholds
    rank_by: TableRanking
    life_expectancy_age: int | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        comparisons: TableComparison
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[TableComparison | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        quantity: ComparedQuantity | None = None,
        denominator: ErrorDenominator | None = None,
        thresholds: ErrorThresholds | Mapping[str, Any] | float | None = None,
        rank_by: TableRanking | None = None,
        life_expectancy_age: int | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class Growth(Record):
    """How payments change from year to year.

    Attributes:
        rate: Yearly rate of geometric growth, as a fraction above -1. Default: none.
        kind: The pattern. Default: geometric if a rate is given, otherwise level.
    """

    _descriptor = contract_pb2.Growth.DESCRIPTOR
    rate: float | None
    kind: GrowthKind | None

    def __init__(self, *, rate: float | None = None, kind: GrowthKind | None = None) -> None:
        self._assign(locals())


class Life(Record):
    """An insured life.

    Attributes:
        age: Required unless `birth_date` is given. Exact age at issue, in years; may be
            fractional.
        birth_date: Date of birth, as YYYY-MM-DD. The age is taken at the issue date.
        age_rule: How the birth date becomes an age. Default: exact.
        risk_class: A key of the basis's risk classes. Default: the basis's `mortality`.
    """

    _descriptor = contract_pb2.Life.DESCRIPTOR
    age: float | None
    birth_date: str | None
    age_rule: AgeRule | None
    risk_class: str | None

    def __init__(
        self,
        age: float | None = None,
        *,
        birth_date: str | None = None,
        age_rule: AgeRule | None = None,
        risk_class: str | None = None,
    ) -> None:
        self._assign(locals())


class Premium(Record):
    """How premiums are paid: in advance, from issue.

    Attributes:
        term: Years of premiums; 1, paid yearly, is a single premium. Default: an annuity's
            deferral (a single premium if it has none), otherwise the whole period up to the end
            of cover.
        frequency: Premiums a year, from 1 to 365; omitted when continuous. Default: 1.
        continuous: Whether premiums are paid continuously. Default: false.
        growth: How premiums change from year to year. Default: level.
        amount: First year's total of the premium actually charged. It is then the gross premium,
            and the gross policy value uses it. Default: solved by the equivalence principle.
        status: Whose survival keeps the premiums of two lives due: `joint`, `single` (the first
            life) or `last_survivor`. Default: joint, so that they stop at the first death.
    """

    _descriptor = contract_pb2.Premium.DESCRIPTOR
    term: float | None
    frequency: int | None
    continuous: bool | None
    growth: Growth | Mapping[str, Any] | float | None
    amount: float | None
    status: LifeStatus | None

    def __init__(
        self,
        *,
        term: float | None = None,
        frequency: int | None = None,
        continuous: bool | None = None,
        growth: Growth | Mapping[str, Any] | float | None = None,
        amount: float | None = None,
        status: LifeStatus | None = None,
    ) -> None:
        self._assign(locals())


class Contract(Record):
    """The terms of a policy.

    Attributes:
        product: What it pays.
        lives: One or two insured lives.
        amount: Sum insured, or an annuity's yearly total; may be 0. Default: 1.
        term: Years of cover or payments after the deferral, a whole number of periods. Needed
            where the product has one; an annuity without it is for life.
        deferral: Years before cover or payments begin; nothing is paid on a death within them.
            Default: 0.
        timing: When the benefit is paid. Default: due for an annuity, otherwise end of period.
        premium: How premiums are paid. Default: level, yearly and in advance.
        frequency: Periods a year, from 1 to 365; omitted when continuous. Default: 1.
        guarantee: First years of an annuity that are paid in full whether or not the life
            survives, provided it reached the end of the deferral. Default: 0.
        growth: How the benefit changes in each year after the deferral. A maturity benefit has
            the factor of the last year. Default: level.
        status: Whose survival the benefit depends on; needed with two lives. Default: single.
        reversion: Survivor's share of a `joint_and_survivor` annuity, from 0 to 1; needed with
            that status.
        issue_date: Date of issue, as YYYY-MM-DD; it may follow the valuation date. Default: the
            basis's valuation date, if it has one.
        survivors: Who is alive at the basis's valuation date. Default: all.
    """

    _descriptor = contract_pb2.Contract.DESCRIPTOR
    product: Product | None
    lives: Life | Mapping[str, Any] | float | Sequence[Life | Mapping[str, Any] | float] | None
    amount: float | None
    term: float | None
    deferral: float | None
    timing: Timing | None
    premium: Premium | Mapping[str, Any] | float | None
    frequency: int | None
    guarantee: float | None
    growth: Growth | Mapping[str, Any] | float | None
    status: LifeStatus | None
    reversion: float | None
    issue_date: str | None
    survivors: Survivors | None

    def __init__(
        self,
        product: Product,
        lives: Life | Mapping[str, Any] | float | Sequence[Life | Mapping[str, Any] | float],
        *,
        amount: float | None = None,
        term: float | None = None,
        deferral: float | None = None,
        timing: Timing | None = None,
        premium: Premium | Mapping[str, Any] | float | None = None,
        frequency: int | None = None,
        guarantee: float | None = None,
        growth: Growth | Mapping[str, Any] | float | None = None,
        status: LifeStatus | None = None,
        reversion: float | None = None,
        issue_date: str | None = None,
        survivors: Survivors | None = None,
    ) -> None:
        self._assign(locals())


class EnsembleMember(Record):
    """One member of an ensemble: what it is, how well it forecast the history, and what it counts
    for.

    Attributes:
        name: Label, as in the model's `member_forecasts`.
        kind: Its model.
        jump_off: Where its forecast starts from.
        first_year: First calendar year that it was fitted to.
        last_year: Last calendar year that it was fitted to.
        horizon: Years ahead, from 1 to 20. Later years keep the last weight.
        weight: Its share of the forecast of ln m, by `horizon`.
        backtest_horizon: The years ahead at which it was back-tested; empty if the history is
            too short.
        backtest_error: Root mean squared error of ln m from rolling origins inside the history,
            by `backtest_horizon`. Cells with few deaths count less.
    """

    _descriptor = ensemble_pb2.EnsembleMember.DESCRIPTOR
    name: str
    kind: ModelKind
    jump_off: JumpOff
    first_year: int
    last_year: int
    horizon: NDArray[np.int64]
    weight: NDArray[np.float64]
    backtest_horizon: NDArray[np.int64]
    backtest_error: NDArray[np.float64]

    def __init__(
        self,
        *,
        name: str | None = None,
        kind: ModelKind | None = None,
        jump_off: JumpOff | None = None,
        first_year: int | None = None,
        last_year: int | None = None,
        horizon: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        backtest_horizon: ArrayLike | None = None,
        backtest_error: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class InputFile(Record):
    """A user's file, with what it does not say about itself.

    Attributes:
        content: The bytes of the file: text, xlsx, xls, HTML, XTbML or JSON, plain or in gzip or
            zip.
        name: The file's name, for messages and labels. It is the last clue to the measure, and
            never decides the format. Default: none.
        measure: What the numbers are. Default: as the file says.
        area: The area of a file about one area. Default: as the file says.
        year: The calendar year of a file about one year; in a generation table, the year of
            birth to take. Default: as the file says.
        sex: The sex of a file about one sex. Default: as the file says.
        scale: What each number is multiplied by: 0.001 for rates per mille, 1000 for counts in
            thousands. In a file with rates beside other columns it applies to the rates alone.
            Default: as the file says, or else 1.
        decimal_mark: The decimal mark. Default: as the numbers show.
        date_order: The order of day and month. Default: as the dates show.
        encoding: Encoding of a text file, such as "cp1251". Default: as marked or declared, else
            UTF-8, else Windows-1252.
        sheet: The one sheet of a workbook, file of a zip or table of an XTbML file to read, by
            name or by number from 1. Default: all that hold a table.
        where: Keeps only the rows that hold this text under this heading, as in {"Variant":
            "Medium"}. Default: all rows.
        january_population: Whether populations are counted on 1 January, so that a year's
            exposure is the mean of two counts. Default: as the file says, or else they are mid-
            year.
        product: The product of a policy list that has no such column. Default: whole life where
            the term is for life, and otherwise term cover.
        unisex: Whether a policy list is for a basis with one table for both sexes. Default:
            false; without a column of risk classes, each policy's sex is its risk class.
    """

    _descriptor = files_pb2.InputFile.DESCRIPTOR
    content: bytes | str | PathLike[str] | None
    name: str | None
    measure: FileMeasure | None
    area: str | None
    year: int | None
    sex: Sex | None
    scale: float | None
    decimal_mark: DecimalMark | None
    date_order: DateOrder | None
    encoding: str | None
    sheet: str | None
    where: Mapping[str, str] | None
    january_population: bool | None
    product: Product | None
    unisex: bool | None

    def __init__(
        self,
        content: bytes | str | PathLike[str],
        *,
        name: str | None = None,
        measure: FileMeasure | None = None,
        area: str | None = None,
        year: int | None = None,
        sex: Sex | None = None,
        scale: float | None = None,
        decimal_mark: DecimalMark | None = None,
        date_order: DateOrder | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        where: Mapping[str, str] | None = None,
        january_population: bool | None = None,
        product: Product | None = None,
        unisex: bool | None = None,
    ) -> None:
        self._assign(locals())


class SheetColumn(Record):
    """One column of a sheet. It holds either numbers or texts.

    Attributes:
        name: The heading.
        numbers: The cells of a column of numbers; a missing one holds 0. Default: none.
        texts: The cells of a column of text; a missing one is empty. Default: none.
        missing_rows: The rows, from 0, in which the number is missing. Default: none.
    """

    _descriptor = files_pb2.SheetColumn.DESCRIPTOR
    name: str
    numbers: NDArray[np.float64]
    texts: list[str]
    missing_rows: NDArray[np.int64]

    def __init__(
        self,
        name: str,
        *,
        numbers: ArrayLike | None = None,
        texts: str | Sequence[str] | None = None,
        missing_rows: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class Sheet(Record):
    """Equal-length columns under headings.

    Attributes:
        columns: The columns, from left to right.
    """

    _descriptor = files_pb2.Sheet.DESCRIPTOR
    columns: list[SheetColumn]

    def __init__(
        self,
        columns: SheetColumn
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[SheetColumn | Mapping[str, Any] | Frame | Record | str],
    ) -> None:
        self._assign(locals())


class FileDescription(Record):
    """What was detected in one file.

    Attributes:
        name: The file's name, as given.
        kind: What it holds.
        summary: All of this description in a sentence, for people to read.
        format: One of "text", "xlsx", "xls", "html", "xtbml" and "json".
        encoding: Encoding of the text; empty for a workbook.
        separator: What separates the cells of a text file; a space stands for aligned columns.
        decimal_mark: The decimal mark; unspecified where no number shows one.
        measures: The measures found.
        ignored_columns: Headings of the columns that were not used.
        checked_total_count: Number of totals and subtotals that were checked against their parts
            and dropped.
    """

    _descriptor = files_pb2.FileDescription.DESCRIPTOR
    name: str
    kind: FileKind
    summary: str
    format: str
    encoding: str
    separator: str
    decimal_mark: DecimalMark | None
    measures: list[FileMeasure]
    ignored_columns: list[str]
    checked_total_count: int

    def __init__(
        self,
        *,
        name: str | None = None,
        kind: FileKind | None = None,
        summary: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        decimal_mark: DecimalMark | None = None,
        measures: FileMeasure | Sequence[FileMeasure] | None = None,
        ignored_columns: str | Sequence[str] | None = None,
        checked_total_count: int | None = None,
    ) -> None:
        self._assign(locals())


class FileGroup(Record):
    """What the files hold on one area and sex, ready for other calls.

    Attributes:
        area: The area, or the label of one of a file's tables; empty where the files name none.
        sex: The sex; unspecified where the files name none.
        aggregate: Whether the area is a nation or region that is listed beside its parts.
        data: Deaths with exposures on their common age groups, or else rates; absent if there
            are neither.
        table: The table, if the files give q or l by single age.
        table_id: Content id of `table`.
        improvement: The improvement scale, if the files give one.
        problem: Why `data` is absent, or else why `table` is; empty where both are present.
        ax: A published life table's a(x), in years, one for each row of `data`, as
            `BuildLifeTable` takes it; empty unless `data` holds rates and the files give a(x)
            for every closed group.
    """

    _descriptor = files_pb2.FileGroup.DESCRIPTOR
    area: str
    sex: Sex | None
    aggregate: bool
    data: MortalityData | None
    table: MortalityTable | None
    table_id: str
    improvement: ImprovementScale | None
    problem: str
    ax: NDArray[np.float64]

    def __init__(
        self,
        *,
        area: str | None = None,
        sex: Sex | None = None,
        aggregate: bool | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        problem: str | None = None,
        ax: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class ReadFileResponse(Record):
    """What the files hold.

    Attributes:
        files: What was detected in each file.
        rows: The tidy rows that were picked, unknown ages and sexes among them; absent if not
            asked for. Counts and rates have the columns area, year, sex, age, age_width and
            age_kind, one for each measure, and flag if any row has one.
        areas: Every area of the files, picked or not.
        sexes: Every sex of the files, picked or not.
        years: Every year of the files, picked or not.
        groups: One entry for each picked area and sex.
        censuses: For each picked area, its population with all sexes and unknowns; or its
            deaths, where the files have no population.
        policies: The policies, if the file is a list of them. A bad row has no product, so that
            ValuePortfolio fails it alone.
        policy_errors: What is wrong with each bad row of `policies`.
        model: The model, if the file is a saved one.
        model_id: Content id of `model`.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = files_pb2.ReadFileResponse.DESCRIPTOR
    files: list[FileDescription]
    rows: Sheet | None
    areas: list[str]
    sexes: list[Sex]
    years: NDArray[np.int64]
    groups: list[FileGroup]
    censuses: list[CensusCounts]
    policies: Policies | None
    policy_errors: list[PolicyError]
    model: Model | None
    model_id: str
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        files: FileDescription
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[FileDescription | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        rows: Sheet | Mapping[str, Any] | None = None,
        areas: str | Sequence[str] | None = None,
        sexes: Sex | Sequence[Sex] | None = None,
        years: ArrayLike | None = None,
        groups: FileGroup
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[FileGroup | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        censuses: CensusCounts
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | Sequence[CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike]
        | None = None,
        policies: Policies
        | Mapping[str, Any]
        | Frame
        | Record
        | Product
        | Sequence[Product]
        | None = None,
        policy_errors: PolicyError
        | Mapping[str, Any]
        | int
        | Sequence[PolicyError | Mapping[str, Any] | int]
        | None = None,
        model: Model | Mapping[str, Any] | None = None,
        model_id: str | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class CallResult(Record):
    """The reply of an earlier call.

    Attributes:
        call: Name of the call, such as "BuildLifeTable".
        reply: Its reply, as JSON text.
    """

    _descriptor = files_pb2.CallResult.DESCRIPTOR
    call: str | None
    reply: str | None

    def __init__(self, call: str, reply: str) -> None:
        self._assign(locals())


class WriteFileResponse(Record):
    """A file.

    Attributes:
        content: The bytes of the file.
        media_type: Its media type, such as "text/csv".
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = files_pb2.WriteFileResponse.DESCRIPTOR
    content: bytes
    media_type: str
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        content: bytes | str | PathLike[str] | None = None,
        media_type: str | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class FitStatistics(Record):
    """How well a model fits. The likelihood figures are absent for data given as rates.

    Attributes:
        log_likelihood: Log-likelihood, constants included.
        deviance: Twice the log-likelihood lost against a perfect fit, cells without deaths
            included.
        parameter_count: Number of free parameters; the effective number in a penalised model.
        observation_count: Number of cells that carry weight.
        aic: 2 parameter_count - 2 log_likelihood.
        bic: parameter_count ln(observation_count) - 2 log_likelihood.
        converged: Whether the estimate is at an optimum.
    """

    _descriptor = fit_pb2.FitStatistics.DESCRIPTOR
    log_likelihood: float | None
    deviance: float | None
    parameter_count: float
    observation_count: int
    aic: float | None
    bic: float | None
    converged: bool

    def __init__(
        self,
        *,
        log_likelihood: float | None = None,
        deviance: float | None = None,
        parameter_count: float | None = None,
        observation_count: int | None = None,
        aic: float | None = None,
        bic: float | None = None,
        converged: bool | None = None,
    ) -> None:
        self._assign(locals())


class ModelResiduals(Record):
    """How one population's data depart from the model, a row for each cell that carries weight.

    Attributes:
        name: Label of the population.
        age: First age of the group, in years.
        year: Calendar year.
        observed_mx: Crude central death rate, per person-year.
        fitted_mx: The model's central death rate, per person-year.
        residual: Deviance residual, unscaled. For data given as rates, the observed less the
            fitted predictor.
        pearson_residual: Deaths less fitted deaths, over their standard deviation; empty for
            data given as rates.
    """

    _descriptor = fit_pb2.ModelResiduals.DESCRIPTOR
    name: str
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    observed_mx: NDArray[np.float64]
    fitted_mx: NDArray[np.float64]
    residual: NDArray[np.float64]
    pearson_residual: NDArray[np.float64]

    def __init__(
        self,
        *,
        name: str | None = None,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        observed_mx: ArrayLike | None = None,
        fitted_mx: ArrayLike | None = None,
        residual: ArrayLike | None = None,
        pearson_residual: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class FittedGrid(Record):
    """The ages and years that one population's parameters stand for.

    Attributes:
        age: First age of each group, in years: the order of `age_effect` and of every `loading`.
        year: Calendar years: the order of every `index`.
    """

    _descriptor = fit_pb2.FittedGrid.DESCRIPTOR
    age: NDArray[np.int64]
    year: NDArray[np.int64]

    def __init__(self, *, age: ArrayLike | None = None, year: ArrayLike | None = None) -> None:
        self._assign(locals())


class ExplanationRatios(Record):
    """How much of one population's change over time a model explains, on the scale of the link.

    Attributes:
        name: Label of the population.
        explained_share: Share of the sum of squares that the whole model explains; Li and Lee's
            R(AC).
        common_share: For `li_lee`, the share that the common term alone explains: R(C).
    """

    _descriptor = fit_pb2.ExplanationRatios.DESCRIPTOR
    name: str
    explained_share: float
    common_share: float | None

    def __init__(
        self,
        *,
        name: str | None = None,
        explained_share: float | None = None,
        common_share: float | None = None,
    ) -> None:
        self._assign(locals())


class FitModelResponse(Record):
    """A fitted model.

    Attributes:
        model: The model, complete.
        model_id: Content id of `model`.
        fit: How well it fits.
        constraints: The constraints that identify the parameters.
        grids: The ages and years of the parameters, for each population.
        residuals: The residuals of each population.
        explanations: For `lee_carter`, `common_index` and `li_lee`, an entry for each
            population.
        members: For `ensemble`, its members with their weights and back-test errors.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = fit_pb2.FitModelResponse.DESCRIPTOR
    model: Model
    model_id: str
    fit: FitStatistics
    constraints: list[str]
    grids: list[FittedGrid]
    residuals: list[ModelResiduals]
    explanations: list[ExplanationRatios]
    members: list[EnsembleMember]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        model: Model | Mapping[str, Any] | None = None,
        model_id: str | None = None,
        fit: FitStatistics | Mapping[str, Any] | float | None = None,
        constraints: str | Sequence[str] | None = None,
        grids: FittedGrid
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | Sequence[FittedGrid | Mapping[str, Any] | Frame | Record | ArrayLike]
        | None = None,
        residuals: ModelResiduals
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[ModelResiduals | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        explanations: ExplanationRatios
        | Mapping[str, Any]
        | str
        | Sequence[ExplanationRatios | Mapping[str, Any] | str]
        | None = None,
        members: EnsembleMember
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[EnsembleMember | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class LifeExpectancy(Record):
    """Life expectancy at one age, a row for each forecast year.

    Attributes:
        age: The age, in years.
        year: Calendar year.
        ex: Central forecast, in years.
        ex_lower: Lower bound, in years.
        ex_upper: Upper bound, in years.
    """

    _descriptor = forecast_pb2.LifeExpectancy.DESCRIPTOR
    age: int
    year: NDArray[np.int64]
    ex: NDArray[np.float64]
    ex_lower: NDArray[np.float64]
    ex_upper: NDArray[np.float64]

    def __init__(
        self,
        *,
        age: int | None = None,
        year: ArrayLike | None = None,
        ex: ArrayLike | None = None,
        ex_lower: ArrayLike | None = None,
        ex_upper: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class PopulationForecast(Record):
    """The forecast of one population, a row for each fitted age and forecast year.

    Attributes:
        name: Label of the population.
        age: First age of the group, in years.
        year: Calendar year.
        mx: Central death rate, per person-year.
        qx: Probability of dying within a year.
        mx_lower: Lower bound of `mx`.
        mx_upper: Upper bound of `mx`.
        life_expectancy: Period life expectancy; absent where the ages reach neither an open
            group nor a closure.
        table: Age-by-year table from the first forecast year, long enough for any cohort that
            starts within `horizon` or within 50 years. Absent for grouped ages.
        table_id: Content id of `table`.
        closure: The closure that ended `table`, if any.
        age_width: Width of the age group, in years, and 0 for an open one; empty for single
            ages.
    """

    _descriptor = forecast_pb2.PopulationForecast.DESCRIPTOR
    name: str
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    mx: NDArray[np.float64]
    qx: NDArray[np.float64]
    mx_lower: NDArray[np.float64]
    mx_upper: NDArray[np.float64]
    life_expectancy: LifeExpectancy | None
    table: MortalityTable | None
    table_id: str
    closure: Closure | None
    age_width: NDArray[np.int64]

    def __init__(
        self,
        *,
        name: str | None = None,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        mx_lower: ArrayLike | None = None,
        mx_upper: ArrayLike | None = None,
        life_expectancy: LifeExpectancy | Mapping[str, Any] | Frame | Record | int | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        age_width: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class ForecastResponse(Record):
    """A forecast, with the settings that it used.

    Attributes:
        populations: The populations, in the order of the model.
        level: Probability between the bounds.
        jump_off: The rates from which it starts.
        include_drift_error: Whether the bounds allow for error in the drift.
        include_sampling_noise: Whether the bounds are for crude rates.
        rate_conversion: How m and q are related.
        indices: The indices, each with its time-series model and its own forecast.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = forecast_pb2.ForecastResponse.DESCRIPTOR
    populations: list[PopulationForecast]
    level: float
    jump_off: JumpOff
    include_drift_error: bool
    include_sampling_noise: bool
    rate_conversion: RateConversion
    indices: list[IndexForecast]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        populations: PopulationForecast
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[PopulationForecast | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        level: float | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        include_sampling_noise: bool | None = None,
        rate_conversion: RateConversion | None = None,
        indices: IndexForecast
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[IndexForecast | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class GraduationTests(Record):
    """Fitted rates tested against observed ones, with a row for each cell that has both. Deaths are
    binomial where the rates are q, and Poisson where they are m. The figures on deaths need
    counts. A small p-value speaks against the fitted rates.

    Attributes:
        age: First age of the cell, in years.
        year: Calendar year of the cell; empty for data without years.
        observed: The crude rate, m or q.
        fitted: The fitted rate, m or q.
        actual_deaths: Deaths observed.
        expected_deaths: Deaths that the fitted rate gives on the same exposure.
        standardised_deviation: Actual less expected deaths, in standard deviations. Empty, and
            the tests built on it absent, if deaths occur where the fitted rate is 0.
        actual_to_expected: All actual deaths over all expected deaths.
        chi_square: Sum of the squared standardised deviations.
        degrees_of_freedom: Cells less the parameters fitted, or less the effective degrees of
            freedom.
        chi_square_p_value: Chance of a larger chi-square.
        deviation_counts: How many standardised deviations fall in the eight intervals cut at -3,
            -2, -1, 0, 1, 2 and 3.
        deviations_p_value: Chi-square test that the deviations are standard normal, on the
            intervals cut at -1, 0 and 1.
        cumulative_deviation: All actual less all expected deaths, in standard deviations.
        cumulative_deviation_p_value: Its two-sided p-value.
        positive_count: Cells whose crude rate is above the fitted one.
        negative_count: Cells whose crude rate is below the fitted one.
        signs_p_value: Exact two-sided test that both signs are equally likely.
        run_count: Runs of equal signs along age, summed over the years.
        runs_p_value: Stevens' test: the exact chance of so few runs of positive signs.
        smoothness: Sum of the squared third differences of the fitted rates along age; smaller
            is smoother.
    """

    _descriptor = goodness_pb2.GraduationTests.DESCRIPTOR
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    observed: NDArray[np.float64]
    fitted: NDArray[np.float64]
    actual_deaths: NDArray[np.float64]
    expected_deaths: NDArray[np.float64]
    standardised_deviation: NDArray[np.float64]
    actual_to_expected: float | None
    chi_square: float | None
    degrees_of_freedom: float | None
    chi_square_p_value: float | None
    deviation_counts: NDArray[np.int64]
    deviations_p_value: float | None
    cumulative_deviation: float | None
    cumulative_deviation_p_value: float | None
    positive_count: int
    negative_count: int
    signs_p_value: float
    run_count: int
    runs_p_value: float
    smoothness: float

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        observed: ArrayLike | None = None,
        fitted: ArrayLike | None = None,
        actual_deaths: ArrayLike | None = None,
        expected_deaths: ArrayLike | None = None,
        standardised_deviation: ArrayLike | None = None,
        actual_to_expected: float | None = None,
        chi_square: float | None = None,
        degrees_of_freedom: float | None = None,
        chi_square_p_value: float | None = None,
        deviation_counts: ArrayLike | None = None,
        deviations_p_value: float | None = None,
        cumulative_deviation: float | None = None,
        cumulative_deviation_p_value: float | None = None,
        positive_count: int | None = None,
        negative_count: int | None = None,
        signs_p_value: float | None = None,
        run_count: int | None = None,
        runs_p_value: float | None = None,
        smoothness: float | None = None,
    ) -> None:
        self._assign(locals())


class GraduateRatesResponse(Record):
    """Graduated rates, with a row for each age and year that has a central rate, year after year.

    Attributes:
        age: First age of the row's group, in years.
        year: Calendar year; empty for data without years.
        mx: Central death rate, per person-year.
        qx: Probability of dying within the group; 1 in an open group.
        graduated: Whether the row was graduated, rather than kept.
        observed: Whether the data give the row a rate.
        crude_mx: The crude central rate; 0 where `observed` is false.
        standard_error: Standard error of the graduated value, on `scale`; 0 in a row that was
            kept. Empty, like the bounds, on a scale of counts.
        mx_lower: Lower bound of `mx`, never below 0; `mx` itself in a row that was kept.
        mx_upper: Upper bound of `mx`; `mx` itself in a row that was kept.
        method: Name of the method used, such as "whittaker_henderson".
        smoothing: The method's parameter along age, given or chosen: its smoothing, half-width,
            number of neighbours, bandwidth or number of knots.
        year_smoothing: Its parameter along years, if it has one and the data have enough years.
        effective_df: Effective degrees of freedom: the trace of the matrix that turns crude into
            graduated values.
        deviance: The Poisson deviance, or the weighted sum of squares on `scale`.
        cross_validation: Mean weighted squared error at a cell that is left out; absent if some
            cell cannot be.
        tests: The tests of the graduated ages.
        data: The rows as data for the next call: qx for data given as qx or lx, counts on a
            scale of counts, and otherwise mx.
        table: The rates, ready to price; absent for grouped ages, or if a row that was kept has
            no rate.
        table_id: Content id of `table`.
        scale: What was smoothed.
        weighting: The weighting used; unspecified where `weights` were given.
        likelihood: The likelihood used.
        rate_conversion: The conversion used.
        level: Coverage of the bounds.
        whittaker_henderson: Every setting, given, default or chosen, if this was the method.
        moving_average: Every setting, given, default or chosen, if this was the method.
        nearest_neighbour: Every setting, given, default or chosen, if this was the method.
        kernel: Every setting, given, default or chosen, if this was the method.
        local_regression: Every setting, given, default or chosen, if this was the method.
        regression_spline: Every setting, given, default or chosen, if this was the method.
        smoothing_spline: Every setting, given, default or chosen, if this was the method.
        thin_plate: Every setting, given, default or chosen, if this was the method.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = graduation_pb2.GraduateRatesResponse.DESCRIPTOR
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    mx: NDArray[np.float64]
    qx: NDArray[np.float64]
    graduated: NDArray[np.bool_]
    observed: NDArray[np.bool_]
    crude_mx: NDArray[np.float64]
    standard_error: NDArray[np.float64]
    mx_lower: NDArray[np.float64]
    mx_upper: NDArray[np.float64]
    method: str
    smoothing: float
    year_smoothing: float | None
    effective_df: float
    deviance: float
    cross_validation: float | None
    tests: GraduationTests
    data: MortalityData
    table: MortalityTable | None
    table_id: str
    scale: GraduationScale
    weighting: GraduationWeighting | None
    likelihood: GraduationLikelihood
    rate_conversion: RateConversion
    level: float
    whittaker_henderson: WhittakerHenderson | None
    moving_average: MovingAverage | None
    nearest_neighbour: NearestNeighbour | None
    kernel: KernelSmoother | None
    local_regression: LocalRegression | None
    regression_spline: RegressionSpline | None
    smoothing_spline: SmoothingSpline | None
    thin_plate: ThinPlateSpline | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        graduated: ArrayLike | None = None,
        observed: ArrayLike | None = None,
        crude_mx: ArrayLike | None = None,
        standard_error: ArrayLike | None = None,
        mx_lower: ArrayLike | None = None,
        mx_upper: ArrayLike | None = None,
        method: str | None = None,
        smoothing: float | None = None,
        year_smoothing: float | None = None,
        effective_df: float | None = None,
        deviance: float | None = None,
        cross_validation: float | None = None,
        tests: GraduationTests | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        scale: GraduationScale | None = None,
        weighting: GraduationWeighting | None = None,
        likelihood: GraduationLikelihood | None = None,
        rate_conversion: RateConversion | None = None,
        level: float | None = None,
        whittaker_henderson: WhittakerHenderson | Mapping[str, Any] | float | None = None,
        moving_average: MovingAverage | Mapping[str, Any] | int | None = None,
        nearest_neighbour: NearestNeighbour | Mapping[str, Any] | int | None = None,
        kernel: KernelSmoother | Mapping[str, Any] | float | None = None,
        local_regression: LocalRegression | Mapping[str, Any] | float | None = None,
        regression_spline: RegressionSpline
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | None = None,
        smoothing_spline: SmoothingSpline | Mapping[str, Any] | float | None = None,
        thin_plate: ThinPlateSpline | Mapping[str, Any] | float | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class IndexModel(Record):
    """How an index moves on. The errors of several period indices are correlated like their
    residuals.

    Attributes:
        method: The model.
        ar_order: For `arima`: p, from 0 to 5. Default: the lowest AICc up to 2.
        difference_order: For `arima`: d, from 0 to 2. Default: the fewest differences that pass
            the KPSS test at 5%.
        ma_order: For `arima`: q, from 0 to 5. Default: the lowest AICc up to 2.
        include_constant: Whether the differenced index has a mean: a drift where d = 1. Default:
            true where d < 2; by AICc if an order is chosen.
    """

    _descriptor = index_pb2.IndexModel.DESCRIPTOR
    method: IndexMethod
    ar_order: int | None
    difference_order: int | None
    ma_order: int | None
    include_constant: bool | None

    def __init__(
        self,
        method: IndexMethod,
        *,
        ar_order: int | None = None,
        difference_order: int | None = None,
        ma_order: int | None = None,
        include_constant: bool | None = None,
    ) -> None:
        self._assign(locals())


class Correlogram(Record):
    """The autocorrelations of an index model's residuals, a row for each lag.

    Attributes:
        lag: Lag, in years.
        autocorrelation: Autocorrelation.
        partial_autocorrelation: Partial autocorrelation.
        band: White noise stays within this distance of 0 at 95% of lags.
        ljung_box: Ljung and Box's statistic over all the lags.
        ljung_box_p_value: Probability of a larger statistic from white noise; a small one speaks
            against the model.
    """

    _descriptor = index_pb2.Correlogram.DESCRIPTOR
    lag: NDArray[np.int64]
    autocorrelation: NDArray[np.float64]
    partial_autocorrelation: NDArray[np.float64]
    band: float
    ljung_box: float
    ljung_box_p_value: float

    def __init__(
        self,
        *,
        lag: ArrayLike | None = None,
        autocorrelation: ArrayLike | None = None,
        partial_autocorrelation: ArrayLike | None = None,
        band: float | None = None,
        ljung_box: float | None = None,
        ljung_box_p_value: float | None = None,
    ) -> None:
        self._assign(locals())


class IndexForecast(Record):
    """One index with its fitted model, and a row for each year that it is projected to. With w the
    index differenced d times, w(t) - constant = sum of ar[i] (w(t-i) - constant) + e(t) + sum of
    ma[j] e(t-j).

    Attributes:
        name: "k", or "k1", "k2", ... by period term; "k2[0]" for the first population's own;
            "cohort"; or a law's parameter, as "ln b" if it moves on its logarithm.
        year: Calendar year; for "cohort", the birth year.
        value: Central forecast.
        value_lower: Lower bound.
        value_upper: Upper bound.
        index_model: The model, with any order that was chosen.
        constant: The drift a year, or the mean of a stationary index; absent without a constant.
        constant_standard_error: Its standard error at the maximum-likelihood variance. Bounds
            scale it to `error_variance`.
        ar: Autoregressive coefficients, from lag 1.
        ma: Moving-average coefficients, from lag 1.
        error_variance: Variance of e: the sum of squares over its degrees of freedom.
        error_covariance: Covariance of e with that of each index of the reply, in order.
        log_likelihood: Gaussian log-likelihood.
        aic: Akaike's criterion.
        bic: Schwarz's criterion.
        correlogram: Check of the residuals; absent if they are too few or all 0.
    """

    _descriptor = index_pb2.IndexForecast.DESCRIPTOR
    name: str
    year: NDArray[np.int64]
    value: NDArray[np.float64]
    value_lower: NDArray[np.float64]
    value_upper: NDArray[np.float64]
    index_model: IndexModel
    constant: float | None
    constant_standard_error: float | None
    ar: NDArray[np.float64]
    ma: NDArray[np.float64]
    error_variance: float
    error_covariance: NDArray[np.float64]
    log_likelihood: float
    aic: float
    bic: float
    correlogram: Correlogram | None

    def __init__(
        self,
        *,
        name: str | None = None,
        year: ArrayLike | None = None,
        value: ArrayLike | None = None,
        value_lower: ArrayLike | None = None,
        value_upper: ArrayLike | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        constant: float | None = None,
        constant_standard_error: float | None = None,
        ar: ArrayLike | None = None,
        ma: ArrayLike | None = None,
        error_variance: float | None = None,
        error_covariance: ArrayLike | None = None,
        log_likelihood: float | None = None,
        aic: float | None = None,
        bic: float | None = None,
        correlogram: Correlogram | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class Law(Record):
    """A law of mortality with its parameters.

    Attributes:
        kind: The formula.
        parameters: Each parameter by its name in the formula.
        rate: What the formula gives. Default: the rate that `kind` is written for.
        age_origin: The age at which x is 0, in years; the law holds from there up. Default: 0.
    """

    _descriptor = law_pb2.Law.DESCRIPTOR
    kind: LawKind
    parameters: dict[str, float]
    rate: LawRate | None
    age_origin: int

    def __init__(
        self,
        kind: LawKind,
        parameters: Mapping[str, float],
        *,
        rate: LawRate | None = None,
        age_origin: int | None = None,
    ) -> None:
        self._assign(locals())


class LawFit(Record):
    """A law fitted to one year. The likelihood figures need counts.

    Attributes:
        year: Calendar year; absent for data without years.
        law: The law, which can stand for a table as it is.
        standard_errors: Standard error of each parameter. Empty for the two estimators that need
            no counts, and where a warning says that a parameter is at its limit or not
            identified.
        converged: Whether the search met its tolerance.
        log_likelihood: Log-likelihood, with its constant and without `weights`.
        deviance: Twice the log-likelihood lost against the crude rates.
        aic: 2 parameters - 2 log_likelihood.
        bic: parameters ln(ages fitted) - 2 log_likelihood.
        tests: The tests of the fit.
    """

    _descriptor = law_fit_pb2.LawFit.DESCRIPTOR
    year: int | None
    law: Law
    standard_errors: dict[str, float]
    converged: bool
    log_likelihood: float | None
    deviance: float | None
    aic: float | None
    bic: float | None
    tests: GraduationTests

    def __init__(
        self,
        *,
        year: int | None = None,
        law: Law | Mapping[str, Any] | LawKind | None = None,
        standard_errors: Mapping[str, float] | None = None,
        converged: bool | None = None,
        log_likelihood: float | None = None,
        deviance: float | None = None,
        aic: float | None = None,
        bic: float | None = None,
        tests: GraduationTests | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class FitLawResponse(Record):
    """Fitted laws, and their rates at the ages fitted, year after year.

    Attributes:
        age: First age of the row's group, in years.
        year: Calendar year; empty for data without years.
        mx: The law's central death rate, per person-year.
        qx: The law's probability of dying within the group.
        law: The fitted law; absent for several years.
        formula: The formula, with the rate that it gives and its origin of age.
        fits: One fit for each year, in order.
        estimator: The estimator used.
        data: The rows as data for the next call, as mx; or as qx, for a law of q.
        table: The law by single age, from the first age fitted to the end of life or to 150:
            age-by-year for several years, and absent if they have gaps.
        table_id: Content id of `table`.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = law_fit_pb2.FitLawResponse.DESCRIPTOR
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    mx: NDArray[np.float64]
    qx: NDArray[np.float64]
    law: Law | None
    formula: str
    fits: list[LawFit]
    estimator: LawEstimator
    data: MortalityData
    table: MortalityTable | None
    table_id: str
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        law: Law | Mapping[str, Any] | LawKind | None = None,
        formula: str | None = None,
        fits: LawFit
        | Mapping[str, Any]
        | int
        | Sequence[LawFit | Mapping[str, Any] | int]
        | None = None,
        estimator: LawEstimator | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class LifeTable(Record):
    """The columns of one period life table, a row for each age group.

    Attributes:
        year: Calendar year; absent for data without years.
        age: First age of the group, in years.
        age_width: Width of the group, in years; 0 for an open group.
        mx: Central death rate, per person-year.
        qx: Probability of dying within the group.
        ax: Years lived in the group by those who die in it.
        lx: Survivors to the first age of the group.
        dx: Deaths in the group.
        person_years: Years lived in the group, L.
        person_years_above: Years lived from the first age of the group up, T.
        ex: Expectation of life at the first age of the group, in years.
        survival_ratio: Share of those in the group who are alive n years later, n being the
            widest group's width: L(x + n) / L(x). Narrower groups share the ratio of the n years
            that they make up. An open group and the one before it share T(x + n) / T(x); without
            one, the last ratio is 0. Empty if the groups do not make up spans of n years.
        birth_survival_ratio: Share of n years' births who are alive at their end; absent unless
            the table starts at age 0 and has `survival_ratio`.
        modal_age: Exact age at which deaths peak, from age 10 up; absent if the peak is not
            inside the table.
        qx_standard_error: Chiang's standard error of `qx`. This column and those after it are
            empty without `level`.
        qx_lower: Lower confidence bound of `qx`.
        qx_upper: Upper confidence bound of `qx`.
        ex_standard_error: Chiang's standard error of `ex`, in years.
        ex_lower: Lower confidence bound of `ex`.
        ex_upper: Upper confidence bound of `ex`.
    """

    _descriptor = life_table_pb2.LifeTable.DESCRIPTOR
    year: int | None
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    mx: NDArray[np.float64]
    qx: NDArray[np.float64]
    ax: NDArray[np.float64]
    lx: NDArray[np.float64]
    dx: NDArray[np.float64]
    person_years: NDArray[np.float64]
    person_years_above: NDArray[np.float64]
    ex: NDArray[np.float64]
    survival_ratio: NDArray[np.float64]
    birth_survival_ratio: float | None
    modal_age: float | None
    qx_standard_error: NDArray[np.float64]
    qx_lower: NDArray[np.float64]
    qx_upper: NDArray[np.float64]
    ex_standard_error: NDArray[np.float64]
    ex_lower: NDArray[np.float64]
    ex_upper: NDArray[np.float64]

    def __init__(
        self,
        *,
        year: int | None = None,
        age: ArrayLike | None = None,
        age_width: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        ax: ArrayLike | None = None,
        lx: ArrayLike | None = None,
        dx: ArrayLike | None = None,
        person_years: ArrayLike | None = None,
        person_years_above: ArrayLike | None = None,
        ex: ArrayLike | None = None,
        survival_ratio: ArrayLike | None = None,
        birth_survival_ratio: float | None = None,
        modal_age: float | None = None,
        qx_standard_error: ArrayLike | None = None,
        qx_lower: ArrayLike | None = None,
        qx_upper: ArrayLike | None = None,
        ex_standard_error: ArrayLike | None = None,
        ex_lower: ArrayLike | None = None,
        ex_upper: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class BuildLifeTableResponse(Record):
    """Period life tables.

    Attributes:
        life_tables: One table for each year, in order.
        table: The rates, ready to price: age-by-year for several consecutive years, absent for
            grouped ages.
        table_id: Content id of `table`.
        infant_rule: The rule that gave a(0); unspecified where none was used.
        constant_force_from: The age from which the force was taken as constant, if any.
        ax_rule: The rule that gave a from age 5; unspecified where `ax` was given.
        level: Coverage of the bounds, if any were asked for.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = life_table_pb2.BuildLifeTableResponse.DESCRIPTOR
    life_tables: list[LifeTable]
    table: MortalityTable | None
    table_id: str
    infant_rule: InfantRule | None
    constant_force_from: int | None
    ax_rule: AxRule | None
    level: float | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        life_tables: LifeTable
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | Sequence[LifeTable | Mapping[str, Any] | Frame | Record | int]
        | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        infant_rule: InfantRule | None = None,
        constant_force_from: int | None = None,
        ax_rule: AxRule | None = None,
        level: float | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class ValueQuantiles(Record):
    """Quantiles of a value over the paths.

    Attributes:
        probability: Share of the paths with a lower value.
        value: The value, in the unit of the amounts.
    """

    _descriptor = longevity_pb2.ValueQuantiles.DESCRIPTOR
    probability: NDArray[np.float64]
    value: NDArray[np.float64]

    def __init__(
        self, *, probability: ArrayLike | None = None, value: ArrayLike | None = None
    ) -> None:
        self._assign(locals())


class PathValues(Record):
    """A value on each path.

    Attributes:
        value: The value, in the unit of the amounts and in the order of the paths.
    """

    _descriptor = longevity_pb2.PathValues.DESCRIPTOR
    value: NDArray[np.float64]

    def __init__(self, *, value: ArrayLike | None = None) -> None:
        self._assign(locals())


class AssessLongevityRiskResponse(Record):
    """The distribution of a liability over the paths, in the unit of the amounts. Higher is worse.

    Attributes:
        central_value: The value on the central forecast, as `Quote` or `ValuePortfolio` gives it
            on its table.
        central_benefits: The value of the benefits alone on the central forecast: what the
            loadings are a fraction of.
        mean: Mean of the values.
        standard_deviation: Standard deviation of the values.
        value_at_risk: The quantile of the value at `level`. Less `central_value`, it is the
            capital to hold.
        expected_shortfall: Mean of the values in the worst 1 - `level` of the paths.
        loading: (value_at_risk - central_value) / central_benefits; absent if there are no
            benefits.
        shortfall_loading: The same for the expected shortfall.
        quantiles: Quantiles of the value.
        path_values: The value on every path, if asked for.
        errors: The policies that could not be valued, and are left out.
        partial: Whether any policy is left out.
        level: Probability with which the value at risk is not exceeded.
        path_count: Number of paths.
        random_state: The seed.
        bootstrap: The bootstrap, if any.
        liability: What was valued.
        jump_off: The rates from which the paths start.
        include_drift_error: Whether the paths allow for error in the drift.
        rate_conversion: How m and q are related.
        closure: The closure that ended each path, if any; of the first population.
        fractional: How survival was read between whole ages.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = longevity_pb2.AssessLongevityRiskResponse.DESCRIPTOR
    central_value: float
    central_benefits: float
    mean: float
    standard_deviation: float
    value_at_risk: float
    expected_shortfall: float
    loading: float | None
    shortfall_loading: float | None
    quantiles: ValueQuantiles
    path_values: PathValues | None
    errors: list[PolicyError]
    partial: bool
    level: float
    path_count: int
    random_state: int
    bootstrap: Bootstrap | None
    liability: Liability
    jump_off: JumpOff
    include_drift_error: bool
    rate_conversion: RateConversion
    closure: Closure | None
    fractional: FractionalRule
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        central_value: float | None = None,
        central_benefits: float | None = None,
        mean: float | None = None,
        standard_deviation: float | None = None,
        value_at_risk: float | None = None,
        expected_shortfall: float | None = None,
        loading: float | None = None,
        shortfall_loading: float | None = None,
        quantiles: ValueQuantiles | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        path_values: PathValues | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        errors: PolicyError
        | Mapping[str, Any]
        | int
        | Sequence[PolicyError | Mapping[str, Any] | int]
        | None = None,
        partial: bool | None = None,
        level: float | None = None,
        path_count: int | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        liability: Liability | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        rate_conversion: RateConversion | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        fractional: FractionalRule | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class LongevityProvisions(Record):
    """What must be set aside beyond the value on `basis`, as columns with a row for each interest
    rate: minus the sum of the gaps, each weighted by its policy's `policy_count`.

    Attributes:
        interest_rate: The flat rate; empty if none were asked.
        price_provision: From the price gaps.
        funding_provision: From the funding gaps.
        partial: Whether a policy failed, so that the sums leave it out.
    """

    _descriptor = longevity_gap_pb2.LongevityProvisions.DESCRIPTOR
    interest_rate: NDArray[np.float64]
    price_provision: NDArray[np.float64]
    funding_provision: NDArray[np.float64]
    partial: NDArray[np.bool_]

    def __init__(
        self,
        *,
        interest_rate: ArrayLike | None = None,
        price_provision: ArrayLike | None = None,
        funding_provision: ArrayLike | None = None,
        partial: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class CompareBasesResponse(Record):
    """The longevity gaps, as columns with a row for each interest rate, item, age and term, in that
    order. Values are at issue, or for a policy in force at its duration. A negative gap means
    that `basis` leaves the insurer short. A failed row holds 0.

    Attributes:
        interest_rate: The flat rate; empty if none were asked.
        item: Place of the contract, plan or policy in the request, from 0.
        age: The first life's age at issue, in years; empty for `policies`.
        term: A contract's term (0: for life), or a plan's years to retirement; empty for
            `policies`.
        ok: Whether the row was valued on both bases.
        amount: Sum insured or first year's benefit; a plan's is found on `basis`.
        gross_premium: First year's gross premium or contribution: the one charged, or else found
            on `basis`.
        benefit_value: Expected present value of the remaining benefits on `basis`.
        other_benefit_value: The same on `other_basis`.
        price_gap: The gap between the two prices, each basis taken on its own: `benefit_value`
            less `other_benefit_value`. It does not depend on how premiums are paid.
        funding_gap: The gain when the premium and benefit of `basis` are kept and the lives
            follow `other_basis`: the gross policy value on the first less that on the second.
        provisions: The sums.
        errors: The policies that failed, at any of the rates.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = longevity_gap_pb2.CompareBasesResponse.DESCRIPTOR
    interest_rate: NDArray[np.float64]
    item: NDArray[np.int64]
    age: NDArray[np.float64]
    term: NDArray[np.float64]
    ok: NDArray[np.bool_]
    amount: NDArray[np.float64]
    gross_premium: NDArray[np.float64]
    benefit_value: NDArray[np.float64]
    other_benefit_value: NDArray[np.float64]
    price_gap: NDArray[np.float64]
    funding_gap: NDArray[np.float64]
    provisions: LongevityProvisions
    errors: list[PolicyError]
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        interest_rate: ArrayLike | None = None,
        item: ArrayLike | None = None,
        age: ArrayLike | None = None,
        term: ArrayLike | None = None,
        ok: ArrayLike | None = None,
        amount: ArrayLike | None = None,
        gross_premium: ArrayLike | None = None,
        benefit_value: ArrayLike | None = None,
        other_benefit_value: ArrayLike | None = None,
        price_gap: ArrayLike | None = None,
        funding_gap: ArrayLike | None = None,
        provisions: LongevityProvisions
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        errors: PolicyError
        | Mapping[str, Any]
        | int
        | Sequence[PolicyError | Mapping[str, Any] | int]
        | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class CellWeights(Record):
    """Weights of cells in a fit, as columns. They hold in every population; other cells have weight
    1.

    Attributes:
        age: First age of the cell's group.
        year: Calendar year of the cell.
        weight: Multiplier of the cell's log-likelihood or squared error; 0 leaves it out.
    """

    _descriptor = model_pb2.CellWeights.DESCRIPTOR
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    weight: NDArray[np.float64]

    def __init__(self, age: ArrayLike, year: ArrayLike, weight: ArrayLike) -> None:
        self._assign(locals())


class ModelSpec(Record):
    """Which model to fit, and how. An option that the kind has no use for is refused.

    Attributes:
        kind: The model.
        link: What the predictor stands for. Default: logit for `cbd`, `m6`, `m7` and `m8`, and
            otherwise log.
        estimator: How the parameters are estimated. Default: likelihood.
        cohort_clip: Number of oldest and of youngest cohorts that get no weight, for having few
            cells. Default: 3 with a cohort term, and otherwise 0.
        first_age: Youngest age to fit. Default: that of the data.
        last_age: Oldest age to fit; a group counts by its first age. Default: that of the data.
        first_year: First calendar year to fit. Default: that of the data.
        last_year: Last calendar year to fit. Default: that of the data.
        excluded_years: Calendar years to leave out, such as 2020 and 2021. A forecast starts
            after the last year that is kept. Default: none.
        cell_weights: Weights of single cells. Default: every cell has weight 1.
        factor_count: Number of period terms: 1 to 5 for `lee_carter` and `common_index`, 2 or 3
            for `plat`. Default: the lowest.
        second_stage: For `lee_carter`, `common_index`, `li_lee` and `reduction_factor`. Default:
            none.
        infant_rule: Rule for a(0) in the second stage on life expectancy. Default: Andreev-
            Kingkade.
        cohort_pivot_age: For `m8`: the age, in years, at which the cohort effect has faded to 0.
            Default: the oldest fitted age.
        base_table: For `reduction_factor`: the rates of the base year. A fitted model keeps
            their logarithm in `age_effect` instead. Default: the observed rates of that year.
        base_year: For `reduction_factor`: the calendar year in which the factors are 1. Default:
            the last one.
        law: For `structural`: the law. Default: Gompertz.
    """

    _descriptor = model_pb2.ModelSpec.DESCRIPTOR
    kind: ModelKind
    link: Link | None
    estimator: Estimator | None
    cohort_clip: int | None
    first_age: int | None
    last_age: int | None
    first_year: int | None
    last_year: int | None
    excluded_years: NDArray[np.int64]
    cell_weights: CellWeights | None
    factor_count: int | None
    second_stage: SecondStage | None
    infant_rule: InfantRule | None
    cohort_pivot_age: float | None
    base_table: TableReference | None
    base_year: int | None
    law: LawKind | None

    def __init__(
        self,
        kind: ModelKind,
        *,
        link: Link | None = None,
        estimator: Estimator | None = None,
        cohort_clip: int | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        first_year: int | None = None,
        last_year: int | None = None,
        excluded_years: ArrayLike | None = None,
        cell_weights: CellWeights | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        factor_count: int | None = None,
        second_stage: SecondStage | None = None,
        infant_rule: InfantRule | None = None,
        cohort_pivot_age: float | None = None,
        base_table: TableReference | Mapping[str, Any] | str | Record | None = None,
        base_year: int | None = None,
        law: LawKind | None = None,
    ) -> None:
        self._assign(locals())


class PeriodTerm(Record):
    """One product of an age pattern and a period index.

    Attributes:
        loading: b(x), by fitted age.
        index: k(t), by fitted year.
    """

    _descriptor = model_pb2.PeriodTerm.DESCRIPTOR
    loading: NDArray[np.float64]
    index: NDArray[np.float64]

    def __init__(self, loading: ArrayLike, index: ArrayLike) -> None:
        self._assign(locals())


class CohortTerm(Record):
    """The product of an age pattern and an effect of the year of birth.

    Attributes:
        loading: Multiplier of the effect, by fitted age.
        birth_year: The cohorts that were estimated, in order: the calendar year less the first
            age of the group.
        effect: g(c), by birth year.
    """

    _descriptor = model_pb2.CohortTerm.DESCRIPTOR
    loading: NDArray[np.float64]
    birth_year: NDArray[np.int64]
    effect: NDArray[np.float64]

    def __init__(self, loading: ArrayLike, birth_year: ArrayLike, effect: ArrayLike) -> None:
        self._assign(locals())


class LawParameter(Record):
    """One parameter of a law through the years.

    Attributes:
        name: Its name in the law's formula, whose x is the age.
        value: Its value, by fitted year.
    """

    _descriptor = model_pb2.LawParameter.DESCRIPTOR
    name: str
    value: NDArray[np.float64]

    def __init__(self, name: str, value: ArrayLike) -> None:
        self._assign(locals())


class FittedPopulation(Record):
    """The parameters of one population. Each kind of model has some of the parts.

    Attributes:
        data: The data that were fitted. Their distinct ages and years, in order, index the
            parameters.
        age_effect: a(x), by fitted age; empty in a model without it.
        period_terms: The period terms, k1 first; empty in a model without them.
        cohort_term: The cohort term, if the model has one.
        apci: The improvements and the priors, if the kind is `apci` or `ensemble`. The other
            parts of an ensemble are those of its `apci` member of the whole history.
        member_forecasts: The members of an `ensemble`; empty in any other model.
        law_parameters: The parameters of the law in a `structural` model.
    """

    _descriptor = model_pb2.FittedPopulation.DESCRIPTOR
    data: MortalityData
    age_effect: NDArray[np.float64]
    period_terms: list[PeriodTerm]
    cohort_term: CohortTerm | None
    apci: ApciParameters | None
    member_forecasts: list[MemberForecast]
    law_parameters: list[LawParameter]

    def __init__(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        age_effect: ArrayLike | None = None,
        period_terms: PeriodTerm
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | Sequence[PeriodTerm | Mapping[str, Any] | Frame | Record | ArrayLike]
        | None = None,
        cohort_term: CohortTerm | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        apci: ApciParameters | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        member_forecasts: MemberForecast
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[MemberForecast | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        law_parameters: LawParameter
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[LawParameter | Mapping[str, Any] | Frame | Record | str]
        | None = None,
    ) -> None:
        self._assign(locals())


class Model(Record):
    """A fitted model, with all that a forecast needs.

    Attributes:
        spec: What was fitted, with defaults filled in.
        populations: The populations, in the order of the data.
        format_version: Version of the saved form. A hand-written model may omit it.
    """

    _descriptor = model_pb2.Model.DESCRIPTOR
    spec: ModelSpec
    populations: list[FittedPopulation]
    format_version: int | None

    def __init__(
        self,
        spec: ModelSpec | Mapping[str, Any] | Frame | Record | ModelKind,
        populations: FittedPopulation
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[FittedPopulation | Mapping[str, Any] | Frame | Record],
        *,
        format_version: int | None = None,
    ) -> None:
        self._assign(locals())


class ModelReference(Record):
    """A fitted model, given in one of two ways.

    Attributes:
        id: The content id from an earlier reply. An id that the cache has lost is `not_found`.
        inline: The model itself.
    """

    _descriptor = model_pb2.ModelReference.DESCRIPTOR
    id: str | None
    inline: Model | Mapping[str, Any] | None

    def __init__(
        self, *, id: str | None = None, inline: Model | Mapping[str, Any] | None = None
    ) -> None:
        self._assign(locals())


class PensionPlan(Record):
    """Contributions until retirement, or one capital now, in return for an income for life. Give
    one of `contribution`, `capital` and `benefit`. Nothing is refunded on a death before
    retirement.

    Attributes:
        lives: The member and, with a `reversion`, the survivor. A birth date needs the basis's
            valuation date, on which the plan starts.
        retirement_age: The member's exact age when the benefit starts, in years. Default: at
            once.
        contribution: First year's total of the contributions, paid in advance while the member
            lives.
        capital: A single payment now.
        benefit: First year's total of the benefit.
        contribution_growth: Yearly growth of the contributions, as a fraction. Default: 0.
        benefit_growth: Yearly growth of the benefit from retirement on, as a fraction. Default:
            0.
        contribution_frequency: Contributions a year, from 1 to 365. Default: 1.
        benefit_frequency: Benefit payments a year, from 1 to 365; omitted when continuous.
            Default: 1.
        timing: When the benefit is paid. Default: due.
        benefit_term: Most years for which the benefit is paid. Default: for life.
        guarantee: First years of the benefit that are paid in full once the member has reached
            retirement. Default: 0.
        reversion: Share of the benefit, from 0 to 1, that the second life draws from the
            retirement date on if the member is dead; needed with two lives.
    """

    _descriptor = pension_pb2.PensionPlan.DESCRIPTOR
    lives: Life | Mapping[str, Any] | float | Sequence[Life | Mapping[str, Any] | float] | None
    retirement_age: float | None
    contribution: float | None
    capital: float | None
    benefit: float | None
    contribution_growth: float | None
    benefit_growth: float | None
    contribution_frequency: int | None
    benefit_frequency: int | None
    timing: Timing | None
    benefit_term: float | None
    guarantee: float | None
    reversion: float | None

    def __init__(
        self,
        lives: Life | Mapping[str, Any] | float | Sequence[Life | Mapping[str, Any] | float],
        *,
        retirement_age: float | None = None,
        contribution: float | None = None,
        capital: float | None = None,
        benefit: float | None = None,
        contribution_growth: float | None = None,
        benefit_growth: float | None = None,
        contribution_frequency: int | None = None,
        benefit_frequency: int | None = None,
        timing: Timing | None = None,
        benefit_term: float | None = None,
        guarantee: float | None = None,
        reversion: float | None = None,
    ) -> None:
        self._assign(locals())


class QuotePensionResponse(Record):
    """A plan in balance: its contributions, or its capital, pay for its benefit and expenses.

    Attributes:
        benefit: First year's total of the benefit.
        contribution: First year's total of the contributions; absent if a capital was given or
            the benefit starts at once.
        capital: The single payment now that buys the same benefit.
        capital_at_retirement: Value at retirement of the benefit and its expenses, with every
            life alive; absent if they cannot all reach it.
        cash_flows: The payments: the contributions if there are any, and otherwise the capital.
        conventions: The settings used.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = pension_pb2.QuotePensionResponse.DESCRIPTOR
    benefit: float
    contribution: float | None
    capital: float
    capital_at_retirement: float | None
    cash_flows: CashFlowSchedule | None
    conventions: QuoteConventions
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        benefit: float | None = None,
        contribution: float | None = None,
        capital: float | None = None,
        capital_at_retirement: float | None = None,
        cash_flows: CashFlowSchedule | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        conventions: QuoteConventions | Mapping[str, Any] | Frame | Record | Timing | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class PopulationInterpolation(Record):
    """Reads each age group's count off a curve through the censuses.

    Attributes:
        curve: The curve. Default: linear.
        dates: Dates wanted, as YYYY-MM-DD, at most one in a year; not with `deaths`. Default:
            the middle of each year of `deaths`, or else of each year from the first census to
            the last.
        growth_rate: For one census alone: the yearly growth of every age group, as a fraction.
            Default: none, so the census serves only for its own year.
    """

    _descriptor = population_pb2.PopulationInterpolation.DESCRIPTOR
    curve: PopulationCurve | None
    dates: str | Sequence[str] | None
    growth_rate: float | None

    def __init__(
        self,
        *,
        curve: PopulationCurve | None = None,
        dates: str | Sequence[str] | None = None,
        growth_rate: float | None = None,
    ) -> None:
        self._assign(locals())


class BirthCounts(Record):
    """Live births, as equal-length columns with a row for each sex and year.

    Attributes:
        year: Calendar year.
        births: Number of births.
        sex: Sex of each row, or one value for all rows; births of unknown sex are spread.
            Default: total.
    """

    _descriptor = population_pb2.BirthCounts.DESCRIPTOR
    year: ArrayLike | None
    births: ArrayLike | None
    sex: CensusSex | Sequence[CensusSex] | None

    def __init__(
        self,
        year: ArrayLike,
        births: ArrayLike,
        *,
        sex: CensusSex | Sequence[CensusSex] | None = None,
    ) -> None:
        self._assign(locals())


class RollForward(Record):
    """Carries single ages from each year's end to the next with births and deaths, without
    migration: P(x + 1, t + 1) = P(x, t) - D(x + 1, t + 1). Each census starts the count afresh.

    Attributes:
        births: Births in each year from the first census to the last year of `deaths`.
        births_after_census: Births from census day to the end of each census year. Default: the
            year's, pro rata.
        deaths_after_census: Deaths from census day to the end of each census year. Default: the
            year's, pro rata.
        keep_census_ages: Whether people keep their census age to the end of that year, as in
            Allauca Taipe (2021), whose censuses are a month from it. Default: false, so those
            with a birthday to come move up.
        exposure: Which population gives the exposure. Default: the mean.
    """

    _descriptor = population_pb2.RollForward.DESCRIPTOR
    births: BirthCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None
    births_after_census: BirthCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None
    deaths_after_census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None
    keep_census_ages: bool | None
    exposure: RolledExposure | None

    def __init__(
        self,
        births: BirthCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        births_after_census: BirthCounts
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        deaths_after_census: CensusCounts
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        keep_census_ages: bool | None = None,
        exposure: RolledExposure | None = None,
    ) -> None:
        self._assign(locals())


class EstimatePopulationResponse(Record):
    """Estimated populations and exposures.

    Attributes:
        population: The population of each year: on the date wanted, or at the year's end under
            `roll_forward`.
        data: Deaths and exposures, one for each sex; empty without deaths. Under `roll_forward`
            they start with the first year whose opening population is known.
        curve: The curve that was used; unspecified for one census or under `roll_forward`.
        exposure: The population that gave the exposure; unspecified except under `roll_forward`.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = population_pb2.EstimatePopulationResponse.DESCRIPTOR
    population: CensusCounts
    data: list[MortalityData]
    curve: PopulationCurve | None
    exposure: RolledExposure | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        population: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record]
        | None = None,
        curve: PopulationCurve | None = None,
        exposure: RolledExposure | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class Policies(Record):
    """Contracts as equal-length columns, with the meanings of `Contract`. An empty column takes the
    default. So does a cell of 0, of empty text or of an unspecified enum, except in `age`,
    `amount`, `policy_count` and `reversion`. A bad cell fails its row alone.

    Attributes:
        product: What each policy pays.
        policy_id: Label of each policy, repeated in its error. Default: none.
        age: Exact age of the first life at issue, in years; needed unless `birth_date` is given.
        term: Years of cover or payments after the deferral. Default: for life.
        duration: Years in force; may be fractional. Not given with a valuation date. Default: 0.
        amount: Sum insured, or an annuity's yearly total. Default: 1.
        policy_count: Number of such policies, which weights the totals and cash flows. Default:
            1.
        issue_date: Date of issue, as YYYY-MM-DD; needed with a valuation date, which it may
            follow.
        birth_date: First life's date of birth, as YYYY-MM-DD, in place of `age`; needs
            `issue_date`.
        age_rule: How birth dates become ages. Default: exact.
        risk_class: First life's risk class. Default: the basis's `mortality`.
        deferral: Years before cover or payments begin. Default: 0.
        guarantee: Years of an annuity's guaranteed payments. Default: 0.
        timing: When the benefit is paid. Default: due for an annuity, otherwise end of period.
        frequency: Benefit periods a year, a whole number up to 365; a continuous row holds 0 or
            1. Default: 1.
        growth_kind: How the benefit changes. Default: geometric where it has a rate, otherwise
            level.
        growth_rate: Yearly rate of the benefit's geometric growth. Default: 0.
        status: Whose survival the benefit depends on. Default: single.
        second_age: Exact age of the second life at issue, in years. Default: no second life.
        second_birth_date: Second life's date of birth, as YYYY-MM-DD, in place of `second_age`.
        second_risk_class: Second life's risk class. Default: the basis's `mortality`.
        reversion: Survivor's share of a `joint_and_survivor` annuity, from 0 to 1; needed with
            that status.
        survivors: Who is alive at the duration or valuation date. Default: all.
        premium_term: Years of premiums; 1, paid yearly, is a single premium. Default: an
            annuity's deferral (a single premium if it has none), otherwise up to the end of
            cover.
        premium_frequency: Premiums a year, a whole number up to 365; a continuous row holds 0 or
            1. Default: 1.
        premium_continuous: Whether premiums are paid continuously. Default: false.
        premium_growth_kind: How premiums change. Default: geometric where they have a rate,
            otherwise level.
        premium_growth_rate: Yearly rate of the premiums' geometric growth. Default: 0.
        premium_amount: First year's total of the premium actually charged. Default, and for a
            cell of 0 without `premium_waived`: solved by equivalence.
        premium_status: Whose survival keeps the premiums of two lives due. Default: joint.
        premium_waived: Whether the premium charged is 0, as on a policy made paid-up. Default:
            false.
    """

    _descriptor = portfolio_pb2.Policies.DESCRIPTOR
    product: list[Product]
    policy_id: list[str]
    age: NDArray[np.float64]
    term: NDArray[np.float64]
    duration: NDArray[np.float64]
    amount: NDArray[np.float64]
    policy_count: NDArray[np.float64]
    issue_date: list[str]
    birth_date: list[str]
    age_rule: list[AgeRule]
    risk_class: list[str]
    deferral: NDArray[np.float64]
    guarantee: NDArray[np.float64]
    timing: list[Timing]
    frequency: NDArray[np.float64]
    growth_kind: list[GrowthKind]
    growth_rate: NDArray[np.float64]
    status: list[LifeStatus]
    second_age: NDArray[np.float64]
    second_birth_date: list[str]
    second_risk_class: list[str]
    reversion: NDArray[np.float64]
    survivors: list[Survivors]
    premium_term: NDArray[np.float64]
    premium_frequency: NDArray[np.float64]
    premium_continuous: NDArray[np.bool_]
    premium_growth_kind: list[GrowthKind]
    premium_growth_rate: NDArray[np.float64]
    premium_amount: NDArray[np.float64]
    premium_status: list[LifeStatus]
    premium_waived: NDArray[np.bool_]

    def __init__(
        self,
        product: Product | Sequence[Product],
        *,
        policy_id: str | Sequence[str] | None = None,
        age: ArrayLike | None = None,
        term: ArrayLike | None = None,
        duration: ArrayLike | None = None,
        amount: ArrayLike | None = None,
        policy_count: ArrayLike | None = None,
        issue_date: str | Sequence[str] | None = None,
        birth_date: str | Sequence[str] | None = None,
        age_rule: AgeRule | Sequence[AgeRule] | None = None,
        risk_class: str | Sequence[str] | None = None,
        deferral: ArrayLike | None = None,
        guarantee: ArrayLike | None = None,
        timing: Timing | Sequence[Timing] | None = None,
        frequency: ArrayLike | None = None,
        growth_kind: GrowthKind | Sequence[GrowthKind] | None = None,
        growth_rate: ArrayLike | None = None,
        status: LifeStatus | Sequence[LifeStatus] | None = None,
        second_age: ArrayLike | None = None,
        second_birth_date: str | Sequence[str] | None = None,
        second_risk_class: str | Sequence[str] | None = None,
        reversion: ArrayLike | None = None,
        survivors: Survivors | Sequence[Survivors] | None = None,
        premium_term: ArrayLike | None = None,
        premium_frequency: ArrayLike | None = None,
        premium_continuous: ArrayLike | None = None,
        premium_growth_kind: GrowthKind | Sequence[GrowthKind] | None = None,
        premium_growth_rate: ArrayLike | None = None,
        premium_amount: ArrayLike | None = None,
        premium_status: LifeStatus | Sequence[LifeStatus] | None = None,
        premium_waived: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class PolicyError(Record):
    """Why a policy was not valued.

    Attributes:
        row: Its row, from 0.
        policy_id: Its label.
        message: The field at fault and the problem.
    """

    _descriptor = portfolio_pb2.PolicyError.DESCRIPTOR
    row: int
    policy_id: str
    message: str

    def __init__(
        self, *, row: int | None = None, policy_id: str | None = None, message: str | None = None
    ) -> None:
        self._assign(locals())


class PortfolioTotals(Record):
    """Sums over the rows that were valued, each weighted by its `policy_count`.

    Attributes:
        net_policy_value: Net policy value.
        gross_policy_value: Gross policy value.
        epv: Expected present value of the benefits at issue; absent if a valued row lacks it.
        net_premium: First year's net premiums; absent if a valued row lacks them.
        gross_premium: First year's gross premiums; absent if a valued row lacks them.
        policy_count: Number of policies valued.
        error_count: Number of rows that failed.
        partial: Whether a row failed, so that the sums leave it out.
    """

    _descriptor = portfolio_pb2.PortfolioTotals.DESCRIPTOR
    net_policy_value: float
    gross_policy_value: float
    epv: float | None
    net_premium: float | None
    gross_premium: float | None
    policy_count: float
    error_count: int
    partial: bool

    def __init__(
        self,
        *,
        net_policy_value: float | None = None,
        gross_policy_value: float | None = None,
        epv: float | None = None,
        net_premium: float | None = None,
        gross_premium: float | None = None,
        policy_count: float | None = None,
        error_count: int | None = None,
        partial: bool | None = None,
    ) -> None:
        self._assign(locals())


class PortfolioCashFlows(Record):
    """Expected payments of the valued policies in each year from the valuation, as columns. A
    payment in advance belongs to the year that it opens, and any other to the year that it
    closes.

    Attributes:
        projection_year: Year from the valuation; the first is 1.
        premiums: Gross premiums.
        benefits: Benefits.
        expenses: Expenses.
        present_value: Benefits and expenses less premiums, discounted. Its sum is the gross
            policy value.
    """

    _descriptor = portfolio_pb2.PortfolioCashFlows.DESCRIPTOR
    projection_year: NDArray[np.int64]
    premiums: NDArray[np.float64]
    benefits: NDArray[np.float64]
    expenses: NDArray[np.float64]
    present_value: NDArray[np.float64]

    def __init__(
        self,
        *,
        projection_year: ArrayLike | None = None,
        premiums: ArrayLike | None = None,
        benefits: ArrayLike | None = None,
        expenses: ArrayLike | None = None,
        present_value: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class ValuePortfolioResponse(Record):
    """The figures of one policy of each row, as columns in the order given. A failed row holds 0.

    Attributes:
        ok: Whether the row was valued.
        epv: Expected present value of the benefits at issue.
        net_premium: First year's total net premium.
        gross_premium: First year's total gross premium: the one charged, or else by equivalence.
        net_policy_value: Net policy value at the duration or valuation date, before what is then
            due.
        gross_policy_value: The same with expenses and the gross premium.
        has_issue_figures: Whether the row has its figures at issue. If the basis does not reach
            back to them, they hold 0, and the premium charged stands in for the net premium in
            the net policy value.
        errors: The rows that failed, in order.
        totals: The sums.
        cash_flows: Expected cash flows by year, if they were asked.
        fractional: How survival was read between whole ages.
        closure: The closing rule of the basis's first table, if it named one.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = portfolio_pb2.ValuePortfolioResponse.DESCRIPTOR
    ok: NDArray[np.bool_]
    epv: NDArray[np.float64]
    net_premium: NDArray[np.float64]
    gross_premium: NDArray[np.float64]
    net_policy_value: NDArray[np.float64]
    gross_policy_value: NDArray[np.float64]
    has_issue_figures: NDArray[np.bool_]
    errors: list[PolicyError]
    totals: PortfolioTotals
    cash_flows: PortfolioCashFlows | None
    fractional: FractionalRule
    closure: Closure | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        ok: ArrayLike | None = None,
        epv: ArrayLike | None = None,
        net_premium: ArrayLike | None = None,
        gross_premium: ArrayLike | None = None,
        net_policy_value: ArrayLike | None = None,
        gross_policy_value: ArrayLike | None = None,
        has_issue_figures: ArrayLike | None = None,
        errors: PolicyError
        | Mapping[str, Any]
        | int
        | Sequence[PolicyError | Mapping[str, Any] | int]
        | None = None,
        totals: PortfolioTotals | Mapping[str, Any] | float | None = None,
        cash_flows: PortfolioCashFlows
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
        fractional: FractionalRule | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class BasisShock(Record):
    """A change to the basis.

    Attributes:
        interest_shift: Added to the rate, or to every spot rate, as a fraction. Default: 0.
        multiplier: Factor on every q below 1, on top of the basis's own. Default: 1.
    """

    _descriptor = quote_pb2.BasisShock.DESCRIPTOR
    interest_shift: float | None
    multiplier: float | None

    def __init__(
        self, *, interest_shift: float | None = None, multiplier: float | None = None
    ) -> None:
        self._assign(locals())


class QuoteConventions(Record):
    """The settings that a quote used, defaults included.

    Attributes:
        timing: When the benefit is paid.
        deferral: Years before cover or payments begin.
        premium_term: Years of premiums: 1 for a single premium, absent for life.
        closure: The closing rule of the first life's table, if the basis named one.
        fractional: How survival was read between whole ages.
        frequency: Benefit periods a year; 0 is continuous.
        premium_frequency: Premiums a year; 0 is continuous.
        status: Whose survival the benefit depends on.
        premium_status: Whose survival keeps the premiums due.
        ages: Each life's age at issue, in years.
        duration: Years from issue to the valuation date, if the basis has one.
    """

    _descriptor = quote_pb2.QuoteConventions.DESCRIPTOR
    timing: Timing
    deferral: float
    premium_term: float | None
    closure: Closure | None
    fractional: FractionalRule
    frequency: int
    premium_frequency: int
    status: LifeStatus
    premium_status: LifeStatus
    ages: NDArray[np.float64]
    duration: float | None

    def __init__(
        self,
        *,
        timing: Timing | None = None,
        deferral: float | None = None,
        premium_term: float | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        fractional: FractionalRule | None = None,
        frequency: int | None = None,
        premium_frequency: int | None = None,
        status: LifeStatus | None = None,
        premium_status: LifeStatus | None = None,
        ages: ArrayLike | None = None,
        duration: float | None = None,
    ) -> None:
        self._assign(locals())


class CashFlowSchedule(Record):
    """A contract's payments in order of time, as columns. All amounts are positive. What is paid
    continuously has one row a year, at the middle of that year.

    Attributes:
        time: Years from issue.
        kind: What the payment is for.
        nominal: The amount, if it is paid in full.
        discounted: The nominal amount discounted to issue.
        expected: The nominal amount times the chance, or expected share, that is paid.
        expected_present_value: The expected amount discounted to issue.
    """

    _descriptor = quote_pb2.CashFlowSchedule.DESCRIPTOR
    time: NDArray[np.float64]
    kind: list[CashFlowKind]
    nominal: NDArray[np.float64]
    discounted: NDArray[np.float64]
    expected: NDArray[np.float64]
    expected_present_value: NDArray[np.float64]

    def __init__(
        self,
        *,
        time: ArrayLike | None = None,
        kind: CashFlowKind | Sequence[CashFlowKind] | None = None,
        nominal: ArrayLike | None = None,
        discounted: ArrayLike | None = None,
        expected: ArrayLike | None = None,
        expected_present_value: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class Sensitivities(Record):
    """How a quote moves with its basis. The columns have a row for each shock; those of figures at
    issue are empty if the basis does not reach back to it.

    Attributes:
        modified_duration: Modified duration -(d P / d i) / P, in years, for a parallel shift. P
            is the value of the remaining benefits at the valuation date, or without one at
            issue.
        convexity: Convexity of the same value, (d2 P / d i2) / P, in years squared.
        interest_shift: The shock to interest.
        multiplier: The shock to mortality.
        epv: Expected present value of the benefits at issue under the shock.
        net_premium: Net premium under the shock.
        gross_premium: Gross premium under the shock; a premium that was given stays.
        gross_policy_value: Gross policy value under the shock, at the unshocked premium: at the
            valuation date, or without one at issue.
    """

    _descriptor = quote_pb2.Sensitivities.DESCRIPTOR
    modified_duration: float
    convexity: float
    interest_shift: NDArray[np.float64]
    multiplier: NDArray[np.float64]
    epv: NDArray[np.float64]
    net_premium: NDArray[np.float64]
    gross_premium: NDArray[np.float64]
    gross_policy_value: NDArray[np.float64]

    def __init__(
        self,
        *,
        modified_duration: float | None = None,
        convexity: float | None = None,
        interest_shift: ArrayLike | None = None,
        multiplier: ArrayLike | None = None,
        epv: ArrayLike | None = None,
        net_premium: ArrayLike | None = None,
        gross_premium: ArrayLike | None = None,
        gross_policy_value: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class QuoteResponse(Record):
    """The value and premiums of a contract, in the unit of its amount. The figures at issue are
    absent only for a policy in force whose basis does not reach back to its issue.

    Attributes:
        epv: Expected present value of the benefits at issue, without expenses.
        net_premium: First year's total premium by the equivalence principle, without expenses.
        gross_premium: First year's total premium with expenses: the one charged, or else by
            equivalence.
        second_moment: Second moment of the benefits' present value, if `moments` was asked.
        variance: Variance of the benefits' present value, if `moments` was asked.
        net_policy_values: If `policy_values` was asked: entry t is the value at anniversary t
            with every life alive, before the premium, payment in advance or maturity then due.
        gross_policy_values: The same with expenses and the gross premium.
        net_policy_value: Net policy value at the valuation date, if the basis has one. Without
            the figures at issue, the premium charged stands in for the net premium.
        gross_policy_value: Gross policy value at the valuation date, if the basis has one.
        cash_flows: The schedule, if `cash_flows` was asked.
        sensitivities: Duration, convexity and shocks, if `sensitivities` was asked.
        conventions: The settings used.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = quote_pb2.QuoteResponse.DESCRIPTOR
    epv: float | None
    net_premium: float | None
    gross_premium: float | None
    second_moment: float | None
    variance: float | None
    net_policy_values: NDArray[np.float64]
    gross_policy_values: NDArray[np.float64]
    net_policy_value: float | None
    gross_policy_value: float | None
    cash_flows: CashFlowSchedule | None
    sensitivities: Sensitivities | None
    conventions: QuoteConventions
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        epv: float | None = None,
        net_premium: float | None = None,
        gross_premium: float | None = None,
        second_moment: float | None = None,
        variance: float | None = None,
        net_policy_values: ArrayLike | None = None,
        gross_policy_values: ArrayLike | None = None,
        net_policy_value: float | None = None,
        gross_policy_value: float | None = None,
        cash_flows: CashFlowSchedule | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        sensitivities: Sensitivities | Mapping[str, Any] | Frame | Record | float | None = None,
        conventions: QuoteConventions | Mapping[str, Any] | Frame | Record | Timing | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class ExpandLifeTableResponse(Record):
    """Life tables by single age. An open group stays as it was.

    Attributes:
        life_tables: One table for each year, in order.
        table: The rates, ready to price: age-by-year for several years, and absent if they have
            gaps.
        table_id: Content id of `table`.
        data: The central rates, as data for the next call.
        method: The method used.
        infant_rule: The rule that gave a(0); unspecified where none was used.
        ax_rule: The rule that gave a from age 5 in the table of `data`; unspecified where `ax`
            was given.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = regrouping_pb2.ExpandLifeTableResponse.DESCRIPTOR
    life_tables: list[LifeTable]
    table: MortalityTable | None
    table_id: str
    data: MortalityData
    method: ExpansionMethod
    infant_rule: InfantRule | None
    ax_rule: AxRule | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        life_tables: LifeTable
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | Sequence[LifeTable | Mapping[str, Any] | Frame | Record | int]
        | None = None,
        table: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        table_id: str | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        method: ExpansionMethod | None = None,
        infant_rule: InfantRule | None = None,
        ax_rule: AxRule | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class AbridgeLifeTableResponse(Record):
    """Abridged life tables, with the same survivors and life expectancy at the start of every
    group.

    Attributes:
        life_tables: One table for each year, in order.
        data: The central rates, as data for the next call; with the tables' `ax` they give the
            same tables.
        infant_rule: The rule that gave a(0); unspecified where none was used.
        ax_rule: The rule that gave a from age 5 in the table of `data`; unspecified where `ax`
            was given.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = regrouping_pb2.AbridgeLifeTableResponse.DESCRIPTOR
    life_tables: list[LifeTable]
    data: MortalityData
    infant_rule: InfantRule | None
    ax_rule: AxRule | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        life_tables: LifeTable
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | Sequence[LifeTable | Mapping[str, Any] | Frame | Record | int]
        | None = None,
        data: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        infant_rule: InfantRule | None = None,
        ax_rule: AxRule | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class Bootstrap(Record):
    """Error in the parameters, from fitting the model again to resampled deaths.

    Attributes:
        method: How deaths are resampled.
        refit_count: Number of refits, among which the paths are shared evenly. Default: 100, or
            one for each path if there are fewer.
    """

    _descriptor = simulation_pb2.Bootstrap.DESCRIPTOR
    method: BootstrapMethod
    refit_count: int | None

    def __init__(self, method: BootstrapMethod, *, refit_count: int | None = None) -> None:
        self._assign(locals())


class RatePaths(Record):
    """Simulated rates, a row for each path, year and age.

    Attributes:
        path: Number of the path, from 0. The same number is the same future in every population.
        age: First age of the group, in years.
        year: Calendar year.
        mx: Central death rate, per person-year.
    """

    _descriptor = simulation_pb2.RatePaths.DESCRIPTOR
    path: NDArray[np.int64]
    age: NDArray[np.int64]
    year: NDArray[np.int64]
    mx: NDArray[np.float64]

    def __init__(
        self,
        *,
        path: ArrayLike | None = None,
        age: ArrayLike | None = None,
        year: ArrayLike | None = None,
        mx: ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class PopulationSimulation(Record):
    """The simulated futures of one population, a row for each fitted age and forecast year.

    Attributes:
        name: Label of the population.
        age: First age of the group, in years.
        age_width: Width of the age group, in years, and 0 for an open one; empty for single
            ages.
        year: Calendar year.
        mx: The central forecast of the death rate, per person-year, as `Forecast` gives it.
        mx_mean: Mean of the rate over the paths.
        mx_lower: Lower quantile of the rate.
        mx_upper: Upper quantile of the rate.
        life_expectancy: On the rates of each year; absent where the ages reach neither an open
            group nor a closure.
        cohort_life_expectancy: Of those who reach the age in each year, on the rates that they
            will meet; absent without a closure.
        closure: The closure that ended each path, if any.
        paths: The first paths in full, if asked for.
    """

    _descriptor = simulation_pb2.PopulationSimulation.DESCRIPTOR
    name: str
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    year: NDArray[np.int64]
    mx: NDArray[np.float64]
    mx_mean: NDArray[np.float64]
    mx_lower: NDArray[np.float64]
    mx_upper: NDArray[np.float64]
    life_expectancy: LifeExpectancy | None
    cohort_life_expectancy: LifeExpectancy | None
    closure: Closure | None
    paths: RatePaths | None

    def __init__(
        self,
        *,
        name: str | None = None,
        age: ArrayLike | None = None,
        age_width: ArrayLike | None = None,
        year: ArrayLike | None = None,
        mx: ArrayLike | None = None,
        mx_mean: ArrayLike | None = None,
        mx_lower: ArrayLike | None = None,
        mx_upper: ArrayLike | None = None,
        life_expectancy: LifeExpectancy | Mapping[str, Any] | Frame | Record | int | None = None,
        cohort_life_expectancy: LifeExpectancy
        | Mapping[str, Any]
        | Frame
        | Record
        | int
        | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        paths: RatePaths | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
    ) -> None:
        self._assign(locals())


class SimulatePathsResponse(Record):
    """Simulated futures, with the settings that they used.

    Attributes:
        populations: The populations, in the order of the model.
        level: Probability between the bounds.
        path_count: Number of paths.
        random_state: The seed.
        bootstrap: The bootstrap, if any.
        jump_off: The rates from which the paths start.
        include_drift_error: Whether the paths allow for error in the drift.
        rate_conversion: How m and q are related.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = simulation_pb2.SimulatePathsResponse.DESCRIPTOR
    populations: list[PopulationSimulation]
    level: float
    path_count: int
    random_state: int
    bootstrap: Bootstrap | None
    jump_off: JumpOff
    include_drift_error: bool
    rate_conversion: RateConversion
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        populations: PopulationSimulation
        | Mapping[str, Any]
        | Frame
        | Record
        | str
        | Sequence[PopulationSimulation | Mapping[str, Any] | Frame | Record | str]
        | None = None,
        level: float | None = None,
        path_count: int | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        rate_conversion: RateConversion | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class WhittakerHenderson(Record):
    """Balances the distance from the data against the squared differences of the graduated values.

    Attributes:
        smoothing: Weight of the differences along age, from 0 to 1e20. Its effect depends on the
            size of the weights, which are never rescaled. Default: chosen by REML.
        year_smoothing: Weight of the differences along years; 0 graduates each year by itself.
            Default: chosen by REML.
        order: Order of the differences, from 1 to 10. Default: 2.
        year_order: Order of the differences along years. Default: `order`.
        likelihood: The distance from the data. Default: Poisson where it applies.
    """

    _descriptor = smoother_pb2.WhittakerHenderson.DESCRIPTOR
    smoothing: float | None
    year_smoothing: float | None
    order: int | None
    year_order: int | None
    likelihood: GraduationLikelihood | None

    def __init__(
        self,
        *,
        smoothing: float | None = None,
        year_smoothing: float | None = None,
        order: int | None = None,
        year_order: int | None = None,
        likelihood: GraduationLikelihood | None = None,
    ) -> None:
        self._assign(locals())


class MovingAverage(Record):
    """The mean over a window that is cut short at the ends.

    Attributes:
        half_width: Years of age on each side of the centre. Default: chosen by cross-validation.
        year_half_width: Calendar years on each side; 0 keeps the years apart. Default: chosen by
            cross-validation.
    """

    _descriptor = smoother_pb2.MovingAverage.DESCRIPTOR
    half_width: int | None
    year_half_width: int | None

    def __init__(
        self, *, half_width: int | None = None, year_half_width: int | None = None
    ) -> None:
        self._assign(locals())


class NearestNeighbour(Record):
    """The mean of the nearest ages that have a rate in the same year; a tie goes to the lower age.

    Attributes:
        neighbour_count: Number of ages, the centre included. Default: chosen by cross-
            validation.
    """

    _descriptor = smoother_pb2.NearestNeighbour.DESCRIPTOR
    neighbour_count: int | None

    def __init__(self, *, neighbour_count: int | None = None) -> None:
        self._assign(locals())


class KernelSmoother(Record):
    """The Nadaraya-Watson mean under a kernel.

    Attributes:
        bandwidth: Bandwidth, in years of age. Default: chosen by cross-validation.
        year_bandwidth: Bandwidth in calendar years; 0 keeps the years apart. Default: chosen by
            cross-validation.
        shape: The kernel. Default: Gaussian.
    """

    _descriptor = smoother_pb2.KernelSmoother.DESCRIPTOR
    bandwidth: float | None
    year_bandwidth: float | None
    shape: KernelShape | None

    def __init__(
        self,
        *,
        bandwidth: float | None = None,
        year_bandwidth: float | None = None,
        shape: KernelShape | None = None,
    ) -> None:
        self._assign(locals())


class LocalRegression(Record):
    """A polynomial fitted around each cell under a kernel.

    Attributes:
        bandwidth: Bandwidth, in years of age. Default: chosen by cross-validation.
        year_bandwidth: Bandwidth in calendar years; 0 keeps the years apart. Default: chosen by
            cross-validation.
        shape: The kernel. Default: tricube.
        degree: Degree of the polynomial, 1 or 2. Default: 1.
    """

    _descriptor = smoother_pb2.LocalRegression.DESCRIPTOR
    bandwidth: float | None
    year_bandwidth: float | None
    shape: KernelShape | None
    degree: int | None

    def __init__(
        self,
        *,
        bandwidth: float | None = None,
        year_bandwidth: float | None = None,
        shape: KernelShape | None = None,
        degree: int | None = None,
    ) -> None:
        self._assign(locals())


class RegressionSpline(Record):
    """Piecewise polynomials joined smoothly at knots; over several years, their tensor product.

    Attributes:
        knot_count: Number of evenly spaced inner knots along age. Default: chosen by cross-
            validation.
        year_knot_count: Number of evenly spaced inner knots along years. Default: chosen by
            cross-validation.
        knots: Ages of the inner knots, in place of `knot_count`.
        year_knots: Years of the inner knots, in place of `year_knot_count`.
        degree: Degree of the pieces, from 1 to 5. Default: 3.
        likelihood: The distance from the data. Default: Poisson where it applies.
    """

    _descriptor = smoother_pb2.RegressionSpline.DESCRIPTOR
    knot_count: int | None
    year_knot_count: int | None
    knots: NDArray[np.float64]
    year_knots: NDArray[np.float64]
    degree: int | None
    likelihood: GraduationLikelihood | None

    def __init__(
        self,
        *,
        knot_count: int | None = None,
        year_knot_count: int | None = None,
        knots: ArrayLike | None = None,
        year_knots: ArrayLike | None = None,
        degree: int | None = None,
        likelihood: GraduationLikelihood | None = None,
    ) -> None:
        self._assign(locals())


class SmoothingSpline(Record):
    """The natural cubic smoothing spline along age, in each year by itself.

    Attributes:
        smoothing: Weight of the integral of the squared second derivative. Default: chosen by
            cross-validation.
        likelihood: The distance from the data. Default: Poisson where it applies.
    """

    _descriptor = smoother_pb2.SmoothingSpline.DESCRIPTOR
    smoothing: float | None
    likelihood: GraduationLikelihood | None

    def __init__(
        self, *, smoothing: float | None = None, likelihood: GraduationLikelihood | None = None
    ) -> None:
        self._assign(locals())


class ThinPlateSpline(Record):
    """The thin plate spline over age and year; for one year, the cubic smoothing spline.

    Attributes:
        smoothing: Weight of the bending energy. Default: chosen by cross-validation.
        knot_count: Most knots, from 16 to 2000. A grid with no more cells gets the exact spline,
            and a larger one has its knots on an even subgrid. Default: 600.
        likelihood: The distance from the data. Default: Poisson where it applies.
    """

    _descriptor = smoother_pb2.ThinPlateSpline.DESCRIPTOR
    smoothing: float | None
    knot_count: int | None
    likelihood: GraduationLikelihood | None

    def __init__(
        self,
        *,
        smoothing: float | None = None,
        knot_count: int | None = None,
        likelihood: GraduationLikelihood | None = None,
    ) -> None:
        self._assign(locals())


class ComputeSurvivalResponse(Record):
    """The chances, as columns in the order given.

    Attributes:
        age: The age, in years.
        span: The span, in years.
        survival: Probability of surviving the deferral and the span.
        death: Probability of surviving the deferral and dying within the span.
        fractional: How survival was read between whole ages.
        closure: The closing rule, if one was named.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = survival_pb2.ComputeSurvivalResponse.DESCRIPTOR
    age: NDArray[np.float64]
    span: NDArray[np.float64]
    survival: NDArray[np.float64]
    death: NDArray[np.float64]
    fractional: FractionalRule
    closure: Closure | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        span: ArrayLike | None = None,
        survival: ArrayLike | None = None,
        death: ArrayLike | None = None,
        fractional: FractionalRule | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class TabulateCommutationResponse(Record):
    """Commutation columns by age.

    Attributes:
        age: Age x, in whole years.
        qx: Probability of dying within the year.
        lx: Survivors to x.
        dx: Deaths within the year.
        commutation_d: D(x) = v(x) l(x).
        commutation_n: N(x), the sum of D from x up.
        commutation_s: S(x), the sum of N from x up.
        commutation_c: C(x) = v(x + 1) d(x).
        commutation_m: M(x), the sum of C from x up.
        commutation_r: R(x), the sum of M from x up.
        closure: The closing rule, if one was named.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = survival_pb2.TabulateCommutationResponse.DESCRIPTOR
    age: NDArray[np.int64]
    qx: NDArray[np.float64]
    lx: NDArray[np.float64]
    dx: NDArray[np.float64]
    commutation_d: NDArray[np.float64]
    commutation_n: NDArray[np.float64]
    commutation_s: NDArray[np.float64]
    commutation_c: NDArray[np.float64]
    commutation_m: NDArray[np.float64]
    commutation_r: NDArray[np.float64]
    closure: Closure | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        qx: ArrayLike | None = None,
        lx: ArrayLike | None = None,
        dx: ArrayLike | None = None,
        commutation_d: ArrayLike | None = None,
        commutation_n: ArrayLike | None = None,
        commutation_s: ArrayLike | None = None,
        commutation_c: ArrayLike | None = None,
        commutation_m: ArrayLike | None = None,
        commutation_r: ArrayLike | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())


class MortalityTable(Record):
    """One-year probabilities of death by single age: what prices are computed on.

    Attributes:
        first_age: Age of the first rate, in whole years.
        qx: Probability of dying within a year, by age. In an age-by-year table, one year's ages
            follow another's.
        first_year: First calendar year of an age-by-year table. Default: the table is static.
        age_count: Number of ages in each year; needed with `first_year`. Default: the length of
            `qx`.
        open_ended: Whether the last age stands for all ages from it up. Its q is then 1.
            Default: false.
        open_mx: Central death rate of the open group, one for each year of the table. Default:
            not known.
        select: Rates of recently selected lives; `qx` then holds the ultimate rates. Default:
            none.
        law: The law that `qx` follows, which gives the force between whole ages. Default: none.
        name: Label of the table.
        source: Where the rates come from.
        sex: Sex of the lives. Default: not stated.
        format_version: Version of the saved form. A hand-written table may omit it.
    """

    _descriptor = table_pb2.MortalityTable.DESCRIPTOR
    first_age: int
    qx: NDArray[np.float64]
    first_year: int | None
    age_count: int | None
    open_ended: bool
    open_mx: NDArray[np.float64]
    select: SelectRates | None
    law: Law | None
    name: str
    source: str
    sex: Sex | None
    format_version: int | None

    def __init__(
        self,
        first_age: int,
        qx: ArrayLike,
        *,
        first_year: int | None = None,
        age_count: int | None = None,
        open_ended: bool | None = None,
        open_mx: ArrayLike | None = None,
        select: SelectRates | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        law: Law | Mapping[str, Any] | LawKind | None = None,
        name: str | None = None,
        source: str | None = None,
        sex: Sex | None = None,
        format_version: int | None = None,
    ) -> None:
        self._assign(locals())


class SelectRates(Record):
    """The select part of a table, as columns with a row for each age at issue and policy year.

    Attributes:
        issue_age: Age at selection, in whole years.
        policy_year: Year since selection; the first is 1.
        qx: Probability of dying within that policy year.
        force_factor: For a table with a law: s years after selection the force is the law's
            times force_factor^(select period - s). Default: the select rates follow no law.
    """

    _descriptor = table_pb2.SelectRates.DESCRIPTOR
    issue_age: NDArray[np.int64]
    policy_year: NDArray[np.int64]
    qx: NDArray[np.float64]
    force_factor: float | None

    def __init__(
        self,
        issue_age: ArrayLike,
        policy_year: ArrayLike,
        qx: ArrayLike,
        *,
        force_factor: float | None = None,
    ) -> None:
        self._assign(locals())


class TableReference(Record):
    """A table, given in one of four ways.

    Attributes:
        name: A built-in table, or the stem of a file in the operator's tables folder.
        id: The content id from an earlier reply. An id that the cache has lost is `not_found`.
        inline: The table itself.
        law: A law of mortality, tabulated from its `age_origin` to its limiting age or to 150.
    """

    _descriptor = table_pb2.TableReference.DESCRIPTOR
    name: str | None
    id: str | None
    inline: MortalityTable | None
    law: Law | None

    def __init__(
        self,
        *,
        name: str | None = None,
        id: str | None = None,
        inline: MortalityTable | Mapping[str, Any] | Frame | Record | int | None = None,
        law: Law | Mapping[str, Any] | LawKind | None = None,
    ) -> None:
        self._assign(locals())


class Closure(Record):
    """A rule that ends a table with q = 1. A table that already ends is left as it is, unless
    `join_age` is given, or `fit_from` for `denuit_goderniaux`.

    Attributes:
        method: The rule.
        last_age: Age at which q is 1. Default: 120 for `kannisto` and `law`, 130 for
            `denuit_goderniaux`, 150 for `constant_force`.
        fit_from: First age on which a curve is fitted. Default: the last 15 ages up to `fit_to`,
            30 for a Makeham law, all for Siler and Heligman-Pollard; for `denuit_goderniaux`,
            the best fitting of 70, 75, 80, 85 and 90.
        fit_to: Last age on which it is fitted. Default: the age before `join_age`; for
            `denuit_goderniaux`, the oldest single age.
        join_age: First age whose rate comes from the rule. Default: the age after the oldest
            single age; for `denuit_goderniaux`, `fit_from`.
        blend_width: Number of ages before `join_age` over which q passes gradually from the
            table to the curve, which is then used as fitted, not moved to meet the table.
            Default: 5 for `denuit_goderniaux`; otherwise 0.
        law: The formula; needed by the method `law`, and by no other.
    """

    _descriptor = table_pb2.Closure.DESCRIPTOR
    method: ClosureMethod
    last_age: int | None
    fit_from: int | None
    fit_to: int | None
    join_age: int | None
    blend_width: int | None
    law: LawKind

    def __init__(
        self,
        method: ClosureMethod,
        *,
        last_age: int | None = None,
        fit_from: int | None = None,
        fit_to: int | None = None,
        join_age: int | None = None,
        blend_width: int | None = None,
        law: LawKind | None = None,
    ) -> None:
        self._assign(locals())


class WorkingLifeTotals(Record):
    """What the table's rates do to the given population in one year.

    Attributes:
        active_population: Active persons, with the extended ages.
        entries: Persons who enter work, with those already active on reaching the first age.
        retirements: Persons who retire.
        active_deaths: Persons who die while active.
        replacement_ratio: Entries for each retirement or active death; absent if there are none
            of those.
        growth_rate: Entries less retirements and active deaths, as a fraction of the active
            persons.
    """

    _descriptor = working_life_pb2.WorkingLifeTotals.DESCRIPTOR
    active_population: float
    entries: float
    retirements: float
    active_deaths: float
    replacement_ratio: float | None
    growth_rate: float

    def __init__(
        self,
        *,
        active_population: float | None = None,
        entries: float | None = None,
        retirements: float | None = None,
        active_deaths: float | None = None,
        replacement_ratio: float | None = None,
        growth_rate: float | None = None,
    ) -> None:
        self._assign(locals())


class BuildWorkingLifeTableResponse(Record):
    """A working-life table, as columns with a row for each age group. A ratio of 0 to 0 is given as
    0.

    Attributes:
        age: First age of the group, in years.
        age_width: Width of the group, in years; 0 for the open group.
        lx: Survivors to the first age of the group.
        px: Probability of surviving the group.
        person_years: Years lived in the group, L.
        person_years_above: Years lived from the first age of the group up, T.
        ex: Expectation of life, in years.
        activity_rate: Active persons as a fraction of the group: observed, smoothed or extended.
        exact_activity_rate: Active fraction at the first age of the group, alpha.
        active_survivors: Survivors who are active, l_a.
        inactive_survivors: Survivors who are inactive, l_i.
        would_enter: Inactive survivors who would enter work in the group if they lived through
            it, l_ia.
        would_retire: Active survivors who would retire in the group if they lived through it,
            l_ai.
        would_stay_active: Active survivors who would stay active, l_aa.
        would_stay_inactive: Inactive survivors who would stay inactive, l_ii.
        entries: Entries into work over the whole group, h_ia.
        retirements: Retirements over the whole group, h_ai.
        active_deaths: Deaths while active, d_a: the sum of the next three columns.
        deaths_staying_active: Deaths of those who would stay active, d_aa.
        deaths_after_entry: Deaths after entering in the group, d_ia.
        deaths_before_retirement: Deaths before a retirement that was due in the group, d_ai.
        active_person_years: Years lived active in the group, L_a.
        inactive_person_years: Years lived inactive in the group, L_i.
        active_person_years_above: Years lived active from the first age of the group up, T_a.
        active_years_if_active: Active years ahead of an active person, e_aa.
        active_years_if_inactive: Active years ahead of an inactive person, e_ia = (T_a - l_a
            e_aa) / l_i.
        inactive_years_if_active: Inactive years ahead of an active person, e_ai.
        inactive_years_if_inactive: Inactive years ahead of an inactive person, e_ii.
        averaged_active_years_if_inactive: Soriano's own e_ia (eq. 4.25), for comparison with
            that thesis: it is not an expectation.
        averaged_inactive_years_if_inactive: `ex` less that column.
        gross_active_years: Active years ahead if nobody died.
        net_active_years: Active years ahead of any survivor, T_a / l.
        entry_rate: Entries a year for each person of the group, m_ia.
        retirement_rate: Retirements a year for each person of the group, m_ai.
        active_death_rate: Deaths a year for each active person, m_ad.
        yearly_totals: The yearly flows in the given population.
        peak_age: The age of highest activity, at which entries end and retirements begin.
        open_expectancy: The expectation of life that closed the table, in years.
        lx_interpolation: How survivors were interpolated; unspecified without `lx_age`.
        warnings: What the caller should know.
        provenance: What the result was computed with.
    """

    _descriptor = working_life_pb2.BuildWorkingLifeTableResponse.DESCRIPTOR
    age: NDArray[np.int64]
    age_width: NDArray[np.int64]
    lx: NDArray[np.float64]
    px: NDArray[np.float64]
    person_years: NDArray[np.float64]
    person_years_above: NDArray[np.float64]
    ex: NDArray[np.float64]
    activity_rate: NDArray[np.float64]
    exact_activity_rate: NDArray[np.float64]
    active_survivors: NDArray[np.float64]
    inactive_survivors: NDArray[np.float64]
    would_enter: NDArray[np.float64]
    would_retire: NDArray[np.float64]
    would_stay_active: NDArray[np.float64]
    would_stay_inactive: NDArray[np.float64]
    entries: NDArray[np.float64]
    retirements: NDArray[np.float64]
    active_deaths: NDArray[np.float64]
    deaths_staying_active: NDArray[np.float64]
    deaths_after_entry: NDArray[np.float64]
    deaths_before_retirement: NDArray[np.float64]
    active_person_years: NDArray[np.float64]
    inactive_person_years: NDArray[np.float64]
    active_person_years_above: NDArray[np.float64]
    active_years_if_active: NDArray[np.float64]
    active_years_if_inactive: NDArray[np.float64]
    inactive_years_if_active: NDArray[np.float64]
    inactive_years_if_inactive: NDArray[np.float64]
    averaged_active_years_if_inactive: NDArray[np.float64]
    averaged_inactive_years_if_inactive: NDArray[np.float64]
    gross_active_years: NDArray[np.float64]
    net_active_years: NDArray[np.float64]
    entry_rate: NDArray[np.float64]
    retirement_rate: NDArray[np.float64]
    active_death_rate: NDArray[np.float64]
    yearly_totals: WorkingLifeTotals
    peak_age: int
    open_expectancy: float
    lx_interpolation: SurvivorInterpolation | None
    warnings: list[Notice]
    provenance: Provenance

    def __init__(
        self,
        *,
        age: ArrayLike | None = None,
        age_width: ArrayLike | None = None,
        lx: ArrayLike | None = None,
        px: ArrayLike | None = None,
        person_years: ArrayLike | None = None,
        person_years_above: ArrayLike | None = None,
        ex: ArrayLike | None = None,
        activity_rate: ArrayLike | None = None,
        exact_activity_rate: ArrayLike | None = None,
        active_survivors: ArrayLike | None = None,
        inactive_survivors: ArrayLike | None = None,
        would_enter: ArrayLike | None = None,
        would_retire: ArrayLike | None = None,
        would_stay_active: ArrayLike | None = None,
        would_stay_inactive: ArrayLike | None = None,
        entries: ArrayLike | None = None,
        retirements: ArrayLike | None = None,
        active_deaths: ArrayLike | None = None,
        deaths_staying_active: ArrayLike | None = None,
        deaths_after_entry: ArrayLike | None = None,
        deaths_before_retirement: ArrayLike | None = None,
        active_person_years: ArrayLike | None = None,
        inactive_person_years: ArrayLike | None = None,
        active_person_years_above: ArrayLike | None = None,
        active_years_if_active: ArrayLike | None = None,
        active_years_if_inactive: ArrayLike | None = None,
        inactive_years_if_active: ArrayLike | None = None,
        inactive_years_if_inactive: ArrayLike | None = None,
        averaged_active_years_if_inactive: ArrayLike | None = None,
        averaged_inactive_years_if_inactive: ArrayLike | None = None,
        gross_active_years: ArrayLike | None = None,
        net_active_years: ArrayLike | None = None,
        entry_rate: ArrayLike | None = None,
        retirement_rate: ArrayLike | None = None,
        active_death_rate: ArrayLike | None = None,
        yearly_totals: WorkingLifeTotals | Mapping[str, Any] | float | None = None,
        peak_age: int | None = None,
        open_expectancy: float | None = None,
        lx_interpolation: SurvivorInterpolation | None = None,
        warnings: Notice
        | Mapping[str, Any]
        | str
        | Sequence[Notice | Mapping[str, Any] | str]
        | None = None,
        provenance: Provenance | Mapping[str, Any] | Frame | Record | str | None = None,
    ) -> None:
        self._assign(locals())
