"""Totals and overlapping age groups: checked against their parts, then dropped."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from lifecalc_service.readers.labels import TOTAL, Age
from lifecalc_service.readers.numbers import BLANKS
from lifecalc_service.readers.observations import Key, Observation, Series
from lifecalc_service.readers.source import FileError, Findings
from lifecalc_service.readers.vocabulary import COUNTS

_AREA, _YEAR, _SEX, _AGE, _, _REGISTERED = range(len(Key._fields))
_NAMES = {_AGE: "ages", _SEX: "sexes", _YEAR: "years", _REGISTERED: "years", _AREA: "areas"}


def drop_totals(measure: str, series: Series, findings: Findings) -> Series:
    """The finest parts, with deaths summed over their years of registration."""
    totals = _Totals(measure, dict(series), findings)
    totals.drop_overlaps()
    for position in _NAMES:
        totals.drop_over(position)
    if not any(key.registered for key in totals.series):
        return totals.series
    summed: Series = {}
    for key, seen in totals.series.items():
        if (earlier := summed.get(key := key._replace(registered=None))) is None:
            summed[key] = replace(seen)
        elif measure not in COUNTS:
            raise FileError(f"{seen.place}: {measure} cannot be summed over years of registration")
        elif earlier.value is not None:
            earlier.value = None if seen.value is None else earlier.value + seen.value
    return summed


@dataclass
class _Totals:
    measure: str
    series: Series
    findings: Findings

    def drop_over(self, position: int) -> None:
        def is_total(key: Key) -> bool:
            return (key.age.kind if position == _AGE else key[position]) == TOTAL

        totals = list(filter(is_total, self.series))
        if not totals or (self.measure not in COUNTS and position in (_SEX, _AREA)):
            return
        parts, labels = defaultdict(list), set()
        for key, seen in self.series.items():
            if not is_total(key):
                parts[key[:position] + key[position + 1 :]].append(seen)
                labels.add(key[position])
        # A total beside one sex alone is all that is known of the other.
        if position == _SEX and not {"male", "female"} <= labels:
            return
        for key in totals:
            if own := parts.get(key[:position] + key[position + 1 :]):
                total = self.series.pop(key)
                if not self._adds_up(total, own):
                    self._report(total, own, _NAMES[position])
            elif position == _AGE or (labels and position != _SEX):
                del self.series[key]
            elif position != _SEX:
                alone = Key._make((*key[:position], None, *key[position + 1 :]))
                self.series[alone] = self.series.pop(key)

    def drop_overlaps(self) -> None:
        if not _nested(frozenset(key.age for key in self.series if key.age.known)):
            return
        tables: dict[tuple[object, ...], dict[Age, Key]] = defaultdict(dict)
        for key in self.series:
            if key.age.known:
                tables[key[:_AGE] + key[_AGE + 1 :]][key.age] = key
        for table in tables.values():
            for group, inner in _nested(frozenset(table)):
                if group in table:
                    self._choose(table, group, [age for age in inner if age in table])

    def _choose(self, table: dict[Age, Key], group: Age, inner: list[Age]) -> None:
        """Keep the parts of a group if they make it up, and otherwise the group."""
        total, parts = self.series[table[group]], [self.series[table[age]] for age in inner]
        edges = [group.start, *(age.end for age in inner)]
        unbroken = edges[:-1] == [age.start for age in inner] and edges[-1] == group.end
        given = any(part.value is not None for part in parts) or total.value is None
        adds_up = self._adds_up(total, parts)
        whole = (
            adds_up and self.measure in COUNTS and None not in [x.value for x in [total, *parts]]
        )
        if unbroken and given and not adds_up:
            self._report(total, parts, "ages")
        elif not (unbroken and given) and not whole:
            self.findings.warn(
                "ages_left_out",
                f"{total.place}: the ages within {group} do not make it up, so the group was kept",
            )
        for age in [group] if (unbroken and given) or whole else inner:
            del self.series[table.pop(age)]

    def _adds_up(self, total: Observation, parts: Sequence[Observation]) -> bool:
        """Whether the total agrees with its parts. One that does shows that their blanks are 0."""
        if total.value is None or self.measure not in COUNTS:
            return True
        self.findings.checked_total_count += 1
        gap = total.value - sum(part.value or 0 for part in parts)
        slack = self._unit * (len(parts) + 1) / 2
        if self._unit >= 1:
            slack = min(slack, 1e-3 * total.value)
        missing = [part for part in parts if part.value is None]
        if gap == 0:
            for part in missing:
                part.value = 0.0 if part.cell in BLANKS else None
        return gap >= -slack - 1e-9 * total.value and (
            bool(missing) or gap <= slack + 1e-9 * total.value
        )

    def _report(self, total: Observation, parts: Sequence[Observation], of: str) -> None:
        self.findings.warn(
            "total_differs",
            f"{total.place}: the total of {self.measure} over {of} is {total.value:.12g}, and its "
            f"parts add up to {sum(part.value or 0 for part in parts):.12g}; the parts were kept",
        )

    @cached_property
    def _unit(self) -> float:
        """The last digit to which the counts were rounded."""
        values = {seen.value for seen in self.series.values() if seen.value}
        digits = next((d for d in range(-3, 9) if all(round(v, d) == v for v in values)), 9)
        return float(10.0**-digits)


@lru_cache(maxsize=256)
def _nested(ages: frozenset[Age]) -> list[tuple[Age, list[Age]]]:
    """Each group that holds others, narrowest first, with those others in order."""
    ordered = sorted(ages)
    groups = sorted(
        (age for age in ages if age.width != 1), key=lambda g: (g.end - g.start, -g.start)
    )
    pairs = [
        (
            group,
            [a for a in ordered if a != group and group.start <= a.start and a.end <= group.end],
        )
        for group in groups
    ]
    return [(group, inner) for group, inner in pairs if inner]
