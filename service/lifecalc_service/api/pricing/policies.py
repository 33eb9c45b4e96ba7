"""Policies as columns, as a request gives them. A bad cell fails its row alone."""

from collections.abc import Iterator
from typing import Annotated, Any, get_args

import numpy as np
from pydantic import SkipValidation

from lifecalc._wire.decode import EnumColumn
from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing import risks
from lifecalc_service.actuarial.pricing.dates import AgeRule, age_at, calendar_year, years_between
from lifecalc_service.actuarial.pricing.faults import Fault, outside
from lifecalc_service.actuarial.pricing.portfolio import Book
from lifecalc_service.actuarial.pricing.risks import Choices
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.pricing.bases import BasisSchema
from lifecalc_service.api.pricing.contracts import distance_fault, parse_date, year_fault
from lifecalc_service.api.schema import Schema, UncheckedFloats

Enums = Annotated[EnumColumn, SkipValidation]
Flags = Annotated[Mask, SkipValidation]
Texts = Annotated[list[str], SkipValidation]

_NUMBERS = [
    "term",
    "deferral",
    "guarantee",
    "growth_rate",
    "reversion",
    "premium_term",
    "premium_growth_rate",
]
_ENUMS = {
    "product": "annuity",
    "timing": None,
    "growth_kind": None,
    "status": "single",
    "survivors": "all",
    "premium_growth_kind": None,
    "premium_status": None,
}
"""What an unspecified cell stands for. A row without a product has failed by then."""
_USUAL_YEARS = 60
_NO_DATE = np.datetime64("NaT", "D")
_ANY_DATE = np.datetime64("2000-01-01")


class PoliciesSchema(Schema):
    product: Enums
    policy_id: Texts | None = None
    age: UncheckedFloats | None = None
    term: UncheckedFloats | None = None
    duration: UncheckedFloats | None = None
    amount: UncheckedFloats | None = None
    policy_count: UncheckedFloats | None = None
    issue_date: Texts | None = None
    birth_date: Texts | None = None
    age_rule: Enums | None = None
    risk_class: Texts | None = None
    deferral: UncheckedFloats | None = None
    guarantee: UncheckedFloats | None = None
    timing: Enums | None = None
    frequency: UncheckedFloats | None = None
    growth_kind: Enums | None = None
    growth_rate: UncheckedFloats | None = None
    status: Enums | None = None
    second_age: UncheckedFloats | None = None
    second_birth_date: Texts | None = None
    second_risk_class: Texts | None = None
    reversion: UncheckedFloats | None = None
    survivors: Enums | None = None
    premium_term: UncheckedFloats | None = None
    premium_frequency: UncheckedFloats | None = None
    premium_continuous: Flags | None = None
    premium_growth_kind: Enums | None = None
    premium_growth_rate: UncheckedFloats | None = None
    premium_amount: UncheckedFloats | None = None
    premium_status: Enums | None = None
    premium_waived: Flags | None = None

    def to_domain(self, basis: BasisSchema, limits: Limits) -> Book:
        """Raises only for what is wrong with a whole column."""
        self._check_columns(basis)
        return _Reading(self, basis, limits).book()

    def _check_columns(self, basis: BasisSchema) -> None:
        self.check_lengths(*type(self).model_fields)
        if self.age is None and self.birth_date is None:
            raise InputError("age", "is required, or else birth_date")
        if basis.valuation_date is not None and self.duration is not None:
            raise InputError("duration", "cannot go with a valuation_date; give issue_date")
        if self.issue_date is None and basis.valuation_date is not None:
            raise InputError("issue_date", "is required with a valuation_date")
        if self.birth_date is None and self.second_birth_date is None:
            if self.age_rule is not None:
                raise InputError("age_rule", "applies only to birth dates")
        elif self.issue_date is None:
            raise InputError("issue_date", "is required with birth dates")

    def notices(self) -> list[Notice]:
        amount = self.premium_amount
        if amount is None or self.premium_waived is not None or amount.all():
            return []
        message = "a premium_amount of 0 is solved for; premium_waived says that nothing is charged"
        return [Notice("premium_solved", message)]

    def error_rows(self, errors: dict[int, InputError]) -> list[dict[str, Any]]:
        """The errors as a reply lists them, in the names of the columns."""
        return [
            {
                "row": row,
                "policy_id": self.policy_id[row] if self.policy_id else "",
                "message": f"{_column_name(error.field)}: {error.problem}",
            }
            for row, error in sorted(errors.items())
        ]


def _column_name(field: str) -> str:
    if not field.startswith("contract."):
        return field
    name = field.removeprefix("contract.").removeprefix("lives[0].")
    return name.replace("lives[1].", "second_").replace(".", "_")


class _Reading:
    """Turns the columns into the terms of contracts, noting the faults of rows on the way."""

    def __init__(self, policies: PoliciesSchema, basis: BasisSchema, limits: Limits) -> None:
        self.limits = limits
        self.policies, self.basis, self.size = policies, basis, len(policies.product)
        self.faults: list[Fault] = []

    def book(self) -> Book:
        policies, terms = self.policies, dict(self._plain_terms())
        terms |= self._dated_terms()
        if self.limits.max_age < MAX_AGE:
            for name in terms.keys() & {"age", "second_age"}:
                self.faults.append(outside(terms[name], name, 0, self.limits.max_age))
        amount, count = (
            np.ones(self.size) if column is None else column
            for column in (policies.amount, policies.policy_count)
        )
        for name in ("amount", "policy_count", "premium_amount"):
            if (column := getattr(policies, name)) is not None:
                bad = ~((column >= 0) & (column < np.inf))
                self.faults.append(Fault(bad, name, "must be 0 or more; got {:g}", (column,)))
        charged = self._charged()
        errors: dict[int, InputError] = {}
        if faults := [fault for fault in self.faults if fault.where.any()]:
            risks.record(faults, np.arange(self.size), errors)
        return Book(terms, amount, count, charged, errors)

    def _charged(self) -> Floats | None:
        amount, waived = self.policies.premium_amount, self.policies.premium_waived
        charged = None if amount is None else np.where(amount == 0, np.nan, amount)
        if waived is None:
            return charged
        if amount is not None:
            problem = "cannot go with a premium_amount above 0"
            self.faults.append(Fault(waived & (amount != 0), "premium_waived", problem))
        return np.where(waived, 0.0, np.nan if charged is None else charged)

    def _plain_terms(self) -> Iterator[tuple[str, Any]]:
        policies = self.policies
        self.faults.append(Fault(policies.product.numbers == 0, "product", "is required"))
        for name, column in policies:
            if column is None:
                continue
            if name == "duration":
                self.faults.append(fault := outside(column, name, 0, MAX_AGE))
                yield name, np.where(fault.where, 0, column) if fault.where.any() else column
            elif name in _NUMBERS:
                yield name, column
            elif name in _ENUMS:
                yield name, self._enum_choices(name, _ENUMS[name])
            elif name.endswith("risk_class"):
                yield name, Choices.of(column)
            elif name.endswith("frequency"):
                yield name, self._frequencies(name)
            elif name == "premium_continuous":
                yield name, Choices(column.astype(np.int64), (False, True))

    def _frequencies(self, name: str) -> Choices:
        column, top = getattr(self.policies, name), self.limits.max_frequency
        sound = (column >= 0) & (column <= top) & (column == np.floor(column))
        problem = f"must be a whole number from 1 to {top}; got {{:g}}"
        self.faults.append(Fault(~sound, name, problem, (column,)))
        codes = np.where(sound, column, 0).astype(np.int64)
        work = codes.sum() * _USUAL_YEARS
        self.limits.check("work", work, f"policies.{name}", "payments (policies x periods)")
        # A column cannot omit a cell, so the default 1 counts as unset, also in a continuous row.
        return Choices(codes * (codes > 1), range(codes.max() + 1))

    def _enum_choices(self, name: str, unspecified: str | None) -> Choices:
        column: EnumColumn = getattr(self.policies, name)
        numbers, names = column.numbers, column.names
        unknown = (numbers < 0) | (numbers > len(names))
        problem = f"{{}} is not known; choose from {', '.join(names.values())}"
        self.faults.append(Fault(unknown, name, problem, (numbers,)))
        codes = np.where(unknown, 0, numbers) if unknown.any() else numbers
        return Choices(codes, [unspecified, *names.values()])

    def _dates(self, name: str) -> Any:
        """A column of dates, with NaT for a cell that is empty or bad."""
        texts = Choices.of(getattr(self.policies, name))
        dates, problems = (
            np.full(len(texts.values), _NO_DATE),
            np.full(len(texts.values), "", object),
        )
        for code, text in enumerate(texts.values):
            try:
                dates[code] = parse_date(text) if text else _NO_DATE
            except ValueError as error:
                problems[code] = str(error)
        if (bad := problems != "").any():
            self.faults.append(Fault(bad[texts.codes], name, "{}", (problems[texts.codes],)))
        return dates[texts.codes]

    def _dated_terms(self) -> dict[str, Any]:
        policies, basis = self.policies, self.basis
        issued: Any = None
        terms: dict[str, Any] = {}
        if policies.issue_date is not None:
            issued = self._dates("issue_date")
            self.faults.append(Fault(np.isnat(issued), "issue_date", "is required"))
            issued[np.isnat(issued)] = _ANY_DATE
            terms["year"] = calendar_year(issued)
            if basis.year is not None:
                self.faults.append(year_fault(terms["year"], basis.year))
        elif basis.year is not None:
            terms["year"] = Choices(np.zeros(self.size, np.int64), [basis.year])
        if basis.valuation_date is not None:
            days, places = np.unique(issued, return_inverse=True)
            duration = years_between(days, basis.valuation_date)[places]
            self.faults.append(distance_fault(duration))
            terms["duration"] = np.clip(duration, -MAX_AGE, MAX_AGE)
            if basis.interest.curve is not None:
                terms["issue_time"] = -terms["duration"]
        terms["age"], given = self._ages("", issued)
        if policies.age is None:
            self.faults.append(Fault(~given, "birth_date", "is required"))
        elif policies.birth_date is not None:
            self.faults.append(Fault(~given, "age", "is required, or else birth_date"))
        if policies.second_age is not None or policies.second_birth_date is not None:
            terms["second_age"], given = self._ages("second_", issued)
            terms["has_second_life"] = Choices(given.astype(np.int64), (False, True))
        return terms

    def _ages(self, life: str, issued: Any) -> tuple[Floats, Mask]:
        """A life's ages at issue, and the rows that give one other than 0 or a birth date."""
        ages = getattr(self.policies, f"{life}age")
        ages = np.zeros(self.size) if ages is None else ages
        if getattr(self.policies, f"{life}birth_date") is None:
            return ages, ages != 0
        born = self._dates(f"{life}birth_date")
        dated = ~np.isnat(born)
        problem = f"cannot go with {life}birth_date"
        self.faults.append(Fault(dated & (ages != 0), f"{life}age", problem))
        rules = Choices(np.zeros(self.size, np.int64), [None])
        if self.policies.age_rule is not None:
            rules = self._enum_choices("age_rule", None)
        ages = ages.copy()
        for code, rule in enumerate((None, *get_args(AgeRule))):
            rows = dated & (rules.codes == code)
            ages[rows] = age_at(born[rows], issued[rows], rule)
        return ages, dated | (ages != 0)
