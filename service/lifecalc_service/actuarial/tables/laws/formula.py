"""What a law of mortality declares."""

from collections.abc import Callable
from dataclasses import dataclass

from lifecalc_service.actuarial.arrays import Floats


@dataclass(frozen=True)
class Formula:
    """`force(x, **parameters)` is mu(x); `hazard(x, t, **parameters)` its integral to x + t."""

    parameters: tuple[str, ...]
    domain: str
    is_valid: Callable[..., bool]
    force: Callable[..., Floats]
    hazard: Callable[..., Floats]
