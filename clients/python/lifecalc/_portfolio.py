"""A DataFrame of policies, valued in chunks."""

import asyncio
import datetime
import sys
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lifecalc._wire.fields import Field, fields_of
from lifecalc._wire.scalars import suggestion
from lifecalc.errors import InvalidArgumentError
from lifecalc.types import Policies, ValuePortfolioResponse

FIGURES = ("epv", "net_premium", "gross_premium", "net_policy_value", "gross_policy_value")

_FIELDS = fields_of(Policies._descriptor)
_MOST_ROWS = 100_000
_CHUNK_BYTES = 16 * 2**20
_CELL_BYTES = {"double": 8, "string": 32}
_NO_DEFAULT_FOR_A_BLANK = ("age", "amount", "policy_count", "duration", "reversion")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}

Columns = dict[str, NDArray[Any]]


def _figures(reply: ValuePortfolioResponse) -> Columns:
    """A reply's figures, in which what was not found is NaN."""
    at_issue = reply.has_issue_figures
    known = {"epv": at_issue, "net_premium": at_issue}
    known["gross_premium"] = at_issue | (reply.gross_premium != 0)
    return {
        name: np.where(known.get(name, reply.ok), getattr(reply, name), np.nan) for name in FIGURES
    }


def portfolio_frame(reply: ValuePortfolioResponse) -> pd.DataFrame:
    errors = _error_column({error.row: error.message for error in reply.errors}, reply.ok.size)
    return pd.DataFrame({"ok": reply.ok, **_figures(reply), "error": errors})


def _error_column(errors: dict[int, str], size: int) -> Any:
    places = np.zeros(size, np.intp)
    places[list(errors)] = np.arange(1, len(errors) + 1)
    return pd.array([None, *errors.values()], "string").take(places)


class FrameValuation:
    """Cuts a frame into requests, and gathers their replies in its order."""

    def __init__(self, frame: pd.DataFrame, chunk_size: int | None, progress: bool | None) -> None:
        if not isinstance(frame, pd.DataFrame):
            problem = f"must be a DataFrame; for a {type(frame).__name__}, use value_portfolio"
            raise InvalidArgumentError(f"policies: {problem}")
        self._index, self._size = frame.index, len(frame)
        self._columns = _named_columns(frame)
        # The labels stay here: they would be most of a request, and the rows keep their order.
        self._labels = self._columns.pop("policy_id", None)
        if chunk_size is None:
            width = sum(_CELL_BYTES.get(_FIELDS[name].kind, 1) for name in self._columns)
            chunk_size = min(_MOST_ROWS, _CHUNK_BYTES // width)
        if chunk_size < 1:
            raise InvalidArgumentError(f"chunk_size: must be 1 or more; got {chunk_size}")
        self._chunks = [slice(row, row + chunk_size) for row in range(0, self._size, chunk_size)]
        self._ok = np.zeros(self._size, bool)
        self._figures = {name: np.empty(self._size) for name in FIGURES}
        self._errors: dict[int, str] = {}
        self._summaries: dict[int, ValuePortfolioResponse] = {}
        on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._progress = on_terminal if progress is None else progress
        self._done, self._lock = 0, threading.Lock()

    def run(self, send: Callable[[Columns], ValuePortfolioResponse], workers: int) -> pd.DataFrame:
        """Each worker prepares its own chunk, so that only `workers` of them are ever held."""

        def value(rows: slice) -> None:
            policies, faults = self._request(rows)
            self._store(rows, send(policies), faults)

        pool = ThreadPoolExecutor(_checked(workers))
        try:
            list((pool.map if workers > 1 else map)(value, self._chunks))
        finally:
            pool.shutdown(cancel_futures=True)
            self._end_progress()
        return self._result()

    async def run_async(
        self, send: Callable[[Columns], Awaitable[ValuePortfolioResponse]], workers: int
    ) -> pd.DataFrame:
        waiting = iter(self._chunks)

        async def work() -> None:
            for rows in waiting:
                policies, faults = self._request(rows)
                self._store(rows, await send(policies), faults)

        tasks = [asyncio.create_task(work()) for _ in range(_checked(workers))]
        try:
            await asyncio.gather(*tasks)
        finally:
            for task in tasks:
                task.cancel()
            self._end_progress()
        return self._result()

    def _request(self, rows: slice) -> tuple[Columns, dict[int, str]]:
        """A chunk's columns, and the faults of cells that no request can carry."""
        faults: dict[int, str] = {}
        policies = {
            name: _read(_FIELDS[name], cells.iloc[rows], faults)
            for name, cells in self._columns.items()
        }
        if "premium_amount" in policies:
            # Here 0 and blank differ, which on the wire takes a column of its own.
            waived = policies["premium_amount"] == 0
            policies["premium_waived"] = waived | policies.get("premium_waived", False)
        for name, values in policies.items():
            if _FIELDS[name].kind == "double" and (blank := np.isnan(values)).any():
                policies[name] = np.where(blank & _has_default(name, policies), 0, values)
        # Without a product the service fails the row, and so leaves it out of the totals.
        policies["product"][list(faults)] = 0
        return policies, faults

    def _store(self, rows: slice, reply: ValuePortfolioResponse, faults: dict[int, str]) -> None:
        self._ok[rows] = reply.ok
        for name, values in _figures(reply).items():
            self._figures[name][rows] = values
        errors = {error.row: error.message for error in reply.errors} | faults
        dropped = dict.fromkeys([*FIGURES, "ok", "has_issue_figures", "errors"])
        with self._lock:
            self._errors.update({rows.start + row: message for row, message in errors.items()})
            self._summaries[rows.start] = reply.replace(**dropped)
            self._done += reply.ok.size
            if self._progress:
                line = f"{self._done:,} of {self._size:,} policies, {len(self._errors):,} failed"
                print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def _end_progress(self) -> None:
        if self._progress and self._done:
            print(file=sys.stderr)

    def _result(self) -> pd.DataFrame:
        labels = {} if self._labels is None else {"policy_id": self._labels.array.copy()}
        errors = _error_column(self._errors, self._size)
        columns = {**labels, "ok": self._ok, **self._figures, "error": errors}
        result = pd.DataFrame(columns, index=self._index, copy=False)
        result.attrs.update(
            _summary([reply for _, reply in sorted(self._summaries.items())]).items()
        )
        return result


def _checked(workers: int) -> int:
    if workers < 1:
        raise InvalidArgumentError(f"workers: must be 1 or more; got {workers}")
    return workers


def _named_columns(frame: pd.DataFrame) -> dict[str, Any]:
    columns = {}
    for label, cells in frame.items():
        name = _plain(label)
        if name not in _FIELDS:
            problem = f"is not a column of policies; {suggestion(name, _FIELDS)}"
            raise InvalidArgumentError(f"policies.{name[:100]}: {problem}")
        if name in columns:
            raise InvalidArgumentError(f"policies.{name}: the frame has two columns of this name")
        columns[name] = cells
    if "product" not in columns:
        raise InvalidArgumentError("policies.product: is required")
    return columns


def _has_default(name: str, policies: Columns) -> Any:
    """Where a blank number may take the default; elsewhere it stays NaN and fails its row."""
    if name == "age" and "birth_date" in policies:
        return policies["birth_date"] != ""
    if name == "reversion":
        return policies.get("status", 0) != _FIELDS["status"].numbers["joint_and_survivor"]
    return name not in _NO_DEFAULT_FOR_A_BLANK


def _read(field: Field, cells: Any, faults: dict[int, str]) -> NDArray[Any]:
    """A column as the wire takes it. Each distinct cell that is no number is read once."""
    if field.kind == "double" and cells.dtype.kind in "fiu":
        return np.asarray(cells.to_numpy(float, na_value=np.nan))
    codes, distinct = pd.factorize(cells)
    blank = _cell(field, "")
    values, problems = [], {}
    for code, cell in enumerate(distinct):
        try:
            values.append(_cell(field, _text(cell)))
        except ValueError as error:
            values.append(blank)
            problems[code] = f"{field.name}: {error}"
    for row in np.flatnonzero(np.isin(codes, list(problems))).tolist():
        faults.setdefault(row, problems[codes[row]])
    # A missing cell has the code -1.
    table = np.array([*values, blank], object if field.kind == "string" else None)
    return np.asarray(table.take(codes))


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()


def _plain(label: Any) -> str:
    return "_".join(str(label).lower().replace("-", " ").split())


def _cell(field: Field, text: str) -> Any:
    if field.kind == "string":
        return text
    if field.kind == "enum":
        known = {**field.numbers, **{str(number): number for number in field.full_names}, "": 0}
        if (number := known.get(_plain(text))) is None:
            advice = suggestion(text, field.short_names.values())
            raise ValueError(f"{text[:100]!r} is not known; {advice}")
        return number
    try:
        return _TRUTH[text.lower()] if field.kind == "bool" else float(text or "nan")
    except (KeyError, ValueError):
        wanted = "true or false" if field.kind == "bool" else "a number"
        raise ValueError(f"must be {wanted}; got {text[:100]!r}") from None


def _summary(replies: list[ValuePortfolioResponse]) -> dict[str, Any]:
    """What the chunks say of the whole, in plain values that any file format can keep."""
    totals: dict[str, Any] = {}
    for name in (*FIGURES, "policy_count", "error_count"):
        parts = [getattr(reply.totals, name) for reply in replies]
        totals[name] = None if None in parts else sum(parts)
    notices = {notice.message: vars(notice) for reply in replies for notice in reply.warnings}
    summary: dict[str, Any] = {"totals": {**totals, "partial": totals["error_count"] > 0}}
    if replies:
        first = replies[0]
        summary |= {"provenance": vars(first.provenance), "fractional": first.fractional}
        summary["closure"] = first.closure and vars(first.closure)
    if flows := [reply.cash_flows for reply in replies if reply.cash_flows is not None]:
        frame = pd.concat(pd.DataFrame(vars(part)) for part in flows)
        summary["cash_flows"] = frame.groupby("projection_year").sum().reset_index().to_dict("list")
    return {**summary, "warnings": list(notices.values())}
