"""A typed method for each call of the API.

Generated from the protos by `make generate`; do not edit.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from lifecalc._record import Frame, Record
from lifecalc.types import (
    AgeIndexConvention,
    AgeIndexKind,
    AssessCensusResponse,
    Basis,
    BuildLifeTableResponse,
    CensusCounts,
    CensusMeasure,
    Closure,
    ClosureMethod,
    Contract,
    CorrectCensusResponse,
    FitModelResponse,
    ForecastResponse,
    GetDemoDataResponse,
    GetTableResponse,
    IndexMethod,
    IndexModel,
    InfantRule,
    JumpOff,
    ListTablesResponse,
    ModelKind,
    ModelReference,
    ModelSpec,
    MortalityData,
    MyersWindows,
    Product,
    QuoteResponse,
    RateConversion,
    Sex,
    SplitMethod,
    TableReference,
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
            jump_off: Default: fitted.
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

    def quote(
        self, contract: Contract | Mapping[str, Any] | Product, basis: Basis | Mapping[str, Any]
    ) -> QuoteResponse:
        """Values one contract and finds its premiums.

        Args:
            contract: The policy's terms.
            basis: The assumptions.
        """
        reply: QuoteResponse = self._call("PricingService.Quote", locals())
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
    ) -> BuildLifeTableResponse:
        """Builds single-age or abridged period life tables, for one year or many.

        Args:
            data: Counts or rates, with every age group in every year.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`; the
                open row's is ignored. Default: the infant rule, and half the width past infancy.
            constant_force_from: Age from which the force is constant within each group, q = 1 -
                exp(-width m). Default: off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
        """
        reply: BuildLifeTableResponse = self._call("TableBuilderService.BuildLifeTable", locals())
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
            jump_off: Default: fitted.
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

    async def quote(
        self, contract: Contract | Mapping[str, Any] | Product, basis: Basis | Mapping[str, Any]
    ) -> QuoteResponse:
        """Values one contract and finds its premiums.

        Args:
            contract: The policy's terms.
            basis: The assumptions.
        """
        reply: QuoteResponse = await self._call("PricingService.Quote", locals())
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
    ) -> BuildLifeTableResponse:
        """Builds single-age or abridged period life tables, for one year or many.

        Args:
            data: Counts or rates, with every age group in every year.
            radix: Survivors at the first age. Default: 100000.
            infant_rule: Rule for a(0). Default: Andreev-Kingkade.
            ax: Years lived in the group by those who die in it, one for each row of `data`; the
                open row's is ignored. Default: the infant rule, and half the width past infancy.
            constant_force_from: Age from which the force is constant within each group, q = 1 -
                exp(-width m). Default: off.
            open_mx: Central death rate of the open group, for one period given as `qx` or `lx`.
            infant_ax: A given a(0), in years, in place of the infant rule.
        """
        reply: BuildLifeTableResponse = await self._call(
            "TableBuilderService.BuildLifeTable", locals()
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
