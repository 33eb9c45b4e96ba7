"""The table of calls, read from the service descriptors.

The call `PricingService.Quote` lives in the module `api.pricing.quote`, which holds:

- `Request`, the pydantic model of the request;
- `handle(request, context)`, which returns the reply's fields;
- optionally `is_heavy(message)`, true for a request that belongs in the worker pool;
- optionally `shortcut(message, context)`, which returns the same reply sooner, or else None;
- optionally `CACHED = True`, if a reply is worth keeping;
- optionally `READS_TABLE_FILES = True`, if it goes through the catalog and so needs a thread.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from lifecalc._calls import SERVICES
from lifecalc._connection import service_name
from lifecalc._wire.fields import snake_case
from lifecalc_service.api.context import Context


@dataclass(frozen=True)
class Call:
    method: Any

    @cached_property
    def path(self) -> str:
        """The route on both transports."""
        return f"/{self.method.containing_service.full_name}/{self.method.name}"

    @cached_property
    def service(self) -> str:
        return service_name(self.method.containing_service)

    @cached_property
    def module(self) -> ModuleType:
        package = self.service.replace("-", "_")
        return importlib.import_module(f"{__package__}.{package}.{snake_case(self.method.name)}")

    @cached_property
    def request_class(self) -> type[Message]:
        return GetMessageClass(self.method.input_type)

    @cached_property
    def reply_class(self) -> type[Message]:
        return GetMessageClass(self.method.output_type)

    @cached_property
    def cached(self) -> bool:
        return getattr(self.module, "CACHED", False)

    @cached_property
    def reads_table_files(self) -> bool:
        return getattr(self.module, "READS_TABLE_FILES", False)

    @cached_property
    def shortcut(self) -> Callable[[Message, Context], Message | None] | None:
        return getattr(self.module, "shortcut", None)

    def is_heavy(self, request: Message) -> bool:
        return hasattr(self.module, "is_heavy") and bool(self.module.is_heavy(request))


CALLS = {call.path: call for service in SERVICES for call in map(Call, service.methods)}
