"""List the named tables, or print or convert one table."""

import argparse

from lifecalc_service.cli import connection, inputs, output

EXAMPLES = """
lifecalc tables
lifecalc tables --tables-dir ./tables
lifecalc tables sssm -o sssm.xlsx
lifecalc tables t428.xml -o t428.json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", nargs="?", metavar="NAME|FILE", help="the table to print")
    inputs.add_file_arguments(parser)
    inputs.add_pick_arguments(parser)
    output.add_arguments(parser)
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    with connection.connect(options) as client:
        if options.table:
            table = client.get_table(inputs.one_table(client, options.table, options)).table
            output.emit(table, options)
            return
        with output.progress("reading the tables"):
            reply = client.list_tables()
    output.warn(reply.warnings)
    if output.chosen_format(options) != "text":
        output.emit(reply, options)
        return
    counts = {each.name for each in reply.demo_data}
    shown = ("name", "sex", "first_age", "last_age", "first_year", "last_year", "select_period")
    columns = {name: [getattr(table, name) for table in reply.tables] for name in shown}
    columns["has_counts"] = [table.name in counts for table in reply.tables]
    output.emit(output.Report({"tables": columns}), options)
