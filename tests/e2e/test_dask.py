import io
import runpy
import subprocess
import sys

import pandas as pd
import pytest

from lifecalc import Contract
from tests.support.reference import ROOT

EXAMPLE = ROOT / "examples/dask_portfolio.py"


def test_dask_workers_value_what_single_quotes_add_up_to(server, client):
    command = [sys.executable, EXAMPLE, server.address, "--partitions", "3", "--size", "10"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    totals = pd.read_csv(io.StringIO(result.stdout), index_col="product")

    example = runpy.run_path(EXAMPLE)
    reserves = {"endowment": 0, "term": 0}
    for policy in pd.concat(example["load_partition"](n, 10) for n in range(3)).itertuples():
        contract = Contract(policy.product, policy.age, term=policy.term, amount=policy.amount)
        quote = client.quote(contract, example["BASIS"], measures="policy_values")
        reserves[policy.product] += quote.net_policy_values[policy.duration]
    assert totals.reserve.to_dict() == pytest.approx(reserves, abs=0.01)
    assert (totals.policies.sum(), totals.failed.sum()) == (30, 0)
