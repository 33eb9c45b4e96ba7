"""One call from request message to reply message, the same on the event loop and in a worker."""

import re
from typing import Any, cast

import numpy as np
from google.protobuf.message import Message

from lifecalc import InvalidArgumentError, LifecalcError, __version__
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.api.calls import Call
from lifecalc_service.api.context import Context
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import validate

# scipy has no exception of its own for this.
_NOT_FINITE = re.compile(r"\b(finite|infs)\b")


def execute(call: Call, request: Message, context: Context) -> Message:
    try:
        message: Any = _handle(call, request, context)
    except InputError as error:
        raise InvalidArgumentError(str(error)) from None
    provenance = message.provenance
    provenance.engine_version = __version__
    for key in context.values:
        (provenance.table_ids if key.startswith("table-") else provenance.model_ids).append(key)
    return cast(Message, message)


# Overflow needs no warning: a result that is not finite is refused as it is encoded.
@np.errstate(all="ignore")
def _handle(call: Call, request: Message, context: Context) -> Message:
    try:
        if call.shortcut and (message := call.shortcut(request, context)) is not None:
            return message
        reply = call.module.handle(validate(call.module.Request, request, context), context)
    except (InputError, LifecalcError):
        raise
    except (ValueError, OverflowError) as error:
        # A solver that is handed an infinity raises instead of returning one.
        if isinstance(error, np.linalg.LinAlgError | OverflowError) or _NOT_FINITE.search(
            str(error)
        ):
            raise InputError("", "the inputs are too extreme to compute with") from error
        raise
    return to_message(reply, call.method.output_type)
