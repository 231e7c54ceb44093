"""Symbolic systems beside heyoka with fast_math, at equal error. Compile time is apart.

Usage: python symbolic.py [avx2]

With avx2, rdec builds for the instructions of Haswell, whatever the processor has.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import heyoka
import numpy as np
from curves import distance, geometric_mean, work_at
from standard import DETEST, HELD_OUT, ORBITS, OTHERS, Standard, reference, taylor
from timing import best_times, print_setting, print_verdict

from rdec.runtime import Event, solve_ivp
from rdec.runtime.kernels import machine

ALL = DETEST | ORBITS | OTHERS | HELD_OUT
#: The end of each run is as late as leaves an error of 1e-9 within reach of both.
TUNED = {"D3": 600, "Henon-Heiles": 3000, "Pleiades": 3, "B1": 1000, "Lorenz": 10, "E2": 2000}
TUNED |= {"Arenstorf": 17.0652165601579625, "C5": 2000, "Pendulum": 1000, "E3": 1000, "B5": 2000}
TUNED |= {"Brusselator": 2000, "FitzHugh-Nagumo": 10000, "Roessler": 100, "ABC flow": 200}
ERROR = 1e-9
OURS = np.logspace(-8, -15, 12)
#: heyoka's tolerance acts through the order alone, which rises by one per 0.87 decades.
THEIRS = np.exp(-2.0 * np.arange(9, 20) + 1)

#: One run, which returns the states to compare.
Run = Callable[[], np.ndarray]


def compare(name: str, ours: list[Run], theirs: list[Run], exact: np.ndarray) -> float:
    """Print and return the ratio of the times for the error."""
    runs = dict(enumerate(ours + theirs))
    errors = [distance(run(), exact) for run in runs.values()]
    curve = list(zip(errors, best_times(runs, 9).values(), strict=True))
    mine, peer = work_at(curve[: len(ours)], ERROR), work_at(curve[len(ours) :], ERROR)
    print(f"  {name:18} {1e3 * mine:8.3f} ms {1e3 * peer:8.3f} ms {mine / peer:6.2f}", flush=True)
    return mine / peer


def rewound(integrator: Any, problem: Standard) -> Any:
    """Return heyoka's integrator at the start."""
    integrator.time, integrator.state[:] = integrator.state.dtype.type(0), problem.y0
    return integrator


def with_outputs(name: str, problem: Standard, count: int) -> float:
    """Compare runs that store the state at so many times."""
    ode, span = problem.symbolic(), (0, problem.end)
    times = np.linspace(*span, count) if count > 1 else np.array([float(problem.end)])
    exact = reference(problem)

    def ours(tol: float) -> np.ndarray:
        return solve_ivp(ode, span, problem.y0, t_eval=times, rtol=tol, atol=tol).y[:, -1]

    def theirs(integrator: Any) -> np.ndarray:
        if count > 1:
            return rewound(integrator, problem).propagate_grid(times)[-1][-1]
        rewound(integrator, problem).propagate_until(times[0])
        return integrator.state

    peers = [partial(theirs, taylor(problem, tol=x, fast_math=True)) for x in THEIRS]
    return compare(name, [partial(ours, float(x)) for x in OURS], peers, exact)


def poincare_section(problem: Standard) -> float:
    """Compare the crossings of x = 0 upwards."""
    ode, span = problem.symbolic(), (0, problem.end)
    crossing = Event(ode.state[0], direction=1)

    def ours(tol: float) -> np.ndarray:
        options = {"t_eval": [], "events": crossing, "rtol": tol, "atol": tol}
        return solve_ivp(ode, span, problem.y0, **options).y_events[0][-100:]

    def peer(real: type, **options: Any) -> Run:
        found: list[np.ndarray] = []

        def note(integrator: Any, t: float, sign: int) -> None:
            found.append(integrator.update_d_output(t).copy())

        event = heyoka.nt_event(
            heyoka.make_vars("y0"), note, direction=heyoka.event_direction.positive, fp_type=real
        )
        integrator = taylor(problem, real, nt_events=[event], **options)

        def run() -> np.ndarray:
            found.clear()
            rewound(integrator, replace(problem, y0=np.array(problem.y0, real)))
            integrator.propagate_until(real(problem.end))
            return np.array(found[-100:], float)

        return run

    peers = [peer(float, tol=x, fast_math=True) for x in THEIRS]
    exact = peer(np.longdouble)()
    return compare("Henon-Heiles", [partial(ours, float(x)) for x in OURS], peers, exact)


def first_use() -> float:
    """Return the seconds of a first run with an empty cache, imports apart."""
    code = (
        "import time, standard, rdec.runtime as r; p = standard.DETEST['D3']; t = time.time();"
        "r.solve_ivp(p.symbolic(), (0, 1), p.y0, rtol=1e-12, atol=1e-12); print(time.time() - t)"
    )
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"RDEC_CACHE_DIR": cache}
        return float(
            subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=sys.path[0])
        )


def main() -> None:
    """Measure and print."""
    if sys.argv[1:] == ["avx2"]:
        machine.vector_lanes, machine.tuning_flags = lambda: 4, lambda: ["-march=haswell"]
    print_setting("rdec", "heyoka")
    print(f"{machine.vector_lanes()} lanes. Times for an error of {ERROR:g}: rdec, heyoka, ratio")
    ratios = []
    for title, ends in ("Tuned on", TUNED), ("Not tuned on", dict.fromkeys(HELD_OUT, 500)):
        print(title)
        ratios += [with_outputs(x, replace(ALL[x], end=end), 1) for x, end in ends.items()]
    print_verdict("  mean of all", geometric_mean(ratios), 0.85, at_most=True)
    print_verdict("  mean of those not tuned on", geometric_mean(ratios[len(TUNED) :]), 0.85, True)
    print_verdict("  the worst", np.nanmax(ratios), 2, at_most=True)
    print("Poincare section")
    print_verdict("  ratio", poincare_section(replace(ALL["Henon-Heiles"], end=3000)), 2, True)
    print("100,000 output times")
    ends = {x: TUNED[x] for x in ("D3", "Henon-Heiles", "Pendulum", "B5", "Brusselator")}
    ratios = [with_outputs(x, replace(ALL[x], end=end), 100_000) for x, end in ends.items()]
    print_verdict("  the worst", max(ratios), 1.5, at_most=True)
    print_verdict("First use of a small system, in s", first_use(), 3.5, at_most=True)


if __name__ == "__main__":
    main()
