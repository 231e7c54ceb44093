"""The standard non-stiff problems: DETEST, and the usual orbits and oscillators.

DETEST is from Hull, Enright, Fellen and Sedgwick (1972). Arenstorf's orbit and the Pleiades are in
Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import heyoka
import numpy as np
import sympy

from rdec.runtime import SymbolicODE


@dataclass(frozen=True)
class Standard:
    """A problem from t = 0. `rhs` takes the module that has sin and sqrt, t, and the components."""

    y0: Sequence[float]
    rhs: Callable[..., list[Any]]
    end: float = 20.0

    def function(self, t: float, y: np.ndarray) -> list[float]:
        """Return the slope, for any solver that takes a Python function."""
        return self.rhs(math, t, *y.tolist())

    def symbolic(self) -> SymbolicODE:
        """Return the problem in SymPy."""
        t, state = sympy.Symbol("t"), sympy.symbols(f"y:{len(self.y0)}")
        return SymbolicODE(self.rhs(sympy, t, *state), state, time=t)


def _chain(rates: Sequence[float]) -> Standard:
    def rhs(m: Any, t: Any, *y: Any) -> list[Any]:
        flows = [0, *(rate * x for rate, x in zip(rates, y, strict=False)), 0]
        return [flows[i] - flows[i + 1] for i in range(len(y))]

    return Standard([1] + [0] * len(rates), rhs)


def _heat(n: int) -> Standard:
    def rhs(m: Any, t: Any, *y: Any) -> list[Any]:
        return [a - 2 * b + c for a, b, c in zip((0, *y), y, (*y[1:], 0), strict=False)]

    return Standard([1] + [0] * (n - 1), rhs)


def _kepler(e: float) -> Standard:
    def rhs(m: Any, t: Any, x: Any, y: Any, u: Any, v: Any) -> list[Any]:
        w = (x * x + y * y) ** -1.5
        return [u, v, -x * w, -y * w]

    return Standard([1 - e, 0, 0, math.sqrt((1 + e) / (1 - e))], rhs)


def _bodies(
    masses: Sequence[float], q: list[list[float]], v: list[list[float]], end: float
) -> Standard:
    """Return bodies under gravity, with G = 1."""
    d, n = len(q[0]), len(q[0]) * len(q)

    def rhs(m: Any, t: Any, *y: Any) -> list[Any]:
        pulls: list[Any] = [0] * n
        for i, j in combinations(range(len(masses)), 2):
            gap = [y[d * j + k] - y[d * i + k] for k in range(d)]
            w = sum(x * x for x in gap) ** -1.5
            for k, x in enumerate(gap):
                pulls[d * i + k] += masses[j] * (x * w)
                pulls[d * j + k] -= masses[i] * (x * w)
        return [*y[n:], *pulls]

    return Standard(np.ravel([q, v]).tolist(), rhs, end)


def _arenstorf(m: Any, t: Any, x: Any, y: Any, u: Any, v: Any) -> list[Any]:
    mu = 0.012277471
    near, far = (
        (1 - mu) * ((x + mu) ** 2 + y * y) ** -1.5,
        mu * ((x - (1 - mu)) ** 2 + y * y) ** -1.5,
    )
    return [u, v, x + 2 * v - near * (x + mu) - far * (x - (1 - mu)), y - 2 * u - (near + far) * y]


def _torus(m: Any, t: Any, x: Any, y: Any, z: Any) -> list[Any]:
    r = m.sqrt(x * x + y * y)
    return [-y - x * z / r, x - y * z / r, x / r]


# DETEST has the outer planets relative to the sun, which here is a sixth body.
_MASSES = 1.00000597682, 9.54786104043e-4, 2.85583733151e-4, 4.37273164546e-5, 5.17759138449e-5
_PLANETS = _bodies(
    [2.95912208286 * mass for mass in (*_MASSES, 2.77777777778e-6)],
    [
        [0, 0, 0],
        [3.42947415189, 3.35386959711, 1.35494901715],
        [6.64145542550, 5.97156957878, 2.18231499728],
        [11.2630437207, 14.6952576794, 6.27960525067],
        [-30.1552268759, 1.65699966404, 1.43785752721],
        [-21.1238353380, 28.4465098142, 15.3882659679],
    ],
    [
        [0, 0, 0],
        [-0.557160570446, 0.505696783289, 0.230578543901],
        [-0.415570776342, 0.365682722812, 0.169143213293],
        [-0.325325669158, 0.189706021964, 0.0877265322780],
        [-0.0240476254170, -0.287659532608, -0.117219543175],
        [-0.176860753121, -0.216393453025, -0.0148647893090],
    ],
    20,
)

DETEST = {
    "A1": Standard([1], lambda m, t, y: [-y]),
    "A2": Standard([1], lambda m, t, y: [-y * y * y / 2]),
    "A3": Standard([1], lambda m, t, y: [y * m.cos(t)]),
    "A4": Standard([1], lambda m, t, y: [y / 4 * (1 - y / 20)]),
    "A5": Standard([4], lambda m, t, y: [(y - t) / (y + t)]),
    "B1": Standard([1, 3], lambda m, t, x, y: [2 * (x - x * y), x * y - y]),
    "B2": Standard([2, 0, 1], lambda m, t, x, y, z: [y - x, x - 2 * y + z, y - z]),
    "B3": Standard([1, 0, 0], lambda m, t, x, y, z: [-x, x - y * y, y * y]),
    "B4": Standard([3, 0, 0], _torus),
    "B5": Standard([0, 1, 1], lambda m, t, x, y, z: [y * z, -x * z, -0.51 * x * y]),
    "C1": _chain([1] * 9),
    "C2": _chain(range(1, 10)),
    "C3": _heat(10),
    "C4": _heat(51),
    "C5": _PLANETS,
    **{f"D{k + 1}": _kepler(e) for k, e in enumerate((0.1, 0.3, 0.5, 0.7, 0.9))},
    "E1": Standard(
        [0.6713967071418030, 0.09540051444747446],
        lambda m, t, y, v: [v, -v / (t + 1) - (1 - 0.25 / (t + 1) ** 2) * y],
    ),
    "E2": Standard([2, 0], lambda m, t, y, v: [v, (1 - y * y) * v - y]),
    "E3": Standard([0, 0], lambda m, t, y, v: [v, y * y * y / 6 - y + 2 * m.sin(2.78535 * t)]),
    "E4": Standard([30, 0], lambda m, t, y, v: [v, 0.032 - 0.4 * v * v]),
    "E5": Standard([0, 0], lambda m, t, y, v: [v, m.sqrt(1 + v * v) / (25 - t)]),
}
ORBITS = {
    "Arenstorf": Standard([0.994, 0, 0, -2.00158510637908252], _arenstorf, 17.0652165601579625),
    "Pleiades": _bodies(
        range(1, 8),
        [[3, 3], [3, -3], [-1, 2], [-3, 0], [2, 0], [-2, -4], [2, 4]],
        [[0, 0], [0, 0], [0, 0], [0, -1.25], [0, 1], [1.75, 0], [-1.5, 0]],
        3,
    ),
    "Henon-Heiles": Standard(
        [0, 0.1, 0.3, 0.1], lambda m, t, x, y, u, v: [u, v, -x - 2 * x * y, y * y - x * x - y], 100
    ),
}
OTHERS = {
    "Lorenz": Standard(
        [-8, 8, 27], lambda m, t, x, y, z: [10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z], 5
    ),
    "Brusselator": Standard(
        [1.5, 3], lambda m, t, x, y: [1 + x * x * y - 4 * x, 3 * x - x * x * y]
    ),
    "Pendulum": Standard([0, 1.9], lambda m, t, q, p: [p, -m.sin(q)], 50),
    "FitzHugh-Nagumo": Standard(
        [-1, 1], lambda m, t, v, w: [v - v * v * v / 3 - w + 0.5, 0.08 * (v + 0.7 - 0.8 * w)], 100
    ),
    "Roessler": Standard(
        [1, 1, 1], lambda m, t, x, y, z: [-y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)], 40
    ),
    "ABC flow": Standard(
        [0.1, 0.2, 0.3],
        lambda m, t, x, y, z: [
            m.sin(z) + m.cos(y) / 2,
            0.8 * m.sin(x) + m.cos(z),
            m.sin(y) / 2 + 0.8 * m.cos(x),
        ],
    ),
}


def _toda(m: Any, t: Any, *y: Any) -> list[Any]:
    pushes = [m.exp(y[i - 1] - y[i]) for i in range(3)]
    return [*y[3:], *(pushes[i] - pushes[(i + 1) % 3] for i in range(3))]


def _top(m: Any, t: Any, p: Any, q: Any, r: Any, a: Any, b: Any, c: Any) -> list[Any]:
    return [q * r / 2, (c - r * p) / 2, -b, r * b - q * c, p * c - r * a, q * a - p * b]


def _spring(m: Any, t: Any, x: Any, y: Any, u: Any, v: Any) -> list[Any]:
    pull = 10 * ((x * x + y * y) ** -0.5 - 1)
    return [u, v, pull * x, pull * y - 1]


def _kuramoto(m: Any, t: Any, *y: Any) -> list[Any]:
    return [k - 1.5 + sum(m.sin(b - a) for b in y if b is not a) / 8 for k, a in enumerate(y)]


def _repressilator(m: Any, t: Any, *y: Any) -> list[Any]:
    return [10 / (1 + y[i - 1] * y[i - 1] * y[i - 1]) - y[i] for i in range(3)]


#: No constant of the solver was chosen with these in view.
HELD_OUT = {
    "Toda lattice": Standard([1, 2, -1, -1.5, 1, 0.5], _toda),
    "Kovalevskaya top": Standard([0.5, 0.3, 1, 0.6, 0, 0.8], _top),
    "Spring pendulum": Standard([0.5, -1, 0, 0], _spring),
    "Duffing": Standard([1, 0], lambda m, t, x, v: [v, m.cos(t) / 2 - x - x * x * x - v / 10]),
    "Kuramoto": Standard([0, 1, 2, 3], _kuramoto),
    "Repressilator": Standard([1, 2, 3], _repressilator),
}


def taylor(problem: Standard, real: type = float, **options: Any) -> Any:
    """Return heyoka's integrator for a problem."""
    state = [heyoka.make_vars(f"y{i}") for i in range(len(problem.y0))]
    slopes = (
        heyoka.expression(x) if isinstance(x, int | float) else x
        for x in problem.rhs(heyoka, heyoka.time, *state)
    )
    system = list(zip(state, slopes, strict=True))
    return heyoka.taylor_adaptive(system, np.array(problem.y0, real), fp_type=real, **options)


def reference(problem: Standard) -> np.ndarray:
    """Return the final state, from Taylor's method in extended precision."""
    integrator = taylor(problem, np.longdouble, compact_mode=True)
    integrator.propagate_until(np.longdouble(problem.end))
    return integrator.state.astype(float)
