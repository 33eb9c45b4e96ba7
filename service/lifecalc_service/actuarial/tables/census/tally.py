"""Rows of counts arranged by sex, year and age, with a place for the unknown of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.census.counts import OPEN, Counts
from lifecalc_service.actuarial.tables.data import MAX_AGE, Sex

Labels = Sequence[str] | NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Tally:
    """`known` holds the counts of stated sex, year and age.

    `values` are the same arrays with one more place at the end of each axis, for the unknown.
    """

    known: Counts
    values: Mapping[str, Floats]


def tally_rows(
    age: Ints,
    measures: Mapping[str, Floats],
    *,
    age_width: Ints | None = None,
    age_kind: Labels | None = None,
    sex: Labels | None = None,
    year: Ints | None = None,
    open_age: int | None = None,
    sparse: bool = False,
    area: str = "",
) -> Tally:
    """Arrange equal-length columns on the finest age groups that no row straddles.

    `age_kind` is closed, open or unknown; `sex` is male, female, total or unknown; an unknown
    `year` is 0. Every stated sex and year must cover all ages, unless the table is `sparse`.
    """
    kind = np.broadcast_to("closed" if age_kind is None else np.asarray(age_kind), age.shape)
    aged = kind != "unknown"
    if not aged.any():
        raise InputError("age_kind", "is unknown in every row")
    ends = _ends(age, age_width, kind, open_age)
    sexes, sex_at = _sexes(np.broadcast_to("total" if sex is None else np.asarray(sex), age.shape))
    years, year_at = _years(np.broadcast_to(0 if year is None else year, age.shape))
    edges, pooled = _shared_edges(age[aged], ends[aged], open_age, sparse)
    age_at = np.where(aged, np.searchsorted(edges, age, side="right") - 1, edges.size - 1)

    shape = (len(sexes) + 1, (1 if years is None else years.size) + 1, edges.size)
    cell = np.ravel_multi_index((sex_at, year_at, age_at), shape)
    values = {
        name: np.bincount(cell, column, np.prod(shape)).astype(float).reshape(shape)
        for name, column in measures.items()
    }
    stated = {name: grid[:-1, :-1, :-1] for name, grid in values.items()}
    known = Counts(edges, sexes, years, stated, area, sparse)
    _check_coverage(known, sex_at[aged], year_at[aged], age[aged], ends[aged])
    if pooled.size:
        known = known.warn(
            "age_groups_pooled",
            "the sexes or years differ in their age groups, so the groups that start at "
            f"{name_ages(pooled)} were pooled with younger ones",
        )
    return Tally(known, values)


def _ends(age: Ints, width: Ints | None, kind: NDArray[np.str_], open_age: int | None) -> Ints:
    """The age at which each row's group ends."""
    width = np.ones_like(age) if width is None else width
    closed = kind == "closed"
    if open_age is not None:
        if open_age not in age[kind != "unknown"]:
            raise InputError("open_age", f"no row starts at age {open_age}")
        # As in MortalityData, `open_age` alone is enough to mark a last row without a width.
        closed &= (age < open_age) | (width > 0)
    for bad, problem in (
        (width < 1, "is below 1; mark an open group with age_kind or open_age"),
        (age + width > MAX_AGE + 1, f"reaches past age {MAX_AGE}"),
    ):
        if (rows := np.flatnonzero(bad & closed)).size:
            row = rows[0]
            raise InputError("age_width", f"{width[row]} in row {row} (age {age[row]}) {problem}")
    return np.where(closed, age + width, OPEN)


def _sexes(sex: NDArray[np.str_]) -> tuple[tuple[Sex, ...], Ints]:
    both: tuple[Sex, ...] = ("male", "female")
    sexes = tuple(name for name in both if (sex == name).any())
    if not sexes:
        if (sex == "total").any() and (sex == "unknown").any():
            raise InputError("sex", "has rows of unknown sex beside totals, which include them")
        return ("total",), np.zeros(sex.size, dtype=np.int64)
    if (totals := np.flatnonzero(sex == "total")).size:
        raise InputError("sex", f"is total in row {totals[0]}, beside rows by sex; drop the totals")
    return sexes, np.select([sex == name for name in sexes], list(range(len(sexes))), len(sexes))


def _years(year: Ints) -> tuple[Ints | None, Ints]:
    years = np.unique(year[year > 0])
    if not years.size:
        return None, year
    return years, np.where(year > 0, np.searchsorted(years, year), years.size)


def _shared_edges(
    starts: Ints, ends: Ints, open_age: int | None, sparse: bool
) -> tuple[Ints, Ints]:
    """The boundaries that no row straddles, and the first ages that had to be given up."""
    inside = np.cumsum(
        np.bincount(starts + 1, minlength=OPEN + 1) - np.bincount(ends, minlength=OPEN + 1)
    )
    last = ends.max() if open_age is None else open_age
    candidates = np.arange(0 if sparse else starts.min(), last + 1)
    edges = candidates[inside[candidates] == 0]
    if open_age is not None:
        edges, starts = np.append(edges, OPEN), starts[starts <= open_age]
    return edges, np.setdiff1d(starts, edges)


def _check_coverage(known: Counts, sex_at: Ints, year_at: Ints, starts: Ints, ends: Ints) -> None:
    """Refuse an age that a stated sex and year counts twice, or not at all."""
    sex_count, year_count, _ = next(iter(known.values.values())).shape
    steps = np.zeros((sex_count + 1, year_count + 1, OPEN + 1), dtype=np.int64)
    np.add.at(steps, (sex_at, year_at, starts), 1)
    np.add.at(steps, (sex_at, year_at, ends), -1)
    row_count = steps.cumsum(axis=-1)[:-1, :-1, :-1]
    by_age = replace(known, edges=np.arange(OPEN + 1))
    # An open group needs only its first age: registers stop at the oldest age that occurred.
    end = known.edges[-2] + 1 if known.open_ended else known.edges[-1]
    twice: Mask = (row_count > 1) & (by_age.ages <= max(starts.max(), end - 1))
    by_age.refuse(twice, "age", "has more than one row for {}")
    if not known.sparse:
        wanted = (by_age.ages >= known.edges[0]) & (by_age.ages < end)
        by_age.refuse(
            (row_count == 0) & wanted,
            "age",
            "has no row for {}; give age_width for groups, or set sparse if the count there is 0",
        )
