"""Several files as one set of rows, and the caller's pick of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.readers.areas import identity
from lifecalc_service.readers.by_age import AgeRows, Measure
from lifecalc_service.readers.containers import listed
from lifecalc_service.readers.labels import TOTAL, Age
from lifecalc_service.readers.observations import Key
from lifecalc_service.readers.source import quoted
from lifecalc_service.readers.vocabulary import COUNTS


def join(files: Sequence[AgeRows], warnings: list[Notice]) -> AgeRows:
    """On area, year, sex and age. An area takes the spelling of the first file that names it."""
    if len(files) == 1:
        return files[0]
    files = _same_spelling(files, warnings)
    for name in ("area", "year"):
        files = _fill_in(files, name, warnings)
    joined = AgeRows({})
    for index, rows in enumerate(files):
        joined.flags.update(rows.flags)
        for name, measure in rows.measures.items():
            if (earlier := joined.measures.get(name)) is None:
                joined.measures[name] = replace(measure, values=dict(measure.values))
            else:
                _extend(earlier, measure, name, index)
    return joined


def _extend(earlier: Measure, later: Measure, name: str, index: int) -> None:
    """Registers of successive years each hold some deaths of the same year of occurrence."""
    for key, value in later.values.items():
        if key not in earlier.values:
            earlier.values[key] = value
        elif earlier.by_registration and later.by_registration:
            earlier.values[key] = (earlier.values[key] or 0) + (value or 0)
        else:
            whose = ", ".join(str(part) for part in key[:3] if part is not None)
            raise InputError(
                f"files[{index}].content",
                f"{name} of {whose or 'all'} at age {key.age} is also in an earlier file; set "
                "`measure`, `area`, `year` or `sex` to tell the files apart",
            )


def _same_spelling(files: Sequence[AgeRows], warnings: list[Notice]) -> list[AgeRows]:
    areas = {key.area: None for rows in files for key in rows if key.area}
    known = set(map(identity, areas))
    spelling: dict[str, str] = {}
    for area in sorted(areas, key=str.isdigit):
        spelling.setdefault(identity(area, known), area)
    renamed = {area: new for area in areas if (new := spelling[identity(area, known)]) != area}
    if not renamed:
        return list(files)
    pairs = ", ".join(f"{quoted(old)} as {quoted(new)}" for old, new in list(renamed.items())[:5])
    warnings.append(Notice("areas_matched", f"read {pairs}" + " and so on" * (len(renamed) > 5)))
    return [
        rows.rekeyed(lambda key: key._replace(area=renamed.get(key.area or "", key.area)))
        for rows in files
    ]


def _fill_in(files: Sequence[AgeRows], name: str, warnings: list[Notice]) -> list[AgeRows]:
    """A file that names no area, or no year, takes the only one that the others name."""
    held = [{getattr(key, name) for key in rows} for rows in files]
    named = set().union(*held) - {None}
    filled = list(files)
    for index in [index for index, own in enumerate(held) if own == {None} and named]:
        if len(named) > 1:
            raise InputError(
                f"files[{index}].{name}",
                f"the file names no {name}, and the others name {len(named)}; set `{name}`",
            )
        only = {name: next(iter(named))}
        filled[index] = files[index].rekeyed(lambda key, only=only: key._replace(**only))  # type: ignore[misc]
        warnings.append(
            Notice(f"{name}_assumed", f"file {index + 1} names no {name}; took {only[name]}")
        )
    return filled


@dataclass(frozen=True)
class Pick:
    """Empty means all."""

    areas: Collection[str] = ()
    sexes: Collection[str] = ()
    years: Collection[int] = ()
    first_age: int | None = None
    last_age: int | None = None

    def of_areas(self, rows: AgeRows) -> AgeRows:
        if not self.areas:
            return rows
        held = list({key.area: None for key in rows if key.area})
        kept = self.among(held)
        return rows.rekeyed(lambda key: key if key.area in kept else None)

    def among(self, held: Sequence[str]) -> set[str]:
        """The areas of `held` that are picked."""
        known = set(map(identity, [*held, *self.areas]))
        wanted = {identity(area, known): area for area in self.areas}
        found = {identity(area, known) for area in held}
        if lacking := [area for name, area in wanted.items() if name not in found]:
            choices = listed(held) or "no area"
            raise InputError(
                "areas", f"{quoted(lacking[0])} is not in the files, which have {choices}"
            )
        return {area for area in held if not wanted or identity(area, known) in wanted}

    def check(self, rows: AgeRows) -> None:
        years, sexes = {key.year for key in rows}, {key.sex for key in rows}
        if lacking := sorted(set(self.years) - years):
            known = sorted(filter(None, years))
            span = f"run from {known[0]} to {known[-1]}" if known else "name no year"
            raise InputError("years", f"{lacking[0]} is not in the files, which {span}")
        if {"male", "female"} <= sexes and COUNTS & rows.measures.keys():
            sexes.add(TOTAL)
        if unknown := [sex for sex in self.sexes if sex not in sexes]:
            names = " and ".join(sorted(filter(None, sexes))) or "no sex"
            raise InputError("sexes", f"{unknown[0]} is not in the files, which have {names}")

    def of_rows(self, rows: AgeRows) -> AgeRows:
        """The picked years, sexes and ages; a total of counts is summed from its parts."""
        if self == Pick(self.areas):
            return rows
        if TOTAL in self.sexes:
            rows = AgeRows(
                {n: _with_totals(m) if n in COUNTS else m for n, m in rows.measures.items()},
                rows.flags,
            )
        years, has_age = set(self.years), cache(self.has_age)

        def keep(key: Key) -> bool:
            of_sex = not self.sexes or key.sex in self.sexes
            return of_sex and (not years or key.year in years) and has_age(key.age)

        return rows.rekeyed(lambda key: key if keep(key) else None)

    def has_age(self, age: Age) -> bool:
        """A group is kept if it starts within the range."""
        if not age.known:
            return self.first_age is None and self.last_age is None
        return (self.first_age or 0) <= age.start and (
            self.last_age is None or age.start <= self.last_age
        )


def _with_totals(measure: Measure) -> Measure:
    totals: dict[Key, float | None] = {}
    for key, value in measure.values.items():
        if key.sex != TOTAL:
            so_far = totals.get(key := key._replace(sex=TOTAL), 0.0)
            totals[key] = None if so_far is None or value is None else so_far + value
    return replace(measure, values=totals | measure.values)
