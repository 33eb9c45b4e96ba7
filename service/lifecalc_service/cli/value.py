"""Value a list of policies."""

import argparse
from typing import Any

import lifecalc
from lifecalc import Client, InvalidArgumentError
from lifecalc._files import json_value
from lifecalc._sheets import frame_columns
from lifecalc_service.cli import arguments, basis, connection, inputs, output

EXAMPLES = """
lifecalc value policies.csv --table sult --interest 5% --valuation-date 2026-12-31
lifecalc value book.xlsx --table male=t1.xml --table female=t2.xml --interest 4% -o values.xlsx
lifecalc value pensioners.csv --product annuity --table tables.json --interest 3.5%
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a policy list, or - for standard input")
    add("--product", **arguments.choice(lifecalc.Product, "for a list without that column"))
    add("--cash-flows", action="store_true", help="print the expected cash flows by year instead")
    basis.add_arguments(
        parser,
        action="append",
        metavar="[CLASS=]NAME|FILE",
        help="one table for all, a file with one for each sex, or one for each risk class",
    )
    arguments.add_set(parser, "the basis", "basis.expenses.renewal=40")
    inputs.add_file_arguments(parser)
    output.add_arguments(parser)
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    import pandas as pd

    with connection.connect(options) as client:
        assumptions = _tables(client, options.table) | basis.fields(client, options)
        arguments.with_settings({"basis": assumptions}, options.set, ["basis"])
        (file,) = inputs.input_files([options.file], options)
        unisex = not {"risk_classes", "risk_class_adjustments"} & assumptions.keys()
        with output.progress("reading"):
            book = client.read_file(
                file | {"product": options.product, "unisex": unisex}, output="inputs"
            )
        if book.policies is None:
            raise InvalidArgumentError(f"{options.file} is no policy list: {book.files[0].summary}")
        output.warn(book.warnings)
        if not (assumptions.get("valuation_date") or len(book.policies.duration)):
            output.warn(["without --valuation-date or durations, policies are valued at issue"])
        policies = pd.DataFrame(
            {n: cells for n, cells in vars(book.policies).items() if len(cells)}
        )
        if "premium_amount" in policies:
            # On the wire a blank premium is 0; in a frame that would be a premium of nothing.
            policies["premium_amount"] = policies["premium_amount"].replace(0, float("nan"))
        values = client.value_frame(policies, assumptions, include_cash_flows=options.cash_flows)
    for error in book.policy_errors:
        values.loc[error.row, "error"] = error.message
    about, sheets = values.attrs, {"policies": frame_columns(values)}
    if options.cash_flows:
        sheets = {"cash_flows": frame_columns(pd.DataFrame(about["cash_flows"])), **sheets}
    document = {name: json_value(columns) for name, columns in sheets.items()}
    document |= {name: about[name] for name in ("totals", "warnings", "provenance")}
    sheets["totals"] = {name: [total] for name, total in about["totals"].items()}
    output.warn(notice["message"] for notice in about["warnings"])
    if not values["ok"].any():
        raise InvalidArgumentError(
            f"no policy could be valued; the first: {values['error'].iloc[0]}"
        )
    output.emit(output.Report(sheets, document), options)
    totals = about["totals"]
    output.tell(
        f"net policy value {totals['net_policy_value']:,.2f} for {totals['policy_count']:,.10g} "
        "policies" + f"; partial, as {totals['error_count']:,} rows failed" * totals["partial"]
    )


def _tables(client: Client, texts: list[str]) -> dict[str, Any]:
    """The basis's `mortality` and `risk_classes`."""
    classes: dict[str, Any] = {}
    for text in texts:
        name, _, source = ("", "", text) if inputs.is_file(text) else text.rpartition("=")
        found = _by_sex(client, source) if inputs.is_file(source) else {"": source}
        if name and len(found) > 1 and name not in found:
            raise InvalidArgumentError(f"{source} holds a table for each sex, and none for {name}")
        if name:
            found = {name: found.get(name) or found[""]}
        if found.keys() & classes.keys():
            raise InvalidArgumentError(f"--table {text}: those lives already have a table")
        classes |= found
    mortality = classes.pop("", None)
    return {"mortality": mortality} | ({"risk_classes": classes} if classes else {})


def _by_sex(client: Client, path: str) -> dict[str, Any]:
    reply = client.read_file(inputs.input_file(path), output="inputs")
    groups = inputs.with_tables(reply.groups, path)
    output.warn(reply.warnings)
    if len(groups) == 1:
        return {"": groups[0].table}
    if len({group.sex for group in groups} - {None}) < len(groups):
        raise InvalidArgumentError(
            f"{path} holds tables of several areas; save one with lifecalc tables FILE --area NAME"
        )
    return {str(group.sex): group.table for group in groups}
