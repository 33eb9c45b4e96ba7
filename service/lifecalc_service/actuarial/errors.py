"""What the mathematics tells its caller: one error, and warnings as data."""

from dataclasses import dataclass


class InputError(ValueError):
    """Input on which a method is undefined. `problem` names the value and its place."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}" if self.field else self.problem


class within:
    """Place the field of any InputError raised inside under `parent`.

    A class, since a generator would cost every quote several times as much.
    """

    def __init__(self, parent: str) -> None:
        self._parent = parent

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, InputError):
            field = f"{self._parent}.{error.field}" if error.field else self._parent
            raise InputError(field, error.problem) from None


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result."""

    code: str
    message: str
