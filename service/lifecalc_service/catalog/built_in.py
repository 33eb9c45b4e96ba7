"""The built-in tables, each with its source."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from lifecalc_service.actuarial.tables.laws import Law
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions, build_life_tables
from lifecalc_service.actuarial.tables.table import MortalityTable, select_from_law, tabulate
from lifecalc_service.catalog import demo_data

_TEXTBOOK = "Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks"
_STANDARD_LAW = Law("makeham", {"a": 0.00022, "b": 2.7e-6, "c": 1.124})


def _sult() -> MortalityTable:
    source = f"Standard Ultimate Life Table of {_TEXTBOOK}: a teaching table."
    return replace(tabulate(_STANDARD_LAW, 20, 130), source=source)


def _sssm() -> MortalityTable:
    select = select_from_law(_STANDARD_LAW, 0.9, 2, np.arange(20, 129))
    source = f"Standard Select Survival Model of {_TEXTBOOK}: a teaching table."
    return replace(_sult(), select=select, source=source)


def _mexico_official_male() -> MortalityTable:
    rows = demo_data.shipped_rows("mexico_official_male")
    source = (
        "Mexico, males: the table of the Diario Oficial de la Federación, as printed in Annex 31 "
        "of Romero Rangel (2012). Not checked against any regulation in force."
    )
    return MortalityTable(int(rows["age"][0]), rows["qx"], source=source, sex="male")


def _from_counts(name: str, options: LifeTableOptions) -> MortalityTable:
    table = build_life_tables(demo_data.counts(name), options).to_table()
    assert table is not None
    return replace(table, source=f"{demo_data.SOURCES[name]} Not graduated.")


# Each source's own conventions, so that its published figures reproduce.
_APARICIO = LifeTableOptions(ax=np.array([[0.3] + [0.4] * 4 + [0.5] * 96]).T)
_ROMERO = LifeTableOptions(infant_rule="coale_demeny", constant_force_from=75)

TABLES: dict[str, Callable[[], MortalityTable]] = {
    "sult": _sult,
    "sssm": _sssm,
    "mexico_official_male": _mexico_official_male,
    **{
        name: partial(_from_counts, name, _APARICIO if name.startswith("mexico_2010") else _ROMERO)
        for name in demo_data.SOURCES
    },
}


@cache
def table(name: str) -> MortalityTable:
    return replace(TABLES[name](), name=name)
