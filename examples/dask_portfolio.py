"""Values a partitioned portfolio on a Dask cluster, whose workers call a lifecalc server.

    python examples/dask_portfolio.py 127.0.0.1:50051

Needs the package `distributed`. The policies are invented; yours would come from files.
"""

import argparse

import dask
import numpy as np
import pandas as pd
from dask.distributed import Client as DaskClient

import lifecalc

BASIS = lifecalc.Basis("sult", 0.05)


def load_partition(number: int, size: int) -> pd.DataFrame:
    """Stands for `pd.read_parquet(f"policies/part-{number}.parquet")`."""
    chance = np.random.default_rng(number)
    return pd.DataFrame(
        {
            "product": chance.choice(["term", "endowment"], size),
            "age": chance.integers(25, 60, size),
            "term": 20,
            "duration": chance.integers(0, 20, size),
            "amount": chance.integers(10, 500, size) * 1000,
        }
    )


def value_partition(client: lifecalc.Client, policies: pd.DataFrame) -> pd.DataFrame:
    """Runs in a Dask worker, on a copy of the client. Only the sums travel back."""
    values = client.value_frame(policies, BASIS, progress=False)
    return values.groupby(policies["product"]).agg(
        policies=("ok", "size"), failed=("error", "count"), reserve=("net_policy_value", "sum")
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Values an invented portfolio on Dask.")
    parser.add_argument("address", help="host:port of the pricing service")
    parser.add_argument("--partitions", type=int, default=8)
    parser.add_argument("--size", type=int, default=100_000, help="policies in a partition")
    options = parser.parse_args()

    client = lifecalc.Client(options.address)
    partitions = [dask.delayed(load_partition)(n, options.size) for n in range(options.partitions)]
    sums = [dask.delayed(value_partition)(client, partition) for partition in partitions]
    with DaskClient(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        totals = pd.concat(dask.compute(*sums)).groupby("product").sum()
    print(totals.to_csv(float_format="%.2f"), end="")


if __name__ == "__main__":
    main()
