"""Price one insurance or annuity."""

import argparse
from typing import Any

import lifecalc
from lifecalc_service.cli import arguments, basis, connection, inputs, output

EXAMPLES = """
lifecalc quote term --age 40 --term 20 --amount 100000 --table sult --interest 5%
lifecalc quote annuity --age 65 --frequency 12 --table colima.json --interest 3.5%
lifecalc quote annuity --age 65 --age 62 --status last_survivor --table sult --interest 0.04
lifecalc quote endowment --age 40 --term 20 --table t428.xml --interest 4% --show policy_values
"""

_TERMS = ("amount", "term", "deferral", "guarantee", "timing", "frequency", "growth", "status")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("product", **arguments.choice(lifecalc.Product, "what is paid", "PRODUCT"))
    add = parser.add_argument_group("contract").add_argument
    add("--age", type=float, action="append", required=True, help="at issue; twice for two lives")
    add("--amount", type=float, help="sum insured, or an annuity's yearly total (default: 1)")
    add("--term", type=float, metavar="YEARS", help="years of cover or payments")
    add("--deferral", type=float, metavar="YEARS", help="years before they begin")
    add("--guarantee", type=float, metavar="YEARS", help="years of an annuity that are certain")
    add("--timing", **arguments.choice(lifecalc.Timing, "when the benefit is paid"))
    add("--frequency", type=int, metavar="N", help="periods a year (default: 1)")
    add("--growth", type=arguments.rate, metavar="RATE", help="yearly growth of the benefit")
    add("--status", **arguments.choice(lifecalc.LifeStatus, "for two lives"))
    add("--reversion", type=arguments.rate, metavar="SHARE", help="the survivor's share")
    add("--issue-date", metavar="YYYY-MM-DD", help="for a policy in force")
    add("--premium-term", type=float, metavar="YEARS", help="years of premiums; 1 is a single one")
    add("--premium-frequency", type=int, metavar="N", help="premiums a year (default: 1)")
    basis.add_arguments(parser, metavar="NAME|FILE", help="a named table, or a file that holds one")
    parser.add_argument(
        "--show", action="append", **arguments.choice(lifecalc.QuoteMeasure, "also")
    )
    arguments.add_set(parser, "Quote", "basis.expenses.initial=500")
    inputs.add_file_arguments(parser)
    inputs.add_pick_arguments(parser)
    output.add_arguments(parser)
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    contract: dict[str, Any] = arguments.given(
        options, "product", "reversion", "issue_date", *_TERMS
    )
    contract["lives"] = options.age
    if options.premium_term is not None or options.premium_frequency is not None:
        contract["premium"] = {"term": options.premium_term, "frequency": options.premium_frequency}
    with connection.connect(options) as client:
        table = inputs.one_table(client, options.table, options)
        request = {
            "contract": contract,
            "basis": {"mortality": table, **basis.fields(client, options)},
            "measures": options.show,
        }
        reply = arguments.call_with(client.quote, request, options.set)
    output.warn(reply.warnings)
    output.emit(reply, options)
