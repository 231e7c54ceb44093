"""Stiff problems at equal final error: symbolic beside numbalsoda, and in Python beside SciPy.

Every solver climbs the same ladder of tolerances. In Python each gets the same function and
Jacobian. The error of a component is relative to its size plus atol / rtol.
"""

import signal
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numbalsoda
import numpy as np
import scipy.integrate
import sympy
from curves import work_at
from sksundae.cvode import CVODE
from stiff_problems import HELD_OUT, TUNED, StiffProblem, t
from timing import best_times, print_setting, print_verdict

from rdec.runtime import SymbolicODE, solve_ivp

LADDER = np.logspace(-2, -13, 12)
ERRORS = (1e-6, 1e-9)
#: From rtol and atol to the final state.
Solver = Callable[[float, float], np.ndarray]


def in_python(p: StiffProblem) -> dict[str, Solver]:
    """Return the solvers that take Python functions."""
    slope, matrix = (
        sympy.lambdify([t, p.state], x, "math", cse=True)
        for x in (p.rhs, sympy.Matrix(p.rhs).jacobian(p.state).tolist())
    )

    def fun(t: float, y: np.ndarray) -> list[float]:
        return slope(t, y.tolist())

    def jac(t: float, y: np.ndarray) -> np.ndarray:
        return np.array(matrix(t, y.tolist()), float)

    def through(solver: Any, method: str, rtol: float, atol: float) -> np.ndarray:
        return solver(fun, (0, p.end), p.y0, method, rtol=rtol, atol=atol, jac=jac).y[:, -1]

    def cvode(rtol: float, atol: float) -> np.ndarray:
        def rhs(t: float, y: np.ndarray, out: np.ndarray) -> None:
            out[:] = fun(t, y)

        def jacobian(t: float, y: np.ndarray, _: np.ndarray, out: np.ndarray) -> None:
            out[:] = jac(t, y)

        solver = CVODE(rhs, rtol=rtol, atol=atol, jacfn=jacobian, max_num_steps=10**5)
        solver.init_step(0.0, np.array(p.y0, float))
        return solver.step(p.end).y

    return {
        "rdec": partial(through, solve_ivp, "implicit"),
        "Radau": partial(through, scipy.integrate.solve_ivp, "Radau"),
        "LSODA": partial(through, scipy.integrate.solve_ivp, "LSODA"),
        "CVODE": cvode,
    }


def compiled(p: StiffProblem) -> dict[str, Solver]:
    """Return the solvers that compile the equation."""
    ode, n = SymbolicODE(p.rhs, p.state, time=t), len(p.y0)
    y0, times = np.array(p.y0, float), np.array([0.0, p.end])
    vector = sympy.IndexedBase("y")
    indexed = [
        sympy.Float(0) + x.subs({s: vector[i] for i, s in enumerate(p.state)}) if x else 0.0
        for x in p.rhs
    ]
    slope = numba.njit(
        sympy.lambdify([t, vector], tuple(indexed), "math"), fastmath=True, inline="always"
    )

    @numba.cfunc(numbalsoda.lsoda_sig, fastmath=True)
    def rhs(t: float, y: Any, out: Any, _: Any) -> None:
        values = slope(t, y)
        for i in range(n):
            out[i] = values[i]

    def ours(rtol: float, atol: float) -> np.ndarray:
        return solve_ivp(ode, times, y0, "implicit", times[1:], rtol=rtol, atol=atol).y[:, -1]

    def theirs(rtol: float, atol: float) -> np.ndarray:
        y, success = numbalsoda.lsoda(rhs.address, y0, times, rtol=rtol, atol=atol, mxstep=10**5)
        return y[-1] if success else y0 * np.nan

    return {"rdec": ours, "numbalsoda": theirs}


def within_limit(run: Callable[[], np.ndarray]) -> np.ndarray:
    """Return the result, or NaN after 15 s. LSODA stalls on POLLU at some tolerances."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(15)
    try:
        return run()
    except TimeoutError:
        return np.array(np.nan)
    finally:
        signal.alarm(0)


def times_for(p: StiffProblem, solvers: dict[str, Solver], exact: np.ndarray, rounds: int) -> dict:
    """Return each solver's time for each of the errors."""
    runs, errors = {}, {}
    for x, solver in solvers.items():
        for tol in LADDER:
            run = partial(solver, tol, tol * p.floor)
            error = max(abs(within_limit(run) - exact) / (abs(exact) + p.floor))
            if error < 0.1:
                runs[x, tol], errors[x, tol] = run, error
            if error < 3e-11 and tol < 1e-7:
                break
    times = best_times(runs, rounds)
    curves = {x: [(errors[key], times[key]) for key in runs if key[0] == x] for x in solvers}
    return {x: np.array([work_at(curve, error) for error in ERRORS]) for x, curve in curves.items()}


def main() -> None:
    """Measure and print."""
    warnings.simplefilter("ignore")
    print_setting("rdec", "scipy", "numbalsoda", "scikit-sundae")
    print(f"Times in ms for the errors {ERRORS}")
    for title, problems in ("Tuned on", TUNED), ("Not tuned on", HELD_OUT):
        shares, gains = [], []
        for name, p in problems.items():
            python = in_python(p)
            exact = python["Radau"](1e-12, 1e-13 * p.floor)
            fast, slow = times_for(p, compiled(p), exact, 15), times_for(p, python, exact, 2)
            shares.append(fast["rdec"] / fast["numbalsoda"])
            gains.append(slow["Radau"] / slow["rdec"])
            print(f"{name}: {shares[-1].round(2)} of numbalsoda; Radau takes {gains[-1].round(1)}")
            for kind, found in ("compiled", fast), ("Python", slow):
                print(f"  {kind}:", *(f"{x} {(1e3 * y).round(3)}" for x, y in found.items()))
        for worst, error, target in zip(np.nanmax(shares, 0), ERRORS, (0.5, 0.25), strict=True):
            print_verdict(f"{title}, worst share of numbalsoda at {error:g}", worst, target, True)
        print_verdict(f"{title}, least gain over Radau", np.nanmin(gains), 3, at_most=False)


if __name__ == "__main__":
    main()
