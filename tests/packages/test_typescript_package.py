"""The TypeScript client, installed from `npm pack` and run against real servers."""

import json
import os
import re
import shutil
import subprocess

import pytest

import lifecalc
from tests.support.processes import serve
from tests.support.reference import ROOT

CLIENT = ROOT / "clients/typescript"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("user")
    (folder / "package.json").write_text('{"type": "module"}')
    subprocess.run(
        ["npm", "pack", "--silent", "--pack-destination", folder], cwd=CLIENT, check=True
    )
    subprocess.run(["npm", "install", "--silent", *folder.glob("*.tgz")], cwd=folder, check=True)
    return folder


def test_the_client_s_own_tests(project, server):
    tests = shutil.copy(CLIENT / "test/client.test.js", project)
    with serve(env={"LIFECALC_API_KEYS": "test-key-0123456789"}) as keyed:
        environment = {**os.environ, "LIFECALC_TEST_URLS": f"{server.url} {keyed.url}"}
        subprocess.run(["node", "--test", tests], cwd=project, env=environment, check=True)


def test_the_readme_example_agrees_with_python(project, server, client):
    (code,) = re.findall(r"```js\n(.*?)```", (CLIENT / "README.md").read_text(), re.DOTALL)
    (project / "example.js").write_text(code.replace("http://127.0.0.1:8080", server.url))
    printed = subprocess.check_output(["node", "example.js"], cwd=project, text=True)
    pension = lifecalc.Contract("annuity", 65, amount=12_000, frequency=12)
    assert (
        float(printed.split()[0])
        == client.quote(pension, lifecalc.Basis(mortality="sult", interest=0.05)).epv
    )


def test_the_version_is_the_engine_s():
    assert json.loads((CLIENT / "package.json").read_text())["version"] == lifecalc.__version__
