"""The counts behind the built-in Mexican tables."""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.data import MortalityData, Sex, from_rows

CENSUS_SOURCE = (
    "Mexico 2010: INEGI's registered deaths and census population, unknown ages spread pro rata, "
    "from Aparicio González, Propuesta de actualización de tabla de mortalidad (UAEMex), "
    "Tables 1-2. Ages are heaped on round numbers."
)
PROJECTION_SOURCE = (
    "Mexico 2011-2025: CONAPO's smooth projection of deaths and population, not observations, "
    "from the annexes of Romero Rangel (2012), Predicción de tablas de vida dinámicas hasta el "
    "año 2025 para México, with three misprinted populations corrected. A model fitted to it has "
    "bounds far too narrow."
)

_FILES = {"mexico_2010": CENSUS_SOURCE, "mexico_conapo": PROJECTION_SOURCE}
_SEXES: tuple[Sex, ...] = ("female", "male")
_PARTS = {f"{stem}_{sex}": (stem, sex) for stem in _FILES for sex in _SEXES}

SOURCES = {name: _FILES[stem] for name, (stem, _) in _PARTS.items()}


@cache
def shipped_rows(stem: str) -> NDArray[Any]:
    lines = (files(__package__) / "data" / f"{stem}.csv").read_text("utf-8").splitlines()
    return np.genfromtxt(lines, delimiter=",", names=True, dtype=None)


@cache
def counts(name: str, year: int | None = None) -> MortalityData:
    stem, sex = _PARTS[name]
    rows = _rows(stem, year)
    rows = rows[rows["sex"] == sex]
    return from_rows(
        rows["age"],
        {"deaths": rows["deaths"], "exposure": rows["exposure"]},
        year=_years(rows),
        open_age=int(rows["age"].max()),
        name=name,
        sex=sex,
    )


def census(name: str, year: int | None = None) -> dict[str, Any]:
    """Both sexes of the set, in the shape of the API's CensusCounts."""
    rows = _rows(_PARTS[name][0], year)
    return {
        "age": rows["age"],
        "sex": rows["sex"],
        "year": _years(rows),
        "population": rows["exposure"],
        "deaths": rows["deaths"],
        "open_age": int(rows["age"].max()),
        "area": "Mexico",
    }


def _rows(stem: str, year: int | None) -> NDArray[Any]:
    rows = shipped_rows(stem)
    if year is None:
        return rows
    if (years := _years(rows)) is None:
        raise InputError("year", "cannot be chosen, since these counts are of one period")
    if year not in years:
        raise InputError("year", f"must be from {years.min()} to {years.max()}; got {year}")
    chosen: NDArray[Any] = rows[years == year]
    return chosen


def _years(rows: NDArray[Any]) -> NDArray[Any] | None:
    return rows["year"] if "year" in (rows.dtype.names or ()) else None
