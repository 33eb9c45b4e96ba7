"""The flags of a pricing basis, which `quote` and `value` share."""

import argparse
from typing import Any

import lifecalc
from lifecalc import Client, InvalidArgumentError
from lifecalc_service.cli import arguments, inputs, output


def add_arguments(parser: argparse.ArgumentParser, **of_table: Any) -> None:
    add = parser.add_argument_group("basis").add_argument
    add("--table", required=True, **of_table)
    add("--interest", type=arguments.rate, required=True, metavar="RATE", help="as 0.05 or 5%%")
    add("--year", type=int, help="calendar year at issue, for an age-by-year table")
    add("--valuation-date", metavar="YYYY-MM-DD", help="date at which policies in force are valued")
    add(
        "--closure", **arguments.choice(lifecalc.ClosureMethod, "for cover that outlasts the table")
    )
    add("--fractional", **arguments.choice(lifecalc.FractionalRule, "survival between whole ages"))
    add("--multiplier", type=arguments.rate, metavar="X", help="factor on every q")
    add("--improvement", metavar="FILE|RATE", help="an improvement scale, or one yearly rate")
    add("--base-year", type=int, metavar="YEAR", help="year of the table that is improved")


def fields(client: Client, options: argparse.Namespace) -> dict[str, Any]:
    """The basis without its tables."""
    names = ("interest", "year", "valuation_date", "closure", "fractional", "multiplier")
    basis = arguments.given(options, *names)
    if options.improvement:
        basis["improvement"] = _scale(client, options.improvement) | {
            "base_year": options.base_year
        }
    elif options.base_year is not None:
        raise InvalidArgumentError("--base-year needs --improvement")
    return basis


def _scale(client: Client, text: str) -> dict[str, Any]:
    if not inputs.is_file(text):
        try:
            return {"rate": [arguments.rate(text)]}
        except ValueError:
            raise InvalidArgumentError(f"--improvement {text}: no such file") from None
    reply = client.read_file(inputs.input_file(text) | {"measure": "improvement"}, output="inputs")
    output.warn(reply.warnings)
    if len(scales := [group.improvement for group in reply.groups if group.improvement]) != 1:
        raise InvalidArgumentError(f"{text} holds {len(scales)} improvement scales, not one")
    return dict(vars(scales[0]))
