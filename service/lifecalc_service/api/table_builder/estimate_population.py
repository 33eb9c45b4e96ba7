"""EstimatePopulation."""

import calendar
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.census.counts import Counts, align
from lifecalc_service.actuarial.tables.census.interpolation import Curve, grow, interpolate
from lifecalc_service.actuarial.tables.census.roll_forward import (
    Events,
    RolledExposure,
    roll_forward,
)
from lifecalc_service.actuarial.tables.census.tally import tally_rows
from lifecalc_service.actuarial.tables.census.unknown import spread_unknown
from lifecalc_service.actuarial.tables.data import ExposureKind, MortalityData, Sex
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import CountColumn, Schema, YearColumn, limits_of
from lifecalc_service.api.table_builder.census import (
    CensusSex,
    CountsSchema,
    check_year_count,
    sex_labels,
)


def _as_times(texts: list[str]) -> list[float]:
    """Dates as calendar years with a fraction, in order."""
    times: dict[int, float] = {}
    for row, text in enumerate(texts):
        try:
            day = date.fromisoformat(text)
        except ValueError:
            raise ValueError(f"{text[:40]!r} in row {row} must be a date, YYYY-MM-DD") from None
        if day.year in times:
            raise ValueError(f"{text} in row {row} is a second date in {day.year}")
        days_gone = day.timetuple().tm_yday - 1
        times[day.year] = day.year + days_gone / (365 + calendar.isleap(day.year))
    return sorted(times.values())


Dates = Annotated[list[Any], AfterValidator(_as_times)]


class InterpolationSchema(Schema):
    curve: Curve | None = None
    dates: Dates | None = None
    growth_rate: Annotated[float, Field(gt=-1, le=1)] | None = None


class BirthsSchema(Schema):
    year: YearColumn
    births: CountColumn
    sex: list[CensusSex | None] | None = None

    @model_validator(mode="after")
    def _check_columns(self, info: ValidationInfo) -> Self:
        self.check_lengths("year", "births", *["sex"] * (len(self.sex or ()) > 1))
        check_year_count(np.unique(self.year).size, "year", limits_of(info))
        return self

    def to_counts(self, field: str) -> Counts:
        age, sex = np.zeros_like(self.year), sex_labels(self.sex)
        with within(f"roll_forward.{field}"):
            try:
                tally = tally_rows(age, {"births": self.births}, sex=sex, year=self.year)
            except InputError as error:
                if error.field != "age":
                    raise
                raise InputError("year", "needs exactly one row for each sex and year") from None
            return spread_unknown(tally)


class RollForwardSchema(Schema):
    births: BirthsSchema
    births_after_census: BirthsSchema | None = None
    deaths_after_census: CountsSchema | None = None
    keep_census_ages: bool = False
    exposure: RolledExposure = "mean"


class Request(Schema):
    census: CountsSchema
    deaths: CountsSchema | None = None
    census_dates: Dates | None = None
    interpolation: InterpolationSchema = InterpolationSchema()
    roll_forward: RollForwardSchema | None = None
    exposure_kind: ExposureKind = "central"
    sex: Sex | None = None

    @model_validator(mode="after")
    def _check_choices(self) -> Self:
        if self.deaths is not None and self.census.deaths is not None:
            raise InputError("deaths", "cannot be given together with census.deaths")
        return self


def is_heavy(request: Any) -> bool:
    """A few rows can ask for centuries, and interpolation imports scipy."""
    return True


def handle(request: Request, context: Context) -> Reply:
    census, deaths = _tables(request)
    taken = _census_times(census, request.census_dates)
    ends = [*taken, *([] if deaths is None else np.asarray(deaths.years))]
    check_year_count(int(np.ptp(ends)) + 1, "census.year", context.limits)
    check_year_count(len(request.interpolation.dates or ()), "interpolation.dates", context.limits)
    method, curve = request.roll_forward, None
    if method is None:
        population, curve = _interpolate(census, taken, deaths, request.interpolation)
        exposed = deaths and replace(population, values={**population.values, **deaths.values})
    elif deaths is None:
        raise InputError("deaths", "is required with roll_forward")
    else:
        census, events = _events(census, deaths, method)
        population, exposed = roll_forward(
            census, taken, events, method.keep_census_ages, method.exposure
        )
    if request.sex is not None:
        population, exposed = (
            population.of_sex(request.sex),
            exposed and exposed.of_sex(request.sex),
        )
    return {
        "population": population,
        "data": _data(exposed, request.exposure_kind),
        "curve": curve,
        "exposure": method and method.exposure,
        "warnings": population.warnings,
    }


def _tables(request: Request) -> tuple[Counts, Counts | None]:
    """The population and any deaths, each alone in its table, on shared sexes and ages."""
    census = request.census.to_counts("census", needing="population")
    deaths = census if "deaths" in census.values else None
    if request.deaths is not None:
        census, deaths = align(census, request.deaths.to_counts("deaths", needing="deaths"))
    if deaths is not None and deaths.years is None:
        raise InputError(f"{'deaths' if request.deaths else 'census'}.year", "is required")
    return census.only("population"), deaths and deaths.only("deaths")


def _census_times(census: Counts, times: list[float] | None) -> Floats:
    if census.years is None:
        if times is None or len(times) > 1:
            raise InputError("census.year", "is required, unless census_dates holds one date")
    elif times is None:
        return np.asarray(census.years + 0.5)
    elif (odd := np.setxor1d(census.years, np.array(times, dtype=int))).size:
        raise InputError(
            "census_dates", f"needs one date in each year of the census; they differ in {odd[0]}"
        )
    return np.array(times)


def _interpolate(
    census: Counts, taken: Floats, deaths: Counts | None, method: InterpolationSchema
) -> tuple[Counts, Curve | None]:
    if method.dates is None:
        every_year = np.arange(int(taken[0]), int(taken[-1]) + 1)
        wanted = np.asarray(every_year if deaths is None else deaths.years) + 0.5
    elif deaths is None:
        wanted = np.array(method.dates)
    else:
        raise InputError("interpolation.dates", "cannot go with deaths, which need mid-year counts")
    if taken.size == 1:
        if method.curve is not None:
            raise InputError("interpolation.curve", "needs two censuses; give one a growth_rate")
        return grow(census, taken[0], wanted, method.growth_rate), None
    if method.growth_rate is not None:
        raise InputError("interpolation.growth_rate", f"is for one census; got {taken.size}")
    curve = method.curve or "linear"
    return interpolate(census, taken, wanted, curve), curve


def _events(census: Counts, deaths: Counts, method: RollForwardSchema) -> tuple[Counts, Events]:
    """The events on the census's ages, and the census with their warnings."""
    births = method.births.to_counts("births")
    late_births = late_deaths = None
    if method.births_after_census is not None:
        late_births = method.births_after_census.to_counts("births_after_census")
    if method.deaths_after_census is not None:
        field = "roll_forward.deaths_after_census"
        late_deaths = method.deaths_after_census.to_counts(field, needing="deaths").only("deaths")
        late_deaths = late_deaths.reach(census.edges).regroup(census.edges, field)
    warnings = [w for t in (census, births, late_births, late_deaths) if t for w in t.warnings]
    events = Events(births, deaths, late_births, late_deaths)
    return replace(census, warnings=tuple(warnings)), events


def _data(exposed: Counts | None, kind: ExposureKind) -> list[MortalityData]:
    if exposed is None or not exposed.values["deaths"].size:
        return []
    return [
        replace(data, exposure=data.counts(kind)[1], exposure_kind=kind)
        for data in exposed.to_data()
    ]
