"""A digest of the states and counters of one run on each path through the ODE solvers.

Usage: python odes.py > before.txt

Run it on one machine before and after a change that should alter no result, and compare the lines.
"""

import hashlib
import warnings
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import sympy

from rdec.runtime import Energy, Entropy, Event, Invariants, SymbolicODE, solve_ivp

x, y, u, v = sympy.symbols("x y u v")
R = sympy.sqrt(x**2 + y**2)
KEPLER = SymbolicODE([u, v, -x / R**3, -y / R**3], [x, y, u, v])
CONSERVED = [(u**2 + v**2) / 2 - 1 / R, x * v - y * u]
START, SPAN = [0.7, 0.0, 0.0, 1.3], (0, 8)
COUNTERS = ("status", "nfev", "njev", "nlu", "naccept", "nreject")

METHODS: dict[str, dict[str, Any]] = {
    "tableau": {"order": 5, "dt": 0.05},
    "estimated": {"order": 5, "nodes": "equispaced", "rtol": 1e-6},
    "doubled": {"scheme": "rk44", "rtol": 1e-6},
    "gauss": {"rtol": 1e-9, "atol": 1e-9},
    "radau": {"method": "implicit", "rtol": 1e-7},
    "fixed radau": {"method": "implicit", "dt": 0.05},
    "imex": {"method": "imex", "dt": 0.05, "jac": -0.1 * np.eye(4)},
}


def numeric(expression: Any) -> Any:
    """Return an expression, or a list of them, as a function of the state."""
    return sympy.lambdify([KEPLER.state], expression)


def runs() -> Iterator[tuple[str, Any, Any, Any, dict[str, Any]]]:
    """Yield a name, fun, t_span, y0 and the options of each."""
    gradients = sympy.Matrix(CONSERVED).jacobian(KEPLER.state).tolist()
    slope, energy = numeric(list(KEPLER.rhs)), (numeric(CONSERVED[0]), numeric(gradients[0]))
    held = {
        "plain": None,
        "energy": Energy(),
        "entropy": Entropy(*energy),
        "conserved": Entropy(*energy, conserve=True),
        "invariants": Invariants(numeric(CONSERVED), numeric(gradients)),
    }
    for (name, method), (kind, relax), together in product(METHODS.items(), held.items(), (0, 1)):
        options = method | {"relax": relax, "vectorized": together, "events": lambda t, y: y[1]}
        yield (
            f"{name}, {kind}{', vectorized' * together}",
            lambda t, y: slope(y),
            SPAN,
            START,
            options,
        )
    for name, method in METHODS.items():
        options = method | {"relax": Entropy(CONSERVED[0]), "events": Event(y, terminal=3)}
        yield f"{name}, symbolic", KEPLER, SPAN, START, options
        options = method | {"relax": Energy(conserve=True), "t_eval": [-1, -2.5]}
        yield f"{name}, complex", lambda t, y: 1j * abs(y) * y, (0, -3), np.add(START, 1j), options
    for name in "estimated", "gauss":
        tight = METHODS[name] | {"rtol": 1e-13, "atol": 1e-13}
        yield f"{name}, stiff", lambda t, y: 1e3 * (np.cos(t) - y), SPAN, [0], METHODS[name]
        yield f"{name}, noisy", lambda t, y: (np.cos(t) + 1e8) - 1e8 - y, SPAN, [0], tight
        yield f"{name}, pulse", lambda t, y: [np.exp(-900 * (t - 5) ** 2)], SPAN, [1], METHODS[name]


def main() -> None:
    """Print one line for each run."""
    for name, fun, span, y0, options in runs():
        with warnings.catch_warnings(record=True) as told:
            warnings.simplefilter("always")
            sol = solve_ivp(fun, span, y0, dense_output=True, **options)
            inside = sol.sol(np.linspace(span[0], sol.t[-1], 50))
        arrays = [sol.t, sol.y, sol.gamma, inside, *(sol.t_events or ()), *(sol.y_events or ())]
        digest = hashlib.sha256(b"".join(np.ascontiguousarray(x).tobytes() for x in arrays))
        print(f"{name:38}", digest.hexdigest()[:16], *(sol[key] for key in COUNTERS), len(told))


if __name__ == "__main__":
    main()
