"""One call from request message to reply message, the same on the event loop and in a worker."""

import numpy as np
from google.protobuf.message import Message

from lifecalc import InvalidArgumentError, __version__
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.api.calls import CALLS, Call
from lifecalc_service.api.context import Context
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import validate


def execute(call: Call, request: Message, context: Context) -> Message:
    try:
        # Overflow needs no warning: a result that is not finite is refused as it is encoded.
        with np.errstate(all="ignore"):
            reply = call.module.handle(validate(call.module.Request, request, context), context)
        reply["provenance"] = {
            "engine_version": __version__,
            "table_ids": [key for key in context.values if key.startswith("table-")],
            "model_ids": [key for key in context.values if key.startswith("model-")],
        }
        return to_message(reply, call.method.output_type)
    except InputError as error:
        raise InvalidArgumentError(str(error)) from None


def execute_serialised(path: str, request: bytes, context: Context) -> bytes:
    call = CALLS[path]
    return execute(call, call.request_class.FromString(request), context).SerializeToString()
