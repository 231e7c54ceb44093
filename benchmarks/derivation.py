"""The time to derive and prove a scheme, beside nodepy; and that of whole commands."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import best_times, print_setting, print_verdict

_OURS = """
from rdec.derive import dec, verify
start = time.perf_counter()
assert verify(dec(order=8)).order == 8
"""
_THEIRS = """
from nodepy import rk
start = time.perf_counter()
assert rk.DC(7).order(mode="exact") == 8
"""
_FIRST_USE = """
from rdec.runtime import solve_ivp
start = time.perf_counter()
assert solve_ivp(lambda t, y: -y, (0, 1), [1], dt=0.5, order={}, nodes="{}").success
"""
_KERNELS = (5, "radau"), (12, "equispaced"), (20, "lobatto"), (40, "legendre"), (40, "equispaced")


def seconds_in_fresh_process(code: str, **environment: str) -> float:
    """Return the time from `start` on, with every cache of the process cold."""
    script = f"import time\n{code}\nprint(time.perf_counter() - start)"
    done = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        text=True,
        check=True,
        env=os.environ | environment,
    )
    return float(done.stdout.split()[-1])


def main() -> None:
    """Measure and print."""
    print_setting("rdec", "nodepy", "sympy", "python-flint")
    ours, theirs = (
        min(seconds_in_fresh_process(code) for _ in range(3)) for code in (_OURS, _THEIRS)
    )
    print(f"Building and proving order 8: rdec {1e3 * ours:.1f} ms, nodepy {theirs:.2f} s")
    print_verdict("nodepy / rdec", theirs / ours, 100, at_most=False)
    derive = Path(sys.executable).with_name("derive")
    targets = {"--help": 0.3, "verify --order 20": 20, "verify --order 20 --nodes lobatto": 20}
    run = partial(subprocess.run, capture_output=True, check=True)
    times = best_times({line: partial(run, [derive, *line.split()]) for line in targets}, 3)
    for line, target in targets.items():
        print_verdict(f"derive {line}, seconds", times[line], target, at_most=True)
    for order, nodes in _KERNELS:
        with tempfile.TemporaryDirectory() as cache:
            seconds = seconds_in_fresh_process(
                _FIRST_USE.format(order, nodes), RDEC_CACHE_DIR=cache
            )
        print_verdict(
            f"first use of order {order} on {nodes} nodes, seconds", seconds, 5, at_most=True
        )


if __name__ == "__main__":
    main()
