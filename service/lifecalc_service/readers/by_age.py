"""Counts and rates by age, from any arrangement of rows and columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from lifecalc_service.readers.ages import settle_ages
from lifecalc_service.readers.areas import aggregates
from lifecalc_service.readers.blocks import Block, find_blocks
from lifecalc_service.readers.grids import Grid
from lifecalc_service.readers.labels import TOTAL
from lifecalc_service.readers.observations import ClashError, Key, Observations, observe
from lifecalc_service.readers.source import FileError, FileLimits, Findings, Source
from lifecalc_service.readers.totals import drop_totals
from lifecalc_service.readers.values import read_values
from lifecalc_service.readers.vocabulary import COUNTS

Tidy = dict[str, list[Any]]
"""Equal-length columns, in which None marks a missing cell."""


@dataclass(frozen=True)
class Measure:
    values: dict[Key, float | None]
    absent_is_zero: bool = False
    """Whether the source leaves out rows of zeros."""
    from_records: bool = False
    by_registration: bool = False
    """Whether it was summed over years of registration, of which other files may hold more."""
    january: bool = False


@dataclass(frozen=True)
class AgeRows:
    measures: dict[str, Measure]
    flags: dict[Key, str] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Key]:
        return iter({key: None for measure in self.measures.values() for key in measure.values})

    def rekeyed(self, change: Callable[[Key], Key | None]) -> "AgeRows":
        """With each key changed; None drops its row."""

        def apply(cells: dict[Key, Any]) -> dict[Key, Any]:
            return {new: cell for key, cell in cells.items() if (new := change(key)) is not None}

        measures = {name: replace(m, values=apply(m.values)) for name, m in self.measures.items()}
        return AgeRows(measures, apply(self.flags))

    def tidy(self) -> Tidy:
        keys = list(self)
        columns: Tidy = {
            "area": [key.area for key in keys],
            "year": [key.year for key in keys],
            "sex": [key.sex for key in keys],
            "age": [key.age.start if key.age.known else None for key in keys],
            "age_width": [key.age.width or None for key in keys],
            "age_kind": [key.age.kind for key in keys],
        }
        if list(self.measures) == ["improvement"]:
            varying = [name for name in ("area", "sex") if len(set(columns[name])) > 1]
            columns = {name: columns[name] for name in (*varying, "age", "year")}
        columns |= {name: [*map(each.values.get, keys)] for name, each in self.measures.items()}
        return columns | ({"flag": [*map(self.flags.get, keys)]} if self.flags else {})


def read_by_age(
    grids: list[Grid], source: Source, limits: FileLimits, findings: Findings
) -> AgeRows:
    blocks = [block for grid in grids for block in find_blocks(grid, findings)]
    if not blocks:
        raise FileError("found no rows of figures below a header")
    found = _observe_apart(blocks, source, limits, findings)
    if source.measure and source.measure not in found.by_measure:
        _check_measure(source.measure, found)
    read_values(found.by_measure, source, findings)
    settled = settle_ages(found.by_measure, findings)
    names = list(settled)
    if "ax" in names and "qx" in names:
        names.remove("ax")
        names.insert(names.index("qx") + 1, "ax")
    january = found.january or any(block.titles.january for block in blocks)
    if source.january_population is not None:
        january = source.january_population
    sparse = found.records or any(block.titles.blank_is_zero for block in blocks)

    rows = AgeRows({})
    for name in names:
        summed = found.records or any(key.registered for key in settled[name])
        series = drop_totals(name, settled[name], findings)
        values = {key: seen.value for key, seen in series.items()}
        rows.measures[name] = Measure(values, sparse, found.records, summed, january)
        for key, seen in series.items():
            if seen.flag:
                _add_flag(rows, key, seen.flag)
    keys = list(rows)
    if not keys:
        raise FileError("found no rows but totals")
    wholes = aggregates({key.area for key in keys if key.area}, found.coded_aggregates)
    for key in keys:
        if key.area in wholes:
            _add_flag(rows, key, "aggregate")
    if set(names) <= COUNTS and source.sex is None and all(key.sex is None for key in keys):
        rows = rows.rekeyed(lambda key: key._replace(sex=TOTAL))
    return with_given_keys(rows, source, findings)


def _observe_apart(
    blocks: list[Block], source: Source, limits: FileLimits, findings: Findings
) -> Observations:
    """Tables that would otherwise clash are of the areas that their captions or sheets name."""
    try:
        return observe(blocks, source, limits, findings)
    except ClashError:
        for names in ([b.titles.caption for b in blocks], [b.grid.name for b in blocks]):
            if all(names) and len(set(names)) > 1 and not any(b.titles.area for b in blocks):
                named = [
                    replace(block, titles=replace(block.titles, area=name))
                    for block, name in zip(blocks, names, strict=True)
                ]
                return observe(named, source, limits, findings)
        raise


def _check_measure(given: str, found: Observations) -> None:
    """A population may be called an exposure, and the reverse; nothing else is renamed."""
    for other in (
        {"population", "exposure"} - {given} if given in ("population", "exposure") else ()
    ):
        if other in found.by_measure:
            found.by_measure[given] = found.by_measure.pop(other)
            return
    held = " and ".join(found.by_measure)
    raise FileError(f"`measure` is {given}, but by its headings the file holds {held}")


def _add_flag(rows: AgeRows, key: Key, flag: str) -> None:
    rows.flags[key] = " ".join(dict.fromkeys(f"{rows.flags.get(key, '')} {flag}".split()))


def with_given_keys(rows: AgeRows, source: Source, findings: Findings) -> AgeRows:
    """With the area, year and sex that the caller gives to a file of just one."""
    given: dict[str, Any] = {"area": source.area or None, "year": source.year, "sex": source.sex}
    given = {name: value for name, value in given.items() if value is not None}
    for name, value in given.items():
        held = {getattr(key, name) for key in rows}
        if len(held) > 1:
            raise FileError(f"`{name}` is for a file of one {name}, and this has {len(held)}")
        if held - {None, value}:
            findings.warn(f"{name}_overruled", f"read as {value}; the file says {held.pop()}")
    return rows.rekeyed(lambda key: key._replace(**given)) if given else rows
