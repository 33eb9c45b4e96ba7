"""The limits that hold for every request alike: nesting, objects and rows.

A few bytes can stand for an object that takes a hundred in memory, so a body is looked over
before it is parsed.
"""

import re
from functools import cache
from itertools import accumulate

from google.protobuf.message import DecodeError, Message

from lifecalc._wire.fields import Descriptor, Field, fields_of
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.values import reaches

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_VARINT, _LENGTH_DELIMITED = 0, 2
_FIXED_WIDTHS = {1: 8, 5: 4}


def check_json(body: bytes, limits: Limits) -> None:
    if body.count(b"{") + body.count(b"[") <= min(limits.max_nesting, limits.max_items):
        return
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = unescaped.translate(None, _ALL_BUT_STRUCTURE).replace(b'""', b"")
    brackets = re.sub(rb'"[^"]*"?', b"", structure)
    limits.check("items", max(brackets.count(b"{"), brackets.count(b"[")), "", "objects or lists")
    opened = brackets[: 4 * limits.max_items]
    depth = max(accumulate(1 if mark in b"[{" else -1 for mark in opened), default=0)
    limits.check("nesting", depth, "", "levels of nesting")


def check_wire(body: bytes, descriptor: Descriptor, limits: Limits) -> None:
    """Count the objects in the lists of a serialised message, stopping at the limit."""
    if len(body) <= 2 * limits.max_items:
        return
    count, waiting = 0, [(descriptor, 0, len(body))]
    while waiting:
        descriptor, at, end = waiting.pop()
        lists = _ways_to_lists(descriptor)
        while lists and at < end:
            tag, at = _varint(body, at)
            if tag & 7 == _VARINT:
                _, at = _varint(body, at)
            elif tag & 7 == _LENGTH_DELIMITED:
                size, at = _varint(body, at)
                if field := lists.get(tag >> 3):
                    limits.check("items", count := count + 1, field.name, "or more objects")
                    waiting.append((field.message, at, at + size))
                at += size
            elif tag & 7 in _FIXED_WIDTHS:
                at += _FIXED_WIDTHS[tag & 7]
            else:
                raise DecodeError


def check_rows(message: Message, limits: Limits, path: str = "") -> None:
    fields = fields_of(message.DESCRIPTOR)
    for descriptor, value in message.ListFields():
        field, here = fields[descriptor.name], path + descriptor.name
        if field.repeated:
            limits.check("rows" if field.is_column else "items", len(value), here)
        if field.kind == "message" and not field.repeated:
            check_rows(value, limits, f"{here}.")
        elif field.message is not None:
            for key, item in value.items() if field.kind == "map" else enumerate(value):
                if isinstance(item, Message):
                    check_rows(item, limits, f"{here}[{key}].")


@cache
def _ways_to_lists(descriptor: Descriptor) -> dict[int, Field]:
    """By number, the fields that are, or may hold, a list of objects."""
    return {
        field.number: field
        for field in fields_of(descriptor).values()
        if field.message is not None and (field.repeated or reaches(field.message, _has_list))
    }


def _has_list(descriptor: Descriptor) -> bool:
    return any(field.repeated and field.message for field in fields_of(descriptor).values())


def _varint(body: bytes, at: int) -> tuple[int, int]:
    """A number, and where it ends."""
    number = 0
    for place, byte in enumerate(body[at : at + 10]):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number, at + place + 1
    raise DecodeError
