"""The solver's own time and memory on a large system: the paper's finite-volume Burgers.

The peer is relaxed DeC4 in NumPy: as one would write it, and tuned with preallocated arrays.
"""

import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from timing import print_setting, print_verdict

from rdec.derive import dec
from rdec.runtime import Energy, solve_ivp

SCHEME = dec(order=4)
M = SCHEME.subintervals
THETA, BETA = np.array(SCHEME.theta, float), np.array(SCHEME.beta, float).ravel()


class Burgers:
    """The energy-conservative semi-discretisation, which keeps account of its own time."""

    def __init__(self, cells: int) -> None:
        self.dx = 2 / cells
        self.dt = 0.3 * self.dx
        self.u0 = np.exp(-30 * np.linspace(-1, 1, cells, endpoint=False) ** 2)
        self.calls, self.seconds = 0, 0.0

    def __call__(self, t: float, u: np.ndarray) -> np.ndarray:
        """Return du/dt."""
        start = time.perf_counter()
        right = np.roll(u, -1)
        flux = (u * u + u * right + right * right) / 6
        slope = (np.roll(flux, 1) - flux) / self.dx
        del right, flux
        self.calls += 1
        self.seconds += time.perf_counter() - start
        return slope


def with_rdec(fun: Callable[..., np.ndarray], u0: np.ndarray, dt: float, steps: int) -> np.ndarray:
    """Return the state after so many steps."""
    end = steps * dt
    return solve_ivp(fun, (0, end), u0, order=4, dt=dt, relax=Energy(), t_eval=[end]).y[:, 0]


def with_plain_numpy(
    fun: Callable[..., np.ndarray], u0: np.ndarray, dt: float, steps: int
) -> np.ndarray:
    """Return the state after so many steps."""
    y, t, slopes = u0, 0.0, np.empty((M + 1, len(u0)))
    for _ in range(steps):
        slopes[0] = fun(t, y)
        for sweep in range(1, SCHEME.iterations):
            changes = (dt * THETA[1:]) @ slopes if sweep > 1 else np.outer(dt * BETA[1:], slopes[0])
            for m in range(M):
                slopes[m + 1] = fun(t + BETA[m + 1] * dt, y + changes[m])
        d = (dt * THETA[M]) @ slopes
        gamma = (
            2 * dt * sum(THETA[M, m + 1] * (changes[m] @ slopes[m + 1]) for m in range(M)) / (d @ d)
        )
        y, t = y + gamma * d, t + gamma * dt
    return y


def with_tuned_numpy(
    fun: Callable[..., np.ndarray], u0: np.ndarray, dt: float, steps: int
) -> np.ndarray:
    """Return the state after so many steps."""
    y, d, t = u0.copy(), np.empty_like(u0), 0.0
    slopes, changes, state = np.empty((M + 1, len(y))), np.empty((M, len(y))), np.empty_like(y)
    for _ in range(steps):
        slopes[0] = fun(t, y)
        np.multiply.outer(dt * BETA[1:], slopes[0], out=changes)
        for sweep in range(1, SCHEME.iterations):
            if sweep > 1:
                np.matmul(dt * THETA[1:], slopes, out=changes)
            for m in range(M):
                slopes[m + 1] = fun(t + BETA[m + 1] * dt, np.add(y, changes[m], out=state))
        np.matmul(dt * THETA[M], slopes, out=d)
        work = sum(THETA[M, m + 1] * (changes[m] @ slopes[m + 1]) for m in range(M))
        gamma = 2 * dt * work / (d @ d)
        d *= gamma
        y += d
        t += gamma * dt
    return y


def own_time(solve: Callable[..., np.ndarray], cells: int, steps: int) -> float:
    """Return the seconds per step outside the right-hand side, set-up included."""
    fun = Burgers(cells)
    start = time.perf_counter()
    solve(fun, fun.u0, fun.dt, steps)
    return (time.perf_counter() - start - fun.seconds) / (fun.calls / SCHEME.tableau.stages)


def vectors_held(cells: int) -> float:
    """Return the solver's peak memory in state vectors, with its output and one fresh slope."""
    u0 = Burgers(cells).u0
    tracemalloc.start()
    with_rdec(lambda t, u: -u, u0, 0.1, 3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / u0.nbytes


def main() -> None:
    """Measure and print."""
    print_setting("rdec", "numpy")
    small = Burgers(1000)
    solvers = with_rdec, with_plain_numpy, with_tuned_numpy
    spread = np.ptp([solve(small, small.u0, small.dt, 20) for solve in solvers], axis=0).max()
    print(f"The three differ by {spread:.0e} after 20 steps on 1000 cells.")
    rounds = [[own_time(solve, 10**6, 30) for solve in solvers] for _ in range(7)]
    ours, plain, tuned = 1e3 * np.min(rounds, axis=0)
    print(f"ms per step outside fun: rdec {ours:.1f}, plain NumPy {plain:.1f}, tuned {tuned:.1f}")
    print_verdict("rdec / plain NumPy", ours / plain, 0.5, at_most=True)
    print_verdict("rdec / tuned NumPy", ours / tuned, 0.5, at_most=True)
    print_verdict("state vectors", round(vectors_held(10**6), 1), 2 * M + 6, at_most=True)
    for cells in 10**5, 10**6, 3 * 10**6, 10**7:
        seconds = min(own_time(with_rdec, cells, 20) for _ in range(2))
        print(f"{cells:>10,} unknowns: {1e9 * seconds / cells:.1f} ns per unknown and step")


if __name__ == "__main__":
    main()
