"""Dates in any usual spelling."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable

from lifecalc_service.readers.numbers import whole
from lifecalc_service.readers.source import DateOrder
from lifecalc_service.readers.text import Cell, as_text, unaccented

_MONTHS = "jan|ene feb mar apr|abr may jun jul aug|ago sep|set oct nov dec|dic"
_MONTH_NUMBERS = {
    name: number for number, names in enumerate(_MONTHS.split(), 1) for name in names.split("|")
}
_TIME = re.compile(r"[t ]\d{1,2}:\d\d.*")
_NUMERIC = re.compile(r"(\d{1,2}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)")
_SERIAL_ORIGIN = datetime.date(1899, 12, 30)
# Below this a number is more likely a year or an age than a day counted from 1900.
_SERIALS = range(2400, 110_000)


def _plain(cell: Cell) -> str:
    return _TIME.sub("", unaccented(as_text(cell)[:60]).lower())


def shown_order(cells: Iterable[Cell]) -> tuple[DateOrder | None, Cell | None]:
    """The order that most dates prove, and a date that could be read in either."""
    votes, doubtful = Counter[DateOrder](), None
    for cell in cells:
        if match := _NUMERIC.fullmatch(_plain(cell)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                votes["day_first" if first > 12 else "month_first"] += 1
            elif first != second and first <= 12 and doubtful is None:
                doubtful = cell
    tied = votes["day_first"] == votes["month_first"]
    return None if tied else max(votes, key=votes.__getitem__), doubtful


def read_date(cell: Cell, order: DateOrder, latest_year: int) -> datetime.date | None:
    """None for what is no date. A year of two digits is the last such up to `latest_year`."""
    text = _plain(cell)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, match.groups())
    elif match := _NUMERIC.fullmatch(text):
        day, _, month, year = match.groups()
        day, month = (day, month) if order == "day_first" else (month, day)
    elif (serial := whole(cell)) is not None:
        return _SERIAL_ORIGIN + datetime.timedelta(serial) if serial in _SERIALS else None
    else:
        words, numbers = re.findall("[a-z]{3,}", text), re.findall(r"\d+", text)
        months = [_MONTH_NUMBERS[word[:3]] for word in words if word[:3] in _MONTH_NUMBERS]
        if not months or len(numbers) != 2:
            return None
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        month = str(months[-1])
    full_year = int(year) if len(year) > 2 else latest_year - (latest_year - int(year)) % 100
    try:
        return datetime.date(full_year, int(month), int(day)) if full_year > 1800 else None
    except (ValueError, OverflowError):
        return None
