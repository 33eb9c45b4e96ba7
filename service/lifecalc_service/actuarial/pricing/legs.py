"""The two sides of a policy, and the premiums and policy values that follow from them."""

from collections.abc import Iterator
from typing import NamedTuple

from lifecalc_service.actuarial.pricing.faults import Fault, Numbers, anywhere


class Legs(NamedTuple):
    """Expected present values of what remains of a policy."""

    benefits: Numbers
    """Per unit of amount."""
    expenses: Numbers
    """Those that are no share of a premium."""
    premiums: Numbers
    """Per unit of the first year's total."""
    retained: Numbers
    """The same, less the expenses that are a share of them."""

    def net_premium(self, amount: Numbers) -> Numbers:
        return amount * self.benefits / self.premiums

    def gross_premium(self, amount: Numbers) -> Numbers:
        return (amount * self.benefits + self.expenses) / self.retained

    def net_value(self, amount: Numbers, premium: Numbers) -> Numbers:
        return amount * self.benefits - premium * self.premiums

    def gross_value(self, amount: Numbers, premium: Numbers) -> Numbers:
        return amount * self.benefits + self.expenses - premium * self.retained

    def pricing_faults(self) -> Iterator[Fault]:
        """What keeps the equivalence principle from giving a premium."""
        if anywhere(unpaid := self.premiums <= 0):
            yield Fault(unpaid, "contract.premium", "nobody lives to pay one")
        if anywhere(used_up := self.retained <= 0):
            yield Fault(used_up, "basis.expenses", "the premium shares use up every premium")
