"""An error in machine-readable form: the standard google.rpc messages, for both transports."""

import base64
from typing import Any
from urllib.parse import quote

import grpc
from google.protobuf import json_format
from google.protobuf.message import Message
from google.rpc import error_details_pb2 as standard
from google.rpc import status_pb2

from lifecalc import LifecalcError

# gRPC carries the text, escaped, and the details in metadata, which clients cap at 8 KiB.
_LONGEST_TEXT = 2000
_LONGEST_ESCAPED_TEXT = 3000
_LONGEST_FIELD = 200
RETRY_SECONDS = 1


def text_of(error: LifecalcError) -> str:
    text = error.message[:_LONGEST_TEXT].encode(errors="replace").decode()
    while len(quote(text, safe=" ")) > _LONGEST_ESCAPED_TEXT:
        text = text[: len(text) * 3 // 4]
    return text + ("..." if len(text) < len(error.message) else "")


def grpc_code(error: LifecalcError) -> grpc.StatusCode:
    return grpc.StatusCode[error.code.upper()]


def grpc_trailers(error: LifecalcError, request_id: str) -> tuple[tuple[str, str | bytes], ...]:
    """The reason and the id also stand alone, for clients without the google.rpc classes."""
    status = status_pb2.Status(code=grpc_code(error).value[0], message=text_of(error))
    for detail in _details(error):
        status.details.add().Pack(detail)
    return (
        ("grpc-status-details-bin", status.SerializeToString()),
        ("lifecalc-reason", error.reason),
        ("x-request-id", request_id),
    )


def connect_error(error: LifecalcError) -> dict[str, Any]:
    details = [
        {
            "type": detail.DESCRIPTOR.full_name,
            "value": base64.b64encode(detail.SerializeToString()).decode().rstrip("="),
            "debug": json_format.MessageToDict(detail),
        }
        for detail in _details(error)
    ]
    return {"code": error.code, "message": text_of(error), "details": details}


def _details(error: LifecalcError) -> list[Message]:
    details: list[Message] = [standard.ErrorInfo(reason=error.reason, domain="lifecalc")]
    if (field := error.field) and len(field) <= _LONGEST_FIELD:
        problem = text_of(error).removeprefix(f"{field}: ")[: 2 * _LONGEST_FIELD]
        violation = standard.BadRequest.FieldViolation(field=field, description=problem)
        details.append(standard.BadRequest(field_violations=[violation]))
    if error.is_retryable:
        details.append(standard.RetryInfo(retry_delay={"seconds": RETRY_SECONDS}))
    return details
