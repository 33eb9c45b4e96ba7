"""Each release's requests, saved values and names still work, and give that release's answers.

These are the only tests whose oracle is lifecalc's own earlier output.
"""

import json

import numpy as np
import pytest

import lifecalc
from lifecalc_service.actuarial.forecasting.registry import KINDS
from tests.compatibility import answers


def pinned(pattern):
    paths = sorted(answers.RELEASES.glob(f"*/{pattern}"))
    return pytest.mark.parametrize(
        "path", paths, ids=lambda path: str(path.relative_to(answers.RELEASES))
    )


def load(path):
    return json.loads(path.read_bytes())


def assert_holds(now, then, place="reply"):
    """All that was answered then is answered now; a reply may have gained fields."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place}.{key} is gone"
            assert_holds(now[key], value, f"{place}.{key}")
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{place}[{index}]")
    else:
        # Optimisers stop at slightly different points on different processors.
        assert now == (
            pytest.approx(then, rel=1e-5, abs=1e-9) if isinstance(then, float) else then
        ), place


@pinned("calls/*.json")
def test_a_request_gets_the_same_reply(path):
    recorded = load(path)
    assert_holds(answers.answer(path.stem, recorded["request"]), recorded["reply"])


@pinned("tables/*.json")
def test_a_saved_table_opens_whole_and_prices_the_same(client, path):
    recorded = load(path.parents[1] / "tables.json")[path.stem]
    opened = client.get_table(client.read_file(path))
    assert opened.table_id == recorded["id"]
    assert_holds(answers.table_answers(load(path)), recorded["quote"])
    for ending in (".csv", ".xlsx"):
        sheet = client.get_table(client.read_file(path.with_suffix(ending))).table
        for name in ("first_age", "first_year", "age_count", "open_ended"):
            assert getattr(sheet, name) == getattr(opened.table, name)
        for name in ("qx", "open_mx"):
            np.testing.assert_allclose(
                getattr(sheet, name), getattr(opened.table, name), rtol=1e-14
            )
        if opened.table.select:
            np.testing.assert_allclose(sheet.select.qx, opened.table.select.qx, rtol=1e-14)


@pinned("models/*.json")
def test_a_saved_model_opens_whole_and_forecasts_the_same(client, path):
    recorded = load(path.parents[1] / "models.json")[path.stem]
    assert client.read_file(path).model_id == recorded.pop("id")
    assert_holds(answers.model_answers(load(path)), recorded)


@pinned("names.txt")
def test_no_sdk_name_flag_or_setting_is_gone(path):
    assert set(path.read_text().splitlines()) - answers.public_names() == set()


@pytest.mark.parametrize("saved", ["tables/sssm.json", "models/lee_carter.json"])
def test_a_newer_format_is_refused_clearly(client, tmp_path, saved):
    newer = {**load(answers.RELEASES / "0.1.0" / saved), "formatVersion": 2, "laterField": 1}
    (path := tmp_path / "newer.json").write_text(json.dumps(newer))
    with pytest.raises(lifecalc.InvalidArgumentError, match="needs a newer lifecalc"):
        client.read_file(path)
    request = (
        {"table": {"inline": newer}}
        if "tables" in saved
        else {"model": {"inline": newer}, "horizon": 1}
    )
    with pytest.raises(lifecalc.InvalidArgumentError, match="needs a newer lifecalc"):
        getattr(client, "get_table" if "tables" in saved else "forecast")(**request)


def test_a_recorded_version_has_every_call_and_kind():
    folder = answers.RELEASES / lifecalc.__version__
    if not folder.exists():
        pytest.skip("this version is not recorded yet")
    assert {path.stem for path in folder.glob("calls/*")} == set(answers.CALLS_BY_NAME)
    assert {path.stem for path in folder.glob("models/*")} == set(KINDS)
