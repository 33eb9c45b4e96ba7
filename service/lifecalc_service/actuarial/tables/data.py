"""One population's deaths and exposures, or rates, on an age-by-year grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError

MAX_AGE = 150

Sex = Literal["male", "female", "total"]
ExposureKind = Literal["central", "initial"]


@dataclass(frozen=True, eq=False)
class MortalityData:
    """Measures as [age, year] matrices, in which NaN marks a missing cell.

    Age groups are contiguous. An open last group has width 0. Without `years` there is one column.
    """

    ages: Ints
    widths: Ints
    years: Ints | None = None
    deaths: Floats | None = None
    exposure: Floats | None = None
    mx: Floats | None = None
    qx: Floats | None = None
    lx: Floats | None = None
    exposure_kind: ExposureKind = "central"
    name: str = ""
    sex: Sex | None = None

    @property
    def open_ended(self) -> bool:
        return bool(self.widths[-1] == 0)

    @property
    def single_ages(self) -> bool:
        return bool((self.widths <= 1).all())

    @property
    def measures(self) -> dict[str, Floats]:
        """The matrices that were given, by name."""
        names = ("deaths", "exposure", "mx", "qx", "lx")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    @property
    def present(self) -> Mask:
        return ~np.isnan(next(iter(self.measures.values())))

    def counts(self, kind: ExposureKind = "central") -> tuple[Floats, Floats]:
        """Deaths and exposures of the given kind, with initial = central + deaths / 2."""
        if self.deaths is None or self.exposure is None:
            raise InputError("deaths", "this method needs deaths and exposure, not rates")
        if kind == self.exposure_kind:
            return self.deaths, self.exposure
        return self.deaths, self.exposure + (0.5 if kind == "initial" else -0.5) * self.deaths

    def place(self, cells: Mask) -> str:
        """Words for the first marked cell of an [age, year] mask, and how many more there are."""
        age, year = np.argwhere(cells)[0]
        where = f"age {self.ages[age]}" + ("" if self.years is None else f" in {self.years[year]}")
        others = int(cells.sum()) - 1
        return where + (f" (and {others} more)" if others else "")

    def refuse(self, cells: Mask, field: str, problem: str) -> None:
        """Raise if any cell is marked; `problem` holds {} where its place goes."""
        if cells.any():
            raise InputError(field, problem.format(self.place(cells)))

    def as_fields(self) -> dict[str, object]:
        """The present cells as rows, year after year, in the shape of the API's MortalityData."""
        year, age = np.nonzero(self.present.T)
        return {
            "name": self.name,
            "sex": self.sex,
            "age": self.ages[age],
            "age_width": None if self.single_ages else self.widths[age],
            "year": None if self.years is None else self.years[year],
            **{name: values[age, year] for name, values in self.measures.items()},
            "exposure_kind": self.exposure_kind,
            "open_age": int(self.ages[-1]) if self.open_ended else None,
        }


def from_rows(
    age: Ints,
    measures: Mapping[str, Floats],
    *,
    age_width: Ints | None = None,
    year: Ints | None = None,
    open_age: int | None = None,
    exposure_kind: ExposureKind = "central",
    name: str = "",
    sex: Sex | None = None,
) -> MortalityData:
    """Arrange equal-length columns on a grid, pooling the counts above `open_age`."""
    ages, row = np.unique(age, return_inverse=True)
    years, column = (
        (None, np.zeros_like(row)) if year is None else np.unique(year, return_inverse=True)
    )
    shape = (ages.size, int(column.max()) + 1)
    grids = {name: np.full(shape, np.nan) for name in measures}
    for measure, values in measures.items():
        grids[measure][row, column] = values
    widths = _widths(ages, row, age_width, open_age)

    def assemble(count: int) -> MortalityData:
        return MortalityData(
            ages[:count], widths[:count], years, **grids,
            exposure_kind=exposure_kind, name=name, sex=sex,
        )  # fmt: skip

    data = assemble(ages.size)
    rows_in_cell = np.bincount(row * shape[1] + column, minlength=shape[0] * shape[1])
    data.refuse(rows_in_cell.reshape(shape) > 1, "age", "{} has more than one row")
    _check_values(data)
    if open_age is None or open_age == ages[-1]:
        return data
    if "deaths" not in grids:
        raise InputError(
            "open_age", f"rates above {open_age} cannot be pooled; give counts, or drop those rows"
        )
    last = int(np.searchsorted(ages, open_age))
    pooled = data.present[last:].any(axis=0)
    for measure, grid in grids.items():
        total = np.where(pooled, np.nansum(grid[last:], axis=0), np.nan)
        grids[measure] = np.vstack([grid[:last], total])
    return assemble(last + 1)


def _widths(ages: Ints, row: Ints, age_width: Ints | None, open_age: int | None) -> Ints:
    if open_age is not None and open_age not in ages:
        raise InputError("open_age", f"no row starts at age {open_age}")
    closed = ages < (MAX_AGE + 1 if open_age is None else open_age)
    widths = np.ones_like(ages)
    if age_width is not None:
        widths[row] = age_width
        for bad, problem in (
            (age_width < 1, "is below 1; name an open group with open_age"),
            (age_width != widths[row], "differs from that age's width in another row"),
            (age_width + ages[row] > MAX_AGE + 1, f"reaches past age {MAX_AGE}"),
        ):
            if (rows := np.flatnonzero(bad & closed[row])).size:
                i = rows[0]
                raise InputError(
                    "age_width", f"{age_width[i]} in row {i} (age {ages[row[i]]}) {problem}"
                )
    ends = (ages + widths)[:-1]
    if (breaks := np.flatnonzero((ends != ages[1:]) & closed[:-1])).size:
        i = breaks[0]
        fault = "leaves a gap before" if ends[i] < ages[i + 1] else "overlaps"
        raise InputError(
            "age", f"the group at age {ages[i]}, of width {widths[i]}, {fault} age {ages[i + 1]}"
        )
    return np.where(closed, widths, 0)


def _check_values(data: MortalityData) -> None:
    if data.deaths is not None and data.exposure is not None:
        data.refuse(
            (data.exposure == 0) & (data.deaths > 0), "exposure", "is 0 at {}, which has deaths"
        )
        if data.exposure_kind == "initial":
            data.refuse(data.deaths > data.exposure, "deaths", "exceed the initial exposure at {}")
    if data.lx is not None:
        rises = np.diff(data.lx, axis=0, prepend=np.inf) > 0
        data.refuse(rises, "lx", "rises at {}; survivors can only fall")
