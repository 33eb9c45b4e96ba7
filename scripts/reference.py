"""Writes the API reference: a page for each service, and one for what they share."""

import re
from collections.abc import Iterator
from typing import Any

from scripts.protos import Api, fields_of, snake_case

_SHARED = "common"
_NOTE = (
    "Generated from `proto/` by `make generate`. [Calling the API](../api.md) has the conventions."
)


def pages(api: Api) -> dict[str, str]:
    """Markdown by file name."""
    services = {method.containing_service: None for method in api.methods}
    used = {
        service: dict.fromkeys(_types(end for method in service.methods for end in _ends(method)))
        for service in services
    }
    home: dict[Any, str] = {}
    for service, types in used.items():
        home |= {item: _SHARED if item in home else _page(service) for item in types}
    texts = {_SHARED: ["# Messages that the services share", _NOTE]}
    for service in services:
        texts[_page(service)] = list(_calls(api, service, home))
    ends = {end for method in api.methods for end in _ends(method)}
    for item in sorted(home.keys() - ends, key=lambda item: item.name):
        texts[home[item]] += [f"## {item.name}", _comment(api, item), _members(api, item, home)]
    return {f"{name}.md": "\n\n".join(blocks) + "\n" for name, blocks in texts.items()}


def _calls(api: Api, service: Any, home: dict[Any, str]) -> Iterator[str]:
    yield from (f"# {service.name}", _comment(api, service), _NOTE)
    rows = [(f"[{m.name}](#{m.name.lower()})", _comment(api, m)) for m in service.methods]
    yield _table(("Call", "What it does"), rows)
    for method in service.methods:
        yield f"## {method.name}"
        yield f"`POST /{service.full_name}/{method.name}`; in Python, `{snake_case(method.name)}`."
        for label, message in zip(("Request", "Reply"), _ends(method), strict=True):
            yield f"**{label}.** {_comment(api, message)}"
            if message.fields:
                yield _members(api, message, home)


def _members(api: Api, item: Any, home: dict[Any, str]) -> str:
    if not hasattr(item, "fields"):
        prefix = item.values[0].name.removesuffix("UNSPECIFIED")
        values = [
            (
                f"`{value.name.removeprefix(prefix).lower()}`",
                _text(api, f"{item.full_name}.{value.name}"),
            )
            for value in item.values
        ]
        return _table(("Value", "Meaning"), values)
    rows = [(f"`{field.name}`", _type(field, home), _comment(api, field)) for field in item.fields]
    choices = [
        f"\n\nAt most one of {', '.join(f'`{field.name}`' for field in oneof.fields)} is given."
        for oneof in item.oneofs
        if len(oneof.fields) > 1
    ]
    return _table(("Field", "Type", "Meaning"), rows) + "".join(choices)


def _type(field: Any, home: dict[Any, str]) -> str:
    kind = fields_of(field.containing_type)[field.name].kind
    if kind == "map":
        return f"map to {_type(field.message_type.fields_by_name['value'], home)}"
    if (item := field.message_type or field.enum_type) is not None:
        kind = f"[{item.name}]({home[item]}.md#{item.name.lower()})"
    return f"list of {kind}" if field.is_repeated else str(kind)


def _types(roots: Any) -> Iterator[Any]:
    """The messages and enums within `roots`, without the entries of maps."""
    seen, waiting = set(), list(roots)
    while waiting:
        if (item := waiting.pop()) is None or item in seen:
            continue
        seen.add(item)
        waiting += [field.message_type or field.enum_type for field in getattr(item, "fields", ())]
        if item.containing_type is None:
            yield item


def _ends(method: Any) -> tuple[Any, Any]:
    return method.input_type, method.output_type


def _page(service: Any) -> str:
    return str(snake_case(service.name.removesuffix("Service")).replace("_", "-"))


def _comment(api: Api, element: Any) -> str:
    return _text(api, element.full_name)


def _text(api: Api, name: str) -> str:
    return re.sub(r"([|<*])", r"\\\1", api.comments[name])


def _table(header: tuple[str, ...], rows: list[Any]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
