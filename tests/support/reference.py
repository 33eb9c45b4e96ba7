"""Reference data that may not be redistributed, read from a folder beside the checkout."""

import os
from functools import cache
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


def shared_path(relative):
    path = SHARED / relative
    if not path.exists():
        reason = f"the reference data are not beside this checkout: ../shared/{relative}"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return path


def reference(relative):
    return _read(shared_path(f"reference/{relative}")).copy()


def national(country, sex="male", ages=(0, 110), years=(0, 9999)):
    """Deaths and exposures, as a frame that the SDK takes for MortalityData."""
    rows = reference(f"peers/data/{country}.csv")
    return rows[(rows.sex == sex) & rows.age.between(*ages) & rows.year.between(*years)]


_read = cache(pd.read_csv)
