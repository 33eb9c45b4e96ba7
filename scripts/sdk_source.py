"""Writes the SDK's typed classes and methods from the protos."""

import itertools
import re
import textwrap
from pathlib import Path
from typing import Any

from scripts.protos import Api, fields_of, snake_case

_HEADER = '''"""{summary}

Generated from the protos by `make generate`; do not edit.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifecalc._record import Frame, Record
'''
_SCALARS = {"double": "float", "int": "int", "bool": "bool", "string": "str", "bytes": "bytes"}
_ARRAYS = {"double": "np.float64", "int": "np.int64", "bool": "np.bool_"}


def types_module(api: Api) -> str:
    requests = {method.input_type for method in api.methods}
    results = _reachable([method.output_type for method in api.methods])
    messages = [message for message in api.messages if message not in requests]
    modules = ", ".join(sorted({_module(message) for message in messages}))
    lines = [
        _HEADER.format(summary="The API's messages as classes, and its enums as literal names."),
        f"from lifecalc.v1 import {modules}",
        f"__all__ = {sorted(item.name for item in [*messages, *api.enums])}",
    ]
    for enum in api.enums:
        prefix = enum.values[0].name.removesuffix("UNSPECIFIED")
        names = [value.name.removeprefix(prefix).lower() for value in enum.values[1:]]
        lines.append(f"{enum.name} = Literal{names}")
    for message in messages:
        lines.append(f"class {message.name}(Record):")
        lines.append(_docstring(api, message, message, "Attributes", indent=4))
        lines.append(f"    _descriptor = {_module(message)}.{message.name}.DESCRIPTOR")
        for name, field in fields_of(message).items():
            given = f"{_input_type(message, field)} | None"
            lines.append(
                f"    {name}: {_result_type(api, message, field) if message in results else given}"
            )
        lines.append(f"    def __init__({_parameters(api, message)}) -> None:")
        lines.append("        self._assign(locals())")
    return "\n".join(lines)


def calls_module(api: Api) -> str:
    types = ", ".join(item.name for item in [*api.messages, *api.enums])
    services = ", ".join(sorted({_module(method.containing_service) for method in api.methods}))
    lines = [
        _HEADER.format(summary="A typed method for each call of the API."),
        "from abc import ABC, abstractmethod",
        f"from lifecalc.types import {types}",
        f"from lifecalc.v1 import {services}",
        "SERVICES = [service for module in ("
        + services
        + ") for service in module.DESCRIPTOR.services_by_name.values()]",
        *_calls_class(api, "Calls", "def", ""),
        *_calls_class(api, "AsyncCalls", "async def", "await "),
    ]
    return "\n".join(lines)


def _calls_class(api: Api, class_name: str, define: str, wait: str) -> list[str]:
    lines = [
        f"class {class_name}(ABC):",
        "    @abstractmethod",
        f"    {define} _call(self, name: str, arguments: Mapping[str, Any]) -> Any: ...",
    ]
    for method in api.methods:
        reply, name = method.output_type.name, f"{method.containing_service.name}.{method.name}"
        parameters = _parameters(api, method.input_type)
        lines.append(f"    {define} {snake_case(method.name)}({parameters}) -> {reply}:")
        lines.append(_docstring(api, method, method.input_type, "Args", indent=8))
        lines.append(f"        reply: {reply} = {wait}self._call({name!r}, locals())")
        lines.append("        return reply")
    return lines


def _module(element: Any) -> str:
    return f"{Path(element.file.name).stem}_pb2"


def _reachable(messages: list[Any]) -> set[Any]:
    found: set[Any] = set()
    while messages:
        found.add(message := messages.pop())
        messages += {field.message_type for field in message.fields} - found - {None}
    return found


def _parameters(api: Api, message: Any) -> str:
    """Leading fields that are "Required." or "Required unless ..." are positional."""
    comments = [api.comments[field.full_name] for field in message.fields]
    positional = len(list(itertools.takewhile(lambda text: text.startswith("Required"), comments)))
    needed = [api.is_required(field) for field in message.fields]
    # No argument without a default may follow a positional one that has one.
    needed[:positional] = itertools.accumulate(needed[:positional], min)
    parameters = [
        f"{field.name}: {_input_type(message, fields_of(message)[field.name])}"
        + ("" if required else " | None = None")
        for field, required in zip(message.fields, needed, strict=True)
    ]
    star = ["*"] if parameters[positional:] else []
    return ", ".join(["self", *parameters[:positional], *star, *parameters[positional:]])


def _item_type(message: Any, field: Any) -> str:
    if field.kind == "enum":
        return str(message.fields_by_name[field.name].enum_type.name)
    return str(field.message.name) if field.kind == "message" else _SCALARS[field.kind]


def _input_type(message: Any, field: Any) -> str:
    if field.kind == "map":
        return f"Mapping[str, {_input_type(field.message, field.map_value)}]"
    if field.repeated and field.kind in _ARRAYS:
        return "ArrayLike"
    choices = [_item_type(message, field)]
    if field.kind == "bytes":
        choices += ["str", "PathLike[str]"]
    if field.kind == "message":
        inner = fields_of(field.message)
        choices.append("Mapping[str, Any]")
        first = next(iter(inner.values()), None)
        if any(other.is_column for other in inner.values()):
            choices += ["Frame", "Record"]
        if first and first.kind not in ("message", "map") and field.message.name != "MortalityData":
            choices.append(_input_type(field.message, first))
        if "inline" in inner:
            choices.append("Record")
    item = " | ".join(choices)
    return f"{item} | Sequence[{item}]" if field.repeated else item


def _result_type(api: Api, message: Any, field: Any) -> str:
    if field.kind == "map":
        return f"dict[str, {_item_type(field.message, field.map_value)}]"
    item = _item_type(message, field)
    if field.repeated:
        return f"NDArray[{_ARRAYS[field.kind]}]" if field.kind in _ARRAYS else f"list[{item}]"
    comment = api.comments[f"{message.full_name}.{field.name}"]
    if field.kind in ("message", "enum"):
        # These always have a way to be unset, so only the comment tells whether they can be.
        optional = bool(
            field.oneof or re.search(r"(?i)\b(absent|default|if|unspecified)\b", comment)
        )
    else:
        optional = field.has_presence and not comment.startswith("Required.")
    return f"{item} | None" if optional else item


def _docstring(api: Api, element: Any, message: Any, heading: str, indent: int) -> str:
    width = 97 - indent
    lines = textwrap.wrap(api.comments[element.full_name], width)
    if message.fields:
        lines += ["", f"{heading}:"]
    for field in message.fields:
        text = f"{field.name}: {api.comments[field.full_name].removeprefix('Required. ')}"
        lines += textwrap.wrap(text, width, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return textwrap.indent('"""' + "\n".join(lines) + '\n"""', " " * indent)
