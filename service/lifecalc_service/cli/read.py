"""Print a file as tidy CSV, or join several."""

import argparse

from lifecalc import InvalidArgumentError
from lifecalc_service.cli import connection, inputs, output

EXAMPLES = """
lifecalc read Deaths_1x1.txt
lifecalc read demo_magec.tsv.gz --area ES --years 2015-2019 -o deaths.xlsx
lifecalc read counts.csv --measure population --file-year 2020
lifecalc read deaths.csv census.xlsx --describe
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
    parser.add_argument("--describe", action="store_true", help="say what was detected instead")
    inputs.add_file_arguments(parser)
    inputs.add_pick_arguments(parser)
    output.add_arguments(parser, shown="csv")
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    with connection.connect(options) as client:
        reply = inputs.read(
            client, options.files, options, "summary" if options.describe else "rows"
        )
    if options.describe:
        for file in reply.files:
            unused = f"; not read: {', '.join(file.ignored_columns)}" * bool(file.ignored_columns)
            print(output.one_line(f"{file.name or '-'}: {file.summary}{unused}"))
    elif reply.rows is None:
        raise InvalidArgumentError(
            "this is a saved model, which has no rows; see lifecalc forecast"
        )
    else:
        output.emit(reply.rows, options)
