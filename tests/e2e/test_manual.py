"""The examples of the README and docs/ run as they stand.

A page's `python` blocks run in order in one namespace, and its `sh` blocks that begin with curl,
protoc or lifecalc run against a real server. `print(...)  # text` must print that text.
"""

import os
import re
import shutil
import subprocess

import pytest

from tests.support.processes import LIFECALC
from tests.support.reference import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def examples(page):
    blocks = BLOCK.findall(page.read_text("utf-8"))
    return [
        (language, code)
        for language, code in blocks
        if language == "python" or re.match(r"curl|protoc|lifecalc (?!serve)", code)
    ]


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_page(page, server, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(LIFECALC.parent), prepend=os.pathsep)
    for folder in ("examples", "proto"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    namespace = {}
    for language, written in examples(page):
        code = written.replace("127.0.0.1:50051", server.address).replace(
            "http://127.0.0.1:8080", server.url
        )
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
            printed = capsys.readouterr().out
            for promised in re.findall(r"^print\(.*\)  # (.+)$", code, re.MULTILINE):
                assert promised in printed
        elif not shutil.which(program := code.split()[0]):
            pytest.skip(f"{program} is not installed")
        else:
            script = (
                'curl() { command curl --silent --fail-with-body --noproxy "*" "$@"; }\n' + code
            )
            result = subprocess.run(
                ["bash", "-eo", "pipefail", "-c", script], capture_output=True, text=True
            )
            assert result.returncode == 0, result.stdout + result.stderr
