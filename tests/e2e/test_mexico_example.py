import runpy

import numpy as np
import pytest

from tests.support.reference import ROOT


def test_the_example_goes_from_counts_to_an_annuity(capsys):
    names = runpy.run_path(ROOT / "examples" / "mexico_2010_annuity.py")
    qx, price = names["closed"].table.qx, names["quote"].epv
    assert (len(qx), qx[-1], (np.diff(qx[30:]) > 0).all()) == (121, 1, True)
    assert price == pytest.approx(96_000 * np.cumprod((1 - qx[65:]) / 1.035).sum())
    # Aparicio González's capital on the crude table, corrected; graduation moves it little.
    assert price == pytest.approx(1_185_565.43, rel=0.015)
    assert f"{price:,.2f}" in capsys.readouterr().out
