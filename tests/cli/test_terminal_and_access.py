"""The options for a guarded server, and what a terminal shows during long work."""

import csv
import io
import sys

import pytest
import trustme

from lifecalc_service.cli import main, output
from tests.support.processes import serve, wait_until

KEY = "a-key-for-the-command"
QUOTE = ["quote", "annuity", "--age", "65", "--table", "sult", "--interest", "5%"]


def test_a_command_presents_its_certificate_and_key(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    authority = trustme.CA()
    authority.cert_pem.write_to_path("ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path("us.pem")
    identity = ["--tls-cert", "us.pem", "--tls-key", "us.pem"]
    flags = ["--services", "pricing", *identity, "--tls-client-ca", "ca.pem"]
    with serve(*flags, env={"LIFECALC_API_KEYS": KEY}) as server:
        remote = [*QUOTE, "--server", server.address, "--tls-ca", "ca.pem"]
        monkeypatch.setenv("LIFECALC_API_KEY", KEY)
        assert main([*remote, *identity]) == 0
        (row,) = csv.DictReader(io.StringIO(capsys.readouterr().out))
        # Dickson, Hardy and Waters, the Standard Ultimate Life Table.
        assert float(row["epv"]) == pytest.approx(13.5498, abs=5e-5)
        assert main([*remote, "--timeout", "2"]) == 1
        capsys.readouterr()
        monkeypatch.setenv("LIFECALC_API_KEY", "another")
        assert main([*remote, *identity]) == 1
        assert "key" in capsys.readouterr().err


def test_tls_without_a_server_is_refused(capsys):
    assert main([*QUOTE, "--tls"]) == 1
    assert "need --server" in capsys.readouterr().err


def test_a_terminal_counts_the_seconds_and_then_clears_the_line(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with output.progress("fitting"):
        wait_until(terminal.getvalue)
    assert terminal.getvalue().startswith("\r\x1b[Kfitting: ")
    assert terminal.getvalue().endswith(" s\r\x1b[K")
