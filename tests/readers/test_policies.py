import pytest

from lifecalc import Policies
from lifecalc_service.readers.policy_columns import COLUMNS
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS, read

BASIS = {"mortality": "sult", "interest": 0.05}


def test_bad_rows_are_named_and_the_others_are_valued(client):
    book = client.read_file({"content": LAYOUTS["policies_es"], "unisex": True})
    assert [(error.row, error.policy_id, error.message) for error in book.policy_errors] == [
        (2, "000419", 'line 4: birth_date "31/02/1980" is not a date'),
        (3, "000420", "line 5: sum_assured is blank"),
    ]
    assert book.policies.product == ["term", "whole_life", None, None, "term"]
    valued = client.value_portfolio(book, BASIS)
    assert (valued.ok.tolist(), valued.totals.partial) == ([True, True, False, False, True], True)


def test_model_points_keep_their_counts_terms_and_sexes(client):
    book = client.read_file(LAYOUTS["model_points"])
    policies = book.policies
    assert policies.policy_count.tolist() == [12, 40, 0, 7]
    assert policies.premium_term.tolist() == [15, 10, 10, 5]
    assert policies.premium_frequency.tolist() == [12, 1, 2, 12]
    assert policies.risk_class == ["male", "female", "female", "male"]
    assert codes(book) == ["product_assumed"]


def test_a_list_in_the_names_of_the_api_prices_as_the_textbook_does(client):
    book = read(client, "policy_id,product,age,term,amount\n1,annuity,65,,1\n2,Vida entera,40,,1\n")
    assert client.value_portfolio(book, BASIS).epv == pytest.approx([13.5498, 0.12106], abs=5e-5)


def test_every_column_fills_a_field_of_the_api():
    fields = {column.field for column in COLUMNS.values()} - {""}
    assert fields <= set(Policies._descriptor.fields_by_name)


@pytest.mark.parametrize(
    "spelling",
    ["2020-10-15", "15/10/2020", "10/15/2020", "15.10.20", "2020/10/15", "15 Oct 2020", "44119",
     "October 15, 2020", "15 de octubre de 2020", "2020-10-15T00:00:00", "20201015"],
)  # fmt: skip
def test_date(client, spelling):
    book = read(client, f"age;issue date;sum assured\n40;{spelling};100\n")
    assert book.policies.issue_date == ["2020-10-15"]


@pytest.mark.parametrize("spelling", ["$1,250,000.00", "1.250.000,00 €", "1 250 000", "1.25E+06"])
def test_amount(client, spelling):
    assert read(client, f"age;sum assured\n40;{spelling}\n").policies.amount.tolist() == [1_250_000]


def test_a_wrong_total_and_an_unread_column_are_reported(client):
    text = "Póliza,Edad,Suma asegurada,Agente\n1,40,100,Ana\n2,50,200,Luis\nTotal,,350,\n"
    assert {"total_differs", "columns_left_out"} <= set(codes(read(client, text)))
