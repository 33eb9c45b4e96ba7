"""Where a command computes: in this process, or on a server."""

import argparse
import os

from lifecalc import Client, InvalidArgumentError, Tls


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "where to compute", "In this process by default. A server's key goes in LIFECALC_API_KEY."
    )
    add = group.add_argument
    add("--tables-dir", metavar="DIR", help="folder of named tables (or LIFECALC_TABLES_DIR)")
    add("--server", metavar="HOST:PORT", help="gRPC port of a server (or LIFECALC_SERVER)")
    add("--tls", action="store_true", help="the server has a publicly trusted certificate")
    add("--tls-ca", metavar="PEM", help="authority that signed the server's certificate")
    add("--tls-cert", metavar="PEM", help="this client's certificate, for mutual TLS")
    add("--tls-key", metavar="PEM", help="private key of that certificate")
    add("--timeout", type=float, default=300, metavar="SECONDS", help="default: 300 for a call")


def connect(options: argparse.Namespace) -> Client:
    files = options.tls_ca, options.tls_cert, options.tls_key
    if not (server := options.server or os.environ.get("LIFECALC_SERVER")):
        if options.tls or any(files):
            raise InvalidArgumentError("the TLS options need --server")
        return Client(
            tables_dir=options.tables_dir or os.environ.get("LIFECALC_TABLES_DIR") or None
        )
    if options.tables_dir:
        raise InvalidArgumentError("--tables-dir cannot go with --server, which has its own")
    try:
        tls = Tls(files[0], cert=files[1], key=files[2]) if any(files) else options.tls
        key = os.environ.get("LIFECALC_API_KEY") or None
        return Client(server, tls=tls, api_key=key, timeout=options.timeout, retries=2)
    except ValueError as error:
        raise InvalidArgumentError(str(error)) from None
