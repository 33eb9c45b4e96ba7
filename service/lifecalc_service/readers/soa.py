"""What the tables of a Society of Actuaries document mean."""

import re
from dataclasses import replace

from lifecalc_service.readers.ages import group_widths
from lifecalc_service.readers.by_age import AgeRows, Measure, with_given_keys
from lifecalc_service.readers.containers import choose
from lifecalc_service.readers.labels import OLDEST_AGE, YEARS, Age
from lifecalc_service.readers.numbers import scaled
from lifecalc_service.readers.observations import Key
from lifecalc_service.readers.rate_tables import RateTable
from lifecalc_service.readers.soa_files import Document, Part
from lifecalc_service.readers.source import FileError, Findings, Source, quoted
from lifecalc_service.readers.text import fold
from lifecalc_service.readers.vocabulary import sexes_in

_MORTALITY = re.compile(r"mortality|cso|group life|life table|^$")
_WHAT_IT_IS = {
    "termination voluntary": "a lapse table",
    "premium persistency": "a table of premium persistency",
    "adb ad d": "a table of accidental death and dismemberment",
}


def interpret(document: Document, source: Source, findings: Findings) -> AgeRows | list[RateTable]:
    measure = _measure(document, source)
    parts = [_normalised(part, source) for part in document.parts if part.entries]
    if source.sheet and parts:
        parts = [parts[choose([part.description for part in parts], source.sheet)]]
    if not parts:
        raise FileError("the file holds no rates")
    if measure == "qx" and re.search(r"\bgeneration table\b", fold(document.name)):
        parts = [_generation(part, source) for part in parts]
    for part in parts:
        if part.axes not in (["age"], ["age", "duration"], ["age", "year"]):
            raise FileError(
                f"its rates are by {' and '.join(part.axes)}, and those of a life table are by "
                "age, alone or with the policy year or the calendar year"
            )
    sex = source.sex or _sex(document.name) or _sex(parts[0].description)
    abridged = "abridged" in fold(document.name) and all(part.axes == ["age"] for part in parts)
    if measure != "qx" or abridged or any("year" in part.axes for part in parts):
        return with_given_keys(_by_age(parts, measure, sex), source, findings)
    tables = _rate_tables(parts)
    for table in tables:
        table.sex = source.sex or _sex(table.label) or sex
        table.label = table.label if len(tables) > 1 else document.name
        table.source = document.reference
    return tables


def _measure(document: Document, source: Source) -> str:
    """P27: a table of anything else is refused by name."""
    kind, name = fold(document.content_type), fold(document.name)
    if re.search("projection|improvement", kind):
        measure, what = "improvement", "an improvement scale"
    elif not _MORTALITY.search(kind) or re.search(r"(adjustment|out) factors", name):
        what = "a table of factors" if _MORTALITY.search(kind) else f"a table of {kind}"
        raise FileError(f"{quoted(document.name)} is {_WHAT_IT_IS.get(kind, what)}, not mortality")
    elif kind == "life table" and any(e.value > 1 for p in document.parts for e in p.entries):
        measure, what = "lx", "a column of survivors, lx"
    else:
        measure, what = "qx", "a table of qx"
    if source.measure not in (None, measure):
        raise FileError(f"`measure` is {source.measure}, but {quoted(document.name)} is {what}")
    return measure


def _normalised(part: Part, source: Source) -> Part:
    """With plain names for the axes, a position on each of them, and the scale applied."""
    axes = ["duration" if re.match("du", name) else name for name in map(fold, part.axes)]
    axes = ["age" if name.endswith("age") else name for name in axes]
    if abs(part.power) > 12:
        raise FileError(f"the scaling factor, {part.power}, must be a power of ten from -12 to 12")
    factor = source.scale or float(f"1e{-part.power}")
    # An axis of one value may be declared, and left out of the cells.
    fixed = tuple(start or 0 for start in part.starts[1:2])
    entries = [
        entry._replace(
            position=(entry.position + fixed)[: len(axes)], value=scaled(entry.value, factor)
        )
        for entry in part.entries
    ]
    if any(len(each.position) > len(axes) for each in part.entries) or any(
        len(each.position) < len(axes) for each in entries
    ):
        raise FileError(f"{entries[0].place}: the cells do not follow the declared axes")
    return replace(part, axes=axes, entries=entries)


def _generation(part: Part, source: Source) -> Part:
    """One year of birth from a table by age and year of birth."""
    if len(part.axes) == 1:
        return part
    births = sorted({entry.position[1] for entry in part.entries})
    if source.year not in births:
        raise FileError(
            f"this is a table by year of birth; set `year` to one from {births[0]} to {births[-1]}"
        )
    chosen = [
        e._replace(position=e.position[:1]) for e in part.entries if e.position[1] == source.year
    ]
    return replace(part, axes=["age"], entries=chosen)


def _sex(text: str) -> str | None:
    sexes = sexes_in(text)
    return sexes.pop() if len(sexes) == 1 and "%" not in text else None


def _by_age(parts: list[Part], measure: str, sex: str | None) -> AgeRows:
    entries = [entry for part in parts for entry in part.entries]
    if any("duration" in part.axes for part in parts):
        raise FileError(f"{measure} by policy year is not read")
    widths = group_widths({entry.position[0] for entry in entries})
    values: dict[Key, float | None] = {}
    for (age, *year), value, place in entries:
        if not 0 <= age <= OLDEST_AGE:
            raise FileError(f"{place}: ages run from 0 to {OLDEST_AGE}")
        if year and year[0] not in YEARS:
            raise FileError(f"{place}: {year[0]} is not a calendar year")
        if not (measure == "improvement" or value >= 0) or not (measure == "lx" or abs(value) <= 1):
            raise FileError(f"{place}: {measure} of {value:g} is out of range")
        width = 1 if measure == "improvement" else widths[age]
        is_open = width > 1 and measure == "qx" and value == 1
        group = Age(age, 0, "open") if is_open else Age(age, width, "closed")
        if values.setdefault(Key(None, year[0] if year else None, sex, group), value) != value:
            raise FileError(f"{place}: age {age} is given twice; set `sheet` to one table")
    return AgeRows({measure: Measure(values)})


def _rate_tables(parts: list[Part]) -> list[RateTable]:
    """Parts go into one table while they add to it, as select rates do to ultimate ones."""
    tables: list[RateTable] = []
    durations = [entry.position[1] for p in parts if len(p.axes) == 2 for entry in p.entries]
    declared = [p.starts[1] for p in parts if len(p.axes) == 2 and len(p.starts) > 1]
    shift = int(0 in durations or 0 in declared)
    for index, part in enumerate(parts):
        last = index == len(parts) - 1
        if len(part.axes) == 1:
            # A select period of one year is sometimes filed as a table by age alone.
            select = not last and bool(re.search("minimum select age", fold(part.description)))
            cells = [(e.position[0], 1 if select else None, e) for e in part.entries]
        elif index and last and len({e.position[1] for e in part.entries}) == 1:
            cells = [(entry.position[0], None, entry) for entry in part.entries]
        else:
            cells = [(e.position[0], e.position[1] + shift, e) for e in part.entries]
            if "q[x-t]+t" in part.description:
                # Its rows are attained ages, and the youngest of them lie below any age at issue.
                first = min(age for age, _, _ in cells)
                cells = [(age - (year or 1) + 1, year, entry) for age, year, entry in cells]
                cells = [cell for cell in cells if cell[0] >= first]
        if not tables or any(
            (age, year) in tables[-1].select or (year is None and age in tables[-1].ultimate)
            for age, year, _ in cells
        ):
            tables.append(RateTable(part.description))
        for age, year, entry in cells:
            tables[-1].add(age, year, entry.value, entry.place)
    return tables
