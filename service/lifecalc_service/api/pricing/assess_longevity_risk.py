"""AssessLongevityRisk."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.tabulation import TableOptions
from lifecalc_service.actuarial.pricing import portfolio
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.legs import Legs
from lifecalc_service.actuarial.pricing.longevity import PathValuation, risk_measures, stand_in
from lifecalc_service.actuarial.pricing.longevity_weights import Liability
from lifecalc_service.actuarial.pricing.portfolio import Holding
from lifecalc_service.actuarial.pricing.valuation import unit_value, value
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.forecaster.sampling import SamplingSchema
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.pricing.bases import BasisSchema
from lifecalc_service.api.pricing.contracts import ContractSchema
from lifecalc_service.api.pricing.policies import PoliciesSchema
from lifecalc_service.api.schema import Level, ProbabilityColumn

CACHED = True

_QUANTILES = np.array([0.005, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 0.995])
_LEAST_TAIL_PATHS = 10


class Request(SamplingSchema):
    basis: BasisSchema
    contract: ContractSchema | None = None
    policies: PoliciesSchema | None = None
    level: Level = 0.995
    path_count: Annotated[int, Field(ge=2)] = 5000
    liability: Liability = "benefits"
    probabilities: ProbabilityColumn | None = None
    include_path_values: bool = False

    def table_options(self) -> TableOptions:
        closure = self.closure or self.basis.closure
        return TableOptions(closure.to_domain() if closure else None, self.conversion)


@dataclass(frozen=True)
class _Central:
    """The policies on the central forecast; `holdings` lays them out on another basis."""

    benefits: float
    value: float
    holdings: Callable[[Basis], Iterable[Holding]]
    warnings: Sequence[Notice]
    errors: list[dict[str, Any]] = field(default_factory=list)


def is_heavy(message: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    outlook, rules = request.tables(1, context.limits)
    tables = [rule.table for rule in rules if rule.table]
    if len(tables) < len(rules):
        raise InputError("model", "has grouped ages, and prices need single ones")
    basis, sources, warnings = _basis_on(tables, request.basis)
    central = _on_central_forecast(request, basis, context.limits)

    holdings = central.holdings(stand_in(basis, sources))
    valuation = PathValuation(holdings, basis, sources, request.liability)
    if not valuation.last_year:
        raise InputError("model", "gives the rates of none of the lives; check their risk_class")
    work = float(request.path_count) * valuation.work
    context.limits.check("work", work, "path_count", "payments (paths x distinct payments)")
    years = int(np.clip(valuation.last_year - outlook.years[0] + 1, 1, outlook.years.size))
    simulation = request.simulation(years, context.limits)
    found = [
        valuation.values([rule.table_qx(mx) for rule, mx in zip(rules, batch, strict=True)])
        for batch in simulation.batches()
    ]
    anchor = valuation.values([table.rates[None, :years] for table in tables])
    values = np.concatenate(found) - anchor + central.value

    for index, rule in enumerate(rules):
        warnings += [*rule.warnings, *outlook.doubts(index, years)]
    warnings += [*central.warnings, *simulation.warnings]
    if (tail := request.path_count * (1 - request.level)) < _LEAST_TAIL_PATHS - 1e-9:
        message = (
            f"only {tail:.3g} paths lie beyond the level; raise path_count for a steady figure"
        )
        warnings.append(Notice("few_tail_paths", message))
    measures = risk_measures(values, request.level)
    probabilities = _QUANTILES if request.probabilities is None else request.probabilities
    return request.echoes() | {
        "central_value": central.value,
        "central_benefits": central.benefits,
        **measures,
        **{
            name: (measures[measure] - central.value) / central.benefits
            if central.benefits
            else None
            for name, measure in (
                ("loading", "value_at_risk"),
                ("shortfall_loading", "expected_shortfall"),
            )
        },
        "quantiles": {"probability": probabilities, "value": np.quantile(values, probabilities)},
        "path_values": {"value": values} if request.include_path_values else None,
        "errors": central.errors,
        "partial": bool(central.errors),
        "level": request.level,
        "liability": request.liability,
        "closure": rules[0].closure,
        "fractional": basis.fractional,
        "warnings": list(dict.fromkeys(warnings)),
    }


def _basis_on(
    tables: Sequence[MortalityTable], given: BasisSchema
) -> tuple[Basis, dict[str, int], list[Notice]]:
    """The basis with the model's tables in it, and the population that each risk class follows."""
    if given.mortality is not None:
        raise InputError("basis.mortality", "must be left out, since the model gives the rates")
    fixed, sexes = given.risk_classes or {}, [table.sex for table in tables]
    sources: dict[str, int] = {}
    for index, table in enumerate(tables):
        own_sex = table.sex if sexes.count(table.sex) == 1 else None
        labels = {label for label in (table.name, own_sex) if label}
        if len(tables) > 1 and (not labels or labels & sources.keys()):
            raise InputError(
                "model", f"population {index} needs a name or sex of its own, to be a risk class"
            )
        sources |= dict.fromkeys(labels, index)
    if len(tables) == 1:
        sources |= dict.fromkeys(["", *(given.risk_class_adjustments or ())], 0)
    sources = {name: index for name, index in sources.items() if name not in fixed}
    if not sources:
        raise InputError("basis.risk_classes", "replace every population of the model")
    classes = {name: tables[index] for name, index in sources.items()} | fixed
    basis, _, warnings = given.model_copy(update={"risk_classes": classes}).to_domain()
    mortality = dict(basis.classes)
    for name, index in sources.items():
        if mortality[name].improvement:
            raise InputError(
                "basis.improvement", "does not apply to rates that the model forecasts"
            )
        # The basis's closure may have closed the table a second time.
        mortality[name] = replace(mortality[name], table=tables[index])
    return replace(basis, classes=tuple(mortality.items())), sources, list(warnings)


def _on_central_forecast(request: Request, basis: Basis, limits: Limits) -> _Central:
    """Premiums are solved here, and stay the same in every future."""
    net, terms, policies = (
        request.liability == "net_policy_value",
        request.contract,
        request.policies,
    )
    if terms is not None:
        contract = terms.to_domain(request.basis.year, request.basis.valuation_date)
        own = value(contract, basis, terms.amount, terms.premium.amount)
        premium = own.net_premium if net and own.net_premium is not None else own.gross_premium
        sums = [np.full((1, 1), each) for each in (terms.amount, 1.0, premium or 0.0)]
        benefits = terms.amount * float(unit_value(contract, basis)[0].benefits)
        return _Central(
            benefits,
            getattr(own, request.liability, benefits),
            lambda other: [Holding(Cover.of(contract, other), *sums)],
            own.warnings,
        )
    if policies is None:
        raise InputError("contract", "is required, or else policies")
    with within("policies"):
        book = policies.to_domain(request.basis, limits)
    valued = portfolio.value_book(book, basis)
    errors = policies.error_rows(valued.errors)
    if not valued.ok.any():
        raise InputError("policies", f"no row can be valued; row 0: {errors[0]['message']}")
    premiums = np.where(net & valued.has_issue_figures, valued.net_premium, valued.gross_premium)
    unit = Legs(*valued.risks.values).benefits[valued.risks.of_row]
    benefits = float(np.where(valued.ok, unit * book.amount * book.count, 0).sum())
    return _Central(
        benefits,
        portfolio.totals(book, valued).get(request.liability, benefits),
        lambda other: portfolio.holdings(book, valued, premiums, other),
        [*valued.warnings, *policies.notices()],
        errors,
    )
