"""What a handler may use besides its request."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.catalog import Catalog

Reply = dict[str, Any]


@dataclass(frozen=True)
class Context:
    """It travels to a worker, so it holds only plain values."""

    values: Mapping[str, bytes]
    """The serialised tables and models that the request refers to, by content id."""
    catalog: Catalog
    limits: Limits = DEFAULT_LIMITS
