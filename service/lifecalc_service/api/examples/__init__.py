"""A small working request for each call, as JSON."""

import json
from importlib.resources import files
from typing import Any


def example_request(call_name: str) -> dict[str, Any]:
    request: dict[str, Any] = json.loads((files(__package__) / f"{call_name}.json").read_bytes())
    return request
