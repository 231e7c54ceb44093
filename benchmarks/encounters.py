"""What holding the energy does to the error of two orbits with close encounters.

Each orbit is solved with and without relaxation at the same tolerances.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import sympy
from curves import distance, geometric_mean
from standard import ORBITS, Standard, reference
from timing import print_setting

from rdec.runtime import Entropy, solve_ivp

TOLERANCES = np.logspace(-5, -11, 25)


def jacobi_integral(state: Sequence[Any]) -> Any:
    """Return the energy of Arenstorf's orbit, in the rotating frame."""
    (x, y, u, v), mu = state, 0.012277471
    earth, moon = sympy.sqrt((x + mu) ** 2 + y**2), sympy.sqrt((x - (1 - mu)) ** 2 + y**2)
    return (u**2 + v**2 - x**2 - y**2) / 2 - (1 - mu) / earth - mu / moon


def pleiades_energy(state: Sequence[Any]) -> Any:
    """Return the energy of seven stars in a plane, whose masses are 1 to 7."""
    q, v = np.reshape(state, (2, 7, 2))
    kinetic = sum((i + 1) * (v[i] @ v[i]) / 2 for i in range(7))
    pairs = combinations(range(7), 2)
    return kinetic - sum((i + 1) * (j + 1) / sympy.sqrt(sum((q[i] - q[j]) ** 2)) for i, j in pairs)


def ratios(
    problem: Standard, energy: Callable[[Sequence[Any]], Any], compiled: bool
) -> list[float]:
    """Return the final error with relaxation over that without it, for each tolerance."""
    ode, exact = problem.symbolic(), reference(problem)
    eta = energy(ode.state)
    if compiled:
        fun, relax = ode, Entropy(eta, conserve=True)
    else:
        gradient = [eta.diff(x) for x in ode.state]
        functions = (sympy.lambdify([ode.state], x, "math", cse=True) for x in (eta, gradient))
        fun, relax = problem.function, Entropy(*functions, conserve=True)

    def error(tol: float, relax: Entropy | None) -> float:
        run = solve_ivp(fun, (0, problem.end), problem.y0, rtol=tol, atol=tol, relax=relax)
        assert run.success, run.message
        return distance(run.y[:, -1], exact)

    return [error(tol, relax) / error(tol, None) for tol in TOLERANCES]


def main() -> None:
    """Measure and print."""
    print_setting("rdec")
    for name, energy in ("Arenstorf", jacobi_integral), ("Pleiades", pleiades_energy):
        for form, compiled in ("Python function", False), ("SymbolicODE", True):
            found = ratios(ORBITS[name], energy, compiled)
            print(
                f"{name}, {form}: error with over without relaxation {geometric_mean(found):.2g} "
                f"in the mean, from {min(found):.2g} to {max(found):.2g}"
            )


if __name__ == "__main__":
    main()
