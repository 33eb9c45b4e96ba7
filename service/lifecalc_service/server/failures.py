"""Any exception as an error that the caller may read."""

import traceback

from lifecalc import InternalError, InvalidArgumentError, LifecalcError, ResourceExhaustedError
from lifecalc_service.actuarial.errors import InputError


class ServerFault(InternalError):
    """An internal error, with what the log should say of it."""

    trace: tuple[str, ...] = ()


def for_caller(error: Exception) -> LifecalcError:
    if isinstance(error, LifecalcError):
        return error
    if isinstance(error, InputError):
        return InvalidArgumentError(str(error))
    if isinstance(error, MemoryError):
        return ResourceExhaustedError("the server has too little memory for this request")
    fault = ServerFault("the server failed on this request; its log has the details")
    fault.trace = trace(error)
    return fault


def trace(error: BaseException) -> tuple[str, ...]:
    """Where an exception arose, and its type. Its text is left out, as it may quote the request."""
    frames = traceback.extract_tb(error.__traceback__)
    places = (f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames)
    return (*places, type(error).__name__)
