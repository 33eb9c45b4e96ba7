"""What was detected in a file, in the shape of the API's FileDescription."""

from collections.abc import Collection
from typing import Any

from lifecalc_service.readers import Content, Reading
from lifecalc_service.readers.by_age import AgeRows
from lifecalc_service.readers.policies import PolicyList
from lifecalc_service.readers.saved import Saved

_FORMATS = {"xtbml": "XTbML", "html": "HTML", "json": "JSON"}
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "aligned columns", "|": "bars"}


def describe(reading: Reading, name: str) -> dict[str, Any]:
    found = reading.findings
    kind, measures, what = _what(reading.content)
    form = [
        _FORMATS.get(found.format, found.format),
        found.encoding,
        _SEPARATORS.get(found.separator, found.separator),
        "decimal comma" * (found.decimal_mark == "comma"),
    ]
    checked = f"; {_counted(found.checked_total_count, 'total')} checked"
    return {
        "name": name,
        "kind": kind,
        "summary": f"{what} ({', '.join(filter(None, form))})"
        + checked * bool(found.checked_total_count),
        "format": found.format,
        "encoding": found.encoding,
        "separator": found.separator,
        "decimal_mark": found.decimal_mark,
        "measures": measures,
        "ignored_columns": list(found.ignored_columns),
        "checked_total_count": found.checked_total_count,
    }


def _what(content: Content) -> tuple[str, list[str], str]:
    if isinstance(content, PolicyList):
        count, bad = len(next(iter(content.columns.values()))), len(content.problems)
        return (
            "policies",
            [],
            f"a list of {_counted(count, 'row')} of policies, {bad or 'none'} bad",
        )
    if isinstance(content, Saved):
        if content.model is not None:
            return "model", [], "a saved model"
        return "table", ["qx"], _counted(len(content.tables), "saved table")
    if isinstance(content, AgeRows):
        measures, keys = list(content.measures), list(content)
        areas = {key.area for key in keys if key.area}
        ages = sorted(key.age for key in keys if key.age.known)
        parts = [
            ", ".join(areas) if len(areas) < 2 else _counted(len(areas), "area"),
            _span({key.year for key in keys if key.year}),
            " and ".join(sex for sex in ("male", "female") if any(k.sex == sex for k in keys)),
            f"ages {ages[0].start} to {ages[-1]}" if ages else "",
        ]
        kind = "improvement" if measures == ["improvement"] else "by_age"
        return kind, measures, "; ".join(filter(None, [", ".join(measures), *parts]))
    if len(content) > 1:
        return "table", ["qx"], f"{len(content)} tables of qx"
    (rates,) = content
    period = max((year for _, year in rates.select), default=0)
    parts = [
        rates.label or "qx",
        f"select for {_counted(period, 'year')}" if period else "",
        f"ages {_span(rates.ultimate)}" if rates.ultimate else "",
    ]
    return "table", ["qx"], "; ".join(filter(None, parts))


def _span(numbers: Collection[int]) -> str:
    return " to ".join(map(str, sorted({min(numbers), max(numbers)}))) if numbers else ""


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
