"""The `lifecalc` command: a module for each subcommand, with `configure` and `run`."""

import argparse
import os
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    # BLAS ignores CPU quotas and reads these only once, so they are set before numpy is imported.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from lifecalc import LifecalcError, __version__
    from lifecalc_service.cli import serve

    parser = argparse.ArgumentParser(
        prog="lifecalc", description="Life tables, mortality forecasts and prices."
    )
    parser.add_argument("--version", action="version", version=f"lifecalc {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve,):
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.configure(command)
        command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except (LifecalcError, OSError) as error:
        print(f"lifecalc: {error}", file=sys.stderr)
        return 1
    return 0
