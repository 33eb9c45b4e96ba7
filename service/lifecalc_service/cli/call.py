"""Make any call of the API with a JSON request."""

import argparse
import json
from typing import Any

from lifecalc import InvalidArgumentError
from lifecalc._calls import SERVICES
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import FieldError, fields_of, snake_case
from lifecalc._wire.scalars import suggestion
from lifecalc_service.api.examples import example_request
from lifecalc_service.cli import arguments, connection, inputs, output

EXAMPLES = """
lifecalc call
lifecalc call QuotePension --example > request.json
lifecalc call QuotePension request.json -o pension.xlsx
lifecalc call GetTable '{"table": {"name": "sult"}}' --format csv
"""

_METHODS = {snake_case(method.name): method for service in SERVICES for method in service.methods}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("call", nargs="?", metavar="CALL", help="such as Quote; without it the calls are listed")
    add("request", nargs="?", default="{}", metavar="REQUEST", help="JSON, a file of it, or -")
    add("--example", action="store_true", help="print a request that works instead")
    arguments.add_set(parser, "the request", "basis.interest.rate=0.04")
    output.add_arguments(parser, piped="json", shown="json")
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    names = {name: method.name for name, method in _METHODS.items()}
    if options.call is None:
        print(*names.values(), sep="\n")
        return
    name = arguments.word(snake_case(options.call.replace("/", ".").rpartition(".")[2]))
    if name not in names:
        raise InvalidArgumentError(f"{options.call} is not a call; {suggestion(name, names)}")
    if options.example:
        print(json.dumps(example_request(names[name]), indent=2))
        return
    descriptor = _METHODS[name].input_type
    fields = fields_of(descriptor)
    request = arguments.with_settings(_request(options.request), options.set, fields)
    try:
        # By the rules of the JSON API, which has none of the SDK's shorthands.
        message = Encoder().encode(request, descriptor)
    except FieldError as error:
        raise InvalidArgumentError(str(error)) from None
    with connection.connect(options) as client, output.progress(names[name]):
        reply = getattr(client, name)(**{field: _given(message, field) for field in fields})
    output.warn(reply.warnings)
    output.emit(reply, options)


def _given(message: Any, name: str) -> Any:
    """A field as the SDK takes it; None if it is unset."""
    field, value = fields_of(message.DESCRIPTOR)[name], getattr(message, name)
    if field.has_presence and not message.HasField(name):
        return None
    return dict(value) if field.kind == "map" else list(value) if field.repeated else value


def _request(text: str) -> dict[str, Any]:
    content = text if text.lstrip().startswith(("{", "[")) else inputs.input_file(text)["content"]
    try:
        request = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InvalidArgumentError(f"the request is not JSON: {error}") from None
    if not isinstance(request, dict):
        raise InvalidArgumentError("the request must be a JSON object")
    return request
