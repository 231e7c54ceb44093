import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from rdec.runtime import Event, memory, solve_ivp

GIB = 2**30


def decay(t, y):
    return -y


@pytest.fixture
def small_machine(monkeypatch):
    monkeypatch.setattr(memory, "memory_limit", lambda: GIB / 8)


def test_what_does_not_fit_under_ulimit_is_named():
    """The second run passes the check, and finds the memory taken."""
    code = """
import resource, numpy as np, scipy.linalg, scipy.optimize
from rdec.runtime import solve_ivp
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, resource.RLIM_INFINITY))
def attempt(n):
    try:
        solve_ivp(lambda t, y: -y, (0, 1), np.ones(n), "implicit")
    except ValueError as error:
        print(error)
attempt(12_000)
taken = []
try:
    while True:
        taken.append(np.empty(2**23))
except MemoryError:
    taken.pop()
attempt(5000)
"""
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each would take its own memory
    output = subprocess.check_output([sys.executable, "-c", code], text=True, env=one_thread)
    ahead, after = output.splitlines()
    assert ahead.startswith("a dense Jacobian of 12,000 rows needs at least")
    assert "there are 4.0 GiB; give jac_sparsity" in ahead
    assert after.startswith("a Jacobian of 5,000 rows does not fit") and "jac_sparsity" in after


@pytest.mark.parametrize(
    ("groups", "limits"),
    [
        ("0::/jobs/mine", {"jobs/memory.max": GIB // 4, "jobs/mine/memory.max": "max"}),
        ("5:cpu:/\n4:memory:/mine", {"memory/mine/memory.limit_in_bytes": GIB // 4}),
    ],
)
def test_a_container_sets_the_limit(tmp_path, monkeypatch, groups, limits):
    files = {f"sys/fs/cgroup/{name}": x for name, x in limits.items()}
    for name, content in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(memory, "_ROOT", tmp_path)
    assert memory.memory_limit() == GIB // 4


@pytest.mark.parametrize(
    ("n", "options", "subject"),
    [
        (2000, {"method": "implicit"}, "a dense Jacobian of 2,000 rows"),
        (2000, {"method": "implicit", "jac": lambda t, y: -np.eye(2000)}, "a dense Jacobian"),
        (2_000_000, {"order": 8, "dt": 1}, "a step"),
        (1000, {"dt": 1e-5}, "storing every step"),
        (1000, {"t_eval": np.linspace(0, 1, 100_000)}, "t_eval"),
    ],
)
def test_a_problem_past_the_memory_is_refused(small_machine, n, options, subject):
    with pytest.raises(ValueError, match=f"^{subject}.* needs at least .* there are 0.1 GiB; "):
        solve_ivp(decay, (0, 1), np.ones(n), **options)


@pytest.mark.parametrize("order", [1, 5, 13])
def test_a_dense_run_that_would_fit_is_not_refused(monkeypatch, order):
    def run():
        return solve_ivp(decay, (0, 1), np.ones(300), "implicit", jac=J, order=order, dt=1)

    J = -np.eye(300)
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    monkeypatch.setattr(memory, "_LITTLE", 0)
    monkeypatch.setattr(memory, "memory_limit", lambda: peak)
    assert run().success


def test_an_event_may_end_a_run_before_the_memory_does(small_machine):
    half = Event(lambda t, y: y[0] - 0.5, terminal=True)
    sol = solve_ivp(decay, (0, 1e9), [1], dt=0.01, events=half)
    assert sol.t[-1] == pytest.approx(np.log(2))


def test_a_run_that_fills_the_memory_returns_what_it_has(small_machine):
    sol = solve_ivp(decay, (0, 1), np.ones(100_000), order=2, max_step=1e-3)
    assert not sol.success and "memory is full" in sol.message and "t_eval" in sol.message
    assert len(sol.t) > 100 and sol.y[0] == pytest.approx(np.exp(-sol.t))
