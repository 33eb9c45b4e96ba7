"""The cells of observations as numbers, under the decimal mark that the file uses."""

from collections.abc import Collection, Mapping

from lifecalc_service.readers import numbers
from lifecalc_service.readers.numbers import BLANKS, Figure, figure
from lifecalc_service.readers.observations import Observation, Series
from lifecalc_service.readers.source import DecimalMark, FileError, Findings, Source, quoted
from lifecalc_service.readers.vocabulary import COUNTS

_MOSTLY_WHOLE = COUNTS | {"lx", "dx", "person_years", "person_years_above"}


def read_values(by_measure: Mapping[str, Series], source: Source, findings: Findings) -> None:
    figures = {measure: _figures(series) for measure, series in by_measure.items()}
    of_file = numbers.shown_mark(found for each in figures.values() for found in each.values())
    findings.decimal_mark = source.decimal_mark or of_file
    for measure, series in by_measure.items():
        distinct = figures[measure]
        mark = (
            source.decimal_mark
            or numbers.shown_mark(distinct.values())
            or of_file
            or _likely_mark(measure, series, distinct.values(), findings)
        )
        for seen in series.values():
            _settle(seen, distinct[seen.cell], mark, measure)
        _check_range(measure, series)


def _figures(series: Series) -> dict[object, Figure]:
    figures: dict[object, Figure] = {}
    for seen in series.values():
        if seen.cell not in figures:
            if (found := figure(seen.cell)) is None:
                raise FileError(f"{seen.place}: {quoted(seen.cell)} is not a number")
            figures[seen.cell] = found
    return figures


def _likely_mark(
    measure: str, series: Series, figures: Collection[Figure], findings: Findings
) -> DecimalMark:
    """The mark where every number that has one is like 1,572.

    Rates have decimals. Among counts, a mark of thousands is on every number from 1000 up, and on
    none below.
    """
    doubtful = [found for found in figures if numbers.is_ambiguous(found)]
    if not doubtful:
        return "point"
    first = next(seen for seen in series.values() if figure(seen.cell) == doubtful[0])
    as_fraction = numbers.mark_as_fraction(doubtful[0])
    plain = [abs(found.point) for found in figures if found.point == found.comma and found.point]
    if measure not in _MOSTLY_WHOLE or max(plain, default=0) >= 1000:
        findings.decimal_mark = as_fraction
        return as_fraction
    usual_mark = "comma" if findings.separator == ";" else "point"
    if as_fraction == usual_mark and (first.scale > 1 or not plain):
        if first.scale > 1:
            return as_fraction
        raise FileError(
            f"{first.place}: {quoted(first.cell)} may be {doubtful[0].point:g} or "
            f"{doubtful[0].comma:g}, and no other number tells; set `decimal_mark`"
        )
    mark = findings.decimal_mark = numbers.other_mark(as_fraction)
    if mark != usual_mark:
        findings.warn(
            "thousands_mark_assumed",
            f"{first.place}: {quoted(first.cell)} was read as {doubtful[0].under(mark):g}; set "
            "`decimal_mark` if it has decimals",
        )
    return mark


def _settle(seen: Observation, found: Figure, mark: DecimalMark, measure: str) -> None:
    if found.flag:
        seen.flag = f"{seen.flag} {found.flag}".lstrip()
    if found.missing:
        zero = seen.cell in BLANKS and seen.block.titles.blank_is_zero and measure in COUNTS
        seen.value = 0.0 if zero else None
    elif (value := found.under(mark)) is None:
        raise FileError(
            f"{seen.place}: {quoted(seen.cell)} is not a number with a decimal {mark}, as the "
            "others are; mend it, or set `decimal_mark`"
        )
    else:
        seen.value = value if found.share else numbers.scaled(value, seen.scale)


def _check_range(measure: str, series: Series) -> None:
    given = [(seen, seen.value) for seen in series.values() if seen.value is not None]
    for seen, value in given:
        if value < 0 and measure != "improvement":
            hint = "; is this an improvement scale?" * (measure in ("qx", "mx"))
            raise FileError(f"{seen.place}: {measure} is negative, {quoted(seen.cell)}{hint}")
        if abs(value) > 1 and measure in ("qx", "improvement"):
            values = [value for _, value in given]
            if len(values) > 2 and values == sorted(values, reverse=True) and measure == "qx":
                advice = "the column falls with age like survivors, so set `measure` to lx"
            else:
                advice = "for rates per mille set `scale` to 0.001, and for per cent to 0.01"
            raise FileError(f"{seen.place}: {measure} of {value:g} is above 1; {advice}")
        if value > 1e300:
            raise FileError(f"{seen.place}: {quoted(seen.cell)} is too large")
