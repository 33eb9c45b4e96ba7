"""Ages that only the other ages of a file settle: bare numbers, and Eurostat's open group."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from lifecalc_service.readers.labels import Age
from lifecalc_service.readers.observations import Key, Observation, Series
from lifecalc_service.readers.source import FileError, Findings
from lifecalc_service.readers.text import as_text

_STEPS = (5, 10)


def settle_ages(by_measure: Mapping[str, Series], findings: Findings) -> dict[str, Series]:
    labels = defaultdict(set)
    for series in by_measure.values():
        for key, seen in series.items():
            if key.age.known or key.age.kind == "bare":
                labels[id(seen.block.header)].add(key.age)
    widths = {header: group_widths({age.start for age in ages}) for header, ages in labels.items()}
    exact = {header for header, ages in labels.items() if _share_their_ends(ages)}
    certain = {key for key, seen in by_measure.get("qx", {}).items() if seen.value == 1}

    def settled(key: Key, seen: Observation) -> Key:
        if key.age.width > 1 and id(seen.block.header) in exact:
            return key._replace(age=key.age._replace(width=key.age.width - 1))
        if key.age.kind != "bare":
            return key
        of_table, start = widths[id(seen.block.header)], key.age.start
        if (width := of_table[start]) > 1:
            findings.warn(
                "age_groups_assumed",
                f"{seen.place}: age {start} was read as the group {start}-{start + width - 1}, "
                "since the ages go up in steps",
            )
            if key in certain and start == max(of_table):
                return Key(*key[:3], Age(start, 0, "open"), *key[4:])
        return Key(*key[:3], Age(start, width, "closed"), *key[4:])

    return {
        measure: _rekeyed(_without_unused_codes(series), settled)
        for measure, series in by_measure.items()
    }


def _share_their_ends(ages: Collection[Age]) -> bool:
    """Whether each group ends at the exact age where the next begins, as in 0-1, 1-5, 5-10."""
    pairs = itertools.pairwise(sorted(ages))
    shared = [later.start == age.end - 1 for age, later in pairs if age.width > 1]
    return len(shared) > 1 and all(shared) and len({age.start for age in ages}) == len(ages)


def _rekeyed(series: Series, change: Callable[[Key, Observation], Key]) -> Series:
    changed: Series = {}
    for key, seen in series.items():
        earlier = changed.setdefault(new := change(key, seen), seen)
        if earlier is not seen and earlier.value != seen.value:
            raise FileError(f"{earlier.place} and {seen.place} both give age {new.age}")
    return changed


def group_widths(starts: Collection[int]) -> dict[int, int]:
    """Steps of 5 or 10 up to the last age are groups, as in 0, 1, 5, 10. Other steps are gaps."""
    ages = sorted(starts)
    steps = [later - age for age, later in itertools.pairwise(ages)]
    tail = len(list(itertools.takewhile(_STEPS.__contains__, reversed(steps))))
    widths = dict.fromkeys(ages, 1)
    if tail >= 2:
        widths |= dict(zip(ages[-tail - 1 :], [*steps[-tail:], steps[-1]], strict=True))
        if ages[:3] == [0, 1, 5]:
            widths[1] = 4
    return widths


def _without_unused_codes(series: Series) -> Series:
    """Eurostat lists every code of age for every place and year, with ":" under the unused ones.

    Its open group starts after the last age that the place reported in that year.
    """
    coded = any(key.age.kind == "rest" for key in series) or any(
        re.match(r"Y(_|\d)", as_text(cell))
        for seen in itertools.islice(series.values(), 1)
        for row in seen.block.rows[:5]
        for cell in row.cells
    )
    if not coded:
        return series
    reported = {key for key, seen in series.items() if seen.value is not None or "c" in seen.flag}
    in_use: dict[tuple[object, object], set[Age]] = defaultdict(set)
    for key in reported:
        if key.age.known:
            in_use[key.area, key.year].add(key.age)

    kept: Series = {}
    for key, seen in series.items():
        ages = in_use[key.area, key.year]
        if key.age.kind == "rest" and key in reported:
            end = max((age.start + age.width for age in ages if age.kind == "closed"), default=0)
            kept[key._replace(age=Age(end, 0, "open"))] = seen
        elif key in reported or (key.age.kind == "closed" and _is_gap(key.age, ages)):
            kept[key] = seen
    return kept


def _is_gap(missing: Age, in_use: set[Age]) -> bool:
    """Whether an age without a value is a hole among the reported ages, not an unused code."""
    if missing in in_use:
        return True
    overlaps = any(age.start < missing.end and missing.start < age.end for age in in_use)
    return not overlaps and any(age.start >= missing.end for age in in_use)
