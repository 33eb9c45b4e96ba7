"""What is pinned of a release, in the form in which it is both recorded and checked."""

import inspect
import json
from pathlib import Path

import orjson

import lifecalc
from lifecalc._wire.encode import Encoder
from lifecalc._wire.to_json import to_json
from lifecalc_service import cli
from lifecalc_service.api.calls import CALLS
from lifecalc_service.server.embedded import EmbeddedTransport
from lifecalc_service.server.settings import Settings

RELEASES = Path(__file__).parent / "releases"
CALLS_BY_NAME = {call.method.name: call for call in CALLS.values()}

# Ids of computed values change with the last digit of any number, and wording may improve.
_NOT_PINNED = {"provenance", "tableId", "modelId", "warnings", "message", "summary", "source"}
_SAMPLE_SIZE = 8


def answer(call_name, request):
    """The reply as JSON, with each long column cut to its length and a sample."""
    method = CALLS_BY_NAME[call_name].method
    reply = EmbeddedTransport().call(method, Encoder().encode(request, method.input_type))
    return _sampled(json.loads(orjson.dumps(to_json(reply), option=orjson.OPT_SERIALIZE_NUMPY)))


def table_answers(table):
    contract = {"product": "endowment", "lives": [{"age": 70}], "term": 10}
    basis = {"mortality": {"inline": table}, "interest": {"rate": 0.04}, "year": 2011}
    return answer("Quote", {"contract": contract, "basis": basis})


def model_answers(model):
    request = {"model": {"inline": model}, "horizon": 25}
    return {
        "forecast": answer("Forecast", request)["populations"],
        "paths": answer("SimulatePaths", {**request, "horizon": 3, "path_count": 20})[
            "populations"
        ],
    }


def public_names():
    """A line for each SDK name, argument, command flag and setting, with its place or default."""
    lines = {
        f"LIFECALC_{name.upper()}={field.default!r}"
        for name, field in Settings.model_fields.items()
    }
    for name, value in vars(lifecalc).items():
        if name.startswith("_") or inspect.ismodule(value):
            continue
        lines.add(name)
        if inspect.isfunction(value):
            lines.update(_arguments(name, value))
        elif inspect.isclass(value):
            inherits = issubclass(value, lifecalc.Record) and value is not lifecalc.Record
            for member, function in inspect.getmembers(value, inspect.isroutine):
                own = member == "__init__" or not (member.startswith("_") or inherits)
                if (
                    own
                    and getattr(function, "__module__", None)
                    and function.__module__.startswith("lifecalc")
                ):
                    lines.update(_arguments(f"{name}.{member}", function))
    (commands,) = cli._parser("")._subparsers._group_actions
    for command, parser in commands.choices.items():
        lines.update(f"lifecalc {command} {flag}" for flag in parser._option_string_actions)
    return lines


def _arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}: "
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({position}{parameter.name}{default})"


def _sampled(value):
    if isinstance(value, dict):
        return {key: _sampled(item) for key, item in value.items() if key not in _NOT_PINNED}
    if not isinstance(value, list):
        return value
    if len(value) <= _SAMPLE_SIZE:
        return list(map(_sampled, value))
    places = (step * (len(value) - 1) // (_SAMPLE_SIZE - 1) for step in range(_SAMPLE_SIZE))
    return {"length": len(value), "sample": [_sampled(value[place]) for place in places]}
