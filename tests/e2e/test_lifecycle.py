import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import lifecalc
from tests.support.processes import LIFECALC, serve


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
def test_a_killed_worker_is_replaced_and_sigterm_ends_everything():
    with serve("--workers", "2") as server, lifecalc.Client(server.address) as client:
        for worker in server.worker_ids():
            os.kill(worker, signal.SIGKILL)
        assert client.fit_model(
            client.get_demo_data("mexico_conapo_male"), "lee_carter"
        ).fit.converged
        workers = server.worker_ids()
        server.process.terminate()
        assert server.process.wait(30) == 0
        assert workers
        assert not any(Path(f"/proc/{worker}").exists() for worker in workers)


def test_a_port_in_use_is_a_one_line_error(server):
    port = server.url.rpartition(":")[2]
    result = subprocess.run(
        [LIFECALC, "serve", "--http-port", port], capture_output=True, text=True
    )
    assert result.returncode == 1
    assert (
        result.stderr
        == f"lifecalc: cannot listen on 127.0.0.1:{port}; choose another --http-port\n"
    )
