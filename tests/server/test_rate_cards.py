"""A product that is quoted again is not validated again, which must never show in an answer."""

import asyncio
import math
import random
from collections import Counter

import pytest

from lifecalc import LifecalcError
from lifecalc._wire.encode import Encoder
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.pricing import quote, rate_cards
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.codecs import PROTOBUF
from lifecalc_service.server.dispatch import Dispatcher
from tests.support.load import BASIS, CONTRACT, PENSION, PENSION_EPV, QUOTE

CALL = CALLS[f"/lifecalc.v1.{QUOTE}"]
BASES = [
    {},
    {"interest": {"curve": {"spot_rate": [0.02, 0.03]}}, "expenses": {"initial": 9, "claim": 2}},
    {"mortality": {"name": "mexico_2010_female"}},
    {"mortality": {"name": "mexico_2010_female"}, "closure": {"method": "kannisto"}},
    {"valuation_date": "2026-06-30", "risk_class_adjustments": {"smoker": {"multiplier": 2}}},
    {"year": 2026, "improvement": {"rate": [0.01], "base_year": 2020}, "lapse_rates": [0.1]},
]
PRODUCTS = [
    {"product": "annuity"},
    {"product": "annuity", "frequency": 12, "deferral": 5, "issue_date": "2026-01-31"},
    {"product": "whole_life", "premium": {"amount": 70, "term": 10}},
    {"product": "endowment", "term": 20, "issue_date": "2019-03-01"},
    {"product": "term", "term": 10, "issue_date": "2026-06-30"},
    {"product": "term", "term": 10, "status": "joint"},
    {"product": "term"},
    {"product": "term", "term": -1},
]
SOUND_LIVES = [{"age": age} for age in (20, 40, 40.25, 65, 90)] + [
    {"age": 50, "risk_class": "smoker"},
    {"birth_date": "1980-02-29"},
    {"birth_date": "1971-11-05", "age_rule": "last_birthday"},
    {"birth_date": "1971-11-05", "age_rule": "nearest_birthday"},
]
ODD_LIVES = [{"age": age} for age in (0, -1, 90.5, 151, math.nan, math.inf)] + [
    {},
    {"age": 40, "birth_date": "1980-01-01"},
    {"age": 40, "age_rule": "exact"},
    *({"birth_date": text} for text in ("1980-02-30", "2030-01-01", "1930-01-01", "1700-01-01")),
]
ODD_AMOUNTS = [0, -1, 1e308, math.inf, math.nan]


def message(request):
    return Encoder().encode(request, CALL.method.input_type)


def answer(dispatcher, request):
    """The reply, or the error's text."""
    try:
        body = asyncio.run(dispatcher.dispatch(CALL, request.SerializeToString(), PROTOBUF))
    except LifecalcError as error:
        return f"{error.code}: {error}"
    return CALL.reply_class.FromString(body)


def any_request(draw):
    contract = dict(draw.choice(PRODUCTS))
    count = draw.choice([1 + ("status" in contract)] * 20 + [0, 2, 3])
    contract["lives"] = [draw.choice(SOUND_LIVES * 6 + ODD_LIVES) for _ in range(count)]
    contract["amount"] = draw.choice([None, 1e6 * draw.random()] * 15 + ODD_AMOUNTS)
    extra = draw.choice([{}] * 20 + [{"measures": ["moments"]}, {"shocks": [{"multiplier": 2}]}])
    request = message({"contract": contract, "basis": BASIS | draw.choice(BASES)} | extra)
    if draw.random() < 0.05:
        newer = draw.choice([request, request.contract, *request.contract.lives])
        newer.MergeFromString(b"\xf8\x06\x01")
    return request


@pytest.fixture
def shortcuts(monkeypatch):
    """How many quotes were, and were not, answered from a card."""
    counts = Counter()

    def counted(*arguments):
        reply = quote.shortcut(*arguments)
        counts[reply is not None] += 1
        return reply

    monkeypatch.setitem(vars(CALL), "shortcut", counted)
    return counts


def test_a_card_gives_the_reply_or_the_error_of_a_full_validation(shortcuts, monkeypatch):
    draw = random.Random(0)
    requests = [any_request(draw) for _ in range(2500)]
    dispatcher = Dispatcher(Catalog(), MemoryCache(), limits=Limits(max_age=90))
    found = [answer(dispatcher, request) for request in requests]
    assert min(shortcuts[True], shortcuts[False]) > 500
    monkeypatch.setitem(vars(CALL), "shortcut", None)
    assert found == [answer(dispatcher, request) for request in requests]


def test_a_card_serves_other_ages_and_amounts(shortcuts):
    dispatcher = Dispatcher(Catalog(), MemoryCache())
    for age in (40, 50):
        answer(dispatcher, message(PENSION | {"contract": CONTRACT | {"lives": [{"age": age}]}}))
    shortcuts.clear()
    reply = answer(dispatcher, message(PENSION | {"contract": CONTRACT | {"amount": 1000}}))
    assert reply.epv == pytest.approx(1000 * PENSION_EPV, abs=0.05)
    assert (list(reply.conventions.ages), shortcuts) == ([65], {True: 1})


def test_more_products_than_there_are_cards(shortcuts, monkeypatch):
    monkeypatch.setattr(rate_cards, "_MOST_CARDS", 2)
    dispatcher = Dispatcher(Catalog(), MemoryCache())
    for term in [1, 2, 3] * 3:
        certain = CONTRACT | {"term": term, "guarantee": term}
        reply = answer(dispatcher, message(PENSION | {"contract": certain}))
        assert reply.epv == pytest.approx(sum(1.05**-year for year in range(term)))
    assert shortcuts[True] >= 8
