import asyncio
import datetime
import json

import numpy as np
import pandas as pd
import pytest

import lifecalc
from lifecalc import Basis, Contract, InvalidArgumentError, Life, MortalityTable

T = Basis(MortalityTable(60, [0.1, 0.2, 1]), 0.05)
ANNUITY = {60: 1 + 0.9 / 1.05 + 0.72 / 1.05**2, 61: 1 + 0.8 / 1.05, 62: 1}


def annuities(count):
    ages = np.resize([60, 61, 17, 62], count)
    columns = {"policy_id": np.arange(count) + 500, "product": "annuity", "age": ages}
    return pd.DataFrame({**columns, "amount": np.arange(count) + 1.0}, index=np.arange(count)[::-1])


def check(book, result):
    expected = book.age.map(ANNUITY) * book.amount
    pd.testing.assert_series_equal(result.epv, expected, check_names=False)
    assert list(result.policy_id) == list(book.policy_id)
    assert list(result.ok) == list(result.error.isna()) == list(book.age != 17)
    assert result.attrs["totals"]["epv"] == pytest.approx(expected.sum())
    assert result.attrs["totals"]["error_count"] == (book.age == 17).sum()


def test_chunks_keep_their_order_and_a_failed_row_is_missing(remote):
    book = annuities(103)
    result = remote.value_frame(book, T, chunk_size=10, include_cash_flows=True)
    check(book, result)
    sound = book[book.age != 17]
    assert result.attrs["cash_flows"]["benefits"][0] == pytest.approx(sound.amount.sum())
    assert json.loads(json.dumps(result.attrs)) == result.attrs


def test_the_asyncio_client_does_the_same():
    book = annuities(25)
    check(book, asyncio.run(lifecalc.AsyncClient().value_frame(book, T, chunk_size=4)))


def test_a_spreadsheet_with_blanks_dates_and_bad_cells(client):
    book = pd.DataFrame(
        {
            "Product": ["Whole life", "annuity", "anuity", "term", "term", "annuity"],
            "birth_date": pd.to_datetime(["1960-03-01", None, None, None, None, None]),
            "age": [None, 65, 65, 40, 40, None],
            "issue_date": [datetime.date(2020, 3, 1)] * 6,
            "term": [None, None, None, "ten", "10", None],
            "amount": pd.array([1, 1, 1, 1, None, 1], "Int64"),
        }
    )
    result = client.value_frame(book, Basis("sult", 0.05))
    # Dickson, Hardy and Waters, Table D.3.
    assert list(result.epv[:2]) == pytest.approx([0.29028, 13.5498], abs=5e-5)
    assert [text.split(":")[0] for text in result.error[2:]] == ["product", "term", "amount", "age"]
    assert 'did you mean "annuity"' in result.error[2]
    assert result.attrs["totals"]["policy_count"] == 2


def test_a_blank_survivor_is_never_priced_as_nothing(client):
    book = pd.DataFrame(
        {
            "product": "annuity",
            "age": 60,
            "status": [None, "joint_and_survivor", "joint_and_survivor", "joint"],
            "second_age": [None, 61, 61, None],
            "reversion": [None, 1, None, None],
        }
    )
    result = client.value_frame(book, T)
    assert list(result.epv[:2]) == pytest.approx([2.510204, 2.586395])
    assert [text.split(":")[0] for text in result.error[2:]] == ["reversion", "status"]


def test_an_unknown_column_is_refused_and_an_empty_frame_is_not(client):
    with pytest.raises(InvalidArgumentError, match='did you mean "deferral"'):
        client.value_frame(annuities(2).assign(defferal=1), T)
    with pytest.raises(InvalidArgumentError, match="must be a DataFrame"):
        client.value_frame({"product": ["annuity"], "age": [60]}, T)
    assert client.value_frame(annuities(0), T).empty


def test_progress_is_shown_only_on_a_terminal_or_on_request(client, capsys):
    client.value_frame(annuities(4), T)
    assert capsys.readouterr().err == ""
    client.value_frame(annuities(4), T, chunk_size=2, progress=True)
    assert capsys.readouterr().err.endswith("\r4 of 4 policies, 1 failed\n")


def test_replies_as_frames(client):
    assert list(client.value_portfolio({"product": [5, 5], "age": [17, 62]}, T).to_frame().epv) == (
        pytest.approx([np.nan, 1], nan_ok=True)
    )
    life = Life(birth_date=datetime.date(1960, 1, 1))
    contract = Contract("annuity", life, issue_date=datetime.date(2020, 1, 1))
    assert list(client.quote(contract, T).to_frame()) == ["epv", "net_premium", "gross_premium"]
    values = client.quote(contract, T, measures="policy_values").to_frame()
    assert list(values.net_policy_value) == pytest.approx([0, ANNUITY[61], 1])
