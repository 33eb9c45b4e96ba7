"""Errors in the names of a request that is no Quote."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from lifecalc_service.actuarial.errors import InputError


def rename(error: InputError, names: Mapping[str, str]) -> InputError:
    """Replace the first of `names` that the error's field starts with."""
    for old, new in names.items():
        if error.field.startswith(old):
            return InputError(new + error.field.removeprefix(old), error.problem)
    return error


@contextmanager
def renamed(names: Mapping[str, str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise rename(error, names) from None
