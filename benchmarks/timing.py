"""Timing and reporting that the benchmarks share."""

import time


def best_seconds(work, repeats=5, clock=time.process_time):
    """The least time of several runs, and the last result. CPU time ignores other processes."""
    times = []
    for _ in range(repeats):
        start = clock()
        result = work()
        times.append(clock() - start)
    return min(times), result


def report(work, ours, peer, peer_seconds, target):
    ratio = f"{peer_seconds / ours:.2f}x (target: {target})"
    print(f"{work}: {ours:.4g} s; {peer} {peer_seconds:.4g} s; {ratio}", flush=True)
