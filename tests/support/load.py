"""Requests for tests of the server itself, and a way to make one last."""

import contextlib
import itertools
import os
import signal

from lifecalc._wire.encode import Encoder
from lifecalc.v1 import quote_pb2
from tests.support.processes import wait_until

QUOTE = "PricingService/Quote"
FIT = "ForecasterService/FitModel"
BASIS = {"mortality": {"name": "sult"}, "interest": {"rate": 0.05}}
CONTRACT = {"product": "annuity", "lives": [{"age": 65}]}
PENSION = {"contract": CONTRACT, "basis": BASIS}
# The annuity-due at 65 and 5% on the Standard Ultimate Life Table (Dickson, Hardy and Waters).
PENSION_EPV = 13.5498

_serial = itertools.count()


def serialised(request):
    return Encoder().encode(request, quote_pb2.QuoteRequest.DESCRIPTOR).SerializeToString()


def new_fit():
    """A small FitModel request that no cache has seen."""
    data = {
        "name": f"population {next(_serial)}",
        "age": [60, 61] * 3,
        "year": [2000, 2000, 2001, 2001, 2002, 2002],
        "mx": [0.03, 0.04, 0.028, 0.037, 0.025, 0.036],
    }
    return {"data": [data], "spec": {"kind": "lee_carter", "estimator": "svd"}}


@contextlib.contextmanager
def frozen(*process_ids):
    """A frozen worker makes its call last exactly as long as the test wants."""
    for process_id in process_ids:
        os.kill(process_id, signal.SIGSTOP)
    try:
        yield
    finally:
        for process_id in process_ids:
            with contextlib.suppress(ProcessLookupError):
                os.kill(process_id, signal.SIGCONT)


def ready_worker(server):
    """The process id of a server's one worker, once it is idle."""
    wait_until(lambda: server.post(FIT, new_fit()).is_success)
    (worker,) = server.worker_ids()
    return worker


def wait_for(server, metric, value, **labels):
    wait_until(lambda: server.metric(f"lifecalc_{metric}", **labels) == value)
