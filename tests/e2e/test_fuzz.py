"""No request gives an internal error, a hang or a number that is not finite.

The runs are short and seeded. FUZZ_SCALE=100 makes them a hundred times longer, and FUZZ_SEED
chooses others.
"""

import base64
import os
import random

import hypothesis
import orjson
import pytest
import schemathesis

from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.examples import example_request
from tests.support.mutation import damaged, mutated
from tests.support.processes import HTTP
from tests.support.tidy import LAYOUTS

SCALE = int(os.environ.get("FUZZ_SCALE", 1))
SEED = int(os.environ.get("FUZZ_SEED", 0))
HEADERS = {"content-type": "application/json", "connect-timeout-ms": "100000"}

every_call = pytest.mark.parametrize("call", CALLS.values(), ids=lambda call: call.method.name)


def check(server, call, body):
    text = orjson.dumps(body)
    response = HTTP.post(server.url + call.path, content=text, headers=HEADERS)
    assert response.status_code in (200, 400, 404, 429), (response.text, text[:3000])
    if response.is_success:
        # The JSON writer would print NaN and infinity as null, which no reply otherwise holds.
        assert not holds_null(response.json()), text[:3000]
    else:
        assert response.json()["message"]


def holds_null(value):
    if isinstance(value, dict):
        value = list(value.values())
    return any(map(holds_null, value)) if isinstance(value, list) else value is None


@pytest.fixture(scope="module")
def schema(server):
    return schemathesis.openapi.from_dict(HTTP.get(f"{server.url}/openapi.json").json())


@every_call
def test_requests_drawn_from_the_openapi_document(server, schema, call):
    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=3 * SCALE,
        phases=["generate"],
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(schema[call.path]["POST"].as_strategy())
    def run(case):
        check(server, call, case.body)

    run()


@every_call
def test_the_example_with_a_few_things_changed(server, call):
    """Drawn requests seldom get past validation; these reach the mathematics."""
    chance = random.Random(f"{SEED} {call.path}")
    for _ in range(10 * SCALE):
        request = example_request(call.method.name)
        check(server, call, mutated(request, call.method.input_type, chance))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sample_file_with_some_damage(server, layout):
    chance, content = random.Random(f"{SEED} {layout}"), LAYOUTS[layout].read_bytes()
    for _ in range(3 * SCALE):
        file = {"content": base64.b64encode(damaged(content, chance)).decode()}
        check(server, CALLS["/lifecalc.v1.TableBuilderService/ReadFile"], {"files": [file]})
