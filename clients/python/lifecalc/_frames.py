"""Results as DataFrames."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lifecalc._portfolio import portfolio_frame
from lifecalc._record import Record
from lifecalc._sheets import sheet_columns
from lifecalc._wire.fields import fields_of

_ABOUT_THE_CALL = ("warnings", "provenance")


def to_frame(record: Record) -> pd.DataFrame:
    """The record's columns; or those of its first part that has some; or one row of its figures."""
    if special := _SPECIAL.get(type(record).__name__):
        return special(record)
    if columns := _columns(record):
        return pd.DataFrame(columns)
    for name, value in vars(record).items():
        if name in _ABOUT_THE_CALL:
            continue
        if isinstance(value, Record) and _columns(value):
            return to_frame(value)
        if isinstance(value, list) and value and isinstance(value[0], Record):
            return pd.concat(map(_labelled, value), ignore_index=True)
    return pd.DataFrame([_scalars(record)])


def _columns(record: Record) -> dict[str, Any]:
    """The columns of the most usual length."""
    fields = fields_of(record._descriptor)
    columns = {
        name: value
        for name, value in vars(record).items()
        if fields[name].is_column and value is not None and len(value)
    }
    usual = [length for length, _ in Counter(map(len, columns.values())).most_common(1)]
    return {name: value for name, value in columns.items() if len(value) in usual}


def _scalars(record: Record) -> dict[str, Any]:
    fields = fields_of(record._descriptor)
    return {
        name: value
        for name, value in vars(record).items()
        if not fields[name].repeated and fields[name].kind != "message"
    }


def _labelled(part: Record) -> pd.DataFrame:
    """One of several parts, with what tells it from the others in front."""
    frame = to_frame(part)
    for name in ("year", "name"):
        if (label := _scalars(part).get(name)) and name not in frame:
            frame.insert(0, name, label)
    return frame


def _mortality_table(table: Any) -> pd.DataFrame:
    year, age = np.divmod(np.arange(len(table.qx)), table.age_count or len(table.qx))
    years = {} if table.first_year is None else {"year": table.first_year + year}
    return pd.DataFrame({**years, "age": table.first_age + age, "qx": table.qx})


def _quote(reply: Any) -> pd.DataFrame:
    """The policy values, schedule or shocks, whichever comes first; else one row of figures."""
    if len(reply.net_policy_values):
        values = {f"{kind}_policy_value": f"{kind}_policy_values" for kind in ("net", "gross")}
        frame = pd.DataFrame({name: getattr(reply, field) for name, field in values.items()})
        return frame.rename_axis("duration").reset_index()
    if part := reply.cash_flows or reply.sensitivities:
        return to_frame(part)
    return pd.DataFrame([_scalars(reply)]).dropna(axis="columns")


def _gaps(reply: Any) -> pd.DataFrame:
    frame = pd.DataFrame(_columns(reply))
    frame.loc[~reply.ok, frame.columns[list(frame).index("ok") + 1 :]] = np.nan
    return frame


_SPECIAL: dict[str, Callable[[Any], pd.DataFrame]] = {
    "QuoteResponse": _quote,
    "ValuePortfolioResponse": portfolio_frame,
    "CompareBasesResponse": _gaps,
    "CompareTablesResponse": lambda reply: pd.DataFrame(map(_scalars, reply.comparisons)),
    "MortalityTable": _mortality_table,
    "Sheet": lambda sheet: pd.DataFrame(sheet_columns(sheet)).convert_dtypes(),
    "ReadFileResponse": lambda reply: to_frame(reply.rows or reply.files[0]),
    "FitBrassResponse": lambda reply: to_frame(reply.life_table or reply.logits),
    "AssessLongevityRiskResponse": lambda reply: pd.DataFrame([_scalars(reply)]),
    "BacktestModelsResponse": lambda reply: pd.DataFrame(map(_scalars, reply.scores)),
    "FitModelResponse": lambda reply: to_frame(reply.fit),
}
