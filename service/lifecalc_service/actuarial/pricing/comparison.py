"""The longevity gap between two bases, in both of its meanings.

Source: Allauca Taipe (2021), section 4.3, which uses the price gap for endowments and the funding
gap for pensions.
"""

from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.legs import Legs
from lifecalc_service.actuarial.pricing.portfolio import Book, BookValue, value_book
from lifecalc_service.actuarial.pricing.valuation import ISSUE_LEFT_OUT


@dataclass(frozen=True, eq=False)
class Gaps:
    """`columns` hold 0 where a row failed; `errors` and `other_errors` say why, on each basis."""

    ok: Mask
    columns: dict[str, Floats]
    price_provision: float
    funding_provision: float
    errors: dict[int, InputError]
    other_errors: dict[int, InputError]
    warnings: list[Notice]


def _benefit_value(book: Book, valued: BookValue) -> Floats:
    return np.asarray(book.amount * Legs(*valued.risks.values).benefits[valued.risks.of_row])


def compare(book: Book, basis: Basis, other_book: Book, other_basis: Basis) -> Gaps:
    """The books hold the same policies, each as its basis dates them."""
    priced = value_book(book, basis)
    followed = value_book(replace(other_book, charged=priced.gross_premium), other_basis)
    ok = priced.ok & followed.ok
    benefits, other_benefits = _benefit_value(book, priced), _benefit_value(book, followed)
    columns = {
        "amount": book.amount,
        "gross_premium": priced.gross_premium,
        "benefit_value": benefits,
        "other_benefit_value": other_benefits,
        "price_gap": benefits - other_benefits,
        "funding_gap": priced.gross_policy_value - followed.gross_policy_value,
    }
    columns = {name: np.where(ok, values, 0) for name, values in columns.items()}
    count = np.where(ok, book.count, 0)
    return Gaps(
        ok,
        columns,
        -float(columns["price_gap"] @ count),
        -float(columns["funding_gap"] @ count),
        priced.errors,
        followed.errors,
        [notice for notice in priced.warnings + followed.warnings if notice != ISSUE_LEFT_OUT],
    )
