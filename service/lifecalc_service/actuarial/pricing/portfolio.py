"""Many policies valued at once, equal risks only once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing import payments, risks
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import TOLERANCE, Numbers, whole_above, whole_below
from lifecalc_service.actuarial.pricing.legs import Legs
from lifecalc_service.actuarial.pricing.valuation import (
    ISSUE_LEFT_OUT,
    PREMIUM_NEEDED,
    batches,
    legs_by_row,
)

_IN_FORCE_TERMS = ("duration", "survivors")
_LONGEST_PROJECTION = 512
_NOT_FINITE = InputError("contract.amount", "is too extreme: the policy's value is not finite")


@dataclass(frozen=True, eq=False)
class Book:
    """Policies as columns. `charged` is NaN where the premium is to be solved."""

    terms: risks.Terms
    amount: Floats
    count: Floats
    charged: Floats | None = None
    errors: dict[int, InputError] = field(default_factory=dict)
    """The rows that are already known to be bad."""

    @classmethod
    def of(
        cls, contracts: Sequence[Contract], amount: Sequence[float], charged: Sequence[float | None]
    ) -> "Book":
        terms = risks.terms_of(contracts)
        return cls(terms, np.array(amount, float), np.ones(len(amount)), np.array(charged, float))

    @property
    def size(self) -> int:
        return self.amount.size


@dataclass(frozen=True, eq=False)
class Risks:
    """The distinct risks of a book, and their legs as [leg, risk]: 0 for one that failed."""

    terms: risks.Terms
    of_row: Ints
    values: Floats
    errors: dict[int, InputError]
    warnings: list[Notice]

    @classmethod
    def valued(cls, terms: risks.Terms, size: int, basis: Basis) -> "Risks":
        examples, of_row = risks.distinct(terms.values(), size)
        terms = risks.select(terms, examples)
        result = cls(terms, of_row, np.zeros((len(Legs._fields), examples.size)), {}, [])
        for rows, cover in risks.covers(terms, examples.size, basis, result.errors):
            result.values[:, rows] = legs_by_row(cover, rows.size)
            result.warnings.extend(cover.notices())
        return result

    @property
    def size(self) -> int:
        return int(self.values.shape[1])


@dataclass(frozen=True, eq=False)
class BookValue:
    """Figures for one policy of each row; 0 where they are missing."""

    ok: Mask
    has_issue_figures: Mask
    epv: Floats
    net_premium: Floats
    gross_premium: Floats
    net_policy_value: Floats
    gross_policy_value: Floats
    errors: dict[int, InputError]
    warnings: list[Notice]
    risks: Risks


def _issue_legs(now: Risks, basis: Basis) -> tuple[Legs, dict[int, InputError], list[Notice]]:
    """The legs at issue of each risk in force, and why some have none."""
    if "duration" not in now.terms or not now.terms["duration"].any():
        return Legs(*now.values), {}, []
    terms = {name: column for name, column in now.terms.items() if name not in _IN_FORCE_TERMS}
    issue = Risks.valued(terms, now.size, basis)
    errors = _spread(issue.errors, issue.of_row, issue.size)
    return Legs(*issue.values[:, issue.of_row]), errors, issue.warnings


def _spread(errors: dict[int, InputError], of_row: Ints, size: int) -> dict[int, InputError]:
    """From errors by risk to errors by row."""
    if not errors:
        return {}
    rows = np.flatnonzero(_marks(errors, size)[of_row])
    return dict(zip(rows.tolist(), map(errors.__getitem__, of_row[rows].tolist()), strict=True))


def _marks(errors: dict[int, InputError], size: int) -> Mask:
    marks = np.zeros(size, bool)
    marks[list(errors)] = True
    return marks


def value_book(book: Book, basis: Basis) -> BookValue:
    """Each row as `valuation.value` would give it."""
    found = Risks.valued(book.terms, book.size, basis)
    now, of_row, amount = Legs(*found.values), found.of_row, book.amount
    issue, unreached, warnings = _issue_legs(found, basis)
    failed = dict(found.errors) if basis.valuation_year else unreached | found.errors
    reached = np.flatnonzero(~_marks(unreached | failed, found.size))
    risks.record(Legs(*(leg[reached] for leg in issue)).pricing_faults(), reached, failed)
    errors = _spread(failed, of_row, found.size) | book.errors

    # Every figure is a + b x amount, so a and b are found for each risk before the rows are met.
    priced = ~_marks(unreached | failed, found.size)
    net = np.where(priced, issue.net_premium(1), 0)
    per_unit = np.where(priced, issue.benefits / issue.retained, 0)
    fixed = np.where(priced, issue.gross_premium(0), 0)

    def by_row(slope: Floats, intercept: Floats | None = None) -> Floats:
        values = slope.take(of_row)
        values *= amount
        if intercept is not None and intercept.any():
            values += intercept.take(of_row)
        return values

    figures = {
        "epv": by_row(issue.benefits),
        "net_premium": by_row(net),
        "gross_premium": by_row(per_unit, fixed),
        "net_policy_value": by_row(now.net_value(1, net)),
        "gross_policy_value": by_row(
            now.benefits - per_unit * now.retained, now.gross_value(0, fixed)
        ),
    }
    has_issue_figures = priced.take(of_row)
    if book.charged is not None:
        rows = np.flatnonzero(~np.isnan(book.charged))
        own, premium = Legs(*found.values[:, of_row[rows]]), book.charged[rows]
        figures["gross_premium"][rows] = premium
        figures["gross_policy_value"][rows] = own.gross_value(amount[rows], premium)
        figures["net_policy_value"][rows] -= premium * own.premiums * ~has_issue_figures[rows]
    if unreached:
        unsolved = ~has_issue_figures & (now.premiums > 0)[of_row]
        if book.charged is not None:
            unsolved &= np.isnan(book.charged)
        for row in np.flatnonzero(unsolved).tolist():
            if row not in errors:
                problem = PREMIUM_NEEDED.format(unreached[of_row[row]])
                errors[row] = InputError("contract.premium.amount", problem)
    for values in figures.values():
        if not np.isfinite(values @ book.count):
            extreme = np.flatnonzero(~np.isfinite(values * book.count))
            errors = dict.fromkeys(extreme.tolist(), _NOT_FINITE) | errors
    ok, bad = ~_marks(errors, book.size), list(errors)
    for values in figures.values():
        values[bad] = 0
    has_issue_figures &= ok
    warnings += found.warnings + [ISSUE_LEFT_OUT] * bool((ok & ~has_issue_figures).any())
    return BookValue(
        ok, has_issue_figures, **figures, errors=errors, warnings=warnings, risks=found
    )


def totals(book: Book, valued: BookValue) -> dict[str, Any]:
    count = np.where(valued.ok, book.count, 0) if valued.errors else book.count
    left_out = valued.ok & ~valued.has_issue_figures
    names = ["net_policy_value", "gross_policy_value"]
    if not left_out.any():
        names += ["epv", "net_premium"]
    if valued.gross_premium[left_out].all():
        names.append("gross_premium")
    return {
        **{name: float(getattr(valued, name) @ count) for name in names},
        "policy_count": float(count.sum()),
        "error_count": len(valued.errors),
        "partial": bool(valued.errors),
    }


@dataclass(frozen=True, eq=False)
class Holding:
    """Like policies in force, with [n, 1] sums over the rows that share each risk."""

    cover: Cover
    amount: Floats
    count: Floats
    premium: Floats


def holdings(book: Book, valued: BookValue, premium: Floats, basis: Basis) -> Iterator[Holding]:
    """The valued policies in batches, each row paying the given first year's premium."""
    found = valued.risks
    sums: list[Numbers] = [
        np.bincount(found.of_row, np.where(valued.ok, book.count * each, 0), found.size)[:, None]
        for each in (book.amount, 1.0, premium)
    ]
    held = np.flatnonzero(sums[1])
    for rows, cover in risks.covers(risks.select(found.terms, held), held.size, basis, {}):
        for batch in batches(cover, rows.size):
            yield Holding(cover.take(batch), *(each[held[rows[batch]]] for each in sums))


def cash_flows(book: Book, valued: BookValue, basis: Basis) -> dict[str, Any]:
    """Expected payments in each year from the valuation."""
    sums = {
        name: np.zeros(_LONGEST_PROJECTION)
        for name in ("premiums", "benefits", "expenses", "present_value")
    }

    def add(name: str, year: Numbers, expected: Numbers, discount: Numbers) -> None:
        outgo = expected * (-discount if name == "premiums" else discount)
        index = np.clip(year, 0, _LONGEST_PROJECTION - 1).astype(np.intp)
        index, expected, outgo = map(np.ravel, np.broadcast_arrays(index, expected, outgo))
        sums[name] += np.bincount(index, expected, _LONGEST_PROJECTION)
        sums["present_value"] += np.bincount(index, outgo, _LONGEST_PROJECTION)

    for holding in holdings(book, valued, valued.gross_premium, basis):
        cover, contract = holding.cover, holding.cover.contract
        initial = basis.expenses.initial * holding.count * (contract.duration <= TOLERANCE)
        add("expenses", whole_below(-contract.duration), initial, cover.discount(cover.now))
        for stream in (payments.premiums(cover), *payments.benefits(cover)):
            is_premium, ahead = stream.kind == "premium", stream.time - contract.duration
            advance = is_premium or contract.benefit_timing == "due"
            year = whole_below(ahead) if advance else whole_above(ahead) - 1
            scale = holding.premium if is_premium else holding.amount
            expected = scale * stream.share * stream.growth * stream.chance
            add("premiums" if is_premium else "benefits", year, expected, stream.discount)
            cost = holding.count * payments.fixed_expense(cover, stream) * stream.occurs
            if is_premium:
                cost = cost + expected * payments.expense_share(cover, stream)
            if cost.any():
                add("expenses", year, cost, stream.discount)
    years = np.flatnonzero(np.any(list(sums.values()), axis=0)).max(initial=-1) + 1
    return {
        "projection_year": np.arange(1, years + 1),
        **{name: values[:years] for name, values in sums.items()},
    }
