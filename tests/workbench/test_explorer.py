"""The API explorer, in a browser."""

import json

import httpx
import pytest
from google.protobuf import json_format
from playwright.sync_api import expect

from lifecalc._record import to_record
from lifecalc_service.api.calls import CALLS
from tests.workbench.shown_code import run_curl, run_python


def test_every_example_gives_one_reply_on_the_page_with_curl_and_in_python(page, server, tmp_path):
    for call in CALLS.values():
        page.goto(f"{server.url}/docs#{call.method.name}")
        expect(page.get_by_role("heading", level=1)).to_have_text(call.method.name)
        page.get_by_label("Request").press("Control+Enter")
        reply = json.loads(page.locator(".reply").text_content())
        assert json.loads(run_curl(page, tmp_path)) == reply
        in_python = run_python(page, tmp_path)["reply"]
        assert in_python == to_record(json_format.ParseDict(reply, call.reply_class()))


def test_an_edited_request_and_its_fields(page, server, tmp_path):
    page.goto(f"{server.url}/docs")
    page.get_by_role("navigation").get_by_role("link", name="Quote", exact=True).click()
    page.get_by_text("Fields of Contract").click()
    page.get_by_text("Values of Product").click()
    expect(page.get_by_text('"pure_endowment"')).to_be_visible()

    name = "<img src=x> it's $HOME `id` \\(1)"
    table = {"name": name, "firstAge": 60, "qx": [0.1, 0.2, 1], "open_ended": False}
    request = {
        "contract": {"product": "whole_life", "lives": [{"age": 60}], "term": None},
        "basis": {"mortality": {"inline": table}, "interest": {"rate": 0.05}},
    }
    page.get_by_label("Request").fill(json.dumps(request))
    printed = json.loads(run_curl(page, tmp_path))
    assert printed["epv"] == pytest.approx(0.1 / 1.05 + 0.18 / 1.05**2 + 0.72 / 1.05**3)
    assert (
        run_python(page, tmp_path)["reply"].provenance.table_ids
        == printed["provenance"]["tableIds"]
    )

    page.get_by_label("Request").fill(json.dumps({"<b>x</b>": 1}))
    page.get_by_role("button", name="Send").click()
    expect(page.get_by_role("alert")).to_contain_text("<b>x</b>: is not a field")


def test_pages_allow_nothing_from_elsewhere_and_serve_only_their_own_files(server):
    with httpx.Client(base_url=server.url, trust_env=False) as http:
        for path in ("/", "/docs"):
            policy = http.get(path).headers["content-security-policy"]
            assert policy.startswith("default-src 'none'; script-src 'self';")
        assert (
            http.get("/static/shared/dom.js").headers["content-type"].startswith("text/javascript")
        )
        assert http.get("/static/%2e%2e/__init__.py").status_code == 404
