"""Fit a model of mortality to a history of deaths and exposures."""

import argparse

import lifecalc
from lifecalc_service.cli import arguments, connection, inputs, output

EXAMPLES = """
lifecalc fit Deaths_1x1.txt Exposures_1x1.txt --sex male --ages 55-95 --model cbd -o model.json
lifecalc fit Deaths_1x1.txt Exposures_1x1.txt --model li_lee -o both.json
lifecalc fit mexico_conapo_male --model lee_carter | lifecalc forecast - --horizon 10
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="deaths and exposures, or a demonstration set")
    add("--model", required=True, **arguments.choice(lifecalc.ModelKind, "the model"))
    arguments.add_set(parser, "FitModel", "spec.estimator=svd")
    inputs.add_file_arguments(parser)
    inputs.add_pick_arguments(parser, of_counts=True)
    output.add_arguments(parser, piped="json")
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    with connection.connect(options) as client:
        groups = inputs.data_groups(client, options)
        data = [group.data.replace(name=inputs.label(group)) for group in groups if group.data]
        request = {"data": data, "spec": {"kind": options.model}}
        try:
            with output.progress("fitting"):
                reply = arguments.call_with(client.fit_model, request, options.set)
        except lifecalc.InvalidArgumentError as error:
            if error.field != "data" or len(data) == 1:
                raise
            raise lifecalc.InvalidArgumentError(f"{error}; pick with --area or --sex") from None
    output.warn(reply.warnings)
    output.emit(reply, options)
