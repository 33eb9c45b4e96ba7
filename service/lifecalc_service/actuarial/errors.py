"""What the mathematics tells its caller: one error, and warnings as data."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class InputError(ValueError):
    """Input on which a method is undefined. `problem` names the value and its place."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}" if self.field else self.problem


@contextmanager
def within(parent: str) -> Iterator[None]:
    """Place the field of any InputError raised inside under `parent`."""
    try:
        yield
    except InputError as error:
        field = f"{parent}.{error.field}" if error.field else parent
        raise InputError(field, error.problem) from None


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result."""

    code: str
    message: str
