"""Types of arguments, and flags that stand for fields of a request."""

import argparse
import inspect
import json
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, get_args

from lifecalc import InvalidArgumentError
from lifecalc._wire.scalars import suggestion


def rate(text: str) -> float:
    """A fraction, or a percentage with its sign."""
    number = float(text.removesuffix("%"))
    return float(Decimal(repr(number)) / 100) if text.endswith("%") else number


def span(text: str) -> tuple[int | None, int | None]:
    """60-100, 60- or -100; one number is both ends."""
    if not (match := re.fullmatch(r"(\d{1,4})?(-)?(\d{1,4})?", text)) or text in ("", "-"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 60-100")
    first, last = (int(end) if end else None for end in (match[1], match[3]))
    return first, last if match[2] else first


def years(text: str) -> list[int]:
    """2010-2015,2019."""
    found: list[int] = []
    for first, last in map(span, text.split(",")):
        if first is None or last is None or last < first:
            raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 2010-2015,2019")
        found += range(first, last + 1)
    return found


def word(text: str) -> str:
    """An enum's name, with hyphens or underscores."""
    return text.lower().replace("-", "_")


def choice(literal: Any, meaning: str, metavar: str = "NAME") -> dict[str, Any]:
    """The keywords of a flag that takes one of an enum's names."""
    names = get_args(literal) or tuple(literal)
    return {
        "type": word,
        "choices": names,
        "metavar": metavar,
        "help": f"{meaning}: {', '.join(names)}",
    }


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def add_set(parser: argparse.ArgumentParser, call: str, example: str) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help=f"any other field of {call}, as in {example}; may be repeated",
    )


def with_settings(request: dict[str, Any], settings: Iterable[str], fields: Any) -> dict[str, Any]:
    """The request with each FIELD=VALUE of --set. `fields` are the names that the call takes."""
    for setting in settings:
        path, equals, text = setting.partition("=")
        *parents, name = steps = path.split(".")
        if not equals:
            raise InvalidArgumentError(f"--set {setting}: must be FIELD=VALUE")
        if steps[0] not in fields:
            raise InvalidArgumentError(
                f"--set {path}: is not a field; {suggestion(steps[0], fields)}"
            )
        holder = request
        for parent in parents:
            if not isinstance(holder := holder.setdefault(parent, {}), dict):
                raise InvalidArgumentError(f"--set {path}: {parent} is already given as a whole")
        try:
            holder[name] = json.loads(text)
        except ValueError:
            holder[name] = text
    return request


def call_with(method: Any, request: dict[str, Any], settings: Iterable[str]) -> Any:
    """Call a method of the client with a request that --set has amended."""
    return method(**with_settings(request, settings, inspect.signature(method).parameters))
