"""The one-sixteenth graduation of age groups."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.census.counts import Counts

_WEIGHTS = np.array([-1, 4, 10, 4, -1]) / 16


def graduate_groups(counts: Counts, grouped: Counts) -> Counts:
    """S' = (-S[-2] + 4 S[-1] + 10 S + 4 S[+1] - S[+2]) / 16 for each group of `grouped`.

    The neighbours have the group's own width and are summed from the finer `counts`, so 12-14 is
    graduated on 6-8 to 18-20. A group without such closed neighbours stays as it is. Where only
    the population has them, the active persons keep their share of it.
    Source: Soriano Flores (2005), eq. 2.8 and section 2.5.2.
    """
    windows = grouped.ages[:, None] + grouped.widths[:, None] * np.arange(-2, 4)
    closed_edges = counts.edges[:-1] if counts.open_ended else counts.edges
    able = np.isin(windows, closed_edges).all(axis=1) & (grouped.widths > 0)
    if not able.any():
        raise InputError(
            "one_sixteenth",
            "needs five closed groups of one width in a row; "
            f"those that start at {name_ages(grouped.ages)} have none",
        )

    def graduate(name: str, where: Mask, otherwise: Floats) -> Floats:
        running = np.pad(counts.values[name].cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
        neighbours = np.diff(running[..., np.searchsorted(counts.edges, windows[where])])
        result = otherwise.copy()
        result[..., where] = neighbours @ _WEIGHTS
        grouped.refuse(result < 0, "one_sixteenth", f"makes {name} negative at {{}}")
        return result

    values = {
        name: graduate(name, able, before)
        for name, before in grouped.values.items()
        if name != "active_population"
    }
    if (active := grouped.values.get("active_population")) is not None:
        before = grouped.values["population"]
        in_proportion = active * values["population"] / np.where(before > 0, before, 1)
        asked = able & _among_active_ages(counts, windows)
        values["active_population"] = graduate("active_population", asked, in_proportion)
    return replace(grouped, values=values)


def _among_active_ages(counts: Counts, windows: Ints) -> Mask:
    """The windows that lie between the youngest and the oldest group with active persons."""
    groups = np.flatnonzero(counts.values["active_population"].any(axis=(0, 1)))
    if not groups.size:
        return np.zeros(len(windows), dtype=bool)
    first, end = counts.edges[[groups[0], groups[-1] + 1]]
    return np.asarray((windows[:, 0] >= first) & (windows[:, -1] <= end))
