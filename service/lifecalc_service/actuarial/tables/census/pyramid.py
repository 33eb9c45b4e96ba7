"""The pyramid of each year."""

import numpy as np

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.census.tally import Tally


def pyramids(tally: Tally, measure: str, width: int | None) -> list[dict[str, object]]:
    """Counts by age and sex, and each as a share of both sexes at all known ages."""
    counts = tally.known
    if width is not None:
        counts = counts.regroup(counts.edges_every(width), "pyramid_width")
    results = []
    for at, year in enumerate([None] if counts.years is None else counts.years):
        known, everyone = counts.values[measure][:, at], tally.values[measure][:, at]
        if not known.any():
            when = "" if year is None else f" in {year}"
            raise InputError(f"census.{measure}", f"is 0 at every known age{when}")
        bars = dict(zip(counts.sexes, known, strict=True)) | {"total": np.sum(known, axis=0)}
        results.append(
            {"year": year, "age": counts.ages, "age_width": counts.widths}
            | {str(sex): bar for sex, bar in bars.items()}
            | {f"{sex}_share": bar / known.sum() for sex, bar in bars.items()}
            | {
                "unknown_age_share": everyone[:, -1].sum() / everyone.sum(),
                "unknown_sex_share": everyone[-1].sum() / everyone.sum(),
            }
        )
    return results
