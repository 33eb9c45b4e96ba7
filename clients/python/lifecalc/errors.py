"""The errors of a call, one class for each status code of the API."""

import re
from typing import ClassVar


class LifecalcError(Exception):
    """A call failed. `code` is its status, as the JSON API spells it."""

    code: ClassVar[str] = "unknown"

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


class UnimplementedError(LifecalcError):
    """The server does not serve this call."""

    code = "unimplemented"


class InternalError(LifecalcError):
    """A fault in the server; its log has the details."""

    code = "internal"


def from_code(code: str, message: str) -> LifecalcError:
    """The error for a status code."""
    kinds = {kind.code: kind for kind in LifecalcError.__subclasses__()}
    return kinds.get(code, LifecalcError)(message)
