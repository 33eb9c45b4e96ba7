"""A basis, as a request gives it."""

from functools import lru_cache
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.pricing.basis import Basis, Expenses, FractionalRule, Interest
from lifecalc_service.actuarial.pricing.dates import calendar_year
from lifecalc_service.actuarial.pricing.mortality import Improvement, Mortality
from lifecalc_service.actuarial.tables.closure import ClosedTable, Closure, close
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.api.pricing.contracts import Date, Money
from lifecalc_service.api.schema import (
    AgeColumn,
    ProbabilityColumn,
    Schema,
    UncheckedFloats,
    Year,
    YearColumn,
    each_within,
)
from lifecalc_service.api.tables import ClosureSchema, TableReference

_MOST_MATURITIES = 2400
_MOST_CLASSES = 200
_LONGEST_CLASS_NAME = 200
_MOST_LIGHT_CLASSES = 4
_MOST_LIGHT_FREQUENCY = 12

RateColumn = Annotated[UncheckedFloats, each_within(-0.999, 1000)]
Multiplier = Annotated[float, Field(ge=0)]
AgeShift = Annotated[int, Field(ge=-MAX_AGE, le=MAX_AGE)]


def is_laborious(basis: Any, *frequencies: int) -> bool:
    """Whether one contract on this basis message is too much work for the event loop."""
    classes = len(basis.risk_classes) + len(basis.risk_class_adjustments)
    return classes > _MOST_LIGHT_CLASSES or max(frequencies) > _MOST_LIGHT_FREQUENCY


class CurveSchema(Schema):
    spot_rate: RateColumn
    maturity: Annotated[UncheckedFloats, each_within(0, 1000)] | None = None

    def to_domain(self) -> Interest:
        self.check_lengths("spot_rate", "maturity")
        count, most = self.spot_rate.size, 1000 if self.maturity is None else _MOST_MATURITIES
        if count > most:
            raise InputError("spot_rate", f"has {count} rows, and may have {most}")
        maturity = np.arange(1.0, count + 1) if self.maturity is None else self.maturity
        if (bad := np.flatnonzero(np.diff(maturity) <= 0) + 1).size:
            raise InputError("maturity", f"{maturity[bad[0]]:g} in row {bad[0]} must rise")
        return Interest(tuple(self.spot_rate.tolist()), tuple(maturity.tolist()))


class InterestSchema(Schema):
    rate: Annotated[float, Field(gt=-1)] | None = None
    curve: CurveSchema | None = None

    def to_domain(self) -> Interest:
        if self.rate is not None:
            return Interest((self.rate,))
        if self.curve is None:
            raise InputError("basis.interest.rate", "is required, or else curve")
        with within("basis.interest.curve"):
            return self.curve.to_domain()


class ExpensesSchema(Schema):
    initial: Money = 0
    initial_premium_share: Money = 0
    renewal: Money = 0
    renewal_premium_share: Annotated[float, Field(ge=0, lt=1)] = 0
    claim: Money = 0
    annuity: Money = 0


class ImprovementSchema(Schema):
    rate: Annotated[UncheckedFloats, each_within(-1, 0.999)]
    age: AgeColumn | None = None
    year: YearColumn | None = None
    base_year: Year | None = None

    def to_domain(self, table: MortalityTable) -> Improvement:
        self.check_lengths("rate", "age", "year")
        base_year = self.base_year if table.last_year is None else table.last_year
        if base_year is None:
            raise InputError("base_year", "is required: it is the year of the table's rates")
        if self.base_year not in (None, base_year):
            problem = f"must be {base_year}, the last year of the table; got {self.base_year}"
            raise InputError("base_year", problem)
        columns = (None if each is None else each.tobytes() for each in (self.age, self.year))
        return _improvement(self.rate.tobytes(), *columns, base_year)


@lru_cache(maxsize=32)
def _improvement(rate: bytes, age: bytes | None, year: bytes | None, base: int) -> Improvement:
    """The same scale is the same object, so that what was valued on it is found again."""
    ages, years = (None if each is None else np.frombuffer(each, np.int64) for each in (age, year))
    return Improvement.from_rows(np.frombuffer(rate), ages, years, base)


@lru_cache(maxsize=32)
def _closed(table: MortalityTable, closure: Closure) -> ClosedTable:
    with within("basis.closure"):
        return close(table, closure)


class AdjustmentSchema(Schema):
    multiplier: Multiplier | None = None
    age_shift: AgeShift | None = None
    improvement: ImprovementSchema | None = None


class Assumptions(NamedTuple):
    """A basis, with each risk class's closing rule and what closing had to say."""

    basis: Basis
    closures: dict[str, Closure]
    warnings: tuple[Notice, ...]


_UNADJUSTED = AdjustmentSchema()
_NO_EXPENSES = Expenses()


class BasisSchema(Schema):
    mortality: TableReference | None = None
    interest: InterestSchema
    year: Year | None = None
    closure: ClosureSchema | None = None
    risk_classes: Annotated[dict[str, TableReference], Field(max_length=_MOST_CLASSES)] | None = (
        None
    )
    fractional: FractionalRule = "udd"
    expenses: ExpensesSchema | None = None
    multiplier: Multiplier = 1
    age_shift: AgeShift = 0
    improvement: ImprovementSchema | None = None
    risk_class_adjustments: (
        Annotated[dict[str, AdjustmentSchema], Field(max_length=_MOST_CLASSES)] | None
    ) = None
    lapse_rates: ProbabilityColumn | None = None
    valuation_date: Date = None

    def model_post_init(self, context: Any, /) -> None:
        """Unlike a validator, this does not run again when a basis is reused."""
        if self.year is not None and self.valuation_date is not None:
            raise InputError("year", "cannot go with valuation_date; issue dates give the year")
        if self.lapse_rates is not None and self.lapse_rates.size > MAX_AGE:
            raise InputError("lapse_rates", f"has {self.lapse_rates.size} years; at most {MAX_AGE}")
        for field in ("risk_classes", "risk_class_adjustments"):
            if "" in (names := getattr(self, field) or ()):
                raise InputError(field, "has a class without a name")
            if max(map(len, names), default=0) > _LONGEST_CLASS_NAME:
                raise InputError(field, f"has a name of over {_LONGEST_CLASS_NAME} characters")

    def to_domain(self) -> Assumptions:
        if self.mortality is None and not self.risk_classes:
            raise InputError("basis.mortality", "is required, or else risk_classes")
        tables = dict.fromkeys(["", *sorted(self.risk_class_adjustments or ())], self.mortality)
        tables.update(self.risk_classes or {})
        classes, closures = [], {}
        warnings: tuple[Notice, ...] = ()
        for name, table in tables.items():
            if table is None and name:
                raise InputError(f"basis.risk_class_adjustments[{name[:100]}]", "has no table")
            if table is not None and self.closure is not None:
                closed = _closed(table, self.closure.to_domain())
                table, closures[name] = closed.table, closed.closure
                warnings += closed.warnings
            if table is not None:
                classes.append((name, self._adjusted(table, name)))
        basis = Basis(
            tuple(classes),
            self.interest.to_domain(),
            self.fractional,
            _NO_EXPENSES if self.expenses is None else Expenses(**vars(self.expenses)),
            () if self.lapse_rates is None else tuple(self.lapse_rates.tolist()),
            None if self.valuation_date is None else int(calendar_year(self.valuation_date)),
        )
        return Assumptions(basis, closures, warnings)

    def _adjusted(self, table: MortalityTable, name: str) -> Mortality:
        own = (self.risk_class_adjustments or {}).get(name, _UNADJUSTED)
        improvement = None
        if scale := own.improvement or self.improvement:
            parent = f"basis.risk_class_adjustments[{name}]" if own.improvement else "basis"
            with within(f"{parent}.improvement"):
                improvement = scale.to_domain(table)
        return Mortality(
            table,
            self.multiplier if own.multiplier is None else own.multiplier,
            self.age_shift if own.age_shift is None else own.age_shift,
            improvement,
        )
