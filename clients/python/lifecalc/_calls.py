"""A typed method for each call of the API.

Generated from the protos by `make generate`; do not edit.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from numpy.typing import ArrayLike

from lifecalc._record import Frame, Record
from lifecalc.types import (
    AbridgeLifeTableResponse,
    AgeIndexConvention,
    AgeIndexKind,
    AssessCensusResponse,
    AssessLongevityRiskResponse,
    AxRule,
    BacktestCandidate,
    BacktestModelsResponse,
    Basis,
    BasisShock,
    Bootstrap,
    BootstrapMethod,
    BrassEstimator,
    BrassSeries,
    BuildBrassTableResponse,
    BuildLifeTableResponse,
    BuildWorkingLifeTableResponse,
    CallResult,
    CensusCounts,
    CensusMeasure,
    CloseTableResponse,
    Closure,
    ClosureMethod,
    CompareBasesResponse,
    ComparedQuantity,
    ComparedTable,
    CompareTablesResponse,
    ComputeSurvivalResponse,
    Contract,
    CorrectCensusResponse,
    ErrorDenominator,
    ErrorThresholds,
    EstimatePopulationResponse,
    ExpandLifeTableResponse,
    ExpansionMethod,
    ExposureKind,
    FileFormat,
    FitBrassResponse,
    FitLawResponse,
    FitModelResponse,
    ForecastResponse,
    FractionalRule,
    GetDemoDataResponse,
    GetTableResponse,
    GraduateRatesResponse,
    GraduationScale,
    GraduationWeighting,
    ImprovementScale,
    IndexMethod,
    IndexModel,
    InfantRule,
    InputFile,
    Interest,
    JumpOff,
    KernelSmoother,
    LawEstimator,
    LawKind,
    LawRate,
    Liability,
    ListTablesResponse,
    LocalRegression,
    ModelKind,
    ModelReference,
    ModelSpec,
    MortalityData,
    MovingAverage,
    MyersWindows,
    NearestNeighbour,
    PensionPlan,
    Policies,
    PopulationCurve,
    PopulationInterpolation,
    Product,
    ProjectBrassResponse,
    QuoteMeasure,
    QuotePensionResponse,
    QuoteResponse,
    RankingMeasure,
    RateConversion,
    ReadFileResponse,
    ReadOutput,
    RegressionSpline,
    RollForward,
    ScoredRate,
    Sex,
    Sheet,
    SimulatePathsResponse,
    SmoothingSpline,
    SplitMethod,
    SurvivorInterpolation,
    TableRanking,
    TableReference,
    TabulateCommutationResponse,
    ThinPlateSpline,
    ValuePortfolioResponse,
    WhittakerHenderson,
    WriteFileResponse,
)
from lifecalc.v1 import forecaster_pb2, pricing_pb2, table_builder_pb2

SERVICES = [
    service
    for module in (forecaster_pb2, pricing_pb2, table_builder_pb2)
    for service in module.DESCRIPTOR.services_by_name.values()
]


class Calls(ABC):
    @abstractmethod
    def _call(self, name: str, arguments: Mapping[str, Any]) -> Any: ...
    def fit_model(
        self,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record],
        spec: ModelSpec | Mapping[str, Any] | Frame | Record | ModelKind,
    ) -> FitModelResponse:
        """Fits a model to a history of deaths and exposures.

        Args:
            data: The history, one entry for each population.
            spec: The model and its estimator.
        """
        reply: FitModelResponse = self._call("ForecasterService.FitModel", locals())
        return reply

    def forecast(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        horizon: int,
        *,
        level: float | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        include_sampling_noise: bool | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
        infant_rule: InfantRule | None = None,
        constant_force_from: int | None = None,
        life_expectancy_age: int | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
    ) -> ForecastResponse:
        """Projects a fitted model, with bounds and a table ready to price.

        Args:
            model: The fitted model.
            horizon: Number of years to show, from 1 to 200.
            level: Probability between the bounds. Default: 0.95.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether the bounds allow for error in the estimated drift.
                Default: true.
            include_sampling_noise: Whether the bounds are for the crude rate of a population of
                the last year's size, instead of the underlying rate. Default: false.
            closure: How `table` is carried past the fitted ages. Default: Kannisto to age 120,
                if the fitted single ages reach 75.
            rate_conversion: How m becomes q under the log link. Default: constant force.
            infant_rule: Rule for a(0) in the life expectancy. Default: Andreev-Kingkade.
            constant_force_from: Age from which the life expectancy takes the force as constant
                within each group. Default: off.
            life_expectancy_age: Age of the life expectancy: one of the fitted ages. Default: the
                first.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: ARIMA(1,1,0) with drift;
                AR(2) with a mean for `m7` and `plat`; AR(1) with a mean for `m8`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
        """
        reply: ForecastResponse = self._call("ForecasterService.Forecast", locals())
        return reply

    def simulate_paths(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        horizon: int,
        *,
        path_count: int | None = None,
        level: float | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        returned_path_count: int | None = None,
        life_expectancy_age: int | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
        infant_rule: InfantRule | None = None,
        constant_force_from: int | None = None,
    ) -> SimulatePathsResponse:
        """Simulates futures of a fitted model, for bounds on rates and on period and cohort life
        expectancy.

        Args:
            model: The fitted model.
            horizon: Number of years to show, from 1 to 200.
            path_count: Number of paths, from 2. Default: 1000.
            level: Probability between the bounds. Default: 0.95.
            random_state: Seed, from 0. The same seed gives the same paths. Default: 0.
            bootstrap: Error in the parameters. Default: the parameters are taken as known.
            returned_path_count: Number of paths, from the first, that the reply holds in full.
                Default: 0.
            life_expectancy_age: Age of the life expectancies: one of the fitted ages. Default:
                the first.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether error in the estimated drift is allowed for. Default:
                true.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: as in `Forecast`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
            closure: How each path is carried past the fitted ages. Default: as in `Forecast`.
            rate_conversion: How m becomes q under the log link. Default: constant force.
            infant_rule: Rule for a(0) in the life expectancies. Default: Andreev-Kingkade.
            constant_force_from: Age from which the life expectancies take the force as constant
                within each group. Default: off.
        """
        reply: SimulatePathsResponse = self._call("ForecasterService.SimulatePaths", locals())
        return reply

    def backtest_models(
        self,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record],
        models: BacktestCandidate
        | Mapping[str, Any]
        | Sequence[BacktestCandidate | Mapping[str, Any]],
        horizon: int,
        *,
        origin_count: int | None = None,
        origin_step: int | None = None,
        window: int | None = None,
        level: float | None = None,
        include_sampling_noise: bool | None = None,
        rate: ScoredRate | None = None,
        rank_by: RankingMeasure | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        excluded_years: ArrayLike | None = None,
    ) -> BacktestModelsResponse:
        """Scores and ranks models on how they would have forecast the last years of a history. A
        model that fails is reported and stops nothing.

        Args:
            data: The history, one entry for each population.
            models: The models to compare.
            horizon: Number of years forecast from each origin.
            origin_count: Number of origins. Default: 1; with `origin_step`, as many as the data
                allow.
            origin_step: Years between origins. Default: 1.
            window: Number of calendar years that a fit sees, ending at its origin. Default: all
                up to it.
            level: Probability between the bounds. Default: 0.95.
            include_sampling_noise: Whether the bounds are for crude rates. Default: true for
                counts, false for rates.
            rate: The rate that is scored. Default: mx.
            rank_by: What ranks the models. Default: log_rmse.
            first_age: Youngest age to fit and to score. Default: that of the data.
            last_age: Oldest age to fit and to score. Default: that of the data.
            excluded_years: Calendar years that are neither fitted nor scored. Default: none.
        """
        reply: BacktestModelsResponse = self._call("ForecasterService.BacktestModels", locals())
        return reply

    def quote(
        self,
        contract: Contract | Mapping[str, Any] | Product,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        measures: QuoteMeasure | Sequence[QuoteMeasure] | None = None,
        shocks: BasisShock
        | Mapping[str, Any]
        | float
        | Sequence[BasisShock | Mapping[str, Any] | float]
        | None = None,
    ) -> QuoteResponse:
        """Values one contract and finds its premiums.

        Args:
            contract: The policy's terms.
            basis: The assumptions.
            measures: Further results. Default: none.
            shocks: Up to 50 shocks, for the measure `sensitivities`. Default: interest 0.01 down
                and up, then mortality times 0.9 and 1.1.
        """
        reply: QuoteResponse = self._call("PricingService.Quote", locals())
        return reply

    def value_portfolio(
        self,
        policies: Policies | Mapping[str, Any] | Frame | Record | Product | Sequence[Product],
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        include_cash_flows: bool | None = None,
    ) -> ValuePortfolioResponse:
        """Values many policies, given as columns. A bad row is reported and stops nothing.

        Args:
            policies: The policies.
            basis: The assumptions.
            include_cash_flows: Whether to add the expected cash flows by year. Default: false.
        """
        reply: ValuePortfolioResponse = self._call("PricingService.ValuePortfolio", locals())
        return reply

    def quote_pension(
        self,
        plan: PensionPlan | Mapping[str, Any],
        basis: Basis | Mapping[str, Any] | Frame | Record,
    ) -> QuotePensionResponse:
        """Finds the pension that contributions or a capital buy, or what a pension needs.

        Args:
            plan: The plan.
            basis: The assumptions.
        """
        reply: QuotePensionResponse = self._call("PricingService.QuotePension", locals())
        return reply

    def compare_bases(
        self,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        other_basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        contracts: Contract
        | Mapping[str, Any]
        | Product
        | Sequence[Contract | Mapping[str, Any] | Product]
        | None = None,
        plans: PensionPlan
        | Mapping[str, Any]
        | Sequence[PensionPlan | Mapping[str, Any]]
        | None = None,
        policies: Policies
        | Mapping[str, Any]
        | Frame
        | Record
        | Product
        | Sequence[Product]
        | None = None,
        ages: ArrayLike | None = None,
        terms: ArrayLike | None = None,
        interest_rates: ArrayLike | None = None,
    ) -> CompareBasesResponse:
        """Finds the longevity gaps and provisions between two bases.

        Args:
            basis: The basis that sets premiums and a plan's benefit, such as a static table.
            other_basis: The basis that the lives follow, such as a forecast. It has the same
                valuation date.
            contracts: Contracts to compare.
            plans: Pension plans to compare.
            policies: A portfolio to compare; a bad row is reported and stops nothing.
            ages: Ages, in years, at each of which every contract or plan is taken in place of
                its first life's. Default: its own.
            terms: Terms, in years, for each of which every contract is taken; for a plan, years
                to retirement. Default: its own.
            interest_rates: Flat rates, each of which in turn replaces the interest of both
                bases. Default: their own.
        """
        reply: CompareBasesResponse = self._call("PricingService.CompareBases", locals())
        return reply

    def compute_survival(
        self,
        mortality: TableReference | Mapping[str, Any] | str | Record,
        age: ArrayLike,
        span: ArrayLike,
        *,
        deferral: ArrayLike | None = None,
        duration: ArrayLike | None = None,
        fractional: FractionalRule | None = None,
        year: int | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
    ) -> ComputeSurvivalResponse:
        """Gives the probabilities of surviving and of dying, for any ages and spans.

        Args:
            mortality: The mortality table.
            age: Exact age, in years; on a select table, the age at selection.
            span: Years to survive or to die in, after the deferral; may be fractional.
            deferral: Years to survive before the span begins. Default: 0.
            duration: Years that the life is known to have survived since `age`, from which the
                deferral runs. Default: 0.
            fractional: How survival is read between whole ages; not Woolhouse's formula.
                Default: uniform deaths.
            year: Calendar year at `age`; needed by an age-by-year table or an improvement scale.
            closure: The rule for ages past the table's last. Default: as in a `Basis`.
            multiplier: Factor on every q below 1. Default: 1.
            age_shift: Whole years added to the age at which the table is read. Default: 0.
            improvement: Yearly falls in q. Default: none.
        """
        reply: ComputeSurvivalResponse = self._call("PricingService.ComputeSurvival", locals())
        return reply

    def tabulate_commutation(
        self,
        mortality: TableReference | Mapping[str, Any] | str | Record,
        interest: Interest | Mapping[str, Any] | float,
        *,
        first_age: int | None = None,
        radix: float | None = None,
        year: int | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
    ) -> TabulateCommutationResponse:
        """Gives the commutation columns of a table at a rate of interest.

        Args:
            mortality: The mortality table.
            interest: The discounting. Below, v(x) is (1 + rate)^-x, or on a curve the discount
                over the years from `first_age` to x.
            first_age: Age of the first row; on a select table, the age at selection. Default:
                the table's first.
            radix: Survivors at the first age. Default: 100000.
            year: Calendar year at `first_age`; needed by an age-by-year table or an improvement
                scale.
            closure: The rule for ages past the table's last. Default: as in a `Basis`.
            multiplier: Factor on every q below 1. Default: 1.
            age_shift: Whole years added to the age at which the table is read. Default: 0.
            improvement: Yearly falls in q. Default: none.
        """
        reply: TabulateCommutationResponse = self._call(
            "PricingService.TabulateCommutation", locals()
        )
        return reply

    def assess_longevity_risk(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        contract: Contract | Mapping[str, Any] | Product | None = None,
        policies: Policies
        | Mapping[str, Any]
        | Frame
        | Record
        | Product
        | Sequence[Product]
        | None = None,
        level: float | None = None,
        path_count: int | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        liability: Liability | None = None,
        probabilities: ArrayLike | None = None,
        include_path_values: bool | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
    ) -> AssessLongevityRiskResponse:
        """Values a contract or a book on simulated futures of a fitted model.

        Args:
            model: The fitted model. With several populations, a life's `risk_class` is the name
                or the sex of one of them.
            basis: The assumptions, without `mortality`. A risk class that has a table of its own
                keeps it in every future.
            contract: One contract.
            policies: A book of policies.
            level: Probability with which the value at risk is not exceeded. Default: 0.995.
            path_count: Number of paths, from 2. Default: 5000.
            random_state: Seed, from 0. The paths are those of `SimulatePaths` with the same
                seed. Default: 0.
            bootstrap: Error in the parameters. Default: the parameters are taken as known.
            liability: What is valued. Default: benefits.
            probabilities: Probabilities of the quantiles. Default: 0.005, 0.025, 0.05, 0.25, 0.5
                and their complements.
            include_path_values: Whether the reply lists the value on every path. Default: false.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether error in the estimated drift is allowed for. Default:
                true.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: as in `Forecast`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
            closure: How each path is carried past the fitted ages. Default: the basis's, or else
                as in `Forecast`.
            rate_conversion: How m becomes q under the log link. Default: constant force.
        """
        reply: AssessLongevityRiskResponse = self._call(
            "PricingService.AssessLongevityRisk", locals()
        )
        return reply

    def build_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
        level: float | None = None,
    ) -> BuildLifeTableResponse:
        """Builds single-age or abridged period life tables, for one year or many.

        Args:
            data: Counts or rates, with every age group in every year.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`; the
                open row's is ignored. Default: the infant rule, and `ax_rule` past infancy.
            constant_force_from: Age from which the force is constant within each group, q = 1 -
                exp(-width m), whatever `ax` says. Default: off.
            open_mx: Central death rate of the last row, which it marks as an open group, for one
                period given as `qx` or `lx`. Default: none.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
            level: Coverage of confidence bounds on q and e, between 0 and 1; needs counts.
                Default: no bounds.
        """
        reply: BuildLifeTableResponse = self._call("TableBuilderService.BuildLifeTable", locals())
        return reply

    def graduate_rates(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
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
        first_age: int | None = None,
        last_age: int | None = None,
        scale: GraduationScale | None = None,
        weighting: GraduationWeighting | None = None,
        weights: ArrayLike | None = None,
        rate_conversion: RateConversion | None = None,
        level: float | None = None,
    ) -> GraduateRatesResponse:
        """Smooths rates by age, or by age and year, and tests the result.

        Args:
            data: Counts or rates. Cells, ages and years may be missing, and get a rate.
            whittaker_henderson: Whittaker-Henderson. Default: this method, with its own
                defaults.
            moving_average: A moving average.
            nearest_neighbour: The mean of the nearest ages.
            kernel: A kernel mean.
            local_regression: Local regression.
            regression_spline: A regression spline.
            smoothing_spline: A cubic smoothing spline.
            thin_plate: A thin plate spline.
            first_age: First age to graduate; younger ages keep their crude rates. Default: the
                first of the data, or the age after the groups 0 and 1-4 of an abridged table.
            last_age: Last age to graduate; older ages keep their crude rates, as an open group
                or a closing q of 1 does. An open group without deaths takes the rate of the
                graduated age before it, with a warning. Default: the last of the data.
            scale: What is smoothed. Default: the log of m.
            weighting: How much each cell counts. Default: inverse variance for counts under
                Whittaker-Henderson or a spline; otherwise equal.
            weights: A weight of 0 or more for each row of `data`, in place of `weighting`.
            rate_conversion: Between m and q. Default: uniform deaths on a scale of q; otherwise
                a constant force.
            level: Coverage of the bounds, between 0 and 1. Default: 0.95.
        """
        reply: GraduateRatesResponse = self._call("TableBuilderService.GraduateRates", locals())
        return reply

    def fit_law(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        kind: LawKind,
        *,
        estimator: LawEstimator | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        rate: LawRate | None = None,
        age_origin: int | None = None,
        weights: ArrayLike | None = None,
    ) -> FitLawResponse:
        """Fits a law of mortality to each year of the data.

        Args:
            data: Counts or rates, by single age or in groups. Cells may be missing.
            kind: The formula.
            estimator: What to make least. Default: likelihood for counts, least squares on the
                logs for rates.
            first_age: First age to fit. Default: the first of the data.
            last_age: Last age to fit; an open group or a closing q of 1 never is. Default: the
                last of the data.
            rate: What the formula is to give. `force` fits its integral over each year of age,
                so that the parameters are those of mu at exact ages. Default: `qx` for
                `logit_linear` and `heligman_pollard`, `force` for `de_moivre`, and otherwise
                `mx`.
            age_origin: The age at which the formula's x is 0, at most the first age fitted.
                Default: 0.
            weights: A factor of 0 or more on each row's term of the criterion, one for each row
                of `data`. Default: all 1.
        """
        reply: FitLawResponse = self._call("TableBuilderService.FitLaw", locals())
        return reply

    def close_table(
        self,
        table: TableReference | Mapping[str, Any] | str | Record,
        *,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
    ) -> CloseTableResponse:
        """Carries a table past its last age to the end of life.

        Args:
            table: The table; each year of an age-by-year table is closed by itself.
            closure: The rule. Default: Kannisto, to age 120.
        """
        reply: CloseTableResponse = self._call("TableBuilderService.CloseTable", locals())
        return reply

    def expand_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        method: ExpansionMethod | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> ExpandLifeTableResponse:
        """Turns a table in age groups into one by single age.

        Args:
            data: Counts or rates in age groups, with every group in every year.
            method: How to share out each group. Default: spline.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`.
                Default: by the rules.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: ExpandLifeTableResponse = self._call("TableBuilderService.ExpandLifeTable", locals())
        return reply

    def abridge_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        group_width: int | None = None,
        group_ages: ArrayLike | None = None,
        open_age: int | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> AbridgeLifeTableResponse:
        """Turns a table by single age into one in age groups.

        Args:
            data: Counts or rates, with every age in every year.
            group_width: Width of the groups, which start at its multiples; age 0 stays apart.
                Default: 5.
            group_ages: First age of each group, rising from the first age of the data, in place
                of `group_width`.
            open_age: First age of the open group. Default: that of the last group, if the data
                have an open group.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`.
                Default: by the rules.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: AbridgeLifeTableResponse = self._call(
            "TableBuilderService.AbridgeLifeTable", locals()
        )
        return reply

    def compare_tables(
        self,
        tables: ComparedTable
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[ComparedTable | Mapping[str, Any] | Frame | Record],
        *,
        reference: int | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        quantity: ComparedQuantity | None = None,
        denominator: ErrorDenominator | None = None,
        thresholds: ErrorThresholds | Mapping[str, Any] | float | None = None,
        rank_by: TableRanking | None = None,
        life_expectancy_age: int | None = None,
    ) -> CompareTablesResponse:
        """Sets tables side by side: errors, gaps in life expectancy, expected deaths and ranks.

        Args:
            tables: The tables or populations. Their age groups must agree where they overlap.
            reference: Place of the reference in `tables`, from 0. Default: 0.
            first_age: First age to compare. Default: the first that a table shares with the
                reference.
            last_age: Last age to compare. Default: the last that a table shares with the
                reference.
            quantity: What errors are measured on. Default: qx.
            denominator: What relative errors are divided by. Default: the reference.
            thresholds: The size that each error may reach. Default: those of `ErrorThresholds`.
            rank_by: What to rank by. Default: life expectancy if any table has one, and
                otherwise MAE.
            life_expectancy_age: Age of the life expectancy that is reported and ranked. Default:
                the first age compared that every table has.
        """
        reply: CompareTablesResponse = self._call("TableBuilderService.CompareTables", locals())
        return reply

    def assess_census(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        measure: CensusMeasure | None = None,
        indices: AgeIndexKind | Sequence[AgeIndexKind] | None = None,
        convention: AgeIndexConvention | None = None,
        myers_windows: MyersWindows | None = None,
        myers_last_age: int | None = None,
        pyramid_width: int | None = None,
    ) -> AssessCensusResponse:
        """Draws up a census's pyramid and measures how well its ages were reported.

        Args:
            census: The counts. Those of unknown age, sex or year take no part.
            measure: The column to assess. Default: population, or deaths where there is none.
            indices: The indices wanted; one that the counts cannot give is an error. Default:
                all that they can give, with a warning for each of the others.
            convention: Scales and age ranges of the indices. Default: Soriano.
            myers_windows: Where Myers's sums end. Default: same end for Soriano, equal length
                for DemoTools.
            myers_last_age: Last age of Myers's index, which ends in 9. Default: the end of the
                last whole decade of single ages, at most 99 for Soriano and 89 for DemoTools.
            pyramid_width: Width of the pyramid's age groups, in years. Default: the groups as
                counted.
        """
        reply: AssessCensusResponse = self._call("TableBuilderService.AssessCensus", locals())
        return reply

    def correct_census(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        deaths: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        sex: Sex | None = None,
        group_width: int | None = None,
        group_ages: ArrayLike | None = None,
        one_sixteenth: bool | None = None,
        split: SplitMethod | None = None,
        keep_below: int | None = None,
        allow_negative: bool | None = None,
    ) -> CorrectCensusResponse:
        """Spreads the unknown in counts of persons or deaths, and groups, graduates or splits their
        ages.

        Args:
            census: The counts.
            deaths: Deaths of the same years, where they come in a table of their own. Both
                tables are pooled into the age groups that they share. Default: none.
            sex: The one sex to return; total adds the two. Default: each that was counted.
            group_width: Width of groups that start at its multiples, in years. Default: the
                groups as counted.
            group_ages: In place of `group_width`, the first age of each group, rising. Younger
                ages are left out, and the last group takes all older ones. Default: the groups
                as counted.
            one_sixteenth: Whether to graduate each group on the two of its width at either side.
                Default: false.
            split: How to split groups into single ages. Default: they are not split.
            keep_below: Age below which counts stay as they are and take no part in grouping,
                graduation or splitting; 5 protects infant deaths. Default: 0.
            allow_negative: Whether a negative count from Sprague's or Beers's multipliers is
                returned, with a warning. Default: false, so it is an error.
        """
        reply: CorrectCensusResponse = self._call("TableBuilderService.CorrectCensus", locals())
        return reply

    def estimate_population(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        deaths: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        census_dates: str | Sequence[str] | None = None,
        interpolation: PopulationInterpolation
        | Mapping[str, Any]
        | Frame
        | Record
        | PopulationCurve
        | None = None,
        roll_forward: RollForward | Mapping[str, Any] | None = None,
        exposure_kind: ExposureKind | None = None,
        sex: Sex | None = None,
    ) -> EstimatePopulationResponse:
        """Interpolates a population between censuses or rolls it forward, and gives deaths their
        exposure.

        Args:
            census: The population of one or more years.
            deaths: Deaths by year, which `roll_forward` needs. Both tables are pooled into the
                age groups that they share. Default: the deaths in `census`, if it has some.
            census_dates: The day of each year's census, as YYYY-MM-DD; the count is of the start
                of that day. Default: the middle of each year.
            interpolation: From the censuses alone.
            roll_forward: From births and deaths.
            exposure_kind: What the exposure in `data` counts. Default: central.
            sex: The one sex to return; total adds the two. Default: each that was counted.
        """
        reply: EstimatePopulationResponse = self._call(
            "TableBuilderService.EstimatePopulation", locals()
        )
        return reply

    def fit_brass(
        self,
        observed: MortalityData | Mapping[str, Any] | Frame | Record,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        estimator: BrassEstimator | None = None,
        degree: int | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> FitBrassResponse:
        """Fits a table to a standard by Brass's logit model.

        Args:
            observed: The table to fit, of one period.
            standard: The standard, of one period, with the same age groups.
            estimator: The estimator. Default: least squares.
            degree: Degree of the polynomial, below the number of fitted ages. Default: 1,
                Brass's own line.
            first_age: Youngest age whose logit is fitted. Default: the second age of the data.
            last_age: Oldest age whose logit is fitted. Default: the oldest to which both tables
                give survivors.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the observed rate, where `observed` holds counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `observed`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: FitBrassResponse = self._call("TableBuilderService.FitBrass", locals())
        return reply

    def build_brass_table(
        self,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        coefficients: ArrayLike,
        *,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> BuildBrassTableResponse:
        """Builds the table that given Brass parameters make of a standard.

        Args:
            standard: The standard, of one period.
            coefficients: Two or more coefficients, from the constant up: alpha, beta, and any
                higher ones.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the standard's rate, where it holds counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `standard`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: BuildBrassTableResponse = self._call("TableBuilderService.BuildBrassTable", locals())
        return reply

    def project_brass(
        self,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        target_year: int,
        *,
        observed: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        series: BrassSeries | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        estimator: BrassEstimator | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        trend_from: int | None = None,
        first_year: int | None = None,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> ProjectBrassResponse:
        """Carries the Brass parameters of several years to a target year.

        Args:
            standard: The standard, of one period.
            target_year: The year wanted, at most 200 years before or after the series.
            observed: Tables of two or more years with the standard's age groups; each is fitted.
            series: Parameters of two or more years that are known already.
            estimator: The estimator for `observed`. Default: least squares.
            first_age: Youngest age whose logit is fitted. Default: the second age of the data.
            last_age: Oldest age whose logit is fitted. Default: the oldest to which both tables
                give survivors.
            trend_from: First year on which the lines are fitted. Default: the first of the
                series.
            first_year: First year of an age-by-year `table` that runs to `target_year`. Default:
                the table is static.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the rate of the observed year nearest the target, or else the
                standard's, where they hold counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `standard`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: ProjectBrassResponse = self._call("TableBuilderService.ProjectBrass", locals())
        return reply

    def build_working_life_table(
        self,
        age: ArrayLike,
        population: ArrayLike,
        active_population: ArrayLike,
        lx: ArrayLike,
        *,
        open_expectancy: float | None = None,
        lx_age: ArrayLike | None = None,
        lx_interpolation: SurvivorInterpolation | None = None,
        smoothing_degree: int | None = None,
    ) -> BuildWorkingLifeTableResponse:
        """Builds a working-life table from activity by age and survivors.

        Args:
            age: First age of each group, rising, such as 12, 15, 20, ..., 80. The last group is
                open, and nobody in it is active.
            population: Persons in each group, above 0.
            active_population: Active persons, up to the last group in which they were observed.
                From there the rate falls in equal steps to 0 in the open group.
            lx: Survivors to each age of `age`, or of `lx_age` where that is given.
            open_expectancy: Expectation of life at the first age of the open group, in years.
                Default: 2.5, with a warning; it leaves the active years as they are, but makes
                `ex` and the inactive years too short.
            lx_age: Ages of `lx`, rising, where it comes from a life table with other ages, such
                as 10, 15, 20. Default: those of `age`.
            lx_interpolation: How survivors run between the ages of `lx_age`. Default: linear.
            smoothing_degree: Degree of a polynomial that replaces the observed rates, fitted by
                least squares at the groups' mid-points; the remedy for rates with two humps.
                Default: no smoothing.
        """
        reply: BuildWorkingLifeTableResponse = self._call(
            "TableBuilderService.BuildWorkingLifeTable", locals()
        )
        return reply

    def read_file(
        self,
        files: InputFile
        | Mapping[str, Any]
        | bytes
        | str
        | PathLike[str]
        | Sequence[InputFile | Mapping[str, Any] | bytes | str | PathLike[str]],
        *,
        areas: str | Sequence[str] | None = None,
        sexes: Sex | Sequence[Sex] | None = None,
        years: ArrayLike | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        open_age: int | None = None,
        spread_unknown: bool | None = None,
        output: ReadOutput | None = None,
    ) -> ReadFileResponse:
        """Reads users' files as they come, and joins them into data, tables or policies.

        Args:
            files: The files, at most 64. Only files of counts or rates by age can be joined.
            areas: The areas to keep, in any letter case and with or without accents. Default:
                all.
            sexes: The sexes to keep; `total` adds up the counts of both. Default: those of the
                files.
            years: The calendar years to keep. Default: all.
            first_age: Lowest age to keep, in years. Default: the lowest of the files.
            last_age: Highest age to keep, in years. Default: the highest of the files.
            open_age: Age from which the counts of each group are pooled into an open group.
                Default: as in the files.
            spread_unknown: Whether counts of unknown year, sex or age are spread over the known
                ones in proportion. Either way a warning gives their number. Default: false; they
                are left out of `groups`.
            output: The parts of the reply to fill. Default: all.
        """
        reply: ReadFileResponse = self._call("TableBuilderService.ReadFile", locals())
        return reply

    def write_file(
        self,
        format: FileFormat,
        *,
        table: TableReference | Mapping[str, Any] | str | Record | None = None,
        result: CallResult | Mapping[str, Any] | str | None = None,
        sheet: Sheet | Mapping[str, Any] | None = None,
    ) -> WriteFileResponse:
        """Writes a table or a result as CSV, xlsx or JSON.

        Args:
            format: The format.
            table: A table, in a form that ReadFile reads back.
            result: Any call's reply.
            sheet: Any columns.
        """
        reply: WriteFileResponse = self._call("TableBuilderService.WriteFile", locals())
        return reply

    def list_tables(self) -> ListTablesResponse:
        """Lists the named tables and the demonstration data."""
        reply: ListTablesResponse = self._call("TableBuilderService.ListTables", locals())
        return reply

    def get_table(
        self, table: TableReference | Mapping[str, Any] | str | Record
    ) -> GetTableResponse:
        """Returns a table by its name, id or law.

        Args:
            table: The table.
        """
        reply: GetTableResponse = self._call("TableBuilderService.GetTable", locals())
        return reply

    def get_demo_data(self, name: str, *, year: int | None = None) -> GetDemoDataResponse:
        """Returns the counts behind a built-in table.

        Args:
            name: A name from ListTables.
            year: The one calendar year to return, of a set that has several. Default: all of
                them.
        """
        reply: GetDemoDataResponse = self._call("TableBuilderService.GetDemoData", locals())
        return reply


class AsyncCalls(ABC):
    @abstractmethod
    async def _call(self, name: str, arguments: Mapping[str, Any]) -> Any: ...
    async def fit_model(
        self,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record],
        spec: ModelSpec | Mapping[str, Any] | Frame | Record | ModelKind,
    ) -> FitModelResponse:
        """Fits a model to a history of deaths and exposures.

        Args:
            data: The history, one entry for each population.
            spec: The model and its estimator.
        """
        reply: FitModelResponse = await self._call("ForecasterService.FitModel", locals())
        return reply

    async def forecast(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        horizon: int,
        *,
        level: float | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        include_sampling_noise: bool | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
        infant_rule: InfantRule | None = None,
        constant_force_from: int | None = None,
        life_expectancy_age: int | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
    ) -> ForecastResponse:
        """Projects a fitted model, with bounds and a table ready to price.

        Args:
            model: The fitted model.
            horizon: Number of years to show, from 1 to 200.
            level: Probability between the bounds. Default: 0.95.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether the bounds allow for error in the estimated drift.
                Default: true.
            include_sampling_noise: Whether the bounds are for the crude rate of a population of
                the last year's size, instead of the underlying rate. Default: false.
            closure: How `table` is carried past the fitted ages. Default: Kannisto to age 120,
                if the fitted single ages reach 75.
            rate_conversion: How m becomes q under the log link. Default: constant force.
            infant_rule: Rule for a(0) in the life expectancy. Default: Andreev-Kingkade.
            constant_force_from: Age from which the life expectancy takes the force as constant
                within each group. Default: off.
            life_expectancy_age: Age of the life expectancy: one of the fitted ages. Default: the
                first.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: ARIMA(1,1,0) with drift;
                AR(2) with a mean for `m7` and `plat`; AR(1) with a mean for `m8`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
        """
        reply: ForecastResponse = await self._call("ForecasterService.Forecast", locals())
        return reply

    async def simulate_paths(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        horizon: int,
        *,
        path_count: int | None = None,
        level: float | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        returned_path_count: int | None = None,
        life_expectancy_age: int | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
        infant_rule: InfantRule | None = None,
        constant_force_from: int | None = None,
    ) -> SimulatePathsResponse:
        """Simulates futures of a fitted model, for bounds on rates and on period and cohort life
        expectancy.

        Args:
            model: The fitted model.
            horizon: Number of years to show, from 1 to 200.
            path_count: Number of paths, from 2. Default: 1000.
            level: Probability between the bounds. Default: 0.95.
            random_state: Seed, from 0. The same seed gives the same paths. Default: 0.
            bootstrap: Error in the parameters. Default: the parameters are taken as known.
            returned_path_count: Number of paths, from the first, that the reply holds in full.
                Default: 0.
            life_expectancy_age: Age of the life expectancies: one of the fitted ages. Default:
                the first.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether error in the estimated drift is allowed for. Default:
                true.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: as in `Forecast`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
            closure: How each path is carried past the fitted ages. Default: as in `Forecast`.
            rate_conversion: How m becomes q under the log link. Default: constant force.
            infant_rule: Rule for a(0) in the life expectancies. Default: Andreev-Kingkade.
            constant_force_from: Age from which the life expectancies take the force as constant
                within each group. Default: off.
        """
        reply: SimulatePathsResponse = await self._call("ForecasterService.SimulatePaths", locals())
        return reply

    async def backtest_models(
        self,
        data: MortalityData
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[MortalityData | Mapping[str, Any] | Frame | Record],
        models: BacktestCandidate
        | Mapping[str, Any]
        | Sequence[BacktestCandidate | Mapping[str, Any]],
        horizon: int,
        *,
        origin_count: int | None = None,
        origin_step: int | None = None,
        window: int | None = None,
        level: float | None = None,
        include_sampling_noise: bool | None = None,
        rate: ScoredRate | None = None,
        rank_by: RankingMeasure | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        excluded_years: ArrayLike | None = None,
    ) -> BacktestModelsResponse:
        """Scores and ranks models on how they would have forecast the last years of a history. A
        model that fails is reported and stops nothing.

        Args:
            data: The history, one entry for each population.
            models: The models to compare.
            horizon: Number of years forecast from each origin.
            origin_count: Number of origins. Default: 1; with `origin_step`, as many as the data
                allow.
            origin_step: Years between origins. Default: 1.
            window: Number of calendar years that a fit sees, ending at its origin. Default: all
                up to it.
            level: Probability between the bounds. Default: 0.95.
            include_sampling_noise: Whether the bounds are for crude rates. Default: true for
                counts, false for rates.
            rate: The rate that is scored. Default: mx.
            rank_by: What ranks the models. Default: log_rmse.
            first_age: Youngest age to fit and to score. Default: that of the data.
            last_age: Oldest age to fit and to score. Default: that of the data.
            excluded_years: Calendar years that are neither fitted nor scored. Default: none.
        """
        reply: BacktestModelsResponse = await self._call(
            "ForecasterService.BacktestModels", locals()
        )
        return reply

    async def quote(
        self,
        contract: Contract | Mapping[str, Any] | Product,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        measures: QuoteMeasure | Sequence[QuoteMeasure] | None = None,
        shocks: BasisShock
        | Mapping[str, Any]
        | float
        | Sequence[BasisShock | Mapping[str, Any] | float]
        | None = None,
    ) -> QuoteResponse:
        """Values one contract and finds its premiums.

        Args:
            contract: The policy's terms.
            basis: The assumptions.
            measures: Further results. Default: none.
            shocks: Up to 50 shocks, for the measure `sensitivities`. Default: interest 0.01 down
                and up, then mortality times 0.9 and 1.1.
        """
        reply: QuoteResponse = await self._call("PricingService.Quote", locals())
        return reply

    async def value_portfolio(
        self,
        policies: Policies | Mapping[str, Any] | Frame | Record | Product | Sequence[Product],
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        include_cash_flows: bool | None = None,
    ) -> ValuePortfolioResponse:
        """Values many policies, given as columns. A bad row is reported and stops nothing.

        Args:
            policies: The policies.
            basis: The assumptions.
            include_cash_flows: Whether to add the expected cash flows by year. Default: false.
        """
        reply: ValuePortfolioResponse = await self._call("PricingService.ValuePortfolio", locals())
        return reply

    async def quote_pension(
        self,
        plan: PensionPlan | Mapping[str, Any],
        basis: Basis | Mapping[str, Any] | Frame | Record,
    ) -> QuotePensionResponse:
        """Finds the pension that contributions or a capital buy, or what a pension needs.

        Args:
            plan: The plan.
            basis: The assumptions.
        """
        reply: QuotePensionResponse = await self._call("PricingService.QuotePension", locals())
        return reply

    async def compare_bases(
        self,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        other_basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        contracts: Contract
        | Mapping[str, Any]
        | Product
        | Sequence[Contract | Mapping[str, Any] | Product]
        | None = None,
        plans: PensionPlan
        | Mapping[str, Any]
        | Sequence[PensionPlan | Mapping[str, Any]]
        | None = None,
        policies: Policies
        | Mapping[str, Any]
        | Frame
        | Record
        | Product
        | Sequence[Product]
        | None = None,
        ages: ArrayLike | None = None,
        terms: ArrayLike | None = None,
        interest_rates: ArrayLike | None = None,
    ) -> CompareBasesResponse:
        """Finds the longevity gaps and provisions between two bases.

        Args:
            basis: The basis that sets premiums and a plan's benefit, such as a static table.
            other_basis: The basis that the lives follow, such as a forecast. It has the same
                valuation date.
            contracts: Contracts to compare.
            plans: Pension plans to compare.
            policies: A portfolio to compare; a bad row is reported and stops nothing.
            ages: Ages, in years, at each of which every contract or plan is taken in place of
                its first life's. Default: its own.
            terms: Terms, in years, for each of which every contract is taken; for a plan, years
                to retirement. Default: its own.
            interest_rates: Flat rates, each of which in turn replaces the interest of both
                bases. Default: their own.
        """
        reply: CompareBasesResponse = await self._call("PricingService.CompareBases", locals())
        return reply

    async def compute_survival(
        self,
        mortality: TableReference | Mapping[str, Any] | str | Record,
        age: ArrayLike,
        span: ArrayLike,
        *,
        deferral: ArrayLike | None = None,
        duration: ArrayLike | None = None,
        fractional: FractionalRule | None = None,
        year: int | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
    ) -> ComputeSurvivalResponse:
        """Gives the probabilities of surviving and of dying, for any ages and spans.

        Args:
            mortality: The mortality table.
            age: Exact age, in years; on a select table, the age at selection.
            span: Years to survive or to die in, after the deferral; may be fractional.
            deferral: Years to survive before the span begins. Default: 0.
            duration: Years that the life is known to have survived since `age`, from which the
                deferral runs. Default: 0.
            fractional: How survival is read between whole ages; not Woolhouse's formula.
                Default: uniform deaths.
            year: Calendar year at `age`; needed by an age-by-year table or an improvement scale.
            closure: The rule for ages past the table's last. Default: as in a `Basis`.
            multiplier: Factor on every q below 1. Default: 1.
            age_shift: Whole years added to the age at which the table is read. Default: 0.
            improvement: Yearly falls in q. Default: none.
        """
        reply: ComputeSurvivalResponse = await self._call(
            "PricingService.ComputeSurvival", locals()
        )
        return reply

    async def tabulate_commutation(
        self,
        mortality: TableReference | Mapping[str, Any] | str | Record,
        interest: Interest | Mapping[str, Any] | float,
        *,
        first_age: int | None = None,
        radix: float | None = None,
        year: int | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        multiplier: float | None = None,
        age_shift: int | None = None,
        improvement: ImprovementScale
        | Mapping[str, Any]
        | Frame
        | Record
        | ArrayLike
        | None = None,
    ) -> TabulateCommutationResponse:
        """Gives the commutation columns of a table at a rate of interest.

        Args:
            mortality: The mortality table.
            interest: The discounting. Below, v(x) is (1 + rate)^-x, or on a curve the discount
                over the years from `first_age` to x.
            first_age: Age of the first row; on a select table, the age at selection. Default:
                the table's first.
            radix: Survivors at the first age. Default: 100000.
            year: Calendar year at `first_age`; needed by an age-by-year table or an improvement
                scale.
            closure: The rule for ages past the table's last. Default: as in a `Basis`.
            multiplier: Factor on every q below 1. Default: 1.
            age_shift: Whole years added to the age at which the table is read. Default: 0.
            improvement: Yearly falls in q. Default: none.
        """
        reply: TabulateCommutationResponse = await self._call(
            "PricingService.TabulateCommutation", locals()
        )
        return reply

    async def assess_longevity_risk(
        self,
        model: ModelReference | Mapping[str, Any] | str | Record,
        basis: Basis | Mapping[str, Any] | Frame | Record,
        *,
        contract: Contract | Mapping[str, Any] | Product | None = None,
        policies: Policies
        | Mapping[str, Any]
        | Frame
        | Record
        | Product
        | Sequence[Product]
        | None = None,
        level: float | None = None,
        path_count: int | None = None,
        random_state: int | None = None,
        bootstrap: Bootstrap | Mapping[str, Any] | BootstrapMethod | None = None,
        liability: Liability | None = None,
        probabilities: ArrayLike | None = None,
        include_path_values: bool | None = None,
        jump_off: JumpOff | None = None,
        include_drift_error: bool | None = None,
        index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        cohort_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        specific_index_model: IndexModel | Mapping[str, Any] | IndexMethod | None = None,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
        rate_conversion: RateConversion | None = None,
    ) -> AssessLongevityRiskResponse:
        """Values a contract or a book on simulated futures of a fitted model.

        Args:
            model: The fitted model. With several populations, a life's `risk_class` is the name
                or the sex of one of them.
            basis: The assumptions, without `mortality`. A risk class that has a table of its own
                keeps it in every future.
            contract: One contract.
            policies: A book of policies.
            level: Probability with which the value at risk is not exceeded. Default: 0.995.
            path_count: Number of paths, from 2. Default: 5000.
            random_state: Seed, from 0. The paths are those of `SimulatePaths` with the same
                seed. Default: 0.
            bootstrap: Error in the parameters. Default: the parameters are taken as known.
            liability: What is valued. Default: benefits.
            probabilities: Probabilities of the quantiles. Default: 0.005, 0.025, 0.05, 0.25, 0.5
                and their complements.
            include_path_values: Whether the reply lists the value on every path. Default: false.
            jump_off: The rates from which it starts. Default: fitted.
            include_drift_error: Whether error in the estimated drift is allowed for. Default:
                true.
            index_model: How the period indices move on. Default: a random walk with drift.
            cohort_index_model: How the cohort effects move on. Default: as in `Forecast`.
            specific_index_model: How each population's own index moves on in `li_lee`. Default:
                AR(1) with a mean.
            closure: How each path is carried past the fitted ages. Default: the basis's, or else
                as in `Forecast`.
            rate_conversion: How m becomes q under the log link. Default: constant force.
        """
        reply: AssessLongevityRiskResponse = await self._call(
            "PricingService.AssessLongevityRisk", locals()
        )
        return reply

    async def build_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
        level: float | None = None,
    ) -> BuildLifeTableResponse:
        """Builds single-age or abridged period life tables, for one year or many.

        Args:
            data: Counts or rates, with every age group in every year.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`; the
                open row's is ignored. Default: the infant rule, and `ax_rule` past infancy.
            constant_force_from: Age from which the force is constant within each group, q = 1 -
                exp(-width m), whatever `ax` says. Default: off.
            open_mx: Central death rate of the last row, which it marks as an open group, for one
                period given as `qx` or `lx`. Default: none.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
            level: Coverage of confidence bounds on q and e, between 0 and 1; needs counts.
                Default: no bounds.
        """
        reply: BuildLifeTableResponse = await self._call(
            "TableBuilderService.BuildLifeTable", locals()
        )
        return reply

    async def graduate_rates(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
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
        first_age: int | None = None,
        last_age: int | None = None,
        scale: GraduationScale | None = None,
        weighting: GraduationWeighting | None = None,
        weights: ArrayLike | None = None,
        rate_conversion: RateConversion | None = None,
        level: float | None = None,
    ) -> GraduateRatesResponse:
        """Smooths rates by age, or by age and year, and tests the result.

        Args:
            data: Counts or rates. Cells, ages and years may be missing, and get a rate.
            whittaker_henderson: Whittaker-Henderson. Default: this method, with its own
                defaults.
            moving_average: A moving average.
            nearest_neighbour: The mean of the nearest ages.
            kernel: A kernel mean.
            local_regression: Local regression.
            regression_spline: A regression spline.
            smoothing_spline: A cubic smoothing spline.
            thin_plate: A thin plate spline.
            first_age: First age to graduate; younger ages keep their crude rates. Default: the
                first of the data, or the age after the groups 0 and 1-4 of an abridged table.
            last_age: Last age to graduate; older ages keep their crude rates, as an open group
                or a closing q of 1 does. An open group without deaths takes the rate of the
                graduated age before it, with a warning. Default: the last of the data.
            scale: What is smoothed. Default: the log of m.
            weighting: How much each cell counts. Default: inverse variance for counts under
                Whittaker-Henderson or a spline; otherwise equal.
            weights: A weight of 0 or more for each row of `data`, in place of `weighting`.
            rate_conversion: Between m and q. Default: uniform deaths on a scale of q; otherwise
                a constant force.
            level: Coverage of the bounds, between 0 and 1. Default: 0.95.
        """
        reply: GraduateRatesResponse = await self._call(
            "TableBuilderService.GraduateRates", locals()
        )
        return reply

    async def fit_law(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        kind: LawKind,
        *,
        estimator: LawEstimator | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        rate: LawRate | None = None,
        age_origin: int | None = None,
        weights: ArrayLike | None = None,
    ) -> FitLawResponse:
        """Fits a law of mortality to each year of the data.

        Args:
            data: Counts or rates, by single age or in groups. Cells may be missing.
            kind: The formula.
            estimator: What to make least. Default: likelihood for counts, least squares on the
                logs for rates.
            first_age: First age to fit. Default: the first of the data.
            last_age: Last age to fit; an open group or a closing q of 1 never is. Default: the
                last of the data.
            rate: What the formula is to give. `force` fits its integral over each year of age,
                so that the parameters are those of mu at exact ages. Default: `qx` for
                `logit_linear` and `heligman_pollard`, `force` for `de_moivre`, and otherwise
                `mx`.
            age_origin: The age at which the formula's x is 0, at most the first age fitted.
                Default: 0.
            weights: A factor of 0 or more on each row's term of the criterion, one for each row
                of `data`. Default: all 1.
        """
        reply: FitLawResponse = await self._call("TableBuilderService.FitLaw", locals())
        return reply

    async def close_table(
        self,
        table: TableReference | Mapping[str, Any] | str | Record,
        *,
        closure: Closure | Mapping[str, Any] | ClosureMethod | None = None,
    ) -> CloseTableResponse:
        """Carries a table past its last age to the end of life.

        Args:
            table: The table; each year of an age-by-year table is closed by itself.
            closure: The rule. Default: Kannisto, to age 120.
        """
        reply: CloseTableResponse = await self._call("TableBuilderService.CloseTable", locals())
        return reply

    async def expand_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        method: ExpansionMethod | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> ExpandLifeTableResponse:
        """Turns a table in age groups into one by single age.

        Args:
            data: Counts or rates in age groups, with every group in every year.
            method: How to share out each group. Default: spline.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`.
                Default: by the rules.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: ExpandLifeTableResponse = await self._call(
            "TableBuilderService.ExpandLifeTable", locals()
        )
        return reply

    async def abridge_life_table(
        self,
        data: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        group_width: int | None = None,
        group_ages: ArrayLike | None = None,
        open_age: int | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        open_mx: float | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> AbridgeLifeTableResponse:
        """Turns a table by single age into one in age groups.

        Args:
            data: Counts or rates, with every age in every year.
            group_width: Width of the groups, which start at its multiples; age 0 stays apart.
                Default: 5.
            group_ages: First age of each group, rising from the first age of the data, in place
                of `group_width`.
            open_age: First age of the open group. Default: that of the last group, if the data
                have an open group.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`.
                Default: by the rules.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: AbridgeLifeTableResponse = await self._call(
            "TableBuilderService.AbridgeLifeTable", locals()
        )
        return reply

    async def compare_tables(
        self,
        tables: ComparedTable
        | Mapping[str, Any]
        | Frame
        | Record
        | Sequence[ComparedTable | Mapping[str, Any] | Frame | Record],
        *,
        reference: int | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        quantity: ComparedQuantity | None = None,
        denominator: ErrorDenominator | None = None,
        thresholds: ErrorThresholds | Mapping[str, Any] | float | None = None,
        rank_by: TableRanking | None = None,
        life_expectancy_age: int | None = None,
    ) -> CompareTablesResponse:
        """Sets tables side by side: errors, gaps in life expectancy, expected deaths and ranks.

        Args:
            tables: The tables or populations. Their age groups must agree where they overlap.
            reference: Place of the reference in `tables`, from 0. Default: 0.
            first_age: First age to compare. Default: the first that a table shares with the
                reference.
            last_age: Last age to compare. Default: the last that a table shares with the
                reference.
            quantity: What errors are measured on. Default: qx.
            denominator: What relative errors are divided by. Default: the reference.
            thresholds: The size that each error may reach. Default: those of `ErrorThresholds`.
            rank_by: What to rank by. Default: life expectancy if any table has one, and
                otherwise MAE.
            life_expectancy_age: Age of the life expectancy that is reported and ranked. Default:
                the first age compared that every table has.
        """
        reply: CompareTablesResponse = await self._call(
            "TableBuilderService.CompareTables", locals()
        )
        return reply

    async def assess_census(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        measure: CensusMeasure | None = None,
        indices: AgeIndexKind | Sequence[AgeIndexKind] | None = None,
        convention: AgeIndexConvention | None = None,
        myers_windows: MyersWindows | None = None,
        myers_last_age: int | None = None,
        pyramid_width: int | None = None,
    ) -> AssessCensusResponse:
        """Draws up a census's pyramid and measures how well its ages were reported.

        Args:
            census: The counts. Those of unknown age, sex or year take no part.
            measure: The column to assess. Default: population, or deaths where there is none.
            indices: The indices wanted; one that the counts cannot give is an error. Default:
                all that they can give, with a warning for each of the others.
            convention: Scales and age ranges of the indices. Default: Soriano.
            myers_windows: Where Myers's sums end. Default: same end for Soriano, equal length
                for DemoTools.
            myers_last_age: Last age of Myers's index, which ends in 9. Default: the end of the
                last whole decade of single ages, at most 99 for Soriano and 89 for DemoTools.
            pyramid_width: Width of the pyramid's age groups, in years. Default: the groups as
                counted.
        """
        reply: AssessCensusResponse = await self._call("TableBuilderService.AssessCensus", locals())
        return reply

    async def correct_census(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        deaths: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        sex: Sex | None = None,
        group_width: int | None = None,
        group_ages: ArrayLike | None = None,
        one_sixteenth: bool | None = None,
        split: SplitMethod | None = None,
        keep_below: int | None = None,
        allow_negative: bool | None = None,
    ) -> CorrectCensusResponse:
        """Spreads the unknown in counts of persons or deaths, and groups, graduates or splits their
        ages.

        Args:
            census: The counts.
            deaths: Deaths of the same years, where they come in a table of their own. Both
                tables are pooled into the age groups that they share. Default: none.
            sex: The one sex to return; total adds the two. Default: each that was counted.
            group_width: Width of groups that start at its multiples, in years. Default: the
                groups as counted.
            group_ages: In place of `group_width`, the first age of each group, rising. Younger
                ages are left out, and the last group takes all older ones. Default: the groups
                as counted.
            one_sixteenth: Whether to graduate each group on the two of its width at either side.
                Default: false.
            split: How to split groups into single ages. Default: they are not split.
            keep_below: Age below which counts stay as they are and take no part in grouping,
                graduation or splitting; 5 protects infant deaths. Default: 0.
            allow_negative: Whether a negative count from Sprague's or Beers's multipliers is
                returned, with a warning. Default: false, so it is an error.
        """
        reply: CorrectCensusResponse = await self._call(
            "TableBuilderService.CorrectCensus", locals()
        )
        return reply

    async def estimate_population(
        self,
        census: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike,
        *,
        deaths: CensusCounts | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        census_dates: str | Sequence[str] | None = None,
        interpolation: PopulationInterpolation
        | Mapping[str, Any]
        | Frame
        | Record
        | PopulationCurve
        | None = None,
        roll_forward: RollForward | Mapping[str, Any] | None = None,
        exposure_kind: ExposureKind | None = None,
        sex: Sex | None = None,
    ) -> EstimatePopulationResponse:
        """Interpolates a population between censuses or rolls it forward, and gives deaths their
        exposure.

        Args:
            census: The population of one or more years.
            deaths: Deaths by year, which `roll_forward` needs. Both tables are pooled into the
                age groups that they share. Default: the deaths in `census`, if it has some.
            census_dates: The day of each year's census, as YYYY-MM-DD; the count is of the start
                of that day. Default: the middle of each year.
            interpolation: From the censuses alone.
            roll_forward: From births and deaths.
            exposure_kind: What the exposure in `data` counts. Default: central.
            sex: The one sex to return; total adds the two. Default: each that was counted.
        """
        reply: EstimatePopulationResponse = await self._call(
            "TableBuilderService.EstimatePopulation", locals()
        )
        return reply

    async def fit_brass(
        self,
        observed: MortalityData | Mapping[str, Any] | Frame | Record,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        *,
        estimator: BrassEstimator | None = None,
        degree: int | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> FitBrassResponse:
        """Fits a table to a standard by Brass's logit model.

        Args:
            observed: The table to fit, of one period.
            standard: The standard, of one period, with the same age groups.
            estimator: The estimator. Default: least squares.
            degree: Degree of the polynomial, below the number of fitted ages. Default: 1,
                Brass's own line.
            first_age: Youngest age whose logit is fitted. Default: the second age of the data.
            last_age: Oldest age whose logit is fitted. Default: the oldest to which both tables
                give survivors.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the observed rate, where `observed` holds counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `observed`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: FitBrassResponse = await self._call("TableBuilderService.FitBrass", locals())
        return reply

    async def build_brass_table(
        self,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        coefficients: ArrayLike,
        *,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> BuildBrassTableResponse:
        """Builds the table that given Brass parameters make of a standard.

        Args:
            standard: The standard, of one period.
            coefficients: Two or more coefficients, from the constant up: alpha, beta, and any
                higher ones.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the standard's rate, where it holds counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `standard`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: BuildBrassTableResponse = await self._call(
            "TableBuilderService.BuildBrassTable", locals()
        )
        return reply

    async def project_brass(
        self,
        standard: MortalityData | Mapping[str, Any] | Frame | Record,
        target_year: int,
        *,
        observed: MortalityData | Mapping[str, Any] | Frame | Record | None = None,
        series: BrassSeries | Mapping[str, Any] | Frame | Record | ArrayLike | None = None,
        estimator: BrassEstimator | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        trend_from: int | None = None,
        first_year: int | None = None,
        open_mx: float | None = None,
        radix: float | None = None,
        infant_rule: InfantRule | None = None,
        ax: ArrayLike | None = None,
        constant_force_from: int | None = None,
        infant_ax: float | None = None,
        ax_rule: AxRule | None = None,
    ) -> ProjectBrassResponse:
        """Carries the Brass parameters of several years to a target year.

        Args:
            standard: The standard, of one period.
            target_year: The year wanted, at most 200 years before or after the series.
            observed: Tables of two or more years with the standard's age groups; each is fitted.
            series: Parameters of two or more years that are known already.
            estimator: The estimator for `observed`. Default: least squares.
            first_age: Youngest age whose logit is fitted. Default: the second age of the data.
            last_age: Oldest age whose logit is fitted. Default: the oldest to which both tables
                give survivors.
            trend_from: First year on which the lines are fitted. Default: the first of the
                series.
            first_year: First year of an age-by-year `table` that runs to `target_year`. Default:
                the table is static.
            open_mx: Central death rate of the open last group, which it also marks as open.
                Default: the rate of the observed year nearest the target, or else the
                standard's, where they hold counts or `mx`.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0), with half a year at ages 1-4. Default: Chávez's factors,
                which are Coale and Demeny's male rule on q(0) for either sex, and 0.44, 0.47 and
                0.49 at ages 1, 2 and 3.
            ax: Years lived in the group by those who die in it, one for each row of `standard`;
                the open row's is ignored. Default: as `infant_rule` and `ax_rule` say.
            constant_force_from: Age from which the force is constant within each group. Default:
                off.
            infant_ax: A given a(0), in years, in place of the infant rule.
            ax_rule: Rule for a from age 5. Default: half the width.
        """
        reply: ProjectBrassResponse = await self._call("TableBuilderService.ProjectBrass", locals())
        return reply

    async def build_working_life_table(
        self,
        age: ArrayLike,
        population: ArrayLike,
        active_population: ArrayLike,
        lx: ArrayLike,
        *,
        open_expectancy: float | None = None,
        lx_age: ArrayLike | None = None,
        lx_interpolation: SurvivorInterpolation | None = None,
        smoothing_degree: int | None = None,
    ) -> BuildWorkingLifeTableResponse:
        """Builds a working-life table from activity by age and survivors.

        Args:
            age: First age of each group, rising, such as 12, 15, 20, ..., 80. The last group is
                open, and nobody in it is active.
            population: Persons in each group, above 0.
            active_population: Active persons, up to the last group in which they were observed.
                From there the rate falls in equal steps to 0 in the open group.
            lx: Survivors to each age of `age`, or of `lx_age` where that is given.
            open_expectancy: Expectation of life at the first age of the open group, in years.
                Default: 2.5, with a warning; it leaves the active years as they are, but makes
                `ex` and the inactive years too short.
            lx_age: Ages of `lx`, rising, where it comes from a life table with other ages, such
                as 10, 15, 20. Default: those of `age`.
            lx_interpolation: How survivors run between the ages of `lx_age`. Default: linear.
            smoothing_degree: Degree of a polynomial that replaces the observed rates, fitted by
                least squares at the groups' mid-points; the remedy for rates with two humps.
                Default: no smoothing.
        """
        reply: BuildWorkingLifeTableResponse = await self._call(
            "TableBuilderService.BuildWorkingLifeTable", locals()
        )
        return reply

    async def read_file(
        self,
        files: InputFile
        | Mapping[str, Any]
        | bytes
        | str
        | PathLike[str]
        | Sequence[InputFile | Mapping[str, Any] | bytes | str | PathLike[str]],
        *,
        areas: str | Sequence[str] | None = None,
        sexes: Sex | Sequence[Sex] | None = None,
        years: ArrayLike | None = None,
        first_age: int | None = None,
        last_age: int | None = None,
        open_age: int | None = None,
        spread_unknown: bool | None = None,
        output: ReadOutput | None = None,
    ) -> ReadFileResponse:
        """Reads users' files as they come, and joins them into data, tables or policies.

        Args:
            files: The files, at most 64. Only files of counts or rates by age can be joined.
            areas: The areas to keep, in any letter case and with or without accents. Default:
                all.
            sexes: The sexes to keep; `total` adds up the counts of both. Default: those of the
                files.
            years: The calendar years to keep. Default: all.
            first_age: Lowest age to keep, in years. Default: the lowest of the files.
            last_age: Highest age to keep, in years. Default: the highest of the files.
            open_age: Age from which the counts of each group are pooled into an open group.
                Default: as in the files.
            spread_unknown: Whether counts of unknown year, sex or age are spread over the known
                ones in proportion. Either way a warning gives their number. Default: false; they
                are left out of `groups`.
            output: The parts of the reply to fill. Default: all.
        """
        reply: ReadFileResponse = await self._call("TableBuilderService.ReadFile", locals())
        return reply

    async def write_file(
        self,
        format: FileFormat,
        *,
        table: TableReference | Mapping[str, Any] | str | Record | None = None,
        result: CallResult | Mapping[str, Any] | str | None = None,
        sheet: Sheet | Mapping[str, Any] | None = None,
    ) -> WriteFileResponse:
        """Writes a table or a result as CSV, xlsx or JSON.

        Args:
            format: The format.
            table: A table, in a form that ReadFile reads back.
            result: Any call's reply.
            sheet: Any columns.
        """
        reply: WriteFileResponse = await self._call("TableBuilderService.WriteFile", locals())
        return reply

    async def list_tables(self) -> ListTablesResponse:
        """Lists the named tables and the demonstration data."""
        reply: ListTablesResponse = await self._call("TableBuilderService.ListTables", locals())
        return reply

    async def get_table(
        self, table: TableReference | Mapping[str, Any] | str | Record
    ) -> GetTableResponse:
        """Returns a table by its name, id or law.

        Args:
            table: The table.
        """
        reply: GetTableResponse = await self._call("TableBuilderService.GetTable", locals())
        return reply

    async def get_demo_data(self, name: str, *, year: int | None = None) -> GetDemoDataResponse:
        """Returns the counts behind a built-in table.

        Args:
            name: A name from ListTables.
            year: The one calendar year to return, of a set that has several. Default: all of
                them.
        """
        reply: GetDemoDataResponse = await self._call("TableBuilderService.GetDemoData", locals())
        return reply
