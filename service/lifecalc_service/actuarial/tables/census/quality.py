"""Indices of the quality of reported ages. Source: Soriano Flores (2005), chapter 2."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.census.counts import Counts
from lifecalc_service.actuarial.tables.data import Sex

IndexKind = Literal["whipple", "whipple_zero", "myers", "age_ratio", "sex_ratio", "united_nations"]
ConventionName = Literal["soriano", "demotools"]
MyersWindows = Literal["same_end", "equal_length"]


@dataclass(frozen=True)
class Convention:
    """The scales multiply Soriano's values, on which the bands are defined."""

    whipple_scale: float
    myers_scale: float
    myers_windows: MyersWindows
    myers_last_age: int
    first_sex_ratio: int


CONVENTIONS: dict[ConventionName, Convention] = {
    "soriano": Convention(1, 1, "same_end", 99, first_sex_ratio=1),
    "demotools": Convention(0.01, 0.5, "equal_length", 89, first_sex_ratio=0),
}
SHORTEST_MYERS = 29

_WHIPPLE_BANDS = (
    (105, 110, 125, 175),
    ("very accurate", "accurate", "approximate", "deficient", "very deficient"),
)
_BANDS: dict[IndexKind, tuple[tuple[int, ...], tuple[str, ...]]] = {
    "whipple": _WHIPPLE_BANDS,
    "whipple_zero": _WHIPPLE_BANDS,
    "myers": ((5, 15, 30), ("low", "medium", "high", "very high")),
    "united_nations": ((20, 40), ("satisfactory", "intermediate", "deficient")),
}


@dataclass(frozen=True, eq=False)
class AgeIndex:
    """`deviation` holds the ten parts of a Myers index."""

    year: int | None
    kind: IndexKind
    sex: Sex
    value: float
    band: str
    deviation: Floats | None = None


def fit_convention(name: ConventionName, counts: Counts) -> Convention:
    """The convention, with Myers's index ending on the last whole decade of single ages."""
    convention = CONVENTIONS[name]
    wide = counts.ages[(counts.widths != 1) & (counts.edges[1:] > 10)]
    decade_end = int(wide[0] if wide.size else counts.edges[-1]) // 10 * 10 - 1
    if SHORTEST_MYERS <= decade_end < convention.myers_last_age:
        return replace(convention, myers_last_age=decade_end)
    return convention


def assess(
    counts: Counts, measure: str, kinds: Sequence[IndexKind] | None, convention: Convention
) -> tuple[list[AgeIndex], list[Notice]]:
    """The indices by year, kind and sex. An undefined one is left out, unless asked for."""
    counts = counts.only(measure)
    indices: list[AgeIndex] = []
    warnings = []
    for kind in dict.fromkeys(kinds or get_args(IndexKind)):
        try:
            indices += list(_indices(counts, kind, convention))
        except InputError as error:
            if kinds:
                raise InputError("indices", f"{kind} {error.problem}") from None
            warnings.append(Notice("index_undefined", f"{kind} {error.problem}"))
    without_heaping = 100 * convention.whipple_scale
    if any(i.kind == "whipple" and i.value < without_heaping * (1 - 1e-9) for i in indices):
        message = f"a Whipple index below {without_heaping:g} means that 0 and 5 are avoided"
        warnings.append(Notice("digits_avoided", message))
    return sorted(indices, key=lambda index: index.year or 0), warnings


def _indices(counts: Counts, kind: IndexKind, convention: Convention) -> Iterator[AgeIndex]:
    if kind in ("sex_ratio", "united_nations"):
        score = _sex_ratio_score(counts, convention.first_sex_ratio)
        if kind == "united_nations":
            score = 3 * score + _age_ratio_score(counts).sum(axis=0)
        yield from _label(counts, kind, "total", score)
        return
    sexes: tuple[Sex, ...] = (*counts.sexes, "total") if len(counts.sexes) == 2 else counts.sexes
    for sex in sexes:
        one = counts.of_sex(sex)
        if kind == "age_ratio":
            yield from _label(one, kind, sex, _age_ratio_score(one)[0])
        elif kind == "myers":
            deviations = _myers_deviations(one, convention)[0]
            scores = np.abs(deviations).sum(axis=-1)
            labelled = _label(one, kind, sex, scores, convention.myers_scale)
            for index, deviation in zip(labelled, deviations, strict=True):
                yield replace(index, deviation=deviation)
        else:
            scores = _whipple(one, 5 if kind == "whipple" else 10)[0]
            yield from _label(one, kind, sex, scores, convention.whipple_scale)


def _label(
    counts: Counts, kind: IndexKind, sex: Sex, scores: Floats, scale: float = 1
) -> Iterator[AgeIndex]:
    limits, names = _BANDS.get(kind, ((), ("",)))
    years = [None] if counts.years is None else counts.years.tolist()
    for year, score in zip(years, scores, strict=True):
        yield AgeIndex(
            year, kind, sex, score * scale, names[np.searchsorted(limits, score, "right")]
        )


def _single_ages(counts: Counts, first: int, last: int) -> Floats:
    ages = np.arange(first, last + 1)
    if (lacking := np.setdiff1d(ages, counts.ages[counts.widths == 1])).size:
        raise InputError(
            "", f"needs the single ages {first}-{last}, and lacks {name_ages(lacking)}"
        )
    singles = counts.regroup(np.append(ages, last + 1), "")
    (values,) = singles.values.values()
    nobody = np.broadcast_to(~values.any(axis=-1, keepdims=True), values.shape)
    singles.refuse(nobody, "", "is undefined: the counts are 0 at {}")
    return values


def _whipple(counts: Counts, step: int) -> Floats:
    """100 step (the ages 23-62 that are multiples of step) / (all ages 23-62)."""
    values = _single_ages(counts, 23, 62)
    heaped = values[..., np.arange(23, 63) % step == 0]
    return np.asarray(100 * step * heaped.sum(axis=-1) / values.sum(axis=-1))


def _myers_deviations(counts: Counts, convention: Convention) -> Floats:
    """100 G(j) / sum(G) - 10, where G(j) = (j + 1) A(j) + (9 - j) B(j).

    A(j) sums the ages that end in the digit j from 10, and B(j) those from 20.
    """
    values = _single_ages(counts, 10, convention.myers_last_age)
    decades = values.reshape(*values.shape[:2], -1, 10)
    from_10 = decades[..., :-1, :] if convention.myers_windows == "equal_length" else decades
    digit = np.arange(10)
    blend = (digit + 1) * from_10.sum(axis=-2) + (9 - digit) * decades[..., 1:, :].sum(axis=-2)
    if not blend.any(axis=-1).all():
        last = convention.myers_last_age
        raise InputError("", f"is undefined: the counts are 0 at ages 10-{last - 1}")
    return np.asarray(100 * blend / blend.sum(axis=-1, keepdims=True) - 10)


def _five_year_groups(counts: Counts) -> tuple[Counts, Floats]:
    groups = counts.regroup(np.arange(0, 80, 5), "")
    (values,) = groups.values.values()
    return groups, values


def _age_ratio_score(counts: Counts) -> Floats:
    """The mean of 100 |2 P(i) / (P(i - 1) + P(i + 1)) - 1| over the groups 5-9 to 65-69."""
    groups, values = _five_year_groups(counts)
    neighbours = values[..., :-2] + values[..., 2:]
    alone = np.pad(neighbours == 0, ((0, 0), (0, 0), (1, 1)))
    groups.refuse(alone, "", "is undefined: both neighbours of the group at {} are 0")
    return np.asarray(100 * np.abs(2 * values[..., 1:-1] / neighbours - 1).mean(axis=-1))


def _sex_ratio_score(counts: Counts, first_group: int) -> Floats:
    """The mean absolute change of 100 males / females from one group to the next."""
    if len(counts.sexes) < 2:
        raise InputError("", "needs the counts of males and of females")
    groups, values = _five_year_groups(counts)
    empty = values == 0
    empty[0], empty[..., :first_group] = False, False
    groups.refuse(empty, "", "is undefined: the count is 0 in the group at {}")
    male, female = values[..., first_group:]
    return np.asarray(100 * np.abs(np.diff(male / female)).mean(axis=-1))
