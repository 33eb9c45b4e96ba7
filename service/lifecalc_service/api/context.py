"""What a handler may use besides its request."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.catalog import Catalog

Reply = dict[str, Any]


class Context(NamedTuple):
    """It travels to a worker, so it holds only plain values."""

    values: Mapping[str, bytes]
    """The serialised tables and models that the request refers to, by content id."""
    catalog: Catalog
    limits: Limits = DEFAULT_LIMITS
