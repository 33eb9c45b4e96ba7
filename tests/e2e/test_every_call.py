"""Each call's example gives the same reply as JSON and in the embedded client."""

import pytest
from google.protobuf import json_format

from lifecalc._record import to_record
from lifecalc._wire.encode import Encoder
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.examples import example_request
from lifecalc_service.server.embedded import EmbeddedTransport


@pytest.mark.parametrize("call", CALLS.values(), ids=lambda call: call.method.name)
def test_example(server, call):
    request = example_request(call.method.name)
    response = server.post(call.path.removeprefix("/lifecalc.v1."), request)
    assert response.status_code == 200, response.text
    reply = to_record(json_format.Parse(response.text, call.reply_class()))
    embedded = EmbeddedTransport().call(
        call.method, Encoder().encode(request, call.method.input_type)
    )
    assert reply == to_record(embedded)
    assert reply.provenance.engine_version
    assert len(reply.to_frame()) > 0
