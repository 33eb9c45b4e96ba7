"""CompareBases."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.pricing.basis import Basis, Interest
from lifecalc_service.actuarial.pricing.comparison import Gaps, compare
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.portfolio import Book
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.pricing.bases import BasisSchema, RateColumn
from lifecalc_service.api.pricing.contracts import (
    AgesColumn,
    ContractSchema,
    LifeSchema,
    YearsColumn,
)
from lifecalc_service.api.pricing.fields import rename, renamed
from lifecalc_service.api.pricing.plans import PlanSchema, plan_fields
from lifecalc_service.api.pricing.policies import PoliciesSchema
from lifecalc_service.api.schema import Schema

_OTHER = {"basis": "other_basis"}
_REPLY_COLUMNS = 9


class Request(Schema):
    basis: BasisSchema
    other_basis: BasisSchema
    contracts: list[ContractSchema] | None = None
    plans: list[PlanSchema] | None = None
    policies: PoliciesSchema | None = None
    ages: AgesColumn | None = None
    terms: YearsColumn | None = None
    interest_rates: RateColumn | None = None

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        if sum(part is not None for part in (self.contracts, self.plans, self.policies)) != 1:
            raise InputError(
                "contracts", "is required, or else plans or policies; only one of them"
            )
        for name in ("ages", "terms"):
            if self.policies is not None and getattr(self, name) is not None:
                raise InputError(name, "apply to contracts and plans, not to policies")
        if str(self.basis.valuation_date) != str(self.other_basis.valuation_date):
            raise InputError("other_basis.valuation_date", "must be that of basis")
        return self


class _Case(NamedTuple):
    """A contract or plan at one point of the grid."""

    item: int
    subject: ContractSchema | PlanSchema
    term: float | None

    @property
    def fields(self) -> dict[str, str]:
        if isinstance(self.subject, PlanSchema):
            return plan_fields(f"plans[{self.item}]")
        return {"contract": f"contracts[{self.item}]"}

    def contract(self, given: BasisSchema) -> Contract:
        if isinstance(self.subject, PlanSchema):
            return self.subject.to_domain(given, self.term).contract
        contract = self.subject.to_domain(given.year, given.valuation_date)
        return contract if self.term is None else contract._replace(term=self.term)

    def money(self, given: BasisSchema, basis: Basis) -> tuple[float | None, float]:
        """The premium charged, if one is known, and the amount."""
        if isinstance(self.subject, PlanSchema):
            return self.subject.to_domain(given, self.term).balanced(basis)
        return self.subject.premium.amount, self.subject.amount


def _points(grid: Any) -> list[Any]:
    return [None] if grid is None else grid.tolist()


def _cases(request: Request) -> Iterator[_Case]:
    subjects: list[Any] = request.contracts or request.plans or []
    grid = itertools.product(enumerate(subjects), _points(request.ages), _points(request.terms))
    for (item, subject), age, term in grid:
        if age is not None:
            first = LifeSchema(age=age, risk_class=subject.lives[0].risk_class)
            subject = subject.model_copy(update={"lives": [first, *subject.lives[1:]]})
        yield _Case(item, subject, term)


def _compare_cases(request: Request, cases: list[_Case], basis: Basis, other: Basis) -> Gaps:
    rows = []
    for case in cases:
        with renamed(case.fields):
            contracts = case.contract(request.basis), case.contract(request.other_basis)
            rows.append((*contracts, *case.money(request.basis, basis)))
    own, others, charged, amounts = zip(*rows, strict=True)
    gaps = compare(Book.of(own, amounts, charged), basis, Book.of(others, amounts, charged), other)
    if errors := _errors(gaps):
        case = cases[row := min(errors)]
        error, term = rename(errors[row], case.fields), f", term {case.term:g}" if case.term else ""
        raise InputError(error.field, f"{error.problem} (at age {own[row].age:g}{term})")
    return gaps


def _errors(gaps: Gaps) -> dict[int, InputError]:
    return {row: rename(error, _OTHER) for row, error in gaps.other_errors.items()} | gaps.errors


def _check_size(request: Request, rate_count: int, limits: Limits) -> None:
    if request.policies is not None:
        values = len(request.policies.product) * rate_count * _REPLY_COLUMNS
        limits.check("values", values, "policies", "values (policies x rates x columns)")
        limits.check("items", rate_count, "interest_rates", "rates")
        return
    count = len(request.contracts or request.plans or []) * rate_count
    count *= len(_points(request.ages)) * len(_points(request.terms))
    field = "contracts" if request.contracts else "plans"
    limits.check("items", count, field, f"cases ({field} x ages x terms x rates)")


def is_heavy(message: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    rates = _points(request.interest_rates)
    _check_size(request, len(rates), context.limits)
    basis, _, warnings = request.basis.to_domain()
    with renamed(_OTHER):
        other, _, other_warnings = request.other_basis.to_domain()
    pairs = [
        [
            each if rate is None else replace(each, interest=Interest((rate,)))
            for each in (basis, other)
        ]
        for rate in rates
    ]
    reply: Reply = {}
    if (policies := request.policies) is None:
        cases = list(_cases(request))
        results = [_compare_cases(request, cases, *pair) for pair in pairs]
        contracts = [case.contract(request.basis) for case in cases]
        labels: dict[str, Any] = {
            "item": [case.item for case in cases],
            "age": [contract.age for contract in contracts],
            "term": [each.deferral if request.plans else each.term for each in contracts],
        }
    else:
        with within("policies"):
            book = policies.to_domain(request.basis, context.limits)
            other_book = policies.to_domain(request.other_basis, context.limits)
        results = [compare(book, own, other_book, theirs) for own, theirs in pairs]
        labels = {"item": np.arange(book.size)}
        errors = {row: error for gaps in results for row, error in _errors(gaps).items()}
        reply["errors"] = policies.error_rows(errors)
    notices: list[Notice] = [*warnings, *other_warnings, *(policies.notices() if policies else ())]
    notices += (notice for gaps in results for notice in gaps.warnings)
    if request.interest_rates is not None:
        reply["interest_rate"] = np.repeat(request.interest_rates, results[0].ok.size)
    return reply | {
        **{name: np.tile(values, len(rates)) for name, values in labels.items()},
        **{
            name: np.concatenate([gaps.columns[name] for gaps in results])
            for name in results[0].columns
        },
        "ok": np.concatenate([gaps.ok for gaps in results]),
        "provisions": {
            "interest_rate": request.interest_rates,
            "price_provision": [gaps.price_provision for gaps in results],
            "funding_provision": [gaps.funding_provision for gaps in results],
            "partial": [not gaps.ok.all() for gaps in results],
        },
        "warnings": list(dict.fromkeys(notices)),
    }
