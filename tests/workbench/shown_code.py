"""Runs the code that a page shows."""

import contextlib
import subprocess


def run_python(place, folder):
    """Returns the program's variables."""
    variables = {}
    with contextlib.chdir(folder):
        exec(place.locator("pre[data-language=Python]").text_content(), variables)
    return variables


def run_curl(place, folder, prelude=""):
    """Returns what the script prints."""
    script = place.locator("pre[data-language=curl]").text_content()
    strict = 'curl() { command curl --fail-with-body --noproxy "*" "$@"; }'
    command = ["bash", "-eo", "pipefail", "-c", f"{strict}\n{prelude}\n{script}"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
