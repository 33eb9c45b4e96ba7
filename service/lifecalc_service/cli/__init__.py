"""The `lifecalc` command: a module for each subcommand, with `configure` and `run`."""

import argparse
import importlib
import os
import sys
import textwrap
from collections.abc import Sequence
from typing import NoReturn

_COMMANDS = ("read", "table", "fit", "forecast", "quote", "value", "tables", "call", "serve")
_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see --help\n")


def main(arguments: Sequence[str] | None = None) -> int:
    # BLAS ignores CPU quotas and reads these only once, so they are set before numpy is imported.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from lifecalc import LifecalcError
    from lifecalc_service.cli import output

    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser(arguments[0] if arguments else "").parse_args(arguments)
    try:
        if "output" in options:
            output.chosen_format(options)  # A wrong ending is refused before the work.
        options.run(options)
    except BrokenPipeError:
        # The reader has seen enough, as `head` does; Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except LifecalcError as error:
        output.tell(str(error))
        return 1
    except OSError as error:
        output.tell(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _parser(command: str) -> argparse.ArgumentParser:
    """Only the command that is asked for is imported, so that it starts fast."""
    from lifecalc import __version__

    parser = _Parser(
        prog="lifecalc",
        allow_abbrev=False,
        description="Life tables, mortality forecasts and prices.",
    )
    parser.add_argument("--version", action="version", version=f"lifecalc {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in [command] if command in _COMMANDS else _COMMANDS:
        module = importlib.import_module(f"{__name__}.{name}")
        subparser = commands.add_parser(
            name,
            help=module.__doc__,
            description=module.__doc__,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if examples := getattr(module, "EXAMPLES", None):
            subparser.epilog = "examples:" + textwrap.indent(examples, "  ")
        module.configure(subparser)
        subparser.set_defaults(run=module.run)
    return parser
