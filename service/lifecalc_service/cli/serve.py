"""Serve the API over gRPC and JSON."""

import argparse
import gc
import os

from pydantic import ValidationError

from lifecalc import InvalidArgumentError
from lifecalc_service.api.limits import Limits
from lifecalc_service.server.settings import Settings


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each flag is also a variable: --redis-url is LIFECALC_REDIS_URL."
    limits = parser.add_argument_group("limits")
    for name, field in Settings.model_fields.items():
        default = ",".join(field.default) if isinstance(field.default, tuple) else field.default
        note = "" if default in (None, "") else f" (default: {default})"
        (limits if name in Limits.model_fields else parser).add_argument(
            _flag(name),
            default=argparse.SUPPRESS,
            metavar="N" if isinstance(default, int) else None,
            help=f"{field.description}{note}",
        )


def run(options: argparse.Namespace) -> None:
    # Imports make no garbage, so the server starts sooner if it collects none until it serves.
    gc.disable()
    from lifecalc_service.server.run import run as run_server

    run_server(settings_from(options))


def settings_from(options: argparse.Namespace) -> Settings:
    flags = {name: value for name, value in vars(options).items() if name in Settings.model_fields}
    # Any other empty variable counts as unset; this one is a Secret that was not filled in.
    if os.environ.get("LIFECALC_API_KEYS") == "":
        flags.setdefault("api_keys", "")
    try:
        return Settings(**flags)
    except ValidationError as error:
        # The value is left out: it may hold a password.
        first = error.errors()[0]
        place = f"{_flag(str(first['loc'][0]))}: " if first["loc"] else ""
        raise InvalidArgumentError(place + first["msg"].removeprefix("Value error, ")) from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
