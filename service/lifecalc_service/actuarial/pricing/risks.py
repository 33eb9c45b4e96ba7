"""A list of policies as its distinct risks, in groups that are valued together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifecalc_service.actuarial.arrays import Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover, term_faults
from lifecalc_service.actuarial.pricing.faults import Fault, Numbers, anywhere

_SAMPLE_SIZE = 2000
_LARGEST_DIRECTORY = 2**22
# Bounds the memory of a group's cohorts.
_LARGEST_GROUP = 32_000


@dataclass(frozen=True, eq=False)
class Choices:
    """A column of few distinct values: row i holds `values[codes[i]]`."""

    codes: Ints
    values: Sequence[Any]

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "Choices":
        codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        return cls(np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells)), list(codes))

    def __getitem__(self, rows: Any) -> "Choices":
        return Choices(self.codes[rows], self.values)


Terms = Mapping[str, Any]
"""Fields of Contract: an array for one of its `Numbers`, and otherwise Choices."""


def terms_of(contracts: Sequence[Contract]) -> Terms:
    terms = {}
    for name, kind in Contract.__annotations__.items():
        cells = [getattr(contract, name) for contract in contracts]
        is_number = kind is Numbers and None not in cells
        terms[name] = np.array(cells, float) if is_number else Choices.of(cells)
    return terms


def select(terms: Terms, rows: Any) -> Terms:
    return {name: column[rows] for name, column in terms.items()}


def _codes(column: Choices | NDArray[Any]) -> tuple[NDArray[Any], int] | None:
    """Whole numbers from 0 that tell a column's values apart; None if most of them differ."""
    if isinstance(column, Choices):
        return column.codes, len(column.values)
    low, high = column.min(), column.max()
    if low >= 0 and high < 2**15 and ((codes := column.astype(np.int16)) == column).all():
        return codes, int(high) + 1
    sample = column[:: column.size // _SAMPLE_SIZE + 1]
    if np.unique(sample).size > 0.7 * _SAMPLE_SIZE:
        return None
    values, places = np.unique(column, return_inverse=True)
    return places, values.size


def _number(key: Ints, size: int) -> tuple[Ints, Ints]:
    """A row with each distinct key, and each row's place among those."""
    if size > min(_LARGEST_DIRECTORY, 64 * key.size):
        _, examples, places = np.unique(key, return_index=True, return_inverse=True)
        return examples, places
    directory = np.full(size, -1, np.int32)
    directory[key] = np.arange(key.size, dtype=np.int32)
    used = np.flatnonzero(directory >= 0)
    examples = directory[used].astype(np.int64)
    directory[used] = np.arange(used.size, dtype=np.int32)
    return examples, directory.take(key).astype(np.int64)


def distinct(columns: Iterable[Choices | NDArray[Any]], count: int) -> tuple[Ints, Ints]:
    """A row for each set of equal rows, and each row's set. Unlike rows are not searched."""
    key, size = np.zeros(count, np.int64), 1
    for column in columns:
        if not count or (coded := _codes(column)) is None:
            return np.arange(count), np.arange(count)
        codes, radix = coded
        if size * radix >= 2**62:
            examples, key = _number(key, size)
            size = examples.size
        if radix > 1:
            key *= radix
            key += codes
            size *= radix
    return _number(key, size)


def _groups(terms: Terms, count: int) -> Iterator[tuple[Ints, Contract]]:
    choices = {name: column for name, column in terms.items() if isinstance(column, Choices)}
    examples, places = distinct(choices.values(), count)
    order = np.argsort(places.astype(np.min_scalar_type(examples.size)), kind="stable")
    members = np.split(order, np.cumsum(np.bincount(places))[:-1])
    for example, group in zip(examples, members, strict=False):
        shared = {name: column.values[column.codes[example]] for name, column in choices.items()}
        has_second_life = shared.pop("has_second_life", True)
        for start in range(0, group.size, _LARGEST_GROUP):
            rows = group[start : start + _LARGEST_GROUP]
            numbers = {
                name: _narrowed(column[rows])
                for name, column in terms.items()
                if name not in choices
            }
            if not has_second_life:
                numbers.pop("second_age", None)
            yield rows, Contract(**shared, **numbers)


def _narrowed(column: NDArray[Any]) -> Any:
    """One number if all rows share it, which spares the valuation a dimension."""
    return column[0] if (column == column[0]).all() else column[:, None]


def record(faults: Iterable[Fault], rows: Ints, errors: dict[int, InputError]) -> Ints:
    """Note each row's first fault, and return the places of the rows that have none."""
    sound = np.ones(rows.size, bool)
    for fault in faults:
        if anywhere(fault.where):
            broken = np.flatnonzero(np.ravel(fault.where) & sound)
            shared = None if any(map(np.ndim, fault.values)) else fault.error()
            for place, row in zip(broken.tolist(), rows[broken].tolist(), strict=True):
                errors.setdefault(row, shared or fault.error(place))
            sound[broken] = False
            if not sound.any():
                break
    return np.flatnonzero(sound)


def covers(
    terms: Terms, count: int, basis: Basis, errors: dict[int, InputError]
) -> Iterator[tuple[Ints, Cover]]:
    """The sound rows in groups, each with its Cover; the faults of the others go in `errors`."""
    for rows, contract in _groups(terms, count):
        sound = record(term_faults(contract, basis), rows, errors)
        if sound.size:
            rows, cover = rows[sound], Cover.of(contract.take(sound), basis)
            sound = record(cover.faults(), rows, errors)
            if sound.size:
                yield rows[sound], cover if sound.size == rows.size else cover.take(sound)
