"""The test problems, each in the forms that the solvers take."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Problem:
    """An autonomous problem with an invariant, and its exact final state."""

    name: str
    end: float
    y0: tuple[float, ...]
    exact: tuple[float, ...]
    #: Both take the module that supplies sin, cos and sqrt, and then the components.
    rhs: Callable[..., list[Any]]
    energy: Callable[..., Any]


def _kepler(_: Any, x: Any, y: Any, u: Any, v: Any) -> list[Any]:
    w = (x * x + y * y) ** -1.5
    return [u, v, -x * w, -y * w]


def kepler(orbits: int) -> Problem:
    """Return so many orbits of eccentricity 0.6, which end where they start."""
    start = (0.4, 0.0, 0.0, 2.0)
    return Problem(
        f"Kepler, {orbits} orbits",
        2 * math.pi * orbits,
        start,
        start,
        _kepler,
        lambda m, x, y, u, v: (u * u + v * v) / 2 - 1 / m.sqrt(x * x + y * y),
    )


PENDULUM = Problem(
    "Pendulum, T = 1000",
    1000.0,
    (1.5, 0.0),
    (0.5502368360075656, -1.5444129782266474),  # from Jacobi's elliptic functions
    lambda m, p, q: [-m.sin(q), p],
    lambda m, p, q: p * p / 2 - m.cos(q),
)


def kepler_slope(t: float, state: np.ndarray) -> np.ndarray:
    """Return Kepler's right-hand side, written as a SciPy user would."""
    x, y, u, v = state
    w = (x * x + y * y) ** -1.5
    return np.array([u, v, -x * w, -y * w])


def kepler_energy(state: np.ndarray) -> float:
    """Return the Hamiltonian."""
    x, y, u, v = state
    return (u * u + v * v) / 2 - (x * x + y * y) ** -0.5


def kepler_gradient(state: np.ndarray) -> np.ndarray:
    """Return the gradient of the Hamiltonian."""
    x, y, u, v = state
    w = (x * x + y * y) ** -1.5
    return np.array([x * w, y * w, u, v])


def kepler_in_place(slope: Any, t: float, y: Any, args: Any) -> None:
    """Store Kepler's right-hand side, as CyRK's compiled solver wants it."""
    square = y[0] * y[0] + y[1] * y[1]
    w = -1 / (square * math.sqrt(square))
    slope[0], slope[1], slope[2], slope[3] = y[2], y[3], y[0] * w, y[1] * w


def pendulum_in_place(slope: Any, t: float, y: Any, args: Any) -> None:
    """Store the pendulum's right-hand side likewise."""
    slope[0], slope[1] = -math.sin(y[1]), y[0]
