"""What users install, built and run outside the checkout."""

import subprocess
import sys

import pytest

from tests.support.processes import HTTP, serve
from tests.support.reference import ROOT

UV = ROOT / ".tools/bin/uv"
CHAIN = """
import sys
from lifecalc import Basis, Client, Contract
client = Client(sys.argv[1])
assert client.fit_model(client.get_demo_data("mexico_conapo_male"), "lee_carter").fit.converged
print(round(client.quote(Contract("whole_life", 40), Basis("sult", 0.05)).epv, 5))
"""
TEXTBOOK_VALUE = "0.12106\n"


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, text=True, stdout=subprocess.PIPE).stdout


def wheel(project, folder):
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder, cwd=project)
    return next(folder.glob("*.whl"))


def install(requirement, folder):
    """Returns the programs' folder of a new environment."""
    pins = ("--constraint", ROOT / "requirements/runtime.txt")
    run(UV, "venv", "--quiet", "--python", sys.executable, "env", cwd=folder)
    run(UV, "pip", "install", "--quiet", "--python", "env", *pins, requirement, cwd=folder)
    return folder / "env/bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_full_package_serves_and_quotes(source, tmp_path):
    programs = install(
        wheel(ROOT, tmp_path) if source == "wheel" else f"lifecalc @ git+{ROOT.as_uri()}", tmp_path
    )
    with serve(program=programs / "lifecalc", cwd=tmp_path) as server:
        assert run(programs / "python", "-c", CHAIN, server.address, cwd=tmp_path) == TEXTBOOK_VALUE
        for page in ("/", "/docs", "/openapi.json"):
            assert HTTP.get(server.url + page).status_code == 200


def test_the_sdk_alone_quotes_without_scipy_or_the_server(server, tmp_path):
    programs = install(wheel(ROOT / "clients/python", tmp_path), tmp_path)
    listed = run(UV, "pip", "freeze", "--quiet", "--python", "env", cwd=tmp_path)
    names = {line.replace("==", " ").split()[0] for line in listed.splitlines()}
    assert names == {"lifecalc-client", "grpcio", "numpy", "protobuf", "typing-extensions"}
    assert not list(tmp_path.rglob("lifecalc_service"))
    assert run(programs / "python", "-c", CHAIN, server.address, cwd=tmp_path) == TEXTBOOK_VALUE
