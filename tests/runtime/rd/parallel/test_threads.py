import sys
from pathlib import Path

import parallel_cases
import pytest
from commands import finish, start

from rdec.runtime.rd.parallel.threads import ThreadGovernor

FORKING = """
import os, signal
from parallel_cases import CASES
from rdec.runtime import rd

def solve():
    return rd.solve(CASES["quadratic"], threads=2).summary

first = solve()
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(solve() != first)
print(os.waitpid(child, 0)[1], solve() == first)
"""


def test_a_child_that_is_forked_after_threads_can_use_them_too():
    support = str(Path(parallel_cases.__file__).parent)
    _, output, errors = finish(start(sys.executable, "-c", FORKING, PYTHONPATH=support))
    assert output == "0 True\n", errors


def excess(governor, seconds, duration=20):
    """Return the time of a run over the least possible, given that of a step by its threads."""
    steps, total = round(duration / min(seconds.values())), 0
    for _ in range(steps):
        total += seconds[governor.threads]
        governor.record(seconds[governor.threads])
    return total / duration


@pytest.mark.parametrize(
    "seconds",
    [
        {2: 0.001, 1: 0.002},
        {2: 0.005, 1: 0.001},
        {8: 0.01, 4: 0.02, 2: 0.04, 1: 0.08},
        {8: 0.2, 4: 0.1, 2: 0.01, 1: 0.02},
    ],
)
def test_a_run_takes_about_the_time_of_the_best_number_of_threads(seconds):
    assert excess(ThreadGovernor(max(seconds)), seconds) < 1.06


def test_the_threads_follow_a_load_that_comes_and_goes():
    governor, free, busy = ThreadGovernor(2), {2: 0.001, 1: 0.002}, {2: 0.01, 1: 0.002}
    assert max(excess(governor, seconds) for seconds in (free, busy, free)) < 1.1
