"""Time against final error for rdec, SciPy, CyRK and heyoka. Compile time is left out.

Every solver climbs the same ladder of tolerances. Its time for an error is that of its fastest run
that reaches the error, if the next tighter run does too: a lucky cancellation does not count.
The runs called relaxed are also given the Hamiltonian.

Usage: python work_precision.py [PICTURE]
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import CyRK
import heyoka
import numpy as np
import problems
import scipy.integrate
import sympy
from matplotlib.figure import Figure
from problems import PENDULUM, Problem, kepler
from timing import best_times, print_setting, print_verdict

from rdec.runtime import Entropy, SymbolicODE, solve_ivp

#: A solver's name, and one run of it, which returns the final state.
Runs = Iterator[tuple[str, Callable[[], np.ndarray]]]
Curves = dict[str, list[tuple[float, float]]]
LADDER = np.logspace(-5, -16, 23).tolist()


def rdec_runs(name: str, problem: Problem, fun: object, **options: object) -> Runs:
    """Yield runs with rdec's default order and nodes."""
    span = (0.0, problem.end)

    def run(tol: float) -> np.ndarray:
        return solve_ivp(fun, span, problem.y0, rtol=tol, atol=tol, t_eval=span[1:], **options).y[
            :, -1
        ]

    return ((name, partial(run, tol)) for tol in LADDER)


def heyoka_runs(problem: Problem) -> Runs:
    """Yield runs with heyoka's defaults, and with fast_math, its fastest setting here."""
    state = heyoka.make_vars(*"abcd"[: len(problem.y0)])
    system = list(zip(state, problem.rhs(heyoka, *state), strict=True))

    def run(integrator: object) -> np.ndarray:
        integrator.time, integrator.state[:] = 0.0, problem.y0
        integrator.propagate_until(problem.end)
        return integrator.state.copy()

    for tol in LADDER:
        for name, fast in ("heyoka", False), ("heyoka, fast_math", True):
            yield (
                name,
                partial(run, heyoka.taylor_adaptive(system, problem.y0, tol=tol, fast_math=fast)),
            )


def scipy_runs(problem: Problem, fun: Callable[..., np.ndarray]) -> Runs:
    """Yield runs of SciPy's DOP853."""

    def run(tol: float) -> np.ndarray:
        span = (0.0, problem.end)
        return scipy.integrate.solve_ivp(fun, span, problem.y0, "DOP853", rtol=tol, atol=tol).y[
            :, -1
        ]

    return (("SciPy DOP853", partial(run, tol)) for tol in LADDER)


def cyrk_runs(problem: Problem, fun: Callable[..., np.ndarray] | int) -> Runs:
    """Yield runs of CyRK's methods of high order, on a function or a compiled one's address."""
    span, y0 = (0.0, problem.end), np.array(problem.y0)

    def run(method: str, tol: float) -> np.ndarray:
        options = {"method": method, "rtol": tol, "atol": tol, "t_eval": np.array(span[1:])}
        if callable(fun):
            return np.array(CyRK.pysolve_ivp(fun, span, y0, **options).y[:, -1])
        result = CyRK.nbsolve2_ivp(fun, span, y0, **options)
        end = np.array(result.y[:, -1])
        result.free()
        return end

    methods = "DOP853", "Vern7", "Vern8"
    return ((f"CyRK {x}", partial(run, x, tol)) for x in methods for tol in LADDER)


def measure(problem: Problem, rounds: int, *solvers: Runs) -> Curves:
    """Return the error and the time of every run."""
    runs = [run for solver in solvers for run in solver]
    errors = [float(np.abs(run() - problem.exact).max()) for _, run in runs]
    times = best_times({k: run for k, (_, run) in enumerate(runs)}, rounds)
    curves: Curves = {}
    for k, (name, _) in enumerate(runs):
        curves.setdefault(name, []).append((errors[k], times[k]))
    return curves


def time_for(points: list[tuple[float, float]], error: float) -> float:
    """Return the time of the fastest run that reaches the error, as the next tighter one does."""
    following = [reached for reached, _ in points[1:]] + [0.0]
    pairs = zip(points, following, strict=True)
    return min((t for (e, t), then in pairs if max(e, then) <= error), default=np.inf)


def compiled(problem: Problem, slope: Callable[..., None], rounds: int) -> Curves:
    """Compare the solvers that compile the right-hand side."""
    state = sympy.symbols(f"y:{len(problem.y0)}")
    ode = SymbolicODE(problem.rhs(sympy, *state), state)
    relax = Entropy(problem.energy(sympy, *state), conserve=True)
    ours = rdec_runs("rdec", problem, ode), rdec_runs("rdec, relaxed", problem, ode, relax=relax)
    cyrk = cyrk_runs(problem, CyRK.nb_diffeq_addr(slope))
    curves = measure(problem, rounds, *ours, heyoka_runs(problem), cyrk)
    times = {name: time_for(points, 2e-9) for name, points in curves.items()}
    print(f"\n{problem.name}, error <= 2e-9")
    print_times(times)
    peer = min(times["heyoka"], times["heyoka, fast_math"])
    print_verdict("  relaxed rdec / heyoka's best", times["rdec, relaxed"] / peer, 1, at_most=True)
    return curves


def in_python(problem: Problem) -> Curves:
    """Compare the solvers on one and the same Python function."""
    fun = problems.kepler_slope
    relax = Entropy(problems.kepler_energy, problems.kepler_gradient, conserve=True)
    curves = measure(
        problem,
        2,
        rdec_runs("rdec", problem, fun),
        rdec_runs("rdec, relaxed", problem, fun, relax=relax),
        scipy_runs(problem, fun),
        cyrk_runs(problem, fun),
    )
    times = {name: time_for(points, 1e-5) for name, points in curves.items()}
    print(f"\n{problem.name}, Python function, error <= 1e-5")
    print_times(times)
    gain = times["SciPy DOP853"] / times["rdec, relaxed"]
    print_verdict("  SciPy / relaxed rdec", gain, 3, at_most=False)
    return curves


def print_times(times: dict[str, float]) -> None:
    """Print each solver's time."""
    for name, time in times.items():
        print(
            f"  {name:20}" + (f"{1000 * time:10.3f} ms" if time < np.inf else "  does not reach it")
        )


def draw(panels: list[tuple[str, float, Curves]], path: str) -> None:
    """Save one work-precision plot per problem, with a line at its target error."""
    colours = {"rdec": "#0072b2", "heyo": "#d55e00", "SciP": "#555555", "CyRK": "#009e73"}
    styles = {"fast_math": "s--", "relaxed": "s--", "Vern8": "s--", "Vern7": "^:"}
    figure = Figure(figsize=(13, 4.8), layout="constrained")
    for axes, (title, target, curves) in zip(figure.subplots(1, 3), panels, strict=True):
        for name, points in curves.items():
            style = styles.get(name.split()[-1], "o-")
            errors, times = zip(*points, strict=True)
            axes.loglog(errors, times, style, color=colours[name[:4]], ms=3.5, lw=1, label=name)
        axes.axvline(target, color="0.6", lw=0.8, ls=":")
        axes.set(title=title, xlabel="final error", ylabel="seconds")
        axes.grid(alpha=0.25)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    """Measure, print and draw."""
    warnings.simplefilter("ignore")  # of the tolerances that a solver raises to its least
    print_setting("rdec", "scipy", "CyRK", "heyoka")
    long, short = kepler(1000), kepler(200)
    panels = [
        (long.name, 2e-9, compiled(long, problems.kepler_in_place, rounds=7)),
        (PENDULUM.name, 2e-9, compiled(PENDULUM, problems.pendulum_in_place, rounds=100)),
        (f"{short.name}, Python function", 1e-5, in_python(short)),
    ]
    if len(sys.argv) > 1:
        draw(panels, sys.argv[1])


if __name__ == "__main__":
    main()
