"""A product on a basis, validated once and then quoted for any age and amount.

A pricing system sends the same few products all day. Validating one and encoding its conventions
takes several times as long as valuing it.
"""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from google.protobuf.message import Message

from lifecalc.v1 import contract_pb2, quote_pb2
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.dates import AgeRule, age_at
from lifecalc_service.api.context import Context
from lifecalc_service.api.pricing.bases import Assumptions, BasisSchema
from lifecalc_service.api.pricing.contracts import ContractSchema, parse_date
from lifecalc_service.api.pricing.conventions import conventions
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import validate

_ANY_DATE = "2000-01-01"
_MOST_CARDS = 1024
_LARGEST_TERMS_BYTES = 512


class RateCard(NamedTuple):
    """All of a quote that depends on neither the first life's age nor the amount."""

    contract: Contract
    charged: float | None
    issued: np.datetime64 | None
    age_rule: AgeRule | None
    conventions: Message

    def age_of(self, life: Any) -> float:
        """Of a life message; NaN if its birth date cannot be read."""
        if not life.birth_date:
            return float(life.age)
        try:
            return float(age_at(parse_date(life.birth_date), self.issued, self.age_rule))
        except ValueError:
            return math.nan


class ReusedBasisSchema(BasisSchema):
    """The cards go when their basis does, so that few tables are kept alive."""

    @cached_property
    def assumptions(self) -> Assumptions:
        return self.to_domain()

    @cached_property
    def _cards(self) -> dict[bytes, RateCard]:
        return {}

    def card(self, contract: Any, context: Context) -> RateCard | None:
        """Of a contract message; None if it is faulty."""
        terms = contract_pb2.Contract()
        terms.CopyFrom(contract)
        terms.amount = 0
        for life in terms.lives[:1]:
            if life.HasField("age"):
                life.age = 0
            if life.birth_date:
                life.birth_date = _ANY_DATE
        key, cards = terms.SerializeToString(), self._cards
        if (card := cards.get(key)) is None and len(key) <= _LARGEST_TERMS_BYTES:
            try:
                card = self._new_card(validate(ContractSchema, terms, context))
            except InputError:
                return None
            if len(cards) >= _MOST_CARDS:
                cards.clear()
            cards[key] = card
        return card

    def _new_card(self, terms: ContractSchema) -> RateCard:
        contract = terms.to_domain(self.year, self.valuation_date)
        echo = conventions(contract, self.assumptions)
        message = to_message(echo, quote_pb2.QuoteConventions.DESCRIPTOR)
        issued, age_rule = terms.issued(self.valuation_date), terms.lives[0].age_rule
        return RateCard(contract, terms.premium.amount, issued, age_rule, message)
