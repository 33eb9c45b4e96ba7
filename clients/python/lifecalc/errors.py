"""The errors of a call, one class for each status code of the API."""

import re
from typing import ClassVar


class LifecalcError(Exception):
    """A call failed.

    Attributes:
        code: Its status, as the JSON API spells it.
        reason: A finer cause, such as "QUEUE_FULL" or "MAX_ROWS"; else the code in capitals.
        request_id: The id under which a server logged the call.
    """

    code: ClassVar[str] = "unknown"

    def __init__(self, message: str, *, reason: str = "", request_id: str | None = None) -> None:
        super().__init__(message)
        self.reason = reason or self.code.upper()
        self.request_id = request_id

    @property
    def is_retryable(self) -> bool:
        """Whether the same request may well succeed a moment later."""
        return self.code == "unavailable" or self.reason == "QUEUE_FULL"

    @property
    def message(self) -> str:
        return str(self)

    @property
    def field(self) -> str | None:
        """Path of the request field at fault, such as "contract.lives[0].age", if there is one."""
        match = re.match(r"([A-Za-z_]\w*(?:\.\w+|\[[^]]*\])*): ", self.message)
        return match[1] if match else None


class InvalidArgumentError(LifecalcError, ValueError):
    """The request is wrong; the message names the field and the place."""

    code = "invalid_argument"


class NotFoundError(LifecalcError):
    """No table has that name, or the cache no longer has that id."""

    code = "not_found"


class ResourceExhaustedError(LifecalcError):
    """The request passes a limit, or the server's queue is full."""

    code = "resource_exhausted"


class DeadlineExceededError(LifecalcError, TimeoutError):
    """The call took longer than its timeout."""

    code = "deadline_exceeded"


class UnavailableError(LifecalcError, ConnectionError):
    """The server cannot be reached, or the call was lost with its worker. It is safe to retry."""

    code = "unavailable"


class UnauthenticatedError(LifecalcError):
    """The API key is missing or wrong."""

    code = "unauthenticated"


class UnimplementedError(LifecalcError):
    """The server does not serve this call."""

    code = "unimplemented"


class InternalError(LifecalcError):
    """A fault in the server; its log has the details."""

    code = "internal"


def from_code(
    code: str, message: str, reason: str = "", request_id: str | None = None
) -> LifecalcError:
    """The error for a status code."""
    kinds = {kind.code: kind for kind in LifecalcError.__subclasses__()}
    return kinds.get(code, LifecalcError)(message, reason=reason, request_id=request_id)
