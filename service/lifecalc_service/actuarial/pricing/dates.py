"""Dates as ages and durations."""

import datetime
from calendar import monthrange
from typing import Any, Literal

import numpy as np

from lifecalc_service.actuarial.pricing.faults import Numbers, whole_below

AgeRule = Literal["exact", "last_birthday", "nearest_birthday"]

Dates = Any
"""A numpy date, or an array of them."""

_DAY, _MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")


def calendar_year(date: Dates) -> Numbers:
    return date.astype("datetime64[Y]").astype(np.int64) + 1970


def years_between(start: Dates, end: Dates) -> Numbers:
    """Whole calendar months over 12, plus the share of the running month.

    Counting in months keeps monthly payments on their day. A day that a month lacks falls on its
    last, so 29 February has its anniversary on the 28th.
    """
    if not (start.ndim or end.ndim):
        return _years_between_two(start.item(), end.item())
    first_month = start.astype("datetime64[M]")
    day = start - first_month

    def after(months: Any) -> Dates:
        month = first_month + months * _MONTH
        return np.minimum(month + day, month + _MONTH - _DAY)

    months = (end.astype("datetime64[M]") - first_month).astype(np.int64)
    months = months - (after(months) > end)
    last = after(months)
    return (months + (end - last) / (after(months + 1) - last)) / 12


def _years_between_two(start: datetime.date, end: datetime.date) -> float:
    """The same for single dates, on which numpy takes longer than all the rest of a quote."""

    def days_in(month: int) -> int:
        return monthrange(month // 12, month % 12 + 1)[1]

    first_month, month = (12 * date.year + date.month - 1 for date in (start, end))
    day = end.day
    if day < min(start.day, days_in(month)):
        month -= 1
        day += days_in(month)
    last = min(start.day, days := days_in(month))
    following = days + min(start.day, days_in(month + 1))
    return (month - first_month + (day - last) / (following - last)) / 12


def age_at(birth: Dates, date: Dates, rule: AgeRule | None) -> Numbers:
    exact = years_between(birth, date)
    if rule in (None, "exact"):
        return exact
    # A birth after the date must stay negative, and so be refused.
    return whole_below(exact + 0.5 * (rule == "nearest_birthday") * (exact > 0))
