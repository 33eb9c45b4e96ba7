"""Serve the API over gRPC and JSON."""

import argparse
import logging

from pydantic import ValidationError

from lifecalc import InvalidArgumentError
from lifecalc_service.server.settings import Settings


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each flag is also a variable: --redis-url is LIFECALC_REDIS_URL."
    for name, field in Settings.model_fields.items():
        default = ",".join(field.default) if isinstance(field.default, tuple) else field.default
        note = "" if default is None else f" (default: {default})"
        parser.add_argument(
            _flag(name), default=argparse.SUPPRESS, help=f"{field.description}{note}"
        )


def run(options: argparse.Namespace) -> None:
    from lifecalc_service.server.run import run as run_server

    try:
        settings = Settings(
            **{
                name: value
                for name, value in vars(options).items()
                if name in Settings.model_fields
            }
        )
    except ValidationError as error:
        # The value is left out: it may hold a password.
        first = error.errors()[0]
        raise InvalidArgumentError(f"{_flag(str(first['loc'][0]))}: {first['msg']}") from None
    logging.basicConfig(level=logging.WARNING)
    run_server(settings)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
