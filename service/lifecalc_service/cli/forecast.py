"""Forecast mortality from a saved model."""

import argparse

import lifecalc
from lifecalc_service.cli import arguments, connection, inputs, output

EXAMPLES = """
lifecalc forecast model.json --horizon 30
lifecalc forecast model.json --horizon 30 -o forecast.json
lifecalc quote annuity --age 65 --table forecast.json --year 2027 --interest 3.5%
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="the JSON file that lifecalc fit wrote, or -")
    add("--horizon", type=int, required=True, metavar="YEARS", help="years to show")
    add("--level", type=arguments.rate, metavar="P", help="level of the bounds (default: 0.95)")
    add("--jump-off", **arguments.choice(lifecalc.JumpOff, "rates to start from"))
    add("--closure", **arguments.choice(lifecalc.ClosureMethod, "how the table ends"))
    arguments.add_set(parser, "Forecast", "index_model.method=arima")
    output.add_arguments(parser)
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    with connection.connect(options) as client:
        saved = client.read_file(inputs.input_file(options.model), output="summary")
        if saved.model is None:
            raise lifecalc.InvalidArgumentError(
                f"{options.model} is no saved model; make one with lifecalc fit -o model.json"
            )
        request = {
            "model": saved,
            **arguments.given(options, "horizon", "level", "jump_off", "closure"),
        }
        with output.progress("forecasting"):
            reply = arguments.call_with(client.forecast, request, options.set)
    output.warn(reply.warnings)
    output.emit(reply, options)
