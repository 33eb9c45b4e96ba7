"""Numbers as people and statistical offices write them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from lifecalc_service.readers.source import DecimalMark
from lifecalc_service.readers.text import Cell, squeeze

BLANKS = frozenset({"", "-", "\u2013", "\u2014"})

_MISSING = frozenset(["", "na", "nd", "ne", "ns", "nan", "null", "none", "x", "c", "missing"])
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[A-Z][A-Z/0]+[!?]?")
_CURRENCY = r"(?:[A-Z]{0,3}[$€£¥]|MXN|USD|EUR|GBP|M\.N\.|pesos)"
_NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])?(?:{_CURRENCY} ?)?(?P<late_sign>-)?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<exponent>[eE][-+]?\d{1,3})?"
    rf"(?P<minus>-)?(?: ?{_CURRENCY})?(?(open)\))(?: ?(?P<share>[%‰]))?"
    r"(?: ?\((?P<note>[a-z]{1,3})\)| (?P<flag>[bcdefinprsuz]{1,3})|(?P<mark>[pr*]))?"
)
# Most cells are like these, which no mark of thousands can spell.
_PLAIN = re.compile(r"[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_DIGITS = r"(?:\d*|[1-9]\d{0,2}(?:[G' ]\d{3})+)(?:[P](?:\d*|(?:\d{3} )+\d{1,3}))?"
_SPELLINGS = {
    "point": re.compile(_DIGITS.replace("G", ",").replace("P", ".")),
    "comma": re.compile(_DIGITS.replace("G", ".").replace("P", ",")),
}


class Figure(NamedTuple):
    """A cell's number under each decimal mark; None where that mark cannot spell it."""

    point: float | None
    comma: float | None
    flag: str = ""
    share: bool = False
    """Whether a sign for per cent or per mille has already scaled it."""

    @property
    def missing(self) -> bool:
        return self.point is None and self.comma is None

    def under(self, mark: DecimalMark) -> float | None:
        return self.point if mark == "point" else self.comma


@lru_cache(maxsize=65536)
def figure(cell: Cell) -> Figure | None:
    """The number in a cell, or its mark of a missing one; None for any other text."""
    if isinstance(cell, float):
        return Figure(cell, cell) if math.isfinite(cell) else None
    if len(cell) > 60:
        return None
    if _PLAIN.fullmatch(cell):
        return Figure(float(cell), None if "." in cell else float(cell))
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2019", "'")
    if match := _NUMBER.fullmatch(re.sub("^\u2013(?=.)", "-", text)):
        point, comma = _value(match, "point"), _value(match, "comma")
        flag = match["note"] or match["flag"] or match["mark"] or ""
        if point is None and comma is None:
            return None
        return Figure(point, comma, flag, bool(match["share"]))
    if flagged := re.fullmatch(r": ?@?([a-zA-Z]{1,3})", text):
        return Figure(None, None, flagged[1].lower())
    if (squeeze(text) in _MISSING and "%" not in text) or _SPREADSHEET_ERROR.fullmatch(text):
        return Figure(None, None)
    return None


def _value(match: re.Match[str], mark: DecimalMark) -> float | None:
    if not _SPELLINGS[mark].fullmatch(match["digits"]):
        return None
    digits = re.sub(r"[,' ]" if mark == "point" else r"[.' ]", "", match["digits"])
    value = float(digits.replace(",", ".") + (match["exponent"] or ""))
    if not math.isfinite(value):
        return None
    if match["share"]:
        value = scaled(value, 0.01 if match["share"] == "%" else 0.001)
    negative = match["open"] or match["minus"] or match["late_sign"] or match["sign"] == "-"
    return -value if negative else value


def is_number(cell: Cell) -> bool:
    found = figure(cell)
    return found is not None and not found.missing


def whole(cell: Cell) -> int | None:
    """A whole number in any spelling: 2019, 2,019, 2.019, 2019.0 or 2.019e3."""
    if (found := figure(cell)) is None:
        return None
    values = [value for value in found[:2] if isinstance(value, float) and value.is_integer()]
    return int(min(values)) if values else None


def scaled(value: float, factor: float) -> float:
    """The product in decimal, so that 14.451 per mille is the double nearest to 0.014451."""
    return value if factor == 1 else float(Decimal(repr(value)) * Decimal(repr(factor)))


def shown_mark(figures: Iterable[Figure]) -> DecimalMark | None:
    """The decimal mark of most of the numbers that can be read in only one way."""
    votes = Counter[DecimalMark](
        "point" if each.comma is None else "comma"
        for each in figures
        if (each.point is None) != (each.comma is None)
    )
    return max(votes, key=votes.__getitem__, default=None)


def is_ambiguous(found: Figure) -> bool:
    """Whether it is like 1,572: a fraction under one mark and thousands under the other."""
    return found.point is not None and found.comma is not None and found.point != found.comma


def mark_as_fraction(found: Figure) -> DecimalMark:
    """The decimal mark under which an ambiguous number has decimals."""
    return "point" if abs(found.point or 0) < abs(found.comma or 0) else "comma"


def other_mark(mark: DecimalMark) -> DecimalMark:
    return "comma" if mark == "point" else "point"
