"""The terms of a policy."""

from dataclasses import dataclass
from typing import Literal

from lifecalc_service.actuarial.errors import InputError

Product = Literal["whole_life", "term", "endowment", "pure_endowment", "annuity"]
Timing = Literal["due", "immediate", "end_of_period"]


@dataclass(frozen=True)
class Contract:
    """A yearly contract on one life. A `term` of None is for life."""

    product: Product
    age: int
    timing: Timing
    amount: float = 1
    term: int | None = None
    deferral: int = 0
    premium_term: int | None = None

    def __post_init__(self) -> None:
        if self.term is None and self.product in ("term", "endowment", "pure_endowment"):
            raise InputError("term", f"is required for {self.product}")
        if self.term is not None and self.product == "whole_life":
            raise InputError("term", "does not apply to whole_life; use the product term")
        if (self.product == "annuity") == (self.timing == "end_of_period"):
            raise InputError("timing", f"{self.timing} does not apply to {self.product}")
        if self.end is not None and (self.premium_term or 0) > self.end:
            raise InputError(
                "premium.term", f"{self.premium_term} outlasts the contract's {self.end} years"
            )

    @property
    def end(self) -> int | None:
        """Years from issue to the end of cover."""
        return None if self.term is None else self.deferral + self.term

    @property
    def premium_years(self) -> int | None:
        """0 is a single premium, and None is for life."""
        if self.premium_term is not None:
            return self.premium_term
        return self.deferral if self.product == "annuity" else self.end
