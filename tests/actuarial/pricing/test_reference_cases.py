"""Cases on the textbook tables, each found by direct summation and by another library."""

import pytest

from tests.support.reference import reference

CASE_COUNT = 151


def request_of(case):
    lives = [{"age": case[name]} for name in ("age", "age_2") if name in case]
    contract = {name: case.get(name) for name in ("product", "status", "amount", "timing")}
    contract |= {name: case.get(name) for name in ("term", "deferral", "guarantee", "reversion")}
    contract |= {
        "lives": lives,
        "frequency": case["frequency"] or None,
        "growth": {"kind": case["growth"], "rate": case.get("growth_rate")},
        "premium": {
            "term": case.get("premium_term"),
            "frequency": case.get("premium_frequency") or None,
            "continuous": case.get("premium_frequency") == 0,
        },
    }
    expenses = {
        "initial": case.get("initial_expense"),
        "initial_premium_share": case.get("initial_premium_pct"),
        "renewal": case.get("renewal_expense"),
        "renewal_premium_share": case.get("renewal_premium_pct"),
        "claim": case.get("claim_expense"),
    }
    basis = {"mortality": case["table"], "interest": case["interest"], "expenses": expenses}
    return contract, basis | {"fractional": case.get("fractional")}


@pytest.mark.parametrize("index", range(CASE_COUNT))
def test_reference_case(client, index):
    cases = reference("pricing/pricing_cases.csv")
    assert len(cases) == CASE_COUNT
    case = cases.iloc[index].dropna().to_dict()
    quantity = case["quantity"]
    if quantity.endswith("policy_value"):
        quote = client.quote(*request_of(case), measures="policy_values")
        result = getattr(quote, f"{quantity}s")[int(case["duration"])]
    else:
        measures = ["moments"] if quantity in ("second_moment", "variance") else None
        result = getattr(client.quote(*request_of(case), measures=measures), quantity)
    assert result == pytest.approx(case["expected"], rel=case["rel_tol"], abs=0)
